// Before a lot is judged, the reports that it will outdate are moved aside.
import { isOurOutput, withdraw, type Withdrawal } from '../io/outputs.js';
import { serialInHeader } from './attempt-files.js';
import { reportsIn, reportStemOf } from './report-files.js';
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
