// Fits two launches and a line to a 2x-thru. A thru alone leaves one unknown at each frequency: the
// impedance at its middle. That the launches are short, and the line between them even, settles it.
import {
  add,
  angleRad,
  complex,
  magnitude,
  scale,
  subtract,
  type Complex,
} from '../network/complex.js';
import { leastSquares, type Solution } from '../network/least-squares.js';
import { dot } from '../network/linear-fit.js';
import { valueAt, type Network } from '../network/network.js';
import { sampleAt, spanOf, thinned } from '../network/sweep.js';
import type { Phase } from '../network/trace.js';
import {
  jointsOf,
  ladderReflection,
  mismatchFactor,
  roundTrips,
  type Ladder,
  type Shares,
} from './ladder.js';

interface LaunchFit {
  /** For each side, at each point: the reflection of its half alone, and of the whole thru. */
  readonly outer: readonly (readonly Complex[])[];
  readonly whole: readonly (readonly Complex[])[];
  /** The RMS error of `outer` that both sides share, at each point. */
  readonly error: readonly number[];
}

const FIT_POINTS = 160;
/** One way. A launch is some 50 ps long; the longer trials take in an adapter. */
const LAUNCH_SECONDS = [70e-12, 130e-12, 260e-12];
/** A calibration plane may lie this far inside the connector. */
const LEAD_SECONDS = 15e-12;
/** The rest of the half is line, however short the coupon. */
const MAX_LAUNCH_SHARE = 0.8;
const LAUNCH_PIECES = { min: 5, max: 28, perWavelength: 8 };
const LINE_PIECES = 4;

/** Standard deviations of a profile, before the data is seen. 0.01 is 1 Ω in 50. */
const SPREADS = { line: 0.08, alongLine: 0.002, launch: 0.15, betweenLaunches: 0.05 };
/** The launch's spreads are for pieces this long. */
const SPREAD_SECONDS = 15e-12;
/** No coupon follows the model better than this. */
const MIN_SIGMA = 1e-3;
/** What a fit leaves is smooth in frequency, so however many points there are, they count as these. */
const INDEPENDENT_VALUES = 60;

interface LaunchParameters {
  readonly shares: Shares;
  readonly spreads: readonly number[];
  readonly profiles: (x: readonly number[]) => readonly Ladder[];
}

/** Parameters: the line; each piece of the two launches' mean, and of half their difference; the line's unevenness. */
function launchParameters(
  launchSeconds: number,
  thruSeconds: number,
  topHz: number,
): LaunchParameters {
  const seconds = launchSeconds + LEAD_SECONDS;
  const { min, max, perWavelength } = LAUNCH_PIECES;
  const count = Math.min(max, Math.max(min, Math.ceil(seconds * topHz * perWavelength)));
  const repeat = (times: number, value: number): number[] => new Array<number>(times).fill(value);
  const shortness = Math.sqrt((SPREAD_SECONDS * count) / seconds);
  return {
    shares: [
      -LEAD_SECONDS / thruSeconds,
      ...repeat(count, seconds / count / thruSeconds),
      ...repeat(LINE_PIECES, (0.5 - launchSeconds / thruSeconds) / LINE_PIECES),
    ],
    spreads: [
      SPREADS.line,
      ...repeat(count, SPREADS.launch * shortness),
      ...repeat(count, SPREADS.betweenLaunches * shortness),
      ...repeat(2 * LINE_PIECES, SPREADS.alongLine),
    ],
    profiles: ([line, ...x]) =>
      [1, -1].map((sign, side) => [
        0,
        ...x.slice(0, count).map((own, k) => line + own + sign * x[count + k]),
        ...x
          .slice(2 * count + side * LINE_PIECES)
          .slice(0, LINE_PIECES)
          .map((own) => line + own),
      ]),
  };
}

/** The joints of the whole thru, seen from each side. */
function wholeJoints([left, right]: readonly Ladder[]): number[][] {
  return [jointsOf([...left, ...right.toReversed()]), jointsOf([...right, ...left.toReversed()])];
}

/** The round trips of the whole thru. Its own S21 gives the delay, loss and dispersion, once the ladder's mismatch is taken out. */
function tripsOf(
  layout: LaunchParameters,
  x: readonly number[],
  measured: readonly Complex[],
): Float64Array[] {
  const shares = [...layout.shares, ...layout.shares.toReversed()];
  const [joints] = wholeJoints(layout.profiles(x));
  return measured.map((propagation) => {
    const factor = mismatchFactor(joints, roundTrips(shares, propagation));
    return roundTrips(
      shares,
      add(propagation, complex(Math.log(magnitude(factor)), angleRad(factor))),
    );
  });
}

