import path from 'node:path';
import { Command } from 'commander';
import { diagnose } from '../../diagnosis/diagnose.js';
import { diagnosisResult } from '../../diagnosis/record.js';
import { loadNetwork } from '../../io/networks.js';
import { distinctWarnings } from '../../network/warnings.js';
import { diagnosisSections } from '../../report/diagnosis.js';
import { SIMULATED_BANNER, type Section } from '../../report/document.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import { formatTable, printNote, printResult } from '../output.js';
import { addPlanOptions, PLAN_HELP, planFromFlags, type PlanFlags } from '../options/plan.js';

interface Flags extends PlanFlags, ReadFlags {
  readonly reference?: string;
  readonly referenceLikePart?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

const INCONCLUSIVE = 4;

export const command = new Command('diagnose')
  .description('Say why a dual-band coupler is off, and what to change.')
  .argument('<file...>', 'a four-port file, or the two-port files of one part')
  .option('--plan <plan>', PLAN_HELP)
  .option('--reference <file>', 'an EM run of the nominal layout, or a good unit')
  .option(
    '--reference-like-part',
    "the reference is a unit on the same launches, so it gets the plan's fixture",
  )
  .option('--out <folder>', 'write diagnosis.html, .png, .svg and .json there')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(addPlanOptions(command));

async function run(files: string[], flags: Flags): Promise<void> {
  const plan = planFromFlags(flags);
  const measurement = loadNetwork(files, {
    ...readOptionsFrom(flags),
    calibration: plan.calibration,
  });
  const reference = flags.reference === undefined ? undefined : loadNetwork(flags.reference);
  const inputs = reference ? [measurement, reference] : [measurement];
  const found = diagnose(measurement.network, plan, {
    name: files.join(', '),
    reference: reference?.network,
    referenceName: flags.reference,
    referenceLikePart: flags.referenceLikePart,
  });
  const diagnosis = {
    ...found,
    warnings: distinctWarnings([...inputs.flatMap((input) => input.warnings), ...found.warnings]),
  };
  const sources = inputs.flatMap((input) => input.sources);

  let report: string | undefined;
  if (flags.out !== undefined) {
    const { writeDiagnosisReport } = await import('../../io/diagnosis-report.js');
    report = await writeDiagnosisReport(flags.out, diagnosis, plan, {
      name: path.basename(files[0]) + (files.length > 1 ? ` and ${files.length - 1} more` : ''),
      files: sources,
      planText: plan.text,
      facts: flags.reference === undefined ? [] : [['Compared with', flags.reference]],
    });
  }
  printResult({ files: sources, ...diagnosisResult(diagnosis) }, flags.json, () =>
    [
      ...(diagnosis.comparison.origin.simulated ? [SIMULATED_BANNER.text] : []),
      ...diagnosisSections(diagnosis).map(asText),
    ].join('\n\n'),
  );
  if (report) printNote(`The report is at ${path.resolve(report)}`);
  if (['poor-fit', 'not-converged'].includes(diagnosis.outcome)) process.exitCode = INCONCLUSIVE;
}

function asText({ heading, items = [], table }: Section): string {
  return [...(heading ? [heading] : []), ...(table ? [formatTable(table)] : []), ...items].join(
    '\n',
  );
}
