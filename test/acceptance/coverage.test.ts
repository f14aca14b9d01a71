// The stated uncertainty against the truth, by Monte Carlo.
import { expect, test } from 'vitest';
import { judge } from '../../src/acceptance/judge.js';
import { add, complex, multiply, polar } from '../../src/network/complex.js';
import { gaussian, seededRandom } from '../../src/network/random.js';
import { altered, part, planWith } from '../support/parts.js';

const RUNS = 400;
const uncertainty = { magnitude: 0.05, phase: 0.6, directivity: 46 };
const limits = {
  range: [950e6, 960e6],
  maxCoupling: 15,
  minReturnLoss: 15,
  minDirectivity: 10,
  maxPhaseError: 5,
};
const truth = part({ couplingDb: 14.7, stretch: 0.01, start: 0.5e9, stop: 1.3e9, points: 201 });

/** A normal error with the given 95 % bound, as a ripple that differs from one band edge to the other. */
function ripple(bound, random, periodHz = 150e6) {
  const waves = Array.from({ length: 12 }, () => [
    gaussian(random),
    gaussian(random),
    (2 * Math.PI * random()) / periodHz,
  ]);
  return (hz) =>
    (bound / 2 / Math.sqrt(waves.length)) *
    waves.reduce((sum, [a, b, rate]) => sum + a * Math.cos(rate * hz) + b * Math.sin(rate * hz), 0);
}

function measured(random) {
  return ['S11', 'S21', 'S31', 'S41'].reduce((network, name) => {
    const leak = name === 'S11' || name === 'S41' ? 10 ** (-uncertainty.directivity / 20) : 0;
    const [db, degrees, re, im] = [uncertainty.magnitude, uncertainty.phase, leak, leak].map(
      (bound) => ripple(bound, random),
    );
    const error = (hz) => polar(10 ** (db(hz) / 20), (degrees(hz) * Math.PI) / 180);
    return altered(network, name === 'S11' ? name : `${name} S1${name[1]}`, (value, hz) =>
      add(multiply(value, error(hz)), complex(re(hz), im(hz))),
    );
  }, truth);
}

test('intervals cover the truth about 95 times in 100', () => {
  // The errors give this lossless part gain, which would widen the intervals past the stated ones.
  const accept = ['not-passive'];
  const plan = planWith({ uncertainty, accept, bands: [{ limits }] });
  const byMatch = planWith({
    uncertainty,
    accept,
    center: 'match',
    limits: { maxShiftPercent: 6 },
  });
  const exact = judge(truth, plan).unit;
  const random = seededRandom(7);
  const hits = {};
  const count = (key, covered) => (hits[key] = (hits[key] ?? 0) + Number(covered) / RUNS);
  const between = (low, value, high) => low <= value && value <= high;
  for (let run = 0; run < RUNS; run++) {
    const network = measured(random);
    const { bands, checks } = judge(network, plan).unit;
    for (const [key, band] of [
      ['shift', bands[0]],
      ['shift by null', judge(network, byMatch).unit.bands[0]],
    ]) {
      count(key, Math.abs(band.shiftPercent - 1) <= band.uncertainty.shiftPercent);
    }
    const { certainPassband: inner, possiblePassband: outer } = bands[0].uncertainty;
    const { passband } = exact.bands[0];
    count('low edge', between(outer.lowHz, passband.lowHz, inner.lowHz));
    count('high edge', between(inner.highHz, passband.highHz, outer.highHz));
    count(
      'bandwidth',
      between(inner.bandwidthPercent, passband.bandwidthPercent, outer.bandwidthPercent),
    );
    checks.forEach(({ id, interval }, i) => {
      // The worst of several terms is covered more often than any one of them.
      if (interval && !/ports/i.test(id))
        count(id, between(interval[0], exact.checks[i].value, interval[1]));
    });
  }
  console.log(
    Object.entries(hits)
      .map(([key, share]) => `${key}: ${(100 * share).toFixed(1)} %`)
      .join(', '),
  );
  const { bandwidth, ...others } = hits;
  expect(Object.keys(others)).toHaveLength(8);
  for (const [key, share] of Object.entries(others)) {
    expect(share, key).toBeGreaterThan(0.92);
    expect(share, key).toBeLessThan(0.99);
  }
  // Both edges and the centre are taken at their bounds together, which is on the safe side.
  expect(bandwidth).toBeGreaterThan(0.95);
});
