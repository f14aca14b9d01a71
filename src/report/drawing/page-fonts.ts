// The fonts of a document's pages. They are opened once on each thread, and shared by all its PDFs.
import { fontIn, newPdf, printable, type Font, type Pdf } from './pdf.js';

/** Letters that stand side by side, with no marks to place and no forms to join. */
const NEEDS_NO_SHAPING = /^[\p{Script=Latin}\p{Script=Greek}\p{Script=Common}]*$/u;

/** Reading a font's tables for kerning takes longer than all the rest of a certificate. */
function withoutKerning(font: Font): Font {
  const shape = font.layout.bind(font);
  font.layout = (text) => {
    if (!NEEDS_NO_SHAPING.test(text)) return shape(text);
    const glyphs = [...text].map((letter) => font.glyphForCodePoint(letter.codePointAt(0) ?? 0));
    const positions = glyphs.map(({ advanceWidth }) => ({
      xAdvance: advanceWidth,
      yAdvance: 0,
      xOffset: 0,
      yOffset: 0,
    }));
    return {
      glyphs,
      positions,
      // pdfkit scales the positions in place, and reads this afterwards.
      get advanceWidth() {
        return positions.reduce((sum, { xAdvance }) => sum + xAdvance, 0);
      },
    };
  };
  return font;
}

const opener = newPdf({ autoFirstPage: false });
const FONTS = {
  regular: withoutKerning(fontIn(opener.font('regular'))),
  bold: withoutKerning(fontIn(opener.font('bold'))),
};

export function newDocument(title: string): Pdf {
  return newPdf({ autoFirstPage: false, info: { Title: title } }, FONTS);
}

export interface Type {
  readonly size: number;
  readonly isBold?: boolean;
}

export function onPage(text: string, { isBold }: Type): string {
  return printable(isBold ? FONTS.bold : FONTS.regular, text);
}

export function widthOnPage(text: string, { size, isBold }: Type): number {
  const font = isBold ? FONTS.bold : FONTS.regular;
  return (font.layout(text).advanceWidth * size) / font.unitsPerEm;
}
