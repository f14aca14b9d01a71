import { Command } from 'commander';
import type { Comparison } from '../../analysis/comparison.js';
import { idealNetwork } from '../../analysis/ideal.js';
import { designOf, type DesignSettings } from '../../io/design.js';
import { figureFormatOf } from '../../io/figure-names.js';
import { isPlanName, writeAtomically } from '../../io/files.js';
import { saveNetwork } from '../../io/networks.js';
import { loadPlanForCapture } from '../../io/plans.js';
import type { Board } from '../../model/board.js';
import type { DualBandModel } from '../../model/dual-band.js';
import { refuseFirst, VnaCompareError } from '../../network/errors.js';
import { withLines } from '../../network/header.js';
import { DEGREES, formatFrequency, MILLIMETRES, PLAIN } from '../../network/units.js';
import { suggestedSweep } from '../../plan/model.js';
import type { Plan } from '../../plan/plan.js';
import { flowMap, modelLine } from '../../report/plan-text.js';
import {
  bandName,
  bandwidth,
  decibels,
  edgeCauses,
  fixed,
  NONE,
  span,
} from '../../report/wording.js';
import { integerOption, quantityOption } from '../options/arguments.js';
import {
  addFigureOptions,
  figureSettingsFrom,
  hasFigureFlags,
  type FigureFlags,
} from '../options/figure.js';
import { formatTable, printNote, printResult } from '../output.js';
import { addDesignOptions, PLAN_HELP, planFromDesign, type DesignFlags } from '../options/plan.js';

