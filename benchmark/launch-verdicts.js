// 10,000 units with a known truth: how many verdicts are wrong, and how many are refused.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { tally, trialLot } from '../test/support/trial.js';

const [LOTS, UNITS_IN_LOT] = [Number(process.argv[2] ?? 100), 100];
const units = [];
for (let seed = 1; seed <= LOTS; seed++) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-bench-'));
  try {
    units.push(...(await trialLot(folder, seed, UNITS_IN_LOT, seed % 4 === 0)));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
const groups = {
  all: () => true,
  'usual sweep, no launches': ({ isOdd, hasLaunches }) => !isOdd && !hasLaunches,
  '  and noise under -80 dB': ({ isOdd, hasLaunches, noiseDb }) =>
    !isOdd && !hasLaunches && noiseDb < -80,
  'usual sweep, behind launches': ({ isOdd, hasLaunches }) => !isOdd && hasLaunches,
  'odd sweeps': ({ isOdd }) => isOdd,
};
for (const [name, holds] of Object.entries(groups)) {
  const { good, bad, falsePasses, falseFails, errors, inconclusivePercent, worstPoints } = tally(
    units.filter(holds),
  );
  console.log(
    `${name}: ${falsePasses} of ${bad} bad parts pass, ${falseFails} of ${good} good parts fail, ${inconclusivePercent.toFixed(1)} % inconclusive, ${errors} errors; the worst lay ${worstPoints.toFixed(2)} points from its limit`,
  );
}
