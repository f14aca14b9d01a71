// From the files that a plan or the flags name to a fixture: picks the method, and prepares its coupons.
import { inContext, VnaCompareError } from '../network/errors.js';
import { provenanceOf } from '../network/provenance.js';
import { reorderPorts } from '../network/transform.js';
import { reflectSides, type Calibration } from './calibration.js';
import { asSymmetric, calibrated } from './correct.js';
import type { Fixture, Halves } from './fixture.js';
import { openHalves } from './open-board.js';
import {
  hasTerm,
  narrowestName,
  onSharedSweep,
  refuse,
  requireNoTransmission,
  requireTerms,
  standardReader,
  type ReadFile,
  type Standard,
} from './standards.js';
import { requireThru, splitThru } from './thru.js';
import { withoutSwitchTerms } from './trl-solve.js';
import { trlHalves } from './trl.js';

/** Paths. A reflect is one file, or one for each side. */
export interface FixtureSpec {
  readonly files?: readonly string[];
  readonly thru?: string;
  readonly lines?: readonly { readonly path: string; /** In mm. */ readonly extraLength: number }[];
  readonly short?: readonly string[];
  readonly open?: readonly string[];
  /** Forward and reverse. */
  readonly switchTerms?: readonly string[];
  readonly lineImpedance?: number;
  readonly halves?: readonly number[];
}

function problemOf({
  files,
  thru,
  lines,
  short,
  open,
  switchTerms,
  lineImpedance,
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
    [
      switchTerms && switchTerms.length !== 2,
      'Give two files of switch terms: forward, then reverse.',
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
  const coupon = (path: string): Standard => {
    const { network } = open(path);
    const corrected =
      terms && !spec.files
        ? inContext(path, () => calibrated(asSymmetric(network), terms).network)
        : network;
    used.push({ name: path, network: corrected });
    return { name: path, network: corrected };
  };
  const switchTerms = spec.switchTerms?.map(open).map((term) => {
    requireTerms(term, 'a switch term', [[0, 0]]);
    if (term.network.ports > 1)
      refuse(term, 'a switch term is a one-port file: a2/b2 forward, or a1/b1 in reverse.');
    return term;
  });
  const halves = halvesOf(spec, coupon, switchTerms ?? []);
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
    isRaw:
      !spec.files && used.some(({ network }) => provenanceOf(network).origin.correction === 'off'),
  };
}

function halvesOf(
  spec: FixtureSpec,
  coupon: (path: string) => Standard,
  switchTerms: readonly Standard[],
): Halves {
  if (spec.files) return knownHalves(spec.files.map(coupon));
  const reflectKind = spec.short ? 'short' : 'open';
  const reflects = (spec.short ?? spec.open ?? []).map(coupon);
  if (spec.thru === undefined) return openHalves(onSharedSweep(reflects.flatMap(feedsOf)));
  const thru = coupon(spec.thru);
  if (!spec.lines) return splitThru(onSharedSweep([thru])[0]);

  const lines = spec.lines.map(({ path }) => coupon(path));
  requireThru(thru, 'the thru');
  for (const line of lines) requireThru(line, 'a line');
  const [left, right = left] = reflectSides(reflects, `the ${reflectKind}`);
  const [sharedThru, ...others] = onSharedSweep([thru, left, right, ...lines, ...switchTerms]);
  const switches = others.slice(2 + lines.length).map(({ network }) => network);
  const unterminated = (standard: Standard): Standard =>
    switches.length > 0
      ? { ...standard, network: withoutSwitchTerms(standard.network, switches) }
      : standard;
  for (const reflect of reflects) requireNoTransmission(reflect, thru, `the ${reflectKind}`);
  return trlHalves({
    thru: unterminated(sharedThru),
    lines: spec.lines.map(({ extraLength }, k) => ({
      ...unterminated(others[2 + k]),
      extraLengthMm: extraLength,
    })),
    reflects: others.slice(0, 2),
    reflectKind,
    lineOhms: spec.lineImpedance,
  });
}

function knownHalves(files: readonly Standard[]): Halves {
  for (const file of files) requireThru(file, 'a half of the fixture');
  const halves = files.map(({ network }) => network);
  return {
    method: 'files',
    description: 'known halves, taken as exact',
    halves,
    error: null,
    warnings: [],
  };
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
