// The plan's settings for the alignment steps: for the part, and for a file that is shown beside it.
import { applySteps, describeDelays, type Aligned } from '../correction/steps.js';
import type { Warning } from '../network/errors.js';
import { markBlankTerms, type Network } from '../network/network.js';
import { planDevice, requireFourPort, ROLE_ORDER, ROLES, type Plan } from '../plan/plan.js';
import { found } from './feature.js';
import { estimateDelaysSeconds } from './port-extension.js';
import { misfitDb } from './port-order.js';
import { wholeModel } from './reference.js';
import { shiftsOf } from './shift.js';
import { surveyBand } from './survey.js';
import { tracesOf } from './traces.js';

export interface AlignedPart extends Aligned {
  readonly warnings: readonly Warning[];
}

export function align(measurement: Network, plan: Plan, name = 'the measurement'): AlignedPart {
  requireFourPort(measurement, name);
  const stated = plan.portExtensionSeconds;
  const estimate = (network: Network): number[] | null =>
    estimateDelaysSeconds(network, planDevice(plan), meanScale(network, plan));
  const aligned = applySteps(
    measurement,
    {
      ports: plan.ports,
      portExtension: stated === 'auto' ? estimate : stated,
      referenceOhms: plan.model.z0Ohms,
    },
    name,
  );
  const { portExtensionEstimated, portExtensionSeconds } = aligned.alignment;
  const estimated = portExtensionEstimated ? portExtensionSeconds : null;
  return { ...aligned, warnings: stated === 'auto' ? [extensionWarning(estimated)] : [] };
}

/**
 * An overlay, or the reference of a diagnosis. An EM run comes in role order, and another unit
 * wired like the part; the better fit tells.
 */
export function alignCompanion(raw: Network, plan: Plan, name: string): AlignedPart {
  requireFourPort(raw, name);
  const [network, bands] = [markBlankTerms(raw), wholeModel(plan)];
  const wiredAlike = misfitDb(network, plan.ports, bands) < misfitDb(network, ROLE_ORDER, bands);
  const ports = wiredAlike ? plan.ports : ROLE_ORDER;
  const settings = { ports, portExtension: ports.map(() => 0), referenceOhms: plan.model.z0Ohms };
  return { ...applySteps(raw, settings, name), warnings: [] };
}

function extensionWarning(estimate: readonly number[] | null): Warning {
  return estimate
    ? {
        code: 'port-extension-estimated',
        message: `The port extension is estimated from this part (${describeDelays(estimate, ROLES)}). A phase error of the part that grows with frequency is removed with it.`,
      }
    : {
        code: 'port-extension-unknown',
        message:
          'No port extension was removed: S21 and S31 have no phase, or too little likeness to the model, to estimate one.',
      };
}

/** From magnitudes alone, which a delay does not change. */
function meanScale(network: Network, plan: Plan): number {
  const traces = tracesOf(network);
  const percents = wholeModel(plan).flatMap((reference) => {
    const shifts = shiftsOf(surveyBand(traces, reference.band, reference.window), reference);
    return (found(shifts.coupling) ?? found(shifts.isolation))?.percent ?? [];
  });
  return 1 + percents.reduce((sum, percent) => sum + percent / 100 / percents.length, 0);
}
