// A TRL kit: checks its standards, and gives the halves, the line, and how far to trust them.
import { deembed, embed } from '../network/cascade.js';
import {
  complex,
  distance,
  divide,
  exp,
  midpoint,
  ONE,
  scale,
  type Complex,
} from '../network/complex.js';
import { matrixAt } from '../network/matrix.js';
import { buildNetwork, type Network } from '../network/network.js';
import { COVERAGE_FACTOR, median } from '../network/numeric.js';
import { rangesWhere, spanOf, type RangeHz } from '../network/sweep.js';
import { reciprocalTwoPort, traceOf } from '../network/trace.js';
import { renormalize, reorderPorts } from '../network/transform.js';
import { DEGREES_PER_RADIAN } from '../network/units.js';
import type { Warning } from '../network/warnings.js';
import { errorOf, repeatability, type Halves, type MeasuredLine } from './fixture.js';
import { errorOnSweep, mapError } from './removal-error.js';
import { onSweep, refuse, requireDistinct } from './standards.js';
import { misfitWarnings, splitThru, whyNoSplit } from './thru.js';
import { agreementOf, listRanges } from './trl-agreement.js';
import { measureLine, propagationPerMm } from './trl-line.js';
import { reflectFactors } from './trl-reflect.js';
import { solveHalves, solveLines, type TrlKit } from './trl-solve.js';

/** The usual rule: a line serves from 20° to 160° longer than the thru. */
const MIN_CONDITION = Math.sin(20 / DEGREES_PER_RADIAN);
/** RMS, as a reflection: an etched line is within 10 % of its impedance. */
const UNKNOWN_IMPEDANCE = 0.025;

export function trlHalves(kit: TrlKit): Halves {
  const { thru, lines, shiftMm = 0 } = kit;
  requireDistinct([thru, ...lines], 1, 0);
  const solved = solveLines(
    thru.network,
    lines.map(({ network }) => network),
  );
  const {
    frequenciesHz,
    referenceOhms: [ohms],
  } = thru.network;
  const isSolved = (point: number): boolean =>
    frequenciesHz[point] > 0 &&
    solved.rough.every(({ s }) => s.subarray(8 * point, 8 * point + 8).every(Number.isFinite));
  const conditions = Array.from(frequenciesHz, (_, point) =>
    isSolved(point) ? conditionOf([ONE, ...solved.passes.map((passes) => passes[point])]) : 0,
  );
  if (!conditions.some((condition) => condition > 0.05)) {
    refuse(
      lines[0],
      'its phase is that of the thru over the whole sweep. A line must be 20° to 160° longer than the thru.',
    );
  }
  const isSound = (point: number): boolean => conditions[point] >= MIN_CONDITION;
  const { line, warnings: ofLengths } = measureLine(
    kit,
    frequenciesHz.filter((_, point) => isSolved(point)),
    solved.passes.map((passes) => passes.filter((_, point) => isSolved(point))),
  );
  const gammas = propagationPerMm(line, frequenciesHz);
  const bestCondition = conditions.reduce((a, b) => Math.max(a, b));
  const usable = [...conditions.keys()].filter(
    (point) => conditions[point] >= Math.min(MIN_CONDITION, bestCondition / 2),
  );
  const agreement = agreementOf(kit, solved, conditions, usable);
  const { factors, warnings: ofReflect } = reflectFactors(
    kit,
    solved.rough,
    gammas,
    usable,
    agreement.hasBrokenDown,
  );
  const atMiddle = solveHalves(thru.network, solved.rough, factors).map((half) =>
    withGapsFilled(half, isSolved),
  );
  const impedance = lineImpedance(kit, atMiddle, isSound, line.cutoffHz !== null);
  const illConditionedHz = rangesWhere(frequenciesHz, (point) => !isSound(point));
  const shift = reciprocalTwoPort(frequenciesHz, ohms, (_, point) => [
    complex(0),
    exp(scale(gammas[point], -shiftMm)),
    complex(0),
  ]);
  const expected = errorOf(
    frequenciesHz,
    conditions.map((condition, k) =>
      Math.min(
        1,
        Math.hypot(impedance.error, repeatability(frequenciesHz[k]) / Math.SQRT2 / condition),
      ),
    ),
  );
  const error = mapError(frequenciesHz, (column, _, k) =>
    Math.max(expected[column][k], agreement.error[column][k]),
  );
  // The lines' own errors pass into γ, and a shift scales them by its length over theirs.
  const reachMm = Math.max(...lines.map(({ extraLengthMm }) => Math.abs(extraLengthMm)));
  const shifted = (size: number): number => size * Math.hypot(1, (2 * shiftMm) / reachMm);
  return {
    method: 'trl',
    description: `${lines.length > 1 ? 'multiline ' : ''}TRL; ${impedance.words}`,
    halves: atMiddle.map((half) =>
      renormalize({ ...embed(half, [null, shift]), referenceOhms: [ohms, impedance.usedOhms] }, [
        ohms,
        ohms,
      ]),
    ),
    error: {
      ...error,
      levelNepers: error.levelNepers.map(shifted),
      phaseRad: error.phaseRad.map(shifted),
    },
    line: { ...line, illConditionedHz, impedanceOhms: impedance.foundOhms },
    warnings: [
      ...ofLengths,
      ...ofReflect,
      ...(impedance.error === UNKNOWN_IMPEDANCE ? [UNKNOWN_LINE] : []),
      ...agreement.warnings,
    ],
  };
}

