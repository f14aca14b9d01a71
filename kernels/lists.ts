// Plain lists of doubles.

/** In place. */
export function powersToDb(at: usize, end: usize, floorDb: f64): void {
  for (; at < end; at += 8) {
    const db = Math.log(load<f64>(at)) * (10 / Math.LN10);
    store<f64>(at, db < floorDb ? floorDb : db);
  }
}

/** Whether each of some pairs is a pair of numbers, both smaller than the limit. */
export function areSmaller(at: usize, end: usize, limit: f64): bool {
  const limits = f64x2.splat(limit);
  let all = i64x2.splat(-1);
  for (; at < end; at += 16) all = v128.and(all, f64x2.lt(f64x2.abs(v128.load(at)), limits));
  return i64x2.all_true(all);
}

function mix(hash: u64, word: u64): u64 {
  return rotl(hash ^ word, 29) * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15);
}

/** Carries a hash on over some pairs. It tells equal data from unequal, and is no defence against forgery. */
export function hashOn(hash: u64, at: usize, end: usize): u64 {
  let other = ~hash;
  for (; at < end; at += 16) {
    hash = mix(hash, load<u64>(at));
    other = mix(other, load<u64>(at, 8));
  }
  return mix(mix(hash, 1), other);
}
