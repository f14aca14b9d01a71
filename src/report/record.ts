// What an auditor looks for on a certificate or a lot report.
import type { Origin } from '../network/origin.js';
import { RECORD_LABELS, type TestRecord } from '../plan/plan.js';

export type Fact = readonly [name: string, value: string];

const NOT_STATED = 'not stated in the file';
const MAX_LISTED = 5;

function calibrationInWords({ calibration, correction }: Origin): string {
  const state = correction === 'unknown' ? NOT_STATED : `correction ${correction}`;
  return calibration ? `${calibration}; ${state}` : state;
}

function listed(values: readonly (string | null | undefined)[]): string {
  const all = [...new Set(values.filter(Boolean))];
  return (
    all.slice(0, MAX_LISTED).join('; ') +
    (all.length > MAX_LISTED ? `; and ${all.length - MAX_LISTED} more` : '')
  );
}

/** The fingerprint tells one state of a plan from another, even where nobody has numbered it. */
export function recordFacts(records: readonly TestRecord[], fingerprint: string): Fact[] {
  return Object.entries(RECORD_LABELS).flatMap(([key, label]): Fact[] => {
    const text = listed(records.map((record) => record[key as keyof TestRecord]));
    if (key === 'revision') return [[label, `${text && `${text}, `}fingerprint ${fingerprint}`]];
    return text ? [[label, text]] : [];
  });
}

export function originFacts(origins: readonly Origin[]): Fact[] {
  const times = origins
    .flatMap(({ measuredAt }) => measuredAt ?? [])
    .sort((a, b) => Date.parse(a) - Date.parse(b) || 0);
  return [
    ['Instrument', listed(origins.map(({ instrument }) => instrument)) || NOT_STATED],
    ['Calibration', listed(origins.map(calibrationInWords)) || NOT_STATED],
    ['Taken', [...new Set([times.at(0), times.at(-1)])].join(' to ') || NOT_STATED],
  ];
}

export function issueDate(date: Date): Fact {
  return ['Date of issue', `${date.toISOString().slice(0, 16).replace('T', ' ')} UTC`];
}

export const SIGNATURE = { signatures: ['Approved by', 'Signature', 'Date'] };

/** Why an attempt was struck from its lot. */
export interface Voiding {
  readonly reason: string;
  readonly operator: string;
  readonly voidedAt: string;
  /** The serial number under which a copy of the sweep was saved, where this one was mistyped. */
  readonly renamedTo: string | null;
}

export function voidingInWords({ reason, operator, voidedAt, renamedTo }: Voiding): string {
  const what = renamedTo === null ? 'voided' : `renamed to ${renamedTo}`;
  return `${what}${operator && ` by ${operator}`} on ${voidedAt.slice(0, 10)}: ${reason}`;
}
