import { median, SIGMA_PER_MEDIAN, solveNormalEquations } from '../../network/numeric.js';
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

export interface Polynomial {
  readonly at: (hz: number) => number;
  readonly slopeAt: (hz: number) => number;
}

/** The least-squares polynomial through a span of points. */
export function fitPolynomial(
  frequenciesHz: Float64Array,
  series: Series,
  [first, last]: Span,
  degree: number,
): Polynomial {
  // Frequency is mapped onto −1..1, which keeps the normal equations well conditioned.
  const middleHz = (frequenciesHz[first] + frequenciesHz[last]) / 2;
  const halfHz = frequenciesHz[last] - middleHz;
  const moments = new Float64Array(2 * degree + 1);
  const products = new Array<number>(degree + 1).fill(0);
  for (let i = first; i <= last; i++) {
    const x = (frequenciesHz[i] - middleHz) / halfHz;
    const y = series(i);
    for (let k = 0, power = 1; k < moments.length; k++, power *= x) {
      moments[k] += power;
      if (k <= degree) products[k] += power * y;
    }
  }
  const normal = products.map((_, row) => products.map((_, column) => moments[row + column]));
  const terms = solveNormalEquations(normal, products);
  const slopes = terms.slice(1).map((term, k) => (term * (k + 1)) / halfHz);
  const horner = (coefficients: number[]) => (hz: number) =>
    coefficients.reduceRight((sum, term) => (sum * (hz - middleHz)) / halfHz + term, 0);
  return { at: horner(terms), slopeAt: horner(slopes) };
}

/** Grows a span from `seed` for as long as its neighbours pass the test. */
export function growSpan(seed: Span, points: number, test: (point: number) => boolean): Span {
  let [first, last] = seed;
  while (first > 0 && test(first - 1)) first--;
  while (last < points - 1 && test(last + 1)) last++;
  return [first, last];
}
