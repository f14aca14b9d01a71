import { complex, divide, magnitude, multiply, subtract, type Complex } from './complex.js';
import { valueAt, type Network } from './network.js';

export type Matrix = readonly (readonly Complex[])[];

export function squareMatrix(size: number, at: (row: number, column: number) => Complex): Matrix {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => at(row, column)),
  );
}

export function matrixAt(network: Network, point: number): Matrix {
  return squareMatrix(network.ports, (row, column) => valueAt(network, point, row, column));
}

/** A·B⁻¹ by Gauss-Jordan elimination with partial pivoting, or null where B is singular. */
export function divideRight(a: Matrix, b: Matrix): Matrix | null {
  const size = b.length;
  // X·B = A is Bᵀ·Xᵀ = Aᵀ, so each working row is a column of B followed by one of A.
  const rows = b.map((_, j) => [...b.map((row) => row[j]), ...a.map((row) => row[j])]);
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (magnitude(rows[i][k]) > magnitude(rows[best][k])) best = i;
    }
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k][k];
    if (!(magnitude(pivot) > 0)) return null;
    rows[k] = rows[k].map((value) => divide(value, pivot));
    for (let i = 0; i < size; i++) {
      const factor = i === k ? complex(0) : rows[i][k];
      rows[i] = rows[i].map((value, j) => subtract(value, multiply(factor, rows[k][j])));
    }
  }
  return squareMatrix(size, (row, column) => rows[column][size + row]);
}
