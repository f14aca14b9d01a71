// Which reports in a folder are of which unit, so that none stays on show once it is out of date.
import fs from 'node:fs';
import path from 'node:path';
import { isNetworkName, namesIn, SUPERSEDED } from '../io/files.js';
import { statesVerdictOf } from '../io/stated-verdicts.js';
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

/** As far down as `tray/report/units`. */
const REPORT_FOLDER_DEPTH = 2;

/** A folder within it that holds measurements is another lot's. */
function filesBesideData(folder: string, depth = 0): string[] {
  const names = namesIn(folder).filter((name) => name !== SUPERSEDED && !name.startsWith('.'));
  if (depth > 0 && names.some(isNetworkName)) return [];
  return names
    .filter((name) => !isNetworkName(name))
    .flatMap((name) => {
      const file = path.join(folder, name);
      const stats = fs.lstatSync(file, { throwIfNoEntry: false });
      if (stats?.isFile()) return [file];
      return stats?.isDirectory() && depth < REPORT_FOLDER_DEPTH
        ? filesBesideData(file, depth + 1)
        : [];
    });
}

/** When units of a tray are retested, voided or put in doubt by a check: all in the tray that states their verdicts. */
export function withdrawVerdictsOf(
  tray: string,
  attempts: readonly (UnitSource & { readonly name: string })[],
): Withdrawal {
  if (attempts.length === 0) return withdraw([]);
  const stemsOf = (sources: readonly UnitSource[]): Set<string> =>
    new Set(sources.map((source) => reportStemOf(source).toLowerCase()));
  const own = stemsOf(attempts);
  const all = stemsOf(
    namesIn(tray)
      .filter(isNetworkName)
      .map((file) => ({ file })),
  );
  // The reports that we named after the tray's units need not be read, and may be thousands.
  const named = reportsIn(path.join(tray, UNITS_FOLDER)).filter(
    ({ stem }) => all.has(stem) || own.has(stem),
  );
  const known = new Set(named.map(({ file }) => file));
  const isOutdated = (file: string): boolean => {
    try {
      return !known.has(file) && statesVerdictOf(file, attempts);
    } catch {
      return false; // What cannot be read cannot be known for ours.
    }
  };
  return withdraw([
    ...new Set([
      path.join(tray, LOT_REPORT),
      path.join(tray, LOT_JSON),
      ...filesBesideData(tray).filter(isOutdated),
      // Last, as a long list is cut short, and these are the ones that a user expects.
      ...named.filter(({ stem }) => own.has(stem)).map(({ file }) => file),
    ]),
  ]);
}
