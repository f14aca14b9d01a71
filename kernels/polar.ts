// Levels and angles to real and imaginary parts: a table of whole dB or degrees, and a Taylor series
// for the half that is left. It is good to the last bit or two.

const DB_REACH = 256;
const DEGREE_REACH = 361;
const SIZES = memory.data((2 * DB_REACH + 1) * 8, 16);
/** Cosine and sine. */
const TURNS = memory.data((2 * DEGREE_REACH + 1) * 16, 16);
for (let k = 0; k <= 2 * DB_REACH; k++)
  store<f64>(SIZES + 8 * k, Math.pow(10, f64(k - DB_REACH) / 20));
for (let k = 0; k <= 2 * DEGREE_REACH; k++) {
  const radians = f64(k - DEGREE_REACH) / (180 / Math.PI);
  store<f64>(TURNS + 16 * k, Math.cos(radians));
  store<f64>(TURNS + 16 * k, Math.sin(radians), 8);
}

/** Pairs of constants. From memory they are quicker than when the processor has to put them together. */
// prettier-ignore
const PAIRS = memory.data<f64>([
  DB_REACH, DEGREE_REACH,
  Math.LN10 / 20, Math.PI / 180,
  Math.LN10 / 20, -Math.PI / 180,
  1, 1,
  1.0 / 2, 1.0 / 2,
  1.0 / 6, 1.0 / 6,
  1.0 / 24, 1.0 / 24,
  1.0 / 120, 1.0 / 120,
  1.0 / 720, 1.0 / 720,
  1.0 / 5040, 1.0 / 5040,
  1.0 / 40320, 1.0 / 40320,
  -1, 1,
], 16);

/** 1/n! + t × rest */
function step(n: i32, t: v128, rest: v128): v128 {
  return f64x2.add(v128.load(PAIRS + 32 + 16 * n), f64x2.mul(t, rest));
}

/** In place. Stops at a pair that lies beyond the tables, or is no number, and returns where it stopped. */
export function toRectangular(pairs: usize, end: usize, isDb: bool): usize {
  const reach = v128.load(PAIRS);
  let at = pairs;
  for (; at < end; at += 16) {
    const given = v128.load(at);
    const both = isDb ? given : f64x2.replace_lane(given, 0, 0);
    if (!i64x2.all_true(f64x2.lt(f64x2.abs(both), reach))) break;
    const whole = f64x2.nearest(both);
    const rest = f64x2.sub(both, whole);
    // With t = x² in the first lane and −x² in the second, one series gives cosh and cos, and one sinh and sin.
    const x = f64x2.mul(rest, v128.load(PAIRS, 16));
    const t = f64x2.mul(x, f64x2.mul(rest, v128.load(PAIRS, 32)));
    const even = step(1, t, step(2, t, step(4, t, step(6, t, v128.load(PAIRS, 160)))));
    const odd = f64x2.mul(x, step(1, t, step(3, t, step(5, t, v128.load(PAIRS, 144)))));
    const index = i64x2.extract_lane(i32x4.trunc_sat_f64x2_s_zero(f64x2.add(whole, reach)), 0);
    const size = isDb
      ? load<f64>(SIZES + 8 * u32(index)) * f64x2.extract_lane(f64x2.add(even, odd), 0)
      : load<f64>(at);
    const turn = v128.load(TURNS + 16 * u32(index >>> 32));
    const quarterOn = f64x2.mul(v128.shuffle<f64>(turn, turn, 1, 0), v128.load(PAIRS, 176));
    const unit = f64x2.add(
      f64x2.mul(turn, v128.shuffle<f64>(even, even, 1, 1)),
      f64x2.mul(quarterOn, v128.shuffle<f64>(odd, odd, 1, 1)),
    );
    v128.store(at, f64x2.mul(unit, f64x2.splat(size)));
  }
  return at;
}
