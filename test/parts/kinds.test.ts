import { describe, expect, test } from 'vitest';
import { judge } from '../../src/acceptance/judge.js';
import { compare } from '../../src/analysis/compare.js';
import { complex, divide, magnitude, multiply, polar } from '../../src/network/complex.js';
import { matrixAt } from '../../src/network/matrix.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { addDelays, renormalize, reorderPorts } from '../../src/network/transform.js';
import { guessPart } from '../../src/parts/guess.js';
import { planDevice } from '../../src/plan/model.js';
import { parsePlan } from '../../src/plan/parse.js';
import { findings } from '../../src/report/range-tables.js';
import { em } from '../diagnosis/helpers.js';
import { chain, lineAbcd, randomNetwork, readerOf } from '../support/networks.js';
import { altered, lossy, codes, part } from '../support/parts.js';

const HZ = linearSweepHz(0.4e9, 3.6e9, 1601);
const planOf = (text, files = {}) => parsePlan(text, 'plan', readerOf(files));
const stretched = (device, percent) => ({
  ...device(HZ.map((hz) => hz / (1 + percent / 100))),
  frequenciesHz: HZ,
});
const modelOf = (keys) => planDevice(planOf(`model: { ${keys} }`));
const checksOf = (network, text, files?) =>
  Object.fromEntries(
    judge(network, planOf(text, files)).unit.checks.map((check) => [check.id, check]),
  );

/** A series resonator at 2 GHz, with a reactance of 500 Ω in each of its parts. */
const reactance = (f) => 10 * (f / 2e9 - 2e9 / f);
const filter = (hz) =>
  chain(hz, (f) => [
    [
      [complex(1), complex(0, reactance(f))],
      [complex(0), complex(1)],
    ],
  ]);
const antenna = (hz) =>
  buildNetwork(hz, [50], (f) => [[divide(complex(0.1, reactance(f)), complex(2.1, reactance(f)))]]);
const threePort = (hz) =>
  reorderPorts(modelOf('type: coupled-line, f0: 2 GHz, coupling: 10')(hz), [1, 2, 3]);

describe('a known stretch comes back within 0.05 points', () => {
  test.each([
    [
      'a rat-race, from its sum port',
      'model: { type: rat-race, f0: 2 GHz }',
      modelOf('type: rat-race, f0: 2 GHz'),
    ],
    [
      'a rat-race, from its difference port',
      'model: { type: rat-race, f0: 2 GHz, drive: difference }',
      modelOf('type: rat-race, f0: 2 GHz, drive: difference'),
    ],
    [
      'a Wilkinson divider',
      'model: { type: wilkinson, f0: 2 GHz }',
      modelOf('type: wilkinson, f0: 2 GHz'),
    ],
    [
      'a divider with no model',
      'part: divider\nbands: [{ frequency: 2 GHz }]',
      modelOf('type: wilkinson, f0: 2 GHz'),
    ],
    ['a three-port coupler', 'model: { type: coupled-line, f0: 2 GHz, coupling: 10 }', threePort],
    ['a coupler with no model', 'bands: [{ frequency: 2 GHz }]', threePort],
    [
      'a filter against a file',
      'part: filter\nmodel: { type: file, path: nominal }\nbands: [{ frequency: 2 GHz }]',
      filter,
    ],
    // Its 3 dB edges lie at f0·(√1.01 ± 0.1), so their midpoint is not its resonance.
    [
      'a filter with no model',
      `part: filter\nbands: [{ frequency: ${2e9 * Math.sqrt(1.01)} }]`,
      filter,
    ],
    ['an antenna', 'part: antenna\nbands: [{ frequency: 2 GHz }]', antenna],
  ])('%s', (_, text, device) => {
    const plan = planOf(text, { nominal: device(HZ) });
    for (const percent of [-7, 0, 4.5]) {
      expect(
        Math.abs(compare(stretched(device, percent), plan).bands[0].shiftPercent - percent),
      ).toBeLessThan(0.05);
    }
  });
});

