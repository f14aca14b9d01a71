// Parts and data that could get a believable wrong verdict.
import { describe, expect, test } from 'vitest';
import { judge } from '../../src/acceptance/judge.js';
import { compare } from '../../src/analysis/compare.js';
import { loadNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { complex, scale } from '../../src/network/complex.js';
import { linearSweepHz } from '../../src/network/network.js';
import { addDelays, renormalize, reorderPorts } from '../../src/network/transform.js';
import { causesOf } from '../../src/report/verdicts.js';
import { withShuntFarads } from '../support/broken-port.js';
import { ROOT } from '../support/cli.js';
import { altered, codes, part, planWith } from '../support/parts.js';

const BUILT_IN = loadPlan('prototype-0p9-1p8');
const [GSM, DCS] = [
  [880e6, 960e6],
  [1710e6, 1880e6],
];
const SHIFT = { limits: { maxShiftPercent: 6 } };
const good = part({ couplingDb: 14.6 });
const unitOf = (network, keys, reference) => judge(network, planWith(keys, reference)).unit;
const byId = ({ checks }) => Object.fromEntries(checks.map((check) => [check.id, check]));
const seeds = Array.from({ length: 20 }, (_, k) => k + 1);
const joined = (...segments) =>
  Float64Array.from(segments.flatMap((own) => [...linearSweepHz(...own)]));

describe('every port counts', () => {
  const broken = withShuntFarads(good, 3, 3e-12);

  test('3 pF across port 4 fails, with the return loss of that capacitor', () => {
    const { unit, comparison } = judge(broken, planWith(SHIFT));
    const check = byId(unit)['band2.ports.returnLoss'];
    const b = 2 * Math.PI * check.frequencyHz * 3e-12 * 50;
    expect([unit.verdict, check.verdict]).toEqual(['fail', 'fail']);
    expect(check.value).toBeCloseTo(-20 * Math.log10(b / Math.hypot(2, b)), 0);
    expect(check.reason).toMatch(/S33 \(coupled\) and S44 \(isolated\)/);
    expect(comparison.traces.panels.at(-1).title).toMatch(/Other ports/);
  });

  test.each([1, 2, 3])('a broken port %i, counted from 0, is not taken for a swap', (port) => {
    for (const farads of [1e-12, 2e-12, 3e-12, 6e-12])
      expect(judge(withShuntFarads(good, port, farads), BUILT_IN).unit.verdict).toBe('fail');
  });

  test('a plan can name the ports that count, and then they must be measured', () => {
    const keys = { ...SHIFT, judgedPorts: ['input', 2] };
    expect(unitOf(broken, keys).verdict).toBe('pass');
    const noS22 = altered(good, 'S22', () => complex(0));
    expect([unitOf(noS22, SHIFT).verdict, unitOf(noS22, keys).verdict]).toEqual([
      'pass',
      'inconclusive',
    ]);
    expect(() => planWith({ judgedPorts: ['output'] })).toThrow(
      /judgedPorts\[1\] must be one of input/,
    );
  });

  test("a data sheet's return loss and isolation hold for the other ports too", () => {
    const specs = [{ range: GSM, minReturnLoss: 15, minIsolation: 20 }];
    const verdicts = (network) =>
      unitOf(network, { model: undefined, specs }).checks.map(({ verdict }) => verdict);
    expect(verdicts(good)).toEqual(['pass', 'pass', 'pass', 'pass']);
    expect(verdicts(broken)).toEqual(['pass', 'fail', 'pass', 'pass']);
    const leaky = altered({ ...good, s: good.s.map((x) => 0.8 * x) }, 'S32 S23', () =>
      complex(0.15),
    );
    expect(verdicts(leaky)).toEqual(['pass', 'pass', 'pass', 'fail']);
  });
});

describe('a port extension that is fitted to the part', () => {
  const fed = addDelays(good, [200e-12, 200e-12, 200e-12, 200e-12]);
  const long = addDelays(fed, [0, 0, 60e-12, 0]);
  const auto = { portExtension: 'auto', ...SHIFT };

  test('passes no limit on the phase', () => {
    const keys = { ...auto, bands: [{ limits: { range: GSM, maxPhaseError: 3 } }] };
    expect(byId(unitOf(long, keys))['band1.maxPhaseError']).toMatchObject({
      verdict: 'inconclusive',
      reason: expect.stringMatching(/fitted/),
    });
    expect(
      byId(unitOf(long, { ...keys, portExtension: '200 ps' }))['band1.maxPhaseError'],
    ).toMatchObject({ verdict: 'fail', value: expect.closeTo(360 * 960e6 * 60e-12, 0) });
  });

  test('passes a passband or a golden unit only if the part does without it', () => {
    expect([fed, long].map((network) => unitOf(network, auto).verdict)).toEqual([
      'pass',
      'inconclusive',
    ]);
    const golden = {
      portExtension: 'auto',
      criteria: { phase: 'off' },
      golden: { path: 'g', range: GSM, maxDeviationDegrees: 3 },
    };
    expect([fed, long].map((network) => unitOf(network, golden, fed).verdict)).toEqual([
      'pass',
      'inconclusive',
    ]);
  });
});

describe('a range', () => {
  test('applies only to the band that it lies in', () => {
    const limits = { range: GSM, minReturnLoss: 15 };
    const covered = byId(unitOf(good, { limits, bands: [{}, { limits: { cover: DCS } }] }));
    expect([1, 2].map((n) => covered[`band${n}.minReturnLoss`].frequencyHz)).toEqual([
      960e6, 1710e6,
    ]);
    expect(byId(unitOf(good, { limits }))['band2.minReturnLoss']).toMatchObject({
      verdict: 'inconclusive',
      reason: expect.stringMatching(/880 MHz to 960 MHz lies in another band/),
    });
    expect(unitOf(good, { limits: { cover: GSM } }).verdict).toBe('pass');
    expect(unitOf(good, { bands: [{}, { limits: { cover: GSM } }] }).verdict).toBe('inconclusive');
  });

  test.each([
    [[1710, '1880 MHz'], DCS],
    [['1710 MHz', 1880], DCS],
    [[1.71, '1.88GHz'], DCS],
    [[1710, '1.88 GHz'], DCS],
    [[1710e6, '1880 MHz'], DCS],
    [['1710 MHz', 1880e6], DCS],
    [
      [300000, '8.5 GHz'],
      [3e5, 8.5e9],
    ],
  ])('%j is %j', (range, hz) => {
    expect(planWith({ specs: [{ range, minReturnLoss: 15 }] }).specs[0].range).toEqual(hz);
  });
});

describe('noise', () => {
  const WIDE_DB = 14.693;
  const widthOf = ({ bands }) => bands[0].passband.bandwidthPercent;

  test("−100 dB leaves the built-in plan's own model its passbands", () => {
    const widths = ({ bands }) => bands.map(({ passband }) => passband.bandwidthPercent);
    const clean = widths(compare(part(), BUILT_IN));
    for (const seed of seeds) {
      const { unit } = judge(part({ noiseDb: -100, seed }), BUILT_IN);
      expect([unit.verdict, unit.warnings]).toEqual(['pass', []]);
      expect(widths(unit)).toEqual(clean.map((width) => expect.closeTo(width, 1)));
    }
  });

  test.each([801, 6401])(
    'at −60 dB and %i points a part that is 21.07 % wide passes 20 %, or is left open',
    (points) => {
      const keys = {
        bands: [{ criteria: { coupling: 14.5 }, limits: { minBandwidthPercent: 20 } }],
      };
      const truth = widthOf(unitOf(part({ couplingDb: WIDE_DB }), keys));
      expect(truth).toBeCloseTo(21.07, 1);
      const units = seeds.map((seed) =>
        unitOf(part({ couplingDb: WIDE_DB, noiseDb: -60, seed, points }), keys),
      );
      expect(units.filter(({ verdict }) => verdict === 'pass').length).toBeGreaterThan(17);
      expect(units.filter(({ verdict }) => verdict === 'fail')).toEqual([]);
      expect(
        Math.abs(units.reduce((sum, unit) => sum + widthOf(unit) / 20, 0) - truth),
      ).toBeLessThan(0.2);
    },
  );

  test('fails no level that lies on its limit, and hides neither a spike nor a true excursion', () => {
    const keys = {
      bands: [{ limits: { range: GSM, minCoupling: 14.5, minBandwidthPercent: 30 } }],
    };
    const verdicts = (couplingDb, noiseDb) =>
      new Set(seeds.map((seed) => unitOf(part({ couplingDb, noiseDb, seed }), keys).verdict));
    expect(verdicts(14.5, -60)).toEqual(new Set(['inconclusive']));
    expect(verdicts(14.48, -90)).toEqual(new Set(['fail']));
    const spiked = altered(part({ couplingDb: 14.6, noiseDb: -60 }), 'S31 S13', (value, hz) =>
      Math.abs(hz - 900e6) < 1e6 ? scale(value, 0.8) : value,
    );
    expect(byId(unitOf(spiked, keys))['band1.minBandwidthPercent'].verdict).toBe('fail');
  });

  test('that is large enough to hide a fault passes no part', () => {
    const verdicts = seeds.map((seed) => unitOf(part({ noiseDb: -47, seed }), SHIFT).verdict);
    expect(new Set(verdicts)).toEqual(new Set(['inconclusive']));
  });
});

describe('a reference file gets the checks of a part', () => {
  const golden = { golden: { path: 'g', range: GSM, maxDeviationDb: 0.05 } };
  const model = {
    model: { type: 'file', path: 'm' },
    bands: [{ frequency: 0.9e9 }, { frequency: 1.8e9 }],
    limits: { maxShiftPercent: 0.5 },
  };
  const off = { ...good, s: good.s.map((x) => 0.8 * x), comments: ['Correction: off'] };
  const gapped = part({ couplingDb: 14.6, hz: joined([0.3e9, 0.7e9, 101], [1.2e9, 2.7e9, 301]) });
  const coarse = part({ couplingDb: 14.6, hz: linearSweepHz(0.26e9, 2.7e9, 11) });

  test.each([
    ['golden-correction-off', golden, off],
    ['golden-sparse-sweep', golden, gapped],
    ['golden-ports-swapped', golden, reorderPorts(good, [1, 3, 2, 4])],
    ['golden-not-passive', golden, { ...good, s: good.s.map((x) => 1.1 * x) }],
    ['model-correction-off', model, off],
    ['model-sparse-sweep', model, coarse],
    ['model-sparse-sweep', model, gapped],
  ])('%s', (code, keys, reference) => {
    const unit = unitOf(good, keys, reference);
    expect(unit.verdict).toBe('inconclusive');
    expect(codes(unit)).toContain(code);
    expect(unitOf(good, keys, good)).toMatchObject({ verdict: 'pass', warnings: [] });
  });

  test('and a check that does not rest on it still fails a part', () => {
    const specs = [{ range: GSM, maxCoupling: 14 }];
    expect(unitOf(good, { ...golden, specs }, off).verdict).toBe('fail');
  });
});

describe('suspect data neither ships nor scraps a part, and one fault has one message', () => {
  test.each([
    ['not-passive', { ...good, s: good.s.map((x) => 1.1 * x) }, /not passive/],
    ['ports-swapped', reorderPorts(good, [1, 3, 2, 4]), /swapped/],
  ])('%s', (code, network, cause) => {
    const { unit } = judge(network, BUILT_IN);
    expect(unit.verdict).toBe('inconclusive');
    expect(causesOf(unit)).toEqual([expect.stringMatching(cause)]);
    expect(codes(unit).filter((own) => own !== 'passband-split')).toEqual([code]);
  });

  test('a 75 Ω file against a 50 Ω plan is pointed out, and a 50 Ω file against a 75 Ω plan is not', () => {
    expect(codes(compare(renormalize(good, [75, 75, 75, 75]), BUILT_IN))).toEqual([
      'impedance-differs',
    ]);
    const measuredIn50 = renormalize(
      { ...good, referenceOhms: [75, 75, 75, 75] },
      [50, 50, 50, 50],
    );
    expect(codes(compare(measuredIn50, planWith({ z0: 75 })))).toEqual([]);
  });

  test.each(['prototype-0p9-1p8', 'prototype-2p4-5p8'])(
    'the nominal full-wave %s has no warning',
    (name) => {
      const { network } = loadNetwork(`${ROOT}/measurements/${name}_em-simulated.s4p`);
      expect(codes(compare(network, loadPlan(name)))).toEqual([]);
    },
  );
});

test('no passband and no level is drawn across a gap in the sweep', () => {
  const hz = joined([0.7e9, 1e9, 101], [1.7e9, 2e9, 101]);
  const whole = compare(part({ stretch: 0.02 }), BUILT_IN).bands;
  const { unit } = judge(part({ stretch: 0.02, hz }), BUILT_IN);
  expect(unit.bands.map(({ passband }) => passband)).toMatchObject([
    { lowHz: expect.closeTo(whole[0].passband.lowHz, -5), highHz: 1e9, highLimitedBy: 'sweep' },
    { lowHz: expect.closeTo(whole[1].passband.lowHz, -5), highHz: 2e9, highLimitedBy: 'sweep' },
  ]);
  expect(unit.verdict).toBe('inconclusive');
});

test('a failure leads with its cause, once for each band', () => {
  expect(causesOf(judge(part({ couplingDb: 17.1 }), BUILT_IN).unit)).toEqual([
    expect.stringMatching(/^coupling 17.1 dB at 90.* MHz, window 14 to 15,/),
    expect.stringMatching(/^coupling 17.1 dB at 1.* GHz, window 14.5 to 15.5,/),
  ]);
});
