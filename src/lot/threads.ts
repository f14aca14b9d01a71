// Shares a lot's files out among threads, in batches.
import { on } from 'node:events';
import os from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { VnaCompareError } from '../network/errors.js';
import { judgeBatch, workplaceOf, type Batch, type BatchSettings, type Job } from './batch.js';

/** A thread takes about as long to start as this many files take to judge, or reports to write. */
const PACE = { judged: { perThread: 100, perBatch: 16 }, reported: { perThread: 8, perBatch: 1 } };
/** Each thread holds a heap of its own, and past this the disk is the limit. */
const MAX_THREADS = 4;

/** A worker answers in the order in which it is asked. */
function runnerOn(worker: Worker): (batch: Job[]) => Promise<Batch> {
  const answers = on(worker, 'message');
  return async (batch) => {
    worker.postMessage(batch);
    return ((await answers.next()).value as [Batch])[0];
  };
}

/** Batches end in any order, so each comes with the place of its first job. */
export async function inBatches(
  jobs: readonly Job[],
  settings: BatchSettings,
  threads: number | undefined,
  onBatch: (batch: Batch, first: number) => void,
): Promise<void> {
  const { perThread, perBatch } = PACE[jobs.at(0)?.report ? 'reported' : 'judged'];
  const count =
    threads ?? Math.min(os.availableParallelism(), MAX_THREADS, Math.ceil(jobs.length / perThread));
  let next = 0;
  const drain = async (run: (batch: Job[]) => Promise<Batch>): Promise<void> => {
    while (next < jobs.length) {
      const first = next;
      // They shrink towards the end, so that the threads finish together.
      next += Math.min(perBatch, Math.ceil((jobs.length - next) / (4 * count)));
      onBatch(await run(jobs.slice(first, next)), first);
    }
  };
  const workplace = workplaceOf(settings);
  const here = async (batch: Job[]): Promise<Batch> => {
    await setImmediate();
    return judgeBatch(batch, workplace);
  };
  const workers = Array.from(
    { length: count - 1 },
    () =>
      new Worker(new URL('./worker.js', import.meta.url), { workerData: settings, execArgv: [] }),
  );
  try {
    // This thread works too, so each of the others holds a second batch, and need not wait for it.
    await Promise.all([
      drain(here),
      ...workers.map(runnerOn).flatMap((run) => [drain(run), drain(run)]),
    ]);
  } catch (error) {
    // An error loses its class on the way between threads.
    const { name, code, message } = error as VnaCompareError;
    throw name === 'VnaCompareError' ? new VnaCompareError(code, message) : error;
  } finally {
    next = jobs.length;
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