test('the new models have their textbook matrices at the centre, and stay finite at 0 Hz', () => {
  const at = (keys, hz) => matrixAt(modelOf(keys)(Float64Array.of(hz)), 0).flat();
  const over = (signs) =>
    signs.map((sign) => ({
      re: expect.closeTo(0, 9),
      im: expect.closeTo(-sign * Math.SQRT1_2, 9),
    }));
  expect(at('type: rat-race, f0: 2 GHz', 2e9)).toEqual(
    over([0, 1, 1, 0, 1, 0, 0, -1, 1, 0, 0, 1, 0, -1, 1, 0]),
  );
  expect(at('type: wilkinson, f0: 2 GHz', 2e9)).toEqual(over([0, 1, 1, 1, 0, 0, 1, 0, 0]));
  expect(at('type: rat-race, f0: 2 GHz', 0).map(magnitude)).toEqual(
    new Array(16).fill(expect.closeTo(0.5, 6)),
  );
  expect(at('type: wilkinson, f0: 2 GHz', 0)[1].re).toBeCloseTo(2 / 3, 6);
});

test("a filter's and an antenna's bandwidths and levels are the closed forms", () => {
  const filterBand = (criteria) =>
    compare(
      filter(HZ),
      planOf(`part: filter\nbands: [{ frequency: 2 GHz }]\ncriteria: { ${criteria} }`),
    ).bands[0];
  const widthHz = ({ passband }) => passband.highHz - passband.lowHz;
  // |S21|² = 1/(1 + x²/4), and the width is f0·x/10.
  for (const drop of [1, 3])
    expect(widthHz(filterBand(`drop: ${drop}`)) / 2e8).toBeCloseTo(
      2 * Math.sqrt(10 ** (drop / 10) - 1),
      3,
    );
  expect(filterBand('returnLoss: 20').passband.lowLimitedBy).toBe('returnLoss');
  const [band] = compare(antenna(HZ), planOf('part: antenna\nbands: [{ frequency: 2 GHz }]')).bands;
  expect(widthHz(band) / 2e8).toBeCloseTo(Math.sqrt((0.441 - 0.01) / 0.9), 3);
  expect(band.atCenter.vswr).toBeCloseTo(1.1, 3);
});

