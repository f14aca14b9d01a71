import type { Table } from '../tables.js';
import { GRID, INK, stroke, textBlock, type Block, type Pen } from './shapes.js';

/** In ems. */
const SPACE = 1.2;
const PADDING = 0.3;

/** Each column gets what it needs. Where they need more than there is, the widest share what the others leave. */
function columnWidths(needs: readonly number[], width: number): number[] {
  const total = needs.reduce((sum, need) => sum + need, 0);
  if (total <= width) return needs.map((need) => need + (width - total) / needs.length);
  const rising = needs.toSorted((a, b) => a - b);
  let [left, k] = [width, 0];
  while (rising[k] < left / (rising.length - k)) left -= rising[k++];
  return needs.map((need) => Math.min(need, left / (rising.length - k)));
}

/** Text that is too wide for its column takes more lines. */
export function tableBlock(pen: Pen, table: Table, width: number): Block {
  const { em } = pen;
  const widths = columnWidths(
    table[0].map(
      (_, column) =>
        Math.max(
          ...table.map((row, r) => (row.length > 1 ? pen.widthOf(row[column], r === 0) : 0)),
        ) +
        SPACE * em +
        0.01,
    ),
    width,
  );
  let height = 0;
  const rows = table.map((row, r) => {
    const isBold = r === 0 || row.length === 1;
    const cells = row.map((cell, column) =>
      textBlock(pen, cell, (row.length === 1 ? width : widths[column]) - SPACE * em, { isBold }),
    );
    const top = height;
    height += Math.max(...cells.map((cell) => cell.height)) + PADDING * em;
    return { cells, top, bottom: height, isBold };
  });
  const lefts = widths.map((_, column) =>
    widths.slice(0, column).reduce((sum, own) => sum + own, 0),
  );
  return {
    width,
    height,
    drawAt: ({ x, y }) =>
      rows.flatMap(({ cells, top, bottom, isBold }) => [
        ...cells.flatMap((cell, column) =>
          cell.drawAt({ x: x + lefts[column], y: y + top + (PADDING * em) / 2 }),
        ),
        stroke(
          [
            { x, y: y + bottom },
            { x: x + width, y: y + bottom },
          ],
          isBold ? INK : GRID,
          0.06 * em,
        ),
      ]),
  };
}
