import { describe, expect, test } from 'vitest';
import { decide } from '../../src/acceptance/check.js';
import { judge } from '../../src/acceptance/judge.js';
import { loadPlan } from '../../src/io/plans.js';
import { complex, multiply, polar, scale } from '../../src/network/complex.js';
import { crop } from '../../src/network/transform.js';
import { altered, lossy, part, planWith } from '../support/parts.js';

const RANGE = [880e6, 960e6];
const good = part({ couplingDb: 14.6 });
const unitOf = (network, keys, reference) => judge(network, planWith(keys, reference)).unit;
const checkOf = (network, limits, keys = {}) =>
  unitOf(network, { bands: [{ limits }], ...keys }).checks.find(({ limit }) => limit !== null);
const blank = (network, names) => altered(network, names, () => complex(0));

test('a plan with no limits is an error, and a range alone is no limit', () => {
  expect(() => unitOf(good, {})).toThrow(/no limits/);
  expect(() => unitOf(good, { limits: { range: RANGE } })).toThrow(/no limits/);
});

test('NaN neither passes nor fails', () => {
  const subject = { id: '', name: '', unit: '', bound: 'max', limit: 1 };
  expect(decide(subject, { value: NaN }).verdict).toBe('inconclusive');
  expect(decide(subject, { value: 0, interval: [NaN, NaN] }).verdict).toBe('inconclusive');
  expect(decide(subject, { value: 1 }).verdict).toBe('pass');
});

describe('each limit gives its value, margin and worst frequency', () => {
  // Every trace is a straight line in dB or degrees over x, which runs from 0 to 1 across the range.
  const x = (hz) => Math.max(-1, Math.min(2, (hz - RANGE[0]) / 80e6));
  const lines = { S11: [-25, 3], S21: [-0.5, 0.1], S31: [-14.7, -0.2], S41: [-30, -4] };
  // The other ports are left out, so that what is left of the part stays passive.
  const onTheEnds = part({ couplingDb: 14.6, points: 601 });
  let ramped = blank(onTheEnds, 'S12 S13 S14 S22 S23 S24 S32 S33 S34 S42 S43 S44');
  for (const [name, [start, slope]] of Object.entries(lines)) {
    const degrees = (hz) => (name === 'S31' ? 90 - 2 * x(hz) : 0);
    ramped = altered(ramped, name, (_, hz) =>
      polar(10 ** ((start + slope * x(hz)) / 20), (degrees(hz) * Math.PI) / 180),
    );
  }
  test.each([
    ['minCoupling', 14.7, RANGE[0]],
    ['maxCoupling', 14.9, RANGE[1]],
    ['maxFlatness', 0.2, RANGE[1]],
    ['maxInsertionLoss', 0.5, RANGE[0]],
    ['minReturnLoss', 22, RANGE[1]],
    ['minIsolation', 30, RANGE[0]],
    ['minDirectivity', 15.3, RANGE[0]],
    ['maxPhaseError', 2, RANGE[1]],
  ])('%s', (key, value, frequencyHz) => {
    const looser = key.startsWith('min') ? -1 : 1;
    for (const [margin, verdict] of [
      [0.01, 'pass'],
      [0, 'pass'],
      [-0.01, 'fail'],
    ]) {
      expect(checkOf(ramped, { range: RANGE, [key]: value + looser * margin })).toMatchObject({
        verdict,
        value: expect.closeTo(value, 9),
        margin: expect.closeTo(margin, 9),
        frequencyHz,
      });
    }
  });

  test('a sloping limit line', () => {
    const limitLines = [{ term: 'S11', range: RANGE, max: [-20, -23] }];
    expect(unitOf(ramped, { limitLines }).checks.at(-1)).toMatchObject({
      verdict: 'fail',
      value: expect.closeTo(-22, 6),
      limit: -23,
      margin: expect.closeTo(-1, 6),
      frequencyHz: RANGE[1],
    });
  });

  test.each([
    [-0.059, 'pass'],
    [-0.061, 'fail'],
    [0.061, 'fail'],
  ])('a stretch of %d', (stretch, verdict) => {
    expect(checkOf(part({ stretch }), { maxShiftPercent: 6 })).toMatchObject({
      verdict,
      margin: expect.closeTo(6 - Math.abs(100 * stretch), 2),
    });
  });

  test('a golden unit on another grid', () => {
    const golden = {
      path: 'g',
      range: RANGE,
      terms: ['S31'],
      maxDeviationDb: 0.3,
      maxDeviationDegrees: 2,
    };
    const reference = part({ couplingDb: 14.6, start: 0.5e9, points: 1201 });
    const off = altered(good, 'S31 S13', (value) =>
      multiply(value, polar(10 ** -0.01, Math.PI / 60)),
    );
    expect(unitOf(off, { golden }, reference).checks.slice(-2)).toMatchObject([
      { verdict: 'pass', value: expect.closeTo(0.2, 3) },
      { verdict: 'fail', value: expect.closeTo(3, 2) },
    ]);
    expect(unitOf(good, { golden }, crop(reference, 0.9e9, 3e9)).verdict).toBe('inconclusive');
  });
});

