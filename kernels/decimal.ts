// A decimal number in any layout, to the nearest double.
import { digitAt, kindAt, MINUS, pastSign, POINT } from './bytes';

/** Dekker's constant, 2²⁷ + 1, which splits a double into two halves whose products are exact. */
const SPLITTER: f64 = 134217729;
const MAX_POWER = 64;
/** 18 digits fit an i64. */
const FULL: i64 = 100_000_000_000_000_000;
const LETTER_E = 101;

/**
 * digits × 10^power, rounded as `Number()` would round it, by a product carried to about 100 bits
 * (Dekker 1971). NaN where that cannot decide the last bit, or the power is out of range. `powers` holds
 * four doubles for each power of ten: the nearest, its two halves, and what the nearest misses by.
 */
function scaleByTen(digits: i64, power: i32, powers: usize): f64 {
  if (power < -MAX_POWER || power > MAX_POWER) return NaN;
  const at = powers + ((power + MAX_POWER) << 5);
  const ten = load<f64>(at);
  const tenUpper = load<f64>(at, 8);
  const tenLower = load<f64>(at, 16);
  const sum = f64(digits);
  const lost = f64(digits - i64(sum));
  const upper = SPLITTER * sum - (SPLITTER * sum - sum);
  const lower = sum - upper;
  const product = sum * ten;
  const error = upper * tenUpper - product + upper * tenLower + lower * tenUpper + lower * tenLower;
  const rest = error + (sum * load<f64>(at, 24) + lost * ten);
  const doubt = product * 1e-25;
  const value = product + (rest + doubt);
  return value === product + (rest - doubt) ? value : NaN;
}

export let hadPoint = false;

/** Reads one number with no sign into `target`, and returns its end; or 0, if it is not an ordinary one. */
export function readDecimal(start: usize, target: usize, powers: usize): usize {
  let at = start;
  let digits: i64 = 0;
  let power = 0;
  for (; digitAt(at) < 10; at++) {
    if (digits >= FULL) return 0;
    digits = digits * 10 + digitAt(at);
  }
  hadPoint = load<u8>(at) === POINT;
  if (hadPoint) {
    const fraction = ++at;
    for (; digits < FULL / 1000; at += 4) {
      const four = load<u32>(at) ^ 0x30303030;
      if ((four | (four + 0x06060606)) & 0xf0f0f0f0) break;
      const pairs = (four * 10 + (four >> 8)) & 0x00ff00ff;
      digits = digits * 10000 + ((pairs & 0xff) * 100 + (pairs >> 16));
    }
    for (; digitAt(at) < 10; at++) {
      if (digits >= FULL) return 0;
      digits = digits * 10 + digitAt(at);
    }
    power = i32(fraction - at);
  }
  if (at === start + usize(hadPoint)) return 0;
  if ((load<u8>(at) | 0x20) === LETTER_E) {
    const isNegative = load<u8>(at, 1) === MINUS;
    const first = pastSign(at + 1);
    let exponent = 0;
    for (at = first; digitAt(at) < 10; at++) exponent = exponent * 10 + digitAt(at);
    if (at === first || at > first + 4) return 0;
    power += isNegative ? -exponent : exponent;
  }
  const value = scaleByTen(digits, power, powers);
  store<f64>(target, value);
  return kindAt(at) !== 0 && !isNaN(value) ? at : 0;
}
