// Alignment: the one list of steps that the part and every file beside it go through.
import { inContext } from '../network/errors.js';
import { markBlankTerms, type Network } from '../network/network.js';
import { addDelays, renormalize, reorderPorts } from '../network/transform.js';

export interface AlignmentSettings {
  /** The port of the file that has each role, counted from 1. */
  readonly ports: readonly number[];
  /** One-way delay to remove for each role, or a way to estimate it, which may give up. */
  readonly portExtension: readonly number[] | ((network: Network) => number[] | null);
  /** Left out, it is that of the first role. */
  readonly referenceOhms?: number;
}

/** What was done to a network. */
export interface Alignment {
  /** The port of the file that has each role. */
  readonly ports: readonly number[];
  readonly fileReferenceOhms: readonly number[];
  readonly referenceOhms: number;
  /** Removed from each role. */
  readonly portExtensionSeconds: readonly number[];
  readonly portExtensionEstimated: boolean;
}

export interface Aligned {
  /** In role order and one impedance. Never resampled. */
  readonly network: Network;
  readonly alignment: Alignment;
}

type Change = Partial<Omit<Aligned, 'alignment'>> & { readonly alignment?: Partial<Alignment> };

interface Step {
  /** Its key in a plan. */
  readonly key: string;
  readonly apply: (state: Aligned, settings: AlignmentSettings) => Change;
  /** A report's heading for it, and its words. */
  readonly label: string;
  readonly describe: (alignment: Alignment, roles: readonly string[]) => string;
}

const STEPS: readonly Step[] = [
  {
    key: 'ports',
    apply: ({ network }, { ports }) => ({ network: reorderPorts(network, ports) }),
    label: 'Ports',
    describe: ({ ports }, roles) => roles.map((role, k) => `${role} ${ports[k]}`).join(', '),
  },
  {
    key: 'model.z0',
    apply: ({ network, alignment: { referenceOhms } }) => ({
      network: renormalize(network, new Array<number>(network.ports).fill(referenceOhms)),
    }),
    label: 'Reference',
    describe: ({ referenceOhms, fileReferenceOhms }) =>
      fileReferenceOhms.every((ohms) => ohms === referenceOhms)
        ? `${referenceOhms} Ω`
        : `${referenceOhms} Ω, renormalised from ${fileReferenceOhms.join('/')} Ω`,
  },
  {
    key: 'portExtension',
    apply: ({ network }, { portExtension }) => {
      const isEstimate = typeof portExtension === 'function';
      const delaysSeconds = isEstimate ? portExtension(network) : portExtension;
      if (delaysSeconds === null) return {};
      return {
        network: addDelays(
          network,
          delaysSeconds.map((seconds) => -seconds),
        ),
        alignment: { portExtensionSeconds: delaysSeconds, portExtensionEstimated: isEstimate },
      };
    },
    label: 'Port extension',
    describe: ({ portExtensionSeconds: delays, portExtensionEstimated }, roles) =>
      delays.some(Boolean)
        ? `${describeDelays(delays, roles)}${portExtensionEstimated ? ' (estimated)' : ''}`
        : 'none',
  },
];

/** `name` is what errors call the network. */
export function applySteps(raw: Network, settings: AlignmentSettings, name: string): Aligned {
  const { ports, referenceOhms = raw.referenceOhms[ports[0] - 1] } = settings;
  const untouched: Aligned = {
    network: markBlankTerms(raw),
    alignment: {
      ports,
      fileReferenceOhms: raw.referenceOhms,
      referenceOhms,
      portExtensionSeconds: ports.map(() => 0),
      portExtensionEstimated: false,
    },
  };
  return STEPS.reduce((state, { apply }) => {
    const change = inContext(name, () => apply(state, settings));
    return { ...state, ...change, alignment: { ...state.alignment, ...change.alignment } };
  }, untouched);
}

export function describeSteps(alignment: Alignment, roles: readonly string[]): [string, string][] {
  return STEPS.map(({ label, describe }) => [label, describe(alignment, roles)]);
}

export function describeDelays(delaysSeconds: readonly number[], roles: readonly string[]): string {
  return roles.map((role, k) => `${role} ${(delaysSeconds[k] * 1e12).toFixed(1)} ps`).join(', ');
}
