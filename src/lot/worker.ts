import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { judgeBatch, workplaceOf, type BatchSettings, type Job } from './batch.js';

const workplace = workplaceOf(workerData as BatchSettings);
// A failure here is unhandled on purpose: it reaches the main thread as the worker's error.
for await (const [jobs] of parentPort ? on(parentPort, 'message') : []) {
  parentPort?.postMessage(await judgeBatch(jobs as Job[], workplace));
}
