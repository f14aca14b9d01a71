// A TRL kit: checks its standards, and gives the halves, the line, and how far to trust them.
import { deembed } from '../network/cascade.js';
import { distance, divide, magnitude, midpoint, ONE, type Complex } from '../network/complex.js';
import type { Warning } from '../network/warnings.js';
import { matrixAt } from '../network/matrix.js';
import { buildNetwork, type Network } from '../network/network.js';
import { fitLine } from '../network/linear-fit.js';
import { COVERAGE_FACTOR, median, quantile } from '../network/numeric.js';
import { formatRange, rangesWhere, spanOf, type RangeHz } from '../network/sweep.js';
import { phaseOf, traceOf } from '../network/trace.js';
import { renormalize, reorderPorts } from '../network/transform.js';
import { DB_PER_NEPER, DEGREES_PER_RADIAN, LIGHT_MM_PER_SECOND } from '../network/units.js';
import { errorOf, repeatability, type Halves, type MeasuredLine } from './fixture.js';
import { refuse, requireDistinct, typicalSize, type Standard } from './standards.js';
import { misfitWarnings, splitThru, whyNoSplit } from './thru.js';
import { solveTrl } from './trl-solve.js';

/** All on one sweep, and free of switch terms. */
interface TrlKit {
  readonly thru: Standard;
  readonly lines: readonly (Standard & { readonly extraLengthMm: number })[];
  /** One-ports, for the two sides. */
  readonly reflects: readonly Standard[];
  readonly reflectKind: 'short' | 'open';
  readonly lineOhms?: number;
}

/** The usual rule: a line serves from 20° to 160° longer than the thru. */
const MIN_CONDITION = Math.sin(20 / DEGREES_PER_RADIAN);
/** From air, less the error of a length, to alumina and beyond. */
const EPS_EFF = { min: 0.9, max: 30 };
/** Lines of one board agree on the permittivity to well within this factor. */
const MAX_EPS_RATIO = 1.25;
/** RMS, as a reflection: an etched line is within 10 % of its impedance. */
const UNKNOWN_IMPEDANCE = 0.025;

