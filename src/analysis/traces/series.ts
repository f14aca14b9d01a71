// Reading a sampled curve: at a frequency, or over a range. Nothing is extrapolated.
import { gapWithin, sampleAt, type RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';

/** A value for each point of a sweep; NaN where there is none. */
export type Series = (point: number) => number;

export interface ValueAtFrequency {
  readonly value: number;
  readonly frequencyHz: number;
}

/** Where the series meets `level`, between two points that lie on either side of it. */
export function crossingHz(
  frequenciesHz: Float64Array,
  series: Series,
  [inside, outside]: readonly [number, number],
  level: number,
): number {
  const fraction = Math.max(0, (level - series(inside)) / (series(outside) - series(inside)));
  return frequenciesHz[inside] + fraction * (frequenciesHz[outside] - frequenciesHz[inside]);
}

export interface Extremes {
  readonly min: ValueAtFrequency;
  readonly max: ValueAtFrequency;
  /** False where a part of the range was not measured, and may hold worse. */
  readonly complete: boolean;
}

/** Over the points in the range and its two interpolated ends; null if none of it was measured. */
export function extremes(
  frequenciesHz: Float64Array,
  series: Series,
  range: RangeHz,
): Extremes | null {
  let [min, minHz, max, maxHz, complete] = [Infinity, 0, -Infinity, 0, true];
  const take = (value: number, hz: number): void => {
    if (Number.isNaN(value)) complete = false;
    if (value < min) {
      min = value;
      minHz = hz;
    }
    if (value > max) {
      max = value;
      maxHz = hz;
    }
  };
  const [from, to] = indexRange(frequenciesHz, ...range);
  for (let i = from; i < to; i++) take(series(i), frequenciesHz[i]);
  for (const hz of range) take(sampleAt(frequenciesHz, series, hz), hz);
  if (min > max) return null;
  return {
    min: { value: min, frequencyHz: minHz },
    max: { value: max, frequencyHz: maxHz },
    complete: complete && !gapWithin(frequenciesHz, range),
  };
}

/** Of the two extremes, the one further from a nominal value. */
export function furthest({ min, max }: Extremes, nominal: number): ValueAtFrequency {
  return max.value - nominal >= nominal - min.value ? max : min;
}

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
