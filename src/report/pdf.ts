// Binds pages into a PDF.
import { newDocument } from './drawing/page-fonts.js';
import { addDrawing, bytesOf } from './drawing/pdf.js';
import type { Drawing } from './drawing/shapes.js';

export interface Binding {
  add(pages: readonly Drawing[]): void;
  end(): Promise<Uint8Array>;
}

export function startBinding(title: string): Binding {
  const pdf = newDocument(title);
  return {
    add: (pages) => pages.forEach((page) => addDrawing(pdf, page)),
    end: () => bytesOf(pdf),
  };
}
