// The time gate of a 2x-thru: what comes back before the wave has reached the middle belongs to the near half.
import { complex, scale, subtract, type Complex } from '../network/complex.js';
import { dot } from '../network/linear-fit.js';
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
  // Each point's turn at the present time, and what one step multiplies it by. A long cable takes
  // thousands of steps, so these are plain numbers.
  const part = (of: (rad: number) => number, seconds: number): Float64Array =>
    frequenciesHz.map((hz) => of(-2 * Math.PI * hz * seconds));
  const [turnRe, turnIm] = [part(Math.cos, -thruSeconds), part(Math.sin, -thruSeconds)];
  const [stepRe, stepIm] = [part(Math.cos, stepSeconds), part(Math.sin, stepSeconds)];
  const weightedRe = widthsHz.map((widthHz, k) => 2 * widthHz * reflection[k].re);
  const weightedIm = widthsHz.map((widthHz, k) => 2 * widthHz * reflection[k].im);
  const [nearRe, nearIm] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  const edgeSeconds = 1.5 * stepSeconds;
  let step = 0;
  for (
    let seconds = -thruSeconds;
    seconds < thruSeconds + 10 * edgeSeconds;
    seconds += stepSeconds
  ) {
    const impulse = dot(weightedRe, turnRe) + dot(weightedIm, turnIm);
    const kept = (impulse * stepSeconds) / (1 + Math.exp((seconds - thruSeconds) / edgeSeconds));
    for (let k = 0; k <= last; k++) {
      const re = turnRe[k];
      const im = turnIm[k];
      nearRe[k] += kept * re;
      nearIm[k] += kept * im;
      turnRe[k] = re * stepRe[k] - im * stepIm[k];
      turnIm[k] = re * stepIm[k] + im * stepRe[k];
    }
    step += kept;
  }
  return through.map((value, k) => subtract(complex(nearRe[k], nearIm[k]), scale(value, step)));
}
