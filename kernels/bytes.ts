export const LF = 10;
export const CR = 13;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;

export const BLANK = 1;
export const LINE_END = 2;
const KINDS = memory.data(256);
store<u8>(KINDS + 9, BLANK);
store<u8>(KINDS + 32, BLANK);
store<u8>(KINDS + LF, LINE_END);
store<u8>(KINDS + CR, LINE_END);

/** BLANK, LINE_END, or 0 for a byte that cannot end a number. */
export function kindAt(at: usize): i32 {
  return load<u8>(load<u8>(at), KINDS);
}

/** Signs come at random, so arithmetic beats a branch that the processor would often guess wrong. */
export function pastSign(at: usize): usize {
  return at + usize(((i32(load<u8>(at)) - PLUS) & ~2) === 0);
}

export function storeSigned(target: usize, size: f64, signAt: usize): void {
  store<u64>(target, reinterpret<u64>(size) | (u64(load<u8>(signAt) === MINUS) << 63));
}

export function digitAt(at: usize): u32 {
  return u32(load<u8>(at)) - ZERO;
}
