// How far a TRL kit's standards disagree at each frequency. With sound ones, every line comes out
// matched, alike both ways, and with a loss that is in step with its length.
import { deembed } from '../network/cascade.js';
import { angleRad, divide, magnitude, type Complex } from '../network/complex.js';
import { fitLine } from '../network/linear-fit.js';
import { matrixAt, type Matrix } from '../network/matrix.js';
import { mean, quantile } from '../network/numeric.js';
import { formatRange, localRms, rangesWhere, type RangeHz } from '../network/sweep.js';
import { formatFrequency } from '../network/units.js';
import type { Warning } from '../network/warnings.js';
import type { RemovalError } from './fixture.js';
import { mapError } from './removal-error.js';
import { valuesOnSweep } from './standards.js';
import type { LineSolution, TrlKit } from './trl-solve.js';

/** Over most of the sweep, a sound line has no more gain than this, and its two directions differ by no more. */
const MAX_INCONSISTENCY = 0.01;
/** Sound kits on boards and wafers stay under half of this up to 150 GHz. Beyond it, the lines are not one wave between two launches. */
const BREAKDOWN = 0.1;
/** One point's disagreement can be small by chance, so its neighbours within this share of the sweep count too. */
const NEIGHBOURS = 1 / 50;

interface Agreement {
  /** The least error that the disagreement shows. */
  readonly error: RemovalError;
  readonly hasBrokenDown: (point: number) => boolean;
  readonly warnings: Warning[];
}

const rms = (values: readonly number[]): number =>
  Math.sqrt(mean(values.map((value) => value ** 2)));

/** `bare` are the lines without the halves. Noise grows as a line passes less, so each counts by what it passes. */
function misfitAt(
  bare: readonly Matrix[],
  passes: readonly Complex[],
  lengthsMm: readonly number[],
): Record<'echo' | 'gain' | 'level' | 'phase' | 'asymmetry', number> {
  const weights = passes.map((pass) => Math.min(1, magnitude(pass)));
  const nepers = passes.map((pass) => Math.log(magnitude(pass)));
  const { slope, meanX, meanY } = fitLine([0, ...lengthsMm], [0, ...nepers]);
  const offLoss = nepers.map(
    (own, i) => weights[i] * (own - meanY - slope * (lengthsMm[i] - meanX)),
  );
  const ways = bare.map(([[, reverse], [forward]]) => divide(forward, reverse));
  const levelApart = rms(ways.map((ratio, i) => weights[i] * Math.log(magnitude(ratio))));
  const phaseApart = rms(ways.map((ratio, i) => weights[i] * angleRad(ratio)));
  const gain = Math.max(0, ...nepers.map((own, i) => own * Math.sign(lengthsMm[i])));
  return {
    // The halves still lack a factor, which cancels in S11·S22. Each reflection holds two launches.
    echo: rms(bare.map(([[s11], [, s22]]) => Math.sqrt((magnitude(s11) * magnitude(s22)) / 2))),
    gain,
    level: Math.max(gain, rms(offLoss), levelApart / 2),
    phase: phaseApart / 2,
    asymmetry: Math.hypot(levelApart, phaseApart),
  };
}

/** `soundPoints` are those where the kit is well-conditioned. Any other says little, and goes with the nearest of them. */
export function agreementOf(
  { thru, lines }: TrlKit,
  solved: LineSolution,
  conditions: readonly number[],
  soundPoints: readonly number[],
): Agreement {
  const { frequenciesHz } = thru.network;
  const bare = lines.map(({ network }) => deembed(network, solved.rough));
  const lengthsMm = lines.map(({ extraLengthMm }) => extraLengthMm);
  const misfits = soundPoints.map((point) =>
    misfitAt(
      bare.map((line) => matrixAt(line, point)),
      solved.passes.map((passes) => passes[point]),
      lengthsMm,
    ),
  );
  const soundHz = Float64Array.from(soundPoints, (point) => frequenciesHz[point]);
  const smooth = (values: number[]): number[] =>
    localRms(
      soundHz,
      values.map((value) => (value < 1 ? value : 1)),
      NEIGHBOURS,
    );
  const [echo, level, phase] = (['echo', 'level', 'phase'] as const).map((kind) => {
    const own = misfits.map((misfit) => misfit[kind]);
    const sizes = smooth(own).map((near, k) => Math.max(near, own[k] < 1 ? own[k] : 1));
    return valuesOnSweep(soundHz, sizes, frequenciesHz);
  });
  const sizes = echo.map((_, k) => Math.max(echo[k], level[k], phase[k]));
  const hasBrokenDown = (point: number): boolean => sizes[point] > BREAKDOWN;

  // A slight fault that runs through the kit, as of the switch terms, hides wherever it happens to
  // cancel. So it is taken to hold from where it first shows to the end of the sweep.
  const gains = solved.passes.flatMap((passes, i) =>
    soundPoints.map((point) => magnitude(passes[point]) ** Math.sign(lengthsMm[i])),
  );
  const pervasive = [
    ...(solved.asymmetry > MAX_INCONSISTENCY ? (['asymmetry'] as const) : []),
    ...(quantile(gains, 0.9) > 1 + MAX_INCONSISTENCY ? (['gain'] as const) : []),
  ];
  const first = smooth(
    misfits.map(
      (misfit, k) =>
        Math.max(0, ...pervasive.map((kind) => misfit[kind])) / conditions[soundPoints[k]],
    ),
  ).findIndex((size) => size > MAX_INCONSISTENCY);
  const fromHz = pervasive.length === 0 ? Infinity : first > 0 ? soundHz[first] : 0;
  const rangesHz = rangesWhere(
    frequenciesHz,
    (point) => hasBrokenDown(point) || frequenciesHz[point] >= fromHz,
  );
  const shown = {
    impedance: echo.map(() => 0),
    mismatch: echo,
    levelNepers: level,
    phaseRad: phase,
  };
  return {
    error: mapError(frequenciesHz, (column, _, k) => (hasBrokenDown(k) ? sizes : shown[column])[k]),
    hasBrokenDown,
    warnings:
      rangesHz.length > 0 ? [disagreement(frequenciesHz, rangesHz, pervasive.length > 0)] : [],
  };
}

function disagreement(
  frequenciesHz: Float64Array,
  rangesHz: readonly RangeHz[],
  isPervasive: boolean,
): Warning {
  const cause = isPervasive
    ? 'a line comes out with gain, or differs between its two directions. On raw data, the switch terms are missing or swapped. Otherwise the analyzer is noisy or has drifted, or a connector is bad.'
    : 'the lines come out mismatched, with gain, or with losses that do not fit their lengths. The launches differ too much there, or the line carries a second mode.';
  const stopHz = frequenciesHz.findLast((hz) => hz < rangesHz[0][0]);
  const advice =
    stopHz === undefined
      ? ''
      : ` Stop the sweep, or the plan's checks, at ${formatFrequency(stopHz, 4)} or below.`;
  return {
    code: 'standards-disagree',
    message: `The TRL standards do not agree from ${listRanges(rangesHz)}: ${cause} The intervals are wider there, and the result cannot be relied on.${advice}`,
    rangesHz,
  };
}

export function listRanges(rangesHz: readonly RangeHz[]): string {
  const ranges = rangesHz.slice(0, 12).map((range) => formatRange(range, 3));
  return ranges.join(', ') + (rangesHz.length > 12 ? ' and more' : '');
}
