// The header lines that record each correction of the data, ours or the analyzer's, so that none is applied twice.
import { VnaCompareError } from './errors.js';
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
const FORMAT = 'Applied format:';
const WARNING = 'Applied warning:';

/** The text after `Applied KEY:`, for each such line. */
export function appliedValues(comments: readonly string[], key: string): string[] {
  const start = `Applied ${key}:`;
  return comments.flatMap((line) =>
    line.trim().startsWith(start) ? [line.trim().slice(start.length).trim()] : [],
  );
}

/** How a correction was made, in words; null if the data has not had it. */
export function appliedText(comments: readonly string[], kind: CorrectionKind): string | null {
  return appliedValues(comments, kind).at(0) ?? null;
}

/** For a network that is put together from parts: the first one's record, and the warnings of all. */
export function joinedAppliedLines(headers: readonly (readonly string[])[]): string[] {
  const lines = headers.flatMap((comments, k) =>
    comments
      .map((line) => line.trim())
      .filter((line) => line.startsWith(k === 0 ? 'Applied ' : WARNING)),
  );
  return [...new Set(lines)];
}

/** Touchstone is ASCII, and some programs hold a file to that. */
function inAscii(text: string): string {
  return text.replaceAll('Ω', 'ohm').replaceAll('±', '+/-').replaceAll('°', ' deg');
}

/** The header with one more correction. Its warnings are kept, as they still hold for the result. */
export function withApplied(
  comments: readonly string[],
  kind: CorrectionKind,
  text: string,
  warnings: readonly Warning[] = [],
): string[] {
  const version = kind.startsWith('analyzer') ? VERSION : 1;
  const isVersioned = appliedValues(comments, 'format').some((own) => Number(own) >= version);
  return [
    ...comments,
    ...(isVersioned ? [] : [`${FORMAT} ${version}`]),
    `Applied ${kind}: ${inAscii(text)}`,
    ...warnings.map(({ code, message }) => `${WARNING} ${code} ${inAscii(message)}`),
  ];
}

/** The warnings of the corrections that the data has had. */
export function appliedWarnings(comments: readonly string[]): Warning[] {
  if (appliedValues(comments, 'format').some((version) => Number(version) > VERSION)) {
    throw new VnaCompareError('format', 'a newer vna-compare corrected it. Upgrade to read it.');
  }
  return appliedValues(comments, 'warning').map((text) => {
    const [code, ...words] = text.split(' ');
    return { code: code as WarningCode, message: words.join(' ') };
  });
}

/** All that the analyzer has applied, in words; null if nothing is recorded. */
export function appliedByAnalyzer(
  comments: readonly string[],
  kinds: readonly AnalyzerCorrection[] = BY_ANALYZER,
): string | null {
  const texts = kinds.flatMap((kind) =>
    appliedValues(comments, kind).map((text) => `${kind.replace('analyzer ', '')} (${text})`),
  );
  return texts.join(' and ') || null;
}

/** How the analyzer has moved the reference plane. Standards and coupons must agree with the part in this. */
export function planeShiftOf(comments: readonly string[]): string | null {
  return appliedByAnalyzer(comments, PLANE_SHIFTS);
}

/** A correction by standards that had the same shift takes it out again. */
export function withoutPlaneShift(comments: readonly string[]): string[] {
  return comments.filter((line) => planeShiftOf([line]) === null);
}

/** One delay if all ports have it, and otherwise one for each port of the file. */
export function extensionText(delaysSeconds: readonly number[]): string {
  const picoseconds = delaysSeconds.map((seconds) => Number((seconds * 1e12).toFixed(3)));
  return `${(new Set(picoseconds).size === 1 ? picoseconds.slice(0, 1) : picoseconds).join(', ')} ps`;
}

/** The analyzer's port extension at each port of the file; null if the record does not tell. */
export function analyzerExtensionSeconds(
  comments: readonly string[],
  ports: number,
): number[] | null {
  const listed = /^([-\d., ]+) ps$/.exec(appliedText(comments, 'analyzer port extension') ?? '');
  const seconds = listed?.[1].split(',').map((text) => Number(text) * 1e-12) ?? [];
  if (seconds.length === 1) return new Array<number>(ports).fill(seconds[0]);
  return seconds.length === ports ? seconds : null;
}
