import { CORRECTIONS } from '../../network/applied.js';
import { VnaCompareError } from '../../network/errors.js';
import { joinedHeader } from '../../network/header.js';
import { provenanceOf, withHeader } from '../../network/provenance.js';
import { rangesWhere } from '../../network/sweep.js';
import type { Warning } from '../../network/warnings.js';
import { termName, type Network, type TermState } from '../../network/network.js';
import { formatFrequency, toDb } from '../../network/units.js';
import { baseName, checkSize, type Reading } from '../reading.js';
import { sweepDifference } from '../traces.js';

/** A measurement of some of a device's ports, with the others terminated. */
export interface PairFile {
  readonly name: string;
  /** The device port, counted from 1, on each of the network's ports. */
  readonly ports: readonly number[];
  readonly network: Network;
}

/** Reconnecting a good cable moves a term by less; this much turns −20 dB into −18.4 dB. */
const REPEATABILITY = 0.02;

interface TermOfPair {
  readonly pair: PairFile;
  /** Index in the pair's own terms. */
  readonly term: number;
}

/** One network from its parts. Of a term measured twice, the first reading with a phase is kept. */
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
  const warnings: Warning[] = [];
  const terms = sources.map((readings, term): TermState => {
    const kept = readings.find((source) => stateOf(source) === 'complex') ?? readings.at(0);
    if (kept === undefined) return 'unmeasured';
    frequenciesHz.forEach((_, point) => {
      s.set(termValue(kept, point), (point * sources.length + term) * 2);
    });
    const name = termName(Math.floor(term / portCount), term % portCount);
    warnings.push(...disagreement(name, kept, readings));
    return stateOf(kept);
  });
  checkSameCorrections(pairs);
  const header = joinedHeader(
    pairs.map(({ network }) => network),
    pairs.map(({ name, ports }) => `Ports ${ports.join(',')} from ${baseName(name)}`),
  );
  const referenceOhms = sharedReferences(pairs, portCount);
  return {
    network: withHeader({ ports: portCount, frequenciesHz, s, referenceOhms, terms }, header),
    warnings,
  };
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

function stateOf({ pair, term }: TermOfPair): TermState {
  return pair.network.terms[term];
}

function termValue({ pair: { network }, term }: TermOfPair, point: number): [number, number] {
  const at = (point * network.terms.length + term) * 2;
  return [network.s[at], network.s[at + 1]];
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

function disagreement(name: string, kept: TermOfPair, readings: readonly TermOfPair[]): Warning[] {
  const { frequenciesHz } = kept.pair.network;
  let worst = { difference: REPEATABILITY, point: 0, other: kept };
  const differing = new Set<number>();
  for (const other of readings.filter((source) => source !== kept)) {
    for (let point = 0; point < frequenciesHz.length; point++) {
      const [a, b] = [termValue(kept, point), termValue(other, point)];
      const difference =
        stateOf(other) === 'complex'
          ? Math.hypot(a[0] - b[0], a[1] - b[1])
          : Math.abs(Math.hypot(...a) - b[0]);
      if (difference > REPEATABILITY) differing.add(point);
      if (difference > worst.difference) worst = { difference, point, other };
    }
  }
  const { difference, point, other } = worst;
  if (other === kept) return [];
  const level = (source: TermOfPair): string =>
    `${toDb(Math.hypot(...termValue(source, point))).toFixed(1)} dB in ${baseName(source.pair.name)}`;
  const message = `The readings of ${name} differ by up to ${difference.toFixed(3)} as vectors: at ${formatFrequency(frequenciesHz[point])} it is ${level(kept)}, which is used, and ${level(other)}. Check the loads on the idle ports, the connectors, and which port is which.`;
  return [
    {
      code: 'repeats-disagree',
      message,
      rangesHz: rangesWhere(frequenciesHz, (k) => differing.has(k)),
    },
  ];
}
