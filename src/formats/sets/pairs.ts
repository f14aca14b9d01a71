import { CORRECTIONS } from '../../network/applied.js';
import { VnaCompareError } from '../../network/errors.js';
import { joinedHeader, withLines } from '../../network/header.js';
import type { TermState } from '../../network/network.js';
import { provenanceOf, withHeader } from '../../network/provenance.js';
import { baseName, checkSize, type Reading } from '../reading.js';
import { sweepDifference } from '../traces.js';
import { bestFirst, stateOf, termValue, type PairFile, type TermOfPair } from './readings.js';
import { compareRepeats } from './repeats.js';

/** One network from its parts. Of a term measured twice, the best reading is kept. */
export function assemblePairs(pairs: readonly PairFile[], portCount: number): Reading {
  if (pairs.length === 0) throw new VnaCompareError('usage', 'Give at least one file.');
  const { frequenciesHz } = pairs[0].network;
  checkSize(pairs[0].name, portCount, frequenciesHz.length);
  const sources = Array.from({ length: portCount ** 2 }, (): TermOfPair[] => []);
  for (const pair of pairs) {
    checkPorts(pair, portCount);
    checkSameSweep(pairs[0], pair);
    const { ports, terms } = pair.network;
    terms.forEach((state, term) => {
      const [row, column] = [pair.ports[Math.floor(term / ports)], pair.ports[term % ports]];
      if (state !== 'unmeasured') sources[(row - 1) * portCount + column - 1].push({ pair, term });
    });
  }
  const s = new Float64Array(frequenciesHz.length * sources.length * 2);
  const ranked = sources.map(bestFirst);
  const terms = ranked.map((readings, term): TermState => {
    const kept = readings.at(0);
    if (kept === undefined) return 'unmeasured';
    frequenciesHz.forEach((_, point) => {
      s.set(termValue(kept, point), (point * sources.length + term) * 2);
    });
    return stateOf(kept);
  });
  checkSameCorrections(pairs);
  const referenceOhms = sharedReferences(pairs, portCount);
  const header = joinedHeader(
    pairs.map(({ network }) => network),
    pairs.map(({ name, ports }) => `Ports ${ports.join(',')} from ${baseName(name)}`),
  );
  const network = withHeader({ ports: portCount, frequenciesHz, s, referenceOhms, terms }, header);
  const { lines, warnings } = compareRepeats(network, ranked);
  return { network: withLines(network, lines), warnings };
}

function checkSameCorrections(pairs: readonly PairFile[]): void {
  for (const kind of CORRECTIONS) {
    const [had, lacks] = [true, false].map((wanted) =>
      pairs.find(({ network }) => (provenanceOf(network).applied[kind] !== null) === wanted),
    );
    if (!had || !lacks) continue;
    throw new VnaCompareError(
      'data',
      `${lacks.name}: it has not been corrected for the ${kind}, and ${had.name} has. Give files that are all raw, or all corrected.`,
    );
  }
}

function checkPorts({ name, ports, network }: PairFile, portCount: number): void {
  const inRange = ports.every((port) => Number.isInteger(port) && port >= 1 && port <= portCount);
  if (inRange && ports.length === network.ports && new Set(ports).size === ports.length) return;
  throw new VnaCompareError(
    'usage',
    `${name}: it holds a ${network.ports}-port, so it needs ${network.ports} different device ports from 1 to ${portCount}, not ${ports.join(',')}. Give them with --pair.`,
  );
}

function checkSameSweep(first: PairFile, other: PairFile): void {
  const difference = sweepDifference(first.network.frequenciesHz, other.network.frequenciesHz);
  if (difference === null) return;
  throw new VnaCompareError(
    'data',
    `${other.name}: its sweep is not that of ${first.name}: ${difference}. Measure every pair with the same sweep.`,
  );
}

function sharedReferences(pairs: readonly PairFile[], portCount: number): number[] {
  const known = new Map<number, { ohms: number; name: string }>();
  for (const { name, ports, network } of pairs) {
    ports.forEach((port, i) => {
      const ohms = network.referenceOhms[i];
      const earlier = known.get(port) ?? { ohms, name };
      known.set(port, earlier);
      if (earlier.ohms === ohms) return;
      throw new VnaCompareError(
        'data',
        `${name}: port ${port} is referred to ${ohms} Ω here and to ${earlier.ohms} Ω in ${earlier.name}. Measure every pair in the same impedance.`,
      );
    });
  }
  const usual = pairs[0].network.referenceOhms[0];
  return Array.from({ length: portCount }, (_, i) => known.get(i + 1)?.ohms ?? usual);
}
