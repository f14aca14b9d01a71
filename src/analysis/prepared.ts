// All that follows from a plan alone. It is worked out once, and serves every part of a lot.
import { placerOf, type Placer } from '../correction/placement.js';
import type { Network } from '../network/network.js';
import { rememberingLast } from '../network/remember.js';
import { sameGrid } from '../network/sweep.js';
import type { Kind } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import type { Golden, Plan } from '../plan/plan.js';
import { planFor } from '../plan/ports.js';
import type { Requirement } from '../plan/requirement.js';
import { requirementsOf } from '../plan/requirements.js';
import { withOwnExtension } from './alignment/auto-extension.js';
import { modelPathsOf, type Path } from './alignment/launches.js';
import { modelBandsOf, referenceOn, type ModelledPlan, type Reference } from './reference.js';
import { panelSetOf, type PanelSet } from './traces/panels.js';

export interface PreparedPlan extends ModelledPlan {
  readonly kind: Kind;
  readonly requirements: readonly Requirement[];
  readonly panelSet: PanelSet;
  readonly modelPaths: readonly (Path | null)[];
  /** The golden unit with its own estimate of the port extension, where the plan asks for one. */
  readonly extendedGolden: Golden | null;
  readonly placeFixture?: Placer;
  /** The parts of a lot share one sweep, so the last answer nearly always serves again. */
  readonly referenceOn: (frequenciesHz: Float64Array) => Reference;
}

export function prepare(plan: Plan): PreparedPlan {
  const modelled = { ...plan, modelBands: modelBandsOf(plan) };
  const requirements = requirementsOf(plan);
  const panelSet = panelSetOf(plan, requirements);
  return {
    ...modelled,
    kind: kindOf(plan),
    requirements,
    panelSet,
    modelPaths: modelPathsOf(modelled),
    extendedGolden: plan.golden && withOwnExtension(plan.golden, modelled),
    placeFixture: plan.fixture ? placerOf(plan.fixture) : undefined,
    referenceOn: rememberingLast(
      (frequenciesHz: Float64Array) => referenceOn(frequenciesHz, modelled, panelSet.traces),
      sameGrid,
    ),
  };
}

/** The prepared plan for a part. `name` is what errors call the part. */
export type Preparer = (network: Network, name: string) => PreparedPlan;

/** A plan may leave the number of ports to the data, so it is prepared for each number that comes. */
export function preparerOf(plan: Plan): Preparer {
  const byPorts: PreparedPlan[] = [];
  return (network, name) => (byPorts[network.ports] ??= prepare(planFor(plan, network, name)));
}
