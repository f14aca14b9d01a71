// Weighted linear least squares, and the straight lines and polynomials that are fitted with it.

/**
 * The factors with which the curves add up closest to the values. A weight multiplies the square of
 * its point's residual, so it is 1/σ² where the noise is known.
 */
export function fitCurves(
  curves: readonly (readonly number[])[],
  values: readonly number[],
  weights?: readonly number[],
): number[] {
  const normal = curves.map(() => curves.map(() => 0));
  const products = curves.map((curve, row) => {
    const weighted = weights ? curve.map((value, k) => value * weights[k]) : curve;
    for (let column = 0; column <= row; column++)
      normal[row][column] = normal[column][row] = dot(weighted, curves[column]);
    return dot(weighted, values);
  });
  return solveNormalEquations(normal, products);
}

function dot(a: readonly number[], b: readonly number[]): number {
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
  const meanX = dot(weights, xs) / totalWeight;
  const meanY = dot(weights, ys) / totalWeight;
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
