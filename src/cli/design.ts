import { Command } from 'commander';
import { idealComparison, idealNetwork } from '../analysis/ideal.js';
import { saveNetwork } from '../io/networks.js';
import { lowerBandAngleRad, realisabilityWarnings } from '../model/design.js';
import type { DualBandModel } from '../model/ideal.js';
import { VnaCompareError } from '../network/errors.js';
import { DEGREES, DEGREES_PER_RADIAN } from '../network/units.js';
import { bandName, bandwidth, decibels, edgeCauses, fixed, NONE, span } from '../report/wording.js';
import { integerOption, quantityOption } from './arguments.js';
import { formatTable, printNote, printResult } from './output.js';
import { addDesignOptions, planFromDesign, type DesignFlags } from './plan-options.js';

interface Flags extends DesignFlags {
  readonly phaseTolerance: number;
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
  .option('--out <file.s4p>', 'write the ideal response')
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
  const model = plan.model as DualBandModel;
  const phaseToleranceDegrees = Math.abs(flags.phaseTolerance);
  const bands = plan.bands.map((band) => ({
    ...band,
    criteria: { ...band.criteria, phaseToleranceDegrees },
  }));
  const comparison = idealComparison({ ...plan, bands });
  const design = {
    thetaDegrees: lowerBandAngleRad(model.f1Hz, model.f2Hz) * DEGREES_PER_RADIAN,
    z0e1: model.stub.evenOhms,
    z0o1: model.stub.oddOhms,
    z0e2: model.main.evenOhms,
    z0o2: model.main.oddOhms,
    bands: comparison.bands,
    warnings: [...realisabilityWarnings(model), ...comparison.warnings],
  };
  if (flags.out !== undefined) {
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
    ].join('\n\n'),
  );
}
