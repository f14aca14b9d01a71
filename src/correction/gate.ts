// The time gate of a 2x-thru: what comes back before the wave has reached the middle belongs to the near half.
import { add, complex, polar, scale, subtract, type Complex } from '../network/complex.js';
import { largestStepHz, spanOf } from '../network/sweep.js';

/** The steps, and the gap down to 0 Hz, may be this share of a turn of the thru's phase. */
const MAX_TURNS_PER_STEP = 0.05;
/** The thru must be this many wavelengths long at the top of the sweep, to tell its two ends apart. */
const MIN_WAVELENGTHS = 3;

export function allowsGate(frequenciesHz: Float64Array, thruSeconds: number): boolean {
  const span = spanOf(frequenciesHz);
  const stepHz = Math.max(span[0], largestStepHz(frequenciesHz, span));
  return stepHz * thruSeconds <= MAX_TURNS_PER_STEP && span[1] * thruSeconds >= MIN_WAVELENGTHS;
}

/**
 * The near half's share of a reflection. The gate alone would leave the middle in the line's own
 * impedance, so the step that it has seen is undone there, one pass of `through` away.
 */
export function gated(
  frequenciesHz: Float64Array,
  reflection: readonly Complex[],
  through: readonly Complex[],
  thruSeconds: number,
): Complex[] {
  const last = frequenciesHz.length - 1;
  const stepSeconds = 1 / (4 * frequenciesHz[last]);
  // The trapezoid rule, with the first value held down to 0 Hz.
  const widthsHz = frequenciesHz.map(
    (hz, k) => (frequenciesHz[Math.min(last, k + 1)] - (k > 0 ? frequenciesHz[k - 1] : -hz)) / 2,
  );
  let near = reflection.map(() => complex(0));
  let step = 0;
  for (let seconds = -thruSeconds; seconds < 1.5 * thruSeconds; seconds += stepSeconds) {
    const turns = Array.from(frequenciesHz, (hz) => polar(1, -2 * Math.PI * hz * seconds));
    const impulse = reflection.reduce(
      (sum, { re, im }, k) => sum + 2 * widthsHz[k] * (re * turns[k].re + im * turns[k].im),
      0,
    );
    const kept =
      (impulse * stepSeconds) / (1 + Math.exp((seconds - thruSeconds) / (1.5 * stepSeconds)));
    near = near.map((value, k) => add(value, scale(turns[k], kept)));
    step += kept;
  }
  return near.map((value, k) => subtract(value, scale(through[k], step)));
}
