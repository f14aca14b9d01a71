// The board to scale, with its six dimensions, after Fig. 7 of Wang et al.
import type { Cause } from '../../diagnosis/record.js';
import { feedOn, type Board } from '../../model/board.js';
import { COUPLER_ROLES } from '../../parts/coupler.js';
import type { DrawnPanel } from '../drawing/sheet.js';
import {
  cornersOf,
  HALF_CAP,
  INK,
  label,
  polygon,
  stroke,
  textBlock,
  type Block,
  type Box,
  type Pen,
  type Point,
  type Shape,
} from '../drawing/shapes.js';
import type { Illustration } from './figure.js';
import { LIMIT_COLOUR } from './styles.js';

/** What a diagnosis blames, and that in words. */
export interface Blame {
  readonly causes: readonly Pick<Cause, 'parameter' | 'role'>[];
  readonly words: string;
}

interface BoardSketch {
  readonly board: Board;
  readonly feedMm: number;
  readonly blame?: Blame;
  readonly isGrey?: boolean;
}

/** In ems: the room for the labels above the copper and below it, and how far a feed is drawn. */
const [ABOVE, BELOW, FEED_LENGTH] = [2.6, 3.4, 2.4];
const MAX_COPPER_HEIGHT = 12;

function scaleOf(
  { board: { L1, L2, W1, W2, G1, G2 }, feedMm }: BoardSketch,
  width: number,
  em: number,
): { perMm: number; half: number } {
  const acrossMm = Math.max(2 * W2 + G2, 2 * W1 + G1);
  const perMm = Math.min(
    (width - 2 * em) / (2 * L1 + L2 + 2 * feedMm),
    (MAX_COPPER_HEIGHT * em) / acrossMm,
  );
  return { perMm, half: (perMm * acrossMm) / 2 + FEED_LENGTH * em };
}

function captionOf(pen: Pen, { board, feedMm, blame }: BoardSketch, width: number): Block[] {
  const mm = (size: number): number => Number(size.toPrecision(3));
  const words = `To scale, in mm. The substrate is ${board.height} thick, with εr ${board.epsR}; the feeds are ${mm(feedMm)} wide. Ports: ${COUPLER_ROLES.map((role, k) => `${k + 1}\u00a0${role}`).join(', ')}.`;
  return [
    textBlock(pen, blame?.words ?? '', width, { isBold: true, colour: LIMIT_COLOUR }),
    textBlock(pen, words, width),
  ];
}

function arrowhead({ em }: Pen, tip: Point, towardsRad: number, fill: string): Shape {
  const back = (turnRad: number): Point => ({
    x: tip.x - 0.5 * em * Math.cos(towardsRad + turnRad),
    y: tip.y - 0.5 * em * Math.sin(towardsRad + turnRad),
  });
  return { kind: 'path', runs: [[tip, back(0.3), back(-0.3)]], fill };
}

