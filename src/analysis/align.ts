// The plan's settings for the alignment steps: for the part, and for a file that is shown beside it.
import { inImpedance } from '../correction/standards.js';
import { applySteps, describeDelays, withoutDelays, type Aligned } from '../correction/steps.js';
import type { Warning } from '../network/errors.js';
import { markBlankTerms, type Network } from '../network/network.js';
import { reorderPorts } from '../network/transform.js';
import {
  planDevice,
  requireFourPort,
  ROLE_ORDER,
  ROLES,
  type Golden,
  type Plan,
} from '../plan/plan.js';
import { found } from './feature.js';
import { estimateDelaysSeconds } from './port-extension.js';
import { misfitDb } from './port-order.js';
import { wholeModel } from './reference.js';
import { shiftsOf } from './shift.js';
import { surveyBand } from './survey.js';
import { tracesOf } from './traces.js';

export function align(measurement: Network, plan: Plan, name = 'the measurement'): Aligned {
  requireFourPort(measurement, name);
  const { calibration, fixture, ports, portExtensionSeconds: stated } = plan;
  const portExtension = stated === 'auto' ? extensionEstimator(plan, ports) : stated;
  const aligned = applySteps(
    measurement,
    { calibration, fixture, ports, portExtension, referenceOhms: plan.model.z0Ohms },
    name,
  );
  if (stated !== 'auto') return aligned;
  const { portExtensionEstimated, portExtensionSeconds } = aligned.alignment;
  const warning = extensionWarning(portExtensionEstimated ? portExtensionSeconds : null);
  return { ...aligned, warnings: [...aligned.warnings, warning] };
}

/**
 * An overlay, or the reference of a diagnosis. Unless it was measured like the part, nothing is in
 * front of it; an EM run comes in role order, another unit wired like the part, and the better fit tells.
 */
export function alignCompanion(raw: Network, plan: Plan, name: string, likePart = false): Aligned {
  if (likePart) return align(raw, plan, name);
  requireFourPort(raw, name);
  const [network, bands] = [markBlankTerms(raw), wholeModel(plan)];
  const wiredAlike = misfitDb(network, plan.ports, bands) < misfitDb(network, ROLE_ORDER, bands);
  return align(
    raw,
    { ...withNothingInFront(plan), ports: wiredAlike ? plan.ports : ROLE_ORDER },
    name,
  );
}

/** The plan for data that starts at the part itself. */
export function withNothingInFront(plan: Plan): Plan {
  return {
    ...plan,
    calibration: null,
    fixture: null,
    portExtensionSeconds: plan.ports.map(() => 0),
  };
}

// The parts of a lot share one golden unit.
const alignedGoldens = new WeakMap<Golden, Golden>();

/** With `portExtension: auto`, the golden unit gets an estimate of its own, as each part does. */
export function alignedGolden(golden: Golden, plan: Plan): Golden {
  if (!golden.unaligned) return golden;
  let aligned = alignedGoldens.get(golden);
  if (!aligned) {
    const { network, settings } = golden.unaligned;
    const portExtension = extensionEstimator(plan, settings.ports);
    aligned = {
      ...golden,
      network: applySteps(network, { ...settings, portExtension }, golden.path).network,
    };
    alignedGoldens.set(golden, aligned);
  }
  return aligned;
}

/** Magnitudes in the model's impedance depend on the delays, so there the estimate is refined. */
const ROUNDS_IN_OTHER_IMPEDANCE = 3;

function extensionEstimator(
  plan: Plan,
  ports: readonly number[],
): (network: Network) => number[] | null {
  const { z0Ohms } = plan.model;
  return (inFilePorts) => {
    const network = reorderPorts(inFilePorts, ports);
    const rounds = network.referenceOhms.every((ohms) => ohms === z0Ohms)
      ? 1
      : ROUNDS_IN_OTHER_IMPEDANCE;
    let delaysSeconds: number[] | null = ports.map(() => 0);
    for (let round = 0; round < rounds && delaysSeconds; round++) {
      const bare = inImpedance(withoutDelays(network, delaysSeconds, ROLE_ORDER), z0Ohms);
      delaysSeconds = estimateDelaysSeconds(network, planDevice(plan), meanScale(bare, plan));
    }
    return delaysSeconds;
  };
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
