// Every term of the part against the same term of its model.
import { angleRad, conjugate, distance, multiply, type Complex } from '../network/complex.js';
import { termLabel } from '../network/mixed-mode.js';
import { termState, valueAt, type Network } from '../network/network.js';
import { indexRange } from '../network/transform.js';
import { DEGREES_PER_RADIAN, fromDb } from '../network/units.js';
import type { Kind } from '../parts/kind.js';
import { differenceOver } from './bands/levels.js';
import type { Difference } from './bands/record.js';
import { termDb } from './traces/traces.js';

/** Over the span that the two share. Each is null where one of them lacks what it needs. */
export interface TermDeviation {
  readonly term: string;
  /** The distance between the two in the complex plane. */
  readonly vector: Difference | null;
  /** The difference of the magnitudes, as plain numbers. */
  readonly linear: Difference | null;
  /** These two leave out the nulls. */
  readonly db: Difference | null;
  readonly degrees: Difference | null;
}

/** A term this far under its own highest level is in a null, where dB and degrees say nothing. */
const NULL_DB = 20;

/** `model` is on the part's own points, over the span that they share. */
export function termDeviations(part: Network, model: Network, { modes }: Kind): TermDeviation[] {
  if (model.frequenciesHz.length === 0) return [];
  const [offset] = indexRange(part.frequenciesHz, model.frequenciesHz[0], Infinity);
  const over = (difference: (k: number) => number): Difference | null =>
    differenceOver(model.frequenciesHz, [0, model.frequenciesHz.length], difference);
  return part.terms.map((_, cell) => {
    const [row, column] = [cell % part.ports, Math.floor(cell / part.ports)];
    const [own, ideal] = [
      termDb(part, row, column).subarray(offset, offset + model.frequenciesHz.length),
      termDb(model, row, column, true),
    ];
    const [ownFloor, idealFloor] = [own, ideal].map(
      (db) => db.reduce((most, value) => (value > most ? value : most), -Infinity) - NULL_DB,
    );
    const isClear = (k: number): boolean => own[k] > ownFloor && ideal[k] > idealFloor;
    const hasPhase = [part, model].every(
      (network) => termState(network, row, column) === 'complex',
    );
    const withPhase = (k: number, compute: (a: Complex, b: Complex) => number): number =>
      hasPhase && !Number.isNaN(own[k])
        ? compute(valueAt(part, k + offset, row, column), valueAt(model, k, row, column))
        : NaN;
    return {
      term: termLabel(modes, [row, column]),
      vector: over((k) => withPhase(k, distance)),
      linear: over((k) => fromDb(own[k]) - fromDb(ideal[k])),
      db: over((k) => (isClear(k) ? own[k] - ideal[k] : NaN)),
      degrees: over((k) =>
        isClear(k)
          ? withPhase(k, (a, b) => angleRad(multiply(a, conjugate(b))) * DEGREES_PER_RADIAN)
          : NaN,
      ),
    };
  });
}
