// Lays panels out in rows, under a title and a legend, and over any tables.
import type { Table } from '../tables.js';
import { legendBlock, type LegendItem } from './legend.js';
import {
  cornersOf,
  GRID,
  PAPER,
  textBlock,
  type Block,
  type Box,
  type Drawing,
  type Pen,
  type Shape,
} from './shapes.js';
import { tableBlock } from './table.js';

export interface DrawnPanel {
  readonly shapes: readonly Shape[];
  /** Within the axes. */
  readonly area: Box;
}

export interface Cell {
  /** Above it, and under it. */
  readonly title?: string;
  readonly caption?: string;
  readonly legend?: readonly LegendItem[];
  /** Where the legend lies within the axes. Left out, it is above them. */
  readonly corner?: `${'top' | 'bottom'}-${'left' | 'right'}`;
  /** It has a row to itself. */
  readonly isWide?: boolean;
  /** It keeps its height where the sheet is given one. */
  readonly isRigid?: boolean;
  readonly heightAt: (width: number, pen: Pen) => number;
  /** The charts of a column all leave the room that the widest tick labels need, so that their axes line up. */
  readonly tickWidthAt?: (height: number, pen: Pen) => number;
  readonly draw: (pen: Pen, box: Box, tickWidth: number) => DrawnPanel;
}

export interface Sheet {
  readonly title?: string;
  readonly legend?: readonly LegendItem[];
  readonly remark?: string;
  readonly cells: readonly Cell[];
  readonly columns: number;
  /** The key to the marks in the panels. */
  readonly key?: readonly LegendItem[];
  readonly tables?: readonly { readonly title: string; readonly table: Table }[];
  readonly footnote?: string;
}

export interface DrawnSheet extends Drawing {
  /** For each cell, the room within its axes. */
  readonly areas: readonly Box[];
}

/** In ems. */
const MARGINS = { titled: 1.2, bare: 0.4 };
const COLUMN_GAP = 1;
const ROW_GAP = 0.6;

interface SheetRow {
  readonly width: number;
  readonly cells: readonly { cell: Cell; head: Block; foot: Block }[];
  readonly headHeight: number;
  readonly bodyHeight: number;
  readonly footHeight: number;
}

/** The legend shares the title's line if both fit. */
function headOf(pen: Pen, { title = '', legend = [], corner }: Cell, width: number): Block {
  const words = textBlock(pen, title, width, { isBold: true });
  const items = legendBlock(pen, corner ? [] : legend, width - pen.em);
  const isBeside = words.width + items.width + 2.5 * pen.em <= width;
  const down = isBeside ? 0 : words.height;
  return {
    width,
    height: Math.max(words.height, down + items.height),
    drawAt: ({ x, y }) => [
      ...words.drawAt({ x, y }),
      ...items.drawAt({ x: x + width - pen.em - items.width, y: y + down }),
    ],
  };
}

function rowsOf(pen: Pen, { cells, columns }: Sheet, width: number): SheetRow[] {
  const groups: Cell[][] = [];
  for (const cell of cells) {
    const last = groups.at(-1);
    if (last && !cell.isWide && !last[0].isWide && last.length < columns) last.push(cell);
    else groups.push([cell]);
  }
  return groups.map((group) => {
    const count = group[0].isWide ? 1 : columns;
    const own = (width - (count - 1) * COLUMN_GAP * pen.em) / count;
    const parts = group.map((cell) => ({
      cell,
      head: headOf(pen, cell, own),
      foot: textBlock(pen, cell.caption ?? '', own, { isCentred: true }),
    }));
    return {
      width: own,
      cells: parts,
      headHeight: Math.max(...parts.map(({ head }) => head.height)),
      bodyHeight: Math.max(...group.map((cell) => cell.heightAt(own, pen))),
      footHeight: Math.max(...parts.map(({ foot }) => foot.height)) + ROW_GAP * pen.em,
    };
  });
}

