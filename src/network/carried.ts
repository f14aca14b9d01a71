// Warnings in a file's header. What was found in reading the sources cannot be found again in their copy.
import type { Network } from './network.js';
import type { RangeHz } from './sweep.js';
import { distinctWarnings, type Warning, type WarningCode } from './warnings.js';

const CARRIED = 'Carried warning:';
const LINE = /^\s*Carried warning: ([a-z-]+)(?: at ((?:\d+-\d+,?)+) Hz)?: (.*)$/;

export function carriedWarnings(comments: readonly string[]): Warning[] {
  return comments.flatMap((comment) => {
    const match = LINE.exec(comment);
    if (!match) return [];
    const rangesHz = (match[2] as string | undefined)?.match(/\d+-\d+/g)?.map((range): RangeHz => {
      const [lowHz, highHz] = range.split('-').map(Number);
      return [lowHz, highHz];
    });
    return [{ code: match[1] as WarningCode, message: match[3], ...(rangesHz && { rangesHz }) }];
  });
}

/** More ranges than this are given as one. */
const MAX_RANGES = 8;

function lineOf({ code, message, rangesHz = [] }: Warning): string {
  const ranges =
    rangesHz.length > MAX_RANGES ? [[rangesHz[0][0], rangesHz[rangesHz.length - 1][1]]] : rangesHz;
  const where = ranges.map(([lowHz, highHz]) => `${Math.floor(lowHz)}-${Math.ceil(highHz)}`).join();
  return `${CARRIED} ${code}${where && ` at ${where} Hz`}: ${message.replace(/[\r\n\u2028\u2029]/g, ' ')}`;
}

export function carrying(network: Network, warnings: readonly Warning[]): Network {
  const held = new Set(network.comments.map((line) => line.trim()));
  const lines = distinctWarnings(warnings)
    .map(lineOf)
    .filter((line) => !held.has(line));
  return lines.length > 0 ? { ...network, comments: [...network.comments, ...lines] } : network;
}
