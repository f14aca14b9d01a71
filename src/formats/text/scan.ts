import { reserve } from '../../network/kernels.js';
import { isNanWord, MIXED_MARKS, parseNumber } from './decimal.js';
import { plainLineReader, type PlainLines } from './plain-lines.js';
import { checkLimit, formatError } from '../reading.js';
import { decodeLine, lineEnd } from './text.js';

/** A line that is not all numbers, or the comment at the end of any line (with its `!`). */
export interface TextLine {
  readonly text: string;
  readonly line: number;
  /** How many numbers come before it. */
  readonly at: number;
}

/** A Touchstone file as its numbers and its text, before either is given a meaning. */
export interface Scan {
  numbers: Float64Array;
  count: number;
  /** For each line of numbers, the index of its first, and its line in the file. */
  starts: Int32Array;
  lines: Int32Array;
  readonly texts: TextLine[];
  /** Whether some value was written as `nan`. */
  hasNan: boolean;
}

interface Cursor extends Scan {
  rows: number;
  position: number;
  line: number;
  sawPoint: boolean;
  commaLine: number;
}

const [LF, CR] = [10, 13];

/** Serves every file of a usual size: in a lot, fresh memory for each would cost a tenth of the time. */
const SCRATCH = reserve(Float64Array, 2 ** 18);
const ROWS = { starts: new Int32Array(2 ** 15), lines: new Int32Array(2 ** 15) };

/** The numbers last only until the next scan. */
export function scanTouchstone(bytes: Uint8Array, name: string): Scan {
  const size = (bytes.length >> 4) + 64;
  const cursor: Cursor = {
    numbers: size <= SCRATCH.length ? SCRATCH : new Float64Array(size),
    count: 0,
    ...ROWS,
    rows: 0,
    texts: [],
    hasNan: false,
    position: 0,
    line: 1,
    sawPoint: false,
    commaLine: 0,
  };
  const readPlainLines = plainLineReader(bytes);
  while (cursor.position < bytes.length) {
    const plain = readPlainLines(cursor.position);
    if (plain) takePlainLines(plain, name, cursor);
    else readAnyLine(bytes, name, cursor);
  }
  if (cursor.commaLine > 0 && cursor.sawPoint) {
    throw formatError(`${name}:${cursor.commaLine}`, MIXED_MARKS);
  }
  const { starts, lines, rows } = cursor;
  return { ...cursor, starts: starts.subarray(0, rows), lines: lines.subarray(0, rows) };
}

function makeRoom(cursor: Cursor, count: number, name: string): void {
  if (count <= cursor.numbers.length) return;
  checkLimit(name, 'numbers', count);
  const larger = new Float64Array(Math.min(count * 2, 2 ** 26));
  larger.set(cursor.numbers);
  cursor.numbers = larger;
}

function addRow(cursor: Cursor, start: number, line: number, name: string): void {
  if (cursor.rows === cursor.starts.length) {
    checkLimit(name, 'lines of data', cursor.rows + 1);
    for (const key of ['starts', 'lines'] as const) {
      const larger = new Int32Array(2 * cursor.rows);
      larger.set(cursor[key]);
      cursor[key] = larger;
    }
  }
  cursor.starts[cursor.rows] = start;
  cursor.lines[cursor.rows++] = line;
}

function takePlainLines(plain: PlainLines, name: string, cursor: Cursor): void {
  const { numbers, lineEnds } = plain;
  const { count, line } = cursor;
  makeRoom(cursor, count + numbers.length, name);
  cursor.numbers.set(numbers, count);
  for (let k = 0, start = 0; k < lineEnds.length; start = lineEnds[k++]) {
    if (lineEnds[k] > start) addRow(cursor, count + start, line + k, name);
  }
  cursor.count += numbers.length;
  cursor.line += lineEnds.length;
  cursor.position += plain.bytes;
  cursor.sawPoint ||= plain.hasPoint;
}

function readAnyLine(bytes: Uint8Array, name: string, cursor: Cursor): void {
  const [first, end] = [cursor.count, lineEnd(bytes, cursor.position)];
  const whole = decodeLine(bytes.subarray(cursor.position, end));
  const mark = whole.indexOf('!');
  const text = (mark < 0 ? whole : whole.slice(0, mark)).trim();
  const keep = (text: string): void => {
    const kept = cursor.texts.push({ text, line: cursor.line, at: cursor.count });
    checkLimit(name, 'lines of text', kept);
  };
  if (!readNumbers(text, name, cursor)) keep(text);
  if (mark >= 0) keep(whole.slice(mark).trim());
  if (cursor.count > first) addRow(cursor, first, cursor.line, name);
  cursor.position = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
  cursor.line++;
}

function readNumbers(text: string, name: string, cursor: Cursor): boolean {
  let { count } = cursor;
  // Commas stand between numbers only on a line that has decimal points.
  const hasPoint = text.includes('.');
  const commaSeparated = hasPoint && (/,\s/.test(text) || !/[\s;]/.test(text));
  for (const [word] of text.matchAll(commaSeparated ? /[^\s,;]+/g : /[^\s;]+/g)) {
    const value = parseNumber(word);
    if (Number.isNaN(value) && !isNanWord(word)) return false;
    if (Number.isNaN(value)) cursor.hasNan = true;
    makeRoom(cursor, count + 1, name);
    cursor.numbers[count++] = value;
  }
  cursor.count = count;
  if (hasPoint) cursor.sawPoint = true;
  if (!commaSeparated && text.includes(',')) cursor.commaLine ||= cursor.line;
  return true;
}

/** Which line of numbers holds the number with this index. */
export function rowOf(scan: Scan, index: number): number {
  let [low, high] = [0, scan.starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (scan.starts[middle] <= index) low = middle;
    else high = middle - 1;
  }
  return low;
}
