import { Command } from 'commander';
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
import { formatTable, printError, printResult, progressBar } from './output.js';

interface Flags extends LinkFlags {
  readonly json?: boolean;
}

export const command = addLinkOptions(
  new Command('doctor')
    .description('Check the link to an analyzer and every command that a capture needs.')
    .argument('<resource>', RESOURCE_HELP)
    .option('--json', 'print JSON'),
).action(async (resource: string, flags: Flags) => {
  const options = { ...analyzerOptionsFrom(flags), onProgress: progressBar() };
  const route = await openRoute(resource, options);
  const checkup = await untilInterrupted((signal) =>
    examine(route.connect, { ...options, signal }),
  ).finally(route.close);
  printResult(checkup, flags.json, () => describe(checkup));
  if (checkup.error === null) return;
  printError(checkup.error.message);
  process.exitCode = exitStatusOf(checkup.error.code);
});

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
