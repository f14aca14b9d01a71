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
  type Complex,
} from '../network/complex.js';

/** The pieces of one half, from the analyzer inwards, as shares of the whole thru's length. */
export type Shares = readonly number[];
/** For each piece, ½·ln(Z/Z0), which for a small step is its reflection. */
export type Ladder = readonly number[];

/** What a wave is multiplied by on its way along each piece and back: real and imaginary parts. */
export function roundTrips(shares: Shares, propagation: Complex): Float64Array {
  const trips = shares.map((share) => exp(scale(propagation, -2 * share)));
  return Float64Array.from(trips.flatMap(({ re, im }) => [re, im]));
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
  let [reflection, factor] = [complex(0), ONE];
  for (let k = joints.length - 1; k >= 0; k--) {
    const r = joints[k];
    const back = multiply(reflection, complex(trips[2 * k] ?? 0, trips[2 * k + 1] ?? 0));
    const loop = add(ONE, scale(back, r));
    reflection = divide(add(complex(r), back), loop);
    factor = divide(scale(factor, Math.sqrt(1 - r * r)), loop);
  }
  return factor;
}
