// The serial numbers that a lot should hold, so that a unit that was never measured shows.
import path from 'node:path';
import { condition } from '../acceptance/check.js';
import { decodeText } from '../formats/text/text.js';
import { readBytes } from '../io/files.js';
import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';
import type { LotUnit } from './batch.js';
import { serialKey } from './serials.js';

const MAX_LIST_BYTES = 2 ** 24;
const MAX_NAMED = 10;

/** One on each line. */
export function readSerials(file: string): string[] {
  const lines = decodeText(readBytes(file, MAX_LIST_BYTES)).split(/[\r\n]+/);
  const serials = lines.map((line) => line.trim()).filter((line) => serialKey(line) !== '');
  if (serials.length > 0) return serials;
  throw new VnaCompareError('usage', `${file}: it holds no serial number. Write one on each line.`);
}

/** A file that was not saved under a serial number answers to its name, with or without the extension. */
function keysOf({ name, attempt }: LotUnit): string[] {
  return (attempt === null ? [name, path.parse(name).name] : [name]).map(serialKey);
}

function neverMeasured(name: string, { record }: Plan): LotUnit {
  const check = condition('data.not-measured', 'Measured', 'inconclusive', 'it was never measured');
  return {
    name,
    file: '',
    attempt: null,
    record,
    verdict: 'inconclusive',
    bands: [],
    checks: [check],
    warnings: [],
    origin: null,
  };
}

function naming(code: Warning['code'], what: string, units: readonly LotUnit[]): Warning[] {
  const names = units.slice(0, MAX_NAMED).map(({ name }) => name);
  const more = units.length > MAX_NAMED ? `, and ${units.length - MAX_NAMED} more` : '';
  return units.length > 0 ? [{ code, message: `${what}: ${names.join(', ')}${more}.` }] : [];
}

export function callRoll(
  units: readonly LotUnit[],
  expected: readonly string[] | undefined,
  plan: Plan,
): { missing: LotUnit[]; warnings: Warning[] } {
  if (!expected) return { missing: [], warnings: [] };
  const listed = new Map(expected.map((serial) => [serialKey(serial), serial]));
  const present = new Set(units.flatMap(keysOf));
  const missing = [...listed]
    .filter(([key]) => !present.has(key))
    .map(([, serial]) => neverMeasured(serial, plan));
  const unexpected = units.filter((unit) => !keysOf(unit).some((key) => listed.has(key)));
  return {
    missing,
    warnings: [
      ...naming('units-missing', 'Expected, and never measured', missing),
      ...naming('units-unexpected', 'Judged, but not in the list of serial numbers', unexpected),
    ],
  };
}
