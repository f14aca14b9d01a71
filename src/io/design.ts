// The dual-band coupler's design, with its ideal bandwidths and starting dimensions.
import type { BandComparison } from '../analysis/bands/record.js';
import type { Comparison } from '../analysis/comparison.js';
import { idealComparison } from '../analysis/ideal.js';
import type { Board } from '../model/board.js';
import { lowerBandAngleRad, realisabilityWarnings } from '../model/design.js';
import type { DualBandModel } from '../model/dual-band.js';
import { designLayout } from '../model/layout.js';
import { DEGREES_PER_RADIAN } from '../network/units.js';
import type { Warning } from '../network/warnings.js';
import { parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';
import { fileReader } from './networks.js';

export interface DesignSettings {
  /** The phase criterion of the bandwidths. The default is 5. */
  readonly phaseToleranceDegrees?: number;
  /** For starting dimensions. Lengths are in mm. */
  readonly substrate?: {
    readonly epsR: number;
    readonly height: number;
    readonly thickness?: number;
  };
}

export interface DesignGoal extends DesignSettings {
  readonly f1Hz: number;
  readonly f2Hz: number;
  readonly couplingDb: number;
  readonly overcoupleDb?: number;
  readonly z0Ohms?: number;
}

export interface Design {
  readonly thetaDegrees: number;
  readonly z0e1: number;
  readonly z0o1: number;
  readonly z0e2: number;
  readonly z0o2: number;
  readonly bands: readonly BandComparison[];
  /** Null where the substrate cannot hold the design. */
  readonly board?: Board | null;
  readonly warnings: readonly Warning[];
}

/** The plan has a dual-band model. */
export function designOf(
  plan: Plan,
  { phaseToleranceDegrees = 5, substrate }: DesignSettings,
): { design: Design; comparison: Comparison } {
  const model = plan.model as DualBandModel;
  const bands = plan.bands.map((band) => ({
    ...band,
    criteria: { ...band.criteria, phaseToleranceDegrees: Math.abs(phaseToleranceDegrees) },
  }));
  const comparison = idealComparison({ ...plan, bands });
  const layout = substrate && designLayout(model, substrate);
  const design = {
    thetaDegrees: lowerBandAngleRad(model.f1Hz, model.f2Hz) * DEGREES_PER_RADIAN,
    z0e1: model.stub.evenOhms,
    z0o1: model.stub.oddOhms,
    z0e2: model.main.evenOhms,
    z0o2: model.main.oddOhms,
    bands: comparison.bands,
    ...(layout && { board: layout.board }),
    warnings: [
      ...realisabilityWarnings(model),
      ...(layout?.warnings ?? []),
      ...comparison.warnings,
    ],
  };
  return { design, comparison };
}

/** What `design --json` prints. */
export function design({
  f1Hz,
  f2Hz,
  couplingDb,
  overcoupleDb,
  z0Ohms,
  ...settings
}: DesignGoal): Design {
  const model = {
    type: 'dual-band',
    f1: f1Hz,
    f2: f2Hz,
    coupling: couplingDb,
    overcouple: overcoupleDb,
    z0: z0Ohms,
  };
  return designOf(parsePlan(JSON.stringify({ model }), 'the design', fileReader('.')), settings)
    .design;
}
