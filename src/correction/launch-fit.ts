// Fits two launches and a line to a 2x-thru. A thru alone leaves one unknown at each frequency: the
// impedance at its middle. A wide sweep settles it, as it tells the launches' echoes from the middle's.
// On a narrow one only the smallness of a launch bounds it, and the error says so.
import type { AbstractMatrix } from 'ml-matrix';
import {
  add,
  angleRad,
  complex,
  magnitude,
  scale,
  subtract,
  type Complex,
} from '../network/complex.js';
import { valueAt, type Network } from '../network/network.js';
import { localRms, spanOf, thinned } from '../network/sweep.js';
import type { Phase } from '../network/trace.js';
import { repeatability } from './fixture.js';
import {
  jointsOf,
  ladderReflection,
  ladderSlopes,
  mismatchFactor,
  roundTrips,
  type Ladder,
  type Shares,
} from './ladder.js';
import { feedPriors, LEAD_SECONDS, feedPieces, type Piece } from './launch-prior.js';
import { averagedFit, type Average, type Prior } from './model-average.js';
import { valuesOnSweep } from './standards.js';

interface LaunchFit {
  /** For each side, at each point: the reflection of its half alone, and of the whole thru. */
  readonly outer: readonly (readonly Complex[])[];
  readonly whole: readonly (readonly Complex[])[];
  /** The RMS error of `outer` that both sides share, at each point. */
  readonly error: readonly number[];
}

const FIT_POINTS = 120;
const MAX_ROUNDS = 10;
/** A fit has settled once no piece moves by more, which is 0.1 Ω. */
const SETTLED = 1e-3;
/** No coupon follows the model better than this share of what two launches differ by. */
const MODEL_ERROR_SHARE = 0.15;
/** A real launch is a few lumps, so its errors have heavier tails than the priors'. benchmark/coupons.js measures the coverage. */
const HEAVY_TAILS = 1.15;
const SIDES = [0, 1];

/** The thru at the points that are fitted. */
interface ThruPoints {
  readonly frequenciesHz: Float64Array;
  readonly reflections: readonly (readonly Complex[])[];
  /** −ln S21. */
  readonly propagation: readonly Complex[];
  /** How much of an independent reading each point is. */
  readonly worth: readonly number[];
}

interface FeedModel {
  readonly pieces: readonly Piece[];
  /** Of the whole thru. */
  readonly shares: Shares;
}

/** The two halves, for parameters in the order of `feedPriors`. The first piece leads back to the calibration plane. */
function profilesOf({ pieces }: FeedModel, x: readonly number[]): Ladder[] {
  return [1, -1].map((sign) => [
    0,
    ...pieces.map(({ onBoard }, k) => onBoard * x[0] + x[1 + k] + sign * x[1 + pieces.length + k]),
  ]);
}

/** From slopes by each piece of the left and the right profile to slopes by each parameter. */
function byParameter(
  { pieces }: FeedModel,
  [left, right]: readonly (readonly Complex[])[],
): Complex[] {
  const shared = pieces.map((_, k) => add(left[k + 1], right[k + 1]));
  return [
    shared.map((slope, k) => scale(slope, pieces[k].onBoard)).reduce(add),
    ...shared,
    ...pieces.map((_, k) => subtract(left[k + 1], right[k + 1])),
  ];
}

/** The joints of the whole thru, seen from each side. */
function wholeJoints([left, right]: readonly Ladder[]): number[][] {
  return [jointsOf([...left, ...right.toReversed()]), jointsOf([...right, ...left.toReversed()])];
}

/** The round trips of the whole thru. Its own S21 gives the delay, loss and dispersion, once the ladder's mismatch is taken out. */
function tripsOf(
  { shares }: FeedModel,
  joints: readonly number[],
  measured: Complex,
): Float64Array {
  const factor = mismatchFactor(joints, roundTrips(shares, measured));
  return roundTrips(shares, add(measured, complex(Math.log(magnitude(factor)), angleRad(factor))));
}

