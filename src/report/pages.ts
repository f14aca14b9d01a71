// Lays a document out on A4 pages, as plain shapes, which threads can hand to each other. Sizes are in points.
import type { ReportDocument, Section } from './document.js';
import { onPage, widthOnPage, type Type } from './drawing/page-fonts.js';
import type { Drawing, Point, Shape } from './drawing/shapes.js';
import type { Table } from './tables.js';

const PAGE = { width: 595.28, height: 841.89 };
const MARGIN = 36;
/** The room for a figure. It is drawn at its true size, so that its type stays as large as the text's. */
export const PAGE_BODY = { width: PAGE.width - 2 * MARGIN, height: PAGE.height - 2 * MARGIN - 8 };
const BODY: Type = { size: 8 };
const LEADING = 1.2;
const CELL = { across: 3, down: 1.4 };
const TONES = {
  pass: { fill: '#e3f4e6', ink: '#14532d' },
  fail: { fill: '#fde7e7', ink: '#8a1111' },
  caution: { fill: '#fff3d1', ink: '#664400' },
};
const INK = '#000000';

/** A strip across the page, which no page break cuts. */
interface PageStrip {
  readonly height: number;
  readonly at: (top: number) => readonly Shape[];
  readonly staysWithNext?: boolean;
  readonly startsPage?: boolean;
  /** A table's header, to repeat if this strip comes first on a page. */
  readonly header?: PageStrip;
}

/** A number stays with its unit. A word that is too long for a line, such as a hash, is cut. */
function linesOf(text: string, width: number, type: Type): string[] {
  const fits = (line: string): boolean => widthOnPage(line, type) <= width + 0.01;
  const whole = onPage(text, type);
  if (fits(whole)) return [whole];
  const lines = [''];
  for (const word of whole.split(/(?<= )(?!(?:dB|[kMG]?Hz|[nµm]s|%|mm)(?!\w))/)) {
    for (const piece of fits(word.trimEnd()) ? [word] : word) {
      if (lines.at(-1) && !fits((lines.at(-1) + piece).trimEnd())) lines.push('');
      lines[lines.length - 1] += piece;
    }
  }
  return lines.map((line) => line.trimEnd());
}

function labels(
  lines: readonly string[],
  x: number,
  top: number,
  type: Type,
  colour = INK,
): Shape[] {
  return lines.map((text, k) => ({
    kind: 'text',
    text,
    x,
    y: top + (k * LEADING + 0.93) * type.size,
    ...type,
    colour,
    anchor: 'start',
  }));
}

function band(top: number, height: number, fill: string): Shape {
  const [left, right, bottom] = [MARGIN, MARGIN + PAGE_BODY.width, top + height];
  return {
    kind: 'path',
    fill,
    runs: [
      [
        { x: left, y: top },
        { x: right, y: top },
        { x: right, y: bottom },
        { x: left, y: bottom },
      ],
    ],
  };
}

function rule(x: number, y: number, length: number, stroke: string): Shape {
  return {
    kind: 'path',
    stroke,
    width: 0.4,
    runs: [
      [
        { x, y },
        { x: x + length, y },
      ],
    ],
  };
}

function gap(height: number): PageStrip {
  return { height, at: () => [], staysWithNext: true };
}

function paragraph(text: string, type: Type, bullet = ''): PageStrip[] {
  const indent = bullet ? type.size : 0;
  return linesOf(text, PAGE_BODY.width - indent, type).map((line, k) => ({
    height: LEADING * type.size,
    at: (top) => [
      ...labels(bullet && k === 0 ? [bullet] : [], MARGIN, top, type),
      ...labels([line], MARGIN + indent, top, type),
    ],
    staysWithNext: type.isBold,
  }));
}

function banner({ text, tone }: ReportDocument['banners'][number]): PageStrip {
  const type = { size: 11, isBold: true };
  const lines = linesOf(text, PAGE_BODY.width - 12, type);
  const height = lines.length * LEADING * type.size + 8;
  return {
    height: height + 3,
    at: (top) => [
      band(top, height, TONES[tone].fill),
      ...labels(lines, MARGIN + 6, top + 4, type, TONES[tone].ink),
    ],
  };
}

/** Where the table is too wide, its widest columns share what the others leave. */
function columnWidths(table: Table): number[] {
  const natural = table[0].map((_, column) =>
    table.reduce(
      (most, row) => Math.max(most, widthOnPage(onPage(row[column], BODY), BODY) + 2 * CELL.across),
      0,
    ),
  );
  let room = PAGE_BODY.width;
  let cap = Infinity;
  for (const [k, width] of [...natural].sort((a, b) => a - b).entries()) {
    cap = room / (natural.length - k);
    if (width > cap) return natural.map((own) => Math.min(own, cap));
    room -= width;
  }
  return natural.map((width) => width + (natural.length > 2 ? room / natural.length : 0));
}

