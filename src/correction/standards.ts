// What every measured standard must be, whether it is a coupon or a part of a calibration kit.
import { complex, distance, magnitude, multiply, polar, type Complex } from '../network/complex.js';
import { VnaCompareError } from '../network/errors.js';
import { squareMatrix } from '../network/matrix.js';
import {
  BLANK_MAGNITUDE,
  buildNetwork,
  termName,
  termState,
  valueAt,
  type Network,
} from '../network/network.js';
import { median, quantile } from '../network/numeric.js';
import { provenanceOf } from '../network/provenance.js';
import { covers, formatRange, sameGrid, sampleAt, spanOf } from '../network/sweep.js';
import { traceOf, typicalDelaySeconds } from '../network/trace.js';
import { indexRange, renormalize } from '../network/transform.js';
import { formatFrequency, toDb } from '../network/units.js';
import type { Warning } from '../network/warnings.js';

export interface Standard {
  /** What errors call it. */
  readonly name: string;
  readonly network: Network;
}

export interface SourceFile {
  readonly path: string;
  /** Of the very bytes that were read. */
  readonly sha256: string;
}

export type ReadFile = (path: string) => { network: Network; sha256: string };

/** Opens standards by their paths, and lists the files that it has opened. */
export function standardReader(read: ReadFile): {
  open: (path: string) => Standard;
  files: SourceFile[];
} {
  const files: SourceFile[] = [];
  const open = (path: string): Standard => {
    const { network, sha256 } = read(path);
    if (!files.some((file) => file.path === path)) files.push({ path, sha256 });
    return { name: path, network };
  };
  return { open, files };
}

export function refuse({ name }: Pick<Standard, 'name'>, problem: string): never {
  throw new VnaCompareError('data', `${name}: ${problem}`);
}

export function hasTerm(network: Network, row: number, column: number): boolean {
  return Math.max(row, column) < network.ports && termState(network, row, column) === 'complex';
}

/** `role` is what the standard is given as, such as `the thru`. */
export function requireTerms(
  standard: Standard,
  role: string,
  terms: readonly (readonly [number, number])[],
): void {
  const { network } = standard;
  if (network.ports > 2) refuse(standard, `it has ${network.ports} ports, too many to be ${role}.`);
  const missing = terms.filter((term) => !hasTerm(network, ...term));
  if (missing.length === 0) return;
  const names = missing.map((term) => termName(...term)).join(', ');
  refuse(standard, `as ${role}, it needs ${names} in magnitude and phase.`);
}

export const TWO_PORT_TERMS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
] as const;

export function typicalSize(network: Network, row: number, column: number): number {
  return median(traceOf(network, row, column).map(magnitude));
}

/** Even a long, lossy coupon passes more than this, and a reflect leaks less. */
const MIN_TRANSMISSION = 0.03;

export function requireTransmission(standard: Standard, role: string): void {
  requireTerms(standard, role, [[0, 0]]);
  const size = hasTerm(standard.network, 1, 0) ? typicalSize(standard.network, 1, 0) : 0;
  if (size >= MIN_TRANSMISSION) return;
  const level = size > 0 ? `its S21 is about ${toDb(size).toFixed(0)} dB` : 'it has no S21';
  refuse(standard, `it is given as ${role}, but ${level}. Check whether two files are swapped.`);
}

/** Two sweeps of one standard agree to this share of their size; two standards never do. */
const SAME_STANDARD = 0.02;

/** The standards share one sweep. */
export function requireDistinct(standards: readonly Standard[], row: number, column: number): void {
  const traces = standards.map(({ network }) => traceOf(network, row, column));
  const size = Math.max(...traces.map((trace) => median(trace.map(magnitude))));
  traces.forEach((trace, i) => {
    const twin = traces.slice(0, i).findIndex(
      (other) =>
        quantile(
          other.map((v, k) => distance(v, trace[k])),
          0.95,
        ) <=
        SAME_STANDARD * size,
    );
    if (twin < 0) return;
    refuse(
      standards[i],
      `its ${termName(row, column)} is the same as that of ${standards[twin].name}, and they must be different standards. Check the files, or measure it again.`,
    );
  });
}

/** Between points further apart than this share of a turn, a standard's ripple would be lost. */
const MAX_TURNS_PER_STEP = 1 / 6;

/**
 * A standard at other frequencies. It must cover them, and finely enough to be interpolated. Whole
 * turns between its points do not show in it, so a caller that knows of a delay gives that too.
 */
