// The analyzer's error terms, from a short, an open, a load and a thru.
import { deembed } from '../network/cascade.js';
import {
  add,
  complex,
  distance,
  divide,
  multiply,
  ONE,
  scale,
  subtract,
  type Complex,
} from '../network/complex.js';
import { VnaCompareError } from '../network/errors.js';
import { divideRight, matrixAt } from '../network/matrix.js';
import { buildNetwork, valueAt, type Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { provenanceOf } from '../network/provenance.js';
import { spanOf } from '../network/sweep.js';
import { phaseOf, traceOf } from '../network/trace.js';
import { reorderPorts } from '../network/transform.js';
import { formatFrequency } from '../network/units.js';
import type { Warning } from '../network/warnings.js';
import { definedStandard, REFLECTS, type Kit } from './kit.js';
import {
  hasTerm,
  IF_AS_NAMED,
  inUsualOhms,
  narrowestName,
  onSharedSweep,
  refuse,
  requireDistinct,
  requireNoTransmission,
  requireTerms,
  standardReader,
  switchTermsOf,
  tagOfFiles,
  TWO_PORT_TERMS,
  typicalSize,
  unlessAsNamed,
  type ReadFile,
  type SourceFile,
  type Standard,
} from './standards.js';
import { solveUnknownThru } from './unknown-thru.js';

export const METHODS = ['one-port', 'one-path', 'solt', 'unknown-thru'] as const;
export type Method = (typeof METHODS)[number];

/** Paths. A reflect is one file, or one for each of the analyzer's two ports. */
interface CalibrationSpec {
  readonly short?: readonly string[];
  readonly open?: readonly string[];
  readonly load?: readonly string[];
  readonly thru?: string;
  readonly kit?: Kit;
  /** Left out, the standards decide it. */
  readonly method?: Method;
  /** For an unknown thru: forward and reverse, or one two-port file with both. */
  readonly switchTerms?: readonly string[];
  /** Overrules the checks that guess which standard is which. */
  readonly asNamed?: boolean;
  /** The loads on the idle ports of a set of pairs: one for all, or one for each port of the device. */
  readonly idleLoads?: readonly string[];
}

/** The six error terms of one direction of the sweep, less the leakage. */
interface Direction {
  /** The driving port: S11 is its directivity, S22 its match, and S12·S21 its tracking. */
  readonly source: Network;
  /** The other port: S11 is its match, and S21 the transmission tracking. Null with no thru. */
  readonly receiver: Network | null;
}

export interface ErrorTerms {
  /** What errors call them. */
  readonly name: string;
  /** The method in words, with no file name. */
  readonly description: string;
  /** Forward, and for a two-port SOLT reverse too. */
  readonly directions: readonly Direction[];
  /** Whether S12 and S22 of a raw file are leftovers, and no readings. */
  readonly ignoresReverse: boolean;
  /** Whether the standards were measured with the analyzer's own correction on. */
  readonly isSecondTier: boolean;
  /** How the analyzer had moved the reference plane for each standard. */
  readonly planeShifts: readonly (string | null)[];
  readonly warnings: readonly Warning[];
}

/** Plain data, so threads can share it. */
export interface Calibration {
  /** Null where only the idle loads are given. */
  readonly terms: ErrorTerms | null;
  readonly idleLoads: readonly Standard[];
  readonly files: readonly SourceFile[];
}

export function buildCalibration(spec: CalibrationSpec, read: ReadFile): Calibration {
  const { open: openAsMarked, files } = standardReader(read);
  const open = (path: string): Standard => ({
    name: path,
    network: inUsualOhms(openAsMarked(path).network),
  });
  const onlyLoads =
    spec.idleLoads && (spec.short ?? spec.open ?? spec.load ?? spec.thru ?? spec.kit) === undefined;
  const terms = onlyLoads ? null : solve(spec, open);
  const idleLoads = (spec.idleLoads ?? []).map(open).map((load) => {
    requireTerms(load, 'an idle load', [[0, 0]]);
    return { ...load, network: reorderPorts(load.network, [1]) };
  });
  return {
    terms: terms && {
      ...terms,
      description: `${terms.description}, standards ${tagOfFiles(files)}`,
    },
    idleLoads,
    files,
  };
}

/** A reflect's one-port at each of the analyzer's ports that it was measured on. */
export function reflectSides(files: readonly Standard[], role: string): Standard[] {
  return files.flatMap((file, k) => {
    const { network } = file;
    // The second of two files may hold its port as S22.
    const ports = [1, 2].filter((port) => hasTerm(network, port - 1, port - 1));
    if (ports.length === 0 || network.ports > 2) requireTerms(file, role, [[0, 0]]);
    const own = files.length === 1 ? ports : [ports.at(k) ?? ports[0]];
    return own.map((port) => ({ ...file, network: reorderPorts(network, [port]) }));
  });
}

function solve(spec: CalibrationSpec, open: (path: string) => Standard): ErrorTerms {
  const missing = REFLECTS.filter((kind) => !spec[kind]?.length);
  if (missing.length > 0) {
    throw new VnaCompareError(
      'usage',
      `A calibration needs a short, an open and a load, and the ${missing.join(' and the ')} ${missing.length > 1 ? 'are' : 'is'} missing.`,
    );
  }
  const given = REFLECTS.map((kind) => (spec[kind] ?? []).map(open));
  const sides = REFLECTS.map((kind, k) => reflectSides(given[k], `the ${kind}`));
  const problem = problemOf(spec);
  if (problem) throw new VnaCompareError('usage', problem);
  const { asNamed } = spec;
  const thrus = spec.thru === undefined ? [] : [open(spec.thru)];
  const isStale = !spec.method && thrus.some((own) => hasStaleReverse(own, given.flat()));
  const method = spec.method ?? (isStale ? 'one-path' : methodOf(thrus.at(0)));
  const isTwoPort = method === 'solt' || method === 'unknown-thru';
  if (isTwoPort) requireTerms(thrus[0], 'the thru', TWO_PORT_TERMS);
  const count = isTwoPort ? 2 : 1;
  sides.forEach((own, k) => {
    if (own.length >= count) return;
    refuse(
      own[0],
      `the thru was measured both ways, so the ${REFLECTS[k]} is needed on port 2 as well. Give a two-port file with it on both ports, or a file for each port. If the analyzer drives only port 1, give --method one-path.`,
    );
  });
  const all = [...sides.flatMap((own) => own.slice(0, count)), ...thrus];
  const shared = onSharedSweep(all);
  const {
    frequenciesHz,
    referenceOhms: [ohms],
  } = shared[0].network;
  const defined = (kind: keyof Kit): Network => {
    const own = spec.kit?.[kind] ?? {};
    return definedStandard(kind, typeof own === 'string' ? open(own) : own, frequenciesHz, ohms);
  };
  const [truths, thru] = [REFLECTS.map(defined), shared.at(3 * count)];
  if (thru) requireTerms(thru, 'the thru', TWO_PORT_TERMS.slice(0, 2));
  const reflects = [0, 1]
    .slice(0, count)
    .map((side) => REFLECTS.map((_, k) => shared[k * count + side]));
  const sources = reflects.map((own) => sourceOf(own, truths));
  const ofLoads = sources.flatMap((source, side) =>
    unlessAsNamed(asNamed, () => requireLoad(source, reflects[side])),
  );
  const isSecondTier = all.every(({ network }) => provenanceOf(network).origin.correction === 'on');
  const inverted = asNamed ? [] : reflects.filter((_, side) => isInverted(sources[side]));
  const ofSwap = swapWarnings(inverted, isSecondTier);
  const switchTerms = spec.switchTerms && switchTermsOf(spec.switchTerms.map(open));
  const trueThru =
    thru && method === 'unknown-thru'
      ? solveUnknownThru(
          thru,
          sources,
          switchTerms,
          spec.kit?.thru === undefined ? null : defined('thru'),
        )
      : defined('thru');
  const directions = sources.map((source, side): Direction => {
    const turned = (network: Network): Network => reorderPorts(network, [1 + side, 2 - side]);
    return {
      source,
      receiver: thru ? receiverOf(source, turned(thru.network), turned(trueThru)) : null,
    };
  });
  const ofThru = unlessAsNamed(asNamed, () => {
    if (!thru) return;
    for (const direction of directions) requirePassing(direction, thru);
    given.forEach((files, k) =>
      files.forEach((file) => requireNoTransmission(file, thru, `the ${REFLECTS[k]}`)),
    );
  });
  return {
    name: narrowestName(all),
    description: `${METHOD_NAMES[method]} with ${spec.kit ? 'a defined' : 'an ideal'} kit`,
    directions,
    ignoresReverse: method === 'one-path' && hasTerm(thrus[0].network, 0, 1),
    warnings: [
      ...ofLoads,
      ...ofSwap,
      ...ofThru,
      ...thruWarnings(directions),
      ...(isStale ? [STALE] : []),
      ...(method === 'unknown-thru' && !switchTerms && !isSecondTier ? [NO_SWITCH_TERMS] : []),
      ...(asNamed || showsSwap(frequenciesHz) ? [] : [UNCHECKED]),
    ],
    planeShifts: all.map(({ network }) => provenanceOf(network).planeShift),
    isSecondTier,
  };
}

const METHOD_NAMES: Readonly<Record<Method, string>> = {
  'one-port': 'one-port SOL',
  'one-path': 'one-path two-port SOLT',
  solt: 'two-port SOLT',
  'unknown-thru': 'two-port SOLR (unknown thru)',
};

function problemOf({ method, thru, switchTerms }: CalibrationSpec): string | null {
  if (switchTerms && method !== 'unknown-thru')
    return 'Only the method unknown-thru needs switch terms. The others measure them with the thru.';
  if (method === 'one-port' && thru !== undefined) return 'The method one-port takes no thru.';
  return method && method !== 'one-port' && thru === undefined
    ? `The method ${method} needs the thru, which is missing.`
    : null;
}

function methodOf(thru: Standard | undefined): Method {
  if (!thru) return 'one-port';
  return hasTerm(thru.network, 0, 1) ? 'solt' : 'one-path';
}

/** No reflect passes half as much as the thru. If all do in reverse, and none forward, the reverse was not measured. */
function hasStaleReverse(thru: Standard, reflects: readonly Standard[]): boolean {
  const passes = ({ network }: Standard, row: number, column: number): boolean =>
    hasTerm(network, row, column) &&
    hasTerm(thru.network, row, column) &&
    typicalSize(network, row, column) > typicalSize(thru.network, row, column) / 2;
  return reflects.every((reflect) => passes(reflect, 0, 1) && !passes(reflect, 1, 0));
}

const STALE: Warning = {
  code: 'method-guessed',
  message:
    'S12 is as large with the short, the open and the load as with the thru, so S12 and S22 are taken for leftovers, and the calibration is one-path. To state the method, give --method, or "method" in the plan.',
};

const NO_SWITCH_TERMS: Warning = {
  code: 'switch-terms-missing',
  message:
    'An unknown thru needs the switch terms, and without them the mismatch of the idle port stays in the result. Give --switch-terms. If the analyzer has taken them out already, the result is right, and a plan may accept this warning.',
};

/** A reading m of Γ obeys m = directivity + match·Γm − Δ·Γ, which is linear in its three unknowns. */
function sourceOf(reflects: readonly Standard[], truths: readonly Network[]): Network {
  requireDistinct(reflects, 0, 0);
  const {
    frequenciesHz,
    referenceOhms: [ohms],
  } = reflects[0].network;
  return buildNetwork(frequenciesHz, [ohms, ohms], (hz, point) => {
    const readings = reflects.map(({ network }) => valueAt(network, point, 0, 0));
    const actual = truths.map((truth) => valueAt(truth, point, 0, 0));
    const coefficients = [
      actual.map(() => ONE),
      actual.map((value, k) => multiply(value, readings[k])),
      actual.map((value) => scale(value, -1)),
    ];
    const solution = divideRight([readings, readings, readings], coefficients);
    if (!solution)
      refuse(
        reflects[0],
        `at ${formatFrequency(hz)} two of the standards read alike, or are defined alike.`,
      );
    const [directivity, match, delta] = solution[0];
    return [
      [directivity, subtract(multiply(directivity, match), delta)],
      [ONE, match],
    ];
  });
}

/** No passive port reflects as much; a load in the place of the open makes it 3. */
const MAX_MATCH = 0.9;
/** The phase at 0 Hz is known only from a sweep whose stop is at least this many times its start. */
const MIN_SPAN_RATIO = 2;

function showsSwap(frequenciesHz: Float64Array): boolean {
  const [lowHz, highHz] = spanOf(frequenciesHz);
  return highHz >= MIN_SPAN_RATIO * lowHz;
}

const UNCHECKED: Warning = {
  code: 'standards-unchecked',
  message:
    'On so narrow a sweep, a short and an open that are swapped cannot be told. That would turn the phase of every reflection by half a turn. If you are sure of them, add --as-named, or "asNamed: true" in the plan.',
};

/** An analyzer's port 2 reflects less than this, and its trackings agree to this share. */
const THRU_LIMITS = { match: 0.35, tracking: 0.35 };

/** There and back through a true thru, a wave passes the same four ways as in the two reflections. */
function thruWarnings(directions: readonly Direction[]): Warning[] {
  const receivers = directions.flatMap(({ receiver }) => receiver ?? []);
  const product = (traces: Complex[][]): Complex[] =>
    traces[0].map((value, k) => multiply(value, traces[1][k]));
  const isTracked = (): boolean => {
    const reflected = product(directions.map(({ source }) => traceOf(source, 0, 1)));
    const passed = product(receivers.map((receiver) => traceOf(receiver, 1, 0)));
    return (
      median(passed.map((value, k) => distance(divide(value, reflected[k]), ONE))) <=
      THRU_LIMITS.tracking
    );
  };
  if (
    receivers.every((receiver) => typicalSize(receiver, 0, 0) <= THRU_LIMITS.match) &&
    (receivers.length < 2 || isTracked())
  )
    return [];
  const message =
    'The thru does not agree with the short, the open and the load: it has a mismatch, a loss or a delay that its definition lacks. Check the file, or define the thru in a kit.';
  return [{ code: 'thru-suspect', message }];
}

function requireLoad(source: Network, reflects: readonly Standard[]): void {
  if (typicalSize(source, 1, 1) > MAX_MATCH) {
    refuse(
      { name: reflects.map(({ name }) => name).join(', ') },
      'these give a port that reflects more than it takes in. The load looks swapped with the short or the open. If the analyzer drives only port 1, give --method one-path.',
    );
  }
}

function isInverted(source: Network): boolean {
  const { frequenciesHz } = source;
  if (!showsSwap(frequenciesHz)) return false;
  // Any delay turns the phase in step with frequency, so towards 0 Hz only a change of sign leaves it at 180°.
  const count = Math.max(3, Math.ceil(frequenciesHz.length / 2));
  const { atZeroRad } = phaseOf(
    frequenciesHz.slice(0, count),
    traceOf(source, 0, 1).slice(0, count),
  );
  return Math.abs(atZeroRad) >= (5 * Math.PI) / 6;
}

/** Corrected readings have the true sign. Raw ones may have either, so they cannot prove a swap. */
function swapWarnings(
  inverted: readonly (readonly Standard[])[],
  isSecondTier: boolean,
): Warning[] {
  if (inverted.length === 0) return [];
  const name = [...new Set(inverted.flatMap(([short, open]) => [short.name, open.name]))].join(
    ', ',
  );
  const found =
    'the short and the open look swapped: towards 0 Hz, the short reads as an open would.';
  if (isSecondTier) refuse({ name }, `${found} If they are right, ${IF_AS_NAMED}.`);
  const message = `${name}: ${found} Some analyzers invert their raw readings, so they are taken as named. If they are swapped, every reflection is turned by half a turn. Look at the standards, and if they are right, ${IF_AS_NAMED}.`;
  return [{ code: 'standards-swapped', message }];
}

/** A thru passes far more than this share of what an open reflects; a reflect leaks far less. */
const MIN_TRACKING_SHARE = 0.02;

function receiverOf(source: Network, thru: Network, truth: Network): Network {
  const input = traceOf(deembed(reorderPorts(thru, [1]), [source]), 0, 0);
  return buildNetwork(source.frequenciesHz, source.referenceOhms, (_, point) => {
    const [[t11, t12], [t21, t22]] = matrixAt(truth, point);
    const lessOne = (a: Complex, b: Complex): Complex => subtract(ONE, multiply(a, b));
    const beyond = subtract(input[point], t11);
    const match = divide(beyond, add(multiply(t12, t21), multiply(t22, beyond)));
    const loops = multiply(
      lessOne(valueAt(source, point, 1, 1), input[point]),
      lessOne(t22, match),
    );
    const tracking = divide(multiply(valueAt(thru, point, 1, 0), loops), t21);
    return [
      [match, complex(0)],
      [tracking, complex(0)],
    ];
  });
}

function requirePassing({ source, receiver }: Direction, thru: Standard): void {
  if (!receiver) return;
  if (
    typicalSize(receiver, 0, 0) > MAX_MATCH ||
    typicalSize(receiver, 1, 0) < MIN_TRACKING_SHARE * typicalSize(source, 0, 1)
  ) {
    refuse(
      thru,
      'it is given as the thru, but it hardly passes anything. Check whether two files are swapped.',
    );
  }
}
