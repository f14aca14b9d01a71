import { Command, Option } from 'commander';
import {
  buildCalibration,
  METHODS,
  type Calibration,
  type Method,
} from '../../correction/calibration.js';
import { requireUncorrected } from '../../correction/correct.js';
import { passivityWarnings } from '../../correction/data-warnings.js';
import { portsFromExtension } from '../../formats/reading.js';
import { refuseExisting } from '../../io/files.js';
import { fileReader, loadNetwork } from '../../io/networks.js';
import { loadCorrections, loadKit } from '../../io/plans.js';
import { inContext, VnaCompareError } from '../../network/errors.js';
import { termState } from '../../network/network.js';
import { provenanceOf } from '../../network/provenance.js';
import { reorderPorts } from '../../network/transform.js';
import { writeCorrected, writtenText } from '../corrected-file.js';
import type { CalibrationFlags } from '../guided/calibration.js';
import { addAnalyzerOptions } from '../options/analyzer.js';
import { repeatedOption } from '../options/arguments.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import { printResult } from '../output.js';

interface Flags extends ReadFlags, CalibrationFlags {
  readonly instrument?: string;
  readonly short?: readonly string[];
  readonly open?: readonly string[];
  readonly load?: readonly string[];
  readonly thru?: string;
  readonly kit?: string;
  readonly method?: Method;
  readonly switchTerms?: readonly string[];
  readonly asNamed?: boolean;
  readonly idleLoad?: readonly string[];
}

const EACH_PORT = 'one file, or once for each analyzer port';

export const command = new Command('calibrate')
  .description(
    'Correct raw data with measured standards, or with --instrument measure the standards for a plan.',
  )
  .argument('[file...]', 'a raw one- or two-port, or the raw two-port files of one part')
  .requiredOption(
    '--out <file>',
    'the corrected file, such as NAME.s4p; with --instrument, the folder for the standards',
  )
  .option('--short <file>', `the raw short: ${EACH_PORT}`, repeatedOption)
  .option('--open <file>', `the raw open: ${EACH_PORT}`, repeatedOption)
  .option('--load <file>', `the raw load: ${EACH_PORT}`, repeatedOption)
  .option('--thru <file>', 'the raw thru; without it, only reflections are corrected')
  .option('--kit <file>', 'a YAML file that defines the standards (default: ideal)')
  .addOption(
    new Option('--method <method>', 'the method (default: as the standards show)').choices(METHODS),
  )
  .option(
    '--switch-terms <forward,reverse>',
    'for unknown-thru: two one-port files, or one two-port file with them as S21 and S12',
    (text) => text.split(','),
  )
  .option('--as-named', 'overrule the checks that guess which standard is which')
  .option(
    '--idle-load <file>',
    'the load on the idle ports: one file, or once for each port',
    repeatedOption,
  )
  .option(
    '--plan <plan>',
    "use this plan's calibration; with --instrument, write the calibration into it",
  )
  .option('--instrument <resource>', 'ask for each standard, and measure it with this analyzer')
  .option('--resume', 'with --instrument, keep the standards that are saved')
  .option('--force', 'replace the file, or the standards, if they exist')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(command);
/** The flags that belong to correcting files, and those that belong to measuring. */
const forFiles = command.options.filter(
  ({ long = '' }) => !/^--(out|plan|instrument|resume|force|json)$/.test(long),
);
const sharedCount = command.options.length;
const forInstrument = addAnalyzerOptions(command).options.slice(sharedCount);

function calibrationFrom({
  plan,
  short,
  open,
  load,
  thru,
  kit,
  method,
  switchTerms,
  asNamed,
  idleLoad,
}: Flags): Calibration {
  const spec = {
    short,
    open,
    load,
    thru,
    kit: kit === undefined ? undefined : loadKit(kit),
    method,
    switchTerms,
    asNamed,
    idleLoads: idleLoad,
  };
  if (plan === undefined) return buildCalibration(spec, fileReader('.'));
  if (Object.values(spec).some((value) => value !== undefined)) {
    throw new VnaCompareError('usage', 'Give either --plan or the standards, not both.');
  }
  const { calibration } = loadCorrections(plan, { usesFixture: false });
  if (calibration) return calibration;
  throw new VnaCompareError(
    'plan',
    `${plan}: the plan has no calibration. Add one, or give --short, --open and --load.`,
  );
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { instrument } = flags;
  if ((instrument === undefined) === (files.length === 0))
    throw new VnaCompareError(
      'usage',
      'Give either the raw files to correct, or --instrument to measure the standards.',
    );
  const stray = (instrument === undefined ? forInstrument : forFiles).find(
    (option) => command.getOptionValueSource(option.attributeName()) === 'cli',
  );
  if (stray) {
    const owner =
      instrument === undefined ? 'goes with' : 'is for correcting files, and does not go with';
    throw new VnaCompareError('usage', `${stray.long} ${owner} --instrument.`);
  }
  if (instrument === undefined) return correctFiles(files, flags);
  const { guidedCalibration } = await import('../guided/calibration.js');
  await guidedCalibration(instrument, flags);
}

function correctFiles(files: string[], flags: Flags): void {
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
  const [method, idleLoads] = (['calibration', 'idle loads'] as const).map(
    (kind) => provenanceOf(network).applied[kind],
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
        ...(calibration.terms?.directions.length === 1 &&
        flags.thru !== undefined &&
        flags.kit === undefined
          ? [
              'The thru is taken to have no length, which one path cannot check. If it is an adapter, give its delay in a --kit.',
            ]
          : []),
        ...(idleLoads ? [`Idle loads: ${idleLoads}.`] : []),
      ].join('\n'),
  );
}