export function onSweep(
  { name, network }: Standard,
  frequenciesHz: Float64Array,
  knownSeconds = 0,
): Network {
  const own = network.frequenciesHz;
  if (sameGrid(own, frequenciesHz)) return network;
  if (!covers(own, spanOf(frequenciesHz))) {
    refuse(
      { name },
      `its sweep, ${formatRange(spanOf(own))}, is too narrow for data from ${formatRange(spanOf(frequenciesHz))}. Measure it over the whole sweep, or cut the data down with "vna-compare convert --start --stop".`,
    );
  }
  const cells = network.terms.map(
    (_, term) => [Math.floor(term / network.ports), term % network.ports] as const,
  );
  const delays = cells.map((cell) => typicalDelaySeconds(own, traceOf(network, ...cell)));
  const strong = delays.filter((_, term) => typicalSize(network, ...cells[term]) > 0.2);
  const maxStepHz = MAX_TURNS_PER_STEP / Math.max(knownSeconds, ...strong.map(Math.abs));
  const inGapHz = frequenciesHz.find((hz) => {
    const [above, past] = indexRange(own, hz, hz);
    return past === above && own[above] - own[above - 1] > maxStepHz;
  });
  if (inGapHz !== undefined) {
    refuse(
      { name },
      `its points are too far apart to be interpolated at ${formatFrequency(inGapHz, 4)}. Measure it with the part's sweep, or a finer one.`,
    );
  }
  // With its usual delay taken out a term hardly turns, so a straight line follows it, even past a null.
  const { s } = buildNetwork(frequenciesHz, network.referenceOhms, (hz) =>
    squareMatrix(network.ports, (row, column) => {
      const seconds = delays[row * network.ports + column];
      const moved = (k: number): Complex =>
        multiply(valueAt(network, k, row, column), polar(1, 2 * Math.PI * (own[k] - hz) * seconds));
      return complex(
        sampleAt(own, (k) => moved(k).re, hz),
        sampleAt(own, (k) => moved(k).im, hz),
      );
    }),
  );
  return { ...network, frequenciesHz, s };
}

/** All at the points of the first, over the span that they share. */
export function onSharedSweep(standards: readonly Standard[]): Standard[] {
  const [first] = standards;
  const [ohms] = first.network.referenceOhms;
  let { frequenciesHz } = first.network;
  for (const standard of standards) {
    const span = spanOf(standard.network.frequenciesHz);
    frequenciesHz = frequenciesHz.slice(...indexRange(frequenciesHz, ...span));
    if (frequenciesHz.length === 0) {
      refuse(
        standard,
        `its sweep, ${formatRange(span)}, does not overlap that of the other standards. Measure them all over the part's sweep.`,
      );
    }
    if (standard.network.referenceOhms.some((own) => own !== ohms)) {
      refuse(
        standard,
        `it is referred to ${standard.network.referenceOhms.join('/')} Ω, and the standards must all be in ${ohms} Ω.`,
      );
    }
  }
  return standards.map((standard) => ({ ...standard, network: onSweep(standard, frequenciesHz) }));
}

/** The standard whose sweep limits the others', for an error to name. */
export function narrowestName(standards: readonly Standard[]): string {
  const widthHz = ({ network }: Standard): number =>
    spanOf(network.frequenciesHz)[1] - network.frequenciesHz[0];
  return standards.reduce((a, b) => (widthHz(b) < widthHz(a) ? b : a)).name;
}

export function inImpedance(network: Network, ohms: number): Network {
  return renormalize(network, new Array<number>(network.ports).fill(ohms));
}

/** Tells one set of files from another, whatever they are called. */
export function tagOfFiles(files: readonly SourceFile[]): string {
  return files.map(({ sha256 }) => sha256.slice(0, 4)).join('');
}

/** Mismatch mixes every term into every other, so none may be missing, at any point. */
export function requireEveryTerm(network: Network, purpose: string): void {
  const { s, terms, ports } = network;
  const stride = terms.length * 2;
  const isBlank = (i: number): boolean => Math.abs(s[i]) + Math.abs(s[i + 1]) <= BLANK_MAGNITUDE;
  const hasGap = (term: number): boolean => {
    for (let i = term * 2 + stride; i < s.length; i += stride)
      if (isBlank(i) && isBlank(i - stride)) return true;
    return false;
  };
  const lacking = terms.flatMap((state, term) =>
    state === 'complex' && !hasGap(term) ? [] : [termName(Math.floor(term / ports), term % ports)],
  );
  if (lacking.length === 0) return;
  throw new VnaCompareError(
    'data',
    `${purpose} needs every term in magnitude and phase, and the data lacks ${lacking.join(' ')}. Measure every pair of ports, in both directions.`,
  );
}

