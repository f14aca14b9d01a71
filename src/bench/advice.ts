import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { diagnose } from '../diagnosis/diagnose.js';
import { VnaCompareError } from '../network/errors.js';
import type { Advice } from './protocol.js';

export async function diagnoseInThread(...args: Parameters<typeof diagnose>): Promise<Advice> {
  const worker = new Worker(new URL('./diagnosis-worker.js', import.meta.url), {
    workerData: args,
    execArgv: [],
  });
  const [answer] = (await once(worker, 'message')) as [Advice | string];
  if (typeof answer === 'string') throw new VnaCompareError('data', answer);
  return answer;
}
