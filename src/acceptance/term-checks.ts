// Checks on any term: limit lines, and the deviation from a golden unit.
import { levelNoise, seriesNoise } from '../analysis/budget/noise.js';
import {
  termBound,
  termErrorDegrees,
  type Errors,
  type Side,
} from '../analysis/budget/uncertainty.js';
import type { Series } from '../analysis/traces/series.js';
import { termDb } from '../analysis/traces/traces.js';
import { angleRad, conjugate, multiply } from '../network/complex.js';
import { interpolate } from '../network/interpolate.js';
import { termName, termState, valueAt, type Network, type Term } from '../network/network.js';
import { indexRange } from '../network/transform.js';
import { DEGREES_PER_RADIAN, formatFrequency } from '../network/units.js';
import type { Golden, LimitLine, RangeHz } from '../plan/plan.js';
import { decide, type Check } from './check.js';
import { worstOver } from './range-checks.js';

export interface TermContext {
  /** Aligned. */
  readonly network: Network;
  /** That of the narrowest band. */
  readonly nominalRange: RangeHz | undefined;
  readonly errors: Errors | null;
}

function describe(term: Term, range: RangeHz): string {
  return `${termName(...term)}, ${range.map((hz) => formatFrequency(hz)).join(' to ')}`;
}

export function limitLineCheck(
  { network, nominalRange, errors }: TermContext,
  line: LimitLine,
  index: number,
): Check {
  const { term, range, bound, levelsDb } = line;
  const { frequenciesHz } = network;
  const limitAt = (hz: number): number =>
    levelsDb[0] + ((levelsDb[1] - levelsDb[0]) * (hz - range[0])) / (range[1] - range[0] || 1);
  const db = termDb(network, ...term);
  const level: Series = (i) => db[i];
  const overLine =
    (series: Series): Series =>
    (i) =>
      series(i) - limitAt(frequenciesHz[i]);
  const bounds = errors && ((side: Side) => overLine(termBound(level, term, errors, side)));
  const over = worstOver(
    { frequenciesHz, range, nominalRange },
    bound,
    overLine(level),
    bounds,
    levelNoise(level, db.length),
  );
  // The line may slope, so the worst point is found against it, then given as a level again.
  const limit = limitAt(over.frequencyHz ?? range[0]);
  return decide(
    {
      id: `limitLine${index + 1}`,
      name: `Limit line on ${describe(term, range)}`,
      unit: 'dB',
      bound,
      limit,
    },
    {
      ...over,
      value: over.value === null ? null : over.value + limit,
      interval: over.interval && [over.interval[0] + limit, over.interval[1] + limit],
    },
  );
}

export function goldenChecks(
  { network, nominalRange, errors }: TermContext,
  golden: Golden,
): Check[] {
  const { frequenciesHz } = network;
  const reference = interpolate(golden.network, frequenciesHz);
  const [offset] = indexRange(frequenciesHz, golden.network.frequenciesHz[0], Infinity);
  return golden.terms.flatMap((term) => {
    const [own, theirs] = [termDb(network, ...term), termDb(reference, ...term)];
    const level: Series = (i) => own[i];
    const db: Series = (i) => own[i] - theirs[i - offset];
    const hasPhase = [network, reference].every((n) => termState(n, ...term) === 'complex');
    const degrees: Series = (i) => {
      if (!hasPhase || Number.isNaN(db(i))) return NaN;
      const product = multiply(
        valueAt(network, i, ...term),
        conjugate(valueAt(reference, i - offset, ...term)),
      );
      return angleRad(product) * DEGREES_PER_RADIAN;
    };
    const lowest = errors && termBound(level, term, errors, -1);
    const errorDb = lowest && ((i: number): number => own[i] - lowest(i));
    const errorDegrees = errors && termErrorDegrees(level, term, errors);
    const kinds = [
      ['Db', 'dB', 'level', golden.maxDeviationDb, db, errorDb],
      ['Degrees', '°', 'phase', golden.maxDeviationDegrees, degrees, errorDegrees],
    ] as const;
    return golden.ranges.flatMap((range, r) =>
      kinds.flatMap(([key, unit, word, limit, signed, error]) => {
        if (limit === undefined) return [];
        const series: Series = (i) => Math.abs(signed(i));
        // The golden unit was measured too, so its error counts as well.
        const bounds =
          error &&
          ((side: Side): Series =>
            (i) =>
              Math.max(0, series(i) + side * Math.SQRT2 * error(i)));
        const id = `golden${r + 1}.${termName(...term)}.maxDeviation${key}`;
        const name = `Golden unit, ${word} of ${describe(term, range)}`;
        return [
          decide(
            { id, name, unit, bound: 'max', limit },
            worstOver(
              { frequenciesHz, range, nominalRange },
              'max',
              series,
              bounds,
              seriesNoise(signed, own.length, unit === '°'),
            ),
          ),
        ];
      }),
    );
  });
}
