import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { worstVerdict, type Verdict } from '../acceptance/check.js';
import { emptyEnvelope, widenEnvelope, type Envelope } from '../acceptance/envelope.js';
import { requireLimits } from '../acceptance/judge.js';
import { summarize, type LotSummary } from '../acceptance/statistics.js';
import { layoutOf } from '../analysis/panels.js';
import { VnaCompareError, type Warning } from '../network/errors.js';
import type { Plan } from '../plan/plan.js';
import { judgeBatch, type Batch, type BatchSettings, type Job, type LotUnit } from './batch.js';
import { listLotFiles } from './files.js';
import { safeStem } from './attempt-files.js';

export interface Lot {
  readonly plan: Plan;
  /** That of the worst unit. */
  readonly verdict: Verdict;
  /** In the order of the files. Of a unit that was retested, only the last attempt is here. */
  readonly units: readonly LotUnit[];
  readonly earlierAttempts: readonly Pick<LotUnit, 'name' | 'attempt' | 'file' | 'verdict'>[];
  readonly summary: LotSummary;
  /** Of every file that could be read, earlier attempts included. */
  readonly envelope: Envelope;
  readonly warnings: readonly Warning[];
}

export interface LotOptions extends Omit<BatchSettings, 'plan'> {
  readonly threads?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

const BATCH_FILES = 16;
/** A thread takes about as long to start as this many files take to judge. */
const FILES_PER_THREAD = 60;
/** Each thread holds a heap of its own, and past this the disk is the limit. */
const MAX_THREADS = 4;

/** Judges files, and the files in folders. The result does not depend on the number of threads. */
export async function testLot(
  paths: readonly string[],
  plan: Plan,
  options: LotOptions = {},
): Promise<Lot> {
  requireLimits(plan);
  const { files, warnings } = listLotFiles(paths);
  if (files.length === 0) throw new VnaCompareError('usage', 'Give at least one file or folder.');
  const settings = { plan, read: options.read, unitReports: options.unitReports };
  const jobs = withStems(files);
  const threads =
    options.threads ??
    Math.min(os.availableParallelism(), MAX_THREADS, Math.ceil(files.length / FILES_PER_THREAD));

  const batches: LotUnit[][] = [];
  const [envelope, { panels }] = [emptyEnvelope(plan), layoutOf(plan)];
  let [next, done] = [0, 0];
  const drain = async (run: (batch: Job[]) => Promise<Batch>): Promise<void> => {
    while (next * BATCH_FILES < jobs.length) {
      const index = next++;
      const batch = await run(jobs.slice(index * BATCH_FILES, (index + 1) * BATCH_FILES));
      batches[index] = batch.units;
      for (const edge of [batch.envelope.low, batch.envelope.high])
        widenEnvelope(envelope, edge, panels);
      options.onProgress?.((done += batch.units.length), jobs.length);
    }
  };
  if (threads <= 1) await drain((batch) => judgeBatch(batch, settings));
  else await onWorkers(threads, settings, drain);

  const { units, earlierAttempts } = lastAttempts(batches.flat());
  const retests = {
    code: 'retests',
    message: `Only the last attempt of each serial number counts; earlier ones left out: ${earlierAttempts.length}.`,
  };
  return {
    plan,
    verdict: worstVerdict(units),
    units,
    earlierAttempts,
    summary: summarize(units),
    envelope,
    warnings: earlierAttempts.length > 0 ? [...warnings, retests] : warnings,
  };
}

async function onWorkers(
  count: number,
  workerData: BatchSettings,
  drain: (run: (batch: Job[]) => Promise<Batch>) => Promise<void>,
): Promise<void> {
  const workers = Array.from(
    { length: count },
    () => new Worker(new URL('./worker.js', import.meta.url), { workerData, execArgv: [] }),
  );
  const runOn = (worker: Worker) => async (jobs: Job[]) => {
    worker.postMessage(jobs);
    const [batch] = (await once(worker, 'message')) as [Batch];
    return batch;
  };
  try {
    await Promise.all(workers.map((worker) => drain(runOn(worker))));
  } catch (error) {
    // An error loses its class on the way between threads.
    const { name, code, message } = error as VnaCompareError;
    throw name === 'VnaCompareError' ? new VnaCompareError(code, message) : error;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Files of one name in two folders, or in two cases, must not share a report. */
function withStems(files: readonly string[]): Job[] {
  const uses = new Map<string, number>();
  return files.map((file) => {
    const stem = path.parse(file).name.split('.').map(safeStem).join('.').slice(-150);
    const use = (uses.get(stem.toLowerCase()) ?? 0) + 1;
    uses.set(stem.toLowerCase(), use);
    return [file, use === 1 ? stem : `${stem}~${use}`];
  });
}

function lastAttempts(all: readonly LotUnit[]): Pick<Lot, 'units' | 'earlierAttempts'> {
  const keyOf = ({ file, name }: LotUnit): string => `${path.resolve(path.dirname(file))}\0${name}`;
  const last = new Map<string, number>();
  for (const unit of all) {
    if (unit.attempt !== null)
      last.set(keyOf(unit), Math.max(unit.attempt, last.get(keyOf(unit)) ?? 0));
  }
  const isLast = (unit: LotUnit): boolean =>
    unit.attempt === null || unit.attempt === last.get(keyOf(unit));
  return {
    units: all.filter(isLast),
    earlierAttempts: all
      .filter((unit) => !isLast(unit))
      .map(({ name, attempt, file, verdict }) => ({ name, attempt, file, verdict })),
  };
}
