// What `portExtension: auto` removes from a part, or from a golden unit.
import { inImpedance } from '../../correction/standards.js';
import { applySteps, describeDelays, withoutDelays } from '../../correction/steps.js';
import type { Network } from '../../network/network.js';
import { noiseOf } from '../../network/noise.js';
import { reorderPorts } from '../../network/transform.js';
import type { Warning } from '../../network/warnings.js';
import type { Kind } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import { planDevice } from '../../plan/model.js';
import { roleOrder, type Golden } from '../../plan/plan.js';
import { found } from '../bands/feature.js';
import { shiftsOf } from '../bands/shift.js';
import { surveyBand } from '../bands/survey.js';
import type { ModelledPlan } from '../reference.js';
import { tracesOfKind } from '../traces/panels.js';
import { tracesOf } from '../traces/traces.js';
import { estimateDelaysSeconds } from './port-extension.js';

/** Magnitudes in the model's impedance depend on the delays, so there the estimate is refined. */
const ROUNDS_IN_OTHER_IMPEDANCE = 3;

export function extensionEstimator(
  plan: ModelledPlan,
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

export function extensionWarning(estimate: readonly number[] | null, { roles }: Kind): Warning {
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
function meanScale(network: Network, plan: ModelledPlan): number {
  const traces = tracesOf(network, tracesOfKind(kindOf(plan)));
  const percents = plan.modelBands.flatMap((reference) => {
    const shifts = shiftsOf(surveyBand(traces, noiseOf(network), reference), reference);
    // The match's null splits on a real board, so it serves only where it is all that there is.
    const { indicators } = reference.kind;
    const keys = indicators
      .filter(({ key, mark }, k) => k === 0 || (mark === 'null' && key !== 'match'))
      .map(({ key }) => key);
    return keys.map((key) => found(shifts[key])).find(Boolean)?.percent ?? [];
  });
  return 1 + percents.reduce((sum, percent) => sum + percent / 100 / percents.length, 0);
}

/** The golden unit gets an estimate of its own, as each part does. */
export function withOwnExtension(golden: Golden, plan: ModelledPlan): Golden {
  if (!golden.unaligned) return golden;
  const { network, settings } = golden.unaligned;
  const portExtension = extensionEstimator(plan, settings.ports);
  const aligned = applySteps(network, { ...settings, portExtension }, golden.path);
  return { ...golden, network: aligned.network };
}
