// A deviation from a golden unit is the difference of two readings. Their errors are independent,
// so they add as a root sum of squares (JCGM 100, 5.1.2): 1.41 times the error of one.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { judge, loadNetwork, loadPlan } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';

const UNCERTAINTY = { magnitude: 0.1, phase: 1 };
const DEVIATION = { db: 0.5, degrees: 5 };

/** A flat attenuator, with no noise. */
function attenuator(db, degrees) {
  const row = (mhz) => `${mhz} -30 0 ${db} ${degrees} ${db} ${degrees} -30 0\n`;
  return `# MHz S DB R 50\n${Array.from({ length: 201 }, (_, k) => row(900 + k)).join('')}`;
}

function checkAgainst(key, limit) {
  const folder = scratchFolder();
  const saved = (name, text) => {
    fs.writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
  };
  saved('golden.s2p', attenuator(-6, -40));
  const golden = { path: 'golden.s2p', terms: ['S21'], range: [950e6, 1050e6], [key]: limit };
  const plan = loadPlan(
    saved('plan.yaml', JSON.stringify({ part: 'any', golden, uncertainty: UNCERTAINTY })),
  );
  const { network } = loadNetwork(
    saved('unit.s2p', attenuator(-6 - DEVIATION.db, -40 - DEVIATION.degrees)),
  );
  return judge(network, plan, { name: 'unit' }).unit.checks.find(
    ({ id }) => id === `golden1.S21.${key}`,
  );
}

describe.each([
  ['maxDeviationDb', DEVIATION.db, UNCERTAINTY.magnitude],
  ['maxDeviationDegrees', DEVIATION.degrees, UNCERTAINTY.phase],
])('%s', (key, deviation, errorOfOne) => {
  test('has the error of both readings', () => {
    const [low, high] = checkAgainst(key, 2 * deviation).interval;
    expect((deviation - low) / errorOfOne).toBeCloseTo(Math.hypot(1, 1), 1);
    expect((high - deviation) / errorOfOne).toBeCloseTo(Math.hypot(1, 1), 1);
  });

  test.each([
    [1.6, 'pass'],
    [1.2, 'inconclusive'],
    [-1.2, 'inconclusive'],
    [-1.6, 'fail'],
  ])('with a margin of %f errors of one reading: %s', (errors, verdict) => {
    expect(checkAgainst(key, deviation + errors * errorOfOne).verdict).toBe(verdict);
  });
});
