// Splits a 2x-thru, two feeds back to back, into its halves.
import {
  add,
  distance,
  divide,
  magnitude,
  midpoint,
  multiply,
  ONE,
  polar,
  squareRoot,
  subtract,
  type Complex,
} from '../network/complex.js';
import { linearSweepHz, type Network } from '../network/network.js';
import { COVERAGE_FACTOR, median } from '../network/numeric.js';
import { formatRange, localRms, spanOf, type RangeHz } from '../network/sweep.js';
import { phaseOf, reciprocalTwoPort, traceOf, type Phase } from '../network/trace.js';
import { indexRange } from '../network/transform.js';
import { formatFrequency } from '../network/units.js';
import type { Warning } from '../network/warnings.js';
import { errorOf, type Halves } from './fixture.js';
import { allowsGate, gated } from './gate.js';
import { fitLaunches } from './launch-fit.js';
import {
  refuse,
  requireTerms,
  requireTransmission,
  TWO_PORT_TERMS,
  unlessAsNamed,
  valuesOnSweep,
  type Standard,
} from './standards.js';

const MIN_POINTS = 10;
/** Two connectors alone take longer. */
const MIN_THRU_SECONDS = 10e-12;

export function requireThru(standard: Standard, role: string, asNamed?: boolean): Warning[] {
  const warnings = unlessAsNamed(asNamed, () => requireTransmission(standard, role));
  requireTerms(standard, role, TWO_PORT_TERMS);
  return warnings;
}

/** The mean of S21 and S12. */
export function transmissionOf(twoPort: Network): Complex[] {
  const reverse = traceOf(twoPort, 0, 1);
  return traceOf(twoPort, 1, 0).map((forward, k) => midpoint(forward, reverse[k]));
}

/** The square root that has half of the unwrapped phase. */
export function halfOf(trace: readonly Complex[], { radians }: Phase): Complex[] {
  return trace.map((value, k) => polar(Math.sqrt(magnitude(value)), radians[k] / 2));
}

/** Why the thru cannot be split on its own, if so. */
export function whyNoSplit(thru: Network): string | null {
  const { frequenciesHz } = thru;
  if (frequenciesHz.length < MIN_POINTS)
    return `it has ${frequenciesHz.length} points, and a 2x-thru needs ${MIN_POINTS} or more.`;
  const { delaySeconds } = phaseOf(frequenciesHz, transmissionOf(thru));
  return delaySeconds >= MIN_THRU_SECONDS
    ? null
    : `its delay is ${(delaySeconds * 1e12).toFixed(0)} ps, too short for two feeds. Measure it with no port extension, and with steps small enough to follow its phase.`;
}

export function splitThru(standard: Standard): Halves {
  requireTerms(standard, 'the thru', TWO_PORT_TERMS);
  const thru = standard.network;
  const problem = whyNoSplit(thru);
  if (problem) refuse(standard, problem);
  const { frequenciesHz } = thru;
  const through = transmissionOf(thru);
  const phase = phaseOf(frequenciesHz, through);
  const measured = [0, 1].map((side) => traceOf(thru, side, side));
  const fit = fitLaunches(thru, through, phase);
  const usesGate = allowsGate(frequenciesHz, phase.delaySeconds);
  // Only what the fit leaves goes through the gate, so the end of the sweep causes no ringing.
  const outer = fit.outer.map((fitted, side) => {
    if (!usesGate) return fitted;
    const rest = measured[side].map((value, k) => subtract(value, fit.whole[side][k]));
    const near = gated(frequenciesHz, rest, through, phase.delaySeconds);
    return fitted.map((value, k) => add(value, near[k]));
  });
  // The rest follows from the thru itself, so the two halves together give it back.
  const inner = [1, 0].map((far) =>
    through.map((value, k) => divide(subtract(measured[far][k], outer[far][k]), value)),
  );
  const passes = halfOf(through, phase).map((half, k) =>
    multiply(half, squareRoot(subtract(ONE, multiply(inner[0][k], inner[1][k])))),
  );
  const misfit = localRms(
    frequenciesHz,
    through.map(
      (_, k) =>
        Math.hypot(...[0, 1].map((side) => distance(measured[side][k], fit.whole[side][k]))) /
        Math.SQRT2,
    ),
    1 / 8,
  );
  return {
    method: usesGate ? 'thru-gate' : 'thru-fit',
    description: `2x-thru, split by ${usesGate ? 'a time gate' : 'a fit of its launches'}`,
    halves: [0, 1].map((side) =>
      reciprocalTwoPort(frequenciesHz, thru.referenceOhms[0], (_, k) => [
        outer[side][k],
        passes[k],
        inner[side][k],
      ]),
    ),
    error: errorOf(
      frequenciesHz,
      // `termError` puts half of an error's power each way, but a wrong impedance is real, and may lie all one way.
      fit.error.map(
        (error, k) => (Math.SQRT2 * Math.hypot(error, misfit[k] / 2)) / magnitude(through[k]),
      ),
    ),
    misfit,
    thruSeconds: phase.delaySeconds,
    warnings: [],
  };
}

/** A coupon that the fit misses by more is not two launches and an even line. */
const MAX_MISFIT = 0.03;

/** Only the span that the part was measured over counts. */
export function misfitWarnings({ misfit, error }: Halves, span: RangeHz): Warning[] {
  const usual =
    misfit && error ? median(misfit.slice(...indexRange(error.frequenciesHz, ...span))) : 0;
  const message = `The thru does not look like two launches and an even line: a fit of those leaves ${usual.toFixed(3)} RMS of its reflections. Check the file and the calibration, or use a TRL kit.`;
  return usual > MAX_MISFIT ? [{ code: 'fixture-mismatch', message }] : [];
}

/** With more error than this, a split cannot show a return loss of 20 dB. */
const MAX_SPLIT_ERROR = 0.035;
/** A sweep tells the launches from the middle once the thru's phase turns this often across it. */
const TURNS_TO_SPLIT = 1.5;

export function narrowWarnings({ error, thruSeconds }: Halves, span: RangeHz): Warning[] {
  if (!error || thruSeconds === undefined) return [];
  const own = spanOf(error.frequenciesHz);
  const neededHz = TURNS_TO_SPLIT / thruSeconds;
  const usual = median(
    valuesOnSweep(error.frequenciesHz, error.impedance, linearSweepHz(...span, 21)),
  );
  if (usual <= MAX_SPLIT_ERROR || own[1] - own[0] >= neededHz) return [];
  const message = `The thru's sweep, ${formatRange(own)}, is too narrow to tell its launches from its middle, so the intervals cover every split that fits: a reflection may be off by ${(COVERAGE_FACTOR * Math.SQRT2 * usual).toFixed(2)}. Measure the thru over a span of at least ${formatFrequency(neededHz, 2)} that includes the part's, and from as low a frequency as you can. The part's own sweep can stay. Or use a TRL kit.`;
  return [{ code: 'thru-narrow', message }];
}
