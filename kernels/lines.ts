// Lines of ordinary numbers. The reader looks up to 16 bytes before the text, and 32 past its last line end.
import { BLANK, CR, kindAt, LF, LINE_END, pastSign, storeSigned } from './bytes';
import { hadPoint, readDecimal } from './decimal';
import { readEvenNumbers } from './even-numbers';

/**
 * Reads the lines that start before `end`, and stops before one that holds anything else. For each line,
 * `lineEnds` gets the count of numbers so far. `result` gets the bytes and the lines that were read,
 * and whether they had a decimal point.
 */
export function readLines(
  text: usize,
  end: usize,
  powers: usize,
  numbers: usize,
  lineEnds: usize,
  result: usize,
): void {
  let lineStart = text;
  let target = numbers;
  let lines = 0;
  let sawPoint = false;
  for (let at = text; lineStart < end;) {
    const kind = kindAt(at);
    if (kind === BLANK) {
      at++;
    } else if (kind === LINE_END) {
      at += load<u16>(at) === (CR | (LF << 8)) ? 2 : 1;
      lineStart = at;
      store<i32>(lineEnds + 4 * lines++, i32((target - numbers) >> 3));
      store<i32>(result, i32(sawPoint), 8);
    } else {
      const even = readEvenNumbers(at, target);
      if (usize(even) > target) {
        sawPoint = true;
        target = usize(even);
        at = usize(even >> 32);
        continue;
      }
      const next = readDecimal(pastSign(at), target, powers);
      if (next === 0) break;
      storeSigned(target, load<f64>(target), at);
      if (hadPoint) sawPoint = true;
      target += 8;
      at = next;
    }
  }
  store<i32>(result, i32(lineStart - text));
  store<i32>(result, lines, 4);
}
