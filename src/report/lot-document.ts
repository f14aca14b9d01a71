import type { CapabilityIndex } from '../acceptance/capability.js';
import type { Unit } from '../acceptance/judge.js';
import {
  MIN_UNITS_FOR_CPK,
  OUTLIER_SIGMAS,
  type ResultStatistics,
  type LotSummary,
} from '../acceptance/statistics.js';
import type { Warning, WarningCode } from '../network/warnings.js';
import type { Plan, TestRecord } from '../plan/plan.js';
import {
  SIMULATED_BANNER,
  warningsSection,
  type ReportDocument,
  type Section,
} from './document.js';
import { issueDate, originFacts, recordFacts, SIGNATURE } from './record.js';
import type { Table } from './tables.js';
import { causesOf, decisionRule, limitText, quantityText, toneOf } from './verdicts.js';
import { fixed, NONE } from './wording.js';

const MAX_LISTED_OUTLIERS = 5;
/** A drift is named once it exceeds this many standard errors. */
const DRIFT_SIGMAS = 3;

/** A unit as a lot holds it. */
export interface ListedUnit extends Unit {
  readonly file: string;
  readonly attempt: number | null;
  readonly record: TestRecord;
}

export interface Issue {
  readonly version: string;
  readonly fingerprint: string;
  readonly issuedAt: Date;
  /** To each unit's own report, if it has one. */
  readonly links: readonly (string | null)[];
}

export interface LotContent {
  readonly plan: Plan;
  readonly units: readonly ListedUnit[];
  readonly earlierAttempts: readonly Pick<ListedUnit, 'name' | 'attempt' | 'file' | 'verdict'>[];
  readonly summary: LotSummary;
  readonly warnings: readonly Warning[];
}

/** Rounded down, so that a lot with a failure never reads 100 %. */
function yieldText(percent: number): string {
  return fixed(Math.floor(percent * 10 + 1e-9) / 10, 1, ' %');
}

export function yieldInWords({
  count,
  verdicts,
  yieldPercent,
  firstPassYieldPercent,
}: LotSummary): string {
  return `Yield ${yieldText(yieldPercent)}: of ${count}, ${verdicts.pass} pass, ${verdicts.fail} fail, ${verdicts.inconclusive} inconclusive, ${verdicts.error} error. First-pass yield ${firstPassYieldPercent === null ? 'not known yet' : yieldText(firstPassYieldPercent)}.`;
}

function indexText(index: CapabilityIndex | undefined): string {
  return index ? `${fixed(index.value, 2)} (≥\u00a0${fixed(index.lowerBound, 2)})` : NONE;
}

/** All that the statistics do not cover. */
function omissionsInWords({ leftOut, count, figures, withoutAnyValue }: LotSummary): string[] {
  return [
    ...(leftOut > 0
      ? [
          `Left out of every result, for having no data or data that is in doubt: ${leftOut} of the ${count} units.`,
        ]
      : []),
    ...figures.flatMap(leftOutInWords),
    ...withoutAnyValue.map((name) => `${name}: no unit has a value.`),
  ];
}

export function causesTable({ causes }: LotSummary): Table {
  return [
    ['Cause', 'Verdict', 'Units'],
    ...causes.map(({ name, verdict, count }) => [name, verdict, String(count)]),
  ];
}

function leftOutInWords({ name, withoutValue }: ResultStatistics): string[] {
  if (!withoutValue?.count) return [];
  const { count, failing } = withoutValue;
  const why = failing > 0 ? ` ${failing} of them failed it, so no Cpk or Ppk is given.` : '';
  return [`${name}: ${count} more ${count > 1 ? 'units have' : 'unit has'} no value.${why}`];
}

function statisticsRow(result: ResultStatistics): string[] {
  const { name, unit, count, mean, standardDeviation, capability, control, drift } = result;
  const drifts = drift && Math.abs(drift.change) > DRIFT_SIGMAS * drift.standardError;
  return [
    name,
    String(count),
    quantityText(mean, unit),
    quantityText(standardDeviation, unit),
    limitText(result),
    indexText(capability?.cpk),
    indexText(capability?.ppk),
    control ? String(control.outside) : NONE,
    drifts ? quantityText(drift.change, unit, true) : drift ? 'none seen' : NONE,
  ];
}

function outlierItems({ figures }: LotSummary): string[] {
  const items = figures.flatMap(({ name, unit, outliers }) => {
    const listed = outliers
      .slice(0, MAX_LISTED_OUTLIERS)
      .map((outlier) => `${outlier.name} (${quantityText(outlier.value, unit)})`);
    const more =
      outliers.length > listed.length ? `, and ${outliers.length - listed.length} more` : '';
    return listed.length > 0 ? [`${name}: ${listed.join(', ')}${more}.`] : [];
  });
  return [
    ...(items.length > 0 ? items : ['None found.']),
    `An outlier lies over ${OUTLIER_SIGMAS} robust standard deviations from the median. None is sought among fewer than 10 units.`,
  ];
}

