// The folder of a lot's reports and certificates, which must never hold one that is out of date.
import fs from 'node:fs';
import path from 'node:path';
import type { ReadOptions } from '../formats/reading.js';
import { onFile } from '../io/files.js';
import type { Plan } from '../plan/plan.js';
import type { Job, LotUnit } from './batch.js';
import { safeStem } from './serials.js';
import type { UnitSource } from './sets.js';
import { inBatches } from './threads.js';

export interface Work {
  readonly read?: ReadOptions;
  readonly threads?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

function stemOf({ file, set }: UnitSource): string {
  return (set?.name ?? path.parse(file).name).split('.').map(safeStem).join('.').slice(-150);
}

/** The name of each unit's reports. Files of one name in two folders, or in two cases, must not share one. */
export function reportStems(units: readonly LotUnit[]): string[] {
  const uses = new Map<string, number>();
  return units.map((unit) => {
    const stem = stemOf(unit);
    const use = (uses.get(stem.toLowerCase()) ?? 0) + 1;
    uses.set(stem.toLowerCase(), use);
    return use === 1 ? stem : `${stem}~${use}`;
  });
}

/** Removes the reports of these files, and of their earlier attempts. Returns the names of those that went and of those that stay. */
export function clearUnitReports(
  folder: string,
  sources: readonly UnitSource[],
): { removed: string[]; left: string[] } {
  const split = (stem: string): [unit: string, attempt: number] => {
    const [, unit, attempt = '0'] = /^(.*?)(?:\.(\d+))?$/s.exec(stem.toLowerCase()) ?? [];
    return [unit, Number(attempt)];
  };
  const names = fs.existsSync(folder) ? onFile(folder, 'read', () => fs.readdirSync(folder)) : [];
  const last = new Map<string, number>();
  for (const [unit, attempt] of names.length > 0
    ? sources.map((source) => split(stemOf(source)))
    : [])
    last.set(unit, Math.max(attempt, last.get(unit) ?? 0));
  const removed: string[] = [];
  const left = names.filter((name) => {
    const stem = /^(.*?)(?:~\d+)?\.(?:html|pdf)$/s.exec(name)?.[1];
    if (stem === undefined) return false;
    const [unit, attempt] = split(stem);
    if (attempt > (last.get(unit) ?? -1)) return true;
    const file = path.join(folder, name);
    onFile(file, 'write', () => fs.rmSync(file, { force: true }));
    removed.push(name);
    return false;
  });
  return { removed, left };
}

/** A unit's verdict is final only once the whole lot is judged, so its file is read again for its report. */
export function reportJob(
  { file, set, warnings }: LotUnit,
  to: { readonly html?: string; readonly pdf?: string },
): Job {
  return {
    file,
    set,
    report: {
      ...to,
      warnings: warnings.filter(
        ({ code }) => code === 'duplicate-data' || code === 'later-attempt',
      ),
    },
  };
}

/** An attempt that does not count gets none. */
export async function writeReportsOfLot(
  { plan, units }: { readonly plan: Plan; readonly units: readonly LotUnit[] },
  { folder, html, pdf }: { readonly folder: string; readonly html: boolean; readonly pdf: boolean },
  { read, threads, onProgress }: Work,
): Promise<void> {
  const jobs = reportStems(units).map((stem, k) => {
    const base = path.join(folder, stem);
    return reportJob(units[k], {
      html: html ? `${base}.html` : undefined,
      pdf: pdf ? `${base}.pdf` : undefined,
    });
  });
  let done = 0;
  await inBatches(jobs, { plan, read }, threads, ({ judged }) =>
    onProgress?.((done += judged.length), jobs.length),
  );
}
