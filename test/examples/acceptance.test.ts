// An acceptance test as a user would write it. Put your analyzer's resource in place of `sim`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { capture, judge, loadPlan, saveAttempt, testLot } from 'vna-compare';

const plan = loadPlan('prototype-0p9-1p8');
const folder = mkdtempSync(join(tmpdir(), 'tray-')); // On a real line, a folder that you keep.
afterAll(() => rmSync(folder, { recursive: true }));

test('coupler SN-0017 meets its limits', async () => {
  const { network, warnings } = await capture('sim', { plan });
  saveAttempt(folder, 'SN-0017', network); // The raw data first, whatever the verdict.
  const { unit } = judge(network, plan, { name: 'SN-0017', warnings });

  expect(unit.checks.filter((check) => check.verdict !== 'pass')).toEqual([]);
  expect(unit.verdict).toBe('pass');
  expect((await testLot([folder], plan)).summary).toMatchObject({ count: 1, yieldPercent: 100 });
});
