// The main job on a board with launches: the paper's 2.4/5.8 GHz coupler, from its full-wave run.
import { describe, expect, test } from 'vitest';
import { judge } from '../../src/acceptance/judge.js';
import { compare } from '../../src/analysis/compare.js';
import { diagnose } from '../../src/diagnosis/diagnose.js';
import { addDelays, renormalize, reorderPorts } from '../../src/network/transform.js';
import { BUILT_IN_PLANS } from '../../src/plan/built-in.js';
import { parsePlan } from '../../src/plan/parse.js';
import { built, em, fault, HIGH } from '../diagnosis/helpers.js';
import { behind, chain, coupons, launch, lineAbcd, readerOf } from '../support/networks.js';
import { codes, MODEL, part, planWith } from '../support/parts.js';
import { trial } from '../support/random-boards.js';

const BARE = em('2p4-5p8');
const HZ = BARE.frequenciesHz;
const mount = (network, changes = []) =>
  behind(
    network,
    [0, 1, 2, 3].map((port) => launch(network.frequenciesHz, changes[port])),
  );
const BOARD = mount(BARE);
const FILES = { ...coupons(HZ, [launch(HZ), launch(HZ)]), BOARD, BARE };
const planOf = (keys, files = FILES) =>
  parsePlan(BUILT_IN_PLANS['prototype-2p4-5p8'] + keys, 'plan', readerOf(files));
const THRU = 'fixture: { thru: thru }\n';
const TRL =
  'fixture: { thru: thru, lines: [{ path: line, extraLength: 9 mm }], short: short, halves: [1,2,1,2] }\n';
/** Shift and bandwidth of each band, from a separate calculation on the full-wave file. */
const TRUTH = [
  [0.2, 23.55],
  [-1.28, 12.22],
];

test.each([
  ['TRL', TRL],
  ['a thru', THRU],
])('with %s, a good board has its own figures and passes', (_, keys) => {
  const { unit } = judge(BOARD, planOf(keys));
  expect(unit.verdict).toBe('pass');
  unit.bands.forEach(({ shiftPercent, passband }, i) => {
    expect(Math.abs(shiftPercent - TRUTH[i][0])).toBeLessThan(0.1);
    expect(Math.abs(passband.bandwidthPercent - TRUTH[i][1])).toBeLessThan(0.4);
  });
});

test('with no fixture it fails, and the warning says which coupon to measure', () => {
  const { unit } = judge(BOARD, HIGH);
  expect(unit.verdict).toBe('fail');
  expect(unit.warnings.find(({ code }) => code === 'launches-seen').message).toMatch(
    /3\d\d ps.*more loss.*2x-thru/,
  );
  expect(codes(compare(BOARD, { ...HIGH, portExtensionSeconds: 'auto' }))).toContain(
    'launches-seen',
  );
  expect(codes(compare(BARE, HIGH))).not.toContain('launches-seen');
});

test("a limit within the removal's error gives no verdict, and one beyond it fails", () => {
  const verdicts = (limits) =>
    judge(BOARD, planOf(`${THRU}limits: { ${limits} }`)).unit.checks.filter(
      ({ id }) => id === 'band2.minReturnLoss',
    )[0];
  const { value } = judge(BARE, planOf('limits: { minReturnLoss: 1 }')).unit.checks.findLast(
    ({ id }) => id === 'band2.minReturnLoss',
  );
  expect([-3, 0.1, 3].map((db) => verdicts(`minReturnLoss: ${value + db}`).verdict)).toEqual([
    'pass',
    'inconclusive',
    'fail',
  ]);
});

test.each([
  ['a bad joint', mount(BARE, [{}, {}, { nH: 1 }]), /port 3, an echo/],
  ['longer feeds', mount(BARE, new Array(4).fill({ mm: 52 })), /longer than the coupon/],
  ['shorter feeds', mount(BARE, new Array(4).fill({ mm: 37 })), /shorter than the coupon/],
  ['no launches', BARE, /the data had none/],
])(
  'a board with %s does not fit the coupon, and is neither passed nor failed',
  (_, board, message) => {
    const { unit } = judge(board, planOf(THRU));
    expect(
      unit.warnings
        .filter(({ code }) => code === 'fixture-mismatch')
        .map((w) => w.message)
        .join(),
    ).toMatch(message);
    expect(new Set(unit.checks.map(({ verdict }) => verdict))).toEqual(new Set(['inconclusive']));
  },
);

