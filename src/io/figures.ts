// A figure as a file. Its name gives the format.
import path from 'node:path';
import { VnaCompareError } from '../network/errors.js';
import { TWO_COLUMNS, type FigureSettings } from '../plan/figure-settings.js';
import { penOf, toPng } from '../report/drawing/raster.js';
import type { Drawing } from '../report/drawing/shapes.js';
import { inGrey } from '../report/drawing/grey.js';
import { drawSheet, type Sheet } from '../report/drawing/sheet.js';
import { toSvg } from '../report/drawing/svg.js';
import {
  arranged,
  graphsOf,
  isGraph,
  sheetOf,
  type Arranged,
  type Figure,
} from '../report/figures/figure.js';
import { graphsCsv } from '../report/figures/numbers.js';
import { figureFormatOf, type FigureFormat } from './figure-names.js';
import { checkOutputs, writeOutput } from './outputs.js';

/** In points, and dots to the inch. */
const DEFAULTS = {
  report: { width: 720, fontSize: 8, dpi: 220 },
  paper: { width: TWO_COLUMNS, fontSize: 8, dpi: 300 },
};
/** In ems, within the axes. */
const MIN_AREA = { width: 6, height: 4 };

function sizesOf({
  style = 'report',
  width,
  fontSize,
  dpi,
}: FigureSettings): (typeof DEFAULTS)['paper'] {
  const usual = DEFAULTS[style];
  return {
    width: width ?? usual.width,
    fontSize: fontSize ?? usual.fontSize,
    dpi: dpi ?? usual.dpi,
  };
}

function draw(figure: Arranged, settings: FigureSettings): Drawing {
  const { width, fontSize } = sizesOf(settings);
  const drawn = drawSheet(
    penOf(fontSize),
    sheetOf(figure, settings, width / fontSize),
    width,
    settings.height,
  );
  if (
    drawn.areas.every(
      (area) =>
        area.width >= MIN_AREA.width * fontSize && area.height >= MIN_AREA.height * fontSize,
    )
  )
    return drawn;
  throw new VnaCompareError(
    'usage',
    `The figure is too small for ${figure.panels.length > 1 ? `${figure.panels.length} panels` : 'its panel'} in ${fontSize}-point type. Make it larger, or choose fewer panels or columns.`,
  );
}

export function drawFigure(figure: Figure, settings: FigureSettings = {}): Drawing {
  return draw(arranged(figure, settings), settings);
}

export function drawReportSheet(sheet: Sheet): Drawing {
  return drawSheet(penOf(DEFAULTS.report.fontSize), sheet, DEFAULTS.report.width);
}

/** As a report shows it. */
export function reportPng(drawing: Drawing): Promise<Uint8Array> {
  return toPng(drawing, DEFAULTS.report.dpi);
}

async function encode(
  figure: Arranged,
  settings: FigureSettings,
  format: FigureFormat,
): Promise<string | Uint8Array> {
  if (format === 'csv') return graphsCsv(graphsOf(figure), figure.contributors);
  const drawing = settings.blackAndWhite ? inGrey(draw(figure, settings)) : draw(figure, settings);
  if (format === 'png') return toPng(drawing, sizesOf(settings).dpi);
  return format === 'svg'
    ? toSvg(drawing)
    : (await import('../report/drawing/pdf.js')).drawingPdf(drawing);
}

export function figureContent(
  figure: Figure,
  settings: FigureSettings,
  format: FigureFormat,
): Promise<string | Uint8Array> {
  return encode(arranged(figure, settings), settings, format);
}

/** With `split`, each panel goes to `NAME-panel.pdf` or the like. Returns the files. */
export async function writeFigure(
  file: string,
  figure: Figure,
  settings: FigureSettings,
  format = figureFormatOf(file),
): Promise<string[]> {
  const whole = arranged(figure, settings);
  const { dir, name, ext } = path.parse(file);
  const parts = settings.split
    ? whole.panels
        .filter(({ part }) => format !== 'csv' || isGraph(part))
        .map((panel) => ({
          file: path.join(dir, `${name}-${panel.part.name}${ext}`),
          figure: { ...whole, panels: [panel], results: undefined },
        }))
    : [{ file, figure: whole }];
  checkOutputs(parts.map((part) => part.file));
  const contents = await Promise.all(parts.map((part) => encode(part.figure, settings, format)));
  parts.forEach((part, k) => writeOutput(part.file, contents[k]));
  return parts.map((part) => part.file);
}
