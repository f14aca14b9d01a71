import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { emptyEnvelope } from '../acceptance/envelope.js';
import { judgeBatch, type BatchSettings, type Job } from './batch.js';

const settings = workerData as BatchSettings;
const envelope = emptyEnvelope(settings.plan);
// A failure here is unhandled on purpose: it reaches the main thread as the worker's error.
for await (const [jobs] of parentPort ? on(parentPort, 'message') : []) {
  parentPort?.postMessage(await judgeBatch(jobs as Job[], settings, envelope));
}
