// The errors that a removal states, against launches that are drawn at random and closed forms.
import { describe, expect, test } from 'vitest';
import { errorOf } from '../../src/correction/fixture.js';
import { openHalves } from '../../src/correction/open-board.js';
import { placementOf } from '../../src/correction/placement.js';
import { termError } from '../../src/correction/removal-error.js';
import { angleRad, complex, divide, magnitude, polar } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz, valueAt } from '../../src/network/network.js';
import { gaussian, seededRandom } from '../../src/network/random.js';
import { behind, chain, randomNetwork } from '../support/networks.js';

const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

function expectWithin(share, value, expected, name = '') {
  expect(Math.abs(value / expected - 1), `${name}: ${value} against ${expected}`).toBeLessThan(
    share,
  );
}

const NO_ERROR = { impedance: 0, mismatch: 0, levelNepers: 0, phaseRad: 0 };

const flatError = (frequenciesHz, sizes) => ({
  frequenciesHz,
  ...Object.fromEntries(
    Object.entries(sizes).map(([key, size]) => [key, Array.from(frequenciesHz, () => size)]),
  ),
});

/** A launch with other errors at each point, of these RMS sizes. */
function randomLaunch(hz, { mismatch, levelNepers, phaseRad }, random) {
  const reflection = () => polar(mismatch, 2 * Math.PI * random());
  return buildNetwork(hz, [50, 50], () => {
    const pass = polar(Math.exp(levelNepers * gaussian(random)), phaseRad * gaussian(random));
    return [
      [reflection(), pass],
      [pass, reflection()],
    ];
  });
}

describe("a term's 95 % bounds are those of 4,000 random sets of launches", () => {
  // The part is the same at every point, so each point is one trial.
  const hz = linearSweepHz(1e9, 2e9, 4000);
  const onePoint = randomNetwork(Float64Array.of(1e9), 3, 5, () => 0.5);
  const ports = [0, 1, 2];
  const part = buildNetwork(hz, [50, 50, 50], () =>
    ports.map((row) => ports.map((column) => valueAt(onePoint, 0, row, column))),
  );

  test.each([
    { levelNepers: 0.004, phaseRad: 0.015 },
    { levelNepers: 0.015, phaseRad: 0.004 },
    { mismatch: 0.01 },
    { mismatch: 0.005, levelNepers: 0.01, phaseRad: 0.02 },
  ])('%j', (given) => {
    const sizes = { ...NO_ERROR, ...given };
    const random = seededRandom(1);
    const seen = behind(
      part,
      ports.map(() => randomLaunch(hz, sizes, random)),
    );
    for (const [row, column] of [
      [0, 0],
      [1, 0],
      [1, 2],
      [2, 2],
    ]) {
      const truth = valueAt(part, 0, row, column);
      const ratios = Array.from(hz, (_, k) => divide(valueAt(seen, k, row, column), truth));
      const bound = (errors) => 1.96 * rms(errors) * magnitude(truth);
      const { along, across } = termError(part, flatError(hz, sizes), row, column);
      const name = `S${row + 1}${column + 1}`;
      expectWithin(0.07, along(0), bound(ratios.map(({ re }) => re - 1)), `along ${name}`);
      expectWithin(0.07, across(0), bound(ratios.map(({ im }) => im)), `across ${name}`);
    }
  });
});

test.each([0.1, 0.3, 1])(
  'a launch with a stray %f nH has the phase error that it reflects',
  (nH) => {
    const hz = Float64Array.of(2e9);
    const stray = chain(hz, (f) => [
      [
        [complex(1), complex(0, (2e-9 * Math.PI * f * nH) / 50)],
        [complex(0), complex(1)],
      ],
    ]);
    const [reflected, pass] = [magnitude(valueAt(stray, 0, 0, 0)), valueAt(stray, 0, 1, 0)];
    const { levelNepers, phaseRad } = errorOf(hz, [0], [reflected]);
    expectWithin(0.01, phaseRad[0], -angleRad(pass));
    // The level covers what the reflection takes away, and is set at a fifth of it to allow for loss.
    expect(levelNepers[0]).toBeGreaterThan(-Math.log(magnitude(pass)));
    expectWithin(0.01, levelNepers[0], 0.2 * reflected);
  },
);

test("a coupon's two launches show how far a third lies from their mean", () => {
  const hz = linearSweepHz(1e9, 2e9, 4000);
  const sizes = { ...NO_ERROR, levelNepers: 0.01, phaseRad: 0.03 };
  const random = seededRandom(2);
  const [left, right, third] = [1, 2, 3].map(() => randomLaunch(hz, sizes, random));
  const fixture = {
    name: 'coupon',
    method: 'trl',
    halves: [left, right],
    assignment: null,
    error: flatError(hz, NO_ERROR),
  };
  const { halves, error } = placementOf(fixture, {
    frequenciesHz: hz,
    referenceOhms: [50, 50, 50],
  });
  const ratios = Array.from(hz, (_, k) =>
    divide(valueAt(third, k, 1, 0), valueAt(halves[0], k, 1, 0)),
  );
  expectWithin(
    0.05,
    rms(error.levelNepers),
    rms(ratios.map((ratio) => Math.log(magnitude(ratio)))),
  );
  expectWithin(0.05, rms(error.phaseRad), rms(ratios.map(angleRad)));
});

test("an open feed's errors are a quarter of its loss, and the phase of 2 ps of fringing", () => {
  const hz = linearSweepHz(1e9, 6e9, 201);
  const lossNepers = (f) => (0.02 * f) / 1e9;
  const network = buildNetwork(hz, [50], (f) => [
    [polar(Math.exp(-2 * lossNepers(f)), -4 * Math.PI * f * 500e-12)],
  ]);
  const { error } = openHalves([{ name: 'open', network }]);
  for (const point of [0, 100, 200]) {
    expectWithin(0.01, error.levelNepers[point], lossNepers(hz[point]) / 4);
    expectWithin(0.01, error.phaseRad[point], 2 * Math.PI * hz[point] * 2e-12);
  }
});
