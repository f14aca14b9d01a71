// The impedance along a line, from a reflection over frequency. docs/plotting.md gives the method.
import FFT from 'fft.js';
import { angleRad, complex, conjugate, magnitude, multiply, type Complex } from './complex.js';
import { interpolate } from './interpolate.js';
import { type Network } from './network.js';
import { fitCurves } from './linear-fit.js';
import { mean } from './numeric.js';
import { isGap, largestStepHz, spanOf } from './sweep.js';
import { traceOf } from './trace.js';
import { reorderPorts } from './transform.js';
import { formatFrequency } from './units.js';

export interface ImpedanceProfile {
  /** There and back, from the reference plane. */
  readonly seconds: Float64Array;
  /** NaN where the line is as good as open. */
  readonly ohms: Float64Array;
  /** By when nearly all echoes have come back. */
  readonly settledSeconds: number;
  /** Whether more than the value at 0 Hz was made up, which shortens the time that can be shown. */
  readonly isExtrapolated: boolean;
}

const MIN_POINTS = 50;
/** Where points are made up, the time shown is this share of a period at the start of the sweep. */
const PERIODS_SHOWN = 0.1;
/** The sweep spans at least this ratio, so that the time shown holds several rise times. */
const MIN_RATIO = 60;
/** How far the first points may lie from the curve that is continued down to 0 Hz. */
const MAX_MISFIT = 0.02;
/** The step starts this many periods of the top frequency before the reference plane. */
const LEAD_PERIODS = 4;
const SETTLED_SHARE = 0.99;
const OPEN = 0.98;

/** Whether the phase turns so far in a step that late echoes would show as early ones. */
function isTooCoarse(values: readonly Complex[]): boolean {
  const turns = values.slice(1).map((next, k) => multiply(next, conjugate(values[k])));
  const weighted = mean(turns.map((turn) => magnitude(turn) * Math.abs(angleRad(turn))));
  return (
    weighted > (Math.PI / 2) * mean(turns.map(magnitude)) &&
    mean(values.map(magnitude)) > MAX_MISFIT
  );
}

/** Near 0 Hz the real part is even in frequency, and the imaginary part odd. Null if the first points are not so. */
function lowEnd(
  frequenciesHz: Float64Array,
  values: readonly Complex[],
): ((hz: number) => Complex) | null {
  const count = Math.max(
    4,
    frequenciesHz.findIndex((hz) => hz > 2 * frequenciesHz[0]),
  );
  const xs = Array.from(frequenciesHz.subarray(0, count), (hz) => hz / frequenciesHz[0]);
  const fit = (part: 're' | 'im', power: number): number[] =>
    fitCurves(
      [power, power + 2].map((n) => xs.map((x) => x ** n)),
      xs.map((_, k) => values[k][part]),
    );
  const [[a, b], [c, d]] = [fit('re', 0), fit('im', 1)];
  const at = (x: number): Complex => complex(a + b * x * x, c * x + d * x ** 3);
  const misfit = mean(
    xs.map((x, k) => Math.hypot(at(x).re - values[k].re, at(x).im - values[k].im)),
  );
  return misfit <= MAX_MISFIT ? (hz) => at(hz / frequenciesHz[0]) : null;
}

/** With a Hamming window, and with nothing at 0 Hz. Negative times are at the end. */
function impulseOf(harmonics: readonly Complex[]): number[] {
  const size = 2 ** Math.ceil(Math.log2(8 * harmonics.length));
  const [spectrum, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  harmonics.forEach(({ re, im }, k) => {
    const weight = 0.54 + 0.46 * Math.cos((Math.PI * (k + 1)) / harmonics.length);
    spectrum.set([2 * weight * re, 2 * weight * im], 2 * (k + 1));
  });
  new FFT(size).inverseTransform(output, spectrum);
  return Array.from({ length: size }, (_, n) => output[2 * n]);
}

/** The step response of a port's reflection, or why the sweep cannot give it. The port counts from 0. */
export function impedanceProfile(network: Network, port: number): ImpedanceProfile | string {
  const own = reorderPorts(network, [port + 1]);
  const { frequenciesHz } = own;
  const [startHz, stopHz] = spanOf(frequenciesHz);
  const values = traceOf(own, 0, 0);
  if (own.terms[0] !== 'complex') return 'the data has no phase';
  if (values.length < MIN_POINTS) return `the sweep has fewer than ${MIN_POINTS} points`;
  if (frequenciesHz.some((_, k) => isGap(frequenciesHz, k))) return 'the sweep has a gap';
  const stepHz = largestStepHz(frequenciesHz, [startHz, stopHz]);
  const isExtrapolated = startHz > 1.5 * stepHz;
  const advice = `Sweep in even steps from ${formatFrequency(stopHz / 1000, 1)} or lower`;
  if (stopHz < MIN_POINTS * stepHz * 0.98 || isTooCoarse(values))
    return `steps of ${formatFrequency(stepHz, 3)} are too coarse for the echoes of this part. Sweep more points, in even steps`;
  const low =
    isExtrapolated && stopHz >= MIN_RATIO * startHz ? lowEnd(frequenciesHz, values) : null;
  if (isExtrapolated && !low)
    return `a step needs the frequencies from near 0 Hz, and the sweep starts at ${formatFrequency(startHz, 4)}. ${advice}`;

  // A start that is a little over one step sets the step, so that nothing has to be made up.
  const gridHz = isExtrapolated ? stepHz : Math.max(stepHz, startHz);
  const harmonicsHz = Float64Array.from(
    { length: Math.floor(stopHz / gridHz + 1e-6) },
    (_, k) => (k + 1) * gridHz,
  );
  const known = traceOf(interpolate(own, harmonicsHz), 0, 0);
  const madeUp = low
    ? Array.from(harmonicsHz.subarray(0, harmonicsHz.length - known.length), low)
    : [];
  const impulse = impulseOf([...madeUp, ...known]);
  const sampleSeconds = 1 / (gridHz * impulse.length);
  const lead = Math.ceil(LEAD_PERIODS / (stopHz * sampleSeconds));
  const last = Math.floor(
    Math.min(0.5 / gridHz, isExtrapolated ? PERIODS_SHOWN / startHz : Infinity) / sampleSeconds,
  );
  // Nothing comes back before the step is sent, and that gives the value at 0 Hz.
  const baseline = mean(impulse.slice(-lead - Math.ceil(last / 2), -lead));
  const shown = [...impulse.slice(-lead), ...impulse.slice(0, last + 1)].map(
    (value) => value - baseline,
  );

  let rho = 0;
  const ohms = Float64Array.from(shown, (value) => {
    const middle = (rho += value) - value / 2;
    return middle < OPEN ? (own.referenceOhms[0] * (1 + middle)) / (1 - middle) : NaN;
  });
  let energyLeft = SETTLED_SHARE * shown.reduce((sum, value) => sum + value * value, 0);
  const settled = shown.findIndex((value) => (energyLeft -= value * value) <= 0);
  return {
    seconds: ohms.map((_, n) => (n - lead) * sampleSeconds),
    ohms,
    settledSeconds: Math.max(settled - lead, 2 * lead) * sampleSeconds,
    isExtrapolated,
  };
}
