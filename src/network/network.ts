import { complex, type Complex } from './complex.js';

/**
 * How much of a term the data holds. A `magnitude` term is stored with zero phase and an
 * `unmeasured` one as zeros; neither filler may reach a result.
 */
export type TermState = 'complex' | 'magnitude' | 'unmeasured';

/** S-parameters over frequency. Never mutated: every operation returns a new one. */
export interface Network {
  readonly ports: number;
  /** Strictly rising. */
  readonly frequenciesHz: Float64Array;
  /** Real and imaginary parts by point, then row, then column: see `offsetOf`. */
  readonly s: Float64Array;
  /** One real reference impedance a port. */
  readonly referenceOhms: readonly number[];
  /** Row by row, `ports` × `ports`. */
  readonly terms: readonly TermState[];
  /** The file's header, a line each, without the comment mark. `provenanceOf` gives what it says. */
  readonly comments: readonly string[];
}

/** Row and column of a term, from 0. */
export type Term = readonly [row: number, column: number];

/** A device that can be asked for its S-parameters at any frequencies. */
export type Device = (frequenciesHz: Float64Array) => Network;

/** Index in `s` of a term's real part; the imaginary part follows it. All counts start at 0. */
export function offsetOf(ports: number, point: number, row: number, column: number): number {
  return ((point * ports + row) * ports + column) * 2;
}

export function valueAt(network: Network, point: number, row: number, column: number): Complex {
  const offset = offsetOf(network.ports, point, row, column);
  return complex(network.s[offset], network.s[offset + 1]);
}

export function termState(network: Network, row: number, column: number): TermState {
  return network.terms[row * network.ports + column];
}

/** `S21` for row 1, column 0; `S10,2` where a port number has two digits. */
export function termName(row: number, column: number): string {
  return `S${row + 1}${row > 8 || column > 8 ? ',' : ''}${column + 1}`;
}

/** The reverse of `termName`, in either case; undefined for any other text. */
export function parseTerm(name: string): Term | undefined {
  const match = /^S([1-9])([1-9])$/i.exec(name) ?? /^S([1-9]\d?),([1-9]\d?)$/i.exec(name);
  return match ? [Number(match[1]) - 1, Number(match[2]) - 1] : undefined;
}

/** Row by row. */
export function allTerms(ports: number): Term[] {
  return Array.from({ length: ports * ports }, (_, k) => [Math.floor(k / ports), k % ports]);
}

/** Undefined if the network has no such term. */
export function termNamed({ ports }: Network, name: string): Term | undefined {
  const term = parseTerm(name);
  return term && Math.max(...term) < ports ? term : undefined;
}

export function termsInState(network: Network, state: TermState): string[] {
  const { ports, terms } = network;
  return terms.flatMap((term, i) =>
    term === state ? [termName(Math.floor(i / ports), i % ports)] : [],
  );
}

/** A network with every term known, from a function that gives the matrix at each frequency. */
export function buildNetwork(
  frequenciesHz: Float64Array,
  referenceOhms: readonly number[],
  matrixAt: (frequencyHz: number, point: number) => readonly (readonly Complex[])[],
): Network {
  const ports = referenceOhms.length;
  const s = new Float64Array(frequenciesHz.length * ports * ports * 2);
  let offset = 0;
  frequenciesHz.forEach((frequencyHz, point) => {
    for (const row of matrixAt(frequencyHz, point)) {
      for (const value of row) {
        s[offset++] = value.re;
        s[offset++] = value.im;
      }
    }
  });
  const terms = new Array<TermState>(ports * ports).fill('complex');
  return { ports, frequenciesHz, s, referenceOhms, terms, comments: [] };
}

export function linearSweepHz(startHz: number, stopHz: number, points: number): Float64Array {
  return Float64Array.from({ length: points }, (_, i) =>
    i === points - 1 ? stopHz : startHz + ((stopHz - startHz) * i) / (points - 1),
  );
}

/** Analyzers write a term that they did not measure as 0 or as −200 dB (1e-10, plus rounding). */
export const BLANK_MAGNITUDE = 1.01e-10;

/** Marks as unmeasured each term that is blank at every point. */
export function markBlankTerms(network: Network): Network {
  const { s, ports } = network;
  const isBlank = (term: number): boolean => {
    for (let i = term * 2; i < s.length; i += ports * ports * 2) {
      if (Math.hypot(s[i], s[i + 1]) > BLANK_MAGNITUDE) return false;
    }
    return true;
  };
  const terms = network.terms.map((state, term) => (isBlank(term) ? 'unmeasured' : state));
  return { ...network, terms };
}
