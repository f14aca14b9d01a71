import { isNanWord, MIXED_MARKS, parseNumber, scaleByTen } from './decimal.js';
import { layoutBefore, readEvenNumbers, TENS, type NumberLayout } from './even-lines.js';
import { checkLimit, formatError } from './reading.js';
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
  readonly starts: number[];
  readonly lines: number[];
  readonly texts: TextLine[];
  /** Whether some value was written as `nan`. */
  hasNan: boolean;
}

interface Cursor extends Scan {
  position: number;
  line: number;
  sawPoint: boolean;
  commaLine: number;
}

const [TAB, LF, CR, SPACE, PLUS, MINUS, POINT, ZERO] = [9, 10, 13, 32, 43, 45, 46, 48];

/** Serves every file of a usual size: in a lot, fresh memory for each would cost a tenth of the time. */
const SCRATCH = new Float64Array(2 ** 18);

/** The numbers last only until the next scan. */
export function scanTouchstone(bytes: Uint8Array, name: string): Scan {
  const size = (bytes.length >> 4) + 64;
  const cursor: Cursor = {
    numbers: size <= SCRATCH.length ? SCRATCH : new Float64Array(size),
    count: 0,
    starts: [],
    lines: [],
    texts: [],
    hasNan: false,
    position: 0,
    line: 1,
    sawPoint: false,
    commaLine: 0,
  };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // The fast reader relies on a line end to stop it, and looks a few bytes ahead.
  let fastEnd = Math.max(0, bytes.length - 40);
  while (fastEnd > 0 && bytes[fastEnd] !== LF && bytes[fastEnd] !== CR) fastEnd--;
  // A file may end in a comment, so the layout is taken from its middle.
  const layout = layoutBefore(bytes, lineEnd(bytes, bytes.length >> 1));
  while (cursor.position < bytes.length) {
    const first = cursor.count;
    if (cursor.position >= fastEnd || !readPlainLine(bytes, view, cursor, layout)) {
      readAnyLine(bytes, name, cursor);
    }
    if (cursor.count > first) {
      checkLimit(name, 'lines of data', cursor.starts.push(first));
      cursor.lines.push(cursor.line);
    }
    const isCrLf = bytes[cursor.position] === CR && bytes[cursor.position + 1] === LF;
    cursor.position += isCrLf ? 2 : 1;
    cursor.line++;
  }
  if (cursor.commaLine > 0 && cursor.sawPoint) {
    throw formatError(`${name}:${cursor.commaLine}`, MIXED_MARKS);
  }
  return cursor;
}

/**
 * The hot path: a line of ordinary numbers, read with no strings made. On anything else it returns
 * false and leaves the cursor where it was.
 */
function readPlainLine(
  bytes: Uint8Array,
  view: DataView,
  cursor: Cursor,
  layout: NumberLayout | null,
): boolean {
  const { position, count, sawPoint, numbers } = cursor;
  while (bytes[cursor.position] !== LF && bytes[cursor.position] !== CR) {
    const before = cursor.count;
    if (layout) readEvenNumbers(bytes, view, cursor, layout);
    if (cursor.count > before) cursor.sawPoint = true;
    else if (!readNumbersOfLine(bytes, view, cursor, layout ? 1 : numbers.length)) {
      Object.assign(cursor, { position, count, sawPoint });
      return false;
    }
  }
  return true;
}

/** Digits gather in two small integers, nine in each. */

function readNumbersOfLine(
  bytes: Uint8Array,
  view: DataView,
  cursor: Cursor,
  most: number,
): boolean {
  const { numbers } = cursor;
  let { position: i, count } = cursor;
  let sawPoint = false;
  let byte = bytes[i];
  for (let left = most; left > 0; left--) {
    while (byte === SPACE || byte === TAB) byte = bytes[++i];
    if (byte === LF || byte === CR) break;
    // Signs come at random, so arithmetic beats a branch that the processor would often guess wrong.
    const minus = +(byte === MINUS);
    i += minus | +(byte === PLUS);
    const start = i;
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let power = 0;
    let digit: number;
    for (; (digit = bytes[i] - ZERO) >>> 0 < 10; i++) {
      if (high < 1e8) high = (high * 10 + digit) | 0;
      else if (lowDigits++ < 9) low = (low * 10 + digit) | 0;
      else return false;
    }
    if (digit === POINT - ZERO) {
      const fractionStart = ++i;
      let four: number;
      for (; high < 1e5 && (four = fourDigits(view, i)) >= 0; i += 4)
        high = (high * 1e4 + four) | 0;
      for (; high < 1e8 && (digit = bytes[i] - ZERO) >>> 0 < 10; i++)
        high = (high * 10 + digit) | 0;
      for (; lowDigits < 6 && (four = fourDigits(view, i)) >= 0; i += 4, lowDigits += 4) {
        low = (low * 1e4 + four) | 0;
      }
      for (; (digit = bytes[i] - ZERO) >>> 0 < 10; i++) {
        if (lowDigits++ < 9) low = (low * 10 + digit) | 0;
        else return false;
      }
      if (i === start + 1) return false;
      power = fractionStart - i;
      sawPoint = true;
    } else if (i === start) return false;
    byte = bytes[i];
    if ((byte | 0x20) === 0x65) {
      const sign = bytes[++i];
      if (sign === MINUS || sign === PLUS) i++;
      const exponentStart = i;
      let exponent = 0;
      for (; (digit = bytes[i] - ZERO) >>> 0 < 10; i++) exponent = (exponent * 10 + digit) | 0;
      if (i === exponentStart || i > exponentStart + 4) return false;
      power += sign === MINUS ? 0 - exponent : exponent;
      byte = bytes[i];
    }
    if (byte !== SPACE && byte !== TAB && byte !== LF && byte !== CR) return false;
    const value = scaleByTen(high * TENS[lowDigits], low, power);
    if (Number.isNaN(value) || count === numbers.length) return false;
    numbers[count++] = value * (1 - 2 * minus);
  }
  cursor.position = i;
  cursor.count = count;
  if (sawPoint) cursor.sawPoint = true;
  return true;
}

/** The value of four ASCII digits, taken in one load; −1 if they are not all digits. */
function fourDigits(view: DataView, at: number): number {
  const digits = view.getInt32(at, true) ^ 0x30303030;
  if (((digits | (digits + 0x06060606)) & 0xf0f0f0f0) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

function readAnyLine(bytes: Uint8Array, name: string, cursor: Cursor): void {
  const end = lineEnd(bytes, cursor.position);
  const whole = decodeLine(bytes.subarray(cursor.position, end));
  cursor.position = end;
  const mark = whole.indexOf('!');
  const text = (mark < 0 ? whole : whole.slice(0, mark)).trim();
  const keep = (text: string): void => {
    const kept = cursor.texts.push({ text, line: cursor.line, at: cursor.count });
    checkLimit(name, 'lines of text', kept);
  };
  if (!readNumbers(text, name, cursor)) keep(text);
  if (mark >= 0) keep(whole.slice(mark).trim());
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
    if (count === cursor.numbers.length) {
      checkLimit(name, 'numbers', count + 1);
      const larger = new Float64Array(Math.min(count * 2, 2 ** 26));
      larger.set(cursor.numbers);
      cursor.numbers = larger;
    }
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
