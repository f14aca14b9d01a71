// The one rule for what a sweep can show of a range. docs/acceptance.md states it.
import { opposite } from '../analysis/budget/bounds.js';
import type { Side } from '../analysis/budget/budget.js';
import { isCoarse, longestStepHz, ownScale } from '../analysis/traces/coarseness.js';
import type { Series, ValueAtFrequency } from '../analysis/traces/series.js';
import { COVERAGE_FACTOR, median } from '../network/numeric.js';
import { covers, formatRange, gapWithin, isGap, sampleAt, type RangeHz } from '../network/sweep.js';
import { indexRange } from '../network/transform.js';
import { formatFrequency, fromDb, toDb } from '../network/units.js';

export const TOO_FEW_POINTS = 'the sweep has too few points there';
const NOT_MEASURED = 'it was not measured over the whole range';

/** A metric at each point of the sweep, with its errors. */
export interface Readings {
  readonly value: Series;
  /** With so many standard deviations of the noise in it. */
  readonly bound: (side: Side, sigmas: number) => Series;
  /** A value in dB is a size: +1 if it rises with that size, −1 for a loss, and 0 for any other value. */
  readonly dbSign: -1 | 0 | 1;
  /** Why a point has no value, if that may be for more than not being measured. */
  readonly whyMissing?: string;
}

/** What a sweep holds of a range. */
export interface Coverage {
  readonly frequenciesHz: Float64Array;
  /** The first point in the range, and the one past its last. */
  readonly from: number;
  readonly to: number;
  /** Those ends of the range that lie between two close points. */
  readonly endsHz: readonly number[];
  readonly noPass: string | null;
}

/** `nominalRange` is the band whose width says how fine the sweep must be. With none, the range itself does. */
export function coverageOf(
  frequenciesHz: Float64Array,
  range: RangeHz,
  nominalRange = ownScale(range),
): Coverage {
  const [from, to] = indexRange(frequenciesHz, ...range);
  const gap = gapWithin(frequenciesHz, range);
  const isFine = !isCoarse(frequenciesHz, range, nominalRange);
  const isBetweenPoints = (hz: number): boolean => {
    const [above, past] = indexRange(frequenciesHz, hz, hz);
    return (
      above === past && above > 0 && above < frequenciesHz.length && !isGap(frequenciesHz, above)
    );
  };
  const flaws = [
    gap && `${formatRange(gap, 4)} was not swept`,
    !isFine &&
      `${TOO_FEW_POINTS}: use steps of ${formatFrequency(longestStepHz(nominalRange), 3)} or less`,
    !covers(frequenciesHz, range) && NOT_MEASURED,
    from === to && range[0] < range[1] && 'the range holds no point of the sweep',
  ];
  const noPass = flaws.find((flaw) => typeof flaw === 'string') ?? null;
  return { frequenciesHz, from, to, endsHz: isFine ? range.filter(isBetweenPoints) : [], noPass };
}

/** The highest value over a range. */
export interface Highest extends ValueAtFrequency {
  /** Where the true one lies. */
  readonly low: number;
  readonly high: number;
  /** The least that it is by a measured point, or by two neighbours, and not by interpolation alone. */
  readonly proven: number;
  /** False where a part of the range has no value. */
  readonly isComplete: boolean;
}

/** Null if the range has no value. */
export function highest(coverage: Coverage, { value, bound, dbSign }: Readings): Highest | null {
  const { frequenciesHz, from, to, endsHz } = coverage;
  // Noise makes the highest of n points too high. Of its size, n·exp(−k²/2) points lie beyond k deviations.
  const lower = bound(-1, Math.sqrt(2 * (COVERAGE_FACTOR ** 2 + Math.log(Math.max(1, to - from)))));
  const upper = bound(1, COVERAGE_FACTOR);
  const top = {
    value: -Infinity,
    frequencyHz: NaN,
    low: -Infinity,
    high: -Infinity,
    proven: -Infinity,
    isComplete: true,
  };
  const take = (hz: number, own: number, low: number, high: number, proven: number): void => {
    if (Number.isNaN(own)) top.isComplete = false;
    if (Number.isNaN(own)) return;
    if (own > top.value) top.frequencyHz = hz;
    top.value = Math.max(top.value, own);
    top.low = Math.max(top.low, low);
    top.high = Math.max(top.high, high);
    top.proven = Math.max(top.proven, proven);
  };
  for (let i = from; i < to; i++) {
    const low = lower(i);
    take(frequenciesHz[i], value(i), low, upper(i), low);
  }
  for (const hz of endsHz) {
    const [above] = indexRange(frequenciesHz, hz, hz);
    const bend = bendAt(frequenciesHz, value, dbSign, hz, above);
    const low = sampleAt(frequenciesHz, lower, hz) + Math.min(0, bend);
    const high = sampleAt(frequenciesHz, upper, hz) + Math.max(0, bend);
    take(
      hz,
      sampleAt(frequenciesHz, value, hz),
      low,
      high,
      Math.min(low, lower(above - 1), lower(above)),
    );
  }
  return Number.isNaN(top.frequencyHz) ? null : top;
}

/**
 * How far a curve may lie from the straight line between two points. It lies between that line and
 * the nearer of the two lines that come in from the sides. Those are drawn through sizes, not dB, as
 * a size runs straight into a null.
 */
function bendAt(
  frequenciesHz: Float64Array,
  value: Series,
  dbSign: Readings['dbSign'],
  hz: number,
  above: number,
): number {
  const size: Series = dbSign === 0 ? value : (i) => fromDb(dbSign * value(i));
  const lineThrough = (first: number): number => {
    if (first < 0 || first + 1 >= frequenciesHz.length || isGap(frequenciesHz, first + 1))
      return NaN;
    const share = (hz - frequenciesHz[first]) / (frequenciesHz[first + 1] - frequenciesHz[first]);
    const own = size(first) + share * (size(first + 1) - size(first));
    return dbSign === 0 ? own : dbSign * toDb(Math.max(0, own));
  };
  const straight = sampleAt(frequenciesHz, value, hz);
  const bends = [lineThrough(above - 2), lineThrough(above)]
    .filter(Number.isFinite)
    .map((own) => own - straight);
  return bends.length === 2 ? median([0, ...bends]) : (bends.at(0) ?? 0);
}

/** The lowest value is the negative of the highest of these. */
export function negated({ value, bound, dbSign }: Readings): Readings {
  return {
    value: (i) => -value(i),
    bound: (side, sigmas) => {
      const own = bound(opposite(side), sigmas);
      return (i) => -own(i);
    },
    dbSign: -dbSign as Readings['dbSign'],
  };
}

/** Null if the whole range has values. */
export function whyIncomplete({ whyMissing }: Readings, top: Highest | null): string | null {
  return top?.isComplete ? null : (whyMissing ?? NOT_MEASURED);
}
