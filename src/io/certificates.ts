// One unit's report and certificate.
import type { Judgement } from '../acceptance/judge.js';
import type { Comparison } from '../analysis/comparison.js';
import { comparisonDocument } from '../report/document.js';
import type { Drawing } from '../report/drawing/shapes.js';
import { toHtml } from '../report/html.js';
import { certificateDocument, unitDocument } from '../report/verdicts.js';
import { drawFigure, reportPng } from './figures.js';
import { writeOutput } from './outputs.js';
import { reportFigure, type ReportOptions } from './reports.js';
import { VERSION } from './version.js';

async function figurePng(comparison: Comparison, options: ReportOptions): Promise<Uint8Array> {
  return reportPng(drawFigure(await reportFigure(comparison, options)));
}

export async function certificatePages(
  comparison: Comparison,
  judgement: Judgement | null,
  options: ReportOptions,
): Promise<Drawing[]> {
  const { PAGE_BODY, pagesOf } = await import('../report/pages.js');
  const drawing = drawFigure(await reportFigure(comparison, options), { width: PAGE_BODY.width });
  return pagesOf(
    certificateDocument(comparison, judgement, drawing, { ...options, version: VERSION }),
  );
}

async function pdfOf(
  comparison: Comparison,
  judgement: Judgement | null,
  options: ReportOptions,
): Promise<Uint8Array> {
  const { startBinding } = await import('../report/pdf.js');
  const binding = startBinding(`${judgement ? 'Test certificate' : 'Comparison'}: ${options.name}`);
  binding.add(await certificatePages(comparison, judgement, options));
  return binding.end();
}

export async function unitHtml(judgement: Judgement, options: ReportOptions): Promise<string> {
  const png = await figurePng(judgement.comparison, options);
  return toHtml(unitDocument(judgement, png, { ...options, version: VERSION }));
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
  if (html !== undefined) writeOutput(html, await unitHtml(judgement, options));
  if (pdf !== undefined) writeOutput(pdf, await pdfOf(judgement.comparison, judgement, options));
}
