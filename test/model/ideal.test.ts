import fc from 'fast-check';
import { expect, test } from 'vitest';
import { idealComparison } from '../../src/analysis/ideal.js';
import {
  designDualBand,
  lowerBandAngleRad,
  realisabilityWarnings,
} from '../../src/model/design.js';
import { add, conjugate, magnitude, multiply } from '../../src/network/complex.js';
import { matrixAt } from '../../src/network/matrix.js';
import { planDevice } from '../../src/plan/model.js';
import { part, planWith } from '../support/parts.js';

const at = (model, hz) => matrixAt(planDevice(planWith({ model }))(Float64Array.of(hz)), 0);

test.each([
  [3, 187.04, 26.73, [54.41, 18.14], [52.25, 17.42]],
  [10, 100.18, 49.91, [41.14, 13.71], [41.14, 13.71]],
  [20, 78.64, 63.58, [39.31, 13.1], [39.31, 13.1]],
])('the %d dB design of Fig. 6', (coupling, evenOhms, oddOhms, within5, within1) => {
  const model = { type: 'dual-band', f1: 1e9, f2: 3e9, coupling, overcouple: 0.5 };
  for (const [phaseTolerance, widths] of [
    [5, within5],
    [1, within1],
  ]) {
    const plan = planWith({ model, criteria: { phaseTolerance } });
    expect(plan.model.main.evenOhms).toBeCloseTo(evenOhms, 2);
    expect(plan.model.stub.oddOhms).toBeCloseTo(oddOhms, 2);
    const found = idealComparison(plan).bands.map((band) => band.passband.bandwidthPercent);
    expect(found).toEqual(widths.map((width) => expect.closeTo(width, 1)));
  }
});

test('0.9/1.8 GHz at 15 dB', () => {
  expect(lowerBandAngleRad(0.9e9, 1.8e9)).toBeCloseTo(Math.PI / 3, 12);
  const design = designDualBand(0.9e9, 1.8e9, 15, 50);
  expect(design).toEqual({
    stub: { evenOhms: expect.closeTo(207.31, 2), oddOhms: expect.closeTo(144.71, 2) },
    main: { evenOhms: expect.closeTo(69.1, 2), oddOhms: expect.closeTo(48.24, 2) },
  });
  expect(realisabilityWarnings(design)).toEqual([]);
});

test.each([
  [1.2e9, 15, /Section I .* too narrow/],
  [8e9, 15, /Section I .* too wide/],
  [3e9, 3, /Z0e\/Z0o is 5\.8/],
])('1 GHz and %d Hz at %d dB is hard to etch', (f2, coupling, message) => {
  expect(realisabilityWarnings(designDualBand(1e9, f2, coupling, 50))[0].message).toMatch(message);
});

test("the response is that of the paper's ABCD matrices", () => {
  const expected = part({ points: 200 });
  const { s } = planDevice(planWith())(expected.frequenciesHz);
  expect(Math.max(...s.map((value, i) => Math.abs(value - expected.s[i])))).toBeLessThan(1e-10);
});

test('half-way between the bands, the input is shorted', () => {
  const model = { type: 'dual-band', f1: 1e9, f2: 3e9, coupling: 10 };
  expect(at(model, 2e9)[0][0].re).toBeCloseTo(-1, 12);
});

test('at f0, the single-band couplers have their textbook columns', () => {
  const column = (model) => at(model, 1e9).flatMap(([{ re, im }]) => [re, im]);
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  const half = Math.SQRT1_2;
  expect(column({ type: 'branch-line', f0: 1e9 })).toEqual(near([0, 0, 0, -half, -half, 0, 0, 0]));
  expect(column({ type: 'coupled-line', f0: 1e9, coupling: 20 })).toEqual(
    near([0, 0, 0, -Math.sqrt(0.99), 0.1, 0, 0, 0]),
  );
});

test('every model is finite, lossless and reciprocal, at 0 Hz and at θ = 90° too', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const multiple = fc.oneof(fc.constantFrom(0, 1, 2, 3, 4), between(0, 5));
  fc.assert(
    fc.property(between(1.05, 10), between(0.5, 60), multiple, (ratio, coupling, quarterWaves) => {
      const f0 = (1e9 * (1 + ratio)) / 2;
      for (const model of [
        { type: 'dual-band', f1: 1e9, f2: 1e9 * ratio, coupling },
        { type: 'coupled-line', f0, coupling },
        { type: 'branch-line', f0 },
      ]) {
        const s = at(model, quarterWaves * f0);
        for (const [i, a] of s.entries()) {
          for (const [j, b] of s.entries()) {
            const product = a.map((value, k) => multiply(value, conjugate(b[k]))).reduce(add);
            expect(magnitude(product)).toBeCloseTo(Number(i === j), 10);
            expect(a[j]).toEqual(b[i]);
          }
        }
      }
    }),
    { seed: 2 },
  );
});