export function trlHalves(kit: TrlKit): Halves {
  const { thru, lines, reflects, reflectKind } = kit;
  requireDistinct([thru, ...lines], 1, 0);
  requireReflect(kit);
  const networksOf = (standards: readonly Standard[]): Network[] =>
    standards.map(({ network }) => network);
  const solved = solveTrl(
    thru.network,
    networksOf(lines),
    networksOf(reflects),
    reflectKind === 'short' ? -1 : 1,
  );
  const {
    frequenciesHz,
    referenceOhms: [ohms],
  } = thru.network;
  const isSolved = (point: number): boolean =>
    frequenciesHz[point] > 0 &&
    solved.halves.every(({ s }) => s.subarray(8 * point, 8 * point + 8).every(Number.isFinite));
  const conditions = Array.from(frequenciesHz, (_, point) =>
    isSolved(point) ? conditionOf([ONE, ...solved.passes.map((passes) => passes[point])]) : 0,
  );
  if (!conditions.some((condition) => condition > 0.05)) {
    refuse(
      lines[0],
      'its phase is that of the thru over the whole sweep. A line must be 20° to 160° longer than the thru.',
    );
  }
  const halves = solved.halves.map((half) => withGapsFilled(half, isSolved));
  const solvedHz = frequenciesHz.filter((_, point) => isSolved(point));
  const propagation = propagationOf(
    kit,
    solvedHz,
    solved.passes.map((passes) => passes.filter((_, point) => isSolved(point))),
  );
  const impedance = lineImpedance(
    kit,
    solved.halves,
    (point) => conditions[point] >= MIN_CONDITION,
  );
  const gains = solved.passes.flatMap((passes) =>
    passes.filter((_, point) => conditions[point] >= MIN_CONDITION).map(magnitude),
  );
  const isConsistent = !(
    solved.asymmetry > MAX_INCONSISTENCY || quantile(gains, 0.9) > 1 + MAX_INCONSISTENCY
  );
  const illConditionedHz = rangesWhere(frequenciesHz, (point) => conditions[point] < MIN_CONDITION);
  return {
    method: 'trl',
    description: `${lines.length > 1 ? 'multiline ' : ''}TRL; ${impedance.words}`,
    halves: halves.map((half) =>
      renormalize({ ...half, referenceOhms: [ohms, impedance.usedOhms] }, [ohms, ohms]),
    ),
    error: errorOf(
      frequenciesHz,
      conditions.map((condition, k) =>
        Math.min(
          1,
          Math.hypot(impedance.error, repeatability(frequenciesHz[k]) / Math.SQRT2 / condition),
        ),
      ),
    ),
    line: { ...propagation, illConditionedHz, impedanceOhms: impedance.foundOhms },
    warnings: [
      ...(impedance.foundOhms === null ? [UNKNOWN_LINE] : []),
      ...(isConsistent ? [] : [INCONSISTENT]),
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

/** With sound standards, a line has no more gain than this, and its two directions differ by no more. */
const MAX_INCONSISTENCY = 0.01;

const INCONSISTENT: Warning = {
  code: 'standards-disagree',
  message:
    'The TRL standards do not agree: the line comes out with gain, or differs between its two directions. On raw data, the switch terms are missing or swapped. Otherwise the analyzer has drifted, or a connector is bad.',
};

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
    .map(([low, high]) => formatRange([Math.max(low, lowHz), Math.min(high, highHz)], 3));
  const listed = ranges.slice(0, 12).join(', ') + (ranges.length > 12 ? ' and more' : '');
  const message = `The TRL kit is ill-conditioned from ${listed}: no line is 20° to 160° longer than the thru there, less whole half waves. The intervals are wider there; a line of another length would narrow them.`;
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

/** Behind half of the thru and back, a short reads as minus the thru's S21, and an open as plus. */
function requireReflect({ thru, reflects, reflectKind }: TrlKit): void {
  const through = traceOf(thru.network, 1, 0);
  const sign = reflectKind === 'short' ? -1 : 1;
  const isOpposite = reflects.map((reflect) => {
    if (typicalSize(reflect.network, 0, 0) < 0.3 * typicalSize(thru.network, 1, 0)) {
      refuse(
        reflect,
        `it is given as the ${reflectKind}, but it hardly reflects. Check whether two files are swapped.`,
      );
    }
    const ratios = traceOf(reflect.network, 0, 0).map((value, k) => divide(value, through[k]));
    return ratios.filter((ratio) => sign * ratio.re < 0).length > 0.8 * ratios.length;
  });
  if (isOpposite.every(Boolean)) {
    refuse(
      reflects[0],
      `it is given as the ${reflectKind}, but its phase is that of ${reflectKind === 'short' ? 'an open' : 'a short'}. Give it as that, or check the file.`,
    );
  }
}

/** γ by least squares over the lines, once each is seen to be as long as it is said to be. */
function propagationOf(
  { lines, thru }: TrlKit,
  frequenciesHz: Float64Array,
  passes: readonly (readonly Complex[])[],
): Pick<MeasuredLine, 'frequenciesHz' | 'epsEff' | 'lossDbPerMetre'> {
  const phases = passes.map((trace) => phaseOf(frequenciesHz, trace));
  const epsOf = (radPerMm: number, hz: number): number =>
    ((radPerMm * LIGHT_MM_PER_SECOND) / (2 * Math.PI * hz)) ** 2;
  const typical = lines.map((line, i) => {
    // Where the line is hardly longer than the thru, its phase is mostly noise.
    const { radians } = phases[i];
    const clear = [...radians.keys()].filter(
      (k) => Math.abs(radians[k]) >= Math.abs(radians[radians.length - 1]) / 4,
    );
    if (median(clear.map((k) => radians[k])) > 0)
      refuse(line, `it is shorter than the thru, ${thru.name}. The two look swapped.`);
    const eps = median(clear.map((k) => epsOf(radians[k] / line.extraLengthMm, frequenciesHz[k])));
    if (eps >= EPS_EFF.min && eps <= EPS_EFF.max) return eps;
    return refuse(
      line,
      `if it is ${line.extraLengthMm} mm longer than the thru, its effective permittivity is ${eps.toPrecision(3)}. Give the length that it has beyond the thru's, with its unit.`,
    );
  });
  if (Math.max(...typical) > MAX_EPS_RATIO * Math.min(...typical)) {
    refuse(
      { name: lines.map(({ name }) => name).join(', ') },
      `their lengths give different effective permittivities (${typical.map((eps) => eps.toPrecision(3)).join(', ')}). Check which length goes with which file.`,
    );
  }
  const lengthsMm = [0, ...lines.map(({ extraLengthMm }) => extraLengthMm)];
  const perMm = (values: number[]): number => fitLine(lengthsMm, [0, ...values]).slope;
  return {
    frequenciesHz,
    epsEff: Array.from(frequenciesHz, (hz, k) =>
      epsOf(perMm(phases.map(({ radians }) => radians[k])), hz),
    ),
    lossDbPerMetre: Array.from(
      frequenciesHz,
      (_, k) => -1000 * DB_PER_NEPER * perMm(passes.map((trace) => Math.log(magnitude(trace[k])))),
    ),
  };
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
  { thru, lineOhms }: TrlKit,
  halves: readonly Network[],
  isSound: (point: number) => boolean,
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
  const unknown = {
    foundOhms: null,
    usedOhms: ohms,
    error: UNKNOWN_IMPEDANCE,
    words: `the result is in the line's own impedance, taken for ${ohms} Ω`,
  };
  const split = whyNoSplit(thru.network) ? null : splitThru(thru);
  if (!split?.error || misfitWarnings(split, spanOf(thru.network.frequenciesHz)).length > 0)
    return unknown;
  const [left, right] = halves.map((half, side) =>
    traceOf(deembed(reorderPorts(half, [1]), [split.halves[side]]), 0, 0),
  );
  const seen = left.map((value, k) => midpoint(value, right[k])).filter((_, k) => isSound(k));
  const reflection = median(seen.map(({ re }) => re));
  const scatter = median(seen.map(({ re, im }) => Math.hypot(re - reflection, im)));
  const error = Math.hypot(median(split.error.impedance) / Math.SQRT2, scatter / 2);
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
