// Questions about a sweep's frequencies. Nothing is extrapolated.
import { median } from './numeric.js';
import { FREQUENCY_TOLERANCE, indexRange } from './transform.js';
import { digitsToShow, formatFrequency } from './units.js';

export type RangeHz = readonly [lowHz: number, highHz: number];

export function spanOf(frequenciesHz: Float64Array): RangeHz {
  return [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]];
}

/** A frequency in or near a range, with the further digits that a narrow range needs. */
export function formatWithin(hz: number, [lowHz, highHz]: RangeHz, digits = 6): string {
  return formatFrequency(hz, digitsToShow(hz, (highHz - lowHz) / 10, digits));
}

export function formatRange(range: RangeHz, digits?: number): string {
  return range.map((hz) => formatWithin(hz, range, digits)).join(' to ');
}

export function covers(frequenciesHz: Float64Array, [lowHz, highHz]: RangeHz): boolean {
  return (
    frequenciesHz[0] <= lowHz * (1 + FREQUENCY_TOLERANCE) &&
    frequenciesHz[frequenciesHz.length - 1] >= highHz * (1 - FREQUENCY_TOLERANCE)
  );
}

/** A gap is this many of the steps around it, and at least this share of its frequency or of the sweep. */
const GAP_STEPS = 5;
const GAP_SHARE = 0.02;

/** Whether the step up to a point jumps from one segment of the sweep to another. */
export function isGap(frequenciesHz: Float64Array, point: number): boolean {
  const stepHz = frequenciesHz[point] - frequenciesHz[point - 1];
  const spanHz = frequenciesHz[frequenciesHz.length - 1] - frequenciesHz[0];
  if (!(stepHz > GAP_SHARE * Math.min(frequenciesHz[point], spanHz))) return false;
  const around = frequenciesHz.subarray(Math.max(0, point - 5), point + 5);
  return stepHz > GAP_STEPS * median(Array.from(around.subarray(1), (hz, k) => hz - around[k]));
}

/** The first gap that reaches into the range, or null. */
export function gapWithin(frequenciesHz: Float64Array, range: RangeHz): RangeHz | null {
  const [from, to] = indexRange(frequenciesHz, ...range);
  for (let i = Math.max(1, from); i <= Math.min(to, frequenciesHz.length - 1); i++) {
    const reachesIn = frequenciesHz[i] > range[0] && frequenciesHz[i - 1] < range[1];
    if (reachesIn && isGap(frequenciesHz, i)) return [frequenciesHz[i - 1], frequenciesHz[i]];
  }
  return null;
}

/** Linear between the neighbouring points; NaN outside the sweep, and in a gap. */
export function sampleAt(
  frequenciesHz: Float64Array,
  series: (point: number) => number,
  hz: number,
): number {
  const [above, past] = indexRange(frequenciesHz, hz, hz);
  if (past > above) return series(above);
  if (above === 0 || above === frequenciesHz.length || isGap(frequenciesHz, above)) return NaN;
  const below = above - 1;
  const fraction = (hz - frequenciesHz[below]) / (frequenciesHz[above] - frequenciesHz[below]);
  return series(below) + fraction * (series(above) - series(below));
}

/** The widest step of the sweep among those that reach into the range. */
export function largestStepHz(frequenciesHz: Float64Array, range: RangeHz): number {
  const [from, to] = indexRange(frequenciesHz, ...range);
  let largest = 0;
  for (let i = Math.max(1, from); i <= Math.min(to, frequenciesHz.length - 1); i++) {
    if (frequenciesHz[i] > range[0] && frequenciesHz[i - 1] < range[1]) {
      largest = Math.max(largest, frequenciesHz[i] - frequenciesHz[i - 1]);
    }
  }
  return largest;
}

/** At most `limit` of the points, evenly spread. */
export function thinned(frequenciesHz: Float64Array, limit: number): Float64Array {
  const last = frequenciesHz.length - 1;
  if (last < limit) return frequenciesHz;
  return Float64Array.from(
    { length: limit },
    (_, i) => frequenciesHz[Math.round((i * last) / (limit - 1))],
  );
}

export function sameGrid(a: Float64Array, b: Float64Array): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return i === a.length && i === b.length;
}

/** The RMS of the values around each point, out to this share of the span on each side. */
export function localRms(
  frequenciesHz: Float64Array,
  values: readonly number[],
  share: number,
): number[] {
  const [lowHz, highHz] = spanOf(frequenciesHz);
  const reachHz = share * (highHz - lowHz);
  const sums = [0];
  values.forEach((value, k) => sums.push(sums[k] + value ** 2));
  return Array.from(frequenciesHz, (hz) => {
    const [from, to] = indexRange(frequenciesHz, hz - reachHz, hz + reachHz);
    return Math.sqrt((sums[to] - sums[from]) / (to - from));
  });
}

/** The runs of points that pass a test. */
export function rangesWhere(
  frequenciesHz: Float64Array,
  test: (point: number) => boolean,
): RangeHz[] {
  const ranges: [number, number][] = [];
  frequenciesHz.forEach((hz, point) => {
    if (!test(point)) return;
    const last = ranges.at(-1);
    // Noise breaks a range up at its ends.
    if (last && (test(point - 1) || hz < 1.01 * last[1])) last[1] = hz;
    else ranges.push([hz, hz]);
  });
  return ranges;
}

export function overlaps(a: readonly RangeHz[], b: readonly RangeHz[]): boolean {
  return a.some(([low, high]) => b.some(([from, to]) => low <= to && high >= from));
}
