// All that follows from a plan alone. It is worked out once, and serves every part of a lot.
import { disagreementOf } from '../correction/disagreement.js';
import { placerOf, type Placer } from '../correction/placement.js';
import type { Network } from '../network/network.js';
import { noiseOf } from '../network/noise.js';
import { rememberingLast } from '../network/remember.js';
import { sameGrid } from '../network/sweep.js';
import type { Kind } from '../parts/kind.js';
import { familyOf, kindOf } from '../parts/kinds.js';
import type { Golden, Plan } from '../plan/plan.js';
import { planFor, planInShape, portsInUse, shapeInData } from '../plan/ports.js';
import type { Requirement } from '../plan/requirement.js';
import { requirementsOf } from '../plan/requirements.js';
import { withOwnExtension } from './alignment/auto-extension.js';
import { modelPathsOf, type Path } from './alignment/launches.js';
import { budgetOf, type Budget } from './budget/budget.js';
import {
  modelBandsOf,
  ownExtent,
  referenceOn,
  type ModelledPlan,
  type Reference,
} from './reference.js';
import { panelSetOf, tracesOfKind, type PanelSet } from './traces/panels.js';
import { tracesOf } from './traces/traces.js';

export interface PreparedPlan extends ModelledPlan {
  readonly kind: Kind;
  readonly requirements: readonly Requirement[];
  readonly panelSet: PanelSet;
  readonly modelPaths: readonly (Path | null)[];
  /** The golden unit with its own estimate of the port extension, where the plan asks for one. */
  readonly extendedGolden: Golden | null;
  readonly goldenBudget: Budget | null;
  readonly placeFixture?: Placer;
  /** The parts of a lot share one sweep, so the last answer nearly always serves again. */
  readonly referenceOn: (frequenciesHz: Float64Array) => Reference;
}

export function prepare(given: Plan): PreparedPlan {
  const modelBands = modelBandsOf(given);
  const golden = given.golden && overEveryBand(given.golden, { ...given, modelBands });
  const plan = { ...given, golden, modelBands };
  const requirements = requirementsOf(plan);
  const panelSet = panelSetOf(plan, requirements);
  return {
    ...plan,
    kind: kindOf(plan),
    requirements,
    panelSet,
    modelPaths: modelPathsOf(plan),
    extendedGolden: golden && withOwnExtension(golden, plan),
    goldenBudget:
      golden &&
      budgetOf(golden, disagreementOf(golden.network, kindOf(plan).passive), plan, 'golden-'),
    placeFixture: plan.fixture ? placerOf(plan.fixture) : undefined,
    referenceOn: rememberingLast(
      (frequenciesHz: Float64Array) => referenceOn(frequenciesHz, plan, panelSet.traces),
      sameGrid,
    ),
  };
}

/** A band with no range is compared over the model's passband, or with no model over the golden unit's own. */
function overEveryBand(golden: Golden, plan: ModelledPlan): Golden {
  const { network } = golden;
  const ofBands = plan.modelBands
    .filter(({ band }) => golden.coversBands && !band.limits.range)
    .map((band) =>
      band.hasModel
        ? band.nominalRange
        : ownExtent(band, tracesOf(network, tracesOfKind(band.kind)), noiseOf(network)),
    );
  return { ...golden, ranges: [...golden.ranges, ...ofBands] };
}

/** The prepared plan for a part. `name` is what errors call the part. */
export type Preparer = (network: Network, name: string) => PreparedPlan;

/** A plan may leave the number of ports or the shape to the data, so it is prepared for each that comes. */
export function preparerOf(plan: Plan): Preparer {
  const prepared: Record<string, PreparedPlan> = {};
  return (network, name) => {
    const ports = portsInUse(network, familyOf(plan.part));
    const shape = shapeInData(plan, network);
    return (prepared[`${ports} ${shape}`] ??= prepare(
      planInShape(planFor(plan, ports, name), shape),
    ));
  };
}
