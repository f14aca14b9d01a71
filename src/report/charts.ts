// The panels as Chart.js definitions. They hold no canvas, so reports and the bench page share them.
import type { ChartConfiguration, ChartDataset, ChartOptions, LegendItem } from 'chart.js';
import type { RangeHz } from '../network/sweep.js';
import { unitOf, type Panel, type Trace } from '../parts/kind.js';
import { criterionLevels, valueAxis } from './axes.js';
import {
  frequencyAxisHz,
  linePoints,
  simplified,
  type Axis,
  type Plot,
  type Point,
} from './plot.js';

export type LineChart = Omit<ChartConfiguration<'line', Point[]>, 'data'> & {
  data: { datasets: Line[] };
};
/** `trace` says which series and term a line or its markers show. */
export type Line = ChartDataset<'line', Point[]> & {
  readonly trace?: { source: number; key: string };
};

export const TITLE_SIZE = 14;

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

export function figureKey({ bands, limits }: Pick<Plot, 'bands' | 'limits'>): string {
  return [
    ...(bands.length > 0
      ? ['Shaded: passband.', 'Thick red bars: criteria.', '▽ design frequency.', '▼ centre found.']
      : []),
    ...(bands.some((band) => band.limits.cover) ? ['Upper bracket: to cover.'] : []),
    ...(bands.some((band) => band.limits.maxShiftPercent !== undefined)
      ? ['Lower bracket: shift allowed.']
      : []),
    ...(limits.length > 0 ? ['Dashed red: limits.'] : []),
  ].join('   ');
}

/** `(a)`, `(b)` and so on. */
export function panelLetter(index: number): string {
  return `(${String.fromCharCode(97 + index)})`;
}

export function panelCharts(plot: Plot): LineChart[] {
  return plot.panels.map((panel, i) => panelChart(plot, panel, `${panelLetter(i)} ${panel.title}`));
}

function panelChart(plot: Plot, panel: Panel, title: string): LineChart {
  const rangeHz = frequencyAxisHz(plot);
  const axis = valueAxis(plot, panel);
  const lines = plot.series.flatMap(({ label, traces }, source) =>
    panel.traces.flatMap((trace, term): Line[] => {
      const { key } = trace;
      // A unit that is laid over another may have other ports.
      const points = key in traces ? linePoints(traces, trace, rangeHz, axis) : [];
      const shared = { trace: { source, key }, borderColor: TERM_COLOURS[term] };
      const line = {
        ...shared,
        label: `${label} ${trace.label}`,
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
  const [first] = panel.traces;
  const isLevel = first.form === 'level';
  return {
    type: 'line',
    data: { datasets: [...lines, ...limitMarks(plot, panel), ...bandMarks(plot, panel, axis)] },
    options: chartOptions({
      title: plot.simulated ? `${title}: SIMULATED` : title,
      x: { label: 'Frequency (GHz)', axis: [rangeHz[0] / 1e9, rangeHz[1] / 1e9] },
      y: {
        label: isLevel
          ? 'Magnitude (dB)'
          : `${first.label} (${unitOf({ trace: first, reading: 'plain' })})`,
        axis,
      },
      legend: legendItems(plot, isLevel ? panel.traces : []),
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
function legendItems({ series }: Plot, traces: readonly Trace[]): LegendItem[] {
  const terms = traces.map(({ label }, term): LegendItem => ({
    text: label + MARKER_SIGNS[term],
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

/** In a panel of several traces, each limit has a tick of its trace's colour at both ends. */
function limitMarks({ limits }: Plot, { traces }: Panel): Line[] {
  return limits.flatMap(({ key, range, levels, via = [] }): Line[] => {
    const term = traces.findIndex((trace) => trace.key === key);
    if (term < 0) return [];
    const ends = {
      pointStyle: 'rect',
      pointBorderWidth: 0,
      pointBackgroundColor: TERM_COLOURS[term],
    } as const;
    return [
      {
        data: [[range[0], levels[0]], ...via, [range[1], levels[1]]].map(([hz, y]) => ({
          x: hz / 1e9,
          y,
        })),
        pointRadius: [3.5, ...via.map(() => 0), 3.5],
        borderColor: LIMIT_COLOUR,
        borderWidth: 1.6,
        borderDash: [5, 2],
        ...ends,
      },
    ];
  });
}

/** Chart.js draws the first dataset last, so these go from the front to the back. */
function bandMarks(plot: Plot, { traces }: Panel, [bottom, top]: Axis): Line[] {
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
  const bracket = ([lowHz, highHz]: RangeHz, height: number): Line => ({
    data: level(lowHz, highHz, bottom + height * (top - bottom)),
    borderColor: LIMIT_COLOUR,
    borderWidth: 1,
    pointStyle: 'line',
    pointRotation: 90,
    pointRadius: 4,
    pointBorderColor: LIMIT_COLOUR,
  });
  return plot.bands.flatMap(
    ({
      designHz,
      centerHz,
      passband,
      modelPassband,
      criteria,
      limits: { cover, maxShiftPercent },
    }): Line[] => {
      const edgesHz = [passband, modelPassband].flatMap((band) =>
        band ? [band.lowHz, band.highHz] : [],
      );
      const [lowHz, highHz] = [
        Math.min(0.95 * designHz, ...edgesHz),
        Math.max(1.05 * designHz, ...edgesHz),
      ];
      const limits = traces.flatMap((trace) => criterionLevels(plot, trace, criteria));
      return [
        ...(centerHz === null ? [] : [centerMark(centerHz, INK)]),
        centerMark(designHz, 'white'),
        ...(cover ? [bracket(cover, 0.97)] : []),
        ...(maxShiftPercent === undefined
          ? []
          : [
              bracket(
                [designHz * (1 - maxShiftPercent / 100), designHz * (1 + maxShiftPercent / 100)],
                0.025,
              ),
            ]),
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
    },
  );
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
