// The Smith chart. Its points are reflection coefficients, and its grid is in normalised impedance.
import { complex, divide } from '../../network/complex.js';
import type { Chart } from './chart.js';
import type { DrawnPanel } from './sheet.js';
import { drawLine, drawNotes, type Place } from './lines.js';
import {
  boxOf,
  HALF_CAP,
  INK,
  label,
  legible,
  boxesOverlap,
  type Box,
  type Label,
  type Pen,
  type Point,
} from './shapes.js';

/** The most telling first: a small chart has room to label only some. */
const GRID_VALUES = [1, 0.5, 2, 0.2, 5];
const GRID_COLOUR = '#c8c8c8';
const LABEL_COLOUR = '#555555';
const ANGLES = Array.from({ length: 97 }, (_, k) => (k / 96 - 0.5) * 0.99999 * Math.PI);

/** Γ = (z − 1)/(z + 1) */
function reflection(resistance: number, reactance: number): Point {
  const { re, im } = divide(complex(resistance - 1, reactance), complex(resistance + 1, reactance));
  return { x: re, y: im };
}

const circleOf = (r: number): Point[] =>
  ANGLES.map((rad) => reflection(r, (1 + r) * Math.tan(rad)));
const REACTANCES = GRID_VALUES.flatMap((x) => [x, -x]);
const GRID = [
  ...GRID_VALUES.map(circleOf),
  ...[0, ...REACTANCES].map((x) => ANGLES.slice(48).map((rad) => reflection(Math.tan(rad), x))),
].flatMap((curve) => [...curve, { x: NaN, y: NaN }]);

function gridLabels(pen: Pen, place: Place): Label[] {
  const { em } = pen;
  const style = { colour: LABEL_COLOUR };
  const all = [
    ...[1, 0, ...GRID_VALUES.slice(1)].map((r) => {
      const { x, y } = place(reflection(r, 0));
      return label(pen, String(r), x + 0.2 * em, y - 0.3 * em, style);
    }),
    ...REACTANCES.map((reactance) => {
      const [rim, text] = [
        reflection(0, reactance),
        `${reactance > 0 ? '' : '−'}j${Math.abs(reactance)}`,
      ];
      const { x, y } = place(rim);
      const away = Math.tanh(3 * rim.x) * (pen.widthOf(text) / 2) + 0.3 * em * rim.x;
      return label(pen, text, x + away, y + (HALF_CAP - 0.85 * rim.y) * em, {
        ...style,
        anchor: 'middle',
      });
    }),
  ];
  const padded = (own: Label): Box => {
    const box = boxOf(pen, own);
    return { ...box, width: box.width + 0.4 * em };
  };
  return all.reduce<Label[]>(
    (kept, own) =>
      kept.some((other) => boxesOverlap(padded(other), padded(own))) ? kept : [...kept, own],
    [],
  );
}

/** `reach` is the largest |Γ| that must show, which is over 1 for an active part. */
export function drawSmith(
  pen: Pen,
  { lines, notes = [] }: Pick<Chart, 'lines' | 'notes'>,
  reach: number,
  box: Box,
): DrawnPanel {
  const half = Math.max(
    pen.em,
    Math.min(box.width / 2 - 2.9 * pen.em, box.height / 2 - 1.5 * pen.em),
  );
  const radius = half / Math.max(1, reach);
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  const place: Place = ({ x, y }) => ({ x: middle.x + radius * x, y: middle.y - radius * y });
  const labels = gridLabels(pen, place);
  const drawn = lines.flatMap((line) => drawLine(pen, line, place));
  return {
    area: { x: middle.x - radius, y: middle.y - radius, width: 2 * radius, height: 2 * radius },
    shapes: [
      ...drawLine(pen, { points: GRID, colour: GRID_COLOUR, width: 0.06 }, place),
      ...drawLine(pen, { points: circleOf(0), colour: INK, width: 0.08 }, place),
      { kind: 'clip', box, shapes: drawn },
      ...labels.flatMap((own) => legible(pen, own)),
      ...drawNotes(pen, notes, place, box, {
        lines: drawn,
        labels: labels.map((own) => boxOf(pen, own)),
      }),
    ],
  };
}
