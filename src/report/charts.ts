// The panels as Chart.js definitions. They hold no canvas, so reports and the bench page share them.
import type { ChartConfiguration, ChartDataset, ChartOptions, LegendItem } from 'chart.js';
import type { Criteria } from '../plan/plan.js';
import {
  frequencyAxisHz,
  linePoints,
  simplified,
  valueAxis,
  type Axis,
  type Plot,
  type Point,
  type TraceKey,
} from './plot.js';

export type LineChart = Omit<ChartConfiguration<'line', Point[]>, 'data'> & {
  data: { datasets: Line[] };
};
/** `trace` says which series and term a line or its markers show. */
export type Line = ChartDataset<'line', Point[]> & {
  readonly trace?: { source: number; key: TraceKey };
};

export interface Panel {
  readonly title: string;
  readonly keys: readonly TraceKey[];
}

/** As in Figs. 8 and 9 of Wang et al. */
export const PANELS: readonly Panel[] = [
  { title: '(a) Match and isolation', keys: ['s11Db', 's41Db'] },
  { title: '(b) Through and coupling', keys: ['s21Db', 's31Db'] },
  { title: '(c) Phase difference', keys: ['phaseDegrees'] },
];

export const TITLE_SIZE = 14;

export const TRACE_NAMES: Readonly<Record<TraceKey, string>> = {
  s11Db: '|S11|',
  s21Db: '|S21|',
  s31Db: '|S31|',
  s41Db: '|S41|',
  phaseDegrees: '∠S31 − ∠S21',
};

export const INK = '#1a1a1a';
export const LIMIT_COLOUR = '#a50f15';
/** Dark against light, so that the two terms of a panel differ in greyscale too. */
export const TERM_COLOURS = ['#0b3c7a', '#e08214', '#1b7837', '#b07cc6'];
const MARKERS = [false, 'circle', 'rect', 'rectRot'] as const;
const MARKER_SIGNS = ['', ' ○', ' □', ' ◇'];
const DASHES = [[], [8, 4], [1.5, 2.5], [9, 3, 1.5, 3], [4, 4], [9, 3, 1.5, 3, 1.5, 3]];
const MARKERS_PER_TRACE = 14;

/** With no tension at all, Chart.js merges the points of a pixel column, and steep lines look ragged. */
export const EXACT_LINE = { tension: 1e-6, capBezierPoints: false };

export const FIGURE_KEY =
  'Shaded: passband.   Thick red bars: criteria.   ▽ design frequency.   ▼ centre found.';

export function panelChart(plot: Plot, { title, keys }: Panel): LineChart {
  const rangeHz = frequencyAxisHz(plot);
  const axis = valueAxis(plot, keys);
  const lines = plot.series.flatMap(({ label, traces }, source) =>
    keys.flatMap((key, term): Line[] => {
      const points = linePoints(traces, key, rangeHz, axis);
      const shared = { trace: { source, key }, borderColor: TERM_COLOURS[term] };
      const line = {
        ...shared,
        label: `${label} ${TRACE_NAMES[key]}`,
        data: simplified(points, axis),
        ...sourceStyle(source),
        ...(source === 0 && EXACT_LINE),
      };
      if (source > 0 || term === 0) return [line];
      const slot = ({ x }: Point): number =>
        Math.round((MARKERS_PER_TRACE * (x * 1e9 - rangeHz[0])) / (rangeHz[1] - rangeHz[0]));
      const data = points.filter(
        (point, i) => i > 0 && slot(point) > slot(points[i - 1]) && point.y > axis[0],
      );
      const style = {
        showLine: false,
        pointStyle: MARKERS[term],
        pointRadius: 3,
        pointBorderWidth: 2,
        pointBackgroundColor: 'white',
      };
      return [{ ...shared, data, ...style }, line];
    }),
  );
  const isPhase = keys.includes('phaseDegrees');
  return {
    type: 'line',
    data: { datasets: [...lines, ...bandMarks(plot, keys, axis)] },
    options: chartOptions({
      title: plot.simulated ? `${title}: SIMULATED` : title,
      x: { label: 'Frequency (GHz)', axis: [rangeHz[0] / 1e9, rangeHz[1] / 1e9] },
      y: { label: isPhase ? `${TRACE_NAMES.phaseDegrees} (°)` : 'Magnitude (dB)', axis },
      legend: legendItems(plot, isPhase ? [] : keys),
    }),
  };
}

function sourceStyle(source: number): { borderDash: number[]; borderWidth: number } {
  return {
    borderDash: DASHES[source === 0 ? 0 : 1 + ((source - 1) % (DASHES.length - 1))],
    borderWidth: source === 0 ? 2 : 1.4,
  };
}

