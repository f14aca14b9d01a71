// The kits of test/cases/kits, each made from circuit formulas after a kit that gave a wrong number.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { judge } from '../../src/acceptance/judge.js';
import { buildFixture } from '../../src/correction/build-fixture.js';
import { buildCalibration } from '../../src/correction/calibration.js';
import { calibratedNetwork } from '../../src/correction/correct.js';
import { termError } from '../../src/correction/removal-error.js';
import { removeFixture } from '../../src/correction/remove.js';
import { onSweep } from '../../src/correction/standards.js';
import { diagnose } from '../../src/diagnosis/diagnose.js';
import { fileReader, loadNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import {
  add,
  complex,
  divide,
  magnitude,
  multiply,
  scale,
  subtract,
} from '../../src/network/complex.js';
import { matrixAt, squareMatrix } from '../../src/network/matrix.js';
import { buildNetwork, linearSweepHz, valueAt } from '../../src/network/network.js';
import { addDelays, reorderPorts } from '../../src/network/transform.js';
import { parsePlan } from '../../src/plan/parse.js';
import { em, HIGH } from '../diagnosis/helpers.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import {
  behind,
  coupons,
  largestDifference,
  launch,
  randomHalf,
  randomNetwork,
  readerOf,
  reflect,
} from '../support/networks.js';
import { codes } from '../support/parts.js';

const inCase = (name, file = '') => path.join(ROOT, 'test/cases/kits', name, file);
const read = (name, file) => loadNetwork(inCase(name, file)).network;
const fixtureIn = (name, spec) => buildFixture(spec, fileReader(inCase(name)), null);
const removed = (name, spec, board = 'board.s2p') =>
  removeFixture(read(name, board), fixtureIn(name, spec));
const offTruth = (name, { network }) => largestDifference(network, read(name, 'truth.s2p'));
const THRU = { thru: 'thru.s2p' };
const trl = (extraLength) => ({
  ...THRU,
  lines: [{ path: 'line.s2p', extraLength }],
  short: ['short.s2p'],
});

/** The share of the points at which the interval of |S| holds the truth. */
function held(name, { network, error }, row) {
  const { along } = termError(network, error, row, 0);
  const sizes = [network, read(name, 'truth.s2p')].map(
    (own) => (k) => magnitude(valueAt(own, k, row, 0)),
  );
  const points = [...network.frequenciesHz.keys()];
  return (
    points.filter((k) => Math.abs(sizes[0](k) - sizes[1](k)) <= along(k)).length / points.length
  );
}

async function written(name, line, extension = 's2p') {
  const out = path.join(scratchFolder(), `out.${extension}`);
  const { status, stdout, stderr } = await cli([...line.split(' '), '--out', out, '--json'], {
    cwd: inCase(name),
  });
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), network: loadNetwork(out).network };
}

