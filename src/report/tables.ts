// A comparison as rows of text, for the terminal, the figure, HTML and PDF alike.
import { deviationKey } from '../analysis/bands/levels.js';
import type { BandResults } from '../analysis/bands/record.js';
import { lobeIndicator } from '../analysis/bands/survey.js';
import { kindOfResult, type Result } from '../analysis/comparison.js';
import { unitOf, type Kind, type Metric, type Trace } from '../parts/kind.js';
import {
  bandName,
  bandwidth,
  decibels,
  edgeCauses,
  fixed,
  frequencies,
  inUnit,
  NONE,
  signed,
  sourceLabels,
  span,
} from './wording.js';

/** The first row is the header; a row of one cell is a subheading. */
export type Table = readonly (readonly string[])[];

type ResultRow = readonly [label: string, cell?: (results: BandResults) => string];

const CENTER: ResultRow = [
  'Centre',
  (b) => (b.centerHz === null ? NONE : frequencies(b.designHz, b.centerHz)),
];
const SHIFT: ResultRow = ['Shift', (b) => signed(b.shiftPercent, 2, ' %')];
const BANDWIDTH: ResultRow = ['Bandwidth', bandwidth];
const PEAK: ResultRow = ['Peak coupling', (b) => decibels(b.peakCouplingDb)];
const EDGES: ResultRow = [
  'Edges set by',
  ({ passband }) => (passband ? edgeCauses(passband) : NONE),
];
const PASSBAND: ResultRow = [
  'Passband',
  (b) =>
    b.passband
      ? span(b.designHz, b.passband)
      : b.notJudged.length > 0
        ? 'not judged'
        : 'none found',
];

function atCenter(metric: Metric): ResultRow {
  return [metric.name, (b) => inUnit(b.atCenter[metric.key], unitOf(metric))];
}

function deviation(kind: Kind, trace: Trace): ResultRow {
  const key = deviationKey(kind, trace);
  const unit = unitOf({ trace, reading: 'plain' });
  const name =
    trace.form === 'level'
      ? trace.label
      : (kind.metrics.find((metric) => metric.trace === trace)?.name ?? trace.label);
  const [label, digits, symbol] =
    key === trace.key
      ? [name, unit === '°' ? 1 : 2, unit === '°' ? unit : ` ${unit}`]
      : [`${name}, linear`, 3, ''];
  return [
    label,
    ({ deviation: { [key]: d } }) =>
      d ? `${fixed(d.rms, digits)} / ${signed(d.worst, digits, symbol)}` : NONE,
  ];
}

function fill(rows: readonly ResultRow[], { bands, plan }: Result, index: number): string[][] {
  const band = bands[index];
  const columns = [band, ...(plan.modelKind === 'none' ? [] : [band.model]), ...band.overlays];
  return rows.map(([label, cell]) => (cell ? [label, ...columns.map(cell)] : [label]));
}

/** Every result of one band, beside the model's and each overlay's. */
export function bandTable(result: Result, index: number): Table {
  const [band, kind] = [result.bands[index], kindOfResult(result)];
  const hasModel = result.plan.modelKind !== 'none';
  const rows: ResultRow[] = [
    CENTER,
    SHIFT,
    ...kind.indicators.map(({ key, name }): ResultRow => [
      `  by ${name}${key === band.center ? ' (leads)' : ''}`,
      (b) => signed(b.shiftsPercent[key], 2, ' %'),
    ]),
    PASSBAND,
    EDGES,
    BANDWIDTH,
    ...(lobeIndicator(kind) ? [PEAK] : []),
    ['At the centre'],
    ...kind.metrics.map(atCenter),
    ['Worst in band'],
    [
      'Over',
      (b) =>
        b.worst.over === 'passband'
          ? 'its passband'
          : hasModel
            ? "model's passband"
            : span(b.designHz, { lowHz: b.worst.rangeHz[0], highHz: b.worst.rangeHz[1] }),
    ],
    ...kind.metrics.map((metric): ResultRow => [
      metric.name,
      (b) => inUnit(b.worst[metric.key]?.value, unitOf(metric)),
    ]),
    ...(hasModel
      ? [
          ['From the model: RMS / worst'] as const,
          ...kind.deviations.map((trace) => deviation(kind, trace)),
        ]
      : []),
  ];
  return [[bandName(band, index), ...sourceLabels(result)], ...fill(rows, result, index)];
}

function headlineRows(result: Result): ResultRow[] {
  const kind = kindOfResult(result);
  const rowOf = (metric: Metric): ResultRow => [
    `${metric.name.replace(' difference', '')} at centre`,
    atCenter(metric)[1],
  ];
  const levels = kind.headlines.map(rowOf);
  // A hybrid's coupling is so flat that its peak may lie outside the passband.
  const lobe = lobeIndicator(kind);
  const coupling = result.bands.every(({ center }) => center === lobe?.key)
    ? [PEAK]
    : kind.metrics.filter(({ trace }) => trace.key === lobe?.trace.key).map(rowOf);
  return [
    CENTER,
    SHIFT,
    PASSBAND,
    BANDWIDTH,
    ...(lobe ? coupling : []),
    ...(result.bands.length > 1 ? levels.slice(-1) : levels),
  ];
}

/** The headline results of all bands, with a column for the part, the model and each overlay. */
export function summaryTable(result: Result): Table {
  const rows = headlineRows(result);
  const bands = result.bands.flatMap((band, i) => [[bandName(band, i)], ...fill(rows, result, i)]);
  return [['', ...sourceLabels(result)], ...bands];
}

/** The same with a row for each, so that any number of overlays fits a page's width. */
export function resultsTable(result: Result, labels = sourceLabels(result)): Table {
  const rows = headlineRows(result);
  const bands = result.bands.flatMap((band, i) => {
    const columns = fill(rows, result, i);
    return labels.map((label, k) => [
      k === 0 ? bandName(band, i) : '',
      label,
      ...columns.map((cells) => cells[k + 1]),
    ]);
  });
  return [['', '', ...rows.map(([label]) => label)], ...bands];
}

/** What a band's table has no room for: the other stretches, and why a headline result is missing. */
export function bandNotes(result: Result, index: number): string[] {
  const { designHz, otherStretches, partialPassband, reasons, uncertainty } = result.bands[index];
  const notes = kindOfResult(result).indicators.flatMap(({ key, name }) => {
    const reason = reasons[`shiftsPercent.${key}`];
    return reason ? [`No shift by ${name}: ${reason}.`] : [];
  });
  if (partialPassband)
    notes.push(`The criteria that could be judged hold over ${span(designHz, partialPassband)}.`);
  if (otherStretches.length > 0) {
    const spans = otherStretches.slice(0, 5).map((stretch) => span(designHz, stretch));
    const more = otherStretches.length > 5 ? `, and ${otherStretches.length - 5} more` : '';
    notes.push(`The criteria also hold over ${spans.join(', ')}${more}.`);
  }
  if (uncertainty?.peakCouplingDb)
    notes.push(`The peak coupling is good to ±${fixed(uncertainty.peakCouplingDb, 2, ' dB')}.`);
  if (uncertainty?.possiblePassband) {
    const { certainPassband, possiblePassband } = uncertainty;
    const certain = certainPassband ? `over ${span(designHz, certainPassband)}` : 'nowhere';
    notes.push(
      `Within the uncertainty, the criteria certainly hold ${certain}, and may hold over ${span(designHz, possiblePassband)}.`,
    );
  }
  return notes;
}
