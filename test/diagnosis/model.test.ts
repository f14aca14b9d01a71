import { describe, expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { asEtched, boardDevice, rangeWarnings } from '../../src/model/board.js';
import { circuitColumn } from '../../src/model/circuit.js';
import { idealDevice } from '../../src/model/ideal.js';
import { designLayout } from '../../src/model/layout.js';
import { leastSquares } from '../../src/network/least-squares.js';
import {
  coupledMicrostrip,
  singleStrip,
  staticPair,
  stripWidthMm,
} from '../../src/model/microstrip.js';
import { magnitude, subtract } from '../../src/network/complex.js';
import { valueAt } from '../../src/network/network.js';
import { parsePlan } from '../../src/plan/parse.js';
import { built, em, HIGH, LOW, sweepOf } from './helpers.js';

const DUROID = { epsR: 2.33, height: 1.575 };
const power = (network, point) =>
  [0, 1, 2, 3].reduce((sum, row) => sum + magnitude(valueAt(network, point, row, 0)) ** 2, 0);

describe('microstrip', () => {
  // From test/interop/diagnosis-field.py.
  test.each([
    [0.3, 0.8, [208.05, 1.809, 113.13, 1.629]],
    [4, 1, [63.02, 2.045, 44.69, 1.792]],
    [0.75, 0.52, [164.63, 1.862, 76.8, 1.644]],
    [3.26, 0.36, [76.08, 2.017, 41.66, 1.724]],
  ])('W = %s, G = %s agrees with a field solution', (width, gap, expected) => {
    const { even, odd } = staticPair(width, gap, { ...DUROID, thickness: 0.035 });
    [even.ohms, even.epsEff, odd.ohms, odd.epsEff].forEach((value, k) =>
      expect(Math.abs(value / expected[k] - 1)).toBeLessThan(0.01),
    );
  });

  test('strips far apart are single strips', () => {
    const { even, odd } = staticPair(1.575, 15.75, DUROID);
    expect((even.ohms + odd.ohms) / 2 / singleStrip(1, 2.33).ohms).toBeCloseTo(1, 2);
    expect(even.ohms / odd.ohms).toBeLessThan(1.02);
  });

  test('a 50 Ω line is as wide as the feeds of the full-wave runs', () => {
    expect(stripWidthMm(50, DUROID)).toBeCloseTo(4.68, 2);
  });

  test("dispersion takes each mode from its static permittivity towards the substrate's", () => {
    const pair = coupledMicrostrip(3.26, 0.36, DUROID);
    for (const mode of ['even', 'odd']) {
      const values = [0, 1e9, 5e9, 15e9, 1e12].map((hz) => pair(hz)[mode].epsEff);
      expect(values[0]).toBeCloseTo(staticPair(3.26, 0.36, DUROID)[mode].epsEff, 12);
      expect(values).toEqual([...values].sort((a, b) => a - b));
      expect(values[4]).toBeCloseTo(2.33, 2);
    }
  });

  test('a very wide pair loses what a parallel-plate line does', () => {
    const loss = (more) => coupledMicrostrip(200, 2, { ...DUROID, ...more })(1e9).even.nepersPerMm;
    const inSubstrate = (Math.PI * Math.sqrt(2.33) * 0.001) / 299.79; // π √εr tan δ / λ0
    const inCopper = (0.00824 * Math.sqrt(2.33)) / (376.73 * 1.575); // Rs / (η h)
    expect(loss({})).toBe(0);
    expect(loss({ lossTangent: 0.001 }) / inSubstrate).toBeCloseTo(1, 1);
    expect(loss({ thickness: 0.035 }) / inCopper).toBeCloseTo(1, 1);
  });
});

describe('the board', () => {
  test.each([0, 0.4, 0.9, 1.35, 2.2])(
    'with ideal lines the circuit is the ideal one at %s GHz',
    (ghz) => {
      const { stub, main } = LOW.model;
      const radians = ((Math.PI / 3) * ghz) / 0.9;
      const line = (ohms, angle) => ({ admittance: 50 / ohms, radians: angle, nepers: 0 });
      const quarter = (key) => ({
        halfMain: line(main[key], radians / 2),
        pad: line(50, 0),
        stub: line(stub[key], radians),
        shuntSusceptance: 0,
        admittanceRatio: 1,
        seriesReactance: 0,
      });
      const ideal = idealDevice(LOW.model)(Float64Array.of(ghz * 1e9));
      circuitColumn({ even: quarter('evenOhms'), odd: quarter('oddOhms') }).forEach((value, row) =>
        expect(magnitude(subtract(value, valueAt(ideal, 0, row, 0)))).toBeLessThan(1e-9),
      );
    },
  );

  test('it keeps all power without loss, and loses some with it', () => {
    const [lossless, lossy] = [built(HIGH), built(HIGH, { thickness: 0.035, lossTangent: 0.002 })];
    for (const point of lossless.frequenciesHz.keys()) {
      expect(power(lossless, point)).toBeCloseTo(1, 9);
      expect(power(lossy, point)).toBeLessThan(1);
    }
  });

  test.each([
    ['0p9-1p8', LOW],
    ['2p4-5p8', HIGH],
  ])('its shifts are within 2 points of the full-wave run of %s', (name, plan) => {
    const overlays = [{ name: 'board', network: built(plan, {}, 801) }];
    for (const band of compare(em(name), plan, { overlays }).bands) {
      expect(Math.abs(band.overlays[0].shiftPercent - band.shiftPercent)).toBeLessThan(2);
      expect(Math.abs(band.overlays[0].peakCouplingDb - band.peakCouplingDb)).toBeLessThan(1.5);
    }
  });

  test('over-etch narrows lines and widens gaps, and a plan cannot etch a line away', () => {
    expect(asEtched({ ...LOW.board, etch: 0.125 })).toMatchObject({ W2: 3.75, G2: 1.25 });
    const withEtch = (etch) => parsePlan(LOW.text.replace('G2: 1 }', `G2: 1, etch: ${etch} }`));
    expect(withEtch('-20 um').board.etch).toBeCloseTo(-0.02, 12);
    expect(() => withEtch(20)).toThrow(/leaves no line/);
  });

  test.each([
    [{ G2: 0.1 }, 2.7e9, /G2 is 0.063 times/],
    [{ W2: 20 }, 2.7e9, /W2 is 13 times/],
    [{ epsR: 25 }, 2.7e9, /up to 18/],
    [{ thickness: 0.2 }, 2.7e9, /copper/],
    [{}, 20e9, /up to 15.9 GHz/],
  ])('it says when %o is out of range', (changes, topHz, message) => {
    expect(rangeWarnings(LOW.board, 50, 2.7e9)).toEqual([]);
    expect(rangeWarnings({ ...LOW.board, ...changes }, 50, topHz)[0].message).toMatch(message);
  });
});

describe('starting dimensions', () => {
  test.each([LOW, HIGH])(
    "are near the paper's for the $name, and put the bands in place",
    (plan) => {
      const { board, warnings } = designLayout(plan.model, DUROID);
      expect(warnings).toEqual([]);
      for (const key of ['L1', 'L2', 'W2'])
        expect(Math.abs(board[key] / plan.board[key] - 1)).toBeLessThan(0.1);
      for (const key of ['W1', 'G1', 'G2'])
        expect(Math.abs(board[key] - plan.board[key])).toBeLessThan(0.15);
      for (const band of compare(boardDevice(board, 50)(sweepOf(plan, 801)), plan).bands) {
        expect(Math.abs(band.shiftPercent)).toBeLessThan(3);
      }
    },
  );

  test('come with a warning where they are too fine, or fall short', () => {
    const codes = (substrate) =>
      designLayout(HIGH.model, substrate).warnings.map(({ code }) => code);
    expect(codes({ epsR: 3.55, height: 0.508 })).toContain('too-fine-to-etch');
    expect(codes({ epsR: 2.33, height: 8 })).toEqual(['no-layout']);
    const loose = parsePlan('model: { type: dual-band, f1: 1 GHz, f2: 3 GHz, coupling: 20 }').model;
    expect(designLayout(loose, { epsR: 4.4, height: 1.6 }).warnings[0].code).toBe(
      'layout-falls-short',
    );
  });
});

describe('least squares', () => {
  test('gives the textbook line and covariance', () => {
    const fit = leastSquares(
      ([a, b]) => Float64Array.from([1, 2, 4], (y, x) => a + b * x - y),
      [0, 0],
      1e-12,
    );
    expect(fit.converged).toBe(true);
    expect(fit.parameters).toEqual([expect.closeTo(5 / 6, 5), expect.closeTo(1.5, 5)]);
    expect(fit.covariance.diag()).toEqual([expect.closeTo(5 / 6, 5), expect.closeTo(0.5, 5)]);
  });

  test('says when it does not converge', () => {
    expect(leastSquares(() => Float64Array.of(NaN), [0], 1e-9).converged).toBe(false);
    expect(leastSquares(([x]) => Float64Array.of(1e100 * Math.exp(-x)), [0], 1e-9).converged).toBe(
      false,
    );
  });
});
