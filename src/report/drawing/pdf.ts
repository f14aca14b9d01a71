// Shapes as PDF vectors, with the fonts embedded.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { FONT_FILES } from './fonts.js';
import type { Drawing, Label, Outline, Shape } from './shapes.js';

export type Pdf = PDFKit.PDFDocument;

/** What we use of the font objects that pdfkit opens. */
export interface Font {
  readonly unitsPerEm: number;
  hasGlyphForCodePoint(code: number): boolean;
  glyphForCodePoint(code: number): { readonly advanceWidth: number };
  layout(text: string): { readonly advanceWidth: number };
}

/** It has the fonts `regular` and `bold`. Helvetica would garble Greek and the minus sign. */
export function newPdf(
  options: PDFKit.PDFDocumentOptions,
  fonts: Readonly<Record<keyof typeof FONT_FILES, string | Font>> = FONT_FILES,
): Pdf {
  // A font that was first opened by its path is opened anew at each use of its name.
  return new PDFDocument({ ...options, font: '' })
    .registerFont('regular', fonts.regular as string)
    .registerFont('bold', fonts.bold as string)
    .font('regular');
}

/** The one in use. */
export function fontIn(pdf: Pdf): Font {
  return (pdf as unknown as { _font: { font: Font } })._font.font;
}

/** A letter that the font lacks is given as its code point; an empty box would lose a serial number. */
export function printable(font: Font, text: string): string {
  return text.replace(/[^ -~]/gu, (letter) => {
    const code = letter.codePointAt(0) ?? 0;
    const isPrintable = font.hasGlyphForCodePoint(code) && !/\p{C}/u.test(letter);
    return isPrintable ? letter : `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
  });
}

function rounded(points: number): number {
  return Math.round(points * 1000) / 1000;
}

function drawOutline(
  pdf: Pdf,
  { runs, stroke, width = 1, dash = [], fill, opacity }: Outline,
): void {
  if (runs.length === 0) return;
  if (fill) pdf.fillColor(fill, opacity);
  if (stroke) pdf.strokeColor(stroke).lineWidth(width).lineJoin('round');
  if (dash.length > 0) pdf.dash(dash as unknown as number, {});
  for (const run of runs) {
    // In one piece, as pdfkit makes a buffer for each call.
    pdf.addContent(
      run.map(({ x, y }, k) => `${rounded(x)} ${rounded(y)} ${k === 0 ? 'm' : 'l'}`).join('\n'),
    );
    if (fill) pdf.closePath();
  }
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function drawLabel(pdf: Pdf, { text, x, y, size, colour, anchor, isBold, isTurned }: Label): void {
  const own = printable(fontIn(pdf.font(isBold ? 'bold' : 'regular', size)), text);
  const before = { start: 0, middle: 0.5, end: 1 }[anchor] * pdf.widthOfString(own);
  if (isTurned) pdf.rotate(-90, { origin: [x, y] });
  pdf.fillColor(colour).text(own, x - before, y, { lineBreak: false, baseline: 'alphabetic' });
}

function drawShapes(pdf: Pdf, shapes: readonly Shape[]): void {
  for (const shape of shapes) {
    pdf.save();
    if (shape.kind === 'path') drawOutline(pdf, shape);
    else if (shape.kind === 'text') drawLabel(pdf, shape);
    else {
      const { x, y, width, height } = shape.box;
      if (shape.kind === 'clip') drawShapes(pdf.rect(x, y, width, height).clip(), shape.shapes);
      else pdf.image(Buffer.from(shape.bitmap.encoded().bytes), x, y, { width, height });
    }
    pdf.restore();
  }
}

/** A page of the drawing's own size. */
export function addDrawing(pdf: Pdf, { width, height, shapes }: Drawing): void {
  drawShapes(pdf.addPage({ size: [width, height], margin: 0 }), shapes);
}

export function bytesOf(pdf: Pdf): Promise<Uint8Array> {
  pdf.end();
  return buffer(pdf);
}

export function drawingPdf(drawing: Drawing): Promise<Uint8Array> {
  const pdf = newPdf({ autoFirstPage: false });
  addDrawing(pdf, drawing);
  return bytesOf(pdf);
}
