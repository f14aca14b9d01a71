// Weighted linear least squares, and the straight lines and polynomials that are fitted with it.

/**
 * The factors with which the curves add up closest to the values. A weight multiplies the square of
 * its point's residual, so it is 1/σ² where the noise is known. A small `ridge` gives an answer
 * also where the curves are not independent.
 */
export function fitCurves(
  curves: readonly ArrayLike<number>[],
  values: ArrayLike<number>,
  weights?: readonly number[],
  ridge = 0,
): number[] {
  const typed = curves.map(asTyped);
  const targets = asTyped(values);
  const normal = curves.map(() => curves.map(() => 0));
  const products = typed.map((curve, row) => {
    const weighted = weights ? curve.map((value, k) => value * weights[k]) : curve;
    for (let column = 0; column <= row; column++)
      normal[row][column] = normal[column][row] = dot(weighted, typed[column]);
    normal[row][row] *= 1 + ridge;
    return dot(weighted, targets);
  });
  return solveNormalEquations(normal, products);
}

/** A loop that sees more than one kind of array is ten times slower. */
function asTyped(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/**
 * Gauss-Jordan elimination, in place; normal equations need no pivoting. For five unknowns at most,
 * a matrix library would cost every command more to load than all its fits take.
 */
function solveNormalEquations(normal: number[][], values: number[]): number[] {
  normal.forEach((pivotRow, k) => {
    normal.forEach((row, i) => {
      const factor = i === k ? 0 : row[k] / pivotRow[k];
      for (let j = k; j < row.length; j++) row[j] -= factor * pivotRow[j];
      values[i] -= factor * values[k];
    });
  });
  return values.map((value, k) => value / normal[k][k]);
}

export interface FittedLine {
  readonly slope: number;
  /** The line passes through the weighted means of x and y. */
  readonly meanX: number;
  readonly meanY: number;
  /** Σw·(x − meanX)². The variance of the slope is that of a point of weight 1, divided by this. */
  readonly spreadX: number;
}

export function fitLine(
  xs: readonly number[],
  ys: readonly number[],
  weights: readonly number[] = xs.map(() => 1),
): FittedLine {
  const totalWeight = weights.reduce((sum, weight) => sum + weight, 0);
  const weightedSum = (values: readonly number[]): number => dot(asTyped(weights), asTyped(values));
  const meanX = weightedSum(xs) / totalWeight;
  const meanY = weightedSum(ys) / totalWeight;
  // About the means, a narrow span far from 0 Hz loses no digits.
  const offsetsX = xs.map((x) => x - meanX);
  const offsetsY = ys.map((y) => y - meanY);
  const [slope] = fitCurves([offsetsX], offsetsY, weights);
  const spreadX = offsetsX.reduce((sum, offset, k) => sum + weights[k] * offset ** 2, 0);
  return { slope, meanX, meanY, spreadX };
}

export interface Polynomial {
  readonly at: (hz: number) => number;
  readonly slopeAt: (hz: number) => number;
}

/** The polynomial through the points of a sweep from `first` to `last`, both included. */
export function fitPolynomial(
  frequenciesHz: Float64Array,
  valueAt: (point: number) => number,
  [first, last]: readonly [first: number, last: number],
  degree: number,
): Polynomial {
  // Frequency is mapped onto −1..1, which keeps the normal equations well conditioned.
  const middleHz = (frequenciesHz[first] + frequenciesHz[last]) / 2;
  const halfHz = frequenciesHz[last] - middleHz;
  const values: number[] = [];
  const powers = Array.from({ length: degree + 1 }, (): number[] => []);
  for (let point = first; point <= last; point++) {
    const x = (frequenciesHz[point] - middleHz) / halfHz;
    values.push(valueAt(point));
    for (let k = 0, power = 1; k <= degree; k++, power *= x) powers[k].push(power);
  }
  const terms = fitCurves(powers, values);
  const slopes = terms.slice(1).map((term, k) => (term * (k + 1)) / halfHz);
  const horner = (coefficients: number[]) => (hz: number) =>
    coefficients.reduceRight((sum, term) => (sum * (hz - middleHz)) / halfHz + term, 0);
  return { at: horner(terms), slopeAt: horner(slopes) };
}
