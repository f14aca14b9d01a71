// A linear fit under several priors at once. Each counts by how well it predicts the data, so the
// spread of the result covers every answer that fits (Hoeting et al., "Bayesian Model Averaging", 1999).
import { CholeskyDecomposition, Matrix, type AbstractMatrix } from 'ml-matrix';
import { dot } from '../network/linear-fit.js';

export interface Prior {
  readonly odds: number;
  /** The standard deviation of each parameter about 0. */
  readonly spreads: readonly number[];
}

export interface Average {
  readonly mean: readonly number[];
  /** Within each prior, and between them. */
  readonly covariance: () => AbstractMatrix;
}

/** A prior with less of the weight changes nothing. */
const MIN_WEIGHT = 1e-3;

/** `columns` holds each parameter's effect on `values`, whose errors have a variance of 1. */
export function averagedFit(
  columns: readonly Float64Array[],
  values: Float64Array,
  priors: readonly Prior[],
): Average {
  const size = columns.length;
  const normal = new Matrix(size, size);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++) {
      const product = dot(column, columns[j]);
      normal.set(i, j, product).set(j, i, product);
    }
  });
  const pull = Matrix.columnVector(columns.map((column) => dot(column, values)));
  // Only the diagonal differs from one prior to the next.
  const precision = normal.clone();
  const fits = priors.map(({ odds, spreads }) => {
    spreads.forEach((spread, k) => precision.set(k, k, normal.get(k, k) + 1 / spread ** 2));
    const factor = new CholeskyDecomposition(precision);
    const solution = factor.solve(pull);
    const logVolume = spreads.reduce(
      (sum, spread, k) => sum + Math.log(spread * factor.lowerTriangularMatrix.get(k, k)),
      0,
    );
    return { factor, solution, logEvidence: Math.log(odds) + solution.dot(pull) / 2 - logVolume };
  });
  const best = Math.max(...fits.map(({ logEvidence }) => logEvidence));
  const kept = fits
    .map((fit) => ({ ...fit, weight: Math.exp(fit.logEvidence - best) }))
    .filter(({ weight }) => weight > MIN_WEIGHT);
  const total = kept.reduce((sum, { weight }) => sum + weight, 0);
  const mean = kept.reduce(
    (sum, { solution, weight }) => sum.add(Matrix.mul(solution, weight / total)),
    Matrix.zeros(size, 1),
  );
  return {
    mean: mean.to1DArray(),
    covariance: () =>
      kept.reduce(
        (sum, { factor, solution, weight }) => {
          const apart = Matrix.sub(solution, mean);
          const own = factor.solve(Matrix.eye(size)).add(apart.mmul(apart.transpose()));
          return sum.add(own.mul(weight / total));
        },
        Matrix.zeros(size, size),
      ),
  };
}
