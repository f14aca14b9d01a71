// Shares a lot's files out among threads, in batches.
import { once } from 'node:events';
import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { VnaCompareError } from '../network/errors.js';
import { judgeBatch, type Batch, type BatchSettings, type Job } from './batch.js';

const BATCH_FILES = 16;
/** A thread takes about as long to start as this many files take to judge, or reports to write. */
const JOBS_PER_THREAD = { judged: 60, reported: BATCH_FILES };
/** Each thread holds a heap of its own, and past this the disk is the limit. */
const MAX_THREADS = 4;

/** Batches end in any order, so each comes with the place of its first job. */
export async function inBatches(
  jobs: readonly Job[],
  settings: BatchSettings,
  threads: number | undefined,
  onBatch: (batch: Batch, first: number) => void,
): Promise<void> {
  const perThread = JOBS_PER_THREAD[jobs.at(0)?.report ? 'reported' : 'judged'];
  const count =
    threads ?? Math.min(os.availableParallelism(), MAX_THREADS, Math.ceil(jobs.length / perThread));
  let next = 0;
  const drain = async (run: (batch: Job[]) => Promise<Batch>): Promise<void> => {
    while (next < jobs.length) {
      const first = next;
      next += BATCH_FILES;
      onBatch(await run(jobs.slice(first, next)), first);
    }
  };
  if (count <= 1) return drain((batch) => judgeBatch(batch, settings));

  const workers = Array.from(
    { length: count },
    () =>
      new Worker(new URL('./worker.js', import.meta.url), { workerData: settings, execArgv: [] }),
  );
  const runOn = (worker: Worker) => async (batch: Job[]) => {
    worker.postMessage(batch);
    const [result] = (await once(worker, 'message')) as [Batch];
    return result;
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
