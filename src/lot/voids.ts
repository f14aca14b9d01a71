// The record that an attempt does not count, format version 1. It lies beside the raw data, which stays as it is.
import * as v from 'valibot';
import { writeAtomically } from '../io/files.js';
import { jsonText, readRecord } from '../io/json.js';
import type { Voiding } from '../report/record.js';
import { besideData } from './notes.js';

const voidSchema = v.object({
  schemaVersion: v.literal(1),
  reason: v.string(),
  operator: v.string(),
  voidedAt: v.string(),
  renamedTo: v.nullable(v.string()),
});

export function voidFileOf(file: string): string {
  return besideData(file, 'void.json');
}

/** Null for an attempt that counts. */
export function readVoiding(file: string): Voiding | null {
  const record = readRecord(voidFileOf(file), voidSchema);
  if (!record) return null;
  const { reason, operator, voidedAt, renamedTo } = record;
  return { reason, operator, voidedAt, renamedTo };
}

/** It is never rewritten. */
export function writeVoiding(file: string, voiding: Voiding): void {
  writeAtomically(voidFileOf(file), jsonText({ ...voiding, warnings: [] }), { replace: false });
}
