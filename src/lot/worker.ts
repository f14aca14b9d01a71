import { parentPort, workerData } from 'node:worker_threads';
import { judgeBatch, type BatchSettings, type Job } from './batch.js';

// A failure here is unhandled on purpose: it reaches the main thread as the worker's error.
parentPort?.on('message', (jobs: Job[]) => {
  void judgeBatch(jobs, workerData as BatchSettings).then((batch) =>
    parentPort?.postMessage(batch),
  );
});
