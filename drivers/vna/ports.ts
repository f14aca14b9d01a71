// Which terms a capture takes, and what the analyzer calls them.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Term } from '../../src/network/network.js';

export interface TermLayout {
  /** The analyzer port on each port of the result. */
  readonly wiring: readonly number[];
  readonly terms: readonly Term[];
  readonly names: readonly string[];
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i + 1);
}

export function layOut(
  analyzerPorts: number,
  wiring: readonly number[] = upTo(4),
  asked?: readonly Term[],
): TermLayout {
  const isPort = (port: number): boolean => Number.isInteger(port) && port >= 1;
  if (wiring.length === 0 || !wiring.every(isPort) || new Set(wiring).size < wiring.length) {
    throw new VnaCompareError('usage', `The wiring ${wiring.join(',')} must name each port once.`);
  }
  if (Math.max(...wiring) > analyzerPorts) {
    throw new VnaCompareError(
      'instrument',
      `The analyzer has ${analyzerPorts} ports, so it cannot measure on port ${Math.max(...wiring)}. "vna-compare capture --guided" takes a four-port in several connections.`,
    );
  }
  // By column, so that a batch needs few source ports.
  const all = wiring.flatMap((_, column) => wiring.map((_, row): Term => [row, column]));
  const terms = all.filter(
    ([r, c]) => asked?.some((term) => term[0] === r && term[1] === c) ?? true,
  );
  if (terms.length === 0 || asked?.flat().some((index) => !(index in wiring))) {
    throw new VnaCompareError('usage', `Ask for terms of a ${wiring.length}-port, counted from 0.`);
  }
  return { wiring, terms, names: terms.map(([row, column]) => `S${wiring[row]}${wiring[column]}`) };
}
