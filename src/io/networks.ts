import path from 'node:path';
import { MAX_FILE_BYTES, type ReadOptions } from '../formats/reading.js';
import { writeCsv } from '../formats/tables/csv.js';
import { writeTouchstone, type WriteOptions } from '../formats/touchstone/write.js';
import { VnaCompareError } from '../network/errors.js';
import { carrying } from '../network/header.js';
import type { Network } from '../network/network.js';
import { appliedWarnings } from '../network/provenance.js';
import { doubtOf } from '../network/warnings.js';
import type { ReadReference } from '../plan/resolve.js';
import {
  loadDevice,
  sha256Of,
  type BytesOf,
  type LoadedNetwork,
  type LoadOptions,
} from './device.js';
import { readBytes, within, writeAtomically } from './files.js';

const fromDisk: BytesOf = (file) => readBytes(file, MAX_FILE_BYTES);

/** Several files are the parts of one device: its two-port pairs, or its single traces. */
export function loadNetwork(
  files: string | readonly string[],
  options: LoadOptions = {},
): LoadedNetwork {
  return loadFrom(fromDisk, [files].flat(), options);
}

export function loadFrom(
  bytesOf: BytesOf,
  files: readonly string[],
  options: LoadOptions,
): LoadedNetwork {
  const loaded = loadDevice(bytesOf, files, options);
  // A doubt stays with the data, whether or not the caller hands the warnings on.
  const recorded = new Set(appliedWarnings(loaded.network).map(({ code }) => code));
  const doubts = loaded.warnings.filter(
    (warning) => doubtOf(warning) && !recorded.has(warning.code),
  );
  return { ...loaded, network: carrying(loaded.network, doubts) };
}

/** Reads the files that a plan or a flag names, from paths that are relative to a folder. */
export function fileReader(folder: string, options: ReadOptions = {}): ReadReference {
  const read = referenceReader(fromDisk, options);
  return (files, calibration) =>
    read(
      [files].flat().map((file) => within(folder, file)),
      calibration,
    );
}

/**
 * A file beside the measurement. It gets the measurement's reading flags only if it cannot be read
 * without them, as it may well come from another program.
 */
export function loadBeside(
  files: readonly string[],
  options: LoadOptions,
  bytesOf = fromDisk,
): LoadedNetwork {
  const { calibration, fewestPorts, referenceOhms } = options;
  try {
    return loadFrom(bytesOf, files, { calibration, fewestPorts, referenceOhms });
  } catch (error) {
    if (!(error instanceof VnaCompareError)) throw error;
    return loadFrom(bytesOf, files, { ...options, pairs: undefined, label: undefined });
  }
}

export function referenceReader(bytesOf: BytesOf, options: ReadOptions = {}): ReadReference {
  return (files, calibration) => {
    const { network, sources } = loadBeside(
      [files].flat(),
      { ...options, calibration, fewestPorts: 1 },
      bytesOf,
    );
    const hashes = sources.map(({ sha256 }) => sha256);
    return {
      network,
      sha256: hashes.length === 1 ? hashes[0] : sha256Of(Buffer.from(hashes.join())),
    };
  };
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
