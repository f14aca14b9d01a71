import { buffer } from 'node:stream/consumers';
import type { ReportDocument, Section } from './document.js';
import { drawShapes, newPdf, shown, type Pdf } from './drawing/pdf.js';
import type { Table } from './tables.js';

const MARGIN = 40;
const MAX_PAGES = 2;
/** Type sizes to try in turn, until the document fits. */
const SIZES = [8.5, 7.5, 6.5];
const TONES = {
  pass: ['#e3f4e6', '#14532d'],
  fail: ['#fde7e7', '#8a1111'],
  caution: ['#fff3d1', '#664400'],
};

/** Left to itself, a cell whose height is rounded down loses its last word to an ellipsis. */
const NEVER_CUT = { ellipsis: false, height: 1e4 };

export async function toPdf(document: ReportDocument): Promise<Uint8Array> {
  let pdf = layOut(document, SIZES[0]);
  for (const size of SIZES.slice(1)) {
    if (pdf.bufferedPageRange().count > MAX_PAGES) pdf = layOut(document, size);
  }
  const { count } = pdf.bufferedPageRange();
  for (let page = 0; page < count; page++) {
    pdf.switchToPage(page);
    pdf.page.margins.bottom = 0;
    const footer = shown(pdf, `Page ${page + 1} of ${count}. ${document.title}`);
    pdf
      .font('regular', 7)
      .fillColor('#555')
      .text(footer, MARGIN, pdf.page.height - 28, { height: 9, ellipsis: true });
  }
  pdf.end();
  return buffer(pdf);
}

function layOut({ title, banners, sections }: ReportDocument, size: number): Pdf {
  const pdf = newPdf({ size: 'A4', margin: MARGIN, bufferPages: true, info: { Title: title } });
  pdf.font('bold', 14).text(shown(pdf, title)).moveDown(0.3);
  for (const { text, tone } of banners) {
    const [background, ink] = TONES[tone];
    const { y } = pdf.font('bold', 11);
    const options = { width: textWidth(pdf) - 12 };
    const height = pdf.heightOfString(shown(pdf, text), options) + 8;
    pdf.rect(MARGIN, y, textWidth(pdf), height).fill(background);
    pdf.fillColor(ink).text(shown(pdf, text), MARGIN + 6, y + 4, options);
    [pdf.x, pdf.y] = [MARGIN, y + height + 3];
  }
  pdf.fillColor('black');
  for (const section of sections) drawSection(pdf, section, size);
  return pdf;
}

function textWidth(pdf: Pdf): number {
  return pdf.page.width - 2 * MARGIN;
}

function makeRoom(pdf: Pdf, height: number): void {
  if (pdf.y + height > pdf.page.height - MARGIN) pdf.addPage();
}

function drawSection(
  pdf: Pdf,
  { heading, drawing, table, rows, facts, items, signatures }: Section,
  size: number,
): void {
  if (heading) {
    makeRoom(pdf, 7 * size);
    pdf
      .moveDown(0.6)
      .font('bold', size + 2)
      .text(heading)
      .moveDown(0.2);
  }
  if (drawing) {
    const zoom = Math.min(
      textWidth(pdf) / drawing.width,
      (pdf.page.height - 3 * MARGIN) / drawing.height,
    );
    makeRoom(pdf, zoom * drawing.height + 6);
    const top = pdf.y + 6;
    drawShapes(pdf.save().translate(MARGIN, top).scale(zoom), drawing.shapes);
    pdf.restore().fillColor('black');
    [pdf.x, pdf.y] = [MARGIN, top + zoom * drawing.height];
  }
  pdf.font('regular', size);
  if (table) drawTable(pdf.fontSize(size - 1), table, true, rows);
  if (facts) drawTable(pdf.fontSize(size - 1), facts, false);
  pdf.font('regular', size);
  for (const item of items ?? []) pdf.text(`• ${shown(pdf, item)}`, { paragraphGap: 2 });
  if (signatures) drawSignatures(pdf, signatures);
}

function drawSignatures(pdf: Pdf, captions: readonly string[]): void {
  makeRoom(pdf, 48);
  const [y, width] = [pdf.y + 32, textWidth(pdf) / captions.length];
  captions.forEach((caption, k) => {
    const x = MARGIN + k * width;
    pdf
      .moveTo(x, y)
      .lineTo(x + width - 16, y)
      .lineWidth(0.6)
      .stroke('black')
      .text(caption, x, y + 2);
  });
  pdf.x = MARGIN;
}

function drawTable(pdf: Pdf, table: Table, hasHeader: boolean, rows: Section['rows'] = []): void {
  const data = table.map((row) => row.map((cell) => shown(pdf, cell)));
  const widths = data[0].map(
    (_, c) => Math.max(...data.map((row) => pdf.widthOfString(row[c]))) + 10,
  );
  const widest = widths.indexOf(Math.max(...widths));
  pdf.table({
    data,
    columnStyles: widths.map((width, c) => (c === widest ? '*' : width)),
    defaultStyle: {
      border: [0, 0, 0.4, 0],
      borderColor: '#bbb',
      padding: [1.5, 3],
      textOptions: NEVER_CUT,
    },
    rowStyles: (row) => {
      if (hasHeader && row === 0) return { backgroundColor: '#e9ecef' };
      const tone = rows.at(row - 1)?.tone;
      return tone && { backgroundColor: TONES[tone][0], textColor: TONES[tone][1] };
    },
  });
  pdf.x = MARGIN;
  pdf.moveDown(0.4);
}
