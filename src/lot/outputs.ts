// All that `test` writes.
import path from 'node:path';
import { listJsonText } from '../io/json.js';
import {
  checkOutputs,
  movedInWords,
  withdraw,
  writeOutput,
  type Withdrawal,
} from '../io/outputs.js';
import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import { toCsv, toJunit } from '../report/exchange.js';
import { unitWarnings } from '../report/lot-document.js';
import { decisionRule } from '../report/verdicts.js';
import { runOf, type Lot } from './lot.js';
import { LOT_JSON, LOT_REPORT, reportStems, UNITS_FOLDER } from './report-files.js';
import type { UnitSource } from './sets.js';
import { reportsOfNamesakes, withdrawUnitReports } from './stale-reports.js';
import {
  hasReport,
  writeCertificatesAsOne,
  writeOneReport,
  writeReportsOfLot,
  type Work,
} from './unit-reports.js';

export interface LotOutputs {
  /** Gets result.json and report.html. */
  readonly folder?: string;
  /** A report for each unit in the folder's `units`, or the file for the report of a lot's one unit. */
  readonly html?: boolean | string;
  /** A certificate for each unit in the same place, or the one file for all of them. */
  readonly pdf?: boolean | string;
  readonly junit?: string;
  readonly csv?: string;
}

/** How much of a run is written. A station that adds one unit to its tray leaves the lot report alone. */
export type RunScope = 'lot' | 'station';

/** All but the reports of single units. */
function filesOf({ folder, html, pdf, junit, csv }: LotOutputs, scope: RunScope): string[] {
  const names = scope === 'lot' ? [LOT_JSON, LOT_REPORT] : [LOT_JSON];
  const inFolder = folder === undefined ? [] : names.map((name) => path.join(folder, name));
  return [...inFolder, html, pdf, junit, csv].filter((file) => typeof file === 'string');
}

/** Refuses outputs that cannot be written, and touches nothing. */
export function checkLotOutputs(
  sources: readonly UnitSource[],
  outputs: LotOutputs,
  scope: RunScope,
): void {
  const { folder, html, pdf } = outputs;
  const kinds = [html === true && 'html', pdf === true && 'pdf'].filter((kind) => kind !== false);
  if (folder === undefined && kinds.length > 0)
    throw new VnaCompareError(
      'usage',
      'A report for each unit needs a folder. Give one with --out.',
    );
  checkOutputs(filesOf(outputs, scope));
  for (const kind of kinds)
    checkOutputs(
      reportStems(sources).map((stem) => path.join(folder ?? '', UNITS_FOLDER, `${stem}.${kind}`)),
    );
}

/** Before any work, so that a run that is stopped leaves no older verdict to be taken for its own. */
export function withdrawLotOutputs(
  sources: readonly UnitSource[],
  outputs: LotOutputs,
  scope: RunScope,
): Withdrawal {
  const { folder, html, pdf } = outputs;
  if (folder === undefined) return withdraw(filesOf(outputs, scope));
  const units = path.join(folder, UNITS_FOLDER);
  const namesakes = reportsOfNamesakes(units, sources, path.join(folder, LOT_JSON));
  const ofLot = withdraw(filesOf(outputs, scope));
  const ofUnits = withdrawUnitReports(units, sources);
  const moved = [...ofLot.moved, ...ofUnits.moved];
  const warnings = [...ofLot.warnings, ...ofUnits.warnings];
  if (scope === 'station') return { moved, warnings };
  const ofOthers = ofUnits.moved.filter((file) => namesakes.has(file));
  if (ofOthers.length > 0)
    warnings.push({
      code: 'reports-removed',
      message: `A unit that is not judged now has the same file name as one that is, and its reports are no longer on show. ${movedInWords(ofOthers)} Test both units in one run, or give each its own --out.`,
    });
  const unreplaced = ofUnits.moved.filter(
    (file) => !namesakes.has(file) && (file.endsWith('.pdf') ? pdf : html) !== true,
  );
  const missing = ['pdf', 'html'].filter((kind) =>
    unreplaced.some((file) => file.endsWith(`.${kind}`)),
  );
  const left = ofUnits.left();
  if (left.length > 0)
    warnings.push({
      code: 'reports-left',
      message: `${units} also holds reports of an earlier run, whose files were not judged now: ${left.length}, such as ${path.basename(left[0])}.`,
    });
  if (unreplaced.length > 0)
    warnings.push({
      code: 'reports-removed',
      message: `The earlier verdicts of these units may no longer hold. ${movedInWords(unreplaced)} Give ${missing.map((kind) => `--${kind}`).join(' and ')} to write them again.`,
    });
  return { moved, warnings };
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

/** An output that cannot be written does not stop the others. Returns what went wrong. */
export async function writeLotOutputs(
  lot: Lot,
  outputs: LotOutputs,
  work: Work = {},
  scope: RunScope = 'lot',
): Promise<VnaCompareError[]> {
  const { plan, units } = lot;
  const { folder, html, pdf, junit, csv } = outputs;
  const run = runOf(lot);
  const onUnits = { ...work, read: run.read };
  const failures: VnaCompareError[] = [];
  const attempt = async (write: () => void | Promise<void>): Promise<void> => {
    try {
      await write();
    } catch (error) {
      if (!(error instanceof VnaCompareError)) throw error;
      failures.push(error);
    }
  };
  if (junit !== undefined) await attempt(() => writeOutput(junit, toJunit(plan, units, run)));
  if (csv !== undefined) await attempt(() => writeOutput(csv, toCsv(units, plan.bands.length)));
  if (typeof html === 'string') await attempt(() => writeOneReport(lot, html, onUnits));
  if (typeof pdf === 'string') await attempt(() => writeCertificatesAsOne(lot, pdf, onUnits));
  if (folder === undefined) return failures;
  await attempt(() => writeOutput(path.join(folder, LOT_JSON), lotJson(lot)));
  const each = { folder: path.join(folder, UNITS_FOLDER), html: html === true, pdf: pdf === true };
  if (each.html || each.pdf) await attempt(() => writeReportsOfLot(lot, each, onUnits));
  if (scope === 'station') return failures;
  const links = reportStems(units).map((stem, k) =>
    hasReport(units[k]) && (each.html || each.pdf)
      ? `${UNITS_FOLDER}/${encodeURIComponent(stem)}.${each.html ? 'html' : 'pdf'}`
      : null,
  );
  const { lotHtml } = await import('./report.js');
  await attempt(async () => writeOutput(path.join(folder, LOT_REPORT), await lotHtml(lot, links)));
  return failures;
}

/** Writes what `test` writes. What an earlier run wrote of the same units goes to `superseded`. */
export async function writeLot(lot: Lot, outputs: LotOutputs): Promise<void> {
  checkLotOutputs(lot.units, outputs, 'lot');
  const sources = [...lot.units, ...lot.earlierAttempts, ...lot.voided];
  const held = withdrawLotOutputs(sources, outputs, 'lot').warnings.find(
    ({ code }) => code === 'report-held',
  );
  const [failure] = await writeLotOutputs(lot, outputs);
  if (failure) throw failure;
  if (held) throw new VnaCompareError('file', held.message);
}
