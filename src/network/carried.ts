// Warnings in a file's header. What was found in reading the sources cannot be found again in their copy.
import type { RangeHz } from './sweep.js';
import type { Warning, WarningCode } from './warnings.js';

const CARRIED = 'Carried warning:';
const LINE = /^\s*Carried warning: ([a-z-]+)(?: at (\d+-\d+(?:,\d+-\d+)*,?) Hz)?: (.*)$/;

export function readCarried(comments: readonly string[]): Warning[] {
  return comments.flatMap((comment) => {
    const match = LINE.exec(comment);
    if (!match) return [];
    const rangesHz = readRanges(match[2]);
    return [{ code: match[1] as WarningCode, message: match[3], ...(rangesHz && { rangesHz }) }];
  });
}

/** More ranges than this are given as one. */
const MAX_RANGES = 8;

/** Ranges as a header has them: `1000-2000,5000-6000`, in Hz. */
export function readRanges(text: string | undefined): RangeHz[] | undefined {
  return text?.match(/\d+-\d+/g)?.map((range): RangeHz => {
    const [lowHz, highHz] = range.split('-').map(Number);
    return [lowHz, highHz];
  });
}

export function rangesText(rangesHz: readonly RangeHz[] = []): string {
  const ranges =
    rangesHz.length > MAX_RANGES ? [[rangesHz[0][0], rangesHz[rangesHz.length - 1][1]]] : rangesHz;
  return ranges.map(([lowHz, highHz]) => `${Math.floor(lowHz)}-${Math.ceil(highHz)}`).join();
}

export function carriedLine({ code, message, rangesHz }: Warning): string {
  const where = rangesText(rangesHz);
  return `${CARRIED} ${code}${where && ` at ${where} Hz`}: ${message.replace(/[\r\n\u2028\u2029]/g, ' ')}`;
}