/** Open ends that face each other couple, but by far less than this share of the thru. */
const MAX_LEAK_SHARE = 0.5;

export function requireNoTransmission(reflect: Standard, thru: Standard, role: string): void {
  if (!hasTerm(reflect.network, 1, 0) || !hasTerm(thru.network, 1, 0)) return;
  if (typicalSize(reflect.network, 1, 0) < MAX_LEAK_SHARE * typicalSize(thru.network, 1, 0)) return;
  refuse(
    reflect,
    `it is given as ${role}, but it passes as much as the thru. Check whether two files are swapped.`,
  );
}

/** The end of a sentence that says how the analyzer treated the data and its standards differently, if it did. */
export function planeDifference(
  network: Network,
  shiftsOfStandards: readonly (string | null)[],
  standards: string,
): string | null {
  const own = provenanceOf(network).planeShift;
  const other = shiftsOfStandards.find((shift) => shift !== own);
  if (other === undefined) return null;
  const words = (shift: string | null): string =>
    shift === null ? 'no port extension or fixture' : `its ${shift}`;
  return `the analyzer applied ${words(own)} to the data, and ${words(other)} to ${standards}. Switch that off on the analyzer, and measure again.`;
}

/** Values at other frequencies, on straight lines between their own, and held level beyond the ends. */
export function valuesOnSweep(
  ownHz: Float64Array,
  values: readonly number[],
  frequenciesHz: Float64Array,
): number[] {
  let above = 0;
  return Array.from(frequenciesHz, (hz) => {
    while (above < ownHz.length - 1 && ownHz[above] < hz) above++;
    if (above === 0 || ownHz[above] <= hz) return values[above];
    const share = (ownHz[above] - hz) / (ownHz[above] - ownHz[above - 1]);
    return values[above] + share * (values[above - 1] - values[above]);
  });
}

const USUAL_OHMS = 50;

/** Raw ratios have no impedance, and many programs mark them `R 1`. The standards give the result its own. */
export function isMarkedRaw({ referenceOhms }: Network): boolean {
  return referenceOhms.every((ohms) => ohms === 1);
}

export function inUsualOhms(network: Network): Network {
  return isMarkedRaw(network)
    ? { ...network, referenceOhms: network.referenceOhms.map(() => USUAL_OHMS) }
    : network;
}

/**
 * Runs a check that guesses which standard is which. Where the user has said that they are as
 * named, its refusal becomes a warning, which a plan may accept.
 */
export function unlessAsNamed(asNamed: boolean | undefined, check: () => void): Warning[] {
  try {
    check();
    return [];
  } catch (error) {
    if (!asNamed || !(error instanceof VnaCompareError)) throw error;
    return [{ code: 'standards-disagree', message: `Taken as named, although ${error.message}` }];
  }
}

export const IF_AS_NAMED = 'add --as-named, or "asNamed: true" in the plan';

/** Forward and reverse, as one-ports. One two-port file holds them as S21 and S12, or else as S11 and S22. */
export function switchTermsOf(files: readonly Standard[]): Standard[] {
  const [first] = files;
  if (files.length === 1 && first.network.ports === 2) {
    const { frequenciesHz, referenceOhms } = first.network;
    const across = Number(hasTerm(first.network, 1, 0));
    const cells = [
      [across, 0],
      [1 - across, 1],
    ] as const;
    requireTerms(first, 'the switch terms', cells);
    return cells.map(([row, column]) => ({
      ...first,
      network: buildNetwork(frequenciesHz, [referenceOhms[0]], (_, point) => [
        [valueAt(first.network, point, row, column)],
      ]),
    }));
  }
  if (files.length !== 2 || files.some(({ network }) => network.ports > 1)) {
    refuse(
      first,
      'give the switch terms as two one-port files, a2/b2 forward and then a1/b1 in reverse, or as S21 and S12 of one two-port file.',
    );
  }
  for (const file of files) requireTerms(file, 'a switch term', [[0, 0]]);
  return [...files];
}
