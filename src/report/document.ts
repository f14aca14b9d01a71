// A report as content alone. html.ts and pdf.ts lay it out.
import { kindOfResult, type Result } from '../analysis/comparison.js';
import { describeSteps } from '../correction/steps.js';
import type { Warning } from '../network/warnings.js';
import { formatFrequency } from '../network/units.js';
import { criteriaInForce, nominalOf, unitOf } from '../parts/kind.js';
import type { Drawing } from './drawing/shapes.js';
import { findings, furtherTables } from './range-tables.js';
import { originFacts, type Fact, type Voiding } from './record.js';
import { bandNotes, bandTable, type Table } from './tables.js';
import { bandName, fixed } from './wording.js';

export interface Section {
  readonly heading?: string;
  /** A figure: a PNG for a page, and a drawing for a PDF. */
  readonly drawing?: Drawing;
  readonly image?: { readonly png: Uint8Array; readonly description: string };
  readonly table?: Table;
  /** For each row under the table's header: whether it stands out, and where its first cell leads. */
  readonly rows?: readonly { readonly tone?: 'fail' | 'caution'; readonly link?: string | null }[];
  /** Names and their values. */
  readonly facts?: readonly (readonly [string, string])[];
  readonly items?: readonly string[];
  /** Shown as it stands, such as a plan. */
  readonly verbatim?: string;
  /** The captions of lines to write on. */
  readonly signatures?: readonly string[];
  readonly tone?: 'warning' | 'small';
}

export interface ReportDocument {
  readonly title: string;
  readonly banners: readonly {
    readonly text: string;
    readonly tone: 'pass' | 'fail' | 'caution';
  }[];
  readonly sections: readonly Section[];
}

/** What a report says of its inputs, besides the comparison. */
export interface ReportInputs {
  readonly name: string;
  readonly files: readonly { readonly path: string; readonly sha256: string }[];
  readonly planText: string;
  readonly version: string;
  /** Further lines, such as the operator. */
  readonly facts?: readonly Fact[];
  /** Where the attempt does not count, the one that does. */
  readonly supersededBy?: number | null;
  readonly voiding?: Voiding | null;
}

export const SIMULATED_BANNER = {
  text: 'SIMULATED DATA: this is not a measurement.',
  tone: 'caution',
} as const;

export function warningsSection(warnings: readonly Warning[]): Section[] {
  const items = warnings.map(({ message }) => message);
  return items.length > 0 ? [{ heading: 'Warnings', items, tone: 'warning' }] : [];
}

export function findingsSection(result: Result): Section {
  return { heading: 'Findings', items: findings(result) };
}

export function figureSection(png: Uint8Array, result: Result): Section {
  const titles = kindOfResult(result).panels.map(({ title }) => title);
  return { image: { png, description: `Plots over frequency: ${titles.join('; ')}` } };
}

export function comparisonDocument(
  result: Result,
  figurePng: Uint8Array,
  provenance: ReportInputs,
): ReportDocument {
  return {
    title: `${provenance.name} against ${result.plan.name}`,
    banners: result.origin.simulated ? [SIMULATED_BANNER] : [],
    sections: [
      findingsSection(result),
      ...warningsSection(result.warnings),
      figureSection(figurePng, result),
      ...result.bands.map((_, i) => ({
        table: bandTable(result, i),
        items: bandNotes(result, i),
      })),
      ...furtherTables(result),
      {
        heading: 'Definitions',
        items: [
          ...criteriaInWords(result),
          ...kindOfResult(result).definitions,
          ...(result.bands.length > 0 ? BAND_DEFINITIONS : []),
          ...(result.explained ? [EXPLAINED_DEFINITION] : []),
        ],
        tone: 'small',
      },
      provenanceSection(result, provenance),
      ...(provenance.planText ? [{ heading: 'Plan', verbatim: provenance.planText }] : []),
    ],
  };
}

const EXPLAINED_DEFINITION =
  'The stretch, the delays and the loss are those that best lay the model on the part, over all the terms that the two share. What they explain is the fall in the RMS distance between the two.';

const BAND_DEFINITIONS = [
  "The shift is the frequency of a feature over that of the same feature of the model, or with no model over the band's frequency, less 1. The centre is where that feature lies; for a coupling lobe, it is the design frequency moved by that shift.",
  'The passband is the widest unbroken stretch that meets all the criteria and reaches within 20 % of the design frequency. Bandwidth is its width over the centre. "≥" means that the data ends first; "≤" that a criterion was not judged.',
  "Where a criterion has a nominal value, the worst value is the one furthest from it. Deviations from the model are taken over the model's passband. A dash is a figure that the data cannot support.",
];

export function criteriaInWords(result: Result): string[] {
  const kind = kindOfResult(result);
  return result.bands.map(({ criteria, center, ...band }, i) => {
    const words = criteriaInForce(kind, criteria).map(({ metric, rule, limit }) => {
      const [name, unit, reach] = [
        metric.name.toLowerCase(),
        unitOf(metric) === '°' ? '°' : ` ${unitOf(metric)}`,
        criteria[limit.field],
      ];
      const nominal = nominalOf(kind, metric, criteria) ?? 0;
      const middle = unit === '°' ? fixed(nominal, 1) : Number(nominal.toFixed(2));
      return {
        atLeast: `${name} ≥ ${reach}${unit}`,
        around: `${name} ${middle} ± ${reach}${unit}`,
        nearBest: `${name} within ${reach}${unit} of its least`,
      }[rule];
    });
    return `${bandName(band, i)}: ${words.join(', ') || 'no criteria'}. The ${kind.indicators.find(({ key }) => key === center)?.name} gives the shift.`;
  });
}

export function provenanceSection(
  { origin, sweep, alignment, plan }: Result,
  provenance: ReportInputs,
): Section {
  return {
    heading: 'Provenance',
    tone: 'small',
    facts: [
      ...(provenance.facts ?? []),
      ...provenance.files.map(
        ({ path, sha256 }) => ['File', `${path}, SHA-256 ${sha256}`] as const,
      ),
      ...alignment.files.map(
        ({ path, sha256 }) => ['Standard', `${path}, SHA-256 ${sha256}`] as const,
      ),
      ...originFacts([origin]),
      [
        'Sweep',
        `${formatFrequency(sweep.startHz)} to ${formatFrequency(sweep.stopHz)}, ${sweep.points} points`,
      ],
      ...describeSteps(alignment, kindOfResult({ plan, alignment }).roles),
      ['Plan', plan.name],
      ['Model', plan.model],
      ['Software', `vna-compare ${provenance.version}`],
    ],
  };
}
