// The header lines that record our own corrections of the data, so that none is applied twice.
import { VnaCompareError } from './errors.js';
import type { Warning, WarningCode } from './warnings.js';

export const CORRECTIONS = ['calibration', 'idle loads', 'fixture'] as const;
export type CorrectionKind = (typeof CORRECTIONS)[number];

const VERSION = 1;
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
  return [
    ...comments,
    ...(appliedValues(comments, 'format').length > 0 ? [] : [`${FORMAT} ${VERSION}`]),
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