describe('a 2x-thru', () => {
  test('on a narrow sweep fails no good part, and says how wide to sweep', () => {
    const name = '01-narrow-thru';
    const { unit } = judge(read(name, 'board.s2p'), loadPlan(inCase(name, 'plan.yaml')));
    expect(unit.verdict).not.toBe('fail');
    expect(unit.warnings.find(({ code }) => code === 'thru-narrow').message).toMatch(
      /span of at least 3\.\d GHz/,
    );
    expect(held(name, removed(name, THRU), 0)).toBe(1);
  });

  test('that is swept wider than the part is used whole', () => {
    const [wideHz, hz] = [linearSweepHz(0.1e9, 6e9, 401), linearSweepHz(5.7e9, 5.9e9, 21)];
    const fixture = buildFixture(
      { thru: 'thru' },
      readerOf(coupons(wideHz, [launch(wideHz), launch(wideHz)])),
      null,
    );
    const part = randomNetwork(hz, 2, 1);
    const result = removeFixture(behind(part, [launch(hz), launch(hz)]), fixture);
    expect(largestDifference(result.network, part)).toBeLessThan(0.01);
    expect(codes(result)).toEqual([]);
  });

  test('is swept wide by a guided capture', async () => {
    const cwd = scratchFolder();
    fs.writeFileSync(
      path.join(cwd, 'plan.yaml'),
      'model: { type: coupled-line, f0: 2.4 GHz, coupling: 10 }\nsweep: { start: 2.3 GHz, stop: 2.5 GHz, points: 21 }\nfixture: { thru: thru.s2p }\n',
    );
    const { status, stderr } = await cli(
      'capture sim --plan plan.yaml --coupons --out unit.s4p'.split(' '),
      { cwd, input: '\n\n\n' },
    );
    expect(status, stderr).toBe(0);
    const starts = ['thru.s2p', 'unit.s4p'].map(
      (file) => loadNetwork(path.join(cwd, file)).network.frequenciesHz[0],
    );
    expect(starts).toEqual([50e6, 2.3e9]);
  });

  test('with a neck at the part has intervals that hold', () => {
    const name = '05-neck-at-part';
    const result = removed(name, THRU);
    expect(offTruth(name, result)).toBeLessThan(0.04);
    expect(held(name, result, 0)).toBe(1);
  });

  test('of four ports gives two ideal thrus', async () => {
    const { network } = await written(
      '11-refused-kits',
      'deembed thru-pair.s4p --thru thru-pair.s4p',
      's4p',
    );
    const ideal = buildNetwork(network.frequenciesHz, network.referenceOhms, () =>
      squareMatrix(4, (i, j) => complex(Number((i ^ 1) === j))),
    );
    expect(largestDifference(network, ideal)).toBeLessThan(0.002);
  });

  test('of a coupled pair is split by its modes', () => {
    const hz = linearSweepHz(20e6, 10e9, 500);
    const feeds = [58, 44].map((ohms) => launch(hz, { ohms }));
    // Ports 1 and 2 are one end. Along a line is half the sum of the modes, and across half their difference.
    const pairOf = ([even, odd]) =>
      buildNetwork(hz, [50, 50, 50, 50], (_, k) =>
        squareMatrix(4, (i, j) =>
          scale(
            (i % 2 === j % 2 ? add : subtract)(
              valueAt(even, k, i >> 1, j >> 1),
              valueAt(odd, k, i >> 1, j >> 1),
            ),
            0.5,
          ),
        ),
      );
    const modes = [1, 2].map((seed) => randomNetwork(hz, 2, seed));
    const thru = pairOf(feeds.map((feed) => coupons(hz, [feed, feed]).thru));
    const board = pairOf(modes.map((mode, k) => behind(mode, [feeds[k], feeds[k]])));
    const { network } = removeFixture(
      board,
      buildFixture({ thru: 'thru' }, readerOf({ thru }), null),
    );
    expect(largestDifference(network, pairOf(modes))).toBeLessThan(0.01);
  });
});

describe("feeds that differ from the coupon's", () => {
  const name = '02-feed-differs';

  test('pass no bad part, within the stated tolerance', () => {
    const text = fs
      .readFileSync(inCase(name, 'plan.yaml'), 'utf8')
      .replace('thru.s2p', 'thru.s2p, tolerance: { impedance: 4 % }');
    const { unit } = judge(
      read(name, 'board.s2p'),
      parsePlan(text, 'plan', fileReader(inCase(name))),
    );
    expect(unit.verdict).toBe('inconclusive');
    const { network, error } = removed(name, { ...THRU, tolerance: { impedance: 4 } });
    const { along } = termError(network, error, 0, 0);
    const inRange = [...network.frequenciesHz.keys()].filter(
      (k) => Math.abs(network.frequenciesHz[k] - 890e6) <= 110e6,
    );
    const tops = inRange.map((k) => magnitude(valueAt(network, k, 0, 0)) + along(k));
    expect(20 * Math.log10(Math.max(...tops))).toBeGreaterThan(-19.1);
  });

  test('in loss are covered by its tolerance, which the file states', async () => {
    expect(
      held(name, removed(name, { ...THRU, tolerance: { loss: 30 } }, 'board-lossier.s2p'), 1),
    ).toBe(1);
    const { fixture } = await written(
      name,
      'deembed board-lossier.s2p --thru thru.s2p --tolerance loss=30%,length=0.2mm',
    );
    expect(fixture.description).toMatch(
      /2 % of the coupon's in impedance, 30 % in loss and 0.2 mm/,
    );
  });

  test('by more than the tolerance show on a wide sweep', () => {
    const hz = linearSweepHz(1e9, 7.5e9, 131);
    const fixture = buildFixture(
      { thru: 'thru' },
      readerOf(coupons(hz, [launch(hz), launch(hz)])),
      null,
    );
    const codesAt = (ohms) =>
      codes(
        removeFixture(
          behind(randomNetwork(hz, 2, 1), [launch(hz, { ohms }), launch(hz, { ohms })]),
          fixture,
        ),
      );
    expect([codesAt(48.5), codesAt(50.5)]).toEqual([[], ['feed-differs']]);
  });
});

