// Numbers that all have one layout, such as -1.234567e+001. Each is checked and read 16 bytes at a time.
import { BLANK, kindAt, MINUS, pastSign, PLUS, POINT, storeSigned, ZERO } from './bytes';

/** For the first 16 bytes of a number and then its last 16: the lowest that each may be, and how far above. */
const LOWEST = memory.data(32, 16);
const REACH = memory.data(32, 16);
/** Which byte goes to each of 16 places, so that the digits end on the right. */
const PLACES = memory.data(16, 16);
// prettier-ignore
const WEIGHTS = memory.data<u16>([
  2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561,
  100, 1, 100, 1, 100, 1, 100, 1,
  10000, 1, 10000, 1, 10000, 1, 10000, 1,
], 16);
/** By the exponent's sign and two digits. It is 0 where a division would not be exact enough. */
const DIVISORS = memory.data(8 * 300, 16);
/** Up to 10²² a power of ten is exact, and so is a number of 15 digits: one division rounds rightly (Clinger 1990). */
const MAX_EXACT_POWER = 22;

let signPlace = 0;
let length = 0;

function allow(place: i32, lowest: i32, highest: i32): void {
  for (let half = 0; half < 2; half++) {
    const lane = half === 0 ? place : place + 16 - length;
    if (lane < 0 || lane > 15) continue;
    store<u8>(LOWEST + 16 * half + lane, lowest);
    store<u8>(REACH + 16 * half + lane, highest - lowest);
  }
}

/** At most 14 decimals, and an exponent of two or three digits after the byte `letter`. */
export function expectLayout(decimals: i32, letter: i32, exponentDigits: i32): void {
  signPlace = decimals + 3;
  length = signPlace + 1 + exponentDigits;
  memory.fill(REACH, 0xff, 32);
  for (let place = 0; place < length; place++) allow(place, ZERO, ZERO + 9);
  allow(1, POINT, POINT);
  allow(signPlace - 1, letter, letter);
  allow(signPlace, PLUS, MINUS);
  if (exponentDigits === 3) allow(signPlace + 1, ZERO, ZERO);
  for (let place = 0; place < 16; place++) {
    const decimal = place - (16 - decimals);
    store<i8>(PLACES + place, decimal >= 0 ? decimal + 2 : decimal === -1 ? 0 : -1);
  }
  memory.fill(DIVISORS, 0, 8 * 300);
  for (let power = 0, divisor = 1.0; power <= MAX_EXACT_POWER; power++, divisor *= 10) {
    if (power <= decimals) store<f64>(DIVISORS + 8 * (decimals - power), divisor);
    if (power >= decimals) store<f64>(DIVISORS + 8 * (200 + power - decimals), divisor);
  }
}

/** The value of 16 digits, each in a byte. 2561 is 10 × 256 + 1, which leaves two digits' value in the upper byte. */
function valueOf(digits: v128): i64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(WEIGHTS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(WEIGHTS, 16));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(WEIGHTS, 32));
  const both = i64x2.extract_lane(eights, 0);
  return i64(u32(both)) * 100_000_000 + (both >>> 32);
}

/** Reads such numbers, a blank apart, until something else comes. Returns the next target, and above it the next byte. */
export function readEvenNumbers(at: usize, target: usize): u64 {
  const sign = usize(signPlace);
  const size = usize(length);
  for (; ; target += 8) {
    const start = pastSign(at);
    const end = start + size;
    const head = i8x16.sub(v128.load(start), v128.load(LOWEST));
    const tail = i8x16.sub(v128.load(end - 16), v128.load(LOWEST, 16));
    const excess = v128.or(
      i8x16.sub_sat_u(head, v128.load(REACH)),
      i8x16.sub_sat_u(tail, v128.load(REACH, 16)),
    );
    if (v128.any_true(excess)) break;
    const exponent =
      100 * i32(load<u8>(start + sign)) + 10 * i32(load<u8>(end - 2)) + i32(load<u8>(end - 1));
    const divisor = load<f64>(8 * (exponent - 100 * PLUS - 11 * ZERO), DIVISORS);
    const next = kindAt(end);
    if (reinterpret<u64>(divisor) === 0 || next === 0) break;
    storeSigned(target, f64(valueOf(v128.swizzle(head, v128.load(PLACES)))) / divisor, at);
    // As a branch, this lets the processor start on the next number before it has checked this one.
    if (next !== BLANK) return (u64(end) << 32) | (target + 8);
    at = end + 1;
  }
  return (u64(at) << 32) | target;
}
