// A graph as something that a sheet can draw.
import type { FigureSettings } from '../../plan/figure-settings.js';
import { chartCell, type Chart } from '../drawing/chart.js';
import type { Line, Note } from '../drawing/lines.js';
import { shareOf, type Scale } from '../drawing/scale.js';
import { INK, type Point } from '../drawing/shapes.js';
import type { Cell } from '../drawing/sheet.js';
import { drawSmith } from '../drawing/smith.js';
import { linePoints, simplified, UNSEEN_SHARE, withoutClosePoints } from './curve-points.js';
import { smithValueAt, curveValueAt, type Graph } from './graph.js';
import { markerName, markersOn, type Marker } from './markers.js';
import { curveStyle, type Palette } from './styles.js';

export interface Look
  extends Palette, Pick<FigureSettings, 'logFrequency' | 'xLabel' | 'isOnScreen'> {
  readonly yLabel?: string;
  readonly markers?: readonly Marker[];
}

const SYMBOLS_PER_CURVE = 9;
/** A Smith chart grows to hold an active part, up to this |Γ|. */
const MAX_REACH = 3;

const TIME_UNITS: Record<string, number> = { µs: 1e-6, ns: 1e-9 };
const FREQUENCY_UNITS: Record<string, number> = { GHz: 1e9, MHz: 1e6, kHz: 1e3, Hz: 1 };

function xScaleOf(
  { over, xRange }: Graph,
  { logFrequency, xLabel }: Pick<Look, 'logFrequency' | 'xLabel'>,
): Scale {
  const entries = Object.entries(over === 'time' ? TIME_UNITS : FREQUENCY_UNITS);
  const isLog = logFrequency && over === 'frequency';
  // The ticks of a wide log axis would otherwise start with a row of zeros.
  const typical = isLog ? Math.min(xRange[1], 100 * xRange[0]) : xRange[1];
  const [name, unit] = entries.find(([, size]) => typical >= size) ?? entries[entries.length - 1];
  const label = over === 'time' ? `Time, there and back (${name})` : `Frequency (${name})`;
  return { label: xLabel ?? label, range: xRange, unit, steps: isLog ? 'log' : undefined };
}

/** Evenly spread, and staggered from curve to curve. */
function symbolPoints(graph: Graph, points: readonly Point[], x: Scale, stagger: number): Point[] {
  const slotOf = (k: number): number =>
    Math.floor(
      SYMBOLS_PER_CURVE * (graph.over === 'smith' ? k / points.length : shareOf(x, points[k].x)) +
        stagger,
    );
  return points.filter((_, k) => k > 0 && slotOf(k) > slotOf(k - 1));
}

function markerMarks(graph: Graph, look: Look): { lines: Line[]; notes: Note[] } {
  const [bottom, top] = graph.yRange;
  const marks = markersOn(graph, look.markers ?? []).map((marker) => {
    const { x } = marker;
    const dots = graph.curves.map((curve): Line => {
      const { colour } = curveStyle(look, curve.contributor, curve.term);
      const { gamma } = smithValueAt(curve, x);
      const point = curve.smith
        ? { x: gamma.re, y: gamma.im }
        : { x, y: curveValueAt(graph, curve, x) };
      return { points: [point], colour, width: 0, symbol: 'diamond', inside: colour };
    });
    const text = markerName(marker);
    if (graph.over === 'smith') {
      const ofFirst = dots.filter(
        (_, k) => graph.curves[k].contributor === graph.curves[0].contributor,
      );
      return { lines: dots, notes: ofFirst.map(({ points }) => ({ ...points[0], text })) };
    }
    const rule = {
      points: [bottom, top].map((y) => ({ x, y })),
      colour: INK,
      width: 0.06,
      dash: [0.2, 0.2],
    };
    return { lines: [rule, ...dots], notes: [{ x, y: top, text }] };
  });
  return { lines: marks.flatMap(({ lines }) => lines), notes: marks.flatMap(({ notes }) => notes) };
}

export function chartOf(graph: Graph, look: Look): Chart {
  const x = xScaleOf(graph, look);
  const unseen = look.isOnScreen ? UNSEEN_SHARE.onScreen : UNSEEN_SHARE.inPrint;
  const curves = graph.curves.map((curve, k): Line => {
    const style = curveStyle(look, curve.contributor, curve.term);
    const points = linePoints(graph, curve, x);
    return {
      ...style,
      points: curve.smith
        ? withoutClosePoints(points, unseen)
        : x.steps === 'log'
          ? points
          : simplified(points, graph.yRange, unseen),
      dots: style.symbol && symbolPoints(graph, points, x, (k + 0.5) / graph.curves.length),
    };
  });
  const { quantity, yRange } = graph;
  const isLongDelay = graph.unit === 'ns' && Math.max(...yRange.map(Math.abs)) >= 1e4;
  const unit = isLongDelay ? 'µs' : graph.unit;
  const markers = markerMarks(graph, look);
  return {
    x,
    y: {
      label: look.yLabel ?? (unit ? `${quantity} (${unit})` : quantity),
      range: yRange,
      unit: isLongDelay ? 1e3 : undefined,
      steps: unit === '°' ? 'degrees' : undefined,
    },
    lines: [...(graph.marks?.(yRange) ?? []), ...curves.toReversed(), ...markers.lines],
    notes: markers.notes,
  };
}

/** In ems. */
const MAX_SMITH_HEIGHT = 50;

export function graphCell(graph: Graph, look: Look): Cell {
  const chart = chartOf(graph, look);
  if (graph.over !== 'smith') return chartCell(chart);
  const reach = chart.lines.reduce(
    (most, { points }) =>
      points.reduce((own, { x, y }) => Math.max(own, Math.hypot(x, y) || 0), most),
    1,
  );
  return {
    heightAt: (width, { em }) => Math.min(MAX_SMITH_HEIGHT * em, width - 3 * em),
    draw: (pen, box) => drawSmith(pen, chart, Math.min(MAX_REACH, reach), box),
  };
}
