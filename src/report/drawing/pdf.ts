// Shapes as PDF vectors, with the fonts embedded.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { FONT_FILES } from './fonts.js';
import type { Drawing, Label, Outline, Shape } from './shapes.js';

export type Pdf = PDFKit.PDFDocument;

/** It has the fonts `regular` and `bold`. Helvetica would garble Greek and the minus sign. */
export function newPdf(options: PDFKit.PDFDocumentOptions): Pdf {
  // A font that was first opened by its path is opened anew at each use of its name.
  return new PDFDocument({ ...options, font: '' })
    .registerFont('regular', FONT_FILES.regular)
    .registerFont('bold', FONT_FILES.bold)
    .font('regular');
}

/** A letter that the font lacks is given as its code point; an empty box would lose a serial number. */
export function shown(pdf: Pdf, text: string): string {
  const { font } = (
    pdf as unknown as { _font: { font: { hasGlyphForCodePoint(code: number): boolean } } }
  )._font;
  return text.replace(/[^ -~]/gu, (letter) => {
    const code = letter.codePointAt(0) ?? 0;
    const printable = font.hasGlyphForCodePoint(code) && !/\p{C}/u.test(letter);
    return printable ? letter : `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
  });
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
    run.forEach(({ x, y }, k) => (k === 0 ? pdf.moveTo(x, y) : pdf.lineTo(x, y)));
    if (fill) pdf.closePath();
  }
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function drawLabel(pdf: Pdf, { text, x, y, size, colour, anchor, isBold, isTurned }: Label): void {
  const own = shown(pdf.font(isBold ? 'bold' : 'regular', size), text);
  const before = { start: 0, middle: 0.5, end: 1 }[anchor] * pdf.widthOfString(own);
  if (isTurned) pdf.rotate(-90, { origin: [x, y] });
  pdf.fillColor(colour).text(own, x - before, y, { lineBreak: false, baseline: 'alphabetic' });
}

export function drawShapes(pdf: Pdf, shapes: readonly Shape[]): void {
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

/** One page, of the drawing's own size. */
export function drawingPdf({ width, height, shapes }: Drawing): Promise<Uint8Array> {
  const pdf = newPdf({ size: [width, height], margin: 0 });
  drawShapes(pdf, shapes);
  pdf.end();
  return buffer(pdf);
}
