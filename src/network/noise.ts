// The noise on a term, from the term itself. docs/acceptance.md has the rule.
import { fitCurves } from './linear-fit.js';
import { offsetOf, termState, type Network, type Term } from './network.js';
import { median, SIGMA_PER_MEDIAN } from './numeric.js';
import { isMeasuredBothWays } from './physical.js';

/** Noise seldom carries a point, or the sum of a run of them, so many standard deviations. */
export const EXPLAINED_SIGMAS = 5;

/** For a term at a point: the standard deviation of its real part, and of its imaginary part. */
export type Noise = (term: Term) => (point: number) => number;

export const NO_NOISE: Noise = () => () => 0;

/** The points of one estimate, which is then good to about a sixth. */
const WINDOW_POINTS = 64;
/** With fewer points than this, noise cannot be told from shape, and there is taken to be none. */
const MIN_POINTS = 26;
const MAX_ESTIMATES = 8;

export function showsNoise({ frequenciesHz }: Network): boolean {
  return frequenciesHz.length >= MIN_POINTS;
}

/** A window may reach from a stop band into a passband, so each block of this many points limits its own noise. */
const BLOCK_POINTS = 16;
/** The RMS of so few points may be low by this factor. */
const BLOCK_MARGIN = 1.5;

export function noiseOf(network: Network): Noise {
  if (!showsNoise(network)) return NO_NOISE;
  const count = network.frequenciesHz.length;
  const windows = Math.min(MAX_ESTIMATES, Math.ceil(count / WINDOW_POINTS));
  const byTerm: ((point: number) => number)[] = [];
  const ofTerm = (term: Term): ((point: number) => number) => {
    const estimate = byStretch(count, windows, Math.min(count, WINDOW_POINTS), (from, length) =>
      termSigma(network, term, from, length),
    );
    const most = byStretch(
      count,
      Math.ceil(count / BLOCK_POINTS),
      BLOCK_POINTS,
      (from, length) => BLOCK_MARGIN * mostSigma(network, term, from, length),
    );
    return (point) => Math.min(estimate(point), most(point));
  };
  return (term) => (byTerm[term[0] * network.ports + term[1]] ??= ofTerm(term));
}

/** A value for each stretch of a sweep, from the points at its middle. It is found when first asked for, as most stretches are never judged. */
function byStretch(
  count: number,
  stretches: number,
  length: number,
  valueOf: (from: number, length: number) => number,
): (point: number) => number {
  const values = new Array<number>(stretches).fill(NaN);
  return (point) => {
    const stretch = Math.floor((point * stretches) / count);
    if (Number.isNaN(values[stretch])) {
      const middle = ((stretch + 0.5) * count) / stretches;
      values[stretch] = valueOf(
        Math.max(0, Math.min(count - length, Math.round(middle - length / 2))),
        length,
      );
    }
    return values[stretch];
  };
}

/** A lot makes thousands of estimates, and a new array for each would take longer than its sums. */
const VALUES = new Float64Array(2 * WINDOW_POINTS);

function termSigma(network: Network, term: Term, from: number, length: number): number {
  const { s, ports } = network;
  const frequenciesHz = network.frequenciesHz.subarray(from, from + length);
  const hasPhase = termState(network, ...term) === 'complex';
  let power = 0;
  for (let k = 0; k < length; k++) {
    const at = offsetOf(ports, from + k, term[0], term[1]);
    // With no phase the power is taken: an echo ripples that as one sine wave, and the magnitude in cusps.
    if (hasPhase) {
      VALUES[2 * k] = s[at];
      VALUES[2 * k + 1] = s[at + 1];
    } else power += VALUES[k] = s[at] * s[at];
  }
  const sigma = hasPhase
    ? scatterOf(frequenciesHz, VALUES, 2)
    : scatterOf(frequenciesHz, VALUES, 1) / (2 * Math.sqrt(power / length));
  return sigma || 0;
}

/**
 * Noise is no more than the term itself. Nor is what a path shows in both directions noise, however
 * ragged, as in the stop band of a SAW filter. A copy of the term is no second reading.
 */
