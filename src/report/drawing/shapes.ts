// A picture as plain shapes, in points from its top left corner. PNG, SVG, PDF and the bench all paint these.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Outline {
  readonly kind: 'path';
  /** Each is drawn without lifting the pen. */
  readonly runs: readonly (readonly Point[])[];
  readonly stroke?: string;
  readonly width?: number;
  readonly dash?: readonly number[];
  /** A path that is filled is closed too. */
  readonly fill?: string;
  readonly opacity?: number;
}

export interface Label extends Point {
  readonly kind: 'text';
  readonly text: string;
  readonly size: number;
  readonly colour: string;
  /** Which part of the text lies at x. Its baseline lies at y. */
  readonly anchor: 'start' | 'middle' | 'end';
  readonly isBold?: boolean;
  /** It reads upwards. */
  readonly isTurned?: boolean;
}

export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** For a canvas. */
  readonly image: unknown;
  /** For a file. */
  readonly encoded: () => { readonly type: 'png' | 'jpeg'; readonly bytes: Uint8Array };
}

export type Shape =
  | Outline
  | Label
  | { readonly kind: 'clip'; readonly box: Box; readonly shapes: readonly Shape[] }
  | { readonly kind: 'bitmap'; readonly box: Box; readonly bitmap: Bitmap };

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
}

/** The size of the type, which is the unit of all other sizes, and a way to measure text in it. */
export interface Pen {
  readonly em: number;
  readonly widthOf: (text: string, isBold?: boolean) => number;
}

export const INK = '#1a1a1a';
export const GRID = '#dcdcdc';
export const PAPER = '#ffffff';
/** In ems: from one baseline to the next, and from the middle of a digit down to its baseline. */
export const LINE_HEIGHT = 1.35;
export const HALF_CAP = 0.36;

export function label(
  { em }: Pen,
  text: string,
  x: number,
  y: number,
  style: Partial<Pick<Label, 'anchor' | 'colour' | 'isBold' | 'isTurned'>> = {},
): Label {
  return {
    kind: 'text',
    text: printable(text),
    x,
    y,
    size: em,
    colour: INK,
    anchor: 'start',
    ...style,
  };
}

function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export function stroke(points: readonly Point[], colour: string, width: number): Outline {
  return { kind: 'path', runs: [points], stroke: colour, width };
}

export function cornersOf({ x, y, width, height }: Box): Point[] {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
    { x, y },
  ];
}

export function polygon({ x, y }: Point, radius: number, corners: number, startRad = 0): Point[] {
  return Array.from({ length: corners + 1 }, (_, k) => {
    const rad = startRad + (2 * Math.PI * k) / corners;
    return { x: x + radius * Math.cos(rad), y: y + radius * Math.sin(rad) };
  });
}

export function boxesOverlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function holds(box: Box, { x, y }: Point): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}

/** The room that a label takes. */
export function boxOf(
  { widthOf }: Pen,
  { text, x, y, size, anchor, isBold, isTurned }: Label,
): Box {
  const length = widthOf(text, isBold);
  const before = { start: 0, middle: 0.5, end: 1 }[anchor] * length;
  return isTurned
    ? { x: x - 0.8 * size, y: y + before - length, width: size, height: length }
    : { x: x - before, y: y - 0.8 * size, width: length, height: size };
}

/** A label that lies over lines, which it fades. */
export function legible(pen: Pen, own: Label): Shape[] {
  return [{ kind: 'path', runs: [cornersOf(boxOf(pen, own))], fill: PAPER, opacity: 0.8 }, own];
}

/** As lines that fit. It breaks at spaces, and within a word only if that is wider than a line. */
export function wrapped({ widthOf }: Pen, text: string, width: number, isBold = false): string[] {
  const fits = (line: string): boolean => widthOf(line.trimEnd(), isBold) <= width;
  if (fits(text)) return [text];
  const lines = [''];
  for (const piece of text
    .split(/(?<= )(?! )/)
    // A range breaks after its dash, rather than within a number.
    .flatMap((word) => (fits(word) ? [word] : word.split(/(?<=–)/)))
    .flatMap((word) => (fits(word) ? [word] : [...word]))) {
    if (fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}

/** Something that has been given its size, and can be drawn anywhere. */
export interface Block {
  readonly width: number;
  readonly height: number;
  readonly drawAt: (corner: Point) => Shape[];
}

export function textBlock(
  pen: Pen,
  text: string,
  width: number,
  style: Partial<Pick<Label, 'isBold' | 'colour'>> & { readonly isCentred?: boolean } = {},
): Block {
  const { isCentred, ...own } = style;
  const lines = text === '' ? [] : wrapped(pen, text, width, own.isBold);
  const step = LINE_HEIGHT * pen.em;
  return {
    width: Math.max(0, ...lines.map((line) => pen.widthOf(line, own.isBold))),
    height: lines.length * step,
    drawAt: ({ x, y }) =>
      lines.map((line, k) =>
        label(pen, line, x + (isCentred ? width / 2 : 0), y + pen.em + k * step, {
          ...own,
          anchor: isCentred ? 'middle' : 'start',
        }),
      ),
  };
}
