// What a comparison says apart from its bands: the levels over ranges, and each term against the model.
import type { Difference } from '../analysis/bands/record.js';
import { kindOfResult, type Result } from '../analysis/comparison.js';
import type { TermDeviation } from '../analysis/term-deviations.js';
import { formatRange, formatWithin, type RangeHz } from '../network/sweep.js';
import { unitOf } from '../parts/kind.js';
import { explanation } from './explanation.js';
import type { Table } from './tables.js';
import { finding, fixed, inUnit, NONE, signed } from './wording.js';

function rangesTable(result: Result): Table {
  const rows = result.ranges.flatMap(({ rangeHz, levels }) => [
    [formatRange(rangeHz, 4)],
    ...kindOfResult(result).metrics.map((metric) => [
      metric.name,
      ...[levels[metric.key]?.min, levels[metric.key]?.max].map((reading) =>
        reading
          ? `${inUnit(reading.value, unitOf(metric))} at ${formatWithin(reading.frequencyHz, rangeHz, 4)}`
          : NONE,
      ),
    ]),
  ]);
  return [['', 'Lowest', 'Highest'], ...rows];
}

const size: typeof signed = (value, digits, unit) => fixed(Math.abs(value ?? 0), digits, unit);

function worstAt(
  { sweep }: Result,
  difference: Difference | null,
  digits: number,
  unit: string,
  sign = signed,
): string {
  return difference
    ? `${sign(difference.worst, digits, unit)} at ${formatWithin(difference.worstHz, [sweep.startHz, sweep.stopHz], 4)}`
    : NONE;
}

/** As a vector, or with no phase as a magnitude. */
const sizeOf = ({ vector, linear }: TermDeviation): Difference | null => vector ?? linear;

/** The terms that both have, the furthest off first. */
function comparedTerms({ terms }: Result): TermDeviation[] {
  const worst = (term: TermDeviation): number => Math.abs(sizeOf(term)?.worst ?? 0);
  return terms.filter(sizeOf).sort((a, b) => worst(b) - worst(a));
}

function termsTable(result: Result): Table {
  const rows = result.terms
    .filter(sizeOf)
    .map((term) => [
      term.term,
      fixed(sizeOf(term)?.rms, 3),
      worstAt(result, sizeOf(term), 3, '', size),
      worstAt(result, term.db, 2, ' dB'),
      worstAt(result, term.degrees, 1, '°'),
    ]);
  return [['From the model', 'RMS', 'Furthest apart', 'Worst level', 'Worst phase'], ...rows];
}

const TERMS_NOTE =
  'Each term is compared over the span that the part and the model share. The first two columns are distances in the complex plane. Levels and phases leave out the nulls, where either is over 20 dB under its own highest level. A term with no phase is compared by its magnitude.';

const MAX_SUMMARY_TERMS = 16;

/** For the figure of a part that has no bands. */
export function bandlessSummary(result: Result): Table {
  const terms = comparedTerms(result).slice(0, MAX_SUMMARY_TERMS);
  if (terms.length === 0) return rangesTable(result);
  const rows = terms.map((term) => [
    term.term,
    worstAt(result, sizeOf(term), 3, '', size),
    worstAt(result, term.db, 2, ' dB'),
  ]);
  return [['From the model', 'Furthest apart', 'Worst level'], ...rows];
}

/** The whole comparison in a few sentences. */
export function findings(result: Result): string[] {
  const worst = comparedTerms(result).at(0);
  const level = result.terms
    .filter(({ db }) => db)
    .sort((a, b) => Math.abs(b.db?.worst ?? 0) - Math.abs(a.db?.worst ?? 0))
    .at(0);
  const { metrics } = kindOfResult(result);
  // Beside a band, the levels over the whole sweep are no finding.
  const { startHz, stopHz } = result.sweep;
  const isTelling = ([lowHz, highHz]: RangeHz): boolean =>
    result.bands.length === 0 || lowHz !== startHz || highHz !== stopHz;
  const ofRanges = result.ranges
    .filter(({ rangeHz }) => isTelling(rangeHz))
    .map(({ rangeHz, levels }) => {
      const words = metrics.map((metric) => {
        const [both, unit] = [levels[metric.key], unitOf(metric)];
        if (!both) return `${metric.name.toLowerCase()} not measured throughout`;
        const [min, max] = [inUnit(both.min.value, unit), inUnit(both.max.value, unit)];
        return `${metric.reading === 'vswr' ? metric.name : metric.name.toLowerCase()} ${{ min: `${min} or more`, max: `${max} or less`, furthest: `${min} to ${max}` }[metric.worst]}`;
      });
      return `From ${formatRange(rangeHz, 4)}: ${words.join(', ')}.`;
    });
  return [
    ...result.bands.map((band, i) => finding(band, i, kindOfResult(result))),
    ...explanation(result),
    ...(worst
      ? [
          `Of all terms, ${worst.term} lies furthest from the model: by ${worstAt(result, sizeOf(worst), 3, '', size)}.${level ? ` In level, ${level.term} does: by ${worstAt(result, level.db, 2, ' dB')}.` : ''}`,
        ]
      : []),
    ...ofRanges,
  ];
}

/** The tables that this comparison has anything for. */
export function furtherTables(result: Result): { table: Table; items: string[] }[] {
  return [
    { table: rangesTable(result), items: [] },
    { table: termsTable(result), items: [TERMS_NOTE] },
  ].filter(({ table }) => table.length > 1);
}
