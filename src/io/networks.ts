import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Calibration } from '../correction/calibration.js';
import { calibratedNetwork, calibratedPairs } from '../correction/correct.js';
import type { SourceFile } from '../correction/standards.js';
import { writeCsv } from '../formats/csv.js';
import { assemblePairs, pairsFromNames } from '../formats/pairs.js';
import { readNetwork } from '../formats/read.js';
import { MAX_FILE_BYTES, type Reading, type ReadOptions } from '../formats/reading.js';
import { writeTouchstone, type WriteOptions } from '../formats/touchstone-write.js';
import { appliedWarnings } from '../network/applied.js';
import { carrying } from '../network/carried.js';
import { doubtOf } from '../network/warnings.js';
import { inContext, VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Network } from '../network/network.js';
import type { ReadReference } from '../plan/resolve.js';
import { readBytes, within, writeAtomically } from './files.js';

export interface LoadedNetwork extends Reading {
  readonly sources: SourceFile[];
}

export interface LoadOptions extends ReadOptions {
  /** A plan's calibration. Pairs must be corrected before they are put together, so it is applied here. */
  readonly calibration?: Calibration | null;
  /** The ports of a device whose pairs name no higher one. The default is 4. */
  readonly fewestPorts?: number;
}

/** Several files are the parts of one device: its two-port pairs, or its single traces. */
export function loadNetwork(
  files: string | readonly string[],
  options: LoadOptions = {},
): LoadedNetwork {
  const loaded = loadDevice([files].flat(), options);
  // A doubt stays with the data, whether or not the caller hands the warnings on.
  const recorded = new Set(appliedWarnings(loaded.network.comments).map(({ code }) => code));
  const doubts = loaded.warnings.filter(
    (warning) => doubtOf(warning) && !recorded.has(warning.code),
  );
  return { ...loaded, network: carrying(loaded.network, doubts) };
}

function loadDevice(paths: readonly string[], options: LoadOptions): LoadedNetwork {
  const { calibration } = options;
  if (paths.length === 1 && options.pairs?.length !== 1) {
    const raw = loadOne(paths[0], options);
    if (!calibration) return raw;
    const { network, warnings } = inContext(paths[0], () =>
      calibratedNetwork(raw.network, calibration),
    );
    return { ...raw, network, warnings: [...raw.warnings, ...warnings] };
  }
  if (options.pairs && options.pairs.length !== paths.length) {
    throw new VnaCompareError(
      'usage',
      `There are ${paths.length} files and ${options.pairs.length} port pairs. Give --pair once for each file, in the same order.`,
    );
  }
  const hasTermEach = options.terms?.length === paths.length;
  const parts = paths.map((file, i) => {
    const terms = hasTermEach ? options.terms?.slice(i, i + 1) : options.terms;
    return loadOne(file, { ...options, terms, portCount: undefined });
  });
  const named = pairsFromNames(paths);
  const pairs = parts.map(({ network }, i) => {
    const name = paths[i];
    return { name, network, ports: options.pairs?.[i] ?? portsOf(name, network, named[i]?.ports) };
  });
  const guesses: Warning[] = [];
  if (!options.pairs && named.some((pair) => pair?.isGuess)) {
    const taken = pairs.map(({ name, ports }) => `${path.basename(name)} as ${ports.join(',')}`);
    const message = `The names leave open which device port was on the analyzer's port 1. They were taken so: ${taken.join('; ')}. Give --pair for each file to settle it.`;
    guesses.push({ code: 'pairs-guessed', message });
  }
  const portCount =
    options.portCount ?? Math.max(options.fewestPorts ?? 4, ...pairs.flatMap(({ ports }) => ports));
  const { network, warnings } = calibration
    ? calibratedPairs(pairs, portCount, calibration)
    : assemblePairs(pairs, portCount);
  return {
    network,
    warnings: [...parts.flatMap((part) => part.warnings), ...guesses, ...warnings],
    sources: parts.flatMap((part) => part.sources),
  };
}

/** Reads the files that a plan or a flag names, from paths that are relative to a folder. */
export function fileReader(folder: string): ReadReference {
  return (files, calibration) => {
    const paths = [files].flat().map((file) => within(folder, file));
    const { network, sources } = loadNetwork(paths, { calibration, fewestPorts: 1 });
    const hashes = sources.map(({ sha256 }) => sha256);
    return {
      network,
      sha256: hashes.length === 1 ? hashes[0] : sha256Of(Buffer.from(hashes.join())),
    };
  };
}

function portsOf(file: string, network: Network, named?: readonly number[]): readonly number[] {
  if (named && network.ports === 2) return named;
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

export function sha256Of(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

function loadOne(file: string, options: ReadOptions): LoadedNetwork {
  const bytes = readBytes(file, MAX_FILE_BYTES);
  const source = { path: file, sha256: sha256Of(bytes) };
  return { ...readNetwork(bytes, file, options), sources: [source] };
}

/** The extension picks the format: `.csv`, `.ts` for Touchstone 2, and otherwise Touchstone. */
export function saveNetwork(
  file: string,
  network: Network,
  { replace, values, version }: { readonly replace: boolean } & WriteOptions,
): void {
  const extension = path.extname(file).toLowerCase();
  const text =
    extension === '.csv'
      ? writeCsv(network, values)
      : writeTouchstone(network, {
          values,
          version: version ?? (extension === '.ts' ? 2 : undefined),
        });
  writeAtomically(file, text, { replace });
}
