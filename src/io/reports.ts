import fs from 'node:fs';
import path from 'node:path';
import { resultOf, type Comparison } from '../analysis/comparison.js';
import { toPng, toSvg, type Sheet } from '../report/canvas.js';
import { comparisonDocument, type Provenance } from '../report/document.js';
import { comparisonSheet, designSheet, type Photo } from '../report/figure.js';
import { toHtml } from '../report/html.js';
import { plotOf } from '../report/plot.js';
import { readBytes } from './files.js';
import { writeOutput } from './outputs.js';
import { jsonText } from './json.js';
import { VERSION } from './version.js';

const MAX_PHOTO_BYTES = 50 * 2 ** 20;

export interface ReportOptions extends Omit<Provenance, 'version'> {
  /** Path of a picture for panel (d). */
  readonly photo?: string;
  /** Also write figure.svg. */
  readonly svg?: boolean;
}

export function loadPhoto(file: string | undefined): Photo | undefined {
  return file === undefined ? undefined : { name: file, bytes: readBytes(file, MAX_PHOTO_BYTES) };
}

export function reportSheet(
  comparison: Comparison,
  { name, photo }: ReportOptions,
): Promise<Sheet> {
  return comparisonSheet(comparison, `${name}: ${comparison.plan.name}`, loadPhoto(photo));
}

/** Writes report.html, figure.png and result.json, and returns the report's path. */
export async function writeReport(
  folder: string,
  comparison: Comparison,
  options: ReportOptions,
): Promise<string> {
  const provenance = { ...options, version: VERSION };
  const sheet = await reportSheet(comparison, options);
  const encoding = toPng(sheet);
  writeOutput(
    path.join(folder, 'result.json'),
    jsonText({ files: options.files, ...resultOf(comparison) }),
  );
  // The figure of an earlier part must not stay beside this one's report.
  const svgFile = path.join(folder, 'figure.svg');
  if (options.svg ?? fs.existsSync(svgFile)) writeOutput(svgFile, toSvg(sheet));
  const png = await encoding;
  const report = path.join(folder, 'report.html');
  writeOutput(path.join(folder, 'figure.png'), png);
  writeOutput(report, toHtml(comparisonDocument(comparison, png, provenance)));
  return report;
}

/** The model alone, as PNG or SVG by the file's extension. */
export async function writeDesignPlot(file: string, comparison: Comparison): Promise<void> {
  const plot = {
    ...plotOf(comparison),
    series: [{ label: 'Ideal', traces: comparison.traces.model }],
    simulated: true,
  };
  const sheet = designSheet(plot, `${comparison.plan.name}: the ideal circuit`);
  writeOutput(file, /\.svg$/i.test(file) ? toSvg(sheet) : await toPng(sheet));
}
