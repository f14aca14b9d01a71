// How `calibrate` and `deembed` write their result: to a new file, and never over one that they read.
import type { SourceFile } from '../correction/standards.js';
import { isSameFile } from '../io/files.js';
import { saveNetwork } from '../io/networks.js';
import { VnaCompareError } from '../network/errors.js';
import { termsInState, type Network } from '../network/network.js';
import type { Origin } from '../network/origin.js';
import { provenanceOf } from '../network/provenance.js';
import { formatRange, spanOf } from '../network/sweep.js';
import { requirePortsInName } from './options/inputs.js';

export interface WrittenFile {
  readonly file: string;
  readonly ports: number;
  readonly points: number;
  readonly startHz: number;
  readonly stopHz: number;
  readonly referenceOhms: readonly number[];
  readonly unmeasured: readonly string[];
  readonly origin: Origin;
  readonly files: readonly SourceFile[];
}

export function writeCorrected(
  network: Network,
  inputs: readonly SourceFile[],
  { out, force = false }: { readonly out: string; readonly force?: boolean },
): WrittenFile {
  if (inputs.some(({ path }) => isSameFile(path, out))) {
    throw new VnaCompareError(
      'usage',
      `${out}: that is one of the files that were read, and raw data is never replaced. Choose another name.`,
    );
  }
  requirePortsInName(out, network.ports);
  saveNetwork(out, network, { replace: force });
  const { ports, frequenciesHz, referenceOhms } = network;
  const [startHz, stopHz] = spanOf(frequenciesHz);
  const unmeasured = termsInState(network, 'unmeasured');
  return {
    file: out,
    ports,
    points: frequenciesHz.length,
    startHz,
    stopHz,
    referenceOhms,
    unmeasured,
    origin: provenanceOf(network).origin,
    files: inputs,
  };
}

export function writtenText({ file, origin, ports, points, startHz, stopHz }: WrittenFile): string {
  return `Wrote ${file}: ${origin.simulated ? 'SIMULATED ' : ''}${ports}-port, ${points} points, ${formatRange([startHz, stopHz])}.`;
}
