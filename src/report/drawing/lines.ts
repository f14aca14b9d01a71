// Lines, symbols and notes on a chart, in the chart's own values.
import {
  boxOf,
  HALF_CAP,
  holds,
  label,
  legible,
  boxesOverlap,
  PAPER,
  polygon,
  type Box,
  type Outline,
  type Pen,
  type Point,
  type Shape,
} from './shapes.js';

/** Corners, the angle of the first, and the radius in ems. */
const SYMBOLS = {
  circle: [14, 0, 0.27],
  square: [4, Math.PI / 4, 0.33],
  diamond: [4, 0, 0.34],
  up: [3, -Math.PI / 2, 0.36],
  down: [3, Math.PI / 2, 0.4],
  star: [5, -Math.PI / 2, 0.32],
  bar: [2, Math.PI / 2, 0.35],
  dot: [6, 0, 0.1],
} as const;

/** Sizes are in ems. */
export interface LineStyle {
  readonly colour: string;
  /** At 0, only its symbols and its fill are drawn. */
  readonly width: number;
  readonly dash?: readonly number[];
  readonly symbol?: keyof typeof SYMBOLS;
  /** Of its symbols. They are white inside otherwise. */
  readonly inside?: string;
  readonly fill?: string;
  readonly opacity?: number;
}

export interface Line extends LineStyle {
  /** A NaN breaks the line. */
  readonly points: readonly Point[];
  /** Where the symbols go; at every point if left out. */
  readonly dots?: readonly Point[];
}

/** A few words beside a point. */
export interface Note extends Point {
  readonly text: string;
  readonly colour?: string;
}

/** From a chart's values to the page. */
export type Place = (point: Point) => Point;

function runsOf(points: readonly Point[], place: Place): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of points) {
    const placed = place(point);
    if (Number.isFinite(placed.x + placed.y)) runs[runs.length - 1].push(placed);
    else if (runs[runs.length - 1].length > 0) runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

function symbolsAt({ em }: Pen, style: LineStyle, dots: readonly Point[]): Outline[] {
  const { symbol, colour, inside = PAPER } = style;
  if (!symbol || dots.length === 0) return [];
  const [corners, startRad, radius] = SYMBOLS[symbol];
  const runs = dots.map((dot) => polygon(dot, radius * em, corners, startRad));
  return [{ kind: 'path', runs, stroke: colour, width: 0.1 * em, fill: inside }];
}

export function drawLine(pen: Pen, line: Line, place: Place): Outline[] {
  const { colour, width, dash, fill, opacity, points, dots = points } = line;
  const runs = runsOf(points, place);
  const ink = width > 0 && {
    stroke: colour,
    width: width * pen.em,
    dash: dash?.map((size) => size * pen.em),
  };
  // A sweep whose points are all apart would not show.
  const lone = !line.symbol && ink && runs.every((run) => run.length === 1) ? runs.flat() : [];
  return [
    ...(ink || fill ? [{ kind: 'path', runs, fill, opacity, ...ink } as const] : []),
    ...symbolsAt(pen, { ...line, symbol: 'dot', inside: colour }, lone),
    ...symbolsAt(pen, line, line.symbol ? runsOf(dots, place).flat() : []),
  ];
}

/** In the order in which they are tried: to the right or left, and above or below. */
const SIDES = [
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
];
const DISTANCES = [1, 2.4, 3.8];

function crossings(box: Box, lines: readonly Outline[]): number {
  const crosses = (a: Point, b: Point): boolean =>
    Math.max(a.x, b.x) > box.x &&
    Math.min(a.x, b.x) < box.x + box.width &&
    Math.max(a.y, b.y) > box.y &&
    Math.min(a.y, b.y) < box.y + box.height;
  return lines.filter(
    ({ runs, stroke }) =>
      stroke && runs.some((run) => run.some((point, k) => crosses(point, run[k + 1] ?? point))),
  ).length;
}

/** Each goes on the side of its point where it covers least: never on another label, and never off the chart. */
export function drawNotes(
  pen: Pen,
  notes: readonly Note[],
  place: Place,
  area: Box,
  { lines, labels = [] }: { readonly lines: readonly Outline[]; readonly labels?: readonly Box[] },
): Shape[] {
  const taken = [...labels];
  return notes.flatMap((note) => {
    const at = place(note);
    const options = DISTANCES.flatMap((distance) =>
      SIDES.map(([right, down]) => {
        const text = label(
          pen,
          note.text,
          at.x + 0.55 * right * pen.em,
          at.y + (HALF_CAP + down * distance) * pen.em,
          {
            anchor: (['end', 'middle', 'start'] as const)[right + 1],
            ...(note.colour && { colour: note.colour }),
          },
        );
        return { text, box: boxOf(pen, text), distance };
      }),
    ).filter(
      ({ box }) =>
        holds(area, box) &&
        holds(area, { x: box.x + box.width, y: box.y + box.height }) &&
        !taken.some((other) => boxesOverlap(other, { ...box, x: box.x - 1, width: box.width + 2 })),
    );
    let best: (typeof options)[number] | undefined;
    let lowest = Infinity;
    for (const option of options) {
      // The nearest come first, so most need no search of the lines.
      if (option.distance >= lowest) break;
      const cost = option.distance + crossings(option.box, lines);
      if (cost < lowest) [best, lowest] = [option, cost];
    }
    if (!best) return [];
    taken.push(best.box);
    return legible(pen, best.text);
  });
}