/** Each kind of warning once, with how many units drew it. */
export function unitWarnings(units: readonly Unit[]): Warning[] {
  const kinds = new Map<WarningCode, { count: number; example: string }>();
  for (const { name, warnings } of units) {
    for (const code of new Set(warnings.map((warning) => warning.code))) {
      const example =
        kinds.get(code)?.example ??
        `${name}: ${warnings.find((warning) => warning.code === code)?.message}`;
      kinds.set(code, { count: (kinds.get(code)?.count ?? 0) + 1, example });
    }
  }
  return [...kinds].map(([code, { count, example }]) => ({
    code,
    message: count > 1 ? `${count} units, such as ${example}` : example,
  }));
}

export function lotDocument(
  { plan, units, earlierAttempts, summary, warnings }: LotContent,
  images: { readonly envelope?: Uint8Array; readonly figures?: Uint8Array },
  { version, fingerprint, issuedAt, links }: Issue,
): ReportDocument {
  const others = units.filter(({ verdict }) => verdict !== 'pass');
  const picture = (heading: string, png: Uint8Array | undefined, description: string): Section[] =>
    png ? [{ heading, image: { png, description }, items: [description] }] : [];
  const order =
    summary.order === 'time'
      ? 'of measurement'
      : 'of their names, as not every file gives its time';
  const { verdicts, count } = summary;
  const simulated = units.filter(({ origin }) => origin?.simulated).length;
  return {
    title: `Lot report: ${plan.name}`,
    banners: [
      {
        text: yieldInWords(summary),
        tone: verdicts.pass === count ? 'pass' : verdicts.fail > 0 ? 'fail' : 'caution',
      },
      ...(simulated > 0
        ? [
            {
              ...SIMULATED_BANNER,
              text: `SIMULATED DATA: ${simulated} of these units are not measurements.`,
            },
          ]
        : []),
    ],
    sections: [
      ...(others.length > 0
        ? [
            {
              heading: 'Causes',
              table: causesTable(summary),
              items: ['A unit counts under each of its causes.'],
            },
          ]
        : []),
      ...warningsSection([...warnings, ...unitWarnings(units)]),
      {
        heading: 'Record',
        facts: [
          ...recordFacts(
            units.map(({ record }) => ({ ...record, notes: plan.record.notes })),
            fingerprint,
          ),
          ...originFacts(units.flatMap(({ origin }) => origin ?? [])),
          issueDate(issuedAt),
        ],
      },
      {
        heading: 'Statistics',
        table: [
          [
            'Result',
            'Units',
            'Mean',
            'Deviation',
            'Limit',
            'Cpk',
            'Ppk',
            'Out of control',
            'Drift, first to last',
          ],
          ...summary.figures.map(statisticsRow),
        ],
        items: [
          `Each result is over the units that could give it, failed ones included. Cpk takes the scatter between neighbours, with the units in the order ${order}. Ppk takes the deviation of the whole lot, drift included. Both need ${MIN_UNITS_FOR_CPK} units and assume normal scatter, and each has its lower 95 % bound in brackets.`,
          ...omissionsInWords(summary),
          decisionRule(plan.uncertainty, units),
        ],
      },
      ...picture(
        'Spread and drift',
        images.figures,
        `Each result's histogram, and its control chart with the units in the order ${order}. Red dashes are the plan's limits; grey lines are the mean and the control limits, and a red point lies beyond those. Outliers do not set the scale.`,
      ),
      ...picture(
        'All traces',
        images.envelope,
        'The highest and lowest of every file read, over the model. Units whose ports look swapped are left out. Red bars are the passband criteria.',
      ),
      { heading: 'Outliers', items: outlierItems(summary) },
      unitsSection(units, links, plan.record),
      ...(earlierAttempts.length > 0 ? [attemptsSection(earlierAttempts)] : []),
      { heading: 'Plan', verbatim: plan.text, facts: [['Software', `vna-compare ${version}`]] },
      SIGNATURE,
    ],
  };
}

/** Those that did not pass come first. */
function unitsSection(
  units: readonly ListedUnit[],
  links: Issue['links'],
  ofLot: TestRecord,
): Section {
  const listed = units
    .map((unit, k) => ({ unit, link: links.at(k) }))
    .sort((a, b) => Number(a.unit.verdict === 'pass') - Number(b.unit.verdict === 'pass'));
  const row = (unit: ListedUnit): string[] => [
    unit.name,
    `${unit.verdict}${unit.origin?.simulated ? ' (simulated)' : ''}`,
    String(unit.attempt ?? ''),
    unit.origin?.measuredAt ?? '',
    unit.record.operator ?? '',
    unit.record.notes === ofLot.notes ? '' : (unit.record.notes ?? ''),
    causesOf(unit).join('\n'),
  ];
  const table = [
    ['Unit', 'Verdict', 'Attempt', 'Taken', 'Operator', 'Notes', 'Why'],
    ...listed.map(({ unit }) => row(unit)),
  ];
  const isUsed = table[0].map((_, column) =>
    table.some((cells, k) => k > 0 && cells[column] !== ''),
  );
  return {
    heading: 'Units',
    table: table.map((cells) => cells.filter((_, column) => isUsed[column])),
    rows: listed.map(({ unit, link }) => ({ tone: toneOf(unit), link })),
    tone: 'small',
  };
}

function attemptsSection(attempts: LotContent['earlierAttempts']): Section {
  return {
    heading: 'Attempts that do not count',
    table: [
      ['Unit', 'Attempt', 'Verdict', 'File'],
      ...attempts.map(({ name, attempt, verdict, file }) => [name, String(attempt), verdict, file]),
    ],
    tone: 'small',
  };
}
