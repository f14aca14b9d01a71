// The readings of one term, in the files that a device was measured in.
import type { Network, TermState } from '../../network/network.js';

/** A measurement of some of a device's ports, with the others terminated. */
export interface PairFile {
  readonly name: string;
  /** The device port, counted from 1, on each of the network's ports. */
  readonly ports: readonly number[];
  readonly network: Network;
}

export interface TermOfPair {
  readonly pair: PairFile;
  /** Index in the pair's own terms. */
  readonly term: number;
}

export function stateOf({ pair, term }: TermOfPair): TermState {
  return pair.network.terms[term];
}

export function termValue(
  { pair: { network }, term }: TermOfPair,
  point: number,
): [number, number] {
  const at = (point * network.terms.length + term) * 2;
  return [network.s[at], network.s[at + 1]];
}

/** What the analyzer's other ports caught of the power into the term's port, summed over the sweep. */
function caughtPower({ pair: { network }, term }: TermOfPair): number {
  const { s, ports } = network;
  const column = term % ports;
  let power = 0;
  for (let cell = column; 2 * cell < s.length; cell += ports) {
    const isReflection = Math.floor(cell / ports) % ports === column;
    if (!isReflection) power += s[2 * cell] ** 2 + s[2 * cell + 1] ** 2;
  }
  return power;
}

/**
 * The readings with the best in front: the first that has a phase, unless another kept over twice
 * as much power away from the idle ports' loads.
 */
export function bestFirst(readings: readonly TermOfPair[]): readonly TermOfPair[] {
  const withPhase = readings.filter((reading) => stateOf(reading) === 'complex');
  if (readings.length < 2 || withPhase.length === 0) return readings;
  const powers = withPhase.map(caughtPower);
  const best = withPhase[powers.findIndex((power) => 2 * power >= Math.max(...powers))];
  return [best, ...readings.filter((reading) => reading !== best)];
}
