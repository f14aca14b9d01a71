// The noise on a term, from the term itself. docs/acceptance.md has the rule.
import { fitCurves } from './linear-fit.js';
import { offsetOf, termState, type Network, type Term } from './network.js';
import { mean, median, SIGMA_PER_MEDIAN } from './numeric.js';

/** Noise seldom carries a point, or the sum of a run of them, so many standard deviations. */
export const EXPLAINED_SIGMAS = 5;

/** For a term at a point: the standard deviation of its real part, and of its imaginary part. */
export type Noise = (term: Term) => (point: number) => number;

export const NO_NOISE: Noise = () => () => 0;

/** The points of one estimate, which is then good to about a sixth. */
const WINDOW_POINTS = 64;
/** With fewer points than this, noise cannot be told from shape, and there is taken to be none. */
const MIN_POINTS = 26;
const MAX_ESTIMATES = 16;

/** Each stretch of a term is estimated when it is first asked for, as most are never judged. */
export function noiseOf(network: Network): Noise {
  const count = network.frequenciesHz.length;
  const stretches = Math.min(MAX_ESTIMATES, Math.ceil(count / WINDOW_POINTS));
  const length = Math.min(count, WINDOW_POINTS);
  const sigmas = new Float64Array(network.terms.length * stretches).fill(NaN);
  return (term) => {
    const first = (term[0] * network.ports + term[1]) * stretches;
    return (point) => {
      const stretch = Math.floor((point * stretches) / count);
      if (Number.isNaN(sigmas[first + stretch])) {
        const middle = ((stretch + 0.5) * count) / stretches;
        const from = Math.max(0, Math.min(count - length, Math.round(middle - length / 2)));
        sigmas[first + stretch] = length < MIN_POINTS ? 0 : termSigma(network, term, from, length);
      }
      return sigmas[first + stretch];
    };
  };
}

function termSigma(network: Network, term: Term, from: number, length: number): number {
  const { s, ports } = network;
  const frequenciesHz = network.frequenciesHz.subarray(from, from + length);
  const real: number[] = [];
  const imaginary: number[] = [];
  for (let k = 0; k < length; k++) {
    const at = offsetOf(ports, from + k, term[0], term[1]);
    real.push(s[at]);
    imaginary.push(s[at + 1]);
  }
  if (termState(network, ...term) === 'complex') return scatterOf(frequenciesHz, [real, imaginary]);
  // An echo ripples the power as one sine wave, where the magnitude has a cusp at each null.
  const powers = real.map((size) => size * size);
  return scatterOf(frequenciesHz, [powers]) / (2 * Math.sqrt(mean(powers))) || 0;
}

/** The fourth difference of five points, scaled to leave white noise at its own size. */
const DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / Math.sqrt(70));
/** A sine wave follows from its last two values, so this many predict two ripples. */
const TAPS = 4;
/** Keeps the fit solvable where there is less to predict than it has taps. */
const RIDGE = 1e-6;

/**
 * The standard deviation of the white noise on some curves. Differences cancel a smooth shape, and
 * linear prediction cancels ripple, however few points it has to a period. The median of what is
 * left ignores spikes and corners.
 */
function scatterOf(frequenciesHz: Float64Array, curves: readonly (readonly number[])[]): number {
  const targets: number[] = [];
  const earlier = Array.from({ length: TAPS }, (): number[] => []);
  let power = 0;
  for (const differences of fourthDifferences(frequenciesHz, curves)) {
    for (let k = TAPS; k < differences.length; k++) {
      targets.push(differences[k]);
      power += differences[k] * differences[k];
      for (let tap = 0; tap < TAPS; tap++) earlier[tap].push(differences[k - 1 - tap]);
    }
  }
  if (!(power > 0)) return 0;
  const rows = targets.length;
  for (let tap = 0; tap < TAPS; tap++) {
    targets.push(0);
    earlier.forEach((curve, own) => curve.push(own === tap ? RIDGE * Math.sqrt(power) : 0));
  }
  const taps = fitCurves(earlier, targets);
  const left: number[] = [];
  for (let row = 0; row < rows; row++) {
    let rest = targets[row];
    for (let tap = 0; tap < TAPS; tap++) rest -= taps[tap] * earlier[tap][row];
    left.push(Math.abs(rest));
  }
  const overfit = Math.sqrt(rows / (rows - TAPS));
  return (overfit * SIGMA_PER_MEDIAN * median(left)) / noiseGain(taps);
}

/** Of the difference and the prediction in turn. */
function noiseGain(taps: readonly number[]): number {
  const weights = new Array<number>(DIFFERENCE.length + TAPS).fill(0);
  [1, ...taps.map((tap) => -tap)].forEach((factor, k) =>
    DIFFERENCE.forEach((weight, j) => (weights[k + j] += factor * weight)),
  );
  return Math.hypot(...weights);
}

/** Divided differences, which cancel a cubic on any grid. On an even one they are `DIFFERENCE`. */
function fourthDifferences(
  frequenciesHz: Float64Array,
  curves: readonly (readonly number[])[],
): number[][] {
  const differences = curves.map((): number[] => []);
  const weights = [...DIFFERENCE];
  for (let start = 0; start + weights.length <= frequenciesHz.length; start++) {
    let power = 0;
    for (let i = 0; i < weights.length; i++) {
      let product = 1;
      for (let j = 0; j < weights.length; j++)
        if (j !== i) product *= frequenciesHz[start + i] - frequenciesHz[start + j];
      weights[i] = 1 / product;
      power += weights[i] * weights[i];
    }
    for (let own = 0; own < curves.length; own++) {
      let sum = 0;
      for (let i = 0; i < weights.length; i++) sum += weights[i] * curves[own][start + i];
      differences[own].push(sum / Math.sqrt(power));
    }
  }
  return differences;
}
