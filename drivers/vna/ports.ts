// Which terms a capture takes, and what the analyzer calls them.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Term } from '../../src/network/network.js';

export interface TermLayout {
  /** The analyzer port on each port of the result. */
  readonly wiring: readonly number[];
  /** Those of them that the analyzer has. */
  readonly ports: readonly number[];
  readonly terms: readonly Term[];
  readonly names: readonly string[];
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i + 1);
}

/** A one-path analyzer gives what it can of a larger part; any other must have every port. */
export function layOut(
  { ports: analyzerPorts, isOnePath }: { readonly ports: number; readonly isOnePath: boolean },
  wiring: readonly number[] = upTo(isOnePath ? 2 : 4),
  asked?: readonly Term[],
): TermLayout {
  const isPort = (port: number): boolean => Number.isInteger(port) && port >= 1;
  if (wiring.length === 0 || !wiring.every(isPort) || new Set(wiring).size < wiring.length) {
    throw new VnaCompareError('usage', `The wiring ${wiring.join(',')} must name each port once.`);
  }
  if (!isOnePath && Math.max(...wiring) > analyzerPorts) {
    throw new VnaCompareError(
      'instrument',
      `The analyzer has ${analyzerPorts} ports, so it cannot measure on port ${Math.max(...wiring)}. "vna-compare capture --guided" takes a four-port in several connections.`,
    );
  }
  // By column, so that a batch needs few source ports.
  const all = wiring.flatMap((_, column) => wiring.map((_, row): Term => [row, column]));
  const wanted = all.filter(
    ([r, c]) => asked?.some((term) => term[0] === r && term[1] === c) ?? true,
  );
  if (wanted.length === 0 || asked?.flat().some((index) => !(index in wiring))) {
    throw new VnaCompareError('usage', `Ask for terms of a ${wiring.length}-port, counted from 0.`);
  }
  const terms = wanted.filter(
    ([row, column]) => !isOnePath || (wiring[column] === 1 && wiring[row] <= analyzerPorts),
  );
  if (terms.length === 0) {
    throw new VnaCompareError(
      'instrument',
      "The analyzer measures only S11 and S21, and none of the terms that are needed lies there. Put the part's input on its port 1.",
    );
  }
  const names = terms.map(([row, column]) => `S${wiring[row]}${wiring[column]}`);
  return { wiring, ports: wiring.filter((port) => port <= analyzerPorts), terms, names };
}
