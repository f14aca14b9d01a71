import { Command } from 'commander';
import { type ValueFormat } from '../../formats/reading.js';
import { refuseExisting } from '../../io/files.js';
import { loadNetwork, saveNetwork } from '../../io/networks.js';
import { VnaCompareError } from '../../network/errors.js';
import { carrying, withLines, withoutLines } from '../../network/header.js';
import { termsInState, type Network } from '../../network/network.js';
import { crop, renormalize, reorderPorts } from '../../network/transform.js';
import { formatFrequency, FREQUENCY } from '../../network/units.js';
import { portsOption, quantityOption } from '../options/arguments.js';
import {
  addReadOptions,
  ohmsOption,
  readOptionsFrom,
  requirePortsInName,
  wordOption,
  type ReadFlags,
} from '../options/inputs.js';
import { printResult } from '../output.js';

interface Flags extends ReadFlags {
  readonly out: string;
  readonly format?: ValueFormat;
  readonly touchstone?: '1' | '2';
  readonly ports?: number[];
  readonly z0?: number;
  readonly start?: number;
  readonly stop?: number;
  readonly force?: boolean;
  readonly json?: boolean;
}

export const command = addReadOptions(
  new Command('convert')
    .description('Write a file, or the two-port files of one device, as Touchstone or CSV.')
    .argument(
      '<files...>',
      'a Touchstone, CSV, CITI or MDIF file, or the two-port files of one device',
    )
    .requiredOption(
      '--out <file>',
      'the file to write: NAME.s4p and the like, NAME.ts (Touchstone 2) or NAME.csv',
    )
    .addOption(
      wordOption('--format <kind>', 'how the numbers are written (default: ri, or db for CSV)', [
        'ri',
        'ma',
        'db',
      ]),
    )
    .addOption(
      wordOption('--touchstone <version>', 'the Touchstone version of a .sNp file', ['1', '2']),
    )
    .option('--ports <order>', 'the ports to keep, in their new order: 1,3,2,4', portsOption)
    .option('--z0 <ohms>', 'renormalise every port to this impedance', ohmsOption)
    .option('--start <frequency>', 'drop the points below this', quantityOption(FREQUENCY))
    .option('--stop <frequency>', 'drop the points above this', quantityOption(FREQUENCY))
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print JSON'),
).action((files: string[], flags: Flags) => {
  const { out, force = false } = flags;
  if (!force) refuseExisting(out);
  const loaded = loadNetwork(files, readOptionsFrom(flags));
  const network = transform(carrying(loaded.network, loaded.warnings), flags);
  requirePortsInName(out, network.ports);
  const version = flags.touchstone && ({ 1: 1, 2: 2 } as const)[flags.touchstone];
  saveNetwork(out, network, { replace: force, values: flags.format, version });

  const { ports, frequenciesHz, referenceOhms } = network;
  const [points, startHz] = [frequenciesHz.length, frequenciesHz[0]];
  const stopHz = frequenciesHz[points - 1];
  const lacking = [...termsInState(network, 'unmeasured'), ...termsInState(network, 'magnitude')];
  const message = `${out}: ${lacking.join(' ')} were not measured or have no phase. The header says so, but other programs will take the zeros in their place for data.`;
  const warnings = [...loaded.warnings];
  if (lacking.length > 0 && !/\.csv$/i.test(out))
    warnings.push({ code: 'filler-written', message });
  printResult(
    { file: out, ports, points, startHz, stopHz, referenceOhms, warnings },
    flags.json,
    () =>
      `Wrote ${out}: ${ports}-port, ${points} points, ${formatFrequency(startHz)} to ${formatFrequency(stopHz)}.`,
  );
});

/** A line such as `freq dbS11 angS11`, which would mislabel the columns of the new file. */
const COLUMN_LEGEND =
  /\b(?:re|im|db|mag|ang):?[SYZGH]\d\d.{0,40}\b(?:re|im|db|mag|ang):?[SYZGH]\d\d|\bS\d\d ?(?:RE|dB)\s+S\d\d/i;

function transform(source: Network, { start = 0, stop = Infinity, z0, ports }: Flags): Network {
  let network = crop(source, start, stop);
  if (network.frequenciesHz.length === 0) {
    const hz = source.frequenciesHz;
    throw new VnaCompareError(
      'usage',
      `No point lies between --start and --stop. The sweep runs from ${formatFrequency(hz[0])} to ${formatFrequency(hz[hz.length - 1])}.`,
    );
  }
  const notes: string[] = [];
  // Before any port is dropped, so that the dropped ones end up loaded with the new impedance too.
  if (z0 !== undefined) {
    network = renormalize(network, new Array<number>(network.ports).fill(z0));
    notes.push(`Renormalised from ${source.referenceOhms.join('/')} to ${z0} ohm`);
  }
  if (ports) {
    network = reorderPorts(network, ports);
    notes.push(`Reordered: the ports are now those numbered ${ports.join(',')} in the lines above`);
  }
  return withLines(withoutLines(network, COLUMN_LEGEND), notes);
}
