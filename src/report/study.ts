// A gauge study as text, and as its report.
import type { GaugeResult, Study } from '../acceptance/gauge.js';
import type { Plan } from '../plan/plan.js';
import { SIMULATED_BANNER, warningsSection, type ReportDocument } from './document.js';
import { SIGNATURE, type Fact } from './record.js';
import type { Table } from './tables.js';
import { fixed, NONE } from './wording.js';

/** AIAG's classes, by GRR in percent. */
const GOOD_UNDER = 10;
const POOR_OVER = 30;

function ratingOf({
  percentOfTolerance: percent,
}: GaugeResult): 'good' | 'marginal' | 'poor' | null {
  if (percent === null) return null;
  return percent < GOOD_UNDER ? 'good' : percent > POOR_OVER ? 'poor' : 'marginal';
}

function sigmaText(sigma: number, unit: GaugeResult['unit']): string {
  const [value, symbol] =
    unit === 'Hz'
      ? [sigma / 1e6, ' MHz']
      : [sigma, unit === '°' || unit === '' ? unit : ` ${unit}`];
  const decimals = value > 0 ? Math.min(6, Math.max(0, 2 - Math.floor(Math.log10(value)))) : 0;
  return fixed(value, decimals, symbol.replace(' ', '\u00a0'));
}

export function studyTable({ results }: Study): Table {
  return [
    [
      'Check',
      'Repeatability',
      'Reproducibility',
      'GRR',
      'Parts',
      'Of variation',
      'Categories',
      'Of tolerance',
      'Rating',
    ],
    ...results.map((result) => [
      result.name,
      ...[result.repeatability, result.reproducibility, result.grr, result.partVariation].map(
        (sigma) => sigmaText(sigma, result.unit),
      ),
      fixed(result.percentOfVariation, 1, ' %'),
      fixed(result.categories, 0),
      fixed(result.percentOfTolerance, 1, ' %'),
      ratingOf(result) ?? NONE,
    ]),
  ];
}

export function studySize({ parts, operators, trials }: Study): string {
  return `Parts: ${parts.length}. Operators: ${operators.length}. Trials: ${trials}.`;
}

/** A line for the plan, and what it is worth. */
export function suggestionOf({ uncertainty }: Study): { line?: string; remark: string } {
  if (!uncertainty)
    return { remark: 'No uncertainty is suggested, as the files do not share one sweep.' };
  const keys = Object.entries(uncertainty).map(
    ([key, value]) => `${key}: ${value}${key === 'phase' ? '' : ' dB'}`,
  );
  if (keys.length === 0)
    return {
      remark: 'No uncertainty is suggested, as the sweeps show no scatter where they are judged.',
    };
  return {
    line: `uncertainty: { ${keys.join(', ')} }`,
    remark:
      "This is the 95 % scatter of the traces. A study cannot see an error that all its sweeps share, such as the calibration's, so the plan should state no less.",
  };
}

export function studyDocument(study: Study, plan: Plan, facts: readonly Fact[]): ReportDocument {
  const ratings = study.results.map(ratingOf);
  const count = (rating: string): number => ratings.filter((own) => own === rating).length;
  const tones = ratings.map((rating): 'fail' | 'caution' | undefined =>
    rating === 'poor' ? 'fail' : rating === 'good' ? undefined : 'caution',
  );
  const { line, remark } = suggestionOf(study);
  return {
    title: `Gauge study: ${plan.name}`,
    banners: [
      {
        text: `Of ${ratings.length} checks, the station is good for ${count('good')}, marginal for ${count('marginal')} and poor for ${count('poor')}.`,
        tone: tones.includes('fail')
          ? 'fail'
          : tones.includes('caution') || tones.length === 0
            ? 'caution'
            : 'pass',
      },
      ...(study.simulated ? [SIMULATED_BANNER] : []),
    ],
    sections: [
      ...warningsSection(study.warnings),
      {
        heading: 'Results',
        table: studyTable(study),
        rows: tones.map((tone) => ({ tone })),
        items: [
          `${studySize(study)} The first four figures are standard deviations, from a crossed analysis of variance.`,
          `The rating goes by the share of the tolerance: under ${GOOD_UNDER} % is good, and over ${POOR_OVER} % is poor. With one limit, that share is three GRR over the mean's distance from the limit.`,
          'To follow a process as well, the share of the variation should meet the same figures, with 5 categories or more.',
        ],
      },
      { heading: 'Uncertainty for the plan', verbatim: line, items: [remark] },
      {
        heading: 'Record',
        facts: [
          ['Parts', study.parts.join(', ')],
          ['Operators', study.operators.join(', ') || 'not named'],
          ...facts,
        ],
      },
      { heading: 'Plan', verbatim: plan.text },
      SIGNATURE,
    ],
  };
}
