// Before a lot is judged, the reports that it will outdate are moved aside.
import fs from 'node:fs';
import path from 'node:path';
import { isSameFile } from '../io/files.js';
import { isOurOutput, withdraw, type Withdrawal } from '../io/outputs.js';
import { groupBy } from '../network/groups.js';
import { serialInHeader } from './attempt-files.js';
import { reportsIn, reportStemOf, reportStems } from './report-files.js';
import type { UnitSource } from './sets.js';

function numbered(stem: string): { base: string; number: number } {
  const [, base = stem, number] = /^(.*)\.(\d+)$/s.exec(stem) ?? [];
  return { base, number: Number(number) };
}

/** `W3.19.s1p` may as well be die 19 of wafer 3. Only its header can say that it is an attempt. */
function isAttempt({ file }: UnitSource): boolean {
  try {
    return serialInHeader(file) !== '';
  } catch {
    return false; // The unit's verdict reports it.
  }
}

function isOurs(file: string): boolean {
  try {
    return isOurOutput(file);
  } catch {
    return false; // What cannot be read cannot be known for ours.
  }
}

/** The units that an earlier result.json lists, as far as their files can be found from here. */
function unitsListedIn(result: string): UnitSource[] {
  try {
    const { units } = JSON.parse(fs.readFileSync(result, 'utf8')) as { units: UnitSource[] };
    return units.filter(({ file }) => fs.existsSync(file));
  } catch {
    return []; // There is none, or it is not a lot's.
  }
}

/**
 * The reports that share their name with one of these units, and may be another unit's: a report's name does not say its folder.
 * Either there are more of that name than units, or the earlier result gives that name to a file that is not among these.
 */
export function reportsOfNamesakes(
  folder: string,
  sources: readonly UnitSource[],
  earlierResult: string,
): Set<string> {
  const reports = reportsIn(folder);
  if (reports.length === 0 || sources.length === 0) return new Set();
  const keyOf = (source: UnitSource): string => reportStemOf(source).toLowerCase();
  const byStem = new Map(groupBy(sources, keyOf).map((own) => [keyOf(own[0]), own]));
  const written = new Set(reportStems(sources).map((stem) => stem.toLowerCase()));
  const shared = new Set([
    ...reports
      .filter(({ file }) => !written.has(path.parse(file).name.toLowerCase()))
      .map(({ stem }) => stem),
    ...unitsListedIn(earlierResult)
      .filter((unit) => !byStem.get(keyOf(unit))?.some(({ file }) => isSameFile(file, unit.file)))
      .map(keyOf),
  ]);
  return new Set(
    reports.filter(({ stem }) => byStem.has(stem) && shared.has(stem)).map(({ file }) => file),
  );
}

/** Those of these files, and of their earlier attempts. `left` lists our other pages and PDFs there, which takes reading them. */
export function withdrawUnitReports(
  folder: string,
  sources: readonly UnitSource[],
): Withdrawal & { left: () => string[] } {
  const reports = reportsIn(folder);
  const byStem = new Map(
    (reports.length > 0 ? sources : []).map((source) => [
      reportStemOf(source).toLowerCase(),
      source,
    ]),
  );
  const lastOf = new Map<string, { number: number; source: UnitSource }>();
  for (const [stem, source] of byStem) {
    const { base, number } = numbered(stem);
    if (number > (lastOf.get(base)?.number ?? 0)) lastOf.set(base, { number, source });
  }
  const isOutdated = (stem: string): boolean => {
    const { base, number } = numbered(stem);
    const last = lastOf.get(base);
    return (
      byStem.has(stem) || (last !== undefined && last.number > number && isAttempt(last.source))
    );
  };
  const outdated = new Set(reports.filter(({ stem }) => isOutdated(stem)).map(({ file }) => file));
  return {
    ...withdraw([...outdated]),
    left: () =>
      reports.map(({ file }) => file).filter((file) => !outdated.has(file) && isOurs(file)),
  };
}
