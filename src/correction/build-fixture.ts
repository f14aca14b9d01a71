// From the files that a plan or the flags name to a fixture: picks the method, and prepares its coupons.
import { distance } from '../network/complex.js';
import { inContext, VnaCompareError } from '../network/errors.js';
import type { Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { provenanceOf } from '../network/provenance.js';
import { traceOf } from '../network/trace.js';
import { addDelays, reorderPorts } from '../network/transform.js';
import { reflectSides, type Calibration } from './calibration.js';
import { asMeasured, asSymmetric, calibrated } from './correct.js';
import type { Fixture, Halves, Tolerance } from './fixture.js';
import { knownHalves } from './known-halves.js';
import { openHalves } from './open-board.js';
import {
  hasTerm,
  inUsualOhms,
  isMarkedRaw,
  narrowestName,
  onSharedSweep,
  refuse,
  requireNoTransmission,
  standardReader,
  switchTermsOf,
  unlessAsNamed,
  type ReadFile,
  type Standard,
} from './standards.js';
import { splitThruPair } from './thru-pair.js';
import { requireThru, splitThru } from './thru.js';
import { SAME_FEEDS, SAME_PANEL } from './tolerance.js';
import { withoutSwitchTerms } from './trl-solve.js';
import { trlHalves } from './trl.js';

/** One of the two is given. */
export interface PlaneShift {
  readonly mm?: number;
  readonly seconds?: number;
}

/** Paths. A reflect is one file, or one for each side. */
export interface FixtureSpec {
  readonly files?: readonly string[];
  readonly thru?: string;
  readonly lines?: readonly { readonly path: string; /** In mm. */ readonly extraLength: number }[];
  readonly short?: readonly string[];
  readonly open?: readonly string[];
  /** Forward and reverse, or one two-port file with both. */
  readonly switchTerms?: readonly string[];
  readonly lineImpedance?: number;
  readonly halves?: readonly number[];
  /** In mm, beyond the middle of the thru. */
  readonly reflectOffset?: number;
  /** Of the reference plane, towards the part. */
  readonly shift?: PlaneShift;
  readonly tolerance?: Partial<Tolerance>;
  /** Overrules the checks that guess which standard is which. */
  readonly asNamed?: boolean;
}

function problemOf({
  files,
  thru,
  lines,
  short,
  open,
  switchTerms,
  lineImpedance,
  reflectOffset,
  shift,
}: FixtureSpec): string | undefined {
  const reflect = short ?? open;
  const problems = [
    [files && (thru ?? lines ?? reflect), 'Give either the known halves or coupons, not both.'],
    [short && open, 'Give either a short or an open, not both.'],
    [lines && thru === undefined, 'TRL needs the thru, which is missing.'],
    [lines && !reflect, 'TRL needs a short or an open, and both are missing.'],
    [short && thru === undefined, 'A short serves TRL, and the thru and the line are missing.'],
    [
      reflect && thru !== undefined && !lines,
      `With a thru, the ${short ? 'short' : 'open'} serves TRL, and the line is missing. Add it, or give the thru alone.`,
    ],
    [
      (switchTerms ?? lineImpedance) && !lines,
      "Switch terms and a line's impedance serve TRL, and there is no line.",
    ],
    [reflectOffset !== undefined && !lines, "A reflect's offset serves TRL, and there is no line."],
    [
      shift?.mm !== undefined && !lines,
      'Only TRL measures the line, so give the shift as a delay, such as 12 ps.',
    ],
    [
      lines && (reflect?.length ?? 0) > 2,
      'Give the reflect as one file, or as one for each of the two sides.',
    ],
    [
      !(files ?? thru ?? reflect),
      'A fixture needs its known halves, a thru, a TRL kit, or the open feeds of a bare board.',
    ],
  ] as const;
  return problems.find(([applies]) => applies)?.[1];
}

/** Coupons are measured like the part, so they get its calibration. Known halves do not. */
export function buildFixture(
  spec: FixtureSpec,
  read: ReadFile,
  calibration: Calibration | null,
): Fixture {
  const problem = problemOf(spec);
  if (problem) throw new VnaCompareError('usage', problem);
  const { open, files } = standardReader(read);
  const terms = calibration?.terms;
  const used: Standard[] = [];
  const relabelled = (standard: Standard): Standard =>
    spec.lines ? { ...standard, network: inUsualOhms(standard.network) } : standard;
  const coupon = (path: string): Standard => {
    const { network } = open(path);
    const corrected =
      terms && !spec.files
        ? inContext(path, () => calibrated(asSymmetric(asMeasured(network, terms)), terms).network)
        : network;
    used.push({ name: path, network: corrected });
    return relabelled({ name: path, network: corrected });
  };
  const switchTerms = spec.switchTerms && switchTermsOf(spec.switchTerms.map(open).map(relabelled));
  const isRaw = (): boolean =>
    !spec.files && used.some(({ network }) => provenanceOf(network).origin.correction === 'off');
  const holdsAnalyzer = (): boolean =>
    spec.lines !== undefined &&
    (isRaw() ||
      switchTerms !== undefined ||
      used.some(({ network }) => isMarkedRaw(network) || isOneSided(network)));
  const halves = shifted(halvesOf(spec, coupon, switchTerms ?? [], holdsAnalyzer), spec.shift);
  if (halves.modePorts && spec.halves) {
    throw new VnaCompareError(
      'usage',
      'The lines of this thru are coupled, so its halves cannot be assigned. Number the ports of the part as those of the thru.',
    );
  }
  // Known halves are taken as exact. In a waveguide or on raw data, the halves are the test ports themselves.
  const hasOwnFeeds = !spec.files && !halves.line?.cutoffHz && !holdsAnalyzer();
  const stray = spec.halves?.find((half) => half > halves.halves.length);
  if (stray !== undefined) {
    throw new VnaCompareError(
      'usage',
      `There is no half ${stray}, as this fixture has only ${halves.halves.length}. Check "halves".`,
    );
  }
  return {
    ...halves,
    name: narrowestName(used),
    files,
    assignment: spec.halves ?? null,
    switchTerms: switchTerms?.map(({ network }) => network) ?? null,
    planeShifts: used.map(({ network }) => (spec.files ? null : provenanceOf(network).planeShift)),
    isRaw: isRaw(),
    tolerance: toleranceOf(spec.tolerance, hasOwnFeeds),
  };
}

function toleranceOf(
  stated: Partial<Tolerance> | undefined,
  hasOwnFeeds: boolean,
): Tolerance | null {
  if (!stated && !hasOwnFeeds) return null;
  const usual = hasOwnFeeds ? SAME_PANEL : SAME_FEEDS;
  const { impedance = usual.impedance, loss = usual.loss, length = usual.length } = stated ?? {};
  return { impedance, loss, length };
}

/** A corrected coupon passes the same both ways, to well within this share. */
const MAX_ONE_SIDEDNESS = 0.1;

/** The sign of raw data that no header marks. */
function isOneSided(coupon: Network): boolean {
  if (!hasTerm(coupon, 1, 0) || !hasTerm(coupon, 0, 1)) return false;
  const reverse = traceOf(coupon, 0, 1);
  return (
    median(traceOf(coupon, 1, 0).map((value, k) => distance(value, reverse[k]))) > MAX_ONE_SIDEDNESS
  );
}

/** TRL has made a shift by a length already, along the line that it measured. */
function shifted(own: Halves, shift: PlaneShift | undefined): Halves {
  if (!shift) return own;
  const { mm = 0, seconds = 0 } = shift;
  const size = mm ? `${Math.abs(mm)} mm` : `${Number(Math.abs(seconds * 1e12).toFixed(3))} ps`;
  return {
    ...own,
    description: `${own.description}; the reference plane is moved ${size} towards the ${mm + seconds < 0 ? 'analyzer' : 'part'}`,
    halves: own.halves.map((half) => addDelays(half, [0, seconds])),
  };
}

function halvesOf(
  spec: FixtureSpec,
  coupon: (path: string) => Standard,
  switchTerms: readonly Standard[],
  holdsAnalyzer: () => boolean,
): Halves {
  const { asNamed } = spec;
  if (spec.files) return knownHalves(spec.files.map(coupon), asNamed);
  const reflectKind = spec.short ? 'short' : 'open';
  const reflects = (spec.short ?? spec.open ?? []).map(coupon);
  if (spec.thru === undefined) return openHalves(onSharedSweep(reflects.flatMap(feedsOf)), asNamed);
  const thru = coupon(spec.thru);
  if (!spec.lines && thru.network.ports === 4)
    return splitThruPair(onSharedSweep([thru])[0], asNamed);
  const ofThru = requireThru(thru, 'the thru', asNamed);
  if (!spec.lines) return { ...splitThru(onSharedSweep([thru])[0]), warnings: ofThru };

  const lines = spec.lines.map(({ path }) => coupon(path));
  const ofLines = lines.flatMap((line) => requireThru(line, 'a line', asNamed));
  const [left, right = left] = reflectSides(reflects, `the ${reflectKind}`);
  const [sharedThru, ...others] = onSharedSweep([thru, left, right, ...lines, ...switchTerms]);
  const switches = others.slice(2 + lines.length).map(({ network }) => network);
  const unterminated = (standard: Standard): Standard =>
    switches.length > 0
      ? { ...standard, network: withoutSwitchTerms(standard.network, switches) }
      : standard;
  const ofReflects = reflects.flatMap((reflect) =>
    unlessAsNamed(asNamed, () => requireNoTransmission(reflect, thru, `the ${reflectKind}`)),
  );
  const halves = trlHalves({
    thru: unterminated(sharedThru),
    wholeThru: switches.length > 0 ? unterminated(sharedThru) : thru,
    lines: spec.lines.map(({ extraLength }, k) => ({
      ...unterminated(others[2 + k]),
      extraLengthMm: extraLength,
    })),
    reflects: others.slice(0, 2),
    reflectKind,
    reflectOffsetMm: spec.reflectOffset,
    shiftMm: spec.shift?.mm,
    lineOhms: spec.lineImpedance,
    isRaw: holdsAnalyzer(),
    asNamed,
  });
  return { ...halves, warnings: [...ofThru, ...ofLines, ...ofReflects, ...halves.warnings] };
}

/** The one-port of each feed of a bare board. */
function feedsOf(board: Standard): Standard[] {
  const { network } = board;
  const feeds = network.referenceOhms.flatMap((_, k) =>
    hasTerm(network, k, k) ? [{ ...board, network: reorderPorts(network, [k + 1]) }] : [],
  );
  return feeds.length > 0
    ? feeds
    : refuse(board, 'as open feeds, it needs S11 in magnitude and phase.');
}
