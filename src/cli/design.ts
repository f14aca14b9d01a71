import { Command } from 'commander';
import type { Comparison } from '../analysis/comparison.js';
import { idealNetwork } from '../analysis/ideal.js';
import { designOf, type DesignSettings } from '../io/design.js';
import { isPlanName, writeAtomically } from '../io/files.js';
import { saveNetwork } from '../io/networks.js';
import type { Board } from '../model/board.js';
import { VnaCompareError } from '../network/errors.js';
import { DEGREES, formatFrequency, MILLIMETRES, PLAIN } from '../network/units.js';
import { suggestedSweep } from '../plan/model.js';
import type { Plan } from '../plan/plan.js';
import { flowMap, modelLine } from '../report/plan-text.js';
import { bandName, bandwidth, decibels, edgeCauses, fixed, NONE, span } from '../report/wording.js';
import { integerOption, quantityOption } from './arguments.js';
import { formatTable, printNote, printResult } from './output.js';
import { addDesignOptions, planFromDesign, type DesignFlags } from './plan-options.js';

interface Flags extends DesignFlags {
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
  .option('--plot <file>', 'draw the ideal response, as .png or .svg')
  .option('--force', 'replace an existing --out file')
  .option('--json', 'print JSON')
  .action(run);

async function run(flags: Flags): Promise<void> {
  if (flags.plot !== undefined && !/\.(png|svg)$/i.test(flags.plot)) {
    throw new VnaCompareError('usage', `${flags.plot}: --plot writes a .png or an .svg file.`);
  }
  const plan = planFromDesign(flags);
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
    const comments = [
      ...ideal.comments,
      comparison.plan.model,
      'Ports: 1 input, 2 through, 3 coupled, 4 isolated',
    ];
    saveNetwork(flags.out, { ...ideal, comments }, { replace: flags.force ?? false });
    printNote(`Wrote ${flags.out}`);
  }
  if (flags.plot !== undefined) {
    const { writeDesignPlot } = await import('../io/reports.js');
    await writeDesignPlot(flags.plot, comparison);
    printNote(`Wrote ${flags.plot}`);
  }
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
          band.passband ? span(band.designHz, band.passband) : 'none',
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
