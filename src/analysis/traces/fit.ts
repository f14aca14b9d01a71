import { median, SIGMA_PER_MEDIAN } from '../../network/numeric.js';
import type { Series } from './series.js';

/** The first point and the last, both included. */
export type Span = readonly [first: number, last: number];

/**
 * Standard deviation of the noise on a series. The fourth divided difference of five points cancels
 * any cubic on any grid, so it leaves the noise; the median ignores spikes and corners.
 */
export function noiseSigma(
  frequenciesHz: Float64Array,
  series: Series,
  [first, last]: Span,
): number {
  const sizes: number[] = [];
  const stride = Math.max(1, Math.floor((last - first) / 100));
  for (let start = first; start + 4 <= last; start += stride) {
    let sum = 0;
    let norm = 0;
    for (let i = start; i <= start + 4; i++) {
      let product = 1;
      for (let j = start; j <= start + 4; j++) {
        if (j !== i) product *= frequenciesHz[i] - frequenciesHz[j];
      }
      sum += series(i) / product;
      norm += 1 / (product * product);
    }
    if (!Number.isNaN(sum)) sizes.push(Math.abs(sum) / Math.sqrt(norm));
  }
  return sizes.length === 0 ? 0 : SIGMA_PER_MEDIAN * median(sizes);
}

/** Grows a span from `seed` for as long as its neighbours pass the test. */
export function growSpan(seed: Span, points: number, test: (point: number) => boolean): Span {
  let [first, last] = seed;
  while (first > 0 && test(first - 1)) first--;
  while (last < points - 1 && test(last + 1)) last++;
  return [first, last];
}
