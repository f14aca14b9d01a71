import fs from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { compare } from '../analysis/compare.js';
import { resultOf } from '../analysis/comparison.js';
import { writeOutput } from '../io/outputs.js';
import { type LoadedNetwork } from '../io/device.js';
import { loadNetwork } from '../io/networks.js';
import { VnaCompareError } from '../network/errors.js';
import { distinctWarnings } from '../network/warnings.js';
import type { Network } from '../network/network.js';
import type { Plan } from '../plan/plan.js';
import { fewestPorts } from '../plan/ports.js';
import { SIMULATED_BANNER } from '../report/document.js';
import { findings, furtherTables } from '../report/range-tables.js';
import { bandNotes, bandTable } from '../report/tables.js';
import { repeatedOption } from './arguments.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from './inputs.js';
import { formatTable, printNote, printResult } from './output.js';
import { addPlanOptions, PLAN_HELP, planFromFlags, type PlanFlags } from './plan-options.js';

interface Flags extends PlanFlags, ReadFlags {
  readonly overlay?: readonly string[];
  readonly overlayLikePart?: readonly string[];
  readonly showFixture?: boolean;
  readonly svg?: boolean;
  readonly pdf?: string;
  readonly boardModel?: boolean;
  readonly photo?: string;
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('compare')
  .description("Lay a measurement over its model, and give each band's shift and bandwidth.")
  .argument('<file...>', 'a file, or the two-port files of one part')
  .option('--plan <plan>', PLAN_HELP)
  .option(
    '--overlay <[label=]file>',
    'more data to show, such as an EM run; may be repeated',
    repeatedOption,
  )
  .option(
    '--overlay-like-part <[label=]file>',
    "the same for another unit, which gets the part's fixture and port extension",
    repeatedOption,
  )
  .option('--show-fixture', 'also show the part with its fixture left on')
  .option('--board-model', "also show the microstrip model of the plan's board")
  .option('--out <folder>', 'write report.html, figure.png and result.json there')
  .option('--svg', 'also write figure.svg there')
  .option('--pdf <file>', 'write a short PDF report')
  .option('--photo <file>', 'a picture for the last panel')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(addPlanOptions(command));

async function run(files: string[], flags: Flags): Promise<void> {
  if (flags.photo !== undefined && (flags.out ?? flags.pdf) === undefined) {
    throw new VnaCompareError('usage', '--photo goes in the report, so it needs --out or --pdf.');
  }
  if (flags.svg && flags.out === undefined)
    throw new VnaCompareError('usage', '--svg needs --out.');
  const plan = planFromFlags(flags);
  const measurement = loadNetwork(files, {
    ...readOptionsFrom(flags),
    calibration: plan.calibration,
    fewestPorts: fewestPorts(plan),
  });
  const overlays = [
    ...(flags.overlay ?? []).map(loadOverlay),
    ...(flags.overlayLikePart ?? []).map((given) => ({ ...loadOverlay(given), likePart: true })),
  ];
  if (flags.boardModel) overlays.push(await boardOverlay(plan, measurement.network));
  const inputs = [measurement, ...overlays];
  const analysed = compare(measurement.network, plan, {
    name: files.join(', '),
    overlays,
    showFixture: flags.showFixture,
  });
  const comparison = {
    ...analysed,
    warnings: distinctWarnings([
      ...inputs.flatMap((input) => input.warnings),
      ...analysed.warnings,
    ]),
  };
  const sources = inputs.flatMap((input) => input.sources);

  const name = path.basename(files[0]) + (files.length > 1 ? ` and ${files.length - 1} more` : '');
  const options = { name, files: sources, planText: plan.text, photo: flags.photo, svg: flags.svg };
  let report: string | undefined;
  if (flags.out !== undefined) {
    const { writeReport } = await import('../io/reports.js');
    report = await writeReport(flags.out, comparison, options);
  }
  if (flags.pdf !== undefined) {
    const { comparisonPdf } = await import('../io/certificates.js');
    writeOutput(flags.pdf, await comparisonPdf(comparison, options));
  }
  printResult({ files: sources, ...resultOf(comparison) }, flags.json, () =>
    [
      ...(comparison.origin.simulated ? [SIMULATED_BANNER.text] : []),
      ...(comparison.alignment.fixture === null
        ? []
        : [`Fixture removed: ${comparison.alignment.fixture}.`]),
      ...comparison.bands.map((_, i) =>
        [formatTable(bandTable(comparison, i)), ...bandNotes(comparison, i)].join('\n'),
      ),
      ...furtherTables(comparison).map(({ table }) => formatTable(table)),
      findings(comparison).join('\n'),
    ].join('\n\n'),
  );
  if (report) printNote(`The report is at ${path.resolve(report)}`);
}

function loadOverlay(given: string): LoadedNetwork & { name: string } {
  const labelled = fs.existsSync(given) ? null : /^([^=]+)=(.+)$/.exec(given);
  return { name: labelled?.[1] ?? path.parse(given).name, ...loadNetwork(labelled?.[2] ?? given) };
}

async function boardOverlay(
  plan: Plan,
  { frequenciesHz }: Network,
): Promise<ReturnType<typeof loadOverlay>> {
  const { board, model, bands } = plan;
  if (!board) throw new VnaCompareError('usage', '--board-model needs a plan that has a board.');
  const { boardDevice, rangeWarnings } = await import('../model/board.js');
  return {
    name: 'Board',
    network: boardDevice(board, model.z0Ohms)(frequenciesHz),
    warnings: rangeWarnings(board, model.z0Ohms, bands[bands.length - 1].designHz),
    sources: [],
  };
}
