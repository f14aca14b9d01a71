// One device from one file, or from the files of its pairs or its traces.
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Calibration } from '../correction/calibration.js';
import { calibratedNetwork, calibratedPairs } from '../correction/correct.js';
import type { SourceFile } from '../correction/standards.js';
import { equalPartWarnings } from '../formats/sets/equal-parts.js';
import { pairsFromNames, type NamedPair } from '../formats/sets/names.js';
import { assemblePairs } from '../formats/sets/pairs.js';
import { readNetwork, readSplitTables } from '../formats/read.js';
import { type Reading, type ReadOptions } from '../formats/reading.js';
import { inContext, VnaCompareError } from '../network/errors.js';
import type { Network } from '../network/network.js';
import type { Warning } from '../network/warnings.js';

export interface LoadedNetwork extends Reading {
  readonly sources: SourceFile[];
}

export interface LoadOptions extends ReadOptions {
  /** A plan's calibration. Pairs must be corrected before they are put together, so it is applied here. */
  readonly calibration?: Calibration | null;
  /** The ports of a device whose pairs name no higher one. The default is 4. */
  readonly fewestPorts?: number;
}

export function sha256Of(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export type BytesOf = (file: string) => Uint8Array;

export function loadDevice(
  bytesOf: BytesOf,
  paths: readonly string[],
  options: LoadOptions,
): LoadedNetwork {
  const { calibration, pairs: givenPairs, terms } = options;
  if (givenPairs && paths.length > 1 && givenPairs.length !== paths.length) {
    throw new VnaCompareError(
      'usage',
      `There are ${paths.length} files and ${givenPairs.length} port pairs. Give --pair once for each file, in the same order.`,
    );
  }
  const shareOf = <T>(list: readonly T[] | undefined, i: number): readonly T[] | undefined =>
    list?.length === paths.length ? list.slice(i, i + 1) : list;
  const files = paths.map((name, i) => ({
    name,
    bytes: bytesOf(name),
    options: { ...options, terms: shareOf(terms, i), pairs: shareOf(givenPairs, i) },
  }));
  const sources = files.map(({ name, bytes }) => ({ path: name, sha256: sha256Of(bytes) }));
  const whole =
    paths.length === 1 && givenPairs?.length !== 1
      ? readNetwork(files[0].bytes, paths[0], options)
      : givenPairs
        ? null
        : readSplitTables(files, options);
  if (whole) {
    if (!calibration) return { ...whole, sources };
    const { network, warnings } = inContext(paths[0], () =>
      calibratedNetwork(whole.network, calibration),
    );
    return { ...whole, network, warnings: [...whole.warnings, ...warnings], sources };
  }

  const parts = files.map(({ name, bytes, options: own }) =>
    readNetwork(bytes, name, { ...own, portCount: undefined }),
  );
  const named = pairsFromNames(paths).map((pair, i) =>
    pair && isPair(paths[i], parts[i].network) ? pair : null,
  );
  const pairs = parts.map(({ network }, i) => ({
    name: paths[i],
    network,
    ports: givenPairs?.[i] ?? portsOf(paths[i], network, named[i]),
  }));
  const taken = pairs.map(({ name, ports }) => `${path.basename(name)} as ${ports.join(',')}`);
  const guesses: Warning[] = [];
  if (!givenPairs && named.some((pair) => pair?.isGuess)) {
    const message = `The names leave open which device port was on the analyzer's port 1. They were taken so: ${taken.join('; ')}. Give --pair for each file to settle it.`;
    guesses.push({ code: 'pairs-guessed', message });
  }
  const portCount =
    options.portCount ?? Math.max(options.fewestPorts ?? 4, ...pairs.flatMap(({ ports }) => ports));
  const { network, warnings } = calibration
    ? calibratedPairs(pairs, portCount, calibration)
    : assemblePairs(pairs, portCount);
  // The headings of a pair are in the analyzer's ports, which its name has just put right.
  const own = parts.flatMap((part, i) =>
    part.warnings.filter(({ code }) => !(code === 'name-disagrees' && named[i] && !givenPairs)),
  );
  return {
    network,
    warnings: [...own, ...guesses, ...equalPartWarnings(pairs), ...warnings],
    choices: parts.flatMap(({ choices = [] }, i) => [
      ...((named[i] ?? givenPairs) ? [`Ports: ${taken[i]}`] : []),
      ...choices.map((choice) => `${path.basename(paths[i])}: ${choice}`),
    ]),
    sources,
  };
}

/** Whether a file's ports are the analyzer's two. A single trace that is named `_S31` has been placed already. */
function isPair(file: string, { ports, terms }: Network): boolean {
  const isOneTrace = terms.filter((state) => state !== 'unmeasured').length === 1;
  return ports === 2 && (/\.s2p$/i.test(file) || !isOneTrace || !/s\d\d\.\w+$/i.test(file));
}

function portsOf(file: string, network: Network, named: NamedPair | null): readonly number[] {
  if (named) return named.ports;
  // A table names its terms by the device's own ports, and holds only some of them.
  const isPartial = network.ports === 1 || network.terms.includes('unmeasured');
  if (isPartial && !/\.(s\d+p|ts)$/i.test(file)) return network.referenceOhms.map((_, i) => i + 1);
  throw new VnaCompareError(
    'usage',
    network.ports > 2
      ? `${file}: it holds a whole ${network.ports}-port, and several files are taken as parts of one device. Give it alone, or give --pair for each file.`
      : `${file}: its name does not say which ports of the device it holds. Name it like unit_P1P3.s2p, or give --pair 1,3 and so on, once for each file.`,
  );
}