interface Flags extends DesignFlags, FigureFlags {
  readonly plan?: string;
  readonly figure?: string;
  readonly phaseTolerance: number;
  readonly epsR?: number;
  readonly height?: number;
  readonly thickness?: number;
  readonly out?: string;
  readonly points: number;
  readonly plot?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export const command = addDesignOptions(new Command('design'))
  .description("Give the dual-band coupler's impedances, length and ideal bandwidths.")
  .option('--plan <plan>', `in place of those flags: ${PLAN_HELP}`)
  .option(
    '--phase-tolerance <degrees>',
    'the phase criterion of the bandwidths',
    quantityOption(DEGREES),
    5,
  )
  .option(
    '--eps-r <number>',
    "the substrate's permittivity, for starting dimensions",
    quantityOption(PLAIN),
  )
  .option(
    '--height <length>',
    "the substrate's height, in mm or such as 62mil",
    quantityOption(MILLIMETRES),
  )
  .option(
    '--thickness <length>',
    "the copper's thickness, such as 35um (default: 0)",
    quantityOption(MILLIMETRES),
  )
  .option('--out <file>', 'write the ideal response as NAME.s4p, or a whole plan as NAME.yaml')
  .option('--points <n>', 'how many points that file has', integerOption(2, 100_001), 1601)
  .option(
    '--figure <file>',
    'draw the ideal response, the design curves and the board: NAME.pdf, .svg or .png',
  )
  .option('--plot <file>', 'draw only the ideal response')
  .option('--force', 'replace an existing --out file')
  .option('--json', 'print JSON')
  .action(run);
addFigureOptions(command);

function planOf(flags: Flags): Plan {
  const { f1, f2, coupling, overcouple, z0, out, figure, plot } = flags;
  refuseFirst([
    [
      hasFigureFlags(flags) && (figure ?? plot) === undefined,
      'The flags for the look of a figure need --figure, such as --figure design.pdf.',
    ],
  ]);
  if (flags.plan === undefined) return planFromDesign(flags);
  const plan = loadPlanForCapture(flags.plan);
  refuseFirst([
    [
      (f1 ?? f2 ?? coupling ?? overcouple ?? z0) !== undefined,
      'Give either --plan, or --f1, --f2 and --coupling.',
    ],
    [
      plan.model.type !== 'dual-band',
      `${flags.plan}: design is for the dual-band coupler, and this plan has another model.`,
    ],
    [
      out !== undefined && isPlanName(out),
      '--out writes a plan from --f1, --f2 and --coupling, not from another plan.',
    ],
  ]);
  return plan;
}

async function writeFigures(
  flags: Flags,
  plan: Plan,
  comparison: Comparison,
  board: Board | null,
): Promise<string[]> {
  if ((flags.figure ?? flags.plot) === undefined) return [];
  const [{ writeFigure }, { designFigure }] = await Promise.all([
    import('../../io/figures.js'),
    import('../../report/figures/design.js'),
  ]);
  const figure = designFigure(comparison, plan.model as DualBandModel, board);
  const settings = figureSettingsFrom(flags);
  refuseFirst([
    [
      !board && (settings.panels?.includes('board') ?? false),
      'A drawing of the board needs --eps-r and --height, or a plan that has a board.',
    ],
  ]);
  return [
    ...(flags.figure === undefined ? [] : await writeFigure(flags.figure, figure, settings)),
    ...(flags.plot === undefined
      ? []
      : await writeFigure(flags.plot, figure, { panels: ['response', 'phase'], ...settings })),
  ];
}

async function run(flags: Flags): Promise<void> {
  for (const file of [flags.figure, flags.plot]) if (file !== undefined) figureFormatOf(file);
  const plan = planOf(flags);
  const { design, comparison } = designOf(plan, {
    phaseToleranceDegrees: flags.phaseTolerance,
    substrate: substrateFrom(flags),
  });
  if (flags.out !== undefined && isPlanName(flags.out)) {
    writeAtomically(flags.out, planText(flags, comparison, plan, design.board), {
      replace: flags.force ?? false,
    });
    printNote(`Wrote ${flags.out}`);
  } else if (flags.out !== undefined) {
    const ideal = idealNetwork(plan, flags.points);
    const notes = [comparison.plan.model, 'Ports: 1 input, 2 through, 3 coupled, 4 isolated'];
    saveNetwork(flags.out, withLines(ideal, notes), { replace: flags.force ?? false });
    printNote(`Wrote ${flags.out}`);
  }
  const figures = await writeFigures(flags, plan, comparison, design.board ?? plan.board);
  if (figures.length > 0) printNote(`Wrote ${figures.join(', ')}`);
  printResult(design, flags.json, () =>
    [
      `${plan.name}\nEvery line is ${fixed(design.thetaDegrees, 2)}° long at f1.`,
      formatTable([
        ['', 'Z0e', 'Z0o'],
        ['Section I (stubs)', fixed(design.z0e1, 2, ' Ω'), fixed(design.z0o1, 2, ' Ω')],
        ['Section II (main line)', fixed(design.z0e2, 2, ' Ω'), fixed(design.z0o2, 2, ' Ω')],
      ]),
      formatTable([
        ['', 'Ideal passband', 'Bandwidth', 'Edges set by', 'Peak coupling'],
        ...comparison.bands.map((band, i) => [
          bandName(band, i),
          band.passband ? span(band, band.passband) : 'none',
          bandwidth(band),
          band.passband ? edgeCauses(band.passband) : NONE,
          decibels(band.peakCouplingDb),
        ]),
      ]),
      ...(design.board ? [boardText(design.board)] : []),
    ].join('\n\n'),
  );
}

function substrateFrom({ epsR, height, thickness }: Flags): DesignSettings['substrate'] {
  if ((epsR ?? height ?? thickness) === undefined) return undefined;
  if (epsR === undefined || height === undefined) {
    throw new VnaCompareError(
      'usage',
      'Dimensions need both --eps-r and --height, as in --eps-r 2.33 --height 1.575.',
    );
  }
  return { epsR, height, ...(thickness !== undefined && { thickness }) };
}

function boardText(board: Board): string {
  const mm = (...sizes: (number | undefined)[]): string[] =>
    sizes.map((size) => fixed(size, 3, ' mm'));
  return [
    formatTable([
      ['Starting dimensions', 'Length', 'Width', 'Gap'],
      ['Section I (stubs)', ...mm(board.L1, board.W1, board.G1)],
      ['Section II (main line)', ...mm(board.L2, board.W2, board.G2)],
      ['Feeds', ...mm(undefined, board.feedWidth, undefined)],
    ]),
    "L2 lies between the feeds' inner edges, and L1 starts at their outer edges. Tune them in an EM solver.",
    `For a plan:\nboard: ${flowMap(board)}`,
  ].join('\n');
}

function planText(
  { f1, f2, coupling, overcouple, z0, phaseTolerance }: Flags,
  { bands }: Comparison,
  plan: Plan,
  board?: Board | null,
): string {
  const { startHz, stopHz, points } = suggestedSweep(plan);
  const widths = bands.map(
    ({ passband }) => Math.floor(0.7 * (passband?.bandwidthPercent ?? 0)) || undefined,
  );
  return [
    'version: 1',
    `name: ${JSON.stringify(plan.name)}`,
    modelLine({ type: plan.model.type, f1, f2, coupling, overcouple, z0 }, 12),
    `sweep: ${flowMap({ start: formatFrequency(startHz), stop: formatFrequency(stopHz), points })}`,
    `criteria: ${flowMap({ couplingTolerance: 0.5, returnLoss: 15, isolation: 15, phase: 90, phaseTolerance })}`,
    ...(board
      ? [
          '# Starting dimensions in mm. Put the ones that you draw here.',
          `board: ${flowMap(board)}`,
        ]
      : []),
    '',
    '# Suggested limits, with 70 % of the ideal bandwidths. Put your own in their place, and take the "# " off.',
    '# bands:',
    ...widths.map(
      (minBandwidthPercent) =>
        `#   - limits: ${flowMap({ maxShiftPercent: 3, minBandwidthPercent })}`,
    ),
    '',
  ].join('\n');
}