/** Colour and marker give the term, and dashes the source, so the legend need not list every pair. */
function legendItems({ series }: Plot, keys: readonly TraceKey[]): LegendItem[] {
  const terms = keys.map((key, term): LegendItem => ({
    text: TRACE_NAMES[key] + MARKER_SIGNS[term],
    strokeStyle: TERM_COLOURS[term],
    lineWidth: 2.5,
    pointStyle: 'line',
  }));
  const sources = series.map(({ label }, source): LegendItem => {
    const { borderDash, borderWidth } = sourceStyle(source);
    return {
      text: label,
      strokeStyle: INK,
      lineWidth: borderWidth,
      lineDash: borderDash,
      pointStyle: 'line',
    };
  });
  return [...terms, ...sources];
}

function criterionLevels(key: TraceKey, criteria: Criteria): number[] {
  const { couplingDb, couplingToleranceDb, phaseDegrees, phaseToleranceDegrees } = criteria;
  return {
    s11Db: [-criteria.returnLossDb],
    s21Db: [],
    s31Db: [-couplingDb - couplingToleranceDb, -couplingDb + couplingToleranceDb],
    s41Db: [-criteria.isolationDb],
    phaseDegrees: [phaseDegrees - phaseToleranceDegrees, phaseDegrees + phaseToleranceDegrees],
  }[key];
}

/** Chart.js draws the first dataset last, so these go from the front to the back. */
function bandMarks({ bands }: Plot, keys: readonly TraceKey[], [bottom, top]: Axis): Line[] {
  const level = (lowHz: number, highHz: number, y: number): Point[] => [
    { x: lowHz / 1e9, y },
    { x: highHz / 1e9, y },
  ];
  const centerMark = (hz: number, fill: string): Line => ({
    data: [
      { x: hz / 1e9, y: top },
      { x: hz / 1e9, y: bottom + 0.025 * (top - bottom) },
    ],
    borderColor: '#999',
    borderWidth: 0.7,
    pointStyle: 'triangle',
    pointRotation: 180,
    pointRadius: [0, 5],
    pointBorderColor: INK,
    pointBackgroundColor: fill,
  });
  return bands.flatMap(({ designHz, centerHz, passband, modelPassband, criteria }): Line[] => {
    const edgesHz = [passband, modelPassband].flatMap((band) =>
      band ? [band.lowHz, band.highHz] : [],
    );
    const [lowHz, highHz] = [
      Math.min(0.95 * designHz, ...edgesHz),
      Math.max(1.05 * designHz, ...edgesHz),
    ];
    const limits = keys.flatMap((key) => criterionLevels(key, criteria));
    return [
      ...(centerHz === null ? [] : [centerMark(centerHz, INK)]),
      centerMark(designHz, 'white'),
      ...limits.map((y) => ({
        data: level(lowHz, highHz, y),
        borderColor: LIMIT_COLOUR,
        borderWidth: 2.2,
      })),
      ...(passband
        ? [
            {
              data: level(passband.lowHz, passband.highHz, top),
              fill: 'start',
              borderWidth: 0,
              backgroundColor: 'rgba(90, 120, 150, 0.16)',
            },
          ]
        : []),
    ];
  });
}

interface AxisSpec {
  readonly label: string;
  /** Left out, it follows the data. */
  readonly axis?: Axis;
}

/** The look that all our charts share. */
export function chartOptions(spec: {
  title: string;
  x: AxisSpec;
  y: AxisSpec;
  legend?: LegendItem[];
}): ChartOptions<'line'> {
  const scale = ({
    label,
    axis,
  }: AxisSpec): NonNullable<ChartOptions<'line'>['scales']>[string] => ({
    type: 'linear',
    min: axis?.[0],
    max: axis?.[1],
    title: { display: true, text: label, color: INK, font: { size: 13 } },
    // Chart.js's own formatter follows the machine's locale, and is slow to start.
    ticks: {
      color: INK,
      includeBounds: false,
      maxRotation: 0,
      callback: (value) => String(Number(Number(value).toPrecision(7))).replace('-', '−'),
    },
    grid: { color: '#e2e2e2', tickColor: INK, tickLength: 5 },
    border: { color: INK },
  });
  const { legend = [] } = spec;
  return {
    animation: false,
    parsing: false,
    elements: { point: { radius: 0 }, line: { borderJoinStyle: 'round' } },
    layout: { padding: { left: 14, right: 14, bottom: 4 } },
    scales: { x: scale(spec.x), y: scale(spec.y) },
    plugins: {
      title: {
        display: true,
        text: spec.title,
        align: 'start',
        color: INK,
        font: { size: TITLE_SIZE },
        padding: { top: 6, bottom: 2 },
      },
      legend: {
        display: legend.length > 0,
        align: 'start',
        onClick: () => undefined,
        labels: {
          usePointStyle: true,
          pointStyleWidth: 24,
          boxHeight: 6,
          padding: 8,
          font: { size: 11 },
          generateLabels: () => legend.map((item) => ({ ...item, fontColor: INK })),
        },
      },
    },
  };
}