test('a coupon with more loss than the board gives a result that is not passive, and no verdict', () => {
  const lossy = behind(
    FILES.thru,
    [0, 1].map(() => chain(HZ, (f) => [lineAbcd(f, 0, 50, 0.06)])),
  );
  const { unit } = judge(BOARD, planOf(THRU, { thru: lossy }));
  expect(unit.warnings.find(({ code }) => code === 'not-passive').message).toMatch(/fixture/);
  expect(unit.verdict).toBe('inconclusive');
});

test('a bare board with feeds too short to show their mismatch gives no false fail', () => {
  const halves = [0, 1, 2, 3].map(() => launch(HZ, { mm: 4, ohms: 55, pF: 0.1 }));
  const plan = planOf('fixture: { open: open }', coupons(HZ, halves));
  judge(behind(BARE, halves), plan).unit.bands.forEach(({ shiftPercent, uncertainty }, i) => {
    expect(Math.abs(shiftPercent - TRUTH[i][0])).toBeLessThan(uncertainty.shiftPercent);
    expect(uncertainty.possiblePassband.bandwidthPercent).toBeGreaterThan(TRUTH[i][1]);
  });
});

test('the intervals hold the truth on random launches that differ from their coupons', () => {
  const bands = Array.from({ length: 16 }, (_, seed) => trial(seed, 'thru').bands).flat();
  expect(
    bands.filter(({ holdsShift, holdsWidth }) => holdsShift && holdsWidth).length,
  ).toBeGreaterThanOrEqual(29);
  expect(Math.max(...bands.map(({ shiftError }) => Math.abs(shiftError)))).toBeLessThan(0.5);
  expect(Math.max(...bands.map(({ widthError }) => Math.abs(widthError)))).toBeLessThan(2.5);
  expect(bands.filter(({ shiftReach }) => shiftReach < 0.5).length).toBeGreaterThan(24);
});

describe('one alignment for every file', () => {
  const golden = (keys) => `golden: { ${keys}, maxDeviationDb: 0.5, maxDeviationDegrees: 4 }\n`;
  const deviations = (network, plan) =>
    judge(network, plan).unit.checks.filter(({ id }) => id.startsWith('golden'));

  test('a golden unit gets the fixture, unless it is not like the part', () => {
    for (const keys of ['path: BOARD', 'path: BARE, likePart: false']) {
      expect(
        Math.max(...deviations(BOARD, planOf(THRU + golden(keys))).map(({ value }) => value)),
      ).toBeLessThan(0.2);
    }
  });

  test('a golden unit passes against itself with portExtension: auto', () => {
    const unit = addDelays(part({ stretch: 0.01 }), [100e-12, 150e-12, 420e-12, 50e-12]);
    const plan = planWith(
      {
        portExtension: 'auto',
        golden: { path: 'g', range: [0.88e9, 0.96e9], maxDeviationDegrees: 1 },
      },
      unit,
    );
    expect(deviations(unit, plan).map(({ verdict, value }) => [verdict, value])).toEqual([
      ['pass', 0],
      ['pass', 0],
    ]);
  });

  test.each(['50 ps', 'auto'])(
    'a 75 Ω part behind 50 Ω adapters is whole with portExtension: %s',
    (portExtension) => {
      const own = { ...part({ couplingDb: 14.7 }), referenceOhms: [75, 75, 75, 75] };
      const measured = addDelays(renormalize(own, [50, 50, 50, 50]), new Array(4).fill(50e-12));
      const model = { ...MODEL, z0: 75 };
      const widths = (network, keys) =>
        compare(network, planWith({ model, ...keys })).bands.map(
          ({ passband }) => passband.bandwidthPercent,
        );
      expect(widths(measured, { portExtension })).toEqual(
        widths(own, {}).map((width) => expect.closeTo(width, 1)),
      );
    },
  );

  test("an overlay gets the fixture only if it is like the part, and the file's own ports carry the halves", () => {
    const overlays = [
      { name: 'EM', network: BARE },
      { name: 'twin', network: BOARD, likePart: true },
    ];
    const { bands } = compare(BOARD, planOf(THRU), { overlays, showFixture: true });
    const shifts = bands[1].overlays.map(({ shiftPercent }) => shiftPercent);
    expect(shifts).toEqual([
      expect.closeTo(-1.28, 2),
      bands[1].shiftPercent,
      compare(BOARD, HIGH).bands[1].shiftPercent,
    ]);

    const halves = [0.1, 0.3, 0.6, 0.9].map((nH) => launch(HZ, { nH }));
    const rewired = behind(reorderPorts(BARE, [1, 3, 2, 4]), halves);
    const plan = planOf(
      'ports: { through: 3, coupled: 2 }\nfixture: { files: [0, 1, 2, 3] }',
      halves,
    );
    expect(compare(rewired, plan).bands[1].shiftPercent).toBeCloseTo(-1.28, 2);
  });
});

