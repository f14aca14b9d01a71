// The panels on their canvases, the legend, and saving them.
import { drawSheet, type Sheet } from '../../report/drawing/sheet.js';
import { cornersOf, INK, type Box, type Shape } from '../../report/drawing/shapes.js';
import { sheetOf } from '../../report/figures/figure.js';
import type { Graph } from '../../report/figures/graph.js';
import { marksKey } from '../../report/figures/marks.js';
import { graphsCsv } from '../../report/figures/numbers.js';
import { contributorLegend, type Palette } from '../../report/figures/styles.js';
import { legendBlock, type LegendItem } from '../../report/drawing/legend.js';
import { save } from './api.js';
import { paintOn, PEN } from './canvas.js';
import { byId, element, replaceIfChanged } from './dom.js';
import { listenTo, type Drawn } from './gestures.js';
import type { Shown } from './graphs.js';
import { redraw, screen } from './state.js';

interface Pane {
  readonly frame: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  readonly draggedBox: () => Box | null;
  size: { readonly width: number; readonly height: number };
  drawn: Drawn;
}

const panes = new Map<string, Pane>();
let last: { shown: Shown; graphs: Graph[] } | null = null;

/** Asking the browser for a size in each frame would make it lay the page out twice. */
const sizes = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries)
    for (const pane of panes.values()) if (pane.frame === target) pane.size = contentRect;
  redraw();
});

function newPane(graph: Graph): Pane {
  const canvas = element('canvas', { role: 'img', ariaLabel: graph.title });
  const pane: Pane = {
    canvas,
    frame: element('div', {}, canvas),
    size: { width: 0, height: 0 },
    drawn: { graph, area: { x: 0, y: 0, width: 1, height: 1 } },
    draggedBox: listenTo(canvas, () => pane.drawn),
  };
  sizes.observe(pane.frame);
  return pane;
}

function columnsFor({ length }: readonly Graph[]): number {
  return length > 6 ? 4 : length > 4 ? 3 : Math.min(2, length);
}

/** Four panels and a Smith chart, as a coupler has, leave no hole. */
function arrange(graphs: readonly Graph[]): void {
  replaceIfChanged(
    'charts',
    graphs.map(({ name }) => name),
    () => {
      sizes.disconnect();
      panes.clear();
      for (const graph of graphs) panes.set(graph.name, newPane(graph));
      const frames = [...panes.values()].map(({ frame }) => frame);
      if (graphs.length === 5) frames[4].className = 'tall';
      byId('charts').style.setProperty('--columns', String(columnsFor(graphs)));
      return frames;
    },
  );
}

function sheetFor(shown: Shown, graphs: readonly Graph[], title = ''): Sheet {
  // On the screen, an axis is named only under the lowest panel that has it.
  const down = graphs.length === 5 ? 2 : columnsFor(graphs);
  const panels = graphs.map((part, k) => ({
    part,
    xLabel: !title && graphs.at(k + down)?.over === part.over ? '' : undefined,
  }));
  return sheetOf(
    {
      title,
      contributors: shown.contributors,
      panels,
      markers: screen.markers,
      key: marksKey(shown.plot),
    },
    { isOnScreen: !title },
    Infinity,
  );
}

function drawPane(pane: Pane, graph: Graph, cell: Sheet['cells'][number]): void {
  const { width, height } = pane.size;
  if (width < 10 * PEN.em || height < 8 * PEN.em) return;
  const drawing = drawSheet(
    PEN,
    { cells: [{ ...cell, title: cell.title?.replace(/^\(\w+\) /, '') }], columns: 1 },
    width,
    height,
  );
  const box = pane.draggedBox();
  const dragged: Shape[] = box
    ? [{ kind: 'path', runs: [cornersOf(box)], stroke: INK, fill: INK, opacity: 0.1 }]
    : [];
  paintOn(pane.canvas, { ...drawing, shapes: [...drawing.shapes, ...dragged] });
  pane.drawn = { graph, area: drawing.areas[0] };
  pane.canvas.dataset.ranges = [...graph.xRange, ...graph.yRange].join();
}

/** Its words are text, and its sample a small picture. */
export function legendEntry({ text, style }: LegendItem): Node[] {
  const canvas = element('canvas', { className: 'sample' });
  const { width, height, drawAt } = legendBlock(PEN, [{ text: '', style }], Infinity);
  paintOn(canvas, { width, height, shapes: drawAt({ x: 0, y: 0 }) });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  return [canvas, new Text(text)];
}

export function showCharts(shown: Shown): void {
  const graphs = shown.graphs.filter(({ name }) => !screen.hidden.has(name));
  last = { shown, graphs };
  arrange(graphs);
  const { cells } = sheetFor(shown, graphs);
  graphs.forEach((graph, k) => drawPane(panes.get(graph.name) as Pane, graph, cells[k]));
  const palette: Palette = {
    contributors: shown.contributors,
    hasLoneTerms: graphs.every(({ terms }) => terms.length === 1),
  };
  const items = contributorLegend(palette, graphs);
  replaceIfChanged('legend', items, () =>
    items.map((item) => element('li', {}, ...legendEntry(item))),
  );
}

const IMAGE_WIDTH = 1200;

byId('save-image').onclick = () => {
  if (!last || last.graphs.length === 0) return;
  const canvas = element('canvas');
  const sheet = sheetFor(
    last.shown,
    last.graphs,
    `${screen.lead?.name}: ${screen.lead?.comparison.plan.name}`,
  );
  paintOn(canvas, drawSheet(PEN, sheet, IMAGE_WIDTH), 2);
  canvas.toBlob((blob) => blob && save(blob, 'view.png'));
};

byId('save-csv').onclick = () => {
  for (const [name, isTime] of [
    ['view.csv', false],
    ['view-tdr.csv', true],
  ] as const) {
    const graphs = last?.graphs.filter(({ over }) => isTime === (over === 'time')) ?? [];
    if (last && graphs.length > 0)
      save(new Blob([graphsCsv(graphs, last.shown.contributors)]), name);
  }
};
