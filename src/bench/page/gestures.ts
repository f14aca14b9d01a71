// The wheel, a drag and a click on a panel.
import { shareOf, valueAtShare, type Range, type Scale } from '../../report/drawing/scale.js';
import type { Box, Point } from '../../report/drawing/shapes.js';
import type { Graph } from '../../report/figures/graph.js';
import { fieldText } from './dom.js';
import { moveMarker } from './markers.js';
import { redraw, screen } from './state.js';

/** A panel as it was last drawn. */
export interface Drawn {
  readonly graph: Graph;
  /** Within its axes. */
  readonly area: Box;
}

export const ZOOM_STEP = 1.5;
const WHEEL_STEP = 1.2;
/** In pixels. A shorter drag is a click, and a flatter one leaves the vertical scale alone. */
const [LEAST_DRAG, LEAST_BOX_HEIGHT] = [5, 25];
/** No axis gets narrower than this share of its largest value. */
const FINEST = 1e-5;

const scaleOf = (range: Range): Scale => ({ label: '', range });

function isUsable([min, max]: Range): boolean {
  return max - min > FINEST * Math.max(-min, max) && max - min < 1e13;
}

export function zoomed([min, max]: Range, about: number, factor: number): Range {
  return [about + (min - about) / factor, about + (max - about) / factor];
}

/** It keeps its width at an end of the sweep, and never passes it. */
export function setXRange({ over }: Pick<Graph, 'over'>, range: Range): void {
  if (!isUsable(range) || !screen.lead) return;
  if (over === 'time') return void (screen.timeRange = range);
  const { startHz, stopHz } = screen.lead.comparison.sweep;
  const width = Math.min(range[1] - range[0], stopHz - startHz);
  const low = Math.max(startHz, Math.min(range[0], stopHz - width));
  if (width > 0) screen.xRange = [low, low + width];
}

export function setYRange(name: string, range: Range): void {
  if (isUsable(range)) screen.yRanges.set(name, range);
}

export function resetView(): void {
  [screen.xRange, screen.timeRange] = [undefined, undefined];
  screen.yRanges.clear();
  redraw();
}

function valuesAt({ graph, area }: Drawn, { x, y }: Point): Point {
  return {
    x: valueAtShare(scaleOf(graph.xRange), (x - area.x) / area.width),
    y: valueAtShare(scaleOf(graph.yRange), 1 - (y - area.y) / area.height),
  };
}

/** On a Smith chart, the frequency of the trace's nearest point. */
function nearestHz({ graph, area }: Drawn, { x, y }: Point): number | undefined {
  const [re, im] = [(2 * (x - area.x)) / area.width - 1, 1 - (2 * (y - area.y)) / area.height];
  const curve = graph.curves.at(0);
  const distances = curve?.xs.map((hz, i) =>
    Math.abs(shareOf(scaleOf(graph.xRange), hz) - 0.5) > 0.5
      ? Infinity
      : Math.hypot(curve.ys[i] - re, (curve.smith?.imaginary[i] ?? 0) - im),
  );
  return distances && curve?.xs[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
}

function endDrag(drawn: Drawn, from: Point, to: Point): void {
  const { graph } = drawn;
  const [a, b] = [valuesAt(drawn, from), valuesAt(drawn, to)];
  const between = (key: keyof Point): Range => [Math.min(a[key], b[key]), Math.max(a[key], b[key])];
  if (Math.abs(to.x - from.x) >= LEAST_DRAG) setXRange(graph, between('x'));
  if (Math.abs(to.y - from.y) >= LEAST_BOX_HEIGHT) setYRange(graph.name, between('y'));
}

function pan(drawn: Drawn, from: Point, to: Point): void {
  const { graph } = drawn;
  const [a, b] = [valuesAt(drawn, from), valuesAt(drawn, to)];
  setXRange(graph, [graph.xRange[0] + a.x - b.x, graph.xRange[1] + a.x - b.x]);
  if (Math.abs(to.y - from.y) >= LEAST_DRAG)
    setYRange(graph.name, [graph.yRange[0] + a.y - b.y, graph.yRange[1] + a.y - b.y]);
}

/** Returns a way to ask for the box that is being dragged. */
export function listenTo(canvas: HTMLCanvasElement, drawnNow: () => Drawn): () => Box | null {
  let drag: { drawn: Drawn; from: Point; to: Point; pans: boolean; hasMoved: boolean } | null =
    null;
  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => ({ x: offsetX, y: offsetY });
  canvas.onwheel = (event) => {
    const drawn = drawnNow();
    const { graph, area } = drawn;
    // With Shift, browsers report the wheel as sideways.
    const turn = event.deltaY || event.deltaX;
    if (graph.over === 'smith' || turn === 0) return;
    event.preventDefault();
    const [at, factor] = [
      valuesAt(drawn, pointOf(event)),
      WHEEL_STEP ** -Math.max(-1, Math.min(1, event.deltaMode ? turn : turn / 50)),
    ];
    if (event.shiftKey || event.offsetX < area.x)
      setYRange(graph.name, zoomed(graph.yRange, at.y, factor));
    else setXRange(graph, zoomed(graph.xRange, at.x, factor));
    redraw();
  };
  canvas.onpointerdown = (event) => {
    const pans = event.shiftKey || event.button === 1 || fieldText('drag') === 'pan';
    if (event.button > 1) return;
    drag = { drawn: drawnNow(), from: pointOf(event), to: pointOf(event), pans, hasMoved: false };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!drag || drag.drawn.graph.over === 'smith') return;
    drag.to = pointOf(event);
    drag.hasMoved ||= Math.hypot(drag.to.x - drag.from.x, drag.to.y - drag.from.y) >= LEAST_DRAG;
    if (drag.pans && drag.hasMoved) pan(drag.drawn, drag.from, drag.to);
    redraw();
  };
  canvas.onpointerup = () => {
    if (!drag) return;
    const { drawn, from, to, pans, hasMoved } = drag;
    drag = null;
    const { over, xRange } = drawn.graph;
    const x = over === 'smith' ? nearestHz(drawn, to) : valuesAt(drawn, to).x;
    if (hasMoved && !pans) endDrag(drawn, from, to);
    if (!hasMoved && x !== undefined && x >= xRange[0] && x <= xRange[1])
      moveMarker(x, over === 'time');
    redraw();
  };
  canvas.onpointercancel = () => (drag = null);
  canvas.ondblclick = resetView;
  return () => {
    if (!drag?.hasMoved || drag.pans) return null;
    const { from, to, drawn } = drag;
    const isFlat = Math.abs(to.y - from.y) < LEAST_BOX_HEIGHT;
    return {
      x: from.x,
      width: to.x - from.x,
      y: isFlat ? drawn.area.y : from.y,
      height: isFlat ? drawn.area.height : to.y - from.y,
    };
  };
}
