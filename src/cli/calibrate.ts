import { Command } from 'commander';
import { buildCalibration, type Calibration } from '../correction/calibration.js';
import { requireUncorrected } from '../correction/correct.js';
import { portsFromExtension } from '../formats/reading.js';
import { refuseExisting } from '../io/files.js';
import { fileReader, loadNetwork } from '../io/networks.js';
import { loadCorrections, loadKit } from '../io/plans.js';
import { appliedText } from '../network/applied.js';
import { inContext, VnaCompareError } from '../network/errors.js';
import { passivityWarnings } from '../correction/removal-error.js';
import { termState } from '../network/network.js';
import { reorderPorts } from '../network/transform.js';
import { repeatedOption } from './arguments.js';
import { writeCorrected, writtenText } from './corrected-file.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from './inputs.js';
import { printResult } from './output.js';

interface Flags extends ReadFlags {
  readonly out: string;
  readonly short?: readonly string[];
  readonly open?: readonly string[];
  readonly load?: readonly string[];
  readonly thru?: string;
  readonly kit?: string;
  readonly asNamed?: boolean;
  readonly idleLoad?: readonly string[];
  readonly plan?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

const EACH_PORT = 'one file, or once for each analyzer port';

export const command = new Command('calibrate')
  .description('Correct raw data with measured standards, and write the result to a new file.')
  .argument('<file...>', 'a raw one- or two-port, or the raw two-port files of one part')
  .requiredOption('--out <file>', 'NAME.s4p and the like, NAME.ts or NAME.csv')
  .option('--short <file>', `the raw short: ${EACH_PORT}`, repeatedOption)
  .option('--open <file>', 'the raw open, likewise', repeatedOption)
  .option('--load <file>', 'the raw load, likewise', repeatedOption)
  .option('--thru <file>', 'the raw thru; without it, only reflections are corrected')
  .option('--kit <file>', 'YAML that defines the standards (default: ideal)')
  .option('--as-named', 'do not check whether the short and the open are swapped')
  .option(
    '--idle-load <file>',
    'the load on the idle ports: one file, or once for each port',
    repeatedOption,
  )
  .option('--plan <plan>', "use this plan's calibration")
  .option('--force', 'replace the file if it exists')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(command);

function calibrationFrom({
  plan,
  short,
  open,
  load,
  thru,
  kit,
  asNamed,
  idleLoad,
}: Flags): Calibration {
  const spec = {
    short,
    open,
    load,
    thru,
    kit: kit === undefined ? undefined : loadKit(kit),
    asNamed,
    idleLoads: idleLoad,
  };
  if (plan === undefined) return buildCalibration(spec, fileReader('.'));
  if (Object.values(spec).some((value) => value !== undefined)) {
    throw new VnaCompareError('usage', 'Give either --plan or the standards, not both.');
  }
  const { calibration } = loadCorrections(plan, { usesFixture: false });
  if (calibration) return calibration;
  throw new VnaCompareError('plan', `${plan}: the plan has no calibration.`);
}

function run(files: string[], flags: Flags): void {
  if (!flags.force) refuseExisting(flags.out);
  const calibration = calibrationFrom(flags);
  const options = readOptionsFrom(flags);
  for (const file of files) {
    const { network } = loadNetwork(file, { ...options, pairs: undefined, portCount: undefined });
    inContext(file, () => requireUncorrected(network, calibration));
  }
  if (!calibration.terms && files.length === 1) {
    throw new VnaCompareError(
      'usage',
      '--idle-load corrects a set of port pairs, so give all of their files.',
    );
  }
  const { network: whole, warnings, sources } = loadNetwork(files, { ...options, calibration });
  // One pair of a four-port, measured both ways, is a two-port if the output's name says so.
  const used = whole.referenceOhms.flatMap((_, k) =>
    termState(whole, k, k) === 'unmeasured' ? [] : [k + 1],
  );
  const network =
    files.length > 1 && portsFromExtension(flags.out) === used.length
      ? reorderPorts(whole, used)
      : whole;
  const written = writeCorrected(network, [...sources, ...calibration.files], flags);
  const [method, idleLoads] = (['calibration', 'idle loads'] as const).map((kind) =>
    appliedText(network.comments, kind),
  );
  printResult(
    {
      ...written,
      calibration: method,
      idleLoads: idleLoads !== null,
      warnings: [...warnings, ...passivityWarnings(network, null)],
    },
    flags.json,
    () =>
      [
        writtenText(written),
        ...(method ? [`Calibration: ${method}.`] : []),
        ...(idleLoads ? [`Idle loads: ${idleLoads}.`] : []),
      ].join('\n'),
  );
}