describe('TRL', () => {
  const hz = linearSweepHz(1e9, 7.5e9, 131);
  const sides = [launch(hz), launch(hz, { nH: 0.34 })];
  const part = randomNetwork(hz, 2, 7);
  const SPEC = {
    thru: 'thru',
    lines: [{ path: 'line', extraLength: 9 }],
    short: ['short'],
    lineImpedance: 48,
  };
  const bare = (spec, files = coupons(hz, sides), board = behind(part, sides)) =>
    removeFixture(board, buildFixture({ ...SPEC, ...spec }, readerOf(files), null));

  test('takes a short behind an adapter for a short', () => {
    const name = '03-short-called-open';
    const result = removed(name, { ...trl(8), lineImpedance: 50 });
    expect(offTruth(name, result)).toBeLessThan(0.002);
    expect(offTruth(name, removed(name, trl(8)))).toBeLessThan(0.03);
  });

  test("lets the user overrule its guess of the reflect's kind", () => {
    expect(() => bare({ short: ['open'] })).toThrow(/look at the standard itself.*--as-named/);
    expect(codes(bare({ short: ['open'], asNamed: true }))).toEqual(['trl-ill-conditioned']);
  });

  test('refuses a short on one side and an open on the other', () => {
    expect(() =>
      fixtureIn('07-unlike-sides', { ...trl(9), short: ['short.s1p', 'open.s1p'] }),
    ).toThrow(/a short on one side and an open on the other/);
  });

  test('with several lines is the same turned round', () => {
    const lines = [3, 10, 15, 50].map((mm) => ({ path: `line${mm}.s2p`, extraLength: mm }));
    const [one, other] = ['06-multiline', '06-multiline/turned'].map(
      (name) => removed(name, { ...trl(1), lines, lineImpedance: 50 }).network,
    );
    expect(largestDifference(one, reorderPorts(other, [2, 1]))).toBeLessThan(0.002);
  });

  test.each([
    ['--thru thru.s2p --line line.s2p=9.6mm', 0.002],
    ['--thru thru.s2p --line line.s2p=9.6mm --switch-terms switch.s2p', 0.004],
    ['--thru line.s2p --line thru.s2p=-9.6mm --shift -4.8mm', 0.002],
    ['--thru line.s2p --line thru.s2p=-9.6mm --shift -4.8mm --reflect-offset -4.8mm', 0.002],
  ])('in a waveguide: %s', async (flags, limit) => {
    const result = await written('11-refused-kits', `deembed board.s2p --short short.s2p ${flags}`);
    expect(offTruth('11-refused-kits', result)).toBeLessThan(limit);
    expect(result.fixture.line.cutoffHz / 1e9).toBeCloseTo(6.557, 1);
    expect(result.warnings).toEqual([]);
  });

  test('takes S21 of one file for the forward switch term, and S12 for the reverse', () => {
    const { switchTerms } = fixtureIn('11-refused-kits', {
      ...trl(9.6),
      switchTerms: ['switch.s2p'],
    });
    expect(switchTerms.map(({ s }) => s[0])).toEqual([0.002, 0.001]);
  });

  test('gives raw files marked R 1 the impedance of its line', () => {
    const marked = (network) => ({ ...network, referenceOhms: [1, 1] });
    const files = Object.fromEntries(
      Object.entries(coupons(hz, sides)).map(([key, own]) => [key, marked(own)]),
    );
    const { network } = bare({}, files, marked(behind(part, sides)));
    expect(network.referenceOhms).toEqual([50, 50]);
    expect(largestDifference(network, part)).toBeLessThan(1e-9);
  });

  test('moves the reference plane by a delay', () => {
    const { network } = bare({ shift: { seconds: -20e-12 } });
    expect(largestDifference(network, addDelays(part, [20e-12, 20e-12]))).toBeLessThan(1e-9);
  });

  test('a mistyped length names no cause, and is pointed to', () => {
    const name = '04-line-length';
    const fixture = fixtureIn(name, trl(11.5));
    const { halves } = fixtureIn(name, trl(12));
    const truth = em('2p4-5p8');
    const feed = onSweep({ name, network: halves[0] }, truth.frequenciesHz);
    const { causes, warnings } = diagnose(behind(truth, [feed, feed, feed, feed]), {
      ...HIGH,
      fixture,
    });
    expect(causes.filter(({ standing }) => standing === 'likely')).toEqual([]);
    expect(warnings.find(({ code }) => code === 'coupon-permittivity').message).toMatch(
      /extra length.* % more than was typed/,
    );
  });
});

