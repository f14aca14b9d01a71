import path from 'node:path';
import { Command } from 'commander';
import { compare } from '../../analysis/compare.js';
import { resultOf, type Comparison } from '../../analysis/comparison.js';
import type { FoundPart } from '../../io/against-file.js';
import type { LoadedNetwork } from '../../io/device.js';
import { figureFormatOf } from '../../io/figure-names.js';
import { checkOutputs, writeOutput } from '../../io/outputs.js';
import { loadBeside, loadNetwork } from '../../io/networks.js';
import type { ReportOptions } from '../../io/reports.js';
import { refuseFirst, VnaCompareError } from '../../network/errors.js';
import type { Network } from '../../network/network.js';
import { distinctWarnings, doubtOf, type Warning } from '../../network/warnings.js';
import { aKind } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import type { Plan } from '../../plan/plan.js';
import { fewestPorts } from '../../plan/ports.js';
import { SIMULATED_BANNER } from '../../report/document.js';
import { bandlessSummary, findings, furtherTables } from '../../report/range-tables.js';
import { bandNotes, bandTable, summaryTable } from '../../report/tables.js';
import { repeatedOption } from '../options/arguments.js';
import {
  addFigureOptions,
  figureSettingsFrom,
  hasFigureFlags,
  type FigureFlags,
} from '../options/figure.js';
import { addReadOptions, labelledFile, readOptionsFrom } from '../options/inputs.js';
import {
  addPlanOptions,
  flagsOfFound,
  modelPathOf,
  PLAN_HELP,
  planAgainstFile,
  planFromFlags,
  type PlanFlags,
} from '../options/plan.js';
import { formatTable, printNote, printResult } from '../output.js';

interface Flags extends PlanFlags, FigureFlags {
  readonly figure?: string;
  readonly csv?: string;
  readonly details?: boolean;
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
  .option('--figure <file>', 'write a figure for a paper: NAME.pdf, .svg or .png')
  .option('--csv <file>', 'write the plotted numbers')
  .option('--photo <file>', 'a picture of the part, for a panel of its own')
  .option('--details', 'print every result, not only the headlines')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(addFigureOptions(addPlanOptions(command)));

function checkUsage(flags: Flags): void {
  const { photo, out, pdf, figure, csv, svg } = flags;
  if (figure !== undefined) figureFormatOf(figure);
  refuseFirst([
    [
      photo !== undefined && (out ?? pdf ?? figure) === undefined,
      '--photo goes in a figure, so it needs --out, --pdf or --figure.',
    ],
    [svg === true && out === undefined, '--svg needs --out.'],
    [
      hasFigureFlags(flags) && (figure ?? csv) === undefined,
      'The flags for the look of a figure need --figure, such as --figure coupler.pdf.',
    ],
  ]);
}

/** Against a file, the plan follows from the data. Otherwise the plan says how the data is read. */
function subjectOf(
  files: readonly string[],
  flags: Flags,
): { plan: Plan; measurement: LoadedNetwork; found?: FoundPart; warnings: Warning[] } {
  const read = readOptionsFrom(flags);
  const modelPath = modelPathOf(flags);
  if (modelPath === null) {
    const plan = planFromFlags(flags);
    const measurement = loadNetwork(files, {
      ...read,
      calibration: plan.calibration,
      fewestPorts: fewestPorts(plan),
    });
    return { plan, measurement, warnings: [] };
  }
  const model = { ...loadBeside([modelPath], { ...read, fewestPorts: 1 }), name: modelPath };
  const measurement = loadNetwork(files, { ...read, fewestPorts: model.network.ports });
  const { warnings, ...subject } = planAgainstFile(
    flags,
    { ...measurement, name: files.join(', ') },
    model,
  );
  // Those that are doubts come with the comparison, as the model's.
  return {
    ...subject,
    measurement,
    warnings: [...model.warnings.filter((own) => !doubtOf(own)), ...warnings],
  };
}

function foundText(found: FoundPart): string {
  return `The model was taken for ${aKind(kindOf(found))}: ${found.reason}.\nTo change that, start from: ${flagsOfFound(found)}`;
}

async function run(files: string[], flags: Flags): Promise<void> {
  checkUsage(flags);
  const { plan, measurement, found, warnings } = subjectOf(files, flags);
  const overlays = [
    ...(flags.overlay ?? []).map((given) => loadOverlay(given, flags)),
    ...(flags.overlayLikePart ?? []).map((given) => ({
      ...loadOverlay(given, flags),
      likePart: true,
    })),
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
      ...warnings,
      ...analysed.warnings,
    ]),
  };
  const sources = inputs.flatMap((input) => input.sources);

  const name = path.basename(files[0]) + (files.length > 1 ? ` and ${files.length - 1} more` : '');
  const options = { name, files: sources, planText: plan.text, photo: flags.photo, svg: flags.svg };
  checkOutputs([flags.pdf, flags.figure, flags.csv].flat());
  let report: string | undefined;
  if (flags.out !== undefined) {
    const { writeReportFolder: writeReport } = await import('../../io/reports.js');
    report = await writeReport(flags.out, comparison, options);
  }
  if (flags.pdf !== undefined) {
    const { comparisonPdf } = await import('../../io/certificates.js');
    writeOutput(flags.pdf, await comparisonPdf(comparison, options));
  }
  const figures = await writeFigures(comparison, plan, options, flags);
  printResult(
    {
      files: sources,
      found: found && { ...found, flags: flagsOfFound(found) },
      ...resultOf(comparison),
    },
    flags.json,
    () =>
      [...(found ? [foundText(found)] : []), comparisonText(comparison, flags.details)].join(
        '\n\n',
      ),
  );
  if (report) printNote(`The report is at ${path.resolve(report)}`);
  if (figures.length > 0) printNote(`Wrote ${figures.join(', ')}`);
}

