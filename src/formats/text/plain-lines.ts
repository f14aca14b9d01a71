// The hot path of a Touchstone file: lines of ordinary numbers, read with no strings made.
import { isReserved, kernels, reserve } from '../../network/kernels.js';
import { lineEnd } from './text.js';

const PIECE_BYTES = 2 ** 16;
const LOOK_AHEAD_BYTES = 40;
const TEXT = reserve(Uint8Array, PIECE_BYTES + LOOK_AHEAD_BYTES);
const NUMBERS = reserve(Float64Array, PIECE_BYTES / 2);
const LINE_ENDS = reserve(Int32Array, PIECE_BYTES);
const RESULT = reserve(Int32Array, 3);

/** The table that kernels/decimal.ts describes. */
function powersOfTen(): Float64Array {
  const [maxPower, splitter] = [64, 2 ** 27 + 1];
  const table = reserve(Float64Array, (2 * maxPower + 1) * 4);
  for (let power = -maxPower; power <= maxPower; power++) {
    const nearest = Number(`1e${power}`);
    const scaled = (10n ** BigInt(power + maxPower) * 2n ** 400n) / 10n ** BigInt(maxPower);
    const miss = Number(scaled - BigInt(nearest * 2 ** 400)) / 2 ** 400;
    const upper = splitter * nearest - (splitter * nearest - nearest);
    table.set([nearest, upper, nearest - upper, miss], (power + maxPower) * 4);
  }
  return table;
}

const POWERS = powersOfTen();

/** Tells the kernel the layout of the last number before `end`. A wrong guess costs only time. */
function expectLayoutBefore(bytes: Uint8Array, end: number): void {
  const tail = String.fromCharCode(...bytes.subarray(Math.max(0, end - 32), end));
  const [, decimals = '0', letter = 'e', exponent = '00'] =
    /\d\.(\d{1,14})(e)[+-](\d{2,3})\s*$/i.exec(tail) ?? [];
  kernels.expectLayout(decimals.length, letter.charCodeAt(0), exponent.length);
}

/** Its arrays last only until the next call. */
export interface PlainLines {
  readonly numbers: Float64Array;
  /** For each line, how many of the numbers lie before its end. */
  readonly lineEnds: Int32Array;
  readonly bytes: number;
  readonly hasPoint: boolean;
}

/** Gives a reader of some of the plain lines that start at a position. It gives null for any other line, and for the last. */
export function plainLineReader(bytes: Uint8Array): (position: number) => PlainLines | null {
  // A file may end in a comment, so the layout is taken from its middle.
  expectLayoutBefore(bytes, lineEnd(bytes, bytes.length >> 1));
  // `origin` is where the file's first byte would lie in the kernels' memory.
  let [origin, pieceEnd] = [bytes.byteOffset, 0];
  return (position) => {
    if (position >= pieceEnd) {
      // The kernel relies on a line end to stop it.
      let end = Math.min(position + PIECE_BYTES, bytes.length - LOOK_AHEAD_BYTES) - 1;
      while (end > position && bytes[end] !== 0x0a && bytes[end] !== 0x0d) end--;
      if (end <= position) return null;
      pieceEnd = end;
      if (!isReserved(bytes)) {
        TEXT.set(bytes.subarray(position, end + LOOK_AHEAD_BYTES));
        origin = TEXT.byteOffset - position;
      }
    }
    kernels.readLines(
      origin + position,
      origin + pieceEnd,
      POWERS.byteOffset,
      NUMBERS.byteOffset,
      LINE_ENDS.byteOffset,
      RESULT.byteOffset,
    );
    const lines = RESULT[1];
    if (lines === 0) return null;
    return {
      numbers: NUMBERS.subarray(0, LINE_ENDS[lines - 1]),
      lineEnds: LINE_ENDS.subarray(0, lines),
      bytes: RESULT[0],
      hasPoint: RESULT[2] === 1,
    };
  };
}
