// The figure: the panels, and a photograph or the table of results.
import { loadImage, type Image, type SKRSContext2D } from '@napi-rs/canvas';
import type { Comparison } from '../analysis/comparison.js';
import { VnaCompareError } from '../network/errors.js';
import type { Panel } from '../parts/kind.js';
import { BOLD, REGULAR, type Box, type Sheet } from './canvas.js';
import { figureKey, INK, panelCharts, panelLetter } from './charts.js';
import { plotOf, type Plot } from './plot.js';
import { bandlessSummary } from './range-tables.js';
import { summaryTable, type Table } from './tables.js';

export interface Photo {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const PANEL = { width: 550, height: 390 };
const HEADER_HEIGHT = 34;
const FOOTER_HEIGHT = 26;
const MARGIN = 14;

function panelBox(index: number): Box {
  return { ...PANEL, x: (index % 2) * PANEL.width, y: HEADER_HEIGHT + (index >> 1) * PANEL.height };
}

function frame(
  title: string,
  plot: Plot,
  rows: number,
  more?: (context: SKRSContext2D) => void,
): Omit<Sheet, 'charts'> {
  const [width, height] = [2 * PANEL.width, HEADER_HEIGHT + rows * PANEL.height + FOOTER_HEIGHT];
  const decorate = (context: SKRSContext2D): void => {
    drawText(context, title, `16px ${BOLD}`, MARGIN, 24, width - 2 * MARGIN);
    drawText(context, figureKey(plot), `11px ${REGULAR}`, MARGIN, height - 10, width);
    more?.(context);
  };
  return { width, height, decorate };
}

/** `plot` is the comparison's own, unless the caller has more traces to show. */
export async function comparisonSheet(
  comparison: Comparison,
  title: string,
  photo?: Photo,
  plot = plotOf(comparison),
): Promise<Sheet> {
  const image = photo && (await decodePhoto(photo));
  const last = plot.panels.length;
  // The table takes the rest of its row.
  const box = { ...panelBox(last), width: PANEL.width * (last % 2 === 0 ? 2 : 1) };
  const inner = {
    x: box.x + 2 * MARGIN,
    y: box.y + 34,
    width: box.width - 3 * MARGIN,
    height: box.height - 44,
  };
  const caption = `${panelLetter(last)} ${image ? 'Photograph' : `Results${plot.simulated ? ': SIMULATED' : ''}`}`;
  return {
    ...frame(title, plot, (last >> 1) + 1, (context) => {
      drawText(context, caption, `14px ${BOLD}`, inner.x, box.y + 19, inner.width);
      if (image) drawPhoto(context, image, inner);
      else
        drawTable(
          context,
          comparison.bands.length > 0 ? summaryTable(comparison) : bandlessSummary(comparison),
          inner,
        );
    }),
    charts: panelCharts(plot).map((chart, i) => ({ box: panelBox(i), chart })),
  };
}

/** As in Fig. 6 of Wang et al.: all the magnitudes in one panel, and the phase beside them. */
export function designSheet(whole: Plot, title: string): Sheet {
  const withScale = (scale: Panel['scale']): Panel[] =>
    whole.panels.filter((panel) => panel.scale === scale);
  const traces = [
    ...withScale('levels').flatMap((panel) => panel.traces.toReversed()),
    ...withScale('nulls').flatMap((panel) => panel.traces),
  ];
  const plot = {
    ...whole,
    panels: [{ title: 'Response', traces, scale: 'nulls' } as const, ...withScale('phase')],
  };
  return {
    ...frame(title, plot, 1),
    charts: panelCharts(plot).map((chart, i) => ({ box: panelBox(i), chart })),
  };
}

export async function decodePhoto({ name, bytes }: Photo): Promise<Image> {
  try {
    return await loadImage(Buffer.from(bytes));
  } catch (cause) {
    throw new VnaCompareError(
      'format',
      `${name}: it is not a picture that can be read. Give a PNG, JPEG or WebP file.`,
      { cause },
    );
  }
}

function drawPhoto(context: SKRSContext2D, image: Image, box: Box): void {
  const zoom = Math.min(box.width / image.width, box.height / image.height);
  const [width, height] = [image.width * zoom, image.height * zoom];
  context.imageSmoothingQuality = 'high';
  context.drawImage(
    image,
    box.x + (box.width - width) / 2,
    box.y + (box.height - height) / 2,
    width,
    height,
  );
}

function drawText(
  context: SKRSContext2D,
  text: string,
  font: string,
  x: number,
  y: number,
  maxWidth: number,
): void {
  context.font = font;
  context.fillStyle = INK;
  context.fillText(text.replace(/\p{Cc}/gu, ' '), x, y, maxWidth);
}

function drawTable(context: SKRSContext2D, table: Table, box: Box): void {
  const rowHeight = Math.min(26, box.height / table.length);
  const size = Math.min(12, rowHeight * 0.68);
  const labelWidth = 0.27 * box.width;
  const columnWidth = (box.width - labelWidth) / (table[0].length - 1);
  table.forEach((row, r) => {
    const top = box.y + r * rowHeight;
    const isHeading = r === 0 || row.length === 1;
    row.forEach((cell, c) => {
      const x = c === 0 ? box.x : box.x + labelWidth + (c - 1) * columnWidth;
      const maxWidth = row.length === 1 ? box.width : (c === 0 ? labelWidth : columnWidth) - 8;
      drawText(
        context,
        cell,
        `${size}px ${isHeading ? BOLD : REGULAR}`,
        x,
        top + rowHeight * 0.72,
        maxWidth,
      );
    });
    context.fillStyle = isHeading ? '#777' : '#e2e2e2';
    context.fillRect(box.x, top + rowHeight - 0.4, box.width, 0.8);
  });
}
