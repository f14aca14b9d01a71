// A comparison as rows of text, for the terminal, the figure, HTML and PDF alike.
import type { BandFigures, Deviation, Result } from '../analysis/comparison.js';
import { METRICS, type Metric } from '../analysis/traces.js';
import { INDICATORS } from '../plan/plan.js';
import {
  bandName,
  bandwidth,
  decibels,
  edgeCauses,
  fixed,
  frequencies,
  NONE,
  signed,
  sourceLabels,
  span,
} from './wording.js';

/** The first row is the header; a row of one cell is a subheading. */
export type Table = readonly (readonly string[])[];

type Row = readonly [label: string, cell?: (figures: BandFigures) => string];

const METRIC_NAMES: Readonly<Record<Metric, string>> = {
  couplingDb: 'Coupling',
  insertionLossDb: 'Insertion loss',
  returnLossDb: 'Return loss',
  isolationDb: 'Isolation',
  directivityDb: 'Directivity',
  phaseDegrees: 'Phase difference',
};

export const INDICATOR_NAMES = {
  coupling: 'coupling lobe',
  match: 'S11 null',
  isolation: 'S41 null',
  passband: 'passband midpoint',
} as const;

const CENTER: Row = [
  'Centre',
  (b) => (b.centerHz === null ? NONE : frequencies(b.designHz, b.centerHz)),
];
const SHIFT: Row = ['Shift', (b) => signed(b.shiftPercent, 2, ' %')];
const BANDWIDTH: Row = ['Bandwidth', bandwidth];
const PEAK: Row = ['Peak coupling', (b) => decibels(b.peakCouplingDb)];
const EDGES: Row = ['Edges set by', ({ passband }) => (passband ? edgeCauses(passband) : NONE)];
const PASSBAND: Row = [
  'Passband',
  (b) =>
    b.passband
      ? span(b.designHz, b.passband)
      : b.notJudged.length > 0
        ? 'not judged'
        : 'none found',
];

function level(metric: Metric, value: number | null | undefined): string {
  return metric === 'phaseDegrees' ? fixed(value, 1, '°') : decibels(value);
}

function atCenter(metric: Metric): Row {
  return [METRIC_NAMES[metric], (b) => level(metric, b.atCenter[metric])];
}

function deviation(
  label: string,
  key: Exclude<keyof Deviation, 'rangeHz' | 'points'>,
  digits: number,
  unit: string,
): Row {
  return [
    label,
    ({ deviation: { [key]: d } }) =>
      d ? `${fixed(d.rms, digits)} / ${signed(d.worst, digits, unit)}` : NONE,
  ];
}

function fill(rows: readonly Row[], { bands }: Result, index: number): string[][] {
  const band = bands[index];
  const columns = [band, band.model, ...band.overlays];
  return rows.map(([label, cell]) => (cell ? [label, ...columns.map(cell)] : [label]));
}

/** Every figure of one band, beside the model's and each overlay's. */
export function bandTable(result: Result, index: number): Table {
  const band = result.bands[index];
  const rows: Row[] = [
    CENTER,
    SHIFT,
    ...INDICATORS.map((name): Row => [
      `  by ${INDICATOR_NAMES[name]}${name === band.center ? ' (leads)' : ''}`,
      (b) => signed(b.shiftsPercent[name], 2, ' %'),
    ]),
    PASSBAND,
    EDGES,
    BANDWIDTH,
    PEAK,
    ['At the centre'],
    ...METRICS.map(atCenter),
    ['Worst in band'],
    ['Over', (b) => (b.worst.over === 'passband' ? 'its passband' : "model's passband")],
    ...METRICS.map((metric): Row => [
      METRIC_NAMES[metric],
      (b) => level(metric, b.worst[metric]?.value),
    ]),
    ['From the model: RMS / worst'],
    deviation('|S21|', 's21Db', 2, ' dB'),
    deviation('|S31|', 's31Db', 2, ' dB'),
    deviation('Phase difference', 'phaseDegrees', 1, '°'),
    deviation('|S11|, linear', 's11Linear', 3, ''),
    deviation('|S41|, linear', 's41Linear', 3, ''),
  ];
  return [[bandName(band, index), ...sourceLabels(result)], ...fill(rows, result, index)];
}

/** The headline figures of all bands. */
export function summaryTable(result: Result): Table {
  const levels = (['returnLossDb', 'isolationDb', 'phaseDegrees'] as const).map((metric): Row => [
    `${METRIC_NAMES[metric].replace(' difference', '')} at centre`,
    atCenter(metric)[1],
  ]);
  const rows = [
    CENTER,
    SHIFT,
    PASSBAND,
    BANDWIDTH,
    PEAK,
    ...(result.bands.length > 1 ? levels.slice(2) : levels),
  ];
  const bands = result.bands.flatMap((band, i) => [[bandName(band, i)], ...fill(rows, result, i)]);
  return [['', ...sourceLabels(result)], ...bands];
}

/** What a band's table has no room for: the other stretches, and why a headline figure is missing. */
export function bandNotes({ bands }: Result, index: number): string[] {
  const { designHz, otherStretches, partialPassband, reasons, uncertainty } = bands[index];
  const notes = INDICATORS.flatMap((name) => {
    const reason = reasons[`shiftsPercent.${name}`];
    return reason ? [`No shift by ${INDICATOR_NAMES[name]}: ${reason}.`] : [];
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