describe('limits', () => {
  test('VSWR holds for every port that was measured', () => {
    const bad = altered(lossy(part()), 'S44', () => complex(0.2));
    const text = 'specs: [{ range: [890 MHz, 910 MHz], maxVswr: "1.3:1" }]';
    const checks = checksOf(bad, text);
    expect([checks['spec1.maxVswr'].verdict, checks['spec1.maxVswr.S44'].verdict]).toEqual([
      'pass',
      'fail',
    ]);
    expect(checks['spec1.maxVswr.S44'].value).toBeCloseTo(1.5, 9);
    expect(
      Object.keys(
        checksOf(
          altered(bad, 'S44', () => complex(0)),
          text,
        ),
      ),
    ).not.toContain('spec1.maxVswr.S44');
  });

  test('group delay, its variation, and rejection', () => {
    const line = chain(HZ, (f) => [lineAbcd(f, 1.5e-9)]);
    const checks = checksOf(
      line,
      'part: any\nspecs: [{ range: [1 GHz, 2 GHz], minGroupDelay: 1.4 ns, maxGroupDelay: 1450 ps, maxGroupDelayVariation: 10 ps }]',
    );
    expect(Object.values(checks).map(({ verdict, value }) => [verdict, value])).toEqual([
      ['pass', expect.closeTo(1.5, 6)],
      ['fail', expect.closeTo(1.5, 6)],
      ['pass', expect.closeTo(0, 6)],
    ]);
    const ofFilter = checksOf(
      filter(HZ),
      'part: filter\nspecs: [{ range: [0.5 GHz, 1 GHz], minRejection: 17 }, { range: [1.99 GHz, 2.01 GHz], maxGroupDelay: 1 ns }]',
    );
    expect(ofFilter['spec1.minRejection'].value).toBeCloseTo(10 * Math.log10(1 + 15 ** 2 / 4), 6);
    expect(ofFilter['spec2.maxGroupDelay'].value).toBeCloseTo(10 / (2 * Math.PI * 2), 1);
  });

  test("a divider's balance, phase and both of its outputs", () => {
    const ideal = modelOf('type: wilkinson, f0: 2 GHz')(HZ);
    const uneven = buildNetwork(HZ, ideal.referenceOhms, (_, k) =>
      matrixAt(ideal, k).map((row, i) =>
        row.map((v, j) =>
          (i === 2) !== (j === 2) ? multiply(v, polar(10 ** (-0.4 / 20), 0.05)) : v,
        ),
      ),
    );
    const checks = checksOf(
      uneven,
      'part: divider\nspecs: [{ range: [1.99 GHz, 2.01 GHz], maxInsertionLoss: 3.3, maxAmplitudeBalance: 0.3, maxPhaseError: 3 }]',
    );
    expect(
      Object.values(checks).map(({ id, verdict, value }) => [
        id,
        verdict,
        Number(value.toFixed(2)),
      ]),
    ).toEqual([
      ['spec1.maxInsertionLoss.S21', 'pass', 3.01],
      ['spec1.maxInsertionLoss.S31', 'fail', 3.41],
      ['spec1.maxPhaseError', 'pass', 2.86],
      ['spec1.maxAmplitudeBalance', 'fail', 0.4],
    ]);
  });

  test('a three-port coupler shows its isolation from the through port', () => {
    const checks = checksOf(
      reorderPorts(
        altered(part(), 'S32 S23', () => complex(0.01)),
        [2, 1, 3],
      ),
      'ports: { input: 2, through: 1 }\nspecs: [{ range: [890 MHz, 910 MHz], minDirectivity: 20 }]',
    );
    expect(checks['spec1.minDirectivity'].value).toBeCloseTo(40 - 14.5, 1);
  });

  test('a criterion that is off neither bounds the passband nor needs its term', () => {
    const blind = altered(part(), 'S41 S14', () => complex(0));
    const bandOf = (criteria) =>
      compare(
        blind,
        planOf(`bands: [{ frequency: 900 MHz }]\ncriteria: { coupling: 15, ${criteria} }`),
      ).bands[0];
    expect(bandOf('phase: 90').passband).toBeNull();
    expect(bandOf('phase: 0, isolation: off').misses).toMatchObject([
      { criterion: 'phase', value: expect.closeTo(90, 0), missedBy: expect.closeTo(85, 0) },
    ]);
    expect(bandOf('phase: off, isolation: off').passband.bandwidthPercent).toBeGreaterThan(25);
  });

  test.each([
    [
      'part: filter\nspecs: [{ range: [1 GHz, 2 GHz], minCoupling: 3 }]',
      /specs\[1\].minCoupling does not apply to a filter/,
    ],
    ['part: antenna\ncriteria: { phase: 90 }', /criteria.phase does not apply to an antenna/],
    ['part: filter\nmodel: { type: wilkinson, f0: 1 GHz }', /a wilkinson model is a divider/],
    [
      'part: divider\nspecs: [{ range: [1 GHz, 2 GHz], maxInsertionLoss: 0.5 }]',
      /includes the 3.01 dB/,
    ],
    [
      'specs: [{ range: [1 GHz, 2 GHz], maxPhaseError: 3 }]',
      /does not say what the phase difference should be/,
    ],
    ['specs: [{ range: [1 GHz, 2 GHz] }]', /has a range and no limit/],
    ['part: any\nspecs: [{ range: [1 GHz, 2 GHz], maxGroupDelay: 2 }]', /Give its unit/],
    ['limits: { maxShiftPercent: 3 }', /needs a band/],
    ['part: any\nbands: [{ frequency: 1 GHz }]', /bands does not apply/],
    ['part: filter\nports: { coupled: 2 }', /ports of a filter are input, output/],
    [
      'part: filter\nlimitLines: [{ term: S31, range: [1 GHz, 2 GHz], max: -3 }]',
      /from S11 to S22/,
    ],
  ])('%s is refused', (text, message) => expect(() => planOf(text)).toThrow(message));

  test('a file with other ports than the part is refused, unless the plan names the ones to use', () => {
    expect(() => compare(part(), planOf('part: filter'))).toThrow(/4 ports, and a filter has 2/);
    expect(() => compare(threePort(HZ), planOf('ports: { isolated: 4 }'))).toThrow(
      /3 ports, and a coupler has 4/,
    );
    const { ranges } = compare(
      part({ start: 0.899e9, stop: 0.901e9 }),
      planOf('part: filter\nports: { input: 1, output: 3 }'),
    );
    expect(ranges[0].levels.insertionLossDb.max.value).toBeCloseTo(14.5, 2);
  });
});

