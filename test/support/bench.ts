import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { BIN } from './cli.js';

/** The bench as its own process, for as long as the test lasts. */
export async function benchProcess(args, plan = 'prototype-0p9-1p8') {
  const child = spawn(process.execPath, [
    BIN,
    'bench',
    ...(plan ? ['--plan', plan] : []),
    '--port',
    '0',
    '--json',
    ...args,
  ]);
  const ended = once(child, 'exit');
  const stop = (signal = 'SIGINT') => (child.kill(signal), ended);
  onTestFinished(() => stop('SIGKILL'));
  const started = JSON.parse((await once(child.stdout, 'data'))[0]);
  return { ...started, stop };
}
