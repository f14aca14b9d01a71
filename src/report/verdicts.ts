// Checks and verdicts as text, and a unit's report and certificate.
import { GUARD_BAND, isDataCheck, type Check, type Verdict } from '../acceptance/check.js';
import type { Judgement, Unit } from '../acceptance/judge.js';
import type { ErrorSource } from '../analysis/budget/budget.js';
import type { Result } from '../analysis/comparison.js';
import { groupBy } from '../network/groups.js';
import { formatFrequency } from '../network/units.js';
import { formatWithin } from '../network/sweep.js';
import type { Uncertainty } from '../plan/plan.js';
import {
  comparisonDocument,
  criteriaInWords,
  findingsSection,
  provenanceSection,
  SIMULATED_BANNER,
  warningsSection,
  type ReportDocument,
  type ReportInputs,
  type Section,
} from './document.js';
import type { Drawing } from './drawing/shapes.js';
import { SIGNATURE, voidingInWords } from './record.js';
import type { Table } from './tables.js';
import { fixed, longDelay, NONE, signed } from './wording.js';

/** The decimals of a number that someone wrote. One that was computed fills its digits, and has none to keep. */
function writtenDecimals(value: number): number {
  const written = Number(value.toPrecision(10));
  if (written !== Number(value.toPrecision(14))) return 0;
  const [digits, exponent] = Math.abs(written).toExponential().split('e');
  return Math.min(20, Math.max(0, digits.replace('.', '').length - 1 - Number(exponent)));
}

type LimitAndMargin = Partial<Pick<Check, 'limit' | 'margin'>>;

/** With its check, it has every digit of the limit. An edge also shows its margin, and a percentage two digits of its limit. */
export function quantityText(
  value: number | null,
  unit: Check['unit'],
  sign = false,
  { limit = null, margin = null }: LimitAndMargin = {},
): string {
  if (value === null) return NONE;
  const write = sign ? signed : fixed;
  const [divisor, symbol] =
    unit === 'Hz' ? [1e6, ' MHz'] : [1, unit === '°' || unit === '' ? unit : ` ${unit}`];
  const fine = unit === 'Hz' ? margin : unit === '%' ? limit : null;
  const needed = fine ? 1 - Math.floor(Math.log10(Math.abs(fine) / divisor)) : 0;
  const decimals = Math.max(2, Math.min(6, needed), writtenDecimals((limit ?? 0) / divisor));
  // A long delay is rounded to three digits.
  const keepsLimit = limit === null || Number(limit.toPrecision(3)) === limit;
  const asLongDelay = unit === 'ns' && keepsLimit ? longDelay(value, write) : null;
  return asLongDelay ?? write(value / divisor, decimals, symbol);
}

export function limitText(check: Pick<Check, 'bound' | 'limit' | 'unit'>): string {
  const { bound, limit, unit } = check;
  return limit === null
    ? NONE
    : `${{ min: '≥', max: '≤', within: '±' }[bound]} ${quantityText(limit, unit, false, check)}`;
}

function valueInWords(check: Check): string[] {
  return check.value === null
    ? []
    : [`${quantityText(check.value, check.unit, false, check)}, limit ${limitText(check)}`];
}

export function checkInWords(check: Check): string {
  return `${check.name}: ${[...valueInWords(check), ...(check.reason ? [check.reason] : [])].join('; ')}`;
}

const MAX_NAMED_CHECKS = 3;

/** Null where the check's own value is the cause. */
function sharedCause({ reason, verdict, term }: Check): string | null {
  return reason === GUARD_BAND || (verdict === 'fail' && term !== undefined) ? null : reason;
}

/** Checks that share a cause, such as all those on a passband that is not there, are one finding. */
function byCause(checks: readonly Check[]): Check[][] {
  return groupBy(checks, (check) => sharedCause(check) ?? check.id);
}

function findingInWords(checks: readonly Check[]): string {
  const [first] = checks;
  const cause = sharedCause(first);
  if (cause === null) return checkInWords(first);
  if (isDataCheck(first)) return cause;
  const affected = checks.map((check) => [check.name, ...valueInWords(check)].join(' '));
  const shown =
    affected.length > MAX_NAMED_CHECKS
      ? [
          ...affected.slice(0, MAX_NAMED_CHECKS - 1),
          `${affected.length - MAX_NAMED_CHECKS + 1} more`,
        ]
      : affected;
  return `${cause} (${shown.join('; ')})`;
}

