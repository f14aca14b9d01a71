import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { interruptible } from './cli.js';

/** The bench as its own process, for as long as the test lasts. */
export async function benchProcess(args, plan = 'prototype-0p9-1p8') {
  const child = interruptible([
    'bench',
    ...(plan ? ['--plan', plan] : []),
    '--port',
    '0',
    '--json',
    ...args,
  ]);
  const ended = once(child, 'exit');
  const stop = () => (child.send('SIGINT'), ended);
  onTestFinished(() => (child.kill('SIGKILL'), ended));
  const started = JSON.parse((await once(child.stdout, 'data'))[0]);
  return { ...started, stop };
}
