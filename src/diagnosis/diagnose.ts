import { align, alignCompanion } from '../analysis/align.js';
import { alignOverlay, compareAligned, type Overlay } from '../analysis/compare.js';
import type { BandFigures, Comparison } from '../analysis/comparison.js';
import type { Warning } from '../network/errors.js';
import type { Network } from '../network/network.js';
import { readOrigin } from '../network/origin.js';
import type { Plan } from '../plan/plan.js';
import { diagnoseBoard, NO_FINDINGS, type BoardDiagnosis } from './board-diagnosis.js';
import { describeElectrical, electricalCircuit, fitElectrical } from './electrical.js';
import { flawOf } from './fit.js';
import { dataToFit, dualBandDesign } from './inputs.js';
import type { BandSummary, Diagnosis } from './record.js';
import { networkOf, throughFeeds } from './samples.js';

export interface DiagnoseOptions {
  /** An EM run of the nominal layout, or a good unit. The difference from it is what is explained. */
  readonly reference?: Network;
  /** What errors call the measurement and the reference. */
  readonly name?: string;
  readonly referenceName?: string;
}

const NO_BOARD = {
  outcome: 'no-board',
  reason: 'The plan has no board, so no dimension can be named. Add one to rank the causes.',
} as const;

/** Says why a dual-band coupler is off, and what to change. docs/diagnosis.md gives the method. */
export function diagnose(
  measurement: Network,
  plan: Plan,
  options: DiagnoseOptions = {},
): Diagnosis {
  const { name = 'the measurement', referenceName = 'the reference' } = options;
  const design = dualBandDesign(plan);
  const aligned = align(measurement, plan, name);
  const inputs = [{ name, network: aligned.network }];
  if (options.reference && plan.board) {
    inputs.push({
      name: referenceName,
      network: alignCompanion(options.reference, plan, referenceName).network,
    });
  }
  const [part, reference] = dataToFit(inputs, design);

  const fit = fitElectrical(part.few, design);
  const flaw = flawOf(fit, 'The electrical model');
  const circuit = electricalCircuit(part.all, design);
  const { fitted, cure, ...findings }: BoardDiagnosis = plan.board
    ? diagnoseBoard(part, reference, plan.board, design.z0Ohms)
    : {
        ...NO_FINDINGS,
        ...(flaw ?? NO_BOARD),
        fitted: flaw
          ? undefined
          : throughFeeds(part.all, circuit.values(fit.parameters), fit.feeds),
      };

  const traces = { Fitted: fitted, Predicted: cure?.predicted, Target: cure?.target };
  const overlays = Object.entries(traces).flatMap(([label, values]): Overlay[] =>
    values ? [{ name: label, network: networkOf(part.all, values, design.z0Ohms) }] : [],
  );
  const comparison = compareAligned(
    aligned,
    plan,
    overlays.map((overlay) => alignOverlay(overlay, plan)),
  );
  const overlayBands = (k: number): BandSummary[] =>
    comparison.bands.map((band) => summary(band.overlays[k]));
  return {
    ...findings,
    remedy: cure
      ? {
          assumes: cure.assumes,
          changes: cure.changes,
          predicted: overlayBands(1),
          target: overlayBands(2),
        }
      : null,
    electrical: flaw ? null : describeElectrical(fit, part.few, design),
    bands: comparison.bands.map(summary),
    warnings: [
      ...comparison.warnings.filter(({ code }) => !code.startsWith('overlay-')),
      ...findings.warnings,
      ...(findings.causes.length > 0 ? copperWarnings(measurement, plan, options.reference) : []),
      ...(flaw && plan.board ? [{ code: 'no-electrical-fit', message: flaw.reason }] : []),
      ...(options.reference && !plan.board
        ? [
            {
              code: 'reference-unused',
              message: 'The reference is not used, as the plan has no board.',
            },
          ]
        : []),
    ],
    comparison: withOverlays(comparison, 2),
  };
}

/** The target is there for its figures alone: a fifth trace would crowd the plots. */
function withOverlays(comparison: Comparison, count: number): Comparison {
  const { overlays, bands, traces } = comparison;
  return {
    ...comparison,
    overlays: overlays.slice(0, count),
    bands: bands.map((band) => ({ ...band, overlays: band.overlays.slice(0, count) })),
    traces: { ...traces, overlays: traces.overlays.slice(0, count) },
  };
}

/** Real copper against copper of no thickness reads as some 25 µm of under-etch. */
function copperWarnings(measurement: Network, plan: Plan, reference?: Network): Warning[] {
  const isSimulated = (network: Network): boolean => readOrigin(network.comments).simulated;
  const mayBeThin = reference ? isSimulated(reference) : plan.board?.thickness === undefined;
  if (!mayBeThin || isSimulated(measurement)) return [];
  const advice = reference ? 'Check that the simulated reference has' : "Give the plan's board";
  const message = `${advice} the copper's thickness. Left out, it passes for under-etch or wide stubs.`;
  return [{ code: 'copper-thickness', message }];
}

function summary({
  designHz,
  centerHz,
  shiftPercent,
  peakCouplingDb,
  passband,
}: BandFigures): BandSummary {
  return { designHz, centerHz, shiftPercent, peakCouplingDb, passband };
}
