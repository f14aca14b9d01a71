import path from 'node:path';
import { resultOf, type Comparison } from '../analysis/comparison.js';
import type { Plan } from '../plan/plan.js';
import { comparisonDocument, type ReportInputs } from '../report/document.js';
import { decodePhoto } from '../report/drawing/raster.js';
import { toSvg } from '../report/drawing/svg.js';
import { boardPart } from '../report/figures/board.js';
import { comparisonFigure } from '../report/figures/comparison.js';
import { photoPart, type Figure } from '../report/figures/figure.js';
import { toHtml } from '../report/html.js';
import { drawFigure, reportPng } from './figures.js';
import { readBytes } from './files.js';
import { checkOutputs, isOurOutput, withdraw, writeOutput } from './outputs.js';
import { jsonText } from './json.js';
import { VERSION } from './version.js';

const MAX_PHOTO_BYTES = 50 * 2 ** 20;

export interface ReportOptions extends Omit<ReportInputs, 'version'> {
  /** Path of a picture for the last panel. */
  readonly photo?: string;
  /** Also write figure.svg. */
  readonly svg?: boolean;
}

/** With the plan, its board is among the panels that can be asked for. */
export async function reportFigure(
  comparison: Comparison,
  { name, photo }: ReportOptions,
  plan?: Plan,
): Promise<Figure> {
  return comparisonFigure(comparison, `${name}: ${comparison.plan.name}`, [
    ...(photo === undefined
      ? []
      : [photoPart(await decodePhoto(photo, readBytes(photo, MAX_PHOTO_BYTES)))]),
    ...(plan?.board ? [boardPart(plan.board, plan.model.z0Ohms)] : []),
  ]);
}

/** Writes report.html, figure.png and result.json, and returns the report's path. */
export async function writeReportFolder(
  folder: string,
  comparison: Comparison,
  options: ReportOptions,
): Promise<string> {
  const names = [
    'result.json',
    'report.html',
    'figure.png',
    ...(options.svg ? ['figure.svg'] : []),
  ];
  checkOutputs(names.map((name) => path.join(folder, name)));
  const provenance = { ...options, version: VERSION };
  const drawing = drawFigure(await reportFigure(comparison, options));
  const encoding = reportPng(drawing);
  // If the run is stopped, no report of an earlier part stays beside this one's JSON.
  withdraw(names.map((name) => path.join(folder, name)));
  writeOutput(
    path.join(folder, 'result.json'),
    jsonText({ files: options.files, ...resultOf(comparison) }),
  );
  // The figure of an earlier part must not stay beside this one's report.
  const svgFile = path.join(folder, 'figure.svg');
  if (options.svg ?? isOurOutput(svgFile)) writeOutput(svgFile, toSvg(drawing));
  const png = await encoding;
  const report = path.join(folder, 'report.html');
  writeOutput(path.join(folder, 'figure.png'), png);
  writeOutput(report, toHtml(comparisonDocument(comparison, png, provenance)));
  return report;
}