describe('a part never passes on what was not measured', () => {
  const plan = loadPlan('prototype-0p9-1p8');
  const verdictOf = (network, warnings) => judge(network, plan, { warnings }).unit.verdict;
  const hole = good.frequenciesHz.filter((hz) => hz < 1.78e9 || hz > 1.86e9);

  test('the good part passes', () => expect(verdictOf(good)).toBe('pass'));

  test.each([
    ['a band outside the sweep', crop(good, 0, 1.4e9)],
    ['a band cut in half', crop(good, 0, 1.8e9)],
    ['a sweep that starts within a band', crop(good, 0.9e9, 3e9)],
    ['a hole in the sweep', part({ couplingDb: 14.6, hz: hole })],
    ['no isolation', blank(good, 'S41 S14')],
    ['no match', blank(good, 'S11')],
    ['no through', blank(good, 'S21')],
    ['no coupling', blank(good, 'S31')],
    [
      'isolation of one band only',
      altered(good, 'S41', (value, hz) => (hz > 1.5e9 ? complex(0) : value)),
    ],
    ['no phase', { ...good, terms: good.terms.map(() => 'magnitude') }],
    ['31 points', part({ couplingDb: 14.6, points: 31 })],
    ['3 points', part({ couplingDb: 14.6, points: 3 })],
    ['correction off', { ...good, comments: ['Correction: off'] }],
    [
      'correction off, and the loss of a cable',
      { ...part({ couplingDb: 17 }), comments: ['Correction: off'] },
    ],
    ['gain', altered(good, 'S21 S12', (value) => scale(value, 1.1))],
  ])('%s is inconclusive', (_, network) => {
    const { unit } = judge(network, plan);
    expect(unit.verdict).toBe('inconclusive');
    for (const check of unit.checks) expect(check.reason === null).toBe(check.verdict === 'pass');
  });

  test('a file that may be cut short is inconclusive', () => {
    expect(verdictOf(good, [{ code: 'maybe-cut-short', message: '' }])).toBe('inconclusive');
  });

  test.each([
    ['a swept band that meets no criteria', part({ couplingDb: 17 })],
    ['a shifted band beside an unswept one', crop(part({ stretch: 0.08 }), 0, 1.4e9)],
    ['weak coupling with no isolation', blank(part({ couplingDb: 17 }), 'S41')],
  ])('%s fails', (_, network) => expect(verdictOf(network)).toBe('fail'));

  test("a sweep of the band's window is enough to fail, even where the model's band is wider", () => {
    const keys = {
      model: { type: 'coupled-line', f0: 0.9e9, coupling: 3 },
      limits: { maxShiftPercent: 6 },
    };
    expect(unitOf(crop(good, 0.7e9, 1.1e9), keys).verdict).toBe('fail');
  });

  test('a range past the sweep, or on a blank term, can fail but not pass', () => {
    const cut = crop(good, 0, 0.93e9);
    expect(checkOf(cut, { range: RANGE, minReturnLoss: 10 }).verdict).toBe('inconclusive');
    expect(checkOf(cut, { range: RANGE, minReturnLoss: 60 }).verdict).toBe('fail');
    const limitLines = [{ term: 'S23', range: RANGE, max: -20 }];
    expect(unitOf(good, { limitLines }).verdict).toBe('pass');
    expect(unitOf(blank(good, 'S23'), { limitLines }).verdict).toBe('inconclusive');
  });
});

describe('guard bands', () => {
  const uncertainty = { magnitude: 0.05, phase: 0.5, directivity: 40 };

  test.each([
    [14.54, 'pass'],
    [14.56, 'inconclusive'],
    [14.64, 'inconclusive'],
    [14.66, 'fail'],
  ])('a coupling of 14.6 ± 0.05 dB against at least %d', (minCoupling, verdict) => {
    expect(checkOf(good, { range: RANGE, minCoupling }, { uncertainty })).toMatchObject({
      verdict,
      interval: [expect.closeTo(14.55, 6), expect.closeTo(14.65, 6)],
    });
  });

  test.each([
    [{ maxPhaseError: 3 }, 0.5],
    [{ maxFlatness: 1 }, 0.05],
  ])('the interval of a size, as for %j, starts no lower than 0', (limit, each) => {
    const { value, interval } = checkOf(good, { range: [899e6, 901e6], ...limit }, { uncertainty });
    expect(interval).toEqual([0, expect.closeTo(value + Math.SQRT2 * each, 3)]);
  });

  test('40 dB of residual directivity puts a return loss of 20 dB between 19.17 and 20.92 dB', () => {
    const mismatched = altered(lossy(good), 'S11', () => complex(0.1));
    const verdicts = [19.1, 19.2, 20.9, 21].map(
      (minReturnLoss) =>
        checkOf(mismatched, { range: RANGE, minReturnLoss }, { uncertainty: { directivity: 40 } })
          .verdict,
    );
    expect(verdicts).toEqual(['pass', 'inconclusive', 'inconclusive', 'fail']);
  });

  test('a shift or a passband that is within the uncertainty of its limit is inconclusive', () => {
    const verdictAt = (stretch) =>
      checkOf(part({ stretch }), { maxShiftPercent: 6 }, { uncertainty }).verdict;
    expect([0.05, 0.058, 0.062, 0.07].map(verdictAt)).toEqual([
      'pass',
      'inconclusive',
      'inconclusive',
      'fail',
    ]);
    const grazing = (couplingDb) =>
      unitOf(part({ couplingDb }), { limits: { minBandwidthPercent: 12 }, uncertainty }).verdict;
    expect([14.6, 14.48, 15.52, 15.6].map(grazing)).toEqual([
      'pass',
      'inconclusive',
      'fail',
      'fail',
    ]);
  });
});
