import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { tally, trialLot } from '../support/trial.js';

test('with a known truth, wrong verdicts are within what 95 % intervals allow, and most parts get one', async () => {
  const units = [
    ...(await trialLot(scratchFolder(), 1, 220, false)),
    ...(await trialLot(scratchFolder(), 4, 60, true)),
  ];
  const { good, bad, falsePasses, falseFails, errors, inconclusivePercent, worstPoints } =
    tally(units);
  expect(Math.min(good, bad)).toBeGreaterThan(70);
  expect(falsePasses / bad).toBeLessThan(0.025);
  expect(falseFails / good).toBeLessThan(0.025);
  expect(worstPoints).toBeLessThan(0.5);
  expect(inconclusivePercent).toBeLessThan(20);
  expect(errors).toBe(0);
});
