import { describe, expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { diagnose } from '../../src/diagnosis/diagnose.js';
import { flawOf } from '../../src/diagnosis/fit.js';
import { idealDevice } from '../../src/model/ideal.js';
import { addDelays, crop, reorderPorts } from '../../src/network/transform.js';
import { parsePlan } from '../../src/plan/parse.js';
import { built, em, FEEDS_SECONDS, HIGH, LOW, measured, sweepOf } from './helpers.js';

const against = (plan, network) => diagnose(network, plan, { reference: built(plan) });
const named = ({ causes }, standing) =>
  causes.filter((cause) => cause.standing === standing).map(({ parameter }) => parameter);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const withTerms = (network, state) => ({
  ...network,
  terms: network.terms.map((_, k) => state(k >> 2, k & 3)),
});

describe('planted changes', () => {
  test.each([
    ['epsR', 2.2],
    ['epsR', 4.4],
    ['height', 1.45],
    ['etch', -0.03],
    ['L1', 13.6],
    ['L2', 11.5],
    ['W1', 0.85],
    ['W2', 3.1],
    ['G1', 0.6],
    ['G2', 0.3],
  ])('%s = %s is named alone, behind unequal feeds and noise', (parameter, value) => {
    const result = against(HIGH, measured(built(HIGH, { [parameter]: value }), 0.002));
    const [first] = result.causes;
    expect(named(result, 'likely')).toEqual([parameter]);
    expect(first).toMatchObject({ parameter, nominal: HIGH.board[parameter] ?? 0 });
    expect(Math.abs((first.estimate - value) / (first.nominal - value))).toBeLessThan(0.03);
    expect(first.explainedPercent).toBeGreaterThan(95);
  });

  test('two faults at once are both named', () => {
    const result = against(LOW, measured(built(LOW, { epsR: 2.2, etch: 0.03 }), 0.002));
    expect(named(result, 'likely').sort()).toEqual(['epsR', 'etch']);
    expect(result.causes.find(({ parameter }) => parameter === 'etch')).toMatchObject({
      estimate: expect.closeTo(0.03, 3),
      togetherWith: ['epsR'],
    });
  });

  test('a gross fault is found with no reference, under a warning', () => {
    const result = diagnose(measured(built(HIGH, { height: 0.787 }), 0.002), HIGH);
    expect(result.causes[0]).toMatchObject({
      parameter: 'height',
      estimate: expect.closeTo(0.787, 2),
    });
    expect(codes(result)).toContain('no-reference');
  });

  test('the first column alone is enough, and so are long cables', () => {
    const cabled = addDelays(built(LOW, { L2: 36 }), [5e-9, 2e-9, 3.3e-9, 0.4e-9]);
    const result = against(
      LOW,
      withTerms(measured(cabled, 0.001), (_, column) => (column === 0 ? 'complex' : 'unmeasured')),
    );
    expect(result.causes[0]).toMatchObject({ parameter: 'L2', estimate: expect.closeTo(36, 1) });
  });

  test('a reference may be wired like the part, or in role order, on a grid of its own', () => {
    const rewired = (network) => reorderPorts(network, [1, 3, 2, 4]);
    const part = rewired(measured(built(HIGH, { G2: 0.44 }), 0.001));
    for (const reference of [built(HIGH, {}, 640), rewired(measured(built(HIGH), 0.001, 2))]) {
      const { causes } = diagnose(part, { ...HIGH, ports: [1, 3, 2, 4] }, { reference });
      expect(causes[0]).toMatchObject({ parameter: 'G2', estimate: expect.closeTo(0.44, 2) });
    }
  });
});

describe('honesty', () => {
  test('a board equal to its reference has no cause', () => {
    const same = diagnose(em('2p4-5p8'), HIGH, { reference: em('2p4-5p8') });
    expect(same).toMatchObject({ outcome: 'no-cause', causes: [], remedy: null });
    for (const seed of [1, 2, 3]) {
      const again = diagnose(measured(em('0p9-1p8'), 0.003, seed), LOW, {
        reference: measured(em('0p9-1p8'), 0.003, seed + 10),
      });
      expect(again).toMatchObject({ outcome: 'no-cause', causes: [] });
    }
  });

  test.each([
    ['0p9-1p8', LOW],
    ['2p4-5p8', HIGH],
  ])("the circuit's own error is no cause on %s", (name, plan) => {
    const result = diagnose(em(name), plan);
    expect(result.outcome).toBe('no-cause');
    expect(result.detectable.epsR).toBeGreaterThan(0.1);
  });

  test('causes that noise leaves alike are shown as such', () => {
    const result = against(LOW, measured(built(LOW, { W1: 0.29 }), 0.02));
    expect(named(result, 'likely')).toEqual([]);
    expect(named(result, 'possible')).toEqual(expect.arrayContaining(['W1', 'etch']));
    expect(result.causes.find(({ parameter }) => parameter === 'W1').confusedWith).toContain(
      'etch',
    );
  });

  test.each([
    ['swapped ports', () => reorderPorts(built(LOW), [1, 3, 2, 4])],
    [
      'another kind of coupler',
      () => idealDevice({ type: 'branch-line', f0Hz: 1.3e9, z0Ohms: 50 })(sweepOf(LOW)),
    ],
    ['noise alone', () => measured(built(LOW), 0.5)],
  ])('%s: no diagnosis', (_, network) => {
    expect(against(LOW, network())).toMatchObject({
      outcome: 'poor-fit',
      causes: [],
      remedy: null,
      electrical: null,
    });
  });

  test('a bad connector on one port is not blamed on the board', () => {
    const part = built(LOW);
    const s = part.s.map((value, i) => (i % 32 === 0 ? value + 0.08 : value));
    expect(against(LOW, { ...part, s })).toMatchObject({ outcome: 'poor-fit', causes: [] });
  });

  test('a reference that is not the board gives no diagnosis', () => {
    const result = diagnose(built(LOW), LOW, { reference: built(LOW, { L1: 25, W2: 1 }) });
    expect(result).toMatchObject({
      outcome: 'poor-fit',
      reason: expect.stringMatching(/reference/),
    });
  });

  test('a fit that has not converged is refused, however close', () => {
    expect(flawOf({ residual: 0.001, systematic: 0, converged: false }, 'It').outcome).toBe(
      'not-converged',
    );
  });

  test('a real part against a simulated reference gets a word on copper', () => {
    const part = built(LOW, { thickness: 0.035 });
    expect(codes(against(LOW, { ...part, comments: [] }))).toContain('copper-thickness');
  });

  test('data that cannot support a fit is refused', () => {
    expect(() => diagnose(crop(built(LOW), 0, 1.3e9), LOW)).toThrow(/both bands/);
    expect(() => diagnose(built(LOW, {}, 20), LOW)).toThrow(/30 points/);
    expect(() =>
      diagnose(
        withTerms(built(LOW), () => 'magnitude'),
        LOW,
      ),
    ).toThrow(/phase of S11/);
    expect(() =>
      diagnose(built(LOW), LOW, { reference: built(HIGH), referenceName: 'gold' }),
    ).toThrow(/^gold:/);
    expect(() =>
      diagnose(built(LOW), parsePlan('model: { type: branch-line, f0: 1 GHz }')),
    ).toThrow(/dual-band/);
  });
});

describe('the remedy', () => {
  test.each([{ epsR: 2.6 }, { height: 1.3 }, { etch: 0.04 }, { L1: 42 }])(
    'for %o, drawn and built, brings the bands back',
    (fault) => {
      const { remedy, bands } = diagnose(built(LOW, fault, 401), LOW, {
        reference: built(LOW, {}, 401),
      });
      const next = { ...LOW.board, ...fault };
      for (const { parameter, from, to } of remedy.changes) next[parameter] += to - from;
      const [nominal, rebuilt] = [{}, next].map(
        (changes) => compare(built(LOW, changes, 401), LOW).bands,
      );
      const offBy = (figures) =>
        Math.max(
          ...figures.map((band, i) => Math.abs(band.shiftPercent - nominal[i].shiftPercent)),
        );
      expect(offBy(rebuilt)).toBeLessThan(offBy(bands) / 4);
      rebuilt.forEach((band, i) =>
        expect(remedy.predicted[i].shiftPercent).toBeCloseTo(band.shiftPercent, 1),
      );
    },
  );
});

describe('the electrical fit', () => {
  test('recovers a stretched ideal circuit and its feeds, with no board', () => {
    const model = {
      ...LOW.model,
      f1Hz: 0.95e9,
      f2Hz: 1.9e9,
      stub: { evenOhms: 190, oddOhms: 130 },
      main: { evenOhms: 72, oddOhms: 47 },
    };
    const result = diagnose(measured(idealDevice(model)(sweepOf(LOW)), 0.001), {
      ...LOW,
      board: null,
    });
    expect(result).toMatchObject({ outcome: 'no-board', causes: [] });
    const theta = (60 * 0.9) / 0.95;
    const truth = {
      z0e1: 190,
      z0o1: 130,
      z0e2: 72,
      z0o2: 47,
      theta1Degrees: theta,
      theta2Degrees: theta,
      modeSpeedRatio: 1,
    };
    for (const [key, value] of Object.entries(truth)) {
      const { estimate, uncertainty } = result.electrical[key];
      expect(Math.abs(estimate - value), key).toBeLessThan(1.5 * uncertainty);
      expect(uncertainty / value, key).toBeLessThan(0.05);
    }
    result.electrical.feedDelaysSeconds.forEach(({ estimate }, k) =>
      expect(Math.abs(estimate - FEEDS_SECONDS[k])).toBeLessThan(5e-12),
    );
    expect(result.electrical.residual).toBeLessThan(0.0015);
  });

  test('finds the loss and the faster odd mode of microstrip', () => {
    const { electrical } = diagnose(built(LOW, { lossTangent: 0.02 }), { ...LOW, board: null });
    // 27.3 tan δ dB a wavelength, of which some 80 % lies in the substrate.
    expect(electrical.lossDbPerWavelength.estimate).toBeCloseTo(0.8 * 27.3 * 0.02, 1);
    expect(electrical.modeSpeedRatio.estimate).toBeGreaterThan(1.03);
    expect(electrical.modeSpeedRatio.estimate).toBeLessThan(1.08);
  });
});
