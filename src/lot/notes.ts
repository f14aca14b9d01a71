// The record beside a unit's raw data, format version 1: who measured it, and what was known then.
import path from 'node:path';
import * as v from 'valibot';
import { stationCheckInWords, type StationCheck } from '../acceptance/check-standard.js';
import type { Unit } from '../acceptance/judge.js';
import { writeAtomically } from '../io/files.js';
import { jsonText, readRecord } from '../io/json.js';
import { fingerprintOf } from '../io/plans.js';
import type { ReportOptions } from '../io/reports.js';
import { VERSION } from '../io/version.js';
import type { Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import type { Warning } from '../network/warnings.js';
import type { Plan, TestRecord } from '../plan/plan.js';
import { issueDate, recordFacts } from '../report/record.js';

const unitSchema = v.object({
  schemaVersion: v.literal(1),
  operator: v.string(),
  notes: v.string(),
  station: v.optional(v.string()),
  /** Only the extension is stored, so a record cannot point outside the folder. */
  photo: v.nullable(v.picklist(['png', 'jpg', 'webp'])),
});

export type UnitNotes = Omit<v.InferOutput<typeof unitSchema>, 'schemaVersion'>;

export const NO_NOTES: UnitNotes = { operator: '', notes: '', photo: null };

/** A file that belongs to a unit's raw data. */
export function besideData(file: string, extension: string): string {
  return path.join(path.dirname(file), `${path.parse(file).name}.${extension}`);
}

export function readNotes(file: string): UnitNotes {
  return readRecord(besideData(file, 'json'), unitSchema) ?? NO_NOTES;
}

/** From the record beside the file, or else from a line `Operator: NAME` in its header. Empty if neither names one. */
export function operatorOf(file: string, network: Network): string {
  return readNotes(file).operator || (provenanceOf(network).operator ?? '');
}

/** It is never rewritten. */
export function writeNotes(
  file: string,
  notes: UnitNotes,
  plan: Plan,
  unit: Unit | null,
  warnings: readonly Warning[],
): void {
  const record = {
    ...notes,
    station: plan.record.station,
    planFingerprint: fingerprintOf(plan),
    software: VERSION,
    unit,
    warnings,
  };
  writeAtomically(besideData(file, 'json'), jsonText(record), { replace: true });
}

/** What was noted when the unit was measured goes before what is said of its lot now. */
export function recordOf({ record }: Plan, { operator, notes, station }: UnitNotes): TestRecord {
  const all = {
    ...record,
    operator: operator || record.operator,
    station: station ?? record.station,
    notes: [...new Set([notes, record.notes])].filter(Boolean).join('; '),
  };
  return Object.fromEntries(Object.entries(all).filter(([, text]) => text));
}

/** What a unit's report says of it, besides its judgement. */
export function unitOptions(
  {
    name,
    attempt,
    record,
    lastCheck,
  }: {
    readonly name: string;
    readonly attempt: number | null;
    readonly record: TestRecord;
    readonly lastCheck?: StationCheck | null;
  },
  files: ReportOptions['files'],
  plan: Plan,
): ReportOptions {
  const facts = [
    ...recordFacts([record], fingerprintOf(plan)),
    ...(attempt === null ? [] : [['Attempt', String(attempt)] as const]),
    ...(lastCheck === undefined
      ? []
      : [['Last check', lastCheck ? stationCheckInWords(lastCheck) : 'none'] as const]),
    issueDate(new Date()),
  ];
  return { name, files, planText: plan.text, facts };
}
