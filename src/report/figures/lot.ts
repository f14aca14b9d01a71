// The charts of a lot report.
import type { Envelope } from '../../acceptance/envelope.js';
import { outliersOf, statisticsOf, type LotResult } from '../../acceptance/statistics.js';
import type { Traces } from '../../analysis/traces/traces.js';
import { chartCell, type Chart } from '../drawing/chart.js';
import type { Line } from '../drawing/lines.js';
import type { Range } from '../drawing/scale.js';
import type { Point } from '../drawing/shapes.js';
import type { Cell } from '../drawing/sheet.js';
import { plotGraphs } from './comparison.js';
import type { Figure as Picture } from './figure.js';
import type { Curve, Graph } from './graph.js';
import { marksKey } from './marks.js';
import type { Plot } from './plot.js';
import { COLOURS, curveStyle, LIMIT_COLOUR } from './styles.js';

export const MAX_CHARTED_RESULTS = 30;
const MAX_BINS = 30;
const MAX_DRIFT_POINTS = 250;

const CONTROL_COLOUR = '#666666';

function divisorOf({ unit }: Pick<LotResult, 'unit'>): number {
  return unit === 'Hz' ? 1e6 : 1;
}

interface Scaled {
  readonly title: string;
  readonly label: string;
  readonly values: readonly number[];
  readonly limits: readonly number[];
  readonly axis: Range;
  /** How many values lie outside the axis. */
  readonly offScale: number;
}

/** The values in the unit shown, and an axis that holds their limits and all but the outliers. */
function scaled({ name, unit, samples, bound, limit }: LotResult, simulated: boolean): Scaled {
  const divisor = divisorOf({ unit });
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
  return { points: [from, to], colour: LIMIT_COLOUR, width: 0.16, dash: [0.5, 0.25] };
}

/** In ems. */
const HEIGHT = 13;

function cellOf(title: string, chart: Chart): Cell {
  return { ...chartCell(chart), title, heightAt: (_, { em }) => HEIGHT * em };
}

export function histogramCell(figure: LotResult, simulated: boolean): Cell {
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
  const bars = { points: outline, fill: '#b9cbe3', colour: COLOURS[0], width: 0.08 };
  return cellOf(title, {
    x: { label: offScale > 0 ? `${label} (${offScale} off the scale)` : label, range: axis },
    y: { label: 'Units', range: [0, top], steps: 'whole' },
    lines: [bars, ...limits.map((x) => limitLine({ x, y: 0 }, { x, y: top }))],
  });
}

/** A control chart. A point a unit; in a large lot, the lowest and highest of each group, and a line through the means. */
export function driftCell(figure: LotResult, simulated: boolean, counted = 'Unit'): Cell {
  const { title, label, values, limits, axis: ofValues } = scaled(figure, simulated);
  const { control } = statisticsOf(figure);
  const levels = (control ? [control.low, control.center, control.high] : []).map(
    (level) => level / divisorOf(figure),
  );
  const pad = 0.1 * (levels[2] - levels[0]);
  const axis: Range = [
    Math.min(ofValues[0], ...levels.map((level) => level - pad)),
    Math.max(ofValues[1], ...levels.map((level) => level + pad)),
  ];
  // An outlier is drawn just inside the frame.
  const inset = 0.03 * (axis[1] - axis[0]);
  const points = figure.samples.map(({ position }, i) => ({
    x: position + 1,
    y: Math.min(axis[1] - inset, Math.max(axis[0] + inset, values[i])),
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
  const extremes = groups.flatMap((group) => [group[0], group[group.length - 1]]);
  return cellOf(title, {
    x: { label: `${counted}, in order`, range: [0, end], steps: 'whole' },
    y: { label, range: axis },
    lines: [
      ...levels.map((y) => ({
        points: [
          { x: 0, y },
          { x: end, y },
        ],
        colour: CONTROL_COLOUR,
        width: 0.1,
      })),
      ...limits.map((y) => limitLine({ x: 0, y }, { x: end, y })),
      { points: extremes, colour: COLOURS[0], width: 0, symbol: 'dot', inside: COLOURS[0] },
      {
        points: extremes.filter(({ y }) => y < levels[0] || y > levels[2]),
        colour: LIMIT_COLOUR,
        width: 0,
        symbol: 'circle',
        inside: LIMIT_COLOUR,
      },
      { points: means, colour: COLOURS[1], width: 0.13 },
    ],
  });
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

/** Between two edges. An edge is no trace: it jumps where one unit's phase wraps, and a break there would hole the shading. */
function spreadBetween(high: Curve, low: Curve, colour: string): Line {
  const edge = ({ xs, ys }: Curve): Point[] =>
    Array.from(xs, (x, bin) => ({ x, y: ys[bin] })).filter(({ y }) => !Number.isNaN(y));
  return {
    points: [...edge(high), ...edge(low).reverse()],
    colour,
    width: 0.08,
    fill: colour,
    opacity: 0.25,
  };
}

/** The panels, with the lot's spread shaded over the model. `model` is the model's own plot. */
export function envelopeFigure(
  envelope: Envelope,
  model: Plot,
  simulated: boolean,
): Picture | null {
  const [low, high] = [envelope.low, envelope.high].map((edge) => ({
    ...model,
    series: [
      { label: 'Highest and lowest of the lot', simulated, traces: filledBins(edge) },
      ...model.series,
    ],
  }));
  if (low.series[0].traces.frequenciesHz.length < 2) return null;
  const lower = plotGraphs(low);
  const parts = plotGraphs(high).map((graph, k): Graph => {
    const { curves, yRange } = lower[k];
    const spreads = graph.curves.flatMap((curve, i) =>
      curve.contributor === 0
        ? [
            spreadBetween(
              curve,
              curves[i],
              curveStyle({ contributors: high.series }, 0, curve.term).colour,
            ),
          ]
        : [],
    );
    return {
      ...graph,
      yRange: [Math.min(yRange[0], graph.yRange[0]), Math.max(yRange[1], graph.yRange[1])],
      marks: (axis) => [...(graph.marks?.(axis) ?? []), ...spreads],
    };
  });
  return { title: '', contributors: high.series, parts, key: marksKey(high) };
}
