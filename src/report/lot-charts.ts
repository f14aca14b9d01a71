import type { Envelope } from '../acceptance/envelope.js';
import { outliersOf, type Figure } from '../acceptance/statistics.js';
import type { Traces } from '../analysis/traces.js';
import { valueAxis } from './axes.js';
import {
  chartOptions,
  LIMIT_COLOUR,
  panelCharts,
  TERM_COLOURS,
  type Line,
  type LineChart,
} from './charts.js';
import { nearAxis, type Axis, type Plot, type Point } from './plot.js';

const MAX_BINS = 30;
const MAX_DRIFT_POINTS = 250;

interface Scaled {
  readonly title: string;
  readonly label: string;
  readonly values: readonly number[];
  readonly limits: readonly number[];
  readonly axis: Axis;
  /** How many values lie outside the axis. */
  readonly offScale: number;
}

/** The values in the unit shown, and an axis that holds their limits and all but the outliers. */
function scaled({ name, unit, samples, bound, limit }: Figure, simulated: boolean): Scaled {
  const divisor = unit === 'Hz' ? 1e6 : 1;
  const values = samples.map(({ value }) => value / divisor);
  const limits = (limit === null ? [] : bound === 'within' ? [-limit, limit] : [limit]).map(
    (value) => value / divisor,
  );
  const { isOutlier } = outliersOf(values);
  const all = [...values.filter((value) => !isOutlier(value)), ...limits];
  const [min, max] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const pad = Math.max(0.06 * (max - min), 0.01);
  const short = name.length > 42 ? `${name.slice(0, 41)}…` : name;
  const offScale = values.filter((value) => value < min - pad || value >= max + pad).length;
  return {
    offScale,
    title: simulated ? `${short}: SIMULATED` : short,
    label: unit === 'Hz' ? 'MHz' : unit,
    values,
    limits,
    axis: [min - pad, max + pad],
  };
}

function limitLine(from: Point, to: Point): Line {
  return { data: [from, to], borderColor: LIMIT_COLOUR, borderWidth: 2, borderDash: [6, 3] };
}

export function histogramChart(figure: Figure, simulated: boolean): LineChart {
  const { title, label, values, limits, axis, offScale } = scaled(figure, simulated);
  const bins = Math.min(MAX_BINS, 8 + Math.ceil(2 * Math.sqrt(values.length)));
  const width = (axis[1] - axis[0]) / bins;
  const counts = new Array<number>(bins).fill(0);
  for (const bin of values.map((value) => Math.floor((value - axis[0]) / width)))
    if (bin in counts) counts[bin]++;
  const outline = counts.flatMap((y, bin) => {
    const [left, right] = [axis[0] + bin * width, axis[0] + (bin + 1) * width];
    return [
      { x: left, y: 0 },
      { x: left, y },
      { x: right, y },
      { x: right, y: 0 },
    ];
  });
  const top = Math.max(5, Math.ceil(1.1 * Math.max(...counts)));
  const bars: Line = {
    data: outline,
    fill: 'origin',
    backgroundColor: '#b9cbe3',
    borderColor: TERM_COLOURS[0],
    borderWidth: 1,
  };
  return {
    type: 'line',
    data: { datasets: [...limits.map((x) => limitLine({ x, y: 0 }, { x, y: top })), bars] },
    options: chartOptions({
      title,
      x: { label: offScale > 0 ? `${label} (${offScale} off the scale)` : label, axis },
      y: { label: 'Units', axis: [0, top] },
    }),
  };
}

/** A point a unit; in a large lot, the lowest and highest of each group, and a line through the means. */
export function driftChart(figure: Figure, simulated: boolean): LineChart {
  const { title, label, values, limits, axis } = scaled(figure, simulated);
  const points = figure.samples.map(({ position }, i) => ({
    x: position + 1,
    y: Math.min(axis[1], Math.max(axis[0], values[i])),
  }));
  const size = Math.ceil(points.length / MAX_DRIFT_POINTS);
  const groups = Array.from({ length: Math.ceil(points.length / size) }, (_, g) =>
    points.slice(g * size, (g + 1) * size).sort((a, b) => a.y - b.y),
  );
  const average = (group: Point[], key: keyof Point): number =>
    group.reduce((sum, point) => sum + point[key], 0) / group.length;
  const means =
    size < 3 ? [] : groups.map((group) => ({ x: average(group, 'x'), y: average(group, 'y') }));
  const end = points[points.length - 1].x + 1;
  const datasets: Line[] = [
    { data: means, borderColor: TERM_COLOURS[1], borderWidth: 1.5 },
    {
      data: groups
        .flatMap((group) => [group[0], group[group.length - 1]])
        .sort((a, b) => a.x - b.x),
      showLine: false,
      pointRadius: 1.5,
      pointBorderWidth: 0,
      pointBackgroundColor: TERM_COLOURS[0],
    },
    ...limits.map((y) => limitLine({ x: 0, y }, { x: end, y })),
  ];
  return {
    type: 'line',
    data: { datasets },
    options: chartOptions({
      title,
      x: { label: 'Unit, in order', axis: [0, end] },
      y: { label, axis },
    }),
  };
}

/** Leaves out the bins that a coarse sweep steps over. */
function filledBins({ frequenciesHz, ...traces }: Traces): Traces {
  const isFilled = (_: number, bin: number): boolean =>
    Object.values(traces).some((values) => !Number.isNaN(values[bin]));
  const filled = Object.entries(traces).map(
    ([key, values]) => [key, values.filter(isFilled)] as const,
  );
  return { frequenciesHz: frequenciesHz.filter(isFilled), ...Object.fromEntries(filled) };
}

/** An edge is no trace: it jumps where one unit's phase wraps, and a break there would hole the shading. */
function edgePoints(edge: Traces, key: string, axis: Axis): Point[] {
  return Array.from(edge.frequenciesHz, (hz, bin) => ({
    x: hz / 1e9,
    y: nearAxis(edge[key][bin], axis),
  }));
}

/** The panels, with the lot's spread shaded over the model. `model` is the model's own plot. */
export function envelopeCharts(envelope: Envelope, model: Plot): LineChart[] {
  const [low, high] = [filledBins(envelope.low), filledBins(envelope.high)];
  if (low.frequenciesHz.length < 2) return [];
  const plot = {
    ...model,
    series: [{ label: 'Highest and lowest of the lot', traces: high }, ...model.series],
  };
  return panelCharts(plot).map((chart, i) => {
    const panel = plot.panels[i];
    const { datasets } = chart.data;
    const axis = valueAxis(plot, panel);
    panel.traces.forEach(({ key }, term) => {
      if (!(key in high)) return;
      const upper = datasets.findIndex(
        ({ trace, label }) => label !== undefined && trace?.key === key,
      );
      Object.assign(datasets[upper], { data: edgePoints(high, key, axis), borderWidth: 1 });
      datasets.push({
        data: edgePoints(low, key, axis),
        borderColor: TERM_COLOURS[term],
        borderWidth: 1,
        fill: upper,
        backgroundColor: `${TERM_COLOURS[term]}40`,
      });
    });
    return chart;
  });
}
