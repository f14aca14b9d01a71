import { Command } from 'commander';
import { listSerialPorts } from '../../drivers/transport/serial.js';
import { examine, type Checkup } from '../../drivers/vna/doctor.js';
import { describeSweep } from '../../drivers/vna/sweep.js';
import { openRoute } from '../io/analyzer.js';
import { exitStatusOf } from '../network/errors.js';
import {
  addLinkOptions,
  analyzerOptionsFrom,
  RESOURCE_HELP,
  untilInterrupted,
  type LinkFlags,
} from './analyzer-options.js';
import { formatTable, printError, printNote, printResult, progressBar } from './output.js';

interface Flags extends LinkFlags {
  readonly json?: boolean;
}

export const command = addLinkOptions(
  new Command('doctor')
    .description('Check the link to an analyzer and every command that a capture needs.')
    .argument('[resource]', `${RESOURCE_HELP}; with none, list the serial ports`)
    .option('--json', 'print JSON'),
).action(async (resource: string | undefined, flags: Flags) => {
  if (resource === undefined) return listPorts(flags);
  const options = { ...analyzerOptionsFrom(flags), onProgress: progressBar() };
  const route = await openRoute(resource, options);
  const checkup = await untilInterrupted((signal) =>
    examine(route.openLink, { ...options, signal }),
  ).finally(route.close);
  printResult(checkup, flags.json, () => describe(checkup));
  if (checkup.error === null) return;
  printError(checkup.error.message);
  process.exitCode = exitStatusOf(checkup.error.code);
});

/** None is opened: opening a port resets some boards, and a query may upset whatever else is on it. */
async function listPorts({ json }: Flags): Promise<void> {
  const serialPorts = await listSerialPorts();
  const rows = serialPorts.map((port) => [port.path, port.usbId ?? '', port.manufacturer ?? '']);
  printResult({ serialPorts, warnings: [] }, json, () =>
    rows.length === 0
      ? 'No serial port was found.'
      : formatTable([['Port', 'USB ID', 'Maker'], ...rows]),
  );
  printNote('To check an analyzer, give its host name, VISA string or serial port.');
}

function describe(checkup: Checkup): string {
  const { link, identity, ports, traceLimit, sweep, correction, calibration, error } = checkup;
  const facts = formatTable([
    ['Link', link],
    ['Instrument', identity.text],
    ['Ports', String(ports ?? 'not reported')],
    ['Trace limit', String(traceLimit ?? 'not reported')],
    ['Sweep', sweep ? describeSweep(sweep) : 'unknown'],
    ['Correction', calibration ? `${correction} (${calibration})` : correction],
  ]);
  const commands = formatTable(
    checkup.commands.map(({ command, needed, status, reply }) => [
      command,
      status,
      reply ?? (needed ? '' : 'a capture does without it'),
    ]),
  );
  const trial = error ? 'failed' : 'worked, and its data was dropped';
  return `${facts}\n\n${commands}\n\nA trial capture ${trial}.`;
}