/** A point where the kit is exactly singular, such as 0 Hz, takes the value of the nearest one that is not. */
function withGapsFilled(half: Network, isSolved: (point: number) => boolean): Network {
  let source = half.frequenciesHz.findIndex((_, point) => isSolved(point));
  return buildNetwork(half.frequenciesHz, half.referenceOhms, (_, point) =>
    matrixAt(half, (source = isSolved(point) ? point : source)),
  );
}

const UNKNOWN_LINE: Warning = {
  code: 'line-impedance-unknown',
  message:
    "The TRL result is in the line's own impedance, which the thru does not show. If you know it, give it as lineImpedance.",
};

/** Only those of the ill-conditioned ranges that lie in the part's sweep are worth a word. */
export function conditionWarnings(
  { illConditionedHz }: MeasuredLine,
  [lowHz, highHz]: RangeHz,
): Warning[] {
  const ranges = illConditionedHz
    .filter(([low, high]) => low <= highHz && high >= lowHz)
    .map(([low, high]): RangeHz => [Math.max(low, lowHz), Math.min(high, highHz)]);
  const message = `The TRL kit is ill-conditioned from ${listRanges(ranges)}: no line is 20° to 160° longer than the thru there, less whole half waves. The intervals are wider there; a line of another length would narrow them.`;
  return ranges.length > 0 ? [{ code: 'trl-ill-conditioned', message }] : [];
}

/** |sinh γl| of the best pair of lengths: 1 at a quarter wave, and 0 where they are alike. */
function conditionOf(passes: readonly Complex[]): number {
  return Math.max(
    ...passes.flatMap((a, i) =>
      passes.slice(0, i).map((b) => distance(divide(a, b), divide(b, a)) / 2),
    ),
  );
}

interface LineImpedance {
  readonly foundOhms: number | null;
  /** What the result is renormalised from. */
  readonly usedOhms: number;
  readonly error: number;
  readonly words: string;
}

/**
 * TRL's result is in the line's own impedance, and the thru's split is in the analyzer's. Seen
 * through the split, TRL's matched line therefore shows its impedance.
 */
function lineImpedance(
  { wholeThru: thru, lineOhms }: TrlKit,
  halves: readonly Network[],
  isSound: (point: number) => boolean,
  isWaveguide: boolean,
): LineImpedance {
  const [ohms] = thru.network.referenceOhms;
  const result = `the result is in ${ohms} Ω`;
  if (lineOhms !== undefined) {
    return {
      foundOhms: lineOhms,
      usedOhms: lineOhms,
      error: 0,
      words: `the line is stated to be ${lineOhms} Ω, and ${result}`,
    };
  }
  if (isWaveguide) {
    const words = `the line is a waveguide, and the result is in its own impedance, written as ${ohms} Ω`;
    return { foundOhms: null, usedOhms: ohms, error: 0, words };
  }
  const unknown = {
    foundOhms: null,
    usedOhms: ohms,
    error: UNKNOWN_IMPEDANCE,
    words: `the result is in the line's own impedance, taken for ${ohms} Ω`,
  };
  const split = whyNoSplit(thru.network) ? null : splitThru(thru);
  const { frequenciesHz } = halves[0];
  if (!split?.error || misfitWarnings(split, spanOf(frequenciesHz)).length > 0) return unknown;
  const [left, right] = halves.map((half, side) =>
    traceOf(
      deembed(reorderPorts(half, [1]), [
        onSweep({ ...thru, network: split.halves[side] }, frequenciesHz),
      ]),
      0,
      0,
    ),
  );
  const seen = left.map((value, k) => midpoint(value, right[k])).filter((_, k) => isSound(k));
  const reflection = median(seen.map(({ re }) => re));
  const scatter = median(seen.map(({ re, im }) => Math.hypot(re - reflection, im)));
  const error = Math.hypot(
    median(errorOnSweep(split.error, frequenciesHz).impedance) / 2,
    scatter / 2,
  );
  if (!(error < UNKNOWN_IMPEDANCE)) return unknown;
  const foundOhms = (ohms * (1 + reflection)) / (1 - reflection);
  const measures = `the line measures ${foundOhms.toFixed(1)} ± ${(2 * COVERAGE_FACTOR * error * foundOhms).toFixed(1)} Ω`;
  return Math.abs(reflection) > COVERAGE_FACTOR * error
    ? {
        foundOhms,
        usedOhms: foundOhms,
        error,
        words: `${measures}, and the result is renormalised to ${ohms} Ω`,
      }
    : { foundOhms, usedOhms: ohms, error, words: `${measures}, so it is taken for ${ohms} Ω` };
}
