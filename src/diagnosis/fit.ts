// Fits a circuit, seen through four feeds, and says how far to trust the result.
import { leastSquares } from '../network/least-squares.js';
import { dot } from '../network/linear-fit.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import { feedSpreads, throughFeeds, withLaunches, type Feeds } from './feeds.js';
import { remembering } from './remembering.js';
import type { Samples } from './samples.js';

export interface Circuit {
  /** For each parameter, the standard deviation about 0 that is expected before the data is seen. */
  readonly spreads: readonly number[];
  /** An RMS error in a term that the circuit is known to have, however well it seems to fit. */
  readonly ownError?: number;
  readonly values: (parameters: readonly number[]) => Float64Array;
  /** By how many standard deviations the parameters miss what was measured some other way. */
  readonly conflict?: (parameters: readonly number[]) => number;
}

export interface Start {
  readonly parameters: readonly number[];
  readonly feeds: Feeds;
  /** The error of one value, as if all errors were independent. */
  readonly sigma: number;
}

export interface Fit extends Start {
  /** 95 %, for the parameters and then the feeds. */
  readonly uncertainties: readonly number[];
  readonly feedCovariance: readonly (readonly number[])[];
  readonly converged: boolean;
  /** The sum of the squared errors of the data. */
  readonly misfit: number;
  /** The same for the parameters, in units of their spreads. */
  readonly strain: number;
  /** RMS size of the complex error in a term: all of it, and the part that is not noise. */
  readonly residual: number;
  readonly systematic: number;
}

/** No analyzer repeats better, so noiseless data is trusted no further. */
const MIN_SIGMA = 1e-4;
/** An error that is smooth in frequency does not average out: it counts as only so many values. */
const SMOOTH_VALUES = 12;
const COST_TOLERANCE = 0.05;

/** With one round, the data keeps the weight that it starts with. */
export function fitCircuit(samples: Samples, circuit: Circuit, start: Start, rounds = 5): Fit {
  const count = circuit.spreads.length;
  const spreads = [...circuit.spreads, ...feedSpreads(start.feeds)];
  const size = samples.values.length;
  const weights = new Float64Array(size);
  for (let i = 0; i < size; i++) weights[i] = samples.weights[(i >> 1) % samples.terms.length];
  const valuesAt = remembering(circuit.values);
  const residuals = (x: readonly number[], sigma: number): Float64Array => {
    const r = new Float64Array(size + x.length + 1);
    throughFeeds(samples, valuesAt(x.slice(0, count)), x.slice(count), r);
    const [data, scale] = [samples.values, 1 / sigma];
    for (let i = 0; i < size; i++) r[i] = (r[i] - data[i]) * weights[i] * scale;
    x.forEach((value, k) => (r[size + k] = value / spreads[k]));
    r[size + x.length] = circuit.conflict?.(x) ?? 0;
    return r;
  };
  // The data's weight against the spreads depends on how well it fits, so go round until it settles.
  let x: readonly number[] = [...start.parameters, ...start.feeds];
  for (let round = 1, { sigma } = start; ; round++) {
    const solution = leastSquares((trial) => residuals(trial, sigma), x, COST_TOLERANCE);
    x = solution.parameters;
    const r = residuals(x, 1);
    const errors = residualsOf(r.subarray(0, size), samples, circuit.ownError ?? 0);
    const growth = errors.sigma / sigma;
    if (round < rounds && Math.abs(Math.log(growth)) > 0.25) {
      sigma = errors.sigma;
      continue;
    }
    const variances = solution.covariance?.diag() ?? x.map(() => Infinity);
    return {
      ...errors,
      parameters: x.slice(0, count),
      feeds: x.slice(count),
      uncertainties: variances.map((variance) => COVERAGE_FACTOR * growth * Math.sqrt(variance)),
      feedCovariance: start.feeds.map((_, i) =>
        start.feeds.map(
          (_, j) => growth ** 2 * (solution.covariance?.get(count + i, count + j) ?? Infinity),
        ),
      ),
      converged: solution.converged && solution.covariance !== null,
      strain: dot(r.subarray(size), r.subarray(size)),
    };
  }
}

/** Noise differs from one point to the next, and a model's error does not: that tells them apart. */
function residualsOf(
  r: Float64Array,
  { terms, weights }: Samples,
  ownError: number,
): Pick<Fit, 'sigma' | 'misfit' | 'residual' | 'systematic'> {
  const misfit = dot(r, r);
  if (!Number.isFinite(misfit)) {
    return { sigma: 1, misfit: Infinity, residual: Infinity, systematic: Infinity };
  }
  const variance = misfit / r.length;
  const later = r.subarray(terms.length * 2);
  // Less three standard deviations of what noise alone would give.
  const smooth = Math.max(0, dot(later, r) / later.length - (3 * variance) / Math.sqrt(r.length));
  const meanWeight = weights.reduce((sum, weight) => sum + weight ** 2, 0) / weights.length;
  const assumed = Math.max(smooth, (ownError ** 2 * meanWeight) / 2);
  return {
    sigma: Math.max(MIN_SIGMA, Math.sqrt(variance + (assumed * r.length) / SMOOTH_VALUES)),
    misfit,
    residual: Math.sqrt((2 * variance) / meanWeight),
    systematic: Math.sqrt((2 * smooth) / meanWeight),
  };
}

/** How much worse one fit is than a better one, as a χ². */
export function evidenceAgainst(worse: Fit, better: Fit): number {
  return (worse.misfit - better.misfit) / better.sigma ** 2 + worse.strain - better.strain;
}

/** The χ² that launches must gain. A circuit's own error, with no launches there, gives under half of it. */
const LAUNCH_EVIDENCE = 40;

/** The same fit with a launch at each port, if the data calls for them; otherwise null. */
export function refitWithLaunches(samples: Samples, circuit: Circuit, plain: Fit): Fit | null {
  const launched = fitCircuit(samples, circuit, { ...plain, feeds: withLaunches(plain.feeds) });
  return evidenceAgainst(plain, launched) > LAUNCH_EVIDENCE ? launched : null;
}

/** As a fit's `misfit`, for any parameters. */
export function misfitOf(
  samples: Samples,
  circuit: Circuit,
  parameters: readonly number[],
  feeds: Feeds,
): number {
  const { values, weights } = samples;
  return throughFeeds(samples, circuit.values(parameters), feeds).reduce(
    (sum, value, i) => sum + ((value - values[i]) * weights[(i >> 1) % weights.length]) ** 2,
    0,
  );
}

export interface Flaw {
  readonly outcome: 'poor-fit' | 'not-converged';
  readonly reason: string;
}

/** RMS error in a term. The circuits leave 0.02 to 0.03 on full-wave data of the right board. */
const MAX_SYSTEMATIC = 0.06;
const MAX_RESIDUAL = 0.1;

/** Why nothing should be read from a fit, if so. `subject` starts the sentence. */
export function flawOf(fit: Fit, subject: string): Flaw | null {
  if (
    Number.isFinite(fit.residual) &&
    (fit.systematic > MAX_SYSTEMATIC || fit.residual > MAX_RESIDUAL)
  ) {
    return {
      outcome: 'poor-fit',
      reason: `${subject} does not fit: it leaves an error of ${fit.residual.toFixed(3)} RMS. Check the plan, the port order, the calibration and the connectors.`,
    };
  }
  if (fit.converged) return null;
  return { outcome: 'not-converged', reason: `${subject} gives a fit that does not converge.` };
}
