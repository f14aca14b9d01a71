// The product against a judge that knows the truth. test/oracle/audit.js says what counts as wrong.
// To see a unit that a failure names: node benchmark/verdicts.js --unit 17/1 --out FOLDER
import { beforeAll, describe, expect, test } from 'vitest';
import { plantedError } from '../oracle/analyzer.js';
import { FAULTS, auditLots, closeCallTally, faultsOf, plainTally } from '../oracle/audit.js';
import { truthOf } from '../oracle/circuits.js';
import { denseView, judgeTruth } from '../oracle/judge.js';
import { PLAIN_RECIPES, drawUnit, lotNamed } from '../oracle/lots.js';
import { indices, magnitude, minus } from '../oracle/maths.js';

describe('the oracle', () => {
  const FILTER = { circuit: 'chebyshev', ports: 2, f0Hz: 1e9 };
  const CABLE = { circuit: 'cable', ports: 2, f0Hz: 1e9, turns: 14, mismatch: 0.13 };
  const PASSBAND_LOSS = { range: [970e6, 1030e6], maxInsertionLoss: 1.5 };

  // The values are those of the same circuits in NumPy.
  test.each([
    [0.34, 'pass', { ...FILTER, q: 1000 }, PASSBAND_LOSS],
    [3.22, 'fail', { ...FILTER, q: 100 }, PASSBAND_LOSS],
    [1.6, 'fail', CABLE, { range: [10e6, 900e6], maxVswr: 1.35 }],
  ])('finds a known value of %f, and says %s', (value, verdict, part, spec) => {
    const kind = { part: 'any', roles: ['1', '2'] };
    const probe = (hz, i, j) => ({ z: truthOf(part)(hz)[i][j], error: 0 });
    const truth = judgeTruth({ plan: { specs: [spec] }, kind, probe, ...denseView(kind) });
    expect(truth.verdict).toBe(verdict);
    expect(truth.checks[0].value).toBeCloseTo(value, 2);
  });

  test('plants no more error than it allows for, in parts that are passive', () => {
    for (const seed of indices(40)) {
      const lot = lotNamed(`${seed}`);
      const { part, sweeps } = drawUnit(lot, 1);
      const terms = sweeps.flatMap(({ ports, points }) =>
        points.flatMap(({ hz, s }) => {
          const truth = truthOf(part)(hz);
          return ports.flatMap((i, row) =>
            ports.map((j, column) => ({
              error: magnitude(minus(s[row][column], truth[i][j])),
              allowed: plantedError(lot.analyzer, truth, i, j),
              gain: Math.hypot(...truth[i].map(magnitude)),
            })),
          );
        }),
      );
      const faulty = terms.filter(({ error, allowed, gain }) => error > allowed || gain > 1 + 1e-9);
      expect(faulty, `lot ${seed}`).toEqual([]);
    }
  });
});

describe('under random plans, with random parts and sweeps', () => {
  let audits;
  beforeAll(async () => {
    audits = await auditLots(200, 2);
  });

  test.each(FAULTS)('no unit has the fault "%s"', (fault) => {
    expect(faultsOf(audits, [fault])).toEqual([]);
  });

  test('close calls go astray no more often than 95 % intervals allow', () => {
    const { calls, astray } = closeCallTally(audits);
    expect(calls).toBeGreaterThan(40);
    expect(astray.length, astray.join('\n')).toBeLessThanOrEqual(0.05 * calls);
  });

  test('many units pass and many fail, so that refusing them all would not do', () => {
    for (const verdict of ['pass', 'fail'])
      expect(audits.filter((audit) => audit.verdict === verdict).length).toBeGreaterThan(30);
  });
});

describe.each(Object.keys(PLAIN_RECIPES))('plainly good and plainly bad parts: %s', (recipe) => {
  let audits;
  beforeAll(async () => {
    audits = await auditLots(30, 2, recipe);
  });

  test.each([false, true])('under 1 in 100 get no verdict; uncertainty stated: %s', (isStated) => {
    const own = audits.filter(({ statesUncertainty }) => statesUncertainty === isStated);
    const { good, bad, undecided } = plainTally(own);
    expect(Math.min(good, bad)).toBeGreaterThanOrEqual(5);
    expect(undecided.length, undecided.join('\n')).toBeLessThan(0.01 * (good + bad));
  });

  test('no verdict is wrong', () => {
    expect(faultsOf(audits)).toEqual([]);
  });
});
