// The hottest path of a lot: lines whose numbers all have one layout, such as -1.234567e+001.

const [TAB, LF, CR, SPACE, MINUS, POINT, ZERO, LETTER_E] = [9, 10, 13, 32, 45, 46, 48, 101];

/** Up to 10²² a power of ten is exact, and so is a number of 15 digits: one division rounds rightly (Clinger 1990). */
export const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const MAX_DECIMALS = 14;

/** How many digits follow the point, and how many the exponent has. */
export interface NumberLayout {
  readonly decimals: number;
  readonly exponentDigits: number;
}

/** The layout of the last number before `end`, if it is one that `readEvenNumbers` takes. */
export function layoutBefore(bytes: Uint8Array, end: number): NumberLayout | null {
  const tail = String.fromCharCode(...bytes.subarray(Math.max(0, end - 32), end));
  const [, decimals, exponent] = /\d\.(\d+)e[+-](\d{2,3})\s*$/i.exec(tail) ?? [];
  return decimals && decimals.length <= MAX_DECIMALS
    ? { decimals: decimals.length, exponentDigits: exponent.length }
    : null;
}

export interface NumberCursor {
  readonly numbers: Float64Array;
  count: number;
  position: number;
}

/**
 * Reads numbers of this layout, and stops before anything else, a line end included. It looks up to
 * 32 bytes past that. Each test gathers in `bad`, as a branch for each would cost more than the digits.
 */
export function readEvenNumbers(
  bytes: Uint8Array,
  view: DataView,
  cursor: NumberCursor,
  { decimals, exponentDigits }: NumberLayout,
): void {
  const { numbers } = cursor;
  let { position, count } = cursor;
  while (count < numbers.length) {
    let i = position;
    let byte = bytes[i];
    while (byte === SPACE || byte === TAB) byte = bytes[++i];
    if (byte === LF || byte === CR) break;
    const minus = +(byte === MINUS);
    i += minus | +(byte === MINUS - 2);
    let digits = bytes[i] - ZERO;
    let bad = ((digits | (9 - digits)) >> 31) | (bytes[i + 1] ^ POINT);
    const mark = i + 2 + decimals;
    for (i += 2; i + 4 <= mark; i += 4) {
      const four = view.getInt32(i, true) ^ 0x30303030;
      bad |= (four | (four + 0x06060606)) & 0xf0f0f0f0;
      const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff;
      digits = digits * 1e4 + ((pairs & 0xff) * 100 + (pairs >> 16));
    }
    for (; i < mark; i++) {
      const digit = bytes[i] - ZERO;
      bad |= (digit | (9 - digit)) >> 31;
      digits = digits * 10 + digit;
    }
    // A plus is 43 and a minus 45, so this is 1 for a negative exponent and −1 for a positive one.
    const sign = bytes[mark + 1] - 44;
    const end = mark + 2 + exponentDigits;
    const tens = bytes[end - 2] - ZERO;
    const ones = bytes[end - 1] - ZERO;
    bad |=
      ((bytes[mark] | 0x20) ^ LETTER_E) |
      ((sign + 1) & ~2) |
      ((tens | ones | (9 - tens) | (9 - ones)) >> 31);
    if (exponentDigits === 3) bad |= bytes[mark + 2] ^ ZERO;
    const power = decimals + Math.imul(tens * 10 + ones, sign);
    const next = bytes[end];
    if (
      bad !== 0 ||
      power >>> 0 >= TENS.length ||
      (next !== TAB && next !== SPACE && next !== CR && next !== LF)
    )
      break;
    numbers[count++] = (digits / TENS[power]) * (1 - 2 * minus);
    position = end;
  }
  cursor.position = position;
  cursor.count = count;
}