function mostSigma(network: Network, [row, column]: Term, from: number, length: number): number {
  const { s, ports } = network;
  let power = 0;
  let apart = 0;
  for (let point = from; point < from + length; point++) {
    const own = offsetOf(ports, point, row, column);
    const reverse = offsetOf(ports, point, column, row);
    power += s[own] * s[own] + s[own + 1] * s[own + 1];
    apart += (s[own] - s[reverse]) ** 2 + (s[own + 1] - s[reverse + 1]) ** 2;
  }
  const hasReverse = apart > 0 && isMeasuredBothWays(network, [row, column]);
  return Math.sqrt((hasReverse ? Math.min(power, apart) : power) / (2 * length));
}

/** The fourth difference of five points, scaled to leave white noise at its own size. */
const DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / Math.sqrt(70));
/** A sine wave follows from its last two values, so four of them predict two ripples. */
const LAGS = [1, 2, 3, 4];
/** Keeps the fit solvable where there are fewer ripples than that. */
const RIDGE = 1e-12;

/**
 * The standard deviation of the white noise on values that come `width` to a point. They are overwritten.
 * Differences cancel a smooth shape, and linear prediction cancels ripple, however few points it has
 * to a period. The median of what is left ignores spikes and corners.
 */
function scatterOf(frequenciesHz: Float64Array, values: Float64Array, width: number): number {
  const end = width * toFourthDifferences(frequenciesHz, values, width);
  const start = width * LAGS.length;
  const targets = values.subarray(start, end);
  const earlier = LAGS.map((lag) => values.subarray(start - width * lag, end - width * lag));
  const taps = fitCurves(earlier, targets, undefined, RIDGE);
  const left: number[] = [];
  for (let row = 0; row < targets.length; row++) {
    let rest = targets[row];
    for (let tap = 0; tap < taps.length; tap++) rest -= taps[tap] * earlier[tap][row];
    left.push(Math.abs(rest));
  }
  const overfit = Math.sqrt(targets.length / (targets.length - taps.length));
  return (overfit * SIGMA_PER_MEDIAN * median(left)) / noiseGain(taps);
}

/** Of the difference and the prediction in turn. */
function noiseGain(taps: readonly number[]): number {
  let power = 0;
  for (let k = 0; k < DIFFERENCE.length + taps.length; k++) {
    let weight = 0;
    for (let j = Math.max(0, k - taps.length); j <= k && j < DIFFERENCE.length; j++)
      weight += DIFFERENCE[j] * (j === k ? 1 : -taps[k - j - 1]);
    power += weight * weight;
  }
  return Math.sqrt(power);
}

/** In place. Returns how many points have one. */
function toFourthDifferences(
  frequenciesHz: Float64Array,
  values: Float64Array,
  width: number,
): number {
  const count = frequenciesHz.length - DIFFERENCE.length + 1;
  const stepHz = frequenciesHz[1] - frequenciesHz[0];
  let isEven = true;
  for (let i = 2; i < frequenciesHz.length; i++)
    isEven &&= Math.abs(frequenciesHz[i] - frequenciesHz[i - 1] - stepHz) <= EVEN_SHARE * stepHz;
  for (let point = 0; point < count; point++) {
    const weights = isEven ? DIFFERENCE : dividedDifference(frequenciesHz, point);
    for (let at = width * point; at < width * (point + 1); at++) {
      let sum = 0;
      for (let k = 0; k < weights.length; k++) sum += weights[k] * values[at + width * k];
      values[at] = sum;
    }
  }
  return count;
}

/** Steps that agree to this share are equal. */
const EVEN_SHARE = 1e-5;

/** The weights of five points that cancel a cubic on any grid. */
function dividedDifference(frequenciesHz: Float64Array, first: number): number[] {
  const weights = DIFFERENCE.map((_, i) =>
    DIFFERENCE.reduce(
      (weight, _, j) =>
        j === i ? weight : weight / (frequenciesHz[first + i] - frequenciesHz[first + j]),
      1,
    ),
  );
  const size = Math.hypot(...weights);
  return weights.map((weight) => weight / size);
}
