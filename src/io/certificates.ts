// One unit's report and certificate.
import type { Judgement } from '../acceptance/judge.js';
import type { Comparison } from '../analysis/comparison.js';
import { toPng } from '../report/canvas.js';
import { comparisonDocument } from '../report/document.js';
import { toHtml } from '../report/html.js';
import { certificateDocument, unitDocument } from '../report/verdicts.js';
import { writeOutput } from './outputs.js';
import { reportSheet, type ReportOptions } from './reports.js';
import { VERSION } from './version.js';

async function figurePng(comparison: Comparison, options: ReportOptions): Promise<Uint8Array> {
  return toPng(await reportSheet(comparison, options));
}

async function pdfOf(
  comparison: Comparison,
  judgement: Judgement | null,
  options: ReportOptions,
  png?: Uint8Array,
): Promise<Uint8Array> {
  const { toPdf } = await import('../report/pdf.js');
  const figure = png ?? (await figurePng(comparison, options));
  return toPdf(
    certificateDocument(comparison, judgement, figure, { ...options, version: VERSION }),
  );
}

export async function unitHtml(
  judgement: Judgement,
  options: ReportOptions,
  png?: Uint8Array,
): Promise<string> {
  const figure = png ?? (await figurePng(judgement.comparison, options));
  return toHtml(unitDocument(judgement, figure, { ...options, version: VERSION }));
}

export function unitPdf(
  judgement: Judgement,
  options: ReportOptions,
  png?: Uint8Array,
): Promise<Uint8Array> {
  return pdfOf(judgement.comparison, judgement, options, png);
}

export async function comparisonHtml(
  comparison: Comparison,
  options: ReportOptions,
): Promise<string> {
  return toHtml(
    comparisonDocument(comparison, await figurePng(comparison, options), {
      ...options,
      version: VERSION,
    }),
  );
}

export function comparisonPdf(comparison: Comparison, options: ReportOptions): Promise<Uint8Array> {
  return pdfOf(comparison, null, options);
}

export async function writeUnitReports(
  { html, pdf }: { readonly html?: string; readonly pdf?: string },
  judgement: Judgement,
  options: ReportOptions,
): Promise<void> {
  const png = await figurePng(judgement.comparison, options);
  if (html !== undefined) writeOutput(html, await unitHtml(judgement, options, png));
  if (pdf !== undefined) writeOutput(pdf, await unitPdf(judgement, options, png));
}
