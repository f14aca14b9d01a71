import { CUT_SHORT, formatError, quote } from '../reading.js';
import type { Warning } from '../../network/warnings.js';

/** One number in any spelling that files use, or NaN. Minus infinity is a level of zero in dB. */
export function parseNumber(word: string): number {
  const plain = word.replace(/[−–]/g, '-');
  if (/^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?$/i.test(plain)) {
    return Number(plain.replace(',', '.').replace(/d/i, 'e'));
  }
  return /^-(?:inf(?:inity)?|∞|1[.,]#inf\d*(?:e\+0+)?)$/i.test(plain) ? -Infinity : NaN;
}

/** How programs write a value that they do not have. */
export function isNanWord(word: string): boolean {
  return /^[+-]?(?:nan(?:\(ind\))?|1[.,]#(?:qnan|ind)\d*)$/i.test(word);
}

export const MIXED_MARKS =
  'a number here has a comma, while others have a point, so either could mark decimals or thousands. Write every number the same way.';

/** How a number is laid out after its whole part: `-12.345e-06` gives `.000e00`. */
function shapeOf(word: string): string {
  return word
    .replace(/^[+-]?\d*/, '')
    .replace(/[+-]/, '')
    .replace(/\d/g, '0');
}

/**
 * For a file that stops at its last number, with no line end. Where the numbers above it share one
 * layout, a cut shows; where they do not, nobody can tell, and the user is told so.
 */
export function checkLastNumber(place: string, last: string, above: readonly string[]): Warning[] {
  const shapes = new Set(above.map(shapeOf));
  const [shape] = shapes;
  if (above.length >= 3 && shapes.size === 1 && shape !== '') {
    if (shape === shapeOf(last)) return [];
    if (shape.startsWith(shapeOf(last))) {
      throw formatError(
        place,
        `the last number, ${quote(last)}, is shorter than those above it and no line end follows. ${CUT_SHORT} If the number is whole, add a line end.`,
      );
    }
  }
  const message = `${place}: no line end follows the last number, ${quote(last)}. If the file was cut short there, that value is wrong.`;
  return [{ code: 'maybe-cut-short', message }];
}
