// A figure for each point's matrix.

/** The size of the product of two rows of a matrix, or a little more. */
function overlap(a: usize, b: usize, rowBytes: usize): f64 {
  let straight = f64x2.splat(0);
  let crossed = f64x2.splat(0);
  for (let k: usize = 0; k < rowBytes; k += 16) {
    const own = v128.load(a + k);
    const other = v128.load(b + k);
    straight = f64x2.add(straight, f64x2.mul(own, other));
    crossed = f64x2.add(crossed, f64x2.mul(own, v128.shuffle<f64>(other, other, 1, 0)));
  }
  const re = f64x2.extract_lane(straight, 0) + f64x2.extract_lane(straight, 1);
  const im = f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1);
  return abs(re) + abs(im);
}

function power(row: usize, rowBytes: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at = row; at < row + rowBytes; at += 16)
    sum = f64x2.add(sum, f64x2.mul(v128.load(at), v128.load(at)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

const MAX_PORTS = 64;
const ROW_SUMS = memory.data(8 * MAX_PORTS, 16);

/** For each point, Gershgorin's bound on the squared gain: the largest row sum of |S·Sᴴ|. */
export function boundGains(s: usize, points: i32, ports: i32, bounds: usize): void {
  const rowBytes = usize(16 * ports);
  for (let point = 0; point < points; point++, s += rowBytes * usize(ports)) {
    for (let row = 0; row < ports; row++) {
      const own = s + usize(row) * rowBytes;
      let sum = power(own, rowBytes);
      for (let earlier = 0; earlier < row; earlier++) {
        const size = overlap(own, s + usize(earlier) * rowBytes, rowBytes);
        store<f64>(ROW_SUMS + 8 * earlier, load<f64>(ROW_SUMS + 8 * earlier) + size);
        sum += size;
      }
      store<f64>(ROW_SUMS + 8 * row, sum);
    }
    let bound: f64 = 0;
    for (let row = 0; row < ports; row++) {
      const sum = load<f64>(ROW_SUMS + 8 * row);
      if (!(sum <= bound)) bound = isNaN(sum) ? Infinity : sum;
    }
    store<f64>(bounds + 8 * point, bound);
  }
}

/** For each point, the largest |Sij − Sji|². */
export function squareAsymmetries(s: usize, points: i32, ports: i32, results: usize): void {
  for (let point = 0; point < points; point++, s += usize(16 * ports * ports)) {
    let worst = f64x2.splat(0);
    for (let row = 1; row < ports; row++) {
      for (let column = 0; column < row; column++) {
        const gap = f64x2.sub(
          v128.load(s + 16 * (row * ports + column)),
          v128.load(s + 16 * (column * ports + row)),
        );
        const squares = f64x2.mul(gap, gap);
        worst = f64x2.pmax(worst, f64x2.add(squares, v128.shuffle<f64>(squares, squares, 1, 0)));
      }
    }
    store<f64>(results + 8 * point, f64x2.extract_lane(worst, 0));
  }
}
