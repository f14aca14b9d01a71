// Checks and verdicts as text, and a unit's report and certificate.
import type { Check, Verdict } from '../acceptance/check.js';
import type { Judgement, Unit } from '../acceptance/judge.js';
import type { Result } from '../analysis/comparison.js';
import { formatFrequency } from '../network/units.js';
import type { Uncertainty } from '../plan/plan.js';
import {
  comparisonDocument,
  criteriaInWords,
  figureSection,
  findingsSection,
  provenanceSection,
  SIMULATED_BANNER,
  warningsSection,
  type Provenance,
  type ReportDocument,
  type Section,
} from './document.js';
import type { Table } from './tables.js';
import { fixed, NONE, signed } from './wording.js';

export function quantityText(value: number | null, unit: Check['unit'], sign = false): string {
  if (value === null) return NONE;
  const [size, symbol] =
    unit === 'Hz'
      ? [value / 1e6, ' MHz']
      : [value, unit === '°' || unit === '' ? unit : ` ${unit}`];
  return (sign ? signed : fixed)(size, 2, symbol);
}

export function limitText({ bound, limit, unit }: Pick<Check, 'bound' | 'limit' | 'unit'>): string {
  return limit === null
    ? NONE
    : `${{ min: '≥', max: '≤', within: '±' }[bound]} ${quantityText(limit, unit)}`;
}

export function checkInWords(check: Check): string {
  const figures =
    check.value === null
      ? []
      : [`${quantityText(check.value, check.unit)}, limit ${limitText(check)}`];
  return `${check.name}: ${[...figures, ...(check.reason ? [check.reason] : [])].join('; ')}`;
}

/** What decided a verdict other than a pass. */
export function causesOf({ verdict, checks, error }: Unit): string[] {
  if (error) return [error.message];
  return verdict === 'pass'
    ? []
    : checks.filter((check) => check.verdict === verdict).map(checkInWords);
}

export function checksTable({ checks }: Unit): Table {
  const guarded = checks.some(({ interval }) => interval !== null);
  const row = (check: Check): string[] => [
    check.name,
    check.verdict === 'pass' ? 'pass' : check.verdict.toUpperCase(),
    quantityText(check.value, check.unit, check.bound === 'within'),
    limitText(check),
    quantityText(check.margin, check.unit, true),
    ...(guarded
      ? [
          check.interval
            ?.map((end) => (end === null ? 'open' : quantityText(end, check.unit)))
            .join(' to ') ?? NONE,
        ]
      : []),
    check.frequencyHz === null ? NONE : formatFrequency(check.frequencyHz, 5),
  ];
  return [
    ['Check', 'Verdict', 'Value', 'Limit', 'Margin', ...(guarded ? ['95 % interval'] : []), 'At'],
    ...checks.map(row),
  ];
}

export function decisionRule(uncertainty: Uncertainty | null, units: readonly Unit[]): string {
  const hasRemovalError = units.some(({ bands }) =>
    bands.some((band) => band.uncertainty?.includesFixture),
  );
  const common = 'What was not measured never passes, and a fail outranks an inconclusive check.';
  if (!uncertainty && !hasRemovalError) {
    return `Decision rule: simple acceptance. The plan states no measurement uncertainty, so a value on or inside its limit passes. ${common}`;
  }
  const stated = uncertainty && [
    `±${uncertainty.magnitudeDb} dB`,
    `±${uncertainty.phaseDegrees}°`,
    ...(uncertainty.directivityDb === null
      ? []
      : [`residual directivity ${uncertainty.directivityDb} dB`]),
  ];
  const sources = [
    ...(stated ?? []),
    ...(hasRemovalError ? ["what the fixture's removal leaves"] : []),
  ];
  return `Decision rule: guard bands equal to the 95 % uncertainty (${sources.join(', ')}). A check passes only if its whole interval is inside the limit, fails only if all of it is outside, and is otherwise inconclusive. ${common}`;
}

export function verdictBanner(verdict: Verdict, detail = ''): ReportDocument['banners'][number] {
  return {
    text: `${verdict.toUpperCase()}${detail}`,
    tone: verdict === 'pass' || verdict === 'fail' ? verdict : 'caution',
  };
}

function checksSection({ unit, comparison }: Judgement): Section {
  const reasons = unit.checks.flatMap(({ name, reason }) =>
    reason ? [`${name}: ${reason}.`] : [],
  );
  return {
    heading: 'Checks',
    table: checksTable(unit),
    items: [...reasons, decisionRule(comparison.plan.uncertainty, [unit])],
  };
}

/** The comparison's report, led by the verdict. */
export function unitDocument(
  judgement: Judgement,
  figurePng: Uint8Array,
  provenance: Provenance,
): ReportDocument {
  const { title, banners, sections } = comparisonDocument(
    judgement.comparison,
    figurePng,
    provenance,
  );
  const [findings, ...rest] = sections;
  return {
    title,
    banners: [verdictBanner(judgement.unit.verdict), ...banners],
    sections: [findings, checksSection(judgement), ...rest],
  };
}

/** The short form, for one or two pages. With no judgement it says that it gives no verdict. */
export function certificateDocument(
  result: Result,
  judgement: Judgement | null,
  figurePng: Uint8Array,
  provenance: Provenance,
): ReportDocument {
  return {
    title: `${judgement ? 'Test certificate' : 'Comparison, with no verdict'}: ${provenance.name}`,
    banners: [
      ...(judgement ? [verdictBanner(judgement.unit.verdict, `: ${result.plan.name}`)] : []),
      ...(result.origin.simulated ? [SIMULATED_BANNER] : []),
    ],
    sections: [
      findingsSection(result),
      ...warningsSection(result.warnings),
      figureSection(figurePng, result),
      ...(judgement ? [checksSection(judgement)] : []),
      ...(result.bands.length > 0
        ? [{ heading: 'Passband criteria', items: criteriaInWords(result) }]
        : []),
      provenanceSection(result, provenance),
    ],
  };
}
