// All that `test` writes.
import path from 'node:path';
import { listJsonText } from '../io/json.js';
import { clearOutput, writeOutput } from '../io/outputs.js';
import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import { toCsv, toJunit } from '../report/exchange.js';
import { unitWarnings } from '../report/lot-document.js';
import { decisionRule } from '../report/verdicts.js';
import { judgeBatch, workplaceOf } from './batch.js';
import { runOf, type Lot } from './lot.js';
import type { UnitSource } from './sets.js';
import {
  clearUnitReports,
  reportJob,
  reportStems,
  writeReportsOfLot,
  type Work,
} from './unit-reports.js';

export interface LotOutputs {
  /** Gets result.json and report.html. */
  readonly folder?: string;
  /** A report for each unit in the folder's `units`, or the file for the report of a lot's one unit. */
  readonly html?: boolean | string;
  /** The same for certificates. */
  readonly pdf?: boolean | string;
  readonly junit?: string;
  readonly csv?: string;
}

const UNITS = 'units';

/** Before any work, so that a run that is stopped leaves no older verdict to be taken for its own. */
export function clearLotOutputs({ folder, html, pdf, junit, csv }: LotOutputs): void {
  const inFolder =
    folder === undefined
      ? []
      : ['result.json', 'report.html'].map((name) => path.join(folder, name));
  for (const file of [...inFolder, html, pdf, junit, csv])
    if (typeof file === 'string') clearOutput(file);
}

/** The same for the reports of these files. It warns of those that stay, and of those that nothing will replace. */
export function clearReportsOf(
  sources: readonly UnitSource[],
  { folder, html, pdf }: LotOutputs,
): Warning[] {
  if (folder === undefined) return [];
  const units = path.join(folder, UNITS);
  const { removed, left } = clearUnitReports(units, sources);
  const lost = removed.filter((name) => (name.endsWith('.pdf') ? pdf : html) !== true);
  const warnings: Warning[] = [];
  if (left.length > 0)
    warnings.push({
      code: 'reports-left',
      message: `${units} also holds reports of an earlier run, whose files were not judged now: ${left.length}, such as ${left[0]}.`,
    });
  if (lost.length > 0)
    warnings.push({
      code: 'reports-removed',
      message: `${units}: the earlier reports of these units were removed, as their verdicts may no longer hold: ${lost.length}, such as ${lost[0]}. Give --pdf or --html to write them again.`,
    });
  return warnings;
}

export function lotWarnings({ warnings, units }: Lot): Warning[] {
  return [...warnings, ...unitWarnings(units)];
}

export function lotJson(lot: Lot): Iterable<string> {
  const { verdict, plan, summary, earlierAttempts, voided, units } = lot;
  const head = {
    verdict,
    plan: plan.name,
    record: plan.record,
    decisionRule: decisionRule(plan.uncertainty, units),
    summary,
    earlierAttempts,
    voided,
    warnings: lotWarnings(lot),
  };
  return listJsonText(head, 'units', units);
}

/** `hasLotReport` is false for a station that adds one unit to its folder. */
export async function writeLotOutputs(
  lot: Lot,
  outputs: LotOutputs,
  work: Work = {},
  hasLotReport = true,
): Promise<void> {
  const { plan, units } = lot;
  const { folder, html, pdf, junit, csv } = outputs;
  const run = runOf(lot);
  const [htmlFile, pdfFile] = [html, pdf].map((to) => (typeof to === 'string' ? to : undefined));
  const named = htmlFile ?? pdfFile;
  if (named !== undefined && units.length > 1) {
    throw new VnaCompareError(
      'usage',
      `${named}: one file cannot hold the reports of ${units.length} units. Leave its name out, and give a folder with --out.`,
    );
  }
  if (folder === undefined && (html === true || pdf === true)) {
    throw new VnaCompareError(
      'usage',
      'A report for each unit needs a folder. Give one with --out.',
    );
  }
  if (junit !== undefined) writeOutput(junit, toJunit(plan, units, run));
  if (csv !== undefined) writeOutput(csv, toCsv(units, plan.bands.length));
  if (folder !== undefined) writeOutput(path.join(folder, 'result.json'), lotJson(lot));
  if (named !== undefined)
    await judgeBatch(
      [reportJob(units[0], { html: htmlFile, pdf: pdfFile })],
      workplaceOf({ plan, read: run.read }),
    );
  if (folder === undefined) return;
  const each = { folder: path.join(folder, UNITS), html: html === true, pdf: pdf === true };
  if (each.html || each.pdf) await writeReportsOfLot(lot, each, { ...work, read: run.read });
  if (!hasLotReport) return;
  const links = reportStems(units).map((stem, k) =>
    units[k].error || !(each.html || each.pdf)
      ? null
      : `${UNITS}/${encodeURIComponent(stem)}.${each.html ? 'html' : 'pdf'}`,
  );
  const { lotHtml } = await import('./report.js');
  writeOutput(path.join(folder, 'report.html'), await lotHtml(lot, links));
}

/** Writes what `test` writes, and removes what an earlier run wrote of the same units. */
export async function writeLot(lot: Lot, outputs: LotOutputs): Promise<void> {
  clearLotOutputs(outputs);
  clearReportsOf([...lot.units, ...lot.earlierAttempts, ...lot.voided], outputs);
  await writeLotOutputs(lot, outputs);
}
