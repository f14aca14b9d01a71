// A 2x-thru as a ladder of short lines, each of its own impedance. A pin's inductance is a piece of
// high impedance, and a pad's capacitance one of low impedance.
import {
  add,
  complex,
  divide,
  exp,
  multiply,
  ONE,
  scale,
  subtract,
  type Complex,
} from '../network/complex.js';

/** For each piece, its share of the whole thru's delay, and of its loss. */
export type Shares = readonly { readonly delay: number; readonly loss: number }[];
/** For each piece, ½·ln(Z/Z0), which for a small step is its reflection. */
export type Ladder = readonly number[];

/** What a wave is multiplied by on its way along each piece and back: real and imaginary parts. */
export function roundTrips(shares: Shares, propagation: Complex): Float64Array {
  const trips = new Float64Array(2 * shares.length);
  let trip = ONE;
  for (let k = 0; k < shares.length; k++) {
    const { delay, loss } = shares[k];
    if (k === 0 || delay !== shares[k - 1].delay || loss !== shares[k - 1].loss)
      trip = exp(complex(-2 * loss * propagation.re, -2 * delay * propagation.im));
    trips[2 * k] = trip.re;
    trips[2 * k + 1] = trip.im;
  }
  return trips;
}

/** The reflection at each joint of a ladder that starts and ends in Z0. */
export function jointsOf(profile: Ladder): number[] {
  return [...profile, 0].map((own, k) => Math.tanh(own - (profile[k - 1] ?? 0)));
}

/** The ladder's reflection, built up from its far end by Γ ← (r + Γ)/(1 + rΓ) at each joint. */
export function ladderReflection(joints: readonly number[], trips: Float64Array): Complex {
  let re = joints[joints.length - 1];
  let im = 0;
  for (let k = joints.length - 2; k >= 0; k--) {
    const backRe = re * trips[2 * k] - im * trips[2 * k + 1];
    const backIm = re * trips[2 * k + 1] + im * trips[2 * k];
    const r = joints[k];
    const norm = (1 + r * backRe) ** 2 + (r * backIm) ** 2;
    re = ((r + backRe) * (1 + r * backRe) + r * backIm * backIm) / norm;
    im = (backIm * (1 - r * r)) / norm;
  }
  return { re, im };
}

/** The ladder's transmission over that of a matched line of the same length. */
export function mismatchFactor(joints: readonly number[], trips: Float64Array): Complex {
  // The waves that go in and come out at each joint, for a wave of 1 that leaves the far end.
  let inRe = 1;
  let inIm = 0;
  let outRe = joints[joints.length - 1];
  let outIm = 0;
  let passed = 1 - outRe * outRe;
  for (let k = joints.length - 2; k >= 0; k--) {
    const r = joints[k];
    const backRe = outRe * trips[2 * k] - outIm * trips[2 * k + 1];
    const backIm = outRe * trips[2 * k + 1] + outIm * trips[2 * k];
    outRe = r * inRe + backRe;
    outIm = r * inIm + backIm;
    inRe += r * backRe;
    inIm += r * backIm;
    passed *= 1 - r * r;
  }
  return divide(complex(Math.sqrt(passed)), complex(inRe, inIm));
}

/** How the ladder's reflection changes with the profile of each piece: the chain rule, along `ladderReflection`. */
export function ladderSlopes(joints: readonly number[], trips: Float64Array): Complex[] {
  const tripOf = (k: number): Complex => complex(trips[2 * k], trips[2 * k + 1]);
  const backs = joints.map(() => complex(0));
  for (let k = joints.length - 1; k > 0; k--) {
    const r = joints[k];
    const reflection = divide(add(complex(r), backs[k]), add(ONE, scale(backs[k], r)));
    backs[k - 1] = multiply(reflection, tripOf(k - 1));
  }
  let reach = ONE;
  const byJoint = joints.map((r, k) => {
    const loop = add(ONE, scale(backs[k], r));
    const through = divide(scale(reach, 1 - r * r), multiply(loop, loop));
    if (k < joints.length - 1) reach = multiply(through, tripOf(k));
    return multiply(through, subtract(ONE, multiply(backs[k], backs[k])));
  });
  return byJoint.slice(1).map((next, k) => subtract(byJoint[k], next));
}
