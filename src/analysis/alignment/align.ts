// The plan's settings for the alignment steps: for the part, and for a file that is shown beside it.
import { applySteps, type Aligned } from '../../correction/steps.js';
import { VnaCompareError } from '../../network/errors.js';
import { markBlankTerms, type Network } from '../../network/network.js';
import { hasModel } from '../../plan/model.js';
import { roleOrder, type Plan } from '../../plan/plan.js';
import { requirePorts } from '../../plan/ports.js';
import type { PreparedPlan } from '../prepared.js';
import { extensionEstimator, extensionWarning } from './auto-extension.js';
import { misfitDb } from './port-order.js';

export function align(measurement: Network, plan: PreparedPlan, name = 'the measurement'): Aligned {
  requirePorts(markBlankTerms(measurement), plan, name);
  const { calibration, fixture, placeFixture, ports, portExtensionSeconds: stated } = plan;
  if (stated === 'auto' && !hasModel(plan)) {
    throw new VnaCompareError(
      'plan',
      `${plan.name}: a port extension is estimated against the model, and there is none. State the delay instead of auto.`,
    );
  }
  const portExtension = stated === 'auto' ? extensionEstimator(plan, ports) : stated;
  const aligned = applySteps(
    measurement,
    {
      calibration,
      fixture,
      placeFixture,
      ports,
      portExtension,
      isReciprocal: plan.kind.reciprocal,
      differential: plan.differential,
      referenceOhms: plan.model.z0Ohms,
    },
    name,
  );
  if (stated !== 'auto') return aligned;
  const { portExtensionEstimated, portExtensionSeconds } = aligned.alignment;
  const warning = extensionWarning(portExtensionEstimated ? portExtensionSeconds : null, plan.kind);
  return { ...aligned, warnings: [...aligned.warnings, warning] };
}

/**
 * An overlay, or the reference of a diagnosis. Unless it was measured like the part, nothing is in
 * front of it; an EM run comes in role order, another unit wired like the part, and the better fit tells.
 */
export function alignCompanion(
  raw: Network,
  plan: PreparedPlan,
  name: string,
  likePart = false,
): Aligned {
  if (likePart) return align(raw, plan, name);
  const network = markBlankTerms(raw);
  const bands = plan.modelBands;
  if (raw.ports !== plan.ports.length) requirePorts(network, plan, name);
  const canTell = hasModel(plan) && bands.length > 0 && raw.ports === plan.ports.length;
  const wiredAlike =
    raw.ports < Math.max(...plan.ports)
      ? false
      : !canTell ||
        misfitDb(network, plan.ports, bands) < misfitDb(network, roleOrder(plan), bands);
  return align(
    raw,
    { ...withNothingInFront(plan), ports: wiredAlike ? plan.ports : roleOrder(plan) },
    name,
  );
}

/** The plan for data that starts at the part itself. */
export function withNothingInFront<T extends Plan>(plan: T): T {
  return {
    ...plan,
    calibration: null,
    fixture: null,
    portExtensionSeconds: plan.ports.map(() => 0),
  };
}