function cornerLegend(pen: Pen, { legend = [], corner }: Cell, area: Box): Shape[] {
  if (!corner || legend.length === 0) return [];
  const [padding, inset] = [0.3 * pen.em, 0.6 * pen.em];
  const block = legendBlock(pen, legend, area.width - 2 * (padding + inset), true);
  const [width, height] = [block.width + 2 * padding, block.height + 2 * padding];
  const x = corner.endsWith('left') ? area.x + inset : area.x + area.width - inset - width;
  const y = corner.startsWith('top') ? area.y + inset : area.y + area.height - inset - height;
  return [
    {
      kind: 'path',
      runs: [cornersOf({ x, y, width, height })],
      fill: PAPER,
      stroke: GRID,
      width: 0.06 * pen.em,
    },
    ...block.drawAt({ x: x + padding, y: y + padding }),
  ];
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** With no height, the sheet is as tall as its panels like. */
export function drawSheet(pen: Pen, sheet: Sheet, width: number, height?: number): DrawnSheet {
  const { em } = pen;
  const margin = sheet.title ? MARGINS.titled : MARGINS.bare;
  const [left, inner] = [margin * em, width - 2 * margin * em];
  const spaced = (block: Block): Block => ({
    ...block,
    height: block.height && block.height + ROW_GAP * em,
  });
  const above = [
    textBlock(pen, sheet.title ?? '', inner, { isBold: true }),
    legendBlock(pen, sheet.legend ?? [], inner),
    textBlock(pen, sheet.remark ?? '', inner),
  ].map(spaced);
  const below = [
    spaced(legendBlock(pen, sheet.key ?? [], inner)),
    ...(sheet.tables ?? []).flatMap(({ title, table }) => [
      textBlock(pen, title, inner, { isBold: true }),
      spaced(tableBlock(pen, table, inner)),
    ]),
    spaced(textBlock(pen, sheet.footnote ?? '', inner)),
  ];
  const rows = rowsOf(pen, sheet, inner);
  const fixedHeight =
    (2 * margin - ROW_GAP) * em +
    sum([...above, ...below].map((block) => block.height)) +
    sum(rows.map((row) => row.headHeight + row.footHeight));
  const bodies = sum(rows.map((row) => row.bodyHeight));
  const isRigid = (row: SheetRow): boolean => row.cells.some(({ cell }) => cell.isRigid);
  const rigid = sum(rows.filter(isRigid).map((row) => row.bodyHeight));
  const stretch = height === undefined ? 1 : (height - fixedHeight - rigid) / (bodies - rigid);

  const heightOf = (row: SheetRow): number => row.bodyHeight * (isRigid(row) ? 1 : stretch);
  const tickWidthOf = (column: number): number =>
    Math.max(
      ...rows.map((row) => row.cells.at(column)?.cell.tickWidthAt?.(heightOf(row), pen) ?? 0),
    );

  const shapes: Shape[] = [];
  const areas: Box[] = [];
  let y = margin * em;
  const stack = (blocks: readonly Block[]): void => {
    for (const block of blocks) {
      shapes.push(...block.drawAt({ x: left, y }));
      y += block.height;
    }
  };
  stack(above);
  for (const row of rows) {
    const [top, bodyHeight] = [y + row.headHeight, heightOf(row)];
    row.cells.forEach(({ cell, head, foot }, column) => {
      const x = left + column * (row.width + COLUMN_GAP * em);
      const { shapes: own, area } = cell.draw(
        pen,
        {
          x,
          y: top,
          width: row.width,
          height: bodyHeight,
        },
        tickWidthOf(column),
      );
      const offCentre = area.x + area.width / 2 - (x + row.width / 2);
      shapes.push(
        ...head.drawAt({ x, y }),
        ...own,
        ...cornerLegend(pen, cell, area),
        ...foot.drawAt({
          x: x + Math.min(offCentre, (row.width - foot.width) / 2),
          y: top + bodyHeight,
        }),
      );
      areas.push(area);
    });
    y = top + bodyHeight + row.footHeight;
  }
  stack(below);
  return {
    width,
    height: Math.max(height ?? 0, y + (margin - ROW_GAP) * em - 1e-6),
    shapes,
    areas,
  };
}
