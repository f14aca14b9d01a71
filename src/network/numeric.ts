// Small pieces of statistics and algebra on plain numbers.

export function median(values: ArrayLike<number>): number {
  const { length } = values;
  const own = new Array<number>(length);
  for (let i = 0; i < length; i++) own[i] = values[i];
  if (length === 0 || own.some(Number.isNaN)) return middleOf(Float64Array.from(own).sort());
  select(own, length >> 1, length - 1);
  if (length % 2 === 0) select(own, (length >> 1) - 1, (length >> 1) - 1);
  return middleOf(own);
}

function middleOf(sorted: ArrayLike<number>): number {
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Hoare's selection: puts one value where sorting would, among those up to `last`. */
function select(values: number[], place: number, last: number): void {
  for (let low = 0, high = last; low < high;) {
    const pivot = values[place];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const kept = values[i];
      values[i++] = values[j];
      values[j--] = kept;
    }
    if (j < place) low = i;
    if (place < i) high = j;
  }
}

/** The median of |x| is 0.6745 σ for normal x. */
export const SIGMA_PER_MEDIAN = 1.4826;

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** A 95 % interval reaches this many standard deviations each way. */
export const COVERAGE_FACTOR = 1.96;

/**
 * Gauss-Jordan elimination, in place; normal equations need no pivoting. For five unknowns at most,
 * a matrix library would cost every command more to load than all its fits take.
 */
export function solveNormalEquations(normal: number[][], values: number[]): number[] {
  normal.forEach((pivotRow, k) => {
    normal.forEach((row, i) => {
      const factor = i === k ? 0 : row[k] / pivotRow[k];
      for (let j = k; j < row.length; j++) row[j] -= factor * pivotRow[j];
      values[i] -= factor * values[k];
    });
  });
  return values.map((value, k) => value / normal[k][k]);
}

/** The factors with which the curves add up closest to the values, by least squares. */
export function fitCurves(
  curves: readonly (readonly number[])[],
  values: readonly number[],
): number[] {
  const product = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, i) => sum + value * b[i], 0);
  return solveNormalEquations(
    curves.map((a) => curves.map((b) => product(a, b))),
    curves.map((curve) => product(curve, values)),
  );
}

/** The value that this share of the values lie below. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}
