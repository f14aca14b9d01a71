import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildFixture } from '../../src/correction/build-fixture.js';
import { removeFixture } from '../../src/correction/remove.js';
import { embed } from '../../src/network/cascade.js';
import { add, complex, divide, multiply, subtract } from '../../src/network/complex.js';
import { matrixAt } from '../../src/network/matrix.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { crop, renormalize, reorderPorts } from '../../src/network/transform.js';
import {
  behind,
  chain,
  coupons,
  largestDifference,
  launch,
  lineAbcd,
  MM_SECONDS,
  randomHalf,
  randomNetwork,
  readerOf,
  reflect,
} from '../support/networks.js';
import { codes } from '../support/parts.js';

const HZ = linearSweepHz(1e9, 7.5e9, 131);
const SIDES = [launch(HZ), launch(HZ, { nH: 0.34, pF: 0.16 })];
const KIT = coupons(HZ, SIDES);
const PART = randomNetwork(HZ, 2, 7);
const TRL = { thru: 'thru', lines: [{ path: 'line', extraLength: 9 }], short: ['short'] };
const fixtureOf = (spec, files = KIT) => buildFixture(spec, readerOf(files), null);
const errorOf = (spec, part = PART, halves = SIDES, files = KIT) =>
  largestDifference(removeFixture(behind(part, halves), fixtureOf(spec, files)).network, part);