function tableStrips(table: Table, hasHeader: boolean, rows: Section['rows'] = []): PageStrip[] {
  const widths = columnWidths(table);
  const lefts = widths.map((_, column) => widths.slice(0, column).reduce((a, b) => a + b, MARGIN));
  const strips = table.map((row, k): PageStrip => {
    const cells = row.map((cell, column) => linesOf(cell, widths[column] - 2 * CELL.across, BODY));
    const height =
      Math.max(...cells.map((lines) => lines.length)) * LEADING * BODY.size + 2 * CELL.down;
    const isHeader = hasHeader && k === 0;
    const tone = rows[k - 1]?.tone;
    const look = isHeader ? { fill: '#e9ecef', ink: INK } : tone && TONES[tone];
    return {
      height,
      staysWithNext: isHeader,
      at: (top) => [
        ...(look ? [band(top, height, look.fill)] : []),
        rule(MARGIN, top + height, PAGE_BODY.width, '#bbbbbb'),
        ...cells.flatMap((lines, column) =>
          labels(lines, lefts[column] + CELL.across, top + CELL.down, BODY, look?.ink),
        ),
      ],
    };
  });
  return [
    ...strips.map((strip, k) => (hasHeader && k > 0 ? { ...strip, header: strips[0] } : strip)),
    { height: 4, at: () => [] },
  ];
}

function signatureStrip(captions: readonly string[]): PageStrip {
  const width = PAGE_BODY.width / captions.length;
  return {
    height: 42,
    at: (top) =>
      captions.flatMap((caption, k) => [
        rule(MARGIN + k * width, top + 30, width - 16, INK),
        ...labels([caption], MARGIN + k * width, top + 32, BODY),
      ]),
  };
}

function placed(shape: Shape, top: number, zoom: number): Shape {
  const move = ({ x, y }: Point): Point => ({ x: MARGIN + zoom * x, y: top + zoom * y });
  if (shape.kind === 'text') return { ...shape, ...move(shape), size: zoom * shape.size };
  if (shape.kind === 'path') return { ...shape, runs: shape.runs.map((run) => run.map(move)) };
  const box = {
    ...move(shape.box),
    width: zoom * shape.box.width,
    height: zoom * shape.box.height,
  };
  if (shape.kind === 'bitmap') return { ...shape, box };
  return { ...shape, box, shapes: shape.shapes.map((own) => placed(own, top, zoom)) };
}

function drawingStrip({ height, shapes }: Drawing): PageStrip {
  const zoom = Math.min(1, PAGE_BODY.height / height);
  return {
    height: zoom * height,
    startsPage: true,
    at: (top) => shapes.map((shape) => placed(shape, top, zoom)),
  };
}

function sectionStrips({
  heading,
  drawing,
  table,
  rows,
  facts,
  items = [],
  signatures,
}: Section): PageStrip[] {
  return [
    ...(heading ? [gap(6), ...paragraph(heading, { size: 10, isBold: true }), gap(2)] : []),
    ...(drawing ? [drawingStrip(drawing)] : []),
    ...(table ? tableStrips(table, true, rows) : []),
    ...(facts ? tableStrips(facts, false) : []),
    ...items.flatMap((item) => [...paragraph(item, BODY, '•'), { height: 2, at: () => [] }]),
    ...(signatures ? [signatureStrip(signatures)] : []),
  ];
}

function paginated(strips: readonly PageStrip[]): Shape[][] {
  const pages: Shape[][] = [[]];
  let used = 0;
  const put = ({ at, height }: PageStrip): void => {
    pages[pages.length - 1].push(...at(MARGIN + used));
    used += height;
  };
  const neededAt = (k: number): number =>
    strips[k].height + (strips[k].staysWithNext && k + 1 < strips.length ? neededAt(k + 1) : 0);
  strips.forEach((strip, k) => {
    if (used > 0 && (strip.startsPage || used + neededAt(k) > PAGE_BODY.height)) {
      pages.push([]);
      used = 0;
      if (strip.header) put(strip.header);
    }
    put(strip);
  });
  return pages;
}

export function pagesOf({ title, banners, sections }: ReportDocument): Drawing[] {
  const pages = paginated([
    ...paragraph(title, { size: 14, isBold: true }),
    gap(5),
    ...banners.map(banner),
    ...sections.flatMap(sectionStrips),
  ]);
  return pages.map((shapes, k) => {
    const [footer] = linesOf(`Page ${k + 1} of ${pages.length}. ${title}`, PAGE_BODY.width, BODY);
    return {
      ...PAGE,
      shapes: [...shapes, ...labels([footer], MARGIN, PAGE.height - MARGIN, BODY, '#555555')],
    };
  });
}
