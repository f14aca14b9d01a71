import { VnaCompareError, type Warning } from '../network/errors.js';
import { markBlankTerms, type Network } from '../network/network.js';
import { addDelays, renormalize, reorderPorts } from '../network/transform.js';
import { planDevice, ROLES, type Plan } from '../plan/plan.js';
import type { Alignment } from './comparison.js';
import { found } from './feature.js';
import { estimateDelaysSeconds } from './port-extension.js';
import { wholeModel } from './reference.js';
import { shiftsOf } from './shift.js';
import { surveyBand } from './survey.js';
import { tracesOf } from './traces.js';

export interface Aligned {
  /** In role order and the model's impedance, with the feeds removed. Never resampled. */
  readonly network: Network;
  readonly alignment: Alignment;
  readonly warnings: readonly Warning[];
}

/** Refuses what is no coupler, and marks the terms that are only filler. */
export function fourPort(network: Network, name: string): Network {
  if (network.ports !== 4) {
    const advice =
      network.ports === 2 ? ' Give the .s2p files of all its port pairs together.' : '';
    throw new VnaCompareError(
      'data',
      `${name}: it has ${network.ports} port${network.ports === 1 ? '' : 's'}, and a coupler has 4.${advice}`,
    );
  }
  return markBlankTerms(network);
}

/** Puts the ports in role order and renormalises to the model's impedance. */
export function inModelTerms(
  network: Network,
  ports: readonly number[],
  plan: Plan,
  name: string,
): Network {
  try {
    return renormalize(
      reorderPorts(network, ports),
      ROLES.map(() => plan.model.z0Ohms),
    );
  } catch (error) {
    if (!(error instanceof VnaCompareError)) throw error;
    throw new VnaCompareError(error.code, `${name}: ${error.message}`, { cause: error });
  }
}

export function align(measurement: Network, plan: Plan, name = 'the measurement'): Aligned {
  const network = inModelTerms(fourPort(measurement, name), plan.ports, plan, name);
  const stated = plan.portExtensionSeconds;
  const estimate =
    stated === 'auto'
      ? estimateDelaysSeconds(network, planDevice(plan), meanScale(network, plan))
      : null;
  const delaysSeconds = stated === 'auto' ? (estimate ?? ROLES.map(() => 0)) : stated;
  return {
    network: addDelays(
      network,
      delaysSeconds.map((seconds) => -seconds),
    ),
    alignment: {
      ports: plan.ports,
      fileReferenceOhms: measurement.referenceOhms,
      referenceOhms: plan.model.z0Ohms,
      portExtensionSeconds: delaysSeconds,
      portExtensionEstimated: estimate !== null,
    },
    warnings: stated === 'auto' ? [extensionWarning(estimate)] : [],
  };
}

export function describeDelays(delaysSeconds: readonly number[]): string {
  return ROLES.map((role, k) => `${role} ${(delaysSeconds[k] * 1e12).toFixed(1)} ps`).join(', ');
}

function extensionWarning(estimate: readonly number[] | null): Warning {
  return estimate
    ? {
        code: 'port-extension-estimated',
        message: `The port extension is estimated from this part (${describeDelays(estimate)}). A phase error of the part that grows with frequency is removed with it.`,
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