describe('known halves', () => {
  test('come off any part, reciprocal or not, of any port count', () => {
    const hz = linearSweepHz(1e8, 3e9, 7);
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 6 }), fc.nat(), (ports, seed) => {
        const part = randomNetwork(hz, ports, seed);
        const halves = part.referenceOhms.map((_, k) => randomHalf(hz, seed + 1 + k));
        expect(largestDifference(embed(part, halves), behind(part, halves))).toBeLessThan(1e-12);
        expect(errorOf({ files: Object.keys(halves) }, part, halves, halves)).toBeLessThan(1e-12);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('may be on another sweep and in another impedance, and be assigned to ports', () => {
    const hz = linearSweepHz(0.5e9, 8e9, 1500);
    const files = { a: renormalize(launch(hz), [75, 75]), b: launch(hz, { nH: 0.34, pF: 0.16 }) };
    const halves = [SIDES[1], SIDES[0], SIDES[1]];
    expect(
      errorOf({ files: ['a', 'b'], halves: [2, 1, 2] }, randomNetwork(HZ, 3, 1), halves, files),
    ).toBeLessThan(2e-4);
  });
});

describe('a 2x-thru', () => {
  test.each([
    ['thru-fit', 1e9, 7.5e9, 0.004],
    ['thru-fit', 0.3e9, 2.7e9, 0.004],
    ['thru-gate', 20e6, 10e9, 0.004],
  ])(
    'is split by %s from %s to %s Hz, and the result is in 50 Ω',
    (method, startHz, stopHz, limit) => {
      const hz = linearSweepHz(startHz, stopHz, 500);
      const sides = [launch(hz), launch(hz)];
      const files = coupons(hz, sides);
      expect(fixtureOf({ thru: 'thru' }, files).method).toBe(method);
      expect(
        errorOf({ thru: 'thru' }, randomNetwork(hz, 4, 2), [...sides, ...sides], files),
      ).toBeLessThan(limit);
    },
  );

  test('the gate finds a flaw along the feed that the launch model has no piece for', () => {
    const hz = linearSweepHz(20e6, 20e9, 1000);
    const half = chain(hz, (f) => [
      lineAbcd(f, 300e-12),
      lineAbcd(f, 8e-12, 45),
      lineAbcd(f, 300e-12),
    ]);
    const { halves } = fixtureOf({ thru: 'thru' }, coupons(hz, [half, half], 50));
    expect(largestDifference(crop(halves[0], 0, 15e9), crop(half, 0, 15e9))).toBeLessThan(0.006);
  });

  test('on a narrow sweep it owns up to a larger error, and keeps within it', () => {
    const hz = linearSweepHz(2.3e9, 2.5e9, 51);
    const sides = [launch(hz), launch(hz)];
    const files = coupons(hz, sides);
    const [narrow, wide] = [fixtureOf({ thru: 'thru' }, files), fixtureOf({ thru: 'thru' })].map(
      ({ error }) => error.impedance[25],
    );
    expect(narrow).toBeGreaterThan(3 * wide);
    expect(errorOf({ thru: 'thru' }, randomNetwork(hz, 2, 2), sides, files)).toBeLessThan(
      2 * narrow,
    );
  });
});

describe('TRL', () => {
  test.each([
    ['a short', TRL],
    ['an open', { ...TRL, short: undefined, open: ['open'] }],
    ['two lines', { ...TRL, lines: [...TRL.lines, { path: 'long', extraLength: 31 }] }],
  ])('with %s and the impedance stated gives the part back exactly', (_, spec) => {
    expect(errorOf({ ...spec, lineImpedance: 48 })).toBeLessThan(1e-9);
  });

  test("measures the line's permittivity, loss and impedance", () => {
    const { line, description } = fixtureOf(TRL);
    expect(line.epsEff.map((eps) => eps.toFixed(6))).toEqual(new Array(HZ.length).fill('3.000000'));
    expect(line.lossDbPerMetre[0]).toBeCloseTo(0.2 * 8.686, 3);
    expect(line.impedanceOhms).toBeCloseTo(48, 0);
    expect(description).toMatch(/renormalised to 50 Ω/);
    expect(errorOf(TRL)).toBeLessThan(0.004);
  });

  test.each([
    ['from 0 Hz', linearSweepHz(0, 7.5e9, 151)],
    [
      'that is logarithmic',
      Float64Array.from({ length: 301 }, (_, k) => 9e3 * (8.5e9 / 9e3) ** (k / 300)),
    ],
  ])('takes a sweep %s', (_, hz) => {
    const [sides, part] = [[launch(hz), launch(hz)], randomNetwork(hz, 2, 1)];
    const { network } = removeFixture(
      behind(part, sides),
      fixtureOf({ ...TRL, lineImpedance: 48 }, coupons(hz, sides)),
    );
    expect(largestDifference(crop(network, 1e6, 9e9), crop(part, 1e6, 9e9))).toBeLessThan(1e-6);
  });

  test('says where it is ill-conditioned, and a second line closes the gap', () => {
    const halfWaveHz = 1 / (2 * 31 * MM_SECONDS);
    const long = fixtureOf({ ...TRL, lines: [{ path: 'long', extraLength: 31 }] });
    const [low, high] = long.line.illConditionedHz[0].map((hz) => (180 * hz) / halfWaveHz);
    expect([low, high]).toEqual([expect.closeTo(162, -0.8), expect.closeTo(198, -0.8)]);
    expect(codes(removeFixture(behind(PART, SIDES), long))).toContain('trl-ill-conditioned');
    const both = fixtureOf({ ...TRL, lines: [...TRL.lines, { path: 'long', extraLength: 31 }] });
    expect(both.line.illConditionedHz).toEqual([]);
    const at = HZ.findIndex((hz) => hz > halfWaveHz);
    expect(long.error.impedance[at]).toBeGreaterThan(5 * both.error.impedance[at]);
  });

  test('with switch terms it corrects raw data, through error boxes that are not reciprocal', () => {
    const boxes = [randomHalf(HZ, 11), randomHalf(HZ, 12)];
    const [forward, reverse] = [13, 14].map((seed) => randomNetwork(HZ, 1, seed, () => 0.2));
    const raw = (network) => ({
      ...buildNetwork(HZ, [50, 50], (_, point) => {
        const [[s11, s12], [s21, s22]] = matrixAt(network, point);
        const [gf, gr] = [forward, reverse].map((term) => matrixAt(term, point)[0][0]);
        const m21 = divide(s21, subtract(complex(1), multiply(s22, gf)));
        const m12 = divide(s12, subtract(complex(1), multiply(s11, gr)));
        return [
          [add(s11, multiply(multiply(s12, gf), m21)), m12],
          [m21, add(s22, multiply(multiply(s21, gr), m12))],
        ];
      }),
      comments: ['Correction: off'],
    });
    const files = Object.fromEntries(
      Object.entries(coupons(HZ, boxes, 50)).map(([name, network]) => [name, raw(network)]),
    );
    const removed = (spec) =>
      removeFixture(raw(behind(PART, boxes)), fixtureOf(spec, { ...files, forward, reverse }));
    const result = removed({ ...TRL, switchTerms: ['forward', 'reverse'] });
    expect(largestDifference(result.network, PART)).toBeLessThan(1e-9);
    expect(readOrigin(result.network.comments).correction).toBe('on');
    expect(codes(result)).toContain('line-impedance-unknown');
    expect(codes(result)).not.toContain('standards-disagree');
    for (const switchTerms of [undefined, ['reverse', 'forward']])
      expect(codes(removed({ ...TRL, switchTerms }))).toContain('standards-disagree');
    expect(largestDifference(removed(TRL).network, PART)).toBeGreaterThan(0.01);
  });
});

test('open feeds take off delay and loss, also from data that lacks terms', () => {
  const feeds = [30, 45, 52].map((mm) => launch(HZ, { nH: 0, pF: 0, ohms: 50, mm }));
  const files = { bare: behind(reflect(HZ, 1, 3), feeds) };
  const part = randomNetwork(HZ, 3, 3);
  expect(errorOf({ open: ['bare'] }, part, feeds, files)).toBeLessThan(1e-9);
  const partial = {
    ...behind(part, feeds),
    terms: part.terms.map((_, k) => (k % 3 ? 'unmeasured' : 'complex')),
  };
  expect(removeFixture(partial, fixtureOf({ open: ['bare'] }, files)).network.s[6]).toBeCloseTo(
    part.s[6],
    9,
  );
});

describe('refusals', () => {
  const lines = (...pairs) => ({
    ...TRL,
    lines: pairs.map(([path, extraLength]) => ({ path, extraLength })),
  });
  test.each([
    [{ ...lines(['thru', 9]), thru: 'line' }, /thru: it is shorter than the thru, line/],
    [lines(['thru', 9]), /same as that of thru/],
    [lines(['short', 9]), /short: it is given as a line/],
    [lines(['line', 0.009]), /effective permittivity is/],
    [lines(['line', 13], ['long', 24]), /which length goes with which file/],
    [{ ...TRL, thru: 'short', short: ['thru'] }, /short: it is given as the thru/],
    [{ ...TRL, short: ['long'] }, /long: it is given as the short/],
    [{ ...TRL, short: ['open'] }, /phase is that of an open/],
    [{ ...TRL, short: ['load'] }, /hardly reflects/],
    [{ ...TRL, short: undefined }, /short or an open, and both are missing/],
    [{ ...TRL, lines: undefined }, /line is missing/],
    [{ ...TRL, thru: undefined }, /needs the thru/],
    [{ open: ['short'] }, /phase is that of a short/],
    [{ open: ['thru'] }, /hardly reflects/],
    [{ thru: 'thru', halves: [1, 3] }, /no half 3/],
    [{ thru: 'thru', files: ['thru'] }, /not both/],
    [{}, /A fixture needs/],
  ])('%j', (spec, message) => expect(() => fixtureOf(spec)).toThrow(message));

  test('standards that are too narrow or too coarse for the part', () => {
    const board = behind(PART, SIDES);
    expect(() =>
      removeFixture(board, fixtureOf(TRL, { ...KIT, line: crop(KIT.line, 2e9, 6e9) })),
    ).toThrow(/line: its sweep, 2 GHz to 6 GHz, is too narrow/);
    const coarse = launch(linearSweepHz(1e9, 7.5e9, 8));
    expect(() => removeFixture(board, fixtureOf({ files: ['coarse'] }, { coarse }))).toThrow(
      /too far apart/,
    );
  });

  test('data that lacks terms, has other ports, or has had a fixture removed', () => {
    const [board, fixture] = [behind(PART, SIDES), fixtureOf(TRL)];
    expect(() =>
      removeFixture({ ...board, terms: board.terms.with(3, 'unmeasured') }, fixture),
    ).toThrow(/lacks S22/);
    expect(() =>
      removeFixture(
        { ...board, s: board.s.map((value, i) => (i > 800 && i % 8 < 2 ? 0 : value)) },
        fixture,
      ),
    ).toThrow(/lacks S11/);
    expect(() =>
      removeFixture(reorderPorts(board, [1]), fixtureOf({ ...TRL, halves: [1, 2] })),
    ).toThrow(/halves for 2 ports, and the data has 1/);
    expect(() => removeFixture(removeFixture(board, fixture).network, fixture)).toThrow(
      /removed from it already/,
    );
  });
});
