// Alignment: the one list of steps that the part and every file beside it go through.
import { inContext } from '../network/errors.js';
import { toMixedMode, type PortPairs } from '../network/mixed-mode.js';
import { markBlankTerms, type Network } from '../network/network.js';
import { appliedWarnings, provenanceOf } from '../network/provenance.js';
import { addDelays, renormalize, reorderPorts } from '../network/transform.js';
import type { Warning } from '../network/warnings.js';
import type { Calibration } from './calibration.js';
import { calibratedNetwork } from './correct.js';
import type { Fixture, RemovalError } from './fixture.js';
import type { Placer } from './placement.js';
import { byReciprocity } from './reciprocity.js';
import { recordedError } from './removal-error.js';
import { planeConflict, removeFixture } from './remove.js';
import { inUsualOhms, type SourceFile } from './standards.js';

export interface AlignmentSettings {
  readonly calibration: Calibration | null;
  readonly fixture: Fixture | null;
  /** That of the fixture, where many parts share it. */
  readonly placeFixture?: Placer;
  /** The port of the file that has each role, counted from 1. */
  readonly ports: readonly number[];
  /** One-way delay to remove for each role, or a way to estimate it from data in the file's own ports. */
  readonly portExtension: readonly number[] | ((network: Network) => number[] | null);
  /** Whether the part is known to be reciprocal, so that a path may stand for its reverse. */
  readonly isReciprocal?: boolean;
  /** The pairs among the roles, where the part is judged by its mixed-mode terms. */
  readonly differential?: PortPairs | null;
  /** Left out, it is that of the first role. */
  readonly referenceOhms?: number;
}

/** What was done to a network. */
export interface Alignment {
  /** What the analyzer had applied after its error correction, in words, if the file records any. */
  readonly onAnalyzer?: string;
  /** Our own calibration and the removal of a fixture, in words, whether made now or recorded in the file. */
  readonly calibration: string | null;
  readonly fixture: string | null;
  /** The one-way delay of the fixture that was removed now, for each role. */
  readonly fixtureDelaysSeconds: readonly number[];
  /** The standards and coupons that were used. */
  readonly files: readonly SourceFile[];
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
  /** What the removal of a fixture leaves uncertain, at the network's points. */
  readonly error: RemovalError | null;
  readonly warnings: readonly Warning[];
}

type Change = Partial<Omit<Aligned, 'alignment'>> & { readonly alignment?: Partial<Alignment> };

interface Step {
  /** Its key in a plan, if it has one. */
  readonly key?: string;
  readonly apply: (state: Aligned, settings: AlignmentSettings) => Change;
  /** A report's heading for it, and its words; null where it has nothing to say. */
  readonly label: string;
  readonly describe: (alignment: Alignment, roles: readonly string[]) => string | null;
}

/** What is in front of the part comes off first, from the analyzer inwards, in the file's own ports and impedance. */
const STEPS: readonly Step[] = [
  {
    apply: ({ network }) => {
      const { onAnalyzer } = provenanceOf(network);
      return onAnalyzer === null ? {} : { alignment: { onAnalyzer } };
    },
    label: 'Applied by the analyzer',
    describe: ({ onAnalyzer }) => onAnalyzer ?? null,
  },
  {
    key: 'calibration',
    apply: ({ network: raw }, { calibration }) => {
      const { network, warnings } = calibration
        ? calibratedNetwork(raw, calibration)
        : { network: raw, warnings: [] };
      const { applied } = provenanceOf(network);
      const texts = [applied.calibration, applied['idle loads'] && 'corrected for the idle loads'];
      return {
        network,
        warnings,
        alignment: {
          calibration: texts.filter(Boolean).join('; ') || null,
          files: calibration?.files ?? [],
        },
      };
    },
    label: 'Corrected here',
    describe: ({ calibration }) => calibration,
  },
  {
    key: 'fixture',
    apply: ({ network: measured, alignment }, { fixture, placeFixture, ports }) => {
      const earlier = provenanceOf(measured).applied.fixture;
      if (!fixture || earlier !== null) {
        const message = `The fixture was not removed again, as the file has had one removed already (${earlier}).`;
        return {
          error: recordedError(measured),
          alignment: { fixture: earlier },
          warnings: fixture ? [{ code: 'correction-skipped', message }] : [],
        };
      }
      const conflict = planeConflict(measured, fixture);
      if (conflict) {
        const message = `The fixture was not removed, as ${conflict}`;
        return { warnings: [{ code: 'applied-twice', message }] };
      }
      const { delaysSeconds, ...removal } = removeFixture(measured, fixture, placeFixture);
      return {
        ...removal,
        alignment: {
          fixture: provenanceOf(removal.network).applied.fixture,
          fixtureDelaysSeconds: ports.map((port) => delaysSeconds[port - 1]),
          files: [...alignment.files, ...fixture.files],
        },
      };
    },
    label: 'Fixture removed',
    describe: ({ fixture }) => fixture,
  },
  {
    key: 'portExtension',
    apply: ({ network }, { portExtension, ports }) => {
      const isEstimate = typeof portExtension === 'function';
      const delaysSeconds = isEstimate ? portExtension(network) : portExtension;
      if (delaysSeconds === null) return {};
      // An estimate finds only what is left, but a stated delay may be the one that the analyzer has removed.
      const isShifted = provenanceOf(network).planeShift !== null;
      if (!isEstimate && isShifted && delaysSeconds.some(Boolean))
        return besideAnalyzer(network, delaysSeconds, ports);
      return {
        network: withoutDelays(network, delaysSeconds, ports),
        alignment: { portExtensionSeconds: delaysSeconds, portExtensionEstimated: isEstimate },
      };
    },
    label: 'Port extension',
    describe: ({ portExtensionSeconds: delays, portExtensionEstimated }, roles) =>
      delays.some(Boolean)
        ? `${describeDelays(delays, roles)}${portExtensionEstimated ? ' (estimated)' : ''}`
        : 'none',
  },
  {
    key: 'ports',
    apply: ({ network }, { ports }) => ({ network: reorderPorts(network, ports) }),
    label: 'Ports',
    describe: ({ ports }, roles) =>
      roles.map((role, k) => (/^port \d/.test(role) ? ports[k] : `${role} ${ports[k]}`)).join(', '),
  },
  {
    key: 'part',
    apply: ({ network }, { isReciprocal }) => (isReciprocal ? byReciprocity(network) : {}),
    label: 'Reciprocity',
    describe: () => null,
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
    key: 'differential',
    apply: ({ network }, { differential }) =>
      differential ? { network: toMixedMode(network, differential) } : {},
    label: 'Pairs',
    describe: () => null,
  },
];

