// A bench folder's record of its plans, format version 1.
import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { writeAtomically } from '../io/files.js';
import { jsonText, readRecord } from '../io/json.js';
import { fingerprintOf } from '../io/plans.js';
import { BENCH_RECORD } from '../lot/coupons.js';
import type { Plan } from '../plan/plan.js';

const benchSchema = v.object({
  schemaVersion: v.literal(1),
  plans: v.array(
    v.object({ name: v.string(), fingerprint: v.string(), copy: v.string(), since: v.string() }),
  ),
});

export function copyNameOf(plan: Plan): string {
  return `plan-${fingerprintOf(plan)}.yaml`;
}

/** Keeps a copy of every plan that the folder has been used with. Returns a notice if this one is new. */
export function recordPlan(folder: string, plan: Plan): string[] {
  const file = path.join(folder, BENCH_RECORD);
  const plans = readRecord(file, benchSchema)?.plans ?? [];
  const fingerprint = fingerprintOf(plan);
  const [last, copy] = [plans.at(-1), copyNameOf(plan)];
  if (!fs.existsSync(path.join(folder, copy)))
    writeAtomically(path.join(folder, copy), plan.text, { replace: false });
  if (last?.fingerprint === fingerprint) return [];
  const entry = { name: plan.name, fingerprint, copy, since: new Date().toISOString() };
  writeAtomically(file, jsonText({ plans: [...plans, entry], warnings: [] }), {
    replace: true,
    isExtended: true,
  });
  return last
    ? [
        `The plan has changed since this folder was last used. All verdicts shown are by the new plan; the old one is kept as ${last.copy}, and each unit's JSON keeps its first verdict.`,
      ]
    : [];
}