/** What decided a verdict other than a pass, each cause once and first. */
export function causesOf({ verdict, checks, error }: Unit, inWords = findingInWords): string[] {
  if (error) return [error.message];
  return verdict === 'pass'
    ? []
    : byCause(checks.filter((check) => check.verdict === verdict)).map(inWords);
}

/** What is inconclusive in a part that fails. */
export function doubtsOf(unit: Unit, inWords = findingInWords): string[] {
  return unit.verdict === 'fail' ? causesOf({ ...unit, verdict: 'inconclusive' }, inWords) : [];
}

/** A cause without the checks that it affects, for a screen that lists those elsewhere. */
export function briefly(checks: readonly Check[]): string {
  const [first] = checks;
  const cause = sharedCause(first);
  if (cause === null || isDataCheck(first)) return findingInWords(checks);
  const bands = new Set(checks.map(({ name }) => /^Band \d+/.exec(name)?.[0]));
  const [where] = checks.length === 1 ? [first.name] : bands.size === 1 ? bands : [];
  return where === undefined ? cause : `${where}: ${cause}`;
}

export function toneOf({ verdict }: { readonly verdict: Verdict }): 'fail' | 'caution' | undefined {
  return ({ pass: undefined, fail: 'fail', error: 'fail', inconclusive: 'caution' } as const)[
    verdict
  ];
}

/** A term that may be all but zero has no bound in dB that is worth printing. */
function isBottomless(endDb: number, valueDb: number | null): boolean {
  return Math.abs(endDb) > Math.min(200, Math.abs(valueDb ?? 0) + 40);
}

function intervalText(check: Check): string {
  const { interval, unit, value } = check;
  const [low, high] = (interval ?? [null, null]).map((end) =>
    end === null || (unit === 'dB' && isBottomless(end, value))
      ? null
      : quantityText(end, unit, false, check),
  );
  if (low && high) return `${low} to ${high}`;
  return low ? `${low} or more` : high ? `${high} or less` : NONE;
}

export function checksTable({ checks }: Pick<Unit, 'checks'>): Table {
  const placesHz = checks.flatMap(({ frequencyHz }) => frequencyHz ?? []);
  const guarded = checks.some(({ interval }) => interval !== null);
  const row = (check: Check): string[] => [
    check.apertureHz
      ? `${check.name} (aperture ${formatFrequency(check.apertureHz, 3)})`
      : check.name,
    check.verdict === 'pass' ? 'pass' : check.verdict.toUpperCase(),
    quantityText(check.value, check.unit, check.bound === 'within', check),
    limitText(check),
    quantityText(check.margin, check.unit, true, check),
    ...(guarded ? [intervalText(check)] : []),
    check.frequencyHz === null
      ? NONE
      : `${check.term ? `${check.term}, ` : ''}${formatWithin(check.frequencyHz, [Math.min(...placesHz), Math.max(...placesHz)], 5)}`,
  ];
  return [
    ['Check', 'Verdict', 'Value', 'Limit', 'Margin', ...(guarded ? ['95 % interval'] : []), 'At'],
    ...checks.map(row),
  ];
}

const SOURCES_IN_WORDS: Readonly<Record<Exclude<ErrorSource, 'stated'>, string>> = {
  fixture: "what the fixture's removal leaves",
  repeats: 'how far repeated readings differ',
  gain: 'the gain that the data shows',
  reciprocity: 'how far the two directions of a path differ',
};

function acceptedInWords(units: readonly Unit[]): string[] {
  const doubts = units.flatMap(({ accepted = [] }) => accepted);
  return [...new Set(doubts.map(({ code, cause }) => `${cause} (${code})`))];
}