/** Two statements of one delay agree to this, which is a degree at 5.6 GHz. */
const SAME_DELAY_SECONDS = 0.5e-12;

/** In place of a port extension, where the analyzer has moved the reference plane itself. */
function besideAnalyzer(
  network: Network,
  statedSeconds: readonly number[],
  ports: readonly number[],
): Change {
  const { extensionSeconds, planeShift } = provenanceOf(network);
  const isShared = extensionSeconds.length === 1;
  const isKnown = isShared || extensionSeconds.length === network.ports;
  const removedSeconds = (port: number): number => extensionSeconds[isShared ? 0 : port - 1];
  const isSame =
    isKnown &&
    ports.every(
      (port, k) => Math.abs(removedSeconds(port) - statedSeconds[k]) <= SAME_DELAY_SECONDS,
    );
  if (isSame) {
    const message =
      'The port extension was not removed again, as the analyzer has removed the same delay.';
    return {
      alignment: { portExtensionSeconds: statedSeconds },
      warnings: [{ code: 'correction-skipped', message }],
    };
  }
  const message = `The plan's port extension was not removed, as the analyzer has applied its own ${planeShift}, and the two may overlap. Switch that off on the analyzer, or take portExtension out of the plan.`;
  return { warnings: [{ code: 'applied-twice', message }] };
}

/** `name` is what errors call the network. */
export function applySteps(given: Network, settings: AlignmentSettings, name: string): Aligned {
  const setsImpedance = Boolean(settings.calibration?.terms) || settings.fixture?.method === 'trl';
  const raw = setsImpedance ? inUsualOhms(given) : given;
  const { ports, referenceOhms = raw.referenceOhms[ports[0] - 1] } = settings;
  const untouched: Aligned = {
    network: markBlankTerms(raw),
    error: null,
    warnings: inContext(name, () => appliedWarnings(raw)),
    alignment: {
      calibration: null,
      fixture: null,
      fixtureDelaysSeconds: ports.map(() => 0),
      files: [],
      ports,
      fileReferenceOhms: raw.referenceOhms,
      referenceOhms,
      portExtensionSeconds: ports.map(() => 0),
      portExtensionEstimated: false,
    },
  };
  return STEPS.reduce((state, { apply }) => {
    const change = inContext(name, () => apply(state, settings));
    const warnings = [...state.warnings, ...(change.warnings ?? [])];
    return {
      ...state,
      ...change,
      alignment: { ...state.alignment, ...change.alignment },
      warnings,
    };
  }, untouched);
}

/** The delays are by role, and the network has the file's own ports. */
export function withoutDelays(
  network: Network,
  delaysSeconds: readonly number[],
  ports: readonly number[],
): Network {
  return addDelays(
    network,
    network.referenceOhms.map((_, k) => -(delaysSeconds[ports.indexOf(k + 1)] ?? 0)),
  );
}

export function describeSteps(alignment: Alignment, roles: readonly string[]): [string, string][] {
  return STEPS.flatMap(({ label, describe }): [string, string][] => {
    const words = describe(alignment, roles);
    return words === null ? [] : [[label, words]];
  });
}

export function describeDelays(delaysSeconds: readonly number[], roles: readonly string[]): string {
  return roles.map((role, k) => `${role} ${(delaysSeconds[k] * 1e12).toFixed(1)} ps`).join(', ');
}
