import { drawLine, type LineStyle } from './lines.js';
import { HALF_CAP, LINE_HEIGHT, textBlock, type Block, type Pen } from './shapes.js';

export interface LegendItem {
  readonly text: string;
  readonly style: LineStyle;
}

/** In ems. */
const SAMPLE_LENGTH = 2.4;
const INDENT = SAMPLE_LENGTH + 0.4;
const SPACE = 1.1;

function itemBlock(pen: Pen, { text, style }: LegendItem, width: number): Block {
  const { em } = pen;
  const words = textBlock(pen, text, width - INDENT * em);
  const half = style.fill ? 0.4 : 0;
  const outline = [
    [0, -half],
    [SAMPLE_LENGTH, -half],
    [SAMPLE_LENGTH, half],
    [0, half],
  ];
  const points = outline.slice(0, style.fill ? 4 : 2).map(([x, y]) => ({ x, y }));
  return {
    width: INDENT * em + words.width,
    height: Math.max(words.height, LINE_HEIGHT * em),
    drawAt: (corner) => [
      ...drawLine(
        pen,
        { ...style, points, dots: [{ x: SAMPLE_LENGTH / 2, y: 0 }] },
        ({ x, y }) => ({
          x: corner.x + x * em,
          y: corner.y + (y + 1 - HALF_CAP) * em,
        }),
      ),
      ...words.drawAt({ ...corner, x: corner.x + INDENT * em }),
    ],
  };
}

/** Side by side for as long as they fit, or else one under the other. */
export function legendBlock(
  pen: Pen,
  items: readonly LegendItem[],
  width: number,
  isStacked = false,
): Block {
  let [x, y, bottom, widest] = [0, 0, 0, 0];
  const placed = items.map((item) => {
    const block = itemBlock(pen, item, width);
    if (x > 0 && (isStacked || x + block.width > width)) [x, y] = [0, bottom];
    const own = { block, x, y };
    [widest, bottom] = [Math.max(widest, x + block.width), Math.max(bottom, y + block.height)];
    x += block.width + SPACE * pen.em;
    return own;
  });
  return {
    width: widest,
    height: bottom,
    drawAt: (corner) =>
      placed.flatMap(({ block, x, y }) => block.drawAt({ x: corner.x + x, y: corner.y + y })),
  };
}
