// Mixed-mode S-parameters (Bockelman and Eisenstadt, IEEE T-MTT, 1995): M·S·Mᵀ, where M is orthogonal.
import { VnaCompareError } from './errors.js';
import {
  allTerms,
  offsetOf,
  parseTerm,
  termName,
  termState,
  type Network,
  type Term,
  type TermState,
} from './network.js';

/** The positive and the negative port of each pair, counted from 1. */
export type PortPairs = readonly (readonly [positive: number, negative: number])[];

export interface PortMode {
  /** Single-ended, differential or common. */
  readonly letter: 's' | 'd' | 'c';
  /** Ports in no pair are numbered first, and then the pairs. */
  readonly number: number;
  /** Its row of M: each port from 0, with its weight. */
  readonly weights: readonly (readonly [port: number, weight: number])[];
}

/** The common modes come last, so the second mode and the first give the main path. */
export function modesOf(ports: number, pairs: PortPairs): PortMode[] {
  const singles = Array.from({ length: ports }, (_, port) => port)
    .filter((port) => !pairs.flat().includes(port + 1))
    .map((port, k): PortMode => ({ letter: 's', number: k + 1, weights: [[port, 1]] }));
  const ofPairs = (letter: 'd' | 'c', sign: number): PortMode[] =>
    pairs.map(([positive, negative], k) => ({
      letter,
      number: singles.length + k + 1,
      weights: [
        [positive - 1, Math.SQRT1_2],
        [negative - 1, sign * Math.SQRT1_2],
      ],
    }));
  return [...singles, ...ofPairs('d', -1), ...ofPairs('c', 1)];
}

/** Such as `Scd21`; with no modes, such as `S21`. */
export function termLabel(modes: readonly PortMode[] | undefined, [row, column]: Term): string {
  if (!modes) return termName(row, column);
  const [to, from] = [modes[row], modes[column]];
  return `S${to.letter}${from.letter}${termName(to.number - 1, from.number - 1).slice(1)}`;
}

export function isTermLabel(label: string): boolean {
  return parseTerm(label.replace(/^s[sdc]{2}/i, 'S')) !== undefined;
}

/** The reverse of `termLabel`, in either case; undefined for any other text. */
export function termLabelled(
  modes: readonly PortMode[] | undefined,
  label: string,
): Term | undefined {
  if (!modes) return parseTerm(label);
  return allTerms(modes.length).find(
    (term) => termLabel(modes, term).toLowerCase() === label.toLowerCase(),
  );
}

const OHMS_PER_PORT_OHM = { s: 1, d: 2, c: 0.5 };

export function toMixedMode(network: Network, pairs: PortPairs): Network {
  const refuse = (problem: string): never => {
    throw new VnaCompareError('data', `Mixed-mode terms cannot be worked out: ${problem}.`);
  };
  const { ports, referenceOhms } = network;
  const highest = Math.max(...pairs.flat());
  if (highest > ports) refuse(`a pair names port ${highest}, and the data has only ${ports}`);
  if (pairs.some(([a, b]) => referenceOhms[a - 1] !== referenceOhms[b - 1]))
    refuse('the two ports of a pair have different impedances. Renormalise with "convert --z0"');
  const modes = modesOf(ports, pairs);
  const mixed = combined(
    network,
    modes.map(({ weights }) => weights),
    modes.map(({ letter, weights }) => OHMS_PER_PORT_OHM[letter] * referenceOhms[weights[0][0]]),
  );
  return mixed.terms.includes('complex')
    ? mixed
    : refuse('that needs the magnitude and phase of every path between two pairs');
}

/** The reverse of `toMixedMode`. With no pairs, the network is single-ended already. */
export function toSingleEnded(network: Network, pairs: PortPairs | null | undefined): Network {
  if (!pairs) return network;
  const modes = modesOf(network.ports, pairs);
  const rows = modes.map((_, port) =>
    modes.flatMap(({ weights }, mode) =>
      weights.filter(([own]) => own === port).map(([, weight]) => [mode, weight] as const),
    ),
  );
  const ohms = rows.map(
    ([[mode]]) => network.referenceOhms[mode] / OHMS_PER_PORT_OHM[modes[mode].letter],
  );
  return combined(network, rows, ohms);
}

/** A term that needs one with no phase is unmeasured. */
function combined(
  network: Network,
  rows: readonly PortMode['weights'][],
  referenceOhms: readonly number[],
): Network {
  const { ports } = network;
  const s = new Float64Array(network.s.length);
  const terms = allTerms(ports).map(([row, column]): TermState => {
    const shares = rows[row].flatMap(([i, a]) =>
      rows[column].map(([j, b]) => ({ i, j, weight: a * b })),
    );
    if (shares.some(({ i, j }) => termState(network, i, j) !== 'complex')) return 'unmeasured';
    for (const { i, j, weight } of shares) {
      for (let point = 0; point < network.frequenciesHz.length; point++) {
        const from = offsetOf(ports, point, i, j);
        const to = offsetOf(ports, point, row, column);
        s[to] += weight * network.s[from];
        s[to + 1] += weight * network.s[from + 1];
      }
    }
    return 'complex';
  });
  return { ...network, s, terms, referenceOhms };
}
