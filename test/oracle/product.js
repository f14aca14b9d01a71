// The product as a user's program meets it: files on a disk, and the public library.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { VnaCompareError, judge, loadNetwork, loadPlan, testLot } from '../../dist/src/index.js';
import { writeSweeps } from './analyzer.js';
import { planText } from './plans.js';

export async function inScratchFolder(work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-oracle-'));
  try {
    return await work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Writes the golden unit, and the units into `units`. Gives each unit's files. */
export function writeUnits(folder, { goldenSweeps, wiring }, units) {
  fs.mkdirSync(path.join(folder, 'units'), { recursive: true });
  if (goldenSweeps) writeSweeps(path.join(folder, 'golden'), goldenSweeps, wiring);
  return units.map(({ index, sweeps }) =>
    writeSweeps(path.join(folder, 'units', `unit${index}`), sweeps, wiring),
  );
}

async function judgeUnit(files, plan) {
  if (files.length > 1) return (await testLot(files, plan, { threads: 1 })).units[0];
  const { network, warnings } = loadNetwork(files[0]);
  return judge(network, plan, { name: path.basename(files[0]), warnings }).unit;
}

/** Writes `plan.yaml`, and gives the product's judgement of each unit. A refusal is an `error`. */
export async function judgeFiles(folder, lot, filesByUnit) {
  const planFile = path.join(folder, 'plan.yaml');
  fs.writeFileSync(planFile, planText(lot));
  try {
    const plan = loadPlan(planFile);
    return await Promise.all(filesByUnit.map((files) => judgeUnit(files, plan)));
  } catch (error) {
    if (!(error instanceof VnaCompareError))
      throw new Error(`Lot ${lot.name} crashed the product.`, { cause: error });
    return filesByUnit.map(() => ({
      verdict: 'error',
      error,
      checks: [],
      bands: [],
      warnings: [],
    }));
  }
}