interface Trial extends Solution {
  readonly layout: LaunchParameters;
  readonly trips: readonly Float64Array[];
  readonly residual: number;
}

function fitLayout(
  layout: LaunchParameters,
  reflections: readonly Complex[][],
  propagation: readonly Complex[],
): Trial {
  const size = 4 * propagation.length;
  let x: readonly number[] = layout.spreads.map(() => 0);
  let sigma = 0.03;
  for (let round = 1; ; round++) {
    const trips = tripsOf(layout, x, propagation);
    const residuals = (trial: readonly number[], weight: number): Float64Array => {
      const r = new Float64Array(size + trial.length);
      wholeJoints(layout.profiles(trial)).forEach((joints, side) =>
        trips.forEach((trip, point) => {
          const { re, im } = subtract(ladderReflection(joints, trip), reflections[side][point]);
          r[4 * point + 2 * side] = re * weight;
          r[4 * point + 2 * side + 1] = im * weight;
        }),
      );
      trial.forEach((value, k) => (r[size + k] = value / layout.spreads[k]));
      return r;
    };
    const solution = leastSquares((trial) => residuals(trial, 1 / sigma), x, 0.05);
    x = solution.parameters;
    const left = residuals(x, 1).subarray(0, size);
    const rms = Math.sqrt(dot(left, left) / size);
    if (round === 4) return { ...solution, layout, trips, residual: Math.SQRT2 * rms };
    sigma = Math.max(MIN_SIGMA, rms) * Math.sqrt(Math.max(1, size / INDEPENDENT_VALUES));
  }
}

/** The fit's covariance, carried through to the mean of the two outer reflections. */
function residualsOf({ layout, parameters, covariance, trips }: Trial): number[] {
  const step = 1e-6;
  const outerAt = (x: readonly number[]): Complex[] => {
    const [left, right] = layout.profiles(x).map(jointsOf);
    return trips.map((trip) =>
      scale(add(ladderReflection(left, trip), ladderReflection(right, trip)), 0.5 / step),
    );
  };
  const base = outerAt(parameters);
  const moved = parameters.map((_, k) =>
    outerAt(parameters.map((value, j) => (j === k ? value + step : value))),
  );
  return base.map((value, point) => {
    if (!covariance) return 1;
    const slopes = moved.map((trace) => subtract(trace[point], value));
    let variance = 0;
    slopes.forEach((a, i) =>
      slopes.forEach((b, j) => (variance += covariance.get(i, j) * (a.re * b.re + a.im * b.im))),
    );
    return Math.sqrt(variance);
  });
}

/** A longer launch leaves the line less certain, so it must fit this much better to be taken. */
const WORTH_LONGER = 1.5;

/** `through` is the thru's transmission, and `phase` its phase. */
export function fitLaunches(thru: Network, through: readonly Complex[], phase: Phase): LaunchFit {
  const { frequenciesHz } = thru;
  const { delaySeconds, radians } = phase;
  const propagation = through.map((value, k) => complex(-Math.log(magnitude(value)), -radians[k]));
  const fewHz = thinned(frequenciesHz, FIT_POINTS);
  const points = Array.from(fewHz, (hz) => frequenciesHz.indexOf(hz));
  const reflections = [0, 1].map((side) => points.map((point) => valueAt(thru, point, side, side)));
  const lengths = new Set(
    LAUNCH_SECONDS.map((seconds) => Math.min(seconds, (MAX_LAUNCH_SHARE * delaySeconds) / 2)),
  );
  const best = [...lengths]
    .map((seconds) =>
      fitLayout(
        launchParameters(seconds, delaySeconds, spanOf(frequenciesHz)[1]),
        reflections,
        points.map((point) => propagation[point]),
      ),
    )
    .reduce((a, b) => (Math.max(MIN_SIGMA, b.residual) * WORTH_LONGER < a.residual ? b : a));
  const profiles = best.layout.profiles(best.parameters);
  const trips = tripsOf(best.layout, best.parameters, propagation);
  const along = (joints: number[]): Complex[] =>
    trips.map((trip) => ladderReflection(joints, trip));
  const errors = residualsOf(best);
  return {
    outer: profiles.map(jointsOf).map(along),
    whole: wholeJoints(profiles).map(along),
    error: Array.from(frequenciesHz, (hz) => sampleAt(fewHz, (k) => errors[k], hz)),
  };
}
