// What the simulator plays for a plan that has no model: a plain part of the plan's kind, at its bands.
import type { Device } from '../network/network.js';
import { familyOf } from '../parts/kinds.js';
import { suggestedSweep } from '../plan/model.js';
import { allSpecs, limitOf, type Plan } from '../plan/plan.js';

export function samplePart(plan: Plan): Device {
  const { startHz, stopHz } = suggestedSweep(plan);
  const specs = allSpecs(plan);
  return familyOf(plan.part).sample({
    shape: plan.shape,
    differential: plan.differential,
    ports: plan.ports.length,
    z0Ohms: plan.model.z0Ohms,
    bandsHz: plan.bands.map(({ designHz }) => designHz),
    middleHz: (startHz + stopHz) / 2,
    criteria: (plan.bands.at(0) ?? specs.at(0) ?? plan).criteria,
    limitOf: (key) =>
      specs.map(({ limits }) => limitOf(limits, key)).find((own) => typeof own === 'number'),
  });
}
