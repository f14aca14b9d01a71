// The JSON files of a bench folder, format version 1.
import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import type { Unit } from '../acceptance/judge.js';
import { decodeText } from '../formats/text.js';
import { readBytes, writeAtomically } from '../io/files.js';
import { jsonText } from '../io/json.js';
import { sha256Of } from '../io/networks.js';
import { VERSION } from '../io/version.js';
import { VnaCompareError, type Warning } from '../network/errors.js';
import type { Plan } from '../plan/plan.js';

const MAX_RECORD_BYTES = 2 ** 22;

const benchSchema = v.object({
  schemaVersion: v.literal(1),
  plans: v.array(
    v.object({ name: v.string(), fingerprint: v.string(), copy: v.string(), since: v.string() }),
  ),
});

const unitSchema = v.object({
  schemaVersion: v.literal(1),
  operator: v.string(),
  notes: v.string(),
  /** Only the extension is stored, so a record cannot point outside the folder. */
  photo: v.nullable(v.picklist(['png', 'jpg', 'webp'])),
});

export type UnitNotes = Omit<v.InferOutput<typeof unitSchema>, 'schemaVersion'>;

function readRecord<T>(file: string, schema: v.GenericSchema<unknown, T>): T | null {
  if (!fs.existsSync(file)) return null;
  try {
    return v.parse(schema, JSON.parse(decodeText(readBytes(file, MAX_RECORD_BYTES))));
  } catch (cause) {
    throw new VnaCompareError(
      'format',
      `${file}: it is damaged, or from a newer vna-compare. Restore it, or move it away.`,
      { cause },
    );
  }
}

/** It covers the files that the plan names, as a new golden unit changes verdicts too. */
function fingerprintOf({ text, model, golden, calibration, fixture }: Plan): string {
  const standards = [...(calibration?.files ?? []), ...(fixture?.files ?? [])].map(
    ({ sha256 }) => sha256,
  );
  const parts = [
    text,
    model.type === 'file' ? model.sha256 : '',
    golden?.sha256 ?? '',
    ...standards,
  ];
  return sha256Of(Buffer.from(JSON.stringify(parts))).slice(0, 12);
}

/** Keeps a copy of every plan that the folder has been used with. Returns a notice if this one is new. */
export function recordPlan(folder: string, plan: Plan): string[] {
  const file = path.join(folder, 'bench.json');
  const plans = readRecord(file, benchSchema)?.plans ?? [];
  const fingerprint = fingerprintOf(plan);
  const [last, copy] = [plans.at(-1), `plan-${fingerprint}.yaml`];
  if (!fs.existsSync(path.join(folder, copy)))
    writeAtomically(path.join(folder, copy), plan.text, { replace: false });
  if (last?.fingerprint === fingerprint) return [];
  const entry = { name: plan.name, fingerprint, copy, since: new Date().toISOString() };
  writeAtomically(file, jsonText({ plans: [...plans, entry], warnings: [] }), { replace: true });
  return last
    ? [
        `The plan has changed since this folder was last used. All verdicts shown are by the new plan; the old one is kept as ${last.copy}, and each unit's JSON keeps its first verdict.`,
      ]
    : [];
}

/** `base` is a unit's file without its extension. */
export function readNotes(base: string): UnitNotes | null {
  return readRecord(`${base}.json`, unitSchema);
}

/** What was known when the unit was measured. It is never rewritten. */
export function writeNotes(
  base: string,
  notes: UnitNotes,
  plan: Plan,
  unit: Unit | null,
  warnings: readonly Warning[],
): void {
  const record = {
    ...notes,
    planFingerprint: fingerprintOf(plan),
    software: VERSION,
    unit,
    warnings,
  };
  writeAtomically(`${base}.json`, jsonText(record), { replace: true });
}
