import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { complex, magnitude, polar } from '../../src/network/complex.js';
import { interpolate } from '../../src/network/interpolate.js';
import { buildNetwork, markBlankTerms, termsInState, valueAt } from '../../src/network/network.js';
import { originComments, readOrigin } from '../../src/network/origin.js';
import { largestSingularValue, asymmetries } from '../../src/network/physical.js';
import { addDelays, crop, renormalize, reorderPorts } from '../../src/network/transform.js';
import { DECIBELS, FREQUENCY, OHMS, parseQuantity } from '../../src/network/units.js';

const real = (rows, hz = [1e9]) =>
  buildNetwork(
    Float64Array.from(hz),
    rows.map(() => 50),
    () => rows.map((row) => row.map((value) => complex(value))),
  );
const THROUGH = [
  [0, 1],
  [1, 0],
];

describe('transforms', () => {
  test('a through from 50 to 75 Ω is the textbook impedance step', () => {
    const step = renormalize(real(THROUGH), [50, 75]);
    expect(valueAt(step, 0, 0, 0).re).toBeCloseTo(0.2, 12);
    expect(valueAt(step, 0, 1, 1).re).toBeCloseTo(-0.2, 12);
    expect(valueAt(step, 0, 1, 0).re).toBeCloseTo((2 * Math.sqrt(50 * 75)) / 125, 12);
  });

  test('renormalising there and back returns the network', () => {
    const term = fc.double({ min: -0.3, max: 0.3, noNaN: true });
    const three = (item) => fc.tuple(item, item, item);
    fc.assert(
      fc.property(three(three(term)), three(fc.integer({ min: 5, max: 300 })), (rows, ohms) => {
        const back = renormalize(renormalize(real(rows), ohms), [50, 50, 50]);
        real(rows).s.forEach((value, i) => expect(back.s[i]).toBeCloseTo(value, 10));
      }),
      { seed: 1 },
    );
  });

  test('incomplete data is not renormalised', () => {
    expect(() => renormalize(markBlankTerms(real(THROUGH)), [75, 75])).toThrow(/every term/);
  });

  test('port k of a reordered network is the named port of the original', () => {
    const network = real([
      [11, 12, 13],
      [21, 22, 23],
      [31, 32, 33],
    ]);
    expect([...reorderPorts(network, [3, 1]).s]).toEqual([33, 0, 31, 0, 13, 0, 11, 0]);
    expect(() => reorderPorts(network, [1, 1, 2])).toThrow(/each once/);
  });

  test('250 ps lags a quarter turn at 1 GHz', () => {
    const delayed = addDelays(real(THROUGH), [100e-12, 150e-12]);
    expect(valueAt(delayed, 0, 1, 0).im).toBeCloseTo(-1, 12);
  });

  test('cropping keeps its limits, 0 Hz included', () => {
    expect([...crop(real(THROUGH, [0, 1, 2, 3]), 0, 2).frequenciesHz]).toEqual([0, 1, 2]);
  });

  test('interpolation keeps a line lossless and never extrapolates', () => {
    const line = buildNetwork(Float64Array.of(1, 2), [50], (hz) => [[polar(1, -hz)]]);
    const result = interpolate(line, Float64Array.of(0.5, 1.5, 2, 2.5));
    expect([...result.frequenciesHz]).toEqual([1.5, 2]);
    expect(magnitude(valueAt(result, 0, 0, 0))).toBeCloseTo(1, 12);
    expect(valueAt(result, 0, 0, 0).re).toBeCloseTo(Math.cos(1.5), 12);
  });
});

test('the largest singular value of [[1, 1], [0, 1]] is the golden ratio', () => {
  const shear = real([
    [1, 1],
    [0, 1],
  ]);
  expect(largestSingularValue(shear, 0)).toBeCloseTo((1 + Math.sqrt(5)) / 2, 8);
  expect(largestSingularValue(real(THROUGH), 0)).toBeCloseTo(1, 8);
  expect(asymmetries(shear, () => 0)[0].difference).toBe(1);
});

test('zeros and −200 dB mark a term as unmeasured', () => {
  const network = markBlankTerms(
    real([
      [0, 1e-10],
      [1e-7, 1],
    ]),
  );
  expect(termsInState(network, 'unmeasured')).toEqual(['S11', 'S12']);
});

test.each([
  ['900 MHz', FREQUENCY, 9e8],
  ['1.1GHz', FREQUENCY, 1.1e9],
  ['0,9\u00a0ghz', FREQUENCY, 9e8],
  ['9e8', FREQUENCY, 9e8],
  ['−15 dB', DECIBELS, -15],
  ['75 \u2126', OHMS, 75],
])('%s is read as typed', (text, quantity, value) => {
  expect(parseQuantity(text, quantity)).toBe(value);
});

test.each(['1,500 MHz', '', 'GHz', '9 dB', '1e999', '1.2.3'])('"%s" is no frequency', (text) => {
  expect(() => parseQuantity(text, FREQUENCY)).toThrow(`"${text}"`);
});

test('an origin survives its header lines', () => {
  const origin = {
    simulated: true,
    instrument: 'Maker,Model,1,2',
    correction: 'off',
    calibration: 'NONE',
    measuredAt: '2026-01-02T03:04:05Z',
  };
  expect(readOrigin(originComments(origin))).toEqual(origin);
});
