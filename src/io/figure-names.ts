import path from 'node:path';
import { VnaCompareError } from '../network/errors.js';

const FIGURE_FORMATS = ['png', 'svg', 'pdf', 'csv'] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

export function figureFormatOf(file: string): FigureFormat {
  const format = FIGURE_FORMATS.find((own) => path.extname(file).toLowerCase() === `.${own}`);
  if (format) return format;
  throw new VnaCompareError(
    'usage',
    `${file}: the name of a figure ends in .png, .svg or .pdf, or in .csv for its numbers.`,
  );
}
