// Levenberg-Marquardt. ml-levenberg-marquardt takes uphill steps, and says neither whether it
// converged nor how well each parameter is known; the fits here need all three.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot } from './linear-fit.js';

/** Parameters should be scaled so that 1 is a large change. NaN marks a forbidden point. */
export type Residuals = (parameters: readonly number[]) => Float64Array;

export interface Solution {
  readonly parameters: readonly number[];
  /** The sum of the squared residuals. */
  readonly cost: number;
  readonly converged: boolean;
  /** (JᵀJ)⁻¹: the covariance, if each residual has a variance of 1. Null if it is singular. */
  readonly covariance: Matrix | null;
}

const STEP = 1e-6;
const MAX_ITERATIONS = 150;
const MAX_DAMPING = 1e8;

/** It has converged when a step gains less than `tolerance`, in the units of the cost. */
export function leastSquares(
  residuals: Residuals,
  start: readonly number[],
  tolerance: number,
): Solution {
  let parameters = start;
  let r = residuals(parameters);
  let cost = dot(r, r);
  let damping = 1e-4;
  let converged = false;
  let normal = Matrix.zeros(start.length, start.length);
  for (let i = 0; i < MAX_ITERATIONS && !converged && Number.isFinite(cost); i++) {
    const columns = jacobian(residuals, parameters, r);
    normal = gram(columns);
    const downhill = Matrix.columnVector(columns.map((column) => -dot(column, r)));
    if (!Number.isFinite(downhill.sum())) break;
    const before = cost;
    for (; cost === before && damping < MAX_DAMPING; damping *= 10) {
      const ridge = Matrix.diag(normal.diag().map((value) => damping * value + 1e-12));
      const step = solve(Matrix.add(normal, ridge), downhill);
      if (!step) continue;
      const trial = parameters.map((value, k) => value + step.get(k, 0));
      const trialResiduals = residuals(trial);
      const trialCost = dot(trialResiduals, trialResiduals);
      if (trialCost < cost) [parameters, r, cost] = [trial, trialResiduals, trialCost];
    }
    damping /= 100;
    converged = before - cost < tolerance;
  }
  return {
    parameters,
    cost: Number.isFinite(cost) ? cost : Infinity,
    converged,
    covariance: solve(normal, Matrix.eye(start.length)),
  };
}

function jacobian(residuals: Residuals, at: readonly number[], r: Float64Array): Float64Array[] {
  return at.map((_, k) => {
    const column = residuals(at.map((value, j) => (j === k ? value + STEP : value)));
    for (let i = 0; i < r.length; i++) column[i] = (column[i] - r[i]) / STEP;
    return column;
  });
}

function gram(columns: readonly Float64Array[]): Matrix {
  const matrix = new Matrix(columns.length, columns.length);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++) {
      const value = dot(column, columns[j]);
      matrix.set(i, j, value).set(j, i, value);
    }
  });
  return matrix;
}

function solve(symmetric: Matrix, right: Matrix): Matrix | null {
  if (!Number.isFinite(symmetric.sum())) return null;
  const cholesky = new CholeskyDecomposition(symmetric);
  return cholesky.isPositiveDefinite() ? cholesky.solve(right) : null;
}
