// A lot for other programs: JUnit XML and CSV.
import type { Unit } from '../acceptance/judge.js';
import { csvRow } from '../formats/csv.js';
import { escapeMarkup } from './markup.js';
import { causesOf, checkInWords } from './verdicts.js';

/** Inconclusive is an error, not a skip: a build server shows a skip as green. */
export function toJunit(planName: string, units: readonly Unit[]): string {
  const suite = escapeMarkup(planName);
  const cases = units.map((unit) => {
    const open = `    <testcase classname="${suite}" name="${escapeMarkup(unit.name)}"`;
    if (unit.verdict === 'pass') return `${open}/>`;
    const tag = unit.verdict === 'fail' ? 'failure' : 'error';
    const details = unit.checks
      .filter(({ verdict }) => verdict !== 'pass')
      .map((check) => `${check.verdict}: ${checkInWords(check)}`);
    const body = escapeMarkup(
      [...details, ...unit.warnings.map(({ message }) => message)].join('\n'),
    );
    return `${open}><${tag} type="${unit.verdict}" message="${escapeMarkup(causesOf(unit).join('. '))}">${body}</${tag}></testcase>`;
  });
  const count = (...verdicts: string[]): number =>
    units.filter(({ verdict }) => verdicts.includes(verdict)).length;
  const totals = `tests="${units.length}" failures="${count('fail')}" errors="${count('error', 'inconclusive')}"`;
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="${suite}" ${totals} skipped="0">`,
  ];
  return [...head, ...cases, '  </testsuite>', '</testsuites>\n'].join('\n');
}

const BAND_COLUMNS = ['centerHz', 'shiftPercent', 'peakCouplingDb'] as const;
const PASSBAND_COLUMNS = [
  'lowHz',
  'highHz',
  'lowLimitedBy',
  'highLimitedBy',
  'bandwidthPercent',
] as const;
const CHECK_COLUMNS = ['verdict', 'value', 'margin'] as const;

/** A row a unit. The byte order mark makes Excel read it as UTF-8. */
export function toCsv(
  units: readonly (Unit & { readonly file: string })[],
  bandCount: number,
): string {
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
    ...['causes', 'warnings'],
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
    ]),
  );
  return `\ufeff${[csvRow(header), ...rows].join('\r\n')}\r\n`;
}