function drawBoard(pen: Pen, layout: BoardSketch, box: Box): DrawnPanel {
  const { em } = pen;
  const { board, feedMm, blame, isGrey } = layout;
  const { perMm, half } = scaleOf(layout, box.width, em);
  const middle = { x: box.x + box.width / 2, y: box.y + ABOVE * em + half };
  const xAt = (mm: number): number => middle.x + mm * perMm;
  const yAt = (mm: number): number => middle.y + mm * perMm;
  const [inner, outer, tip] = [
    board.L2 / 2,
    board.L2 / 2 + feedMm,
    board.L2 / 2 + feedMm + board.L1,
  ];
  const isBlamed = (...names: string[]): boolean =>
    blame?.causes.some(({ parameter }) => names.includes(parameter)) ?? false;
  const thin = 0.06 * em;

  const copper = (
    left: number,
    right: number,
    top: number,
    bottom: number,
    isMarked: boolean,
  ): Shape => ({
    kind: 'path',
    runs: [
      cornersOf({ x: xAt(left), y: top, width: xAt(right) - xAt(left), height: bottom - top }),
    ],
    fill:
      isMarked || isBlamed('etch')
        ? isGrey
          ? '#6b6b6b'
          : '#f0524f'
        : isGrey
          ? '#b0b0b0'
          : '#d9a765',
  });
  const strips = [-1, 1].flatMap((down) => {
    const pair = (gap: number, width: number): [number, number] => [
      yAt((down * gap) / 2),
      yAt(down * (gap / 2 + width)),
    ];
    return [
      ...[-1, 1].flatMap((right) => {
        const port = down + 1 + (right + 1) / 2;
        const isBad = blame?.causes.some(({ role }) => role === COUPLER_ROLES[port]) ?? false;
        const end = { x: xAt((right * (inner + outer)) / 2), y: middle.y + down * half };
        const number = { x: xAt(right * outer) + right * 0.9 * em, y: end.y - down * 0.7 * em };
        return [
          copper(
            right * outer,
            right * tip,
            ...pair(board.G1, board.W1),
            isBlamed('L1', 'W1', 'G1'),
          ),
          copper(right * inner, right * outer, yAt((down * board.G2) / 2), end.y, isBad),
          stroke(
            polygon(number, 0.68 * em, 24),
            isBad ? LIMIT_COLOUR : INK,
            isBad ? 3 * thin : thin,
          ),
          label(pen, String(port + 1), number.x, number.y + HALF_CAP * em, { anchor: 'middle' }),
        ];
      }),
      copper(-outer, outer, ...pair(board.G2, board.W2), isBlamed('L2', 'W2', 'G2')),
    ];
  });

  const sizeLabel = (name: 'L1' | 'L2' | 'W1' | 'W2' | 'G1' | 'G2', x: number, y: number): Shape =>
    label(pen, `${name} = ${Number(board[name].toFixed(3))}`, x, y, {
      anchor: 'middle',
      ...(isBlamed(name) && { colour: LIMIT_COLOUR, isBold: true }),
    });
  const lengthMark = (name: 'L1' | 'L2', from: number, to: number, labelX: number): Shape[] => {
    const y = middle.y - half - 0.8 * em;
    const [left, right] = [from, to].map((mm) => ({ x: xAt(mm), y }));
    const reach = (mm: number): number =>
      (mm === -tip ? yAt(-board.G1 / 2 - board.W1) : middle.y - half) - 0.2 * em;
    return [
      stroke([left, right], INK, thin),
      arrowhead(pen, left, Math.PI, INK),
      arrowhead(pen, right, 0, INK),
      ...[from, to].map((mm) =>
        stroke(
          [
            { x: xAt(mm), y: y - 0.4 * em },
            { x: xAt(mm), y: reach(mm) },
          ],
          INK,
          thin,
        ),
      ),
      sizeLabel(name, labelX, y - 0.6 * em),
    ];
  };
  // Widths and gaps are too fine to hold their arrows, so those point at them from outside.
  const widthMark = (
    name: 'W1' | 'W2' | 'G1' | 'G2',
    xMm: number,
    fromMm: number,
    slot: number,
  ): Shape[] => {
    const x = xAt(xMm);
    const [top, bottom] = [fromMm, fromMm + board[name]].map((mm) => ({ x, y: yAt(mm) }));
    const end = { x: box.x + (box.width * (slot + 0.5)) / 4, y: middle.y + half + 1.5 * em };
    const near = Math.abs(end.x - x) > box.width / 10 || box.width < 50 * em ? end : { ...end, x };
    return [
      stroke([{ x, y: top.y - 1.1 * em }, top], INK, thin),
      stroke([bottom, { x, y: middle.y + half + 0.3 * em }, near], INK, thin),
      arrowhead(pen, top, Math.PI / 2, INK),
      arrowhead(pen, bottom, -Math.PI / 2, INK),
      sizeLabel(name, near.x, near.y + 1.1 * em),
    ];
  };
  const substrate = {
    x: xAt(-tip) - 0.8 * em,
    y: middle.y - half,
    width: 2 * tip * perMm + 1.6 * em,
    height: 2 * half,
  };
  const isOfSubstrate = isBlamed('epsR', 'height');
  const stubMiddle = (outer + tip) / 2;
  const [finding, caption] = captionOf(pen, layout, box.width);
  const below = middle.y + half + BELOW * em;
  const shapes = [
    {
      kind: 'path',
      runs: [cornersOf(substrate)],
      fill: isOfSubstrate && !isGrey ? '#fde7e7' : '#f3f3f3',
      ...(isOfSubstrate && { stroke: LIMIT_COLOUR, width: 3 * thin }),
    } as const,
    ...strips,
    ...lengthMark(
      'L1',
      -tip,
      -outer,
      Math.max(box.x + 3.2 * em, Math.min(xAt(-stubMiddle), middle.x - 7 * em)),
    ),
    ...lengthMark('L2', -inner, inner, middle.x),
    ...widthMark('W1', -stubMiddle, board.G1 / 2, 0),
    ...widthMark('W2', -inner / 2, board.G2 / 2, 1),
    ...widthMark('G2', inner / 2, -board.G2 / 2, 2),
    ...widthMark('G1', stubMiddle, -board.G1 / 2, 3),
    ...finding.drawAt({ x: box.x, y: below }),
    ...caption.drawAt({ x: box.x, y: below + finding.height }),
  ];
  return { shapes, area: box };
}

export function boardPart(board: Board, z0Ohms: number, blame?: Blame): Illustration {
  return {
    name: 'board',
    title: 'The board, as drawn',
    cellFor: ({ blackAndWhite }) => {
      const layout = { board, feedMm: feedOn(board, z0Ohms).widthMm, blame, isGrey: blackAndWhite };
      return {
        isWide: true,
        isRigid: true,
        heightAt: (width, pen) =>
          captionOf(pen, layout, width).reduce(
            (sum, { height }) => sum + height,
            2 * scaleOf(layout, width, pen.em).half + (ABOVE + BELOW) * pen.em,
          ),
        draw: (pen, box) => drawBoard(pen, layout, box),
      };
    },
  };
}
