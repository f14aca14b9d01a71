import { align, alignCompanion } from '../analysis/alignment/align.js';
import type { BandResults } from '../analysis/bands/record.js';
import { alignOverlay, compareAligned } from '../analysis/compare.js';
import type { Comparison } from '../analysis/comparison.js';
import { prepare } from '../analysis/prepared.js';
import type { DualBandModel } from '../model/dual-band.js';
import type { Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import { warningsOf, type Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';
import { diagnoseBoard, NO_FINDINGS, type BoardDiagnosis } from './board-diagnosis.js';
import {
  describeElectrical,
  electricalCircuit,
  fitElectrical,
  isIdealCircuit,
} from './electrical.js';
import { hasLaunches, throughFeeds, withoutFeeds } from './feeds.js';
import { flawOf, type Fit } from './fit.js';
import { dataToFit, dualBandDesign, type Data } from './inputs.js';
import { launchesOf } from './launches.js';
import { measuredEpsR } from './permittivity.js';
import type { BandSummary, Diagnosis } from './record.js';
import { networkFromSamples } from './samples.js';

export interface DiagnoseOptions {
  /** An EM run of the nominal layout, or a good unit. The difference from it is what is explained. */
  readonly reference?: Network;
  /** The reference was measured as the part was, so it gets the plan's calibration, fixture and port extension. */
  readonly referenceLikePart?: boolean;
  /** What errors call the measurement and the reference. */
  readonly name?: string;
  readonly referenceName?: string;
}

const NO_BOARD = {
  outcome: 'no-board',
  reason: 'The plan has no board, so no dimension can be named. Add one to rank the causes.',
} as const;

/** The board is taken for absent once it fits so many times worse than ideal lines do. */
const WORSE_THAN_IDEAL = 5;
const IDEAL_CIRCUIT = {
  outcome: 'no-board',
  reason:
    "This is the response of ideal coupled lines, as from a circuit simulator or from sim. It is not the plan's microstrip board, whose two modes differ in speed, so no dimension can be named.",
} as const;

/** Says why a dual-band coupler is off, and what to change. docs/diagnosis.md gives the method. */
export function diagnose(
  measurement: Network,
  plan: Plan,
  options: DiagnoseOptions = {},
): Diagnosis {
  const { name = 'the measurement', referenceName = 'the reference' } = options;
  const design = dualBandDesign(plan);
  const prepared = prepare(plan);
  const aligned = align(measurement, prepared, name);
  const standard =
    options.reference && plan.board
      ? alignCompanion(options.reference, prepared, referenceName, options.referenceLikePart)
      : null;
  const [part, reference] = dataToFit(
    [{ ...aligned, name }, ...(standard ? [{ ...standard, name: referenceName }] : [])],
    design,
  );

  const fit = fitElectrical(part.few, design);
  const flaw = flawOf(fit, 'The electrical model');
  const { board, fixture } = plan;
  const ofBoard =
    board &&
    diagnoseBoard({
      part,
      reference,
      board,
      design,
      showsLaunches: hasLaunches(fit.feeds),
      epsR: fixture?.line ? measuredEpsR(fixture.line, board, design.z0Ohms) : null,
    });
  const isIdeal =
    isIdealCircuit(fit) &&
    (ofBoard?.boardFit?.residual ?? 0) > WORSE_THAN_IDEAL * Math.max(fit.residual, 1e-3);
  const { fitted, bare, cure, ...findings }: BoardDiagnosis =
    ofBoard && !isIdeal
      ? ofBoard
      : {
          ...NO_FINDINGS,
          ...(flaw ?? {
            ...(isIdeal ? IDEAL_CIRCUIT : NO_BOARD),
            ...electricalFindings(fit, part, design),
          }),
        };

  const traces = Object.entries({
    fitted,
    predicted: cure?.predicted,
    target: cure?.target,
    bare,
  }).filter(([, values]) => values);
  const labels: Record<string, string> = {
    fitted: 'Fitted',
    predicted: bare ? 'Predicted, bare' : 'Predicted',
  };
  const overlays = traces.map(([key, values]) =>
    alignOverlay(
      {
        name: labels[key] ?? key,
        network: networkFromSamples(part.all, values as Float64Array, design.z0Ohms),
      },
      prepared,
    ),
  );
  const beside = standard ? [{ ...standard, name: 'Reference', warnings: [] }] : [];
  const { comparison } = compareAligned(aligned, prepared, [...overlays, ...beside]);
  const bandsOf = (trace: string): BandSummary[] =>
    comparison.bands.map((band) =>
      summary(band.overlays[traces.findIndex(([key]) => key === trace)]),
    );
  return {
    ...findings,
    remedy: cure
      ? {
          assumes: cure.assumes,
          changes: cure.changes,
          predicted: bandsOf('predicted'),
          target: bandsOf('target'),
        }
      : null,
    electrical: flaw ? null : describeElectrical(fit, part.few, design),
    bands: comparison.bands.map(summary),
    bareBands: bare ? bandsOf('bare') : null,
    warnings: [
      ...comparison.warnings.filter(
        ({ code }) =>
          !code.startsWith('overlay-') && !(code === 'launches-seen' && findings.launches),
      ),
      ...warningsOf('reference', referenceName, standard?.warnings ?? []),
      ...findings.warnings,
      ...(findings.causes.some(({ parameter }) => parameter !== 'connector')
        ? copperWarnings(measurement, plan, options.reference)
        : []),
      ...(flaw && plan.board ? [{ code: 'no-electrical-fit' as const, message: flaw.reason }] : []),
      ...(options.reference && !plan.board
        ? [
            {
              code: 'reference-unused' as const,
              message: 'The reference is not used, as the plan has no board.',
            },
          ]
        : []),
    ],
    comparison: withOverlays(comparison, (k) => k >= traces.length || traces[k][0] in labels),
  };
}

function electricalFindings(
  fit: Fit,
  part: Data,
  design: DualBandModel,
): Pick<BoardDiagnosis, 'fitted' | 'bare' | 'launches'> {
  const launches = launchesOf(fit, part.few, [design.f1Hz, design.f2Hz]);
  return {
    launches,
    fitted: throughFeeds(
      part.all,
      electricalCircuit(part.all, design).values(fit.parameters),
      fit.feeds,
    ),
    bare: launches ? withoutFeeds(part.all, part.all.values, fit.feeds) : undefined,
  };
}

/** The other traces are there for their results alone, and would crowd the plots. */
function withOverlays(comparison: Comparison, isShown: (index: number) => boolean): Comparison {
  const { overlays, bands, traces } = comparison;
  const shown = <T>(items: readonly T[]): T[] => items.filter((_, k) => isShown(k));
  return {
    ...comparison,
    overlays: shown(overlays),
    bands: bands.map((band) => ({ ...band, overlays: shown(band.overlays) })),
    traces: { ...traces, overlays: shown(traces.overlays) },
  };
}

/** Real copper against copper of no thickness reads as some 25 µm of under-etch. */
function copperWarnings(measurement: Network, plan: Plan, reference?: Network): Warning[] {
  const isSimulated = (network: Network): boolean => provenanceOf(network).origin.simulated;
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
}: BandResults): BandSummary {
  return { designHz, centerHz, shiftPercent, peakCouplingDb, passband };
}