describe('diagnosis with no coupon', () => {
  const reference = BARE;

  test('a sound board has no cause, and each launch has its own return loss', () => {
    const changes = [{}, { nH: 0.22 }, { pF: 0.2 }, {}];
    const result = diagnose(mount(BARE, changes), HIGH, { reference });
    expect(result.outcome).toBe('no-cause');
    result.launches.forEach(({ bands }, port) => {
      const { s } = launch(Float64Array.of(5.8e9), changes[port]);
      expect(
        Math.abs(bands[1].returnLossDb + 20 * Math.log10(Math.hypot(s[0], s[1]))),
      ).toBeLessThan(1);
    });
  });

  test.each([
    ['as it is', [0, 0, 0, 0]],
    ['after a port extension', new Array(4).fill(300e-12)],
  ])('a fault of the board is named through the launches, %s', (_, portExtensionSeconds) => {
    const { causes } = diagnose(
      mount(fault('2p4-5p8_L2-12p8')),
      { ...HIGH, portExtensionSeconds },
      { reference },
    );
    expect(causes[0]).toMatchObject({ parameter: 'L2', estimate: expect.closeTo(12.8, 1) });
  });

  test('a bad connector is the cause, alone or beside a fault of the board', () => {
    const named = (network) =>
      diagnose(mount(network, [{}, { nH: 1.2 }]), HIGH, { reference })
        .causes.filter(({ standing }) => standing === 'likely')
        .map(({ parameter, role }) => role ?? parameter);
    expect(named(BARE)).toEqual(['through']);
    expect(named(fault('2p4-5p8_L1-12p5')).sort()).toEqual(['L1', 'through']);
  });

  test('a good unit behind its own launches serves as the reference', () => {
    const { causes } = diagnose(mount(fault('2p4-5p8_L1-12p5')), HIGH, {
      reference: mount(BARE, new Array(4).fill({ nH: 0.25 })),
    });
    expect(causes[0]).toMatchObject({ parameter: 'L1', estimate: expect.closeTo(12.5, 0.7) });
  });
});

describe("TRL's permittivity", () => {
  // Hammerstad's formula for a strip 4.68 mm wide on 1.575 mm, with 2 % for dispersion.
  const epsEffOf = (epsR) =>
    1.02 * ((epsR + 1) / 2 + (epsR - 1) / 2 / Math.sqrt(1 + (12 * 1.575) / 4.68));
  const planFor = (epsR) => planOf(TRL.replace('9 mm', `${9 * Math.sqrt(3 / epsEffOf(epsR))} mm`));

  test('finds a wrong laminate that the coupler alone does not show', () => {
    const board = mount(fault('2p4-5p8_eps-2p2'));
    expect(diagnose(board, planOf(THRU)).outcome).toBe('no-cause');
    const { causes, permittivity } = diagnose(board, planFor(2.2));
    expect(permittivity).toMatchObject({ used: true, epsR: expect.closeTo(2.2, 1) });
    expect(causes[0]).toMatchObject({
      parameter: 'epsR',
      standing: 'possible',
      estimate: expect.closeTo(2.2, 1),
    });
  });

  test('is left out, with a warning, where the kit is of another laminate', () => {
    const result = diagnose(mount(built(HIGH, {}, 201)), planFor(4.4));
    expect(result).toMatchObject({ outcome: 'no-cause', permittivity: { used: false } });
    expect(codes(result)).toContain('coupon-permittivity');
  });
});
