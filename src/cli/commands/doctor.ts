import fs from 'node:fs';
import { Command, Option } from 'commander';
import { failureOf, recorded, type RecordedAttempt } from '../../../drivers/transport/recording.js';
import { parseResource } from '../../../drivers/transport/resource.js';
import { listSerialPorts } from '../../../drivers/transport/serial.js';
import { examine, type Checkup } from '../../../drivers/vna/doctor.js';
import type { Connect } from '../../../drivers/vna/handshake.js';
import { describeSweep } from '../../../drivers/vna/sweep.js';
import { openRoute } from '../../io/analyzer.js';
import { doctorReportText, loadDoctorReport, type Examination } from '../../io/doctor-report.js';
import { refuseExisting, writeAtomically } from '../../io/files.js';
import { exitStatusOf, messageOf, VnaCompareError } from '../../network/errors.js';
import {
  addLinkOptions,
  analyzerOptionsFrom,
  RESOURCE_HELP,
  untilInterrupted,
  type LinkFlags,
} from '../options/analyzer.js';
import { formatTable, printError, printNote, printResult, progressBar } from '../output.js';

interface Flags extends LinkFlags {
  readonly out?: string;
  readonly force?: boolean;
  readonly replay?: string;
  readonly json?: boolean;
}

export const command = addLinkOptions(
  new Command('doctor')
    .description(
      'Check the link to an analyzer and every command that a capture needs, and write a report.',
    )
    .argument('[resource]', `${RESOURCE_HELP}; with none, list the serial ports`)
    .option('--out <file>', 'the report to write (default: doctor-DATE.json in this folder)')
    .option('--force', 'replace the report if it exists')
    .addOption(
      new Option(
        '--replay <file>',
        'run the driver against the answers in a report, with no analyzer',
      ).conflicts('out'),
    )
    .option('--json', 'print JSON'),
).action(async (resource: string | undefined, flags: Flags) => {
  if (flags.replay === undefined)
    return resource === undefined ? listPorts(flags) : check(resource, flags);
  if (resource !== undefined)
    throw new VnaCompareError('usage', 'Give either an analyzer or --replay, not both.');
  const { openLink, channel } = loadDoctorReport(flags.replay);
  show(await examine(openLink, { ...analyzerOptionsFrom(flags), channel }), null, flags);
});

/** The report is written however the check ends, as a failure is what it is for. */
async function check(resource: string, flags: Flags): Promise<void> {
  parseResource(resource);
  if (flags.out !== undefined && !flags.force) refuseExisting(flags.out);
  const options = { ...analyzerOptionsFrom(flags), onProgress: progressBar() };
  const route = await openRoute(resource, options);
  const attempts: RecordedAttempt[] = [];
  const connect: Connect = (signal, isAgain) => recorded(route.openLink(signal, isAgain), attempts);
  const examination = { resource, channel: flags.channel ?? 1, attempts };
  const checkup = await untilInterrupted((signal) => examine(connect, { ...options, signal }))
    .finally(route.close)
    .catch((error: unknown) => {
      adviseOn(
        saveReport({ ...examination, checkup: null, failure: failureOf(error) ?? null }, flags),
      );
      throw error;
    });
  const report = saveReport({ ...examination, checkup, failure: null }, flags);
  show(checkup, report, flags);
  adviseOn(report);
}

function unusedName(): string {
  const stem = `doctor-${new Date().toISOString().slice(0, 10)}`;
  for (let k = 1; ; k++) {
    const name = `${stem}${k > 1 ? `-${k}` : ''}.json`;
    if (!fs.existsSync(name)) return name;
  }
}

/** The file's name, or null if it cannot be written, which must not hide the findings. */
function saveReport(
  examination: Examination,
  { out = unusedName(), force = false }: Flags,
): string | null {
  try {
    writeAtomically(out, doctorReportText(examination), { replace: force });
    return out;
  } catch (error) {
    printError(`${messageOf(error)} No report was written; choose another place with --out.`);
    return null;
  }
}

function adviseOn(report: string | null): void {
  if (report === null) return;
  printNote(
    `Wrote ${report}, with serial numbers and addresses masked. To report a fault, attach it to an issue on the repository that you installed from.`,
  );
}

function show(checkup: Checkup, report: string | null, { json }: Flags): void {
  printResult({ ...checkup, report }, json, () => describe(checkup));
  if (checkup.error === null) return;
  printError(checkup.error.message);
  process.exitCode = exitStatusOf(checkup.error.code);
}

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
    ...(checkup.applied ? [['Also applied', checkup.applied]] : []),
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
