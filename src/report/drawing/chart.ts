// A chart with two straight axes.
import { drawLine, drawNotes, type Line, type Note, type Place } from './lines.js';
import { shareOf, ticksOf, type Scale } from './scale.js';
import {
  cornersOf,
  GRID,
  HALF_CAP,
  INK,
  label,
  LINE_HEIGHT,
  stroke,
  wrapped,
  type Box,
  type Outline,
  type Pen,
  type Point,
} from './shapes.js';
import type { Cell, DrawnPanel } from './sheet.js';

export interface Chart {
  readonly x: Scale;
  readonly y: Scale;
  /** From the back to the front. */
  readonly lines: readonly Line[];
  readonly notes?: readonly Note[];
}

/** In ems. */
const TICK_LENGTH = 0.4;
const GAP = 0.45;

export function placeOn({ x, y }: Pick<Chart, 'x' | 'y'>, area: Box): Place {
  // At most one axis length off the chart, so that a null of −300 dB or −Infinity can be drawn.
  const near = (share: number): number => Math.min(2, Math.max(-1, share));
  return (point) => ({
    x: area.x + area.width * shareOf(x, point.x),
    y: area.y + area.height * (1 - near(shareOf(y, point.y))),
  });
}

const TICK_PITCH = 1.9;

function widestTick({ em, widthOf }: Pen, y: Scale, height: number): number {
  return Math.max(0, ...ticksOf(y, height, () => TICK_PITCH * em).map(({ text }) => widthOf(text)));
}

/** In ems: a chart is two thirds as tall as it is wide, within these bounds. */
const [MIN_HEIGHT, MAX_HEIGHT] = [15, 36];

export function chartHeight(width: number, { em }: Pen): number {
  return Math.min(MAX_HEIGHT * em, Math.max(MIN_HEIGHT * em, 0.64 * width));
}

export function chartCell(chart: Chart): Cell {
  return {
    heightAt: chartHeight,
    tickWidthAt: (height, pen) => widestTick(pen, chart.y, height - 3.75 * pen.em),
    draw: (pen, box, tickWidth) => drawChart(pen, chart, box, tickWidth),
  };
}

function drawChart(pen: Pen, chart: Chart, box: Box, leastTickWidth: number): DrawnPanel {
  const { em, widthOf } = pen;
  const step = LINE_HEIGHT * em;
  const xLabel = wrapped(pen, chart.x.label, box.width - 6 * em).filter(Boolean);
  const top = box.y + 0.6 * em;
  const height = box.height - 0.6 * em - (GAP * em + (1 + xLabel.length) * step);
  const yLabel = wrapped(pen, chart.y.label, height + em).filter(Boolean);
  const yTicks = ticksOf(chart.y, height, () => TICK_PITCH * em);
  const tickWidth = Math.max(leastTickWidth, widestTick(pen, chart.y, height));
  const left = box.x + yLabel.length * step + tickWidth + 1.5 * GAP * em;
  const xTicks = ticksOf(
    chart.x,
    box.x + box.width - left - 2 * em,
    (text) => widthOf(text) + 1.2 * em,
  );
  const overhang = Math.max(em, widthOf(xTicks.at(-1)?.text ?? '') / 2);
  const area = { x: left, y: top, width: box.x + box.width - left - overhang, height };
  const [right, bottom] = [left + area.width, top + height];

  const place = placeOn(chart, area);
  const xs = xTicks.map(({ value }) => place({ x: value, y: 0 }).x);
  const ys = yTicks.map(({ value }) => place({ x: 0, y: value }).y);
  const rules = (
    colour: string,
    width: number,
    spans: (from: number, to: number) => number[][],
  ): Outline => ({
    kind: 'path',
    stroke: colour,
    width: width * em,
    runs: [
      ...xs.flatMap((x) => spans(top, bottom).map((span) => span.map((y): Point => ({ x, y })))),
      ...ys.flatMap((y) => spans(left, right).map((span) => span.map((x): Point => ({ x, y })))),
    ],
  });
  const lines = chart.lines.flatMap((line) => drawLine(pen, line, place));
  const middle = { anchor: 'middle' } as const;
  const shapes = [
    rules(GRID, 0.06, (from, to) => [[from, to]]),
    { kind: 'clip', box: area, shapes: lines } as const,
    rules(INK, 0.07, (from, to) => [
      [from, from + TICK_LENGTH * em],
      [to - TICK_LENGTH * em, to],
    ]),
    stroke(cornersOf(area), INK, 0.08 * em),
    ...xTicks.map(({ text }, k) => label(pen, text, xs[k], bottom + (1 + GAP) * em, middle)),
    ...yTicks.map(({ text }, k) =>
      label(pen, text, left - GAP * em, ys[k] + HALF_CAP * em, { anchor: 'end' }),
    ),
    ...xLabel.map((text, k) =>
      label(pen, text, (left + right) / 2, bottom + (1 + GAP) * em + (k + 1) * step, middle),
    ),
    ...yLabel.map((text, k) =>
      label(pen, text, box.x + 0.9 * em + k * step, (top + bottom) / 2, {
        ...middle,
        isTurned: true,
      }),
    ),
    ...drawNotes(pen, chart.notes ?? [], place, area, { lines }),
  ];
  return { shapes, area };
}
