// Data as the fits see it: one flat array, with each reciprocal pair of terms averaged.
import type { FirstColumn } from '../model/symmetric.js';
import {
  offsetOf,
  termState,
  type Network,
  type Term,
  type TermState,
} from '../network/network.js';

export interface Grid {
  readonly frequenciesHz: Float64Array;
  /** Row ≥ column. */
  readonly terms: readonly Term[];
  /** Half-way between the bands. It makes the parameters of a fit free of units. */
  readonly middleHz: number;
  /** The one-way delay that alignment has taken off each port, so the connector lies that far outside. */
  readonly removedSeconds: readonly number[];
}

export interface Samples extends Grid {
  /** Real and imaginary parts, by point and then by term. */
  readonly values: Float64Array;
  /** By term: √2 for the mean of two, so that all have the same noise. */
  readonly weights: readonly number[];
}

function knownSides(network: Network, [row, column]: Term): Term[] {
  const sides: Term[] =
    row === column
      ? [[row, row]]
      : [
          [row, column],
          [column, row],
        ];
  return sides.filter((side) => termState(network, ...side) === 'complex');
}

/** The terms whose phase every one of the networks has. */
export function sharedTerms(networks: readonly Network[]): Term[] {
  return [0, 1, 2, 3]
    .flatMap((row) => [0, 1, 2, 3].slice(0, row + 1).map((column): Term => [row, column]))
    .filter((term) => networks.every((network) => knownSides(network, term).length > 0));
}

export function samplesOf(
  network: Network,
  { terms, middleHz, removedSeconds }: Omit<Grid, 'frequenciesHz'>,
): Samples {
  const { frequenciesHz } = network;
  const sides = terms.map((term) => knownSides(network, term));
  const values = new Float64Array(frequenciesHz.length * terms.length * 2);
  let at = 0;
  for (let point = 0; point < frequenciesHz.length; point++) {
    for (const both of sides) {
      for (const side of both) {
        const offset = offsetOf(4, point, ...side);
        values[at] += network.s[offset] / both.length;
        values[at + 1] += network.s[offset + 1] / both.length;
      }
      at += 2;
    }
  }
  return {
    frequenciesHz,
    terms,
    middleHz,
    removedSeconds,
    values,
    weights: sides.map(({ length }) => Math.sqrt(length)),
  };
}

/** The values of a circuit with two mirror planes, from its first column at each point. */
export function sampledValues(grid: Grid, columnAt: (point: number) => FirstColumn): Float64Array {
  const values = new Float64Array(grid.frequenciesHz.length * grid.terms.length * 2);
  const entries = grid.terms.map(([row, column]) => row ^ column);
  let at = 0;
  for (let point = 0; point < grid.frequenciesHz.length; point++) {
    const column = columnAt(point);
    for (const entry of entries) {
      values[at++] = column[entry].re;
      values[at++] = column[entry].im;
    }
  }
  return values;
}

export function networkFromSamples(grid: Grid, values: Float64Array, z0Ohms: number): Network {
  const s = new Float64Array(grid.frequenciesHz.length * 32);
  const terms = new Array<TermState>(16).fill('unmeasured');
  grid.terms.forEach(([row, column], k) => {
    terms[row * 4 + column] = terms[column * 4 + row] = 'complex';
    for (let point = 0; point < grid.frequenciesHz.length; point++) {
      const at = (point * grid.terms.length + k) * 2;
      s.set(values.subarray(at, at + 2), offsetOf(4, point, row, column));
      s.set(values.subarray(at, at + 2), offsetOf(4, point, column, row));
    }
  });
  const referenceOhms = new Array<number>(4).fill(z0Ohms);
  return { ports: 4, frequenciesHz: grid.frequenciesHz, s, referenceOhms, terms, comments: [] };
}
