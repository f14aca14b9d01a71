import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Network } from '../network/network.js';

export const HZ_PER_UNIT = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 } as const;
export type FrequencyUnit = keyof typeof HZ_PER_UNIT;

/** Real and imaginary; magnitude and degrees; dB and degrees. */
export type ValueFormat = 'ri' | 'ma' | 'db';

/** Each settles something that a file leaves open. None overrides what a file states. */
export interface ReadOptions {
  /** The device's ports, where neither the file's layout nor its name is a sure guide. */
  readonly portCount?: number;
  /** For `loadNetwork`: the device ports on the analyzer's ports 1 and 2, file by file. */
  readonly pairs?: readonly (readonly number[])[];
  /** The terms that unnamed traces hold, in order, such as `['S11', 'S21']`. */
  readonly terms?: readonly string[];
  readonly values?: ValueFormat | 'vswr';
  readonly frequencyUnit?: FrequencyUnit;
  /** For tables and CITIfiles that give none. The default is 50. */
  readonly referenceOhms?: number;
  /** Merge sweeps that overlap or are out of order, instead of refusing them. */
  readonly sortFrequencies?: boolean;
  /** Which block of an MDIF file to read, counted from 1. */
  readonly block?: number;
  /** What the data is. A file that marks itself as simulated stays so. */
  readonly label?: 'measured' | 'simulated';
}

export interface Reading {
  readonly network: Network;
  readonly warnings: Warning[];
  /** What each column or file was taken for, in words. */
  readonly choices?: readonly string[];
}

export const MAX_FILE_BYTES = 256 * 2 ** 20;

/** `numbers` is twice what a four-port of a million points holds. */
const LIMITS = {
  bytes: MAX_FILE_BYTES,
  ports: 64,
  points: 1_000_001,
  numbers: 2 ** 26,
  columns: 2 * 64 * 64 + 64,
  'lines of data': 2 ** 24,
  'lines of text': 2 ** 21,
} as const;

export const MAX_PORTS = LIMITS.ports;

/** `place` is the file's name, with the line where there is one. */
export function checkLimit(place: string, what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new VnaCompareError(
    'limit',
    `${place}: ${count} ${what} are over the limit of ${LIMITS[what]}. Save a smaller part of the data.`,
  );
}

export function checkSize(place: string, ports: number, points: number): void {
  checkLimit(place, 'ports', ports);
  checkLimit(place, 'points', points);
  checkLimit(place, 'numbers', points * ports * ports * 2);
}

export function formatError(place: string, problem: string): VnaCompareError {
  return new VnaCompareError('format', `${place}: ${problem}`);
}

export const MIXED_MODE =
  'this is mixed-mode (differential and common) data, which cannot stand for single-ended ports. Save the single-ended S-parameters instead.';

export const CUT_SHORT = 'The file looks cut short; save it again.';

/** A piece of the file, short enough for a message. */
export function quote(text: string): string {
  return `"${text.length > 48 ? `${text.slice(0, 45)}...` : text}"`;
}

export function frequencyUnitOf(word: string): FrequencyUnit | undefined {
  const unit = word.toLowerCase();
  return Object.hasOwn(HZ_PER_UNIT, unit) ? (unit as FrequencyUnit) : undefined;
}

/** The last part of a path, from any system. */
export function baseName(name: string): string {
  return name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
}

/** The 4 of `unit.s4p`. */
export function portsFromExtension(name: string): number | undefined {
  const match = /\.[syzgh]([1-9]\d*)p(?:\.txt)?$/i.exec(name);
  return match === null ? undefined : Number(match[1]);
}
