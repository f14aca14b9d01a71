// The plan's settings for the alignment steps: for the part, and for a file that is shown beside it.
import { inImpedance } from '../../correction/standards.js';
import { applySteps, describeDelays, withoutDelays, type Aligned } from '../../correction/steps.js';
import { VnaCompareError } from '../../network/errors.js';
import { markBlankTerms, type Network } from '../../network/network.js';
import { reorderPorts } from '../../network/transform.js';
import type { Warning } from '../../network/warnings.js';
import type { Kind } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import { hasModel, planDevice } from '../../plan/model.js';
import { roleOrder, type Golden, type Plan } from '../../plan/plan.js';
import { requirePorts } from '../../plan/ports.js';
import { found } from '../bands/feature.js';
import { shiftsOf } from '../bands/shift.js';
import { surveyBand } from '../bands/survey.js';
import { wholeModel } from '../reference.js';
import { panelSetOf } from '../traces/panels.js';
import { tracesOf } from '../traces/traces.js';
import { estimateDelaysSeconds } from './port-extension.js';
import { misfitDb } from './port-order.js';

export function align(measurement: Network, plan: Plan, name = 'the measurement'): Aligned {
  requirePorts(markBlankTerms(measurement), plan, name);
  const { calibration, fixture, ports, portExtensionSeconds: stated } = plan;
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
      ports,
      portExtension,
      isReciprocal: kindOf(plan).reciprocal,
      referenceOhms: plan.model.z0Ohms,
    },
    name,
  );
  if (stated !== 'auto') return aligned;
  const { portExtensionEstimated, portExtensionSeconds } = aligned.alignment;
  const warning = extensionWarning(
    portExtensionEstimated ? portExtensionSeconds : null,
    kindOf(plan),
  );
  return { ...aligned, warnings: [...aligned.warnings, warning] };
}

/**
 * An overlay, or the reference of a diagnosis. Unless it was measured like the part, nothing is in
 * front of it; an EM run comes in role order, another unit wired like the part, and the better fit tells.
 */
export function alignCompanion(raw: Network, plan: Plan, name: string, likePart = false): Aligned {
  if (likePart) return align(raw, plan, name);
  const [network, bands] = [markBlankTerms(raw), wholeModel(plan)];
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
      const bare = inImpedance(withoutDelays(network, delaysSeconds, roleOrder(plan)), z0Ohms);
      delaysSeconds = estimateDelaysSeconds(
        network,
        planDevice(plan),
        meanScale(bare, plan),
        kindOf(plan),
      );
    }
    return delaysSeconds;
  };
}

function extensionWarning(estimate: readonly number[] | null, { roles }: Kind): Warning {
  return estimate
    ? {
        code: 'port-extension-estimated',
        message: `The port extension is estimated from this part (${describeDelays(estimate, roles)}). A phase error of the part that grows with frequency is removed with it.`,
      }
    : {
        code: 'port-extension-unknown',
        message:
          'No port extension was removed: the outputs have no phase, or too little likeness to the model, to estimate one.',
      };
}

/** From magnitudes alone, which a delay does not change. */
function meanScale(network: Network, plan: Plan): number {
  const traces = tracesOf(network, panelSetOf(plan).traces);
  const percents = wholeModel(plan).flatMap((reference) => {
    const shifts = shiftsOf(surveyBand(traces, reference), reference);
    // The match's null splits on a real board, so it serves only where it is all that there is.
    const { indicators } = reference.kind;
    const keys = indicators
      .filter(({ key, mark }, k) => k === 0 || (mark === 'null' && key !== 'match'))
      .map(({ key }) => key);
    return keys.map((key) => found(shifts[key])).find(Boolean)?.percent ?? [];
  });
  return 1 + percents.reduce((sum, percent) => sum + percent / 100 / percents.length, 0);
}