test('a known half that is turned round is pointed out', () => {
  const name = '07-unlike-sides';
  const files = ['left.s2p', 'right-in-cascade-order.s2p'];
  expect(codes(removed(name, { files }))).toContain('half-turned');
  expect(codes(removed(name, { files: [files[0], files[0]] }))).toEqual([]);
});

describe('a calibration', () => {
  const LINE =
    'calibrate pad_P1P2.s2p pad_P2P1.s2p --short short.s2p --open open.s2p --load load.s2p --thru thru.s2p';

  test('with one path is right once its adapter is defined', async () => {
    const kit = path.join(scratchFolder(), 'kit.yaml');
    fs.writeFileSync(kit, 'thru: { delay: 80 ps }\n');
    expect(
      offTruth('08-one-path-adapter', await written('08-one-path-adapter', `${LINE} --kit ${kit}`)),
    ).toBeLessThan(1e-4);
  });

  test('with one path warns of an adapter that is longer than the part', async () => {
    const line = LINE.replace('pad_P1P2.s2p pad_P2P1.s2p', '../09-stale-columns/thru.s2p');
    expect(codes(await written('08-one-path-adapter', line))).toContain('thru-suspect');
  });

  test.each([
    ['', ['method-guessed']],
    [' --method one-path', []],
  ])('passes over leftovers in S12 and S22%s', async (flags, expected) => {
    const result = await written('09-stale-columns', LINE + flags);
    expect(offTruth('09-stale-columns', result)).toBeLessThan(1e-4);
    expect(codes(result)).toEqual(expected);
  });

  test.each(['load', 'thru'])('takes a file of an ideal %s', async (kind) => {
    const result = await written(
      '09-stale-columns',
      `${LINE} --kit ../10-ideal-definition/kit-${kind}.yaml`,
    );
    expect(offTruth('09-stale-columns', result)).toBeLessThan(1e-4);
  });

  test('with an unknown thru gives the part back, from raw files marked R 1', () => {
    const hz = linearSweepHz(0.1e9, 7.5e9, 75);
    const boxes = [randomHalf(hz, 11), randomHalf(hz, 12)];
    const switches = randomNetwork(hz, 2, 13, () => 0.2);
    const raw = (network, seen = behind(network, boxes)) =>
      buildNetwork(hz, [1, 1], (_, point) => {
        const [[s11, s12], [s21, s22]] = matrixAt(seen, point);
        const [[, reverse], [forward]] = matrixAt(switches, point);
        const m21 = divide(s21, subtract(complex(1), multiply(s22, forward)));
        const m12 = divide(s12, subtract(complex(1), multiply(s11, reverse)));
        return [
          [add(s11, multiply(multiply(s12, forward), m21)), m12],
          [m21, add(s22, multiply(multiply(s21, reverse), m12))],
        ];
      });
    const [short, open, load] = [-1, 1, 0].map((value) => raw(reflect(hz, value)));
    const read = readerOf({ short, open, load, switches, thru: raw(launch(hz)) });
    const spec = {
      short: ['short'],
      open: ['open'],
      load: ['load'],
      thru: 'thru',
      method: 'unknown-thru',
    };
    const part = randomNetwork(hz, 2, 3);
    const result = calibratedNetwork(
      raw(part),
      buildCalibration({ ...spec, switchTerms: ['switches'] }, read),
    );
    expect(largestDifference(result.network, part)).toBeLessThan(1e-9);
    expect([result.network.referenceOhms, codes(result)]).toEqual([[50, 50], []]);
    expect(codes(buildCalibration(spec, read).terms)).toContain('switch-terms-missing');
  });
});
