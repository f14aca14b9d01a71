// The errors that data shows against itself, carried to the terms that they can touch. All are linear bounds.
import type { TermError } from '../../correction/removal-error.js';
import { angleRad, conjugate, magnitude, multiply, type Complex } from '../../network/complex.js';
import { allTerms, termState, valueAt, type Network, type Term } from '../../network/network.js';
import { drivenGain, isMeasuredBothWays } from '../../network/physical.js';
import type { Provenance } from '../../network/provenance.js';
import { spanOf } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { shouldBeZero, type Kind } from '../../parts/kind.js';
import type { Series } from '../traces/series.js';

/**
 * Gain is a residual of the calibration, and any of it may lie in a reflection. A path's
 * level is only in doubt by the gain that the levels alone show, and its phase not at all.
 */
export function gainError(network: Network, gains: Float64Array, term: Term): TermError {
  const whole: Series = (point) => gains[point];
  if (term[0] === term[1]) return { along: whole, across: whole };
  const ofLevels: Series = (point) =>
    gains[point] && drivenGain(network, point) * magnitude(valueAt(network, point, ...term));
  return { along: ofLevels, across: () => 0 };
}

/** Either direction of a path may be the right one, so the error of each is their whole difference. */
export function asymmetryError(
  network: Network,
  isAsymmetric: Uint8Array,
  term: Term,
): TermError | null {
  if (!isMeasuredBothWays(network, term)) return null;
  const [row, column] = term;
  const where =
    (error: (own: Complex, reverse: Complex) => number): Series =>
    (point) =>
      isAsymmetric[point] &&
      error(valueAt(network, point, row, column), valueAt(network, point, column, row));
  return {
    along: where((own, reverse) => Math.abs(magnitude(own) - magnitude(reverse))),
    across: where((own, reverse) => {
      const apartRad = Math.abs(angleRad(multiply(own, conjugate(reverse))));
      return magnitude(own) * Math.sin(Math.min(apartRad, Math.PI / 2));
    }),
  };
}

/** What the idle ports' loads, and connecting the cables again, leave in a term of a set of pairs. */
export function repeatError(
  network: Network,
  kind: Kind,
  table: RepeatTable,
  [row, column]: Term,
): Series {
  const [lowHz, highHz] = spanOf(table.frequenciesHz);
  const sizeOf = pathSizes(network, kind);
  const idlePorts = kind.roles
    .map((_, port) => port)
    .filter((port) => port !== row && port !== column);
  return (point) => {
    const hz = Math.min(highHz, Math.max(lowHz, network.frequenciesHz[point]));
    const [above, past] = indexRange(table.frequenciesHz, hz, hz);
    const errorOf = (values: readonly number[]): number =>
      Math.max(values[past - 1], values[above]);
    const holds = idlePorts.map((port) => sizeOf(point, row, port) * sizeOf(point, port, column));
    const total = holds.reduce((sum, hold) => sum + hold, 0);
    if (row !== column)
      return Math.max(
        errorOf(table.load) * total,
        errorOf(table.transmission) * sizeOf(point, row, column),
      );
    // One other port was on the analyzer. If the readings differ through a bad connection, any may be the right one.
    const strongest = Math.max(0, ...holds);
    return Math.max(
      errorOf(table.load) * Math.max(strongest, total - strongest),
      errorOf(table.reflection),
    );
  };
}

export type RepeatTable = Exclude<Provenance['repeatError'], 'damaged' | null>;

/**
 * |Sij| at a point. A path that was not measured is taken from its reverse; or if it is isolated, from
 * another isolated one; or else as all the power that its two ports have left.
 */
function pathSizes(
  network: Network,
  kind: Kind,
): (point: number, row: number, column: number) => number {
  const isMeasured = (term: Term): boolean => termState(network, ...term) !== 'unmeasured';
  const standIns = allTerms(network.ports).map((term) => {
    const isIsolated = term[0] !== term[1] && shouldBeZero(kind, term);
    const candidates: Term[] = [term, [term[1], term[0]], ...(isIsolated ? kind.isolated : [])];
    return candidates.find(isMeasured);
  });
  const known = (point: number, row: number, column: number): number | undefined => {
    const term = standIns[row * network.ports + column];
    return term && magnitude(valueAt(network, point, ...term));
  };
  const powerLeft = (point: number, port: number): number =>
    kind.roles.reduce((left, _, row) => left - (known(point, row, port) ?? 0) ** 2, 1);
  return (point, row, column) =>
    known(point, row, column) ??
    Math.sqrt(Math.max(0, Math.min(powerLeft(point, row), powerLeft(point, column))));
}