test('any part is compared with a file term by term, after alignment', () => {
  const model = randomNetwork(linearSweepHz(1e9, 3e9, 401), 5, 1);
  const own = randomNetwork(HZ, 5, 1);
  const dented = buildNetwork(HZ, own.referenceOhms, (f, k) =>
    matrixAt(own, k).map((row, i) =>
      row.map((v, j) => (i === 4 && j === 1 && f === 2e9 ? multiply(v, polar(0.5, 0.1)) : v)),
    ),
  );
  const measured = addDelays(renormalize(dented, [75, 75, 75, 75, 75]), new Array(5).fill(80e-12));
  const { terms } = compare(
    measured,
    planOf('model: { type: file, path: model, portExtension: 0 }\nportExtension: 80 ps', { model }),
  );
  expect(terms).toHaveLength(25);
  expect(terms.filter(({ vector }) => vector.worst > 1e-6)).toMatchObject([
    {
      term: 'S52',
      db: { worst: expect.closeTo(-6.02, 2), worstHz: 2e9 },
      degrees: { worst: expect.closeTo(5.73, 2) },
    },
  ]);
});

describe('a band that falls short says why', () => {
  test("the paper's board, judged at its nominal coupling, is narrow only by its level", () => {
    const result = compare(
      em('0p9-1p8'),
      planOf('model: { type: dual-band, f1: 0.9 GHz, f2: 1.8 GHz, coupling: 15 }'),
    );
    const [{ passband, misses, ownLevel }, upper] = result.bands;
    expect(passband.bandwidthPercent).toBeCloseTo(4.5, 1);
    expect(misses).toMatchObject([
      { criterion: 'coupling', value: expect.closeTo(14.11, 2), missedBy: expect.closeTo(0.39, 2) },
    ]);
    expect(Math.abs(ownLevel.passband.bandwidthPercent - 26)).toBeLessThan(1);
    expect(findings(result)[0]).toMatch(/own level, 14.61 ± 0.5 dB/);
    expect(upper).toMatchObject({ misses: [], ownLevel: null });
  });

  test.each([
    ['a hump', (f) => -15 + 3 * Math.exp(-(((f - 2.8e9) / 0.6e9) ** 2))],
    ['ripple', (f) => -15 + 0.8 * Math.cos(f / 0.2e9) - 8 * Math.exp(-f / 0.4e9)],
  ])('a wideband coupler with %s is given no shift', (_, dbAt) => {
    const flat = altered(part({ hz: linearSweepHz(10e6, 6e9, 600) }), 'S31', (_, f) =>
      complex(10 ** (dbAt(f) / 20)),
    );
    for (const text of [
      'model: { type: coupled-line, f0: 2.2 GHz, coupling: 15 }',
      'bands: [{ frequency: 2.2 GHz }]',
    ]) {
      const result = compare(flat, planOf(text));
      expect(result.bands[0]).toMatchObject({
        shiftPercent: null,
        reasons: { shiftPercent: expect.stringMatching(/flat/) },
      });
      expect(codes(result)).not.toContain('band-cut-off');
    }
  });
});

test.each([
  ['antenna', antenna(HZ), [1], undefined],
  ['filter', filter(HZ), [1, 2], undefined],
  ['any', chain(HZ, (f) => [lineAbcd(f, 1e-9)]), [1, 2], undefined],
  [
    'divider',
    reorderPorts(modelOf('type: wilkinson, f0: 2 GHz')(HZ), [2, 3, 1]),
    [3, 1, 2],
    { type: 'wilkinson' },
  ],
  [
    'coupler',
    reorderPorts(threePort(HZ), [3, 2, 1]),
    [3, 2, 1],
    { type: 'coupled-line', coupling: 10 },
  ],
  [
    'coupler',
    reorderPorts(modelOf('type: branch-line, f0: 2 GHz')(HZ), [1, 4, 3, 2]),
    [1, 4, 3, 2],
    { type: 'branch-line' },
  ],
  [
    'coupler',
    modelOf('type: rat-race, f0: 2 GHz')(HZ),
    [1, 2, 3, 4],
    { type: 'rat-race', drive: 'sum' },
  ],
  [
    'coupler',
    modelOf('type: rat-race, f0: 2 GHz, drive: difference')(HZ),
    [1, 2, 3, 4],
    { type: 'rat-race', drive: 'difference' },
  ],
  [
    'coupler',
    reorderPorts(part(), [1, 3, 4, 2]),
    [1, 4, 2, 3],
    { type: 'dual-band', coupling: 14.5 },
  ],
])('guess %#: a %s', (kind, network, ports, model) => {
  const guess = guessPart(network);
  expect(guess).toMatchObject({ part: kind, ports, ...(model && { model }) });
  if (guess.bandsHz.length === 1) expect(guess.bandsHz[0] / 2e9).toBeCloseTo(1, 1);
});