async function writeFigures(
  comparison: Comparison,
  plan: Plan,
  options: ReportOptions,
  flags: Flags,
): Promise<string[]> {
  if ((flags.figure ?? flags.csv) === undefined) return [];
  const [{ writeFigure }, { reportFigure }] = await Promise.all([
    import('../../io/figures.js'),
    import('../../io/reports.js'),
  ]);
  const figure = await reportFigure(comparison, options, plan);
  const settings = figureSettingsFrom(flags, plan.figure, 'paper');
  // The numbers are those of every panel, unless some are chosen.
  const ofNumbers = { ...settings, style: 'report', split: false } as const;
  return [
    ...(flags.figure === undefined ? [] : await writeFigure(flags.figure, figure, settings)),
    ...(flags.csv === undefined ? [] : await writeFigure(flags.csv, figure, ofNumbers, 'csv')),
  ];
}

function comparisonText(comparison: Comparison, details = false): string {
  const { origin, alignment, bands } = comparison;
  const tables = details
    ? [
        ...bands.map((_, i) =>
          [formatTable(bandTable(comparison, i)), ...bandNotes(comparison, i)].join('\n'),
        ),
        ...furtherTables(comparison).map(({ table }) => formatTable(table)),
      ]
    : [formatTable(bands.length > 0 ? summaryTable(comparison) : bandlessSummary(comparison))];
  return [
    ...(origin.simulated ? [SIMULATED_BANNER.text] : []),
    ...(alignment.fixture === null ? [] : [`Fixture removed: ${alignment.fixture}.`]),
    ...tables,
    findings(comparison).join('\n'),
  ].join('\n\n');
}

function loadOverlay(given: string, flags: Flags): LoadedNetwork & { name: string } {
  const { label, file } = labelledFile(given);
  return { name: label ?? path.parse(file).name, ...loadBeside([file], readOptionsFrom(flags)) };
}

async function boardOverlay(
  plan: Plan,
  { frequenciesHz }: Network,
): Promise<ReturnType<typeof loadOverlay>> {
  const { board, model, bands } = plan;
  if (!board) throw new VnaCompareError('usage', '--board-model needs a plan that has a board.');
  const { boardDevice, rangeWarnings } = await import('../../model/board.js');
  return {
    name: 'Board',
    network: boardDevice(board, model.z0Ohms)(frequenciesHz),
    warnings: rangeWarnings(board, model.z0Ohms, bands[bands.length - 1].designHz),
    sources: [],
  };
}
