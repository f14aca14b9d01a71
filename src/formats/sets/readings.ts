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

/** Of what goes into the term's port, the power that the analyzer got back, summed over the sweep. */
function caughtPower({ pair: { network }, term }: TermOfPair): number {
  const { s, ports } = network;
  let power = 0;
  for (let at = 2 * (term % ports); at < s.length; at += 2 * ports)
    power += s[at] ** 2 + s[at + 1] ** 2;
  return power;
}

/** A reading with a phase comes first, and then the one that left the least power to the idle ports' loads. */
export function bestFirst(a: TermOfPair, b: TermOfPair): number {
  const hasPhase = (reading: TermOfPair): number => Number(stateOf(reading) === 'complex');
  const hasIdlePorts = a.pair.ports.some((port) => !b.pair.ports.includes(port));
  return hasPhase(b) - hasPhase(a) || (hasIdlePorts ? caughtPower(b) - caughtPower(a) : 0);
}
