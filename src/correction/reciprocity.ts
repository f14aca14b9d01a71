// A passive part passes the same from port 1 to port 2 as from port 2 to port 1.
import { offsetOf, termName, termState, type Network, type Term } from '../network/network.js';
import type { Warning } from '../network/warnings.js';

/**
 * Fills in the paths from the input that were measured only towards it. Data that has any path in
 * both directions is left alone: a term that is missing there has been lost, and is no choice.
 */
export function byReciprocity(network: Network): { network: Network; warnings: Warning[] } {
  const { ports, frequenciesHz } = network;
  const isMeasured = (row: number, column: number): boolean =>
    termState(network, row, column) !== 'unmeasured';
  const paths = Array.from({ length: ports - 1 }, (_, k): Term => [k + 1, 0]);
  const missing = paths.filter(([row]) => isMeasured(0, row));
  if (missing.length === 0 || missing.some(([row]) => isMeasured(row, 0)))
    return { network, warnings: [] };
  const [s, terms] = [network.s.slice(), [...network.terms]];
  for (const [row] of missing) {
    terms[row * ports] = termState(network, 0, row);
    frequenciesHz.forEach((_, point) => {
      const from = offsetOf(ports, point, 0, row);
      s.copyWithin(offsetOf(ports, point, row, 0), from, from + 2);
    });
  }
  const taken = missing.map(([row]) => `${termName(row, 0)} from ${termName(0, row)}`);
  const message = `Some paths were measured only towards the input. The part is passive, so they are taken by reciprocity: ${taken.join(', ')}.`;
  return { network: { ...network, s, terms }, warnings: [{ code: 'by-reciprocity', message }] };
}
