// The header lines that record each correction of the data, ours or the analyzer's, so that none is applied twice.
import { valuesOf } from './header-table.js';
import { rangesText, readRanges } from './carried.js';
import type { Warning, WarningCode } from './warnings.js';

/** These two move the reference plane. */
const PLANE_SHIFTS = ['analyzer port extension', 'analyzer fixture'] as const;
const BY_ANALYZER = [
  ...PLANE_SHIFTS,
  'analyzer impedance conversion',
  'analyzer interpolation',
] as const;
export type AnalyzerCorrection = (typeof BY_ANALYZER)[number];

/** The parts of one device must all have had these, or all not. */
export const CORRECTIONS = ['calibration', 'idle loads', 'fixture', ...PLANE_SHIFTS] as const;
type CorrectionKind = (typeof CORRECTIONS)[number] | AnalyzerCorrection;

/** Format 2 adds the analyzer's lines. A reader that would pass over them refuses it. */
const VERSION = 2;
const FORMAT = 'Applied format';
const WARNING = 'Applied warning';

export interface Applied {
  /** How each correction was made, in words; null if the data has not had it. */
  readonly applied: Readonly<Record<(typeof CORRECTIONS)[number], string | null>>;
  /** All that the analyzer has applied, in words. */
  readonly onAnalyzer: string | null;
  /** How the analyzer has moved the reference plane. Standards and coupons must agree with the part in this. */
  readonly planeShift: string | null;
  /** The analyzer's port extension: one delay for all ports, or one each. Empty if the header does not tell. */
  readonly extensionSeconds: readonly number[];
  readonly correctionWarnings: readonly Warning[];
  readonly isOfNewerFormat: boolean;
}

export function readApplied(header: readonly string[]): Applied {
  const lines = header.filter((line) => line.includes('Applied '));
  const texts = (kind: CorrectionKind): string[] => valuesOf(lines, `Applied ${kind}`);
  const inWords = (kinds: readonly AnalyzerCorrection[]): string | null =>
    kinds
      .flatMap((kind) => texts(kind).map((text) => `${kind.replace('analyzer ', '')} (${text})`))
      .join(' and ') || null;
  const delays = /^([-\d., ]+) ps$/.exec(texts('analyzer port extension').at(0) ?? '');
  return {
    applied: Object.fromEntries(
      CORRECTIONS.map((kind) => [kind, texts(kind).at(0) ?? null]),
    ) as Applied['applied'],
    onAnalyzer: inWords(BY_ANALYZER),
    planeShift: inWords(PLANE_SHIFTS),
    extensionSeconds: delays?.[1].split(',').map((text) => Number(text) * 1e-12) ?? [],
    correctionWarnings: valuesOf(lines, WARNING).map(readWarning),
    isOfNewerFormat: valuesOf(lines, FORMAT).some((version) => Number(version) > VERSION),
  };
}

/** `code message`, or `code at 1000-2000 Hz: message` if it holds in only a part of the sweep. */
function warningText({ code, message, rangesHz }: Warning): string {
  const where = rangesText(rangesHz);
  return `${code}${where && ` at ${where} Hz:`} ${inAscii(message)}`;
}

function readWarning(text: string): Warning {
  const [code, ...words] = text.split(' ');
  const rest = words.join(' ');
  const where = /^at (\d+-\d+(?:,\d+-\d+)*) Hz: /.exec(rest);
  const rangesHz = readRanges(where?.[1]);
  const message = rest.slice(where?.[0].length);
  return { code: code as WarningCode, message, ...(rangesHz && { rangesHz }) };
}

/** For a network that is put together from parts: the first one's record, and the warnings of all. */
export function joinedAppliedLines(headers: readonly (readonly string[])[]): string[] {
  const lines = headers.flatMap((comments, k) =>
    comments
      .map((line) => line.trim())
      .filter((line) => line.startsWith(k === 0 ? 'Applied ' : `${WARNING}:`)),
  );
  return [...new Set(lines)];
}

/** Touchstone is ASCII, and some programs hold a file to that. */
function inAscii(text: string): string {
  return text.replaceAll('Ω', 'ohm').replaceAll('±', '+/-').replaceAll('°', ' deg');
}

/** The lines that add one more correction to a header. */
export function appliedLines(
  header: readonly string[],
  kind: CorrectionKind,
  text: string,
  warnings: readonly Warning[] = [],
): string[] {
  const version = kind.startsWith('analyzer') ? VERSION : 1;
  const isVersioned = valuesOf(header, FORMAT).some((own) => Number(own) >= version);
  return [
    ...(isVersioned ? [] : [`${FORMAT}: ${version}`]),
    `Applied ${kind}: ${inAscii(text)}`,
    ...warnings.map((warning) => `${WARNING}: ${warningText(warning)}`),
  ];
}

export function isPlaneShiftLine(line: string): boolean {
  return PLANE_SHIFTS.some((kind) => line.trim().startsWith(`Applied ${kind}:`));
}

export function isAnalyzerLine(line: string): boolean {
  return /^Applied (format|analyzer)/.test(line);
}

/** One delay if all ports have it, and otherwise one for each port of the file. */
export function extensionText(delaysSeconds: readonly number[]): string {
  const picoseconds = delaysSeconds.map((seconds) => Number((seconds * 1e12).toFixed(3)));
  return `${(new Set(picoseconds).size === 1 ? picoseconds.slice(0, 1) : picoseconds).join(', ')} ps`;
}
