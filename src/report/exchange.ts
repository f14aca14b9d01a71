// A lot for other programs: JUnit XML and CSV.
import type { Check } from '../acceptance/check.js';
import { RECORD_LABELS, type Plan, type TestRecord } from '../plan/plan.js';
import { SIMULATED_BANNER } from './document.js';
import type { ListedUnit } from './lot-document.js';
import { csvRow } from '../formats/tables/csv.js';
import { escapeMarkup } from './markup.js';
import { causesOf, checkInWords } from './verdicts.js';

type Property = readonly [name: string, value: string | number | boolean | null | undefined];

function propertiesXml(properties: readonly Property[]): string {
  const stated = properties.flatMap(([name, value]) =>
    value === null || value === undefined
      ? []
      : [`<property name="${escapeMarkup(name)}" value="${escapeMarkup(String(value))}"/>`],
  );
  return stated.length > 0 ? `<properties>${stated.join('')}</properties>` : '';
}

/** Inconclusive is an error, not a skip: a build server shows a skip as green. */
function caseXml(suite: string, unit: ListedUnit, seconds: number): string {
  const { name, verdict, checks, origin, warnings } = unit;
  const properties = propertiesXml([
    ['file', unit.file],
    ['attempt', unit.attempt],
    ['simulated', origin?.simulated],
    ['measuredAt', origin?.measuredAt],
    ...Object.entries(unit.record),
    ...checks.map(({ id, value }): Property => [id, value]),
  ]);
  const linesOf = (own: readonly Check[]): string[] =>
    own.map((check) => `${check.verdict}: ${checkInWords(check)}`);
  const notes = [
    ...(origin?.simulated ? [SIMULATED_BANNER.text] : []),
    ...warnings.map(({ message }) => message),
  ];
  const tag = verdict === 'fail' ? 'failure' : 'error';
  const details = [
    ...causesOf(unit),
    ...linesOf(checks.filter((check) => check.verdict !== 'pass')),
    ...notes,
  ];
  const outcome =
    verdict === 'pass'
      ? ''
      : `<${tag} type="${verdict}" message="${escapeMarkup(causesOf(unit).join('. '))}">${escapeMarkup(details.join('\n'))}</${tag}>`;
  // Most build servers show this, and not the properties.
  const output = `<system-out>${escapeMarkup([...notes, ...linesOf(checks)].join('\n'))}</system-out>`;
  return `    <testcase classname="${suite}" name="${escapeMarkup(name)}" time="${seconds.toFixed(3)}">${properties}${outcome}${output}</testcase>\n`;
}

/** It comes in pieces, as a large lot would make a very long string. */
export function* toJunit(
  plan: Plan,
  units: readonly ListedUnit[],
  {
    startedAt,
    secondsByFile,
  }: { readonly startedAt: Date; readonly secondsByFile: ReadonlyMap<string, number> },
): Generator<string> {
  const suite = escapeMarkup(plan.name);
  const count = (...verdicts: string[]): number =>
    units.filter(({ verdict }) => verdicts.includes(verdict)).length;
  const seconds = units.map(({ file }) => secondsByFile.get(file) ?? 0);
  const time = seconds.reduce((sum, own) => sum + own, 0).toFixed(3);
  const totals = `tests="${units.length}" failures="${count('fail')}" errors="${count('error', 'inconclusive')}"`;
  yield [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals} time="${time}">`,
    `  <testsuite name="${suite}" ${totals} skipped="0" time="${time}" timestamp="${startedAt.toISOString().slice(0, 19)}">${propertiesXml(Object.entries(plan.record))}\n`,
  ].join('\n');
  for (const [k, unit] of units.entries()) yield caseXml(suite, unit, seconds[k]);
  yield '  </testsuite>\n</testsuites>\n';
}

const BAND_COLUMNS = ['centerHz', 'shiftPercent', 'peakCouplingDb'] as const;
const PASSBAND_COLUMNS = [
  'lowHz',
  'highHz',
  'lowLimitedBy',
  'highLimitedBy',
  'bandwidthPercent',
] as const;
const RECORD_KEYS = Object.keys(RECORD_LABELS) as (keyof TestRecord)[];
const CHECK_COLUMNS = ['verdict', 'value', 'margin'] as const;

/** A row a unit. The byte order mark makes Excel read it as UTF-8. */
export function toCsv(units: readonly ListedUnit[], bandCount: number): string {
  const bands = Array.from({ length: bandCount }, (_, i) => i);
  const ids = new Set<string>();
  for (const { checks } of units)
    for (const { id, limit } of checks) if (limit !== null) ids.add(id);
  const header = [
    ...['name', 'verdict', 'file', 'simulated', 'measuredAt'],
    ...bands.flatMap((i) =>
      [...BAND_COLUMNS, ...PASSBAND_COLUMNS].map((key) => `band${i + 1}.${key}`),
    ),
    ...[...ids].flatMap((id) => CHECK_COLUMNS.map((key) => `${id}.${key}`)),
    ...['causes', 'warnings', 'attempt', ...RECORD_KEYS],
  ];
  const rows = units.map((unit) =>
    csvRow([
      ...[
        unit.name,
        unit.verdict,
        unit.file,
        unit.origin && String(unit.origin.simulated),
        unit.origin?.measuredAt ?? null,
      ],
      ...bands.flatMap((i) => [
        ...BAND_COLUMNS.map((key) => unit.bands.at(i)?.[key] ?? null),
        ...PASSBAND_COLUMNS.map((key) => unit.bands.at(i)?.passband?.[key] ?? null),
      ]),
      ...[...ids].flatMap((id) =>
        CHECK_COLUMNS.map((key) => unit.checks.find((check) => check.id === id)?.[key] ?? null),
      ),
      causesOf(unit).join('. '),
      unit.warnings.map(({ code }) => code).join(' '),
      unit.attempt,
      ...RECORD_KEYS.map((key) => unit.record[key] ?? null),
    ]),
  );
  return `\ufeff${[csvRow(header), ...rows].join('\r\n')}\r\n`;
}
