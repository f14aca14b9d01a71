// Which reports in a folder are of which unit, so that none stays on show once it is out of date.
import path from 'node:path';
import { namesIn } from '../io/files.js';
import { withdraw, type Withdrawal } from '../io/outputs.js';
import { safeStem } from './serials.js';
import type { UnitSource } from './sets.js';

export const UNITS_FOLDER = 'units';
export const LOT_REPORT = 'report.html';
export const LOT_JSON = 'result.json';

export function reportStemOf({ file, set }: UnitSource): string {
  return (set?.name ?? path.parse(file).name).split('.').map(safeStem).join('.').slice(-150);
}

/** The name of each unit's reports. Files of one name in two folders, or in two cases, must not share one. */
export function reportStems(units: readonly UnitSource[]): string[] {
  const uses = new Map<string, number>();
  return units.map((unit) => {
    const stem = reportStemOf(unit);
    const use = (uses.get(stem.toLowerCase()) ?? 0) + 1;
    uses.set(stem.toLowerCase(), use);
    return use === 1 ? stem : `${stem}~${use}`;
  });
}

/** The pages and PDFs in a folder, each with the stem of its unit in lower case. */
export function reportsIn(folder: string): { file: string; stem: string }[] {
  return namesIn(folder).flatMap((name) => {
    const stem = /^(.*?)(?:~\d+)?\.(?:html|pdf)$/s.exec(name)?.[1].toLowerCase();
    return stem === undefined ? [] : [{ file: path.join(folder, name), stem }];
  });
}

/** Before a unit of a tray is retested or voided: all in the tray that states its verdict. */
export function withdrawVerdictsOf(tray: string, attempts: readonly UnitSource[]): Withdrawal {
  if (attempts.length === 0) return withdraw([]);
  const stems = new Set(attempts.map((attempt) => reportStemOf(attempt).toLowerCase()));
  const own = reportsIn(path.join(tray, UNITS_FOLDER)).filter(({ stem }) => stems.has(stem));
  return withdraw([
    ...own.map(({ file }) => file),
    path.join(tray, LOT_REPORT),
    path.join(tray, LOT_JSON),
  ]);
}