/** One Gauss-Newton step from `x`. Where the model misses the thru, the thru counts for less. */
function refit(
  model: FeedModel,
  samples: ThruPoints,
  priors: readonly Prior[],
  x: readonly number[],
): Average {
  const { frequenciesHz, reflections, propagation, worth } = samples;
  const joints = wholeJoints(profilesOf(model, x));
  const trips = propagation.map((measured) => tripsOf(model, joints[0], measured));
  const rests = trips.map((trip, point) =>
    SIDES.map((side) => subtract(reflections[side][point], ladderReflection(joints[side], trip))),
  );
  const misses = localRms(
    frequenciesHz,
    rests.map((rest) => Math.hypot(...rest.map(magnitude)) / 2),
    1 / 4,
  );
  const values = new Float64Array(4 * trips.length);
  const columns = x.map(() => new Float64Array(values.length));
  trips.forEach((trip, point) => {
    const sigma = Math.max(misses[point], MODEL_ERROR_SHARE * repeatability(frequenciesHz[point]));
    const weight = Math.sqrt(worth[point]) / sigma;
    for (const side of SIDES) {
      const slopes = ladderSlopes(joints[side], trip);
      const nearAndFar = [slopes, slopes.toReversed()];
      const row = 4 * point + 2 * side;
      values[row] = weight * rests[point][side].re;
      values[row + 1] = weight * rests[point][side].im;
      byParameter(model, side === 0 ? nearAndFar : nearAndFar.toReversed()).forEach(
        ({ re, im }, k) => {
          columns[k][row] = weight * re;
          columns[k][row + 1] = weight * im;
          values[row] += weight * re * x[k];
          values[row + 1] += weight * im * x[k];
        },
      );
    }
  });
  return averagedFit(columns, values, priors);
}

/**
 * What the model misses are echoes within the thru's round trip, so it changes only over the
 * reciprocal of that time. However many points a narrow sweep has, it is about one reading.
 */
function worthOf(frequenciesHz: Float64Array, thruSeconds: number): number[] {
  const last = frequenciesHz.length - 1;
  return Array.from(frequenciesHz, (_, k) => {
    const widthHz = (frequenciesHz[Math.min(last, k + 1)] - frequenciesHz[Math.max(0, k - 1)]) / 2;
    return Math.min(1, 2 * thruSeconds * widthHz + 1 / frequenciesHz.length);
  });
}

function varianceOf(slopes: readonly Complex[], covariance: AbstractMatrix): number {
  let variance = 0;
  for (let i = 0; i < slopes.length; i++) {
    for (let j = 0; j < slopes.length; j++)
      variance +=
        covariance.get(i, j) * (slopes[i].re * slopes[j].re + slopes[i].im * slopes[j].im);
  }
  return variance;
}

/** `through` is the thru's transmission, and `phase` its phase. */
export function fitLaunches(thru: Network, through: readonly Complex[], phase: Phase): LaunchFit {
  const { frequenciesHz } = thru;
  const { delaySeconds, radians } = phase;
  const propagation = through.map((value, k) => complex(-Math.log(magnitude(value)), -radians[k]));
  const fewHz = thinned(frequenciesHz, FIT_POINTS);
  const points = Array.from(fewHz, (hz) => frequenciesHz.indexOf(hz));
  const samples = {
    frequenciesHz: fewHz,
    reflections: SIDES.map((side) => points.map((point) => valueAt(thru, point, side, side))),
    propagation: points.map((point) => propagation[point]),
    worth: worthOf(fewHz, delaySeconds),
  };
  const pieces = feedPieces(delaySeconds / 2, spanOf(frequenciesHz)[1]);
  // Next to a board's line, a connector loses nothing.
  const lineSeconds = 2 * pieces.reduce((sum, { seconds, onBoard }) => sum + seconds * onBoard, 0);
  const half = [{ seconds: -LEAD_SECONDS, onBoard: 0 }, ...pieces].map(({ seconds, onBoard }) => ({
    delay: seconds / delaySeconds,
    loss: (seconds * onBoard) / lineSeconds,
  }));
  const model = { pieces, shares: [...half, ...half.toReversed()] };
  const priors = feedPriors(pieces);
  let fit = refit(
    model,
    samples,
    priors,
    priors[0].spreads.map(() => 0),
  );
  for (let round = 1; round < MAX_ROUNDS; round++) {
    const before = fit.mean;
    fit = refit(model, samples, priors, before);
    if (fit.mean.every((value, k) => Math.abs(value - before[k]) < SETTLED)) break;
  }

  const profiles = profilesOf(model, fit.mean);
  const [halfJoints, joints] = [profiles.map(jointsOf), wholeJoints(profiles)];
  const trips = propagation.map((measured) => tripsOf(model, joints[0], measured));
  const along = (own: number[]): Complex[] => trips.map((trip) => ladderReflection(own, trip));
  const covariance = fit.covariance();
  const errors = points.map((point) => {
    const slopes = halfJoints.map((own) => ladderSlopes(own, trips[point]));
    return (HEAVY_TAILS * Math.sqrt(varianceOf(byParameter(model, slopes), covariance))) / 2;
  });
  return {
    outer: halfJoints.map(along),
    whole: joints.map(along),
    error: valuesOnSweep(fewHz, errors, frequenciesHz),
  };
}
