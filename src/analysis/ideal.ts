import { toSingleEnded } from '../network/mixed-mode.js';
import { linearSweepHz, type Network } from '../network/network.js';
import { planDevice, suggestedSweep } from '../plan/model.js';
import { roleOrder, type Plan } from '../plan/plan.js';
import { withNothingInFront } from './alignment/align.js';
import { bareComparison } from './compare.js';
import type { Comparison } from './comparison.js';

/** Fine enough for the edges of the narrow bands that a large f2/f1 gives. */
const POINTS = 4001;

/** The plan's model over a sweep that shows all its bands, in role order. */
export function idealNetwork(plan: Plan, points: number): Network {
  const { startHz, stopHz } = suggestedSweep(plan);
  return planDevice(plan)(linearSweepHz(startHz, stopHz, points));
}

/** The results that a perfect part would have. */
export function idealComparison(plan: Plan): Comparison {
  const network = toSingleEnded(idealNetwork(plan, POINTS), plan.differential);
  return bareComparison(network, { ...withNothingInFront(plan), ports: roleOrder(plan) });
}
