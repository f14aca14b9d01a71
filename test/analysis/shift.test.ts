import { describe, expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { loadNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { complex, scale } from '../../src/network/complex.js';
import { linearSweepHz } from '../../src/network/network.js';
import { gaussian, seededRandom } from '../../src/network/random.js';
import { planDevice } from '../../src/plan/model.js';
import { altered, BOARDS, codes, part, planWith } from '../support/parts.js';

const STRETCHES = [-8, -5.5, -3, 0, 2, 5.5, 8];
const largest = (errors) => Math.max(...errors.map(Math.abs));
const mean = (errors) => errors.reduce((a, b) => a + b) / errors.length;

describe.each(Object.keys(BOARDS))('%s', (name) => {
  const plan = loadPlan(name);
  const errors = (options, stretches = STRETCHES) =>
    stretches.map((percent, seed) => {
      const { bands } = compare(
        part({ ...BOARDS[name], stretch: percent / 100, seed, ...options }),
        plan,
      );
      return bands.map(({ shiftPercent }) => (shiftPercent ?? NaN) - percent);
    });
  /** Printed, as the manual quotes it. */
  const worst = (what, found) => {
    const bias = largest([0, 1].map((band) => mean(found.map((e) => e[band]))));
    console.log(
      `${name}, ${what}: worst ${largest(found.flat()).toFixed(3)}, mean ${bias.toFixed(3)}`,
    );
    return largest(found.flat());
  };

  test('a stretch comes back from clean data', () => {
    expect(worst('clean', errors({}))).toBeLessThan(0.05);
    expect(largest(errors({ points: 201 }).flat())).toBeLessThan(0.05);
  });

  test.each([-2, 2])('and with the coupling %d dB off', (offDb) => {
    const found = errors({ couplingDb: BOARDS[name].couplingDb + offDb });
    expect(worst(`${offDb} dB off`, found)).toBeLessThan(0.35);
  });

  test('and at a −70 dB noise floor, with no bias', () => {
    const stretches = Array.from({ length: 81 }, (_, k) => -8 + k / 5);
    const found = errors({ noiseDb: -70, points: 1601 }, stretches);
    expect(worst('noisy', found)).toBeLessThan(0.2);
    for (const band of [0, 1]) expect(Math.abs(mean(found.map((e) => e[band])))).toBeLessThan(0.02);
  });

  test('in heavy noise a shift is within four of its stated deviations, or withheld', () => {
    const guarded = {
      ...plan,
      uncertainty: { magnitudeDb: 0, phaseDegrees: 0, directivityDb: null },
    };
    let given = 0;
    for (const noiseDb of [-60, -50, -45, -40, -35, -25]) {
      for (let seed = 0; seed < 8; seed++) {
        for (const band of compare(part({ ...BOARDS[name], stretch: 0.03, noiseDb, seed }), guarded)
          .bands) {
          if (band.shiftPercent === null) continue;
          given++;
          expect(Math.abs(band.shiftPercent - 3)).toBeLessThan(2 * band.uncertainty.shiftPercent);
        }
      }
    }
    expect(given).toBeGreaterThanOrEqual(2 * 8 * 2); // at least the two quietest levels
  });
});

// From a separate numpy calculation on the same files.
test.each([
  ['prototype-0p9-1p8', 0, -4.35, 14.11, [0.7391, 0.9626], ['returnLoss', 'coupling'], 25.96],
  ['prototype-0p9-1p8', 1, 6.02, 15.08, [1.8122, 2.0724], ['coupling', 'coupling'], 13.63],
  ['prototype-2p4-5p8', 0, 0.2, 9.26, [2.0284, 2.5946], ['coupling', 'returnLoss'], 23.55],
  ['prototype-2p4-5p8', 1, -1.28, 9.63, [5.4716, 6.1715], ['coupling', 'coupling'], 12.22],
])('the full-wave run of %s, band %d', (name, index, shift, peak, edgesGHz, limits, width) => {
  const { network } = loadNetwork(`measurements/${name}_em-simulated.s4p`);
  expect(compare(network, loadPlan(name)).bands[index]).toMatchObject({
    shiftPercent: expect.closeTo(shift, 2),
    peakCouplingDb: expect.closeTo(peak, 2),
    passband: {
      lowHz: expect.closeTo(edgesGHz[0] * 1e9, -5),
      highHz: expect.closeTo(edgesGHz[1] * 1e9, -5),
      lowLimitedBy: limits[0],
      highLimitedBy: limits[1],
      bandwidthPercent: expect.closeTo(width, 2),
    },
  });
});

test.each(['coupling', 'match', 'isolation', 'passband'])(
  '%s can lead, on a log sweep',
  (center) => {
    const hz = Float64Array.from({ length: 601 }, (_, i) => 0.3e9 * 9 ** (i / 600));
    const result = compare(part({ hz, stretch: 0.04 }), planWith({ center }));
    for (const band of result.bands) expect(band.centerHz / band.designHz).toBeCloseTo(1.04, 3);
    expect(codes(result)).toEqual([]);
  },
);

test('a noisy hybrid is located by its S41 null, and not by its coupling', () => {
  const plan = planWith({ model: { type: 'branch-line', f0: 2e9 } });
  const hz = linearSweepHz(1e9, 3e9, 801);
  const ideal = planDevice(plan)(hz.map((f) => f / 0.97));
  const random = seededRandom(5);
  const s = ideal.s.map((value) => value + 1e-3 * gaussian(random));
  const [band] = compare({ ...ideal, frequenciesHz: hz, s }, plan).bands;
  expect(band.shiftPercent).toBeCloseTo(-3, 1);
  expect(band.shiftsPercent.coupling).toBeNull();
  expect(band.atCenter.phaseDegrees).toBeCloseTo(-90, 0);
});

describe('no shift is invented', () => {
  const upperBand = (network) => compare(network, planWith()).bands[1];

  test.each([1.2e9, 1.45e9, 1.7e9, 1.85e9, 2e9])('from a sweep that stops at %d Hz', (stop) => {
    const band = upperBand(part({ stop }));
    expect(band.shiftPercent).toBeNull();
    expect(band.reasons.shiftPercent).toMatch(/data ends|no point/);
    expect(band.coverage).not.toBe('full');
  });

  test('from a narrow resonance', () => {
    const spike = (value, hz) => scale(value, 1 + 0.5 / (1 + ((hz - 1.81e9) / 8e6) ** 2));
    const band = upperBand(altered(part(), 'S31', spike));
    expect([band.shiftPercent, band.peakCouplingDb]).toEqual([null, null]);
    expect(band.reasons.shiftPercent).toMatch(/resonance/);
  });

  test('from a flat trace', () => {
    expect(upperBand(altered(part(), 'S31', () => complex(0.18))).shiftPercent).toBeNull();
  });

  test.each([1, 2, 5, 11, 21])('from %d points', (points) => {
    const band = upperBand(part({ points, stretch: 0.03 }));
    expect(band.shiftPercent).toBeNull();
    expect(JSON.stringify(band, (_, value) => (Number.isNaN(value) ? 'NaN' : value))).not.toContain(
      'NaN',
    );
  });
});
