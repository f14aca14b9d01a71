// Writes a report or a certificate for each unit of a lot.
import path from 'node:path';
import type { ReadOptions } from '../formats/reading.js';
import { writeOutput } from '../io/outputs.js';
import { VnaCompareError } from '../network/errors.js';
import type { Drawing } from '../report/drawing/shapes.js';
import type { Plan } from '../plan/plan.js';
import type { Job, LotUnit } from './batch.js';
import { reportStems } from './report-files.js';
import { inBatches } from './threads.js';

export interface Work {
  readonly read?: ReadOptions;
  readonly threads?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** A unit's verdict is final only once the whole lot is judged, so its file is read again for its report. */
function reportJob(
  { file, set, warnings }: LotUnit,
  to: Omit<NonNullable<Job['report']>, 'warnings'>,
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

/** A unit that was never measured, or whose file cannot be read, has none. */
export function hasReport({ origin }: LotUnit): boolean {
  return origin !== null;
}

/** An attempt that does not count gets none. */
export async function writeReportsOfLot(
  { plan, units }: Reported,
  { folder, html, pdf }: { readonly folder: string; readonly html: boolean; readonly pdf: boolean },
  { read, threads, onProgress }: Work,
): Promise<void> {
  const jobs = reportStems(units)
    .map((stem, k) => {
      const base = path.join(folder, stem);
      return reportJob(units[k], {
        html: html ? `${base}.html` : undefined,
        pdf: pdf ? `${base}.pdf` : undefined,
      });
    })
    .filter((_, k) => hasReport(units[k]));
  let done = 0;
  await inBatches(jobs, { plan, read, skipsEnvelope: true }, threads, ({ judged }) =>
    onProgress?.((done += judged.length), jobs.length),
  );
}

type Reported = { readonly plan: Plan; readonly units: readonly LotUnit[] };

export async function writeOneReport(
  { plan, units }: Reported,
  file: string,
  { read }: Work,
): Promise<void> {
  if (units.length > 1)
    throw new VnaCompareError(
      'usage',
      `${file}: one page cannot hold the reports of ${units.length} units. Leave its name out, and give a folder with --out.`,
    );
  const jobs = units.filter(hasReport).map((unit) => reportJob(unit, { html: file }));
  await inBatches(jobs, { plan, read, skipsEnvelope: true }, 1, () => undefined);
}

/** All threads lay pages out, and this one binds them in the order of the lot. */
export async function writeCertificatesAsOne(
  { plan, units }: Reported,
  file: string,
  { read, threads, onProgress }: Work,
): Promise<void> {
  const jobs = units.filter(hasReport).map((unit) => reportJob(unit, { givesPages: true }));
  if (jobs.length === 0) return;
  const { startBinding } = await import('../report/pdf.js');
  const binding = startBinding(
    jobs.length > 1
      ? `Test certificates: ${plan.name}`
      : `Test certificate: ${units.find(hasReport)?.name}`,
  );
  const waiting = new Map<number, readonly Drawing[]>();
  let bound = 0;
  await inBatches(jobs, { plan, read, skipsEnvelope: true }, threads, ({ judged }, first) => {
    judged.forEach(({ pages = [] }, k) => waiting.set(first + k, pages));
    for (; waiting.has(bound); waiting.delete(bound++)) binding.add(waiting.get(bound) ?? []);
    onProgress?.(bound, jobs.length);
  });
  writeOutput(file, await binding.end());
}