export function decisionRule(uncertainty: Uncertainty | null, units: readonly Unit[]): string {
  const found = Object.entries(SOURCES_IN_WORDS)
    .filter(([source]) =>
      units.some(({ errorSources }) => errorSources?.some((own) => own === source)),
    )
    .map(([, words]) => words);
  const accepted = acceptedInWords(units);
  const common = [
    'What was not measured never passes, and a fail outranks an inconclusive check.',
    ...(accepted.length > 0 ? [`The plan accepts that ${accepted.join(', and that ')}.`] : []),
  ].join(' ');
  if (!uncertainty && found.length === 0) {
    return `Decision rule: simple acceptance. The plan states no measurement uncertainty, so a value on or inside its limit passes, unless the noise on its trace leaves that open. ${common}`;
  }
  const stated = uncertainty && [
    `±${uncertainty.magnitudeDb} dB`,
    `±${uncertainty.phaseDegrees}°`,
    ...(uncertainty.directivityDb === null
      ? []
      : [`residual directivity ${uncertainty.directivityDb} dB`]),
  ];
  const sources = [...(stated ?? []), ...found, 'the noise on the trace'];
  return `Decision rule: guard bands equal to the 95 % uncertainty (${sources.join(', ')}). A check passes only if its whole interval is inside the limit, fails only if all of it is outside, and is otherwise inconclusive. ${common}`;
}

function acceptedBanners(unit: Unit): ReportDocument['banners'] {
  return acceptedInWords([unit]).map((words) => ({
    text: `The plan accepts that ${words}.`,
    tone: 'caution',
  }));
}

function verdictBanner(verdict: Verdict, detail = ''): ReportDocument['banners'][number] {
  return {
    text: `${verdict.toUpperCase()}${detail}`,
    tone: verdict === 'pass' || verdict === 'fail' ? verdict : 'caution',
  };
}

function causesSection(unit: Unit): Section[] {
  const items = causesOf(unit);
  return items.length > 0
    ? [{ heading: unit.verdict === 'fail' ? 'Why it fails' : 'Why it is inconclusive', items }]
    : [];
}

function checksSection({ unit, comparison }: Judgement): Section {
  return {
    heading: 'Checks',
    table: checksTable(unit),
    rows: unit.checks.map((check) => ({ tone: toneOf(check) })),
    items: [
      ...doubtsOf(unit).map((cause) => `Inconclusive: ${cause}.`),
      decisionRule(comparison.plan.uncertainty, [unit]),
    ],
  };
}

/** The comparison's report, led by the verdict and its cause. */
export function unitDocument(
  judgement: Judgement,
  figurePng: Uint8Array,
  provenance: ReportInputs,
): ReportDocument {
  const { title, banners, sections } = comparisonDocument(
    judgement.comparison,
    figurePng,
    provenance,
  );
  const [findings, ...rest] = sections;
  const { supersededBy, voiding } = provenance;
  const notCounted = voiding
    ? `VOID: ${voidingInWords(voiding)}`
    : supersededBy &&
      `SUPERSEDED: attempt ${supersededBy} of this unit counts, and this one does not.`;
  const banner = notCounted
    ? ({ text: notCounted, tone: 'caution' } as const)
    : verdictBanner(judgement.unit.verdict);
  return {
    title,
    banners: [banner, ...acceptedBanners(judgement.unit), ...banners],
    sections: [
      ...causesSection(judgement.unit),
      findings,
      checksSection(judgement),
      ...rest,
      ...(notCounted ? [] : [SIGNATURE]),
    ],
  };
}

/** The short form: a page of checks with the signature, and a page of traces. With no judgement it says that it gives no verdict. */
export function certificateDocument(
  result: Result,
  judgement: Judgement | null,
  drawing: Drawing,
  provenance: ReportInputs,
): ReportDocument {
  return {
    title: `${judgement ? 'Test certificate' : 'Comparison, with no verdict'}: ${provenance.name}`,
    banners: [
      ...(judgement
        ? [
            verdictBanner(judgement.unit.verdict, `: ${result.plan.name}`),
            ...acceptedBanners(judgement.unit),
          ]
        : []),
      ...(result.origin.simulated ? [SIMULATED_BANNER] : []),
    ],
    sections: [
      ...(judgement ? causesSection(judgement.unit) : []),
      ...(judgement ? [] : [findingsSection(result)]),
      ...warningsSection(result.warnings),
      ...(judgement ? [checksSection(judgement)] : []),
      provenanceSection(result, provenance),
      ...(judgement ? [SIGNATURE] : []),
      { drawing },
      ...(judgement ? [findingsSection(result)] : []),
      ...(result.bands.length > 0
        ? [{ heading: 'Passband criteria', items: criteriaInWords(result) }]
        : []),
    ],
  };
}
