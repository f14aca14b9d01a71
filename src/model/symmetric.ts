import { complex, polar, type Complex } from '../network/complex.js';
import type { Matrix } from '../network/matrix.js';

/** A quantity for each way of driving a four-port that has two mirror planes. */
export interface ByMode<T> {
  /** Both lines in phase; the plane half-way along them is an open or a short. */
  readonly evenOpen: T;
  readonly evenShort: T;
  /** The two lines in antiphase. */
  readonly oddOpen: T;
  readonly oddShort: T;
}

/** S11, S21, S31 and S41: the input's own end, the far end, the other line's near and far end. */
export type FirstColumn = readonly [Complex, Complex, Complex, Complex];

/** Superposes the reflections of the four quarter circuits (Wang et al., eq. 1, halved again). */
export function columnFromModes(modes: ByMode<Complex>): FirstColumn {
  const { evenOpen: a, evenShort: b, oddOpen: c, oddShort: d } = modes;
  const sum = (end: number, line: number): Complex =>
    complex(
      (a.re + end * b.re + line * (c.re + end * d.re)) / 4,
      (a.im + end * b.im + line * (c.im + end * d.im)) / 4,
    );
  return [sum(1, 1), sum(-1, 1), sum(1, -1), sum(-1, -1)];
}

/**
 * The same for lossless quarter circuits, each given as its susceptance times Z0. The reflection
 * (1 − jb)/(1 + jb) is written as an angle, so it stays finite where b does not: at 0 Hz, and at
 * θ = 90°, where the paper's eqs. 6 and 7 divide by zero.
 */
export function columnFromSusceptances(b: ByMode<number>): FirstColumn {
  const reflection = (susceptance: number): Complex => polar(1, -2 * Math.atan(susceptance));
  return columnFromModes({
    evenOpen: reflection(b.evenOpen),
    evenShort: reflection(b.evenShort),
    oddOpen: reflection(b.oddOpen),
    oddShort: reflection(b.oddShort),
  });
}

/** Each mirror plane flips one bit of a port's index, so the first column holds every term. */
export function matrixFromColumn(column: FirstColumn): Matrix {
  return column.map((_, row) => column.map((_, j) => column[row ^ j]));
}
