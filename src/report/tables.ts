// A comparison as rows of text, for the terminal, the figure, HTML and PDF alike.
import { deviationKey } from '../analysis/bands/levels.js';
import type { BandResults } from '../analysis/bands/record.js';
import { lobeIndicator } from '../analysis/bands/survey.js';
import { kindOfResult, type Result } from '../analysis/comparison.js';
import { bandNoun, cutoffOf, unitOf, type Kind, type Metric, type Trace } from '../parts/kind.js';
import {
  bandName,
  bandwidth,
  capitalised,
  centerNoun,
  decibels,
  edgeCauses,
  fixed,
  frequencies,
  inUnit,
  longDelay,
  NONE,
  shiftText,
  signed,
  sourceLabels,
  span,
  type BandScale,
} from './wording.js';

/** The first row is the header; a row of one cell is a subheading. */
export type Table = readonly (readonly string[])[];

/** A cell shows one column's results, with the digits that the band needs. */
type ResultRow = readonly [label: string, cell?: (results: BandResults, band: BandScale) => string];

function centerRow(kind: Kind): ResultRow {
  return [
    capitalised(centerNoun(kind)),
    (b, band) => (b.centerHz === null ? NONE : frequencies(band, b.centerHz)),
  ];
}

const SHIFT: ResultRow = ['Shift', (b, band) => shiftText(band, b.shiftPercent)];
const BANDWIDTH: ResultRow = ['Bandwidth', bandwidth];
const PEAK: ResultRow = ['Peak coupling', (b) => decibels(b.peakCouplingDb)];
const EDGES: ResultRow = [
  'Edges set by',
  ({ passband }) => (passband ? edgeCauses(passband) : NONE),
];

function passbandRow(kind: Kind): ResultRow {
  return [
    capitalised(bandNoun(kind)),
    (b, band) =>
      b.passband ? span(band, b.passband) : b.notJudged.length > 0 ? 'not judged' : 'none found',
  ];
}

/** A passband that is open at one end has no width. */
function bandwidthRows(kind: Kind): ResultRow[] {
  return cutoffOf(kind) ? [] : [BANDWIDTH];
}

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
      !d
        ? NONE
        : unit === 'ns' && longDelay(d.worst)
          ? `${inUnit(d.rms, unit)} / ${longDelay(d.worst, signed)}`
          : `${fixed(d.rms, digits)} / ${signed(d.worst, digits, symbol)}`,
  ];
}

function fill(rows: readonly ResultRow[], { bands, plan }: Result, index: number): string[][] {
  const band = bands[index];
  const columns = [band, ...(plan.modelKind === 'none' ? [] : [band.model]), ...band.overlays];
  return rows.map(([label, cell]) =>
    cell ? [label, ...columns.map((own) => cell(own, band))] : [label],
  );
}

/** Every result of one band, beside the model's and each overlay's. */
export function bandTable(result: Result, index: number): Table {
  const [band, kind] = [result.bands[index], kindOfResult(result)];
  const hasModel = result.plan.modelKind !== 'none';
  const rows: ResultRow[] = [
    centerRow(kind),
    SHIFT,
    ...kind.indicators.map(({ key, name }): ResultRow => [
      `  by ${name}${key === band.center ? ' (leads)' : ''}`,
      (b) => shiftText(band, b.shiftsPercent[key]),
    ]),
    passbandRow(kind),
    EDGES,
    ...bandwidthRows(kind),
    ...(lobeIndicator(kind) ? [PEAK] : []),
    [cutoffOf(kind) ? 'In the middle of the passband' : 'At the centre'],
    ...kind.metrics.map(atCenter),
    ['Worst in band'],
    [
      'Over',
      (b) =>
        b.worst.over === 'passband'
          ? `its ${bandNoun(kind)}`
          : hasModel
            ? `model's ${bandNoun(kind)}`
            : span(band, { lowHz: b.worst.rangeHz[0], highHz: b.worst.rangeHz[1] }),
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
    `${metric.name.replace(' difference', '')} ${cutoffOf(kind) ? 'mid-band' : 'at centre'}`,
    atCenter(metric)[1],
  ];
  const levels = kind.headlines.map(rowOf);
  // A hybrid's coupling is so flat that its peak may lie outside the passband.
  const lobe = lobeIndicator(kind);
  const coupling = result.bands.every(({ center }) => center === lobe?.key)
    ? [PEAK]
    : kind.metrics.filter(({ trace }) => trace.key === lobe?.trace.key).map(rowOf);
  return [
    centerRow(kind),
    SHIFT,
    passbandRow(kind),
    ...bandwidthRows(kind),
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
  const band = result.bands[index];
  const { otherStretches, partialPassband, reasons, uncertainty } = band;
  const notes = kindOfResult(result).indicators.flatMap(({ key, name }) => {
    const reason = reasons[`shiftsPercent.${key}`];
    return reason ? [`No shift by ${name}: ${reason}.`] : [];
  });
  if (partialPassband)
    notes.push(`The criteria that could be judged hold over ${span(band, partialPassband)}.`);
  if (otherStretches.length > 0) {
    const spans = otherStretches.slice(0, 5).map((stretch) => span(band, stretch));
    const more = otherStretches.length > 5 ? `, and ${otherStretches.length - 5} more` : '';
    notes.push(`The criteria also hold over ${spans.join(', ')}${more}.`);
  }
  if (uncertainty?.peakCouplingDb)
    notes.push(`The peak coupling is good to ±${fixed(uncertainty.peakCouplingDb, 2, ' dB')}.`);
  if (uncertainty?.possiblePassband) {
    const { certainPassband, possiblePassband } = uncertainty;
    const certain = certainPassband ? `over ${span(band, certainPassband)}` : 'nowhere';
    notes.push(
      `Within the uncertainty, the criteria certainly hold ${certain}, and may hold over ${span(band, possiblePassband)}.`,
    );
  }
  return notes;
}
