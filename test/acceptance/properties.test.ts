// What must hold for any plan. A failure names a lot, which `benchmark/verdicts.js --unit` writes out.
import { expect, test } from 'vitest';
import { drawUnit, lotNamed, truthFor } from '../oracle/lots.js';
import { indices, randomFrom } from '../oracle/maths.js';
import { isCover, limitsOf, valueAt, withValue } from '../oracle/plans.js';
import { judgeFiles, writeUnits } from '../oracle/product.js';
import { scratchFolder } from '../support/cli.js';

const lotsOf = (count, prefix = '') => indices(count).map((k) => lotNamed(`${prefix}${k + 1}`));

/** Writes some units of a lot once, and gives a function that judges them under any plan. */
function judgeOf(lot, unitIndices) {
  const folder = scratchFolder();
  const units = unitIndices.map((index) => drawUnit(lot, index));
  const files = writeUnits(folder, lot, units);
  return (plan = lot.plan) => judgeFiles(folder, { ...lot, plan }, files);
}

const limitsIn = (lot) => limitsOf(truthFor(lot, lot.typical).checks);

/** No part with noise on it meets these. */
function impossibleLimit({ kind }, own) {
  const key = own.path.findLast((step) => /^(min|max)/.test(step));
  if (isCover(own)) return kind.bandSpansHz[own.band].map(Math.round);
  if (own.path[0] === 'limitLines') return key === 'max' ? -190 : 0;
  if (key === 'maxVswr') return 1 + 1e-9;
  if (key === 'maxInsertionLoss' && kind.part === 'divider') return 3;
  return key.startsWith('min') ? 190 : 1e-9;
}

const IMPOSSIBLE_CRITERIA = {
  coupling: 60,
  couplingTolerance: 1e-9,
  returnLoss: 190,
  isolation: 190,
  phase: -90,
  amplitudeBalance: 1e-9,
};

/** The plan with each of its limits and criteria made impossible in turn. */
function impossiblePlans(lot) {
  const { criteria = {}, bands } = lot.plan;
  const isOverridden = (key) => bands?.every((band) => band.criteria?.[key]);
  const ofCriteria = Object.entries(IMPOSSIBLE_CRITERIA)
    .filter(([key]) => key in criteria && !isOverridden(key))
    .map(([key, value]) => [['criteria', key], value]);
  const ofLimits = limitsIn(lot).map((own) => [own.path, impossibleLimit(lot, own)]);
  return [...ofLimits, ...ofCriteria].map(([path, value]) => ({
    change: `${path.join('.')}: ${value}`,
    plan: withValue(lot.plan, path, value),
  }));
}

test('make any one limit impossible, and no unit passes', async () => {
  const faults = [];
  let tried = 0;
  for (const lot of [...lotsOf(36, 'full-files:'), ...lotsOf(6, 'pairs-25dB:')]) {
    const judgeUnder = judgeOf(lot, [0]);
    if ((await judgeUnder())[0].verdict !== 'pass') continue;
    for (const { change, plan } of impossiblePlans(lot)) {
      const [{ verdict, error }] = await judgeUnder(plan);
      // A plan whose least lies above its most is rightly refused.
      if (/has min\w+ above max/.test(error?.message)) continue;
      if (verdict === 'pass' || error) faults.push(`${lot.name}/0, ${change}: ${error ?? verdict}`);
      tried++;
    }
  }
  expect(faults).toEqual([]);
  expect(tried).toBeGreaterThan(200);
});

/** The plan without one limit. What holds no limit then goes too. */
function without(plan, path) {
  const holderPath = path.slice(0, -1);
  const holder = valueAt(plan, holderPath);
  if (Array.isArray(holder)) return withValue(plan, holderPath, holder.toSpliced(path.at(-1), 1));
  const rest = Object.entries(holder).filter(([key]) => key !== path.at(-1));
  const isSetting = ([key]) => ['range', 'term', 'terms', 'path'].includes(key);
  if (holderPath.length === 0) return Object.fromEntries(rest);
  return rest.every(isSetting) && holderPath.at(-1) !== 'limits'
    ? without(plan, holderPath)
    : withValue(plan, holderPath, Object.fromEntries(rest));
}

test('add a limit, and no fail becomes a pass', async () => {
  const faults = [];
  let failed = 0;
  for (const lot of lotsOf(50)) {
    const judgeUnder = judgeOf(lot, [0, 1]);
    const after = await judgeUnder();
    // A cover also says where its band is judged, so it is more than a limit.
    const limits = limitsIn(lot).filter((own) => !isCover(own));
    for (const { path } of randomFrom(lot.seed).shuffled(limits).slice(0, 3)) {
      const before = await judgeUnder(without(lot.plan, path));
      for (const k of indices(2).filter((own) => before[own].verdict === 'fail')) {
        if (after[k].verdict === 'pass') faults.push(`${lot.name}/${k}, with ${path.join('.')}`);
        failed++;
      }
    }
  }
  expect(faults).toEqual([]);
  expect(failed).toBeGreaterThan(50);
});

/** Sums that are taken in another order may differ in their last digits. */
const resultOf = ({ verdict, checks }, numberOf = (value) => value) => ({
  verdict,
  checks: checks.map((own) => ({ id: own.id, verdict: own.verdict, value: numberOf(own.value) })),
});
const near = (value) =>
  Number.isFinite(value) ? expect.closeTo(value, 6 - Math.log10(1 + Math.abs(value))) : value;

test('relabel the ports in both the files and the plan, and nothing changes', async () => {
  for (const lot of lotsOf(70).filter(({ wiring }) => wiring.length > 1)) {
    const shuffled = randomFrom(lot.seed).shuffled(lot.wiring);
    const wiring = `${shuffled}` === `${lot.wiring}` ? shuffled.reverse() : shuffled;
    const index = lot.seed % 2;
    const [before] = await judgeOf(lot, [index])();
    const [after] = await judgeOf({ ...lot, wiring }, [index])();
    const change = `${lot.name}/${index}, from ports ${lot.wiring} to ${wiring}`;
    expect.soft(resultOf(after), change).toEqual(resultOf(before, near));
  }
});
