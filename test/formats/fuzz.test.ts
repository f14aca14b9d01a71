import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../support/cli.js';

test('damaged files give a sound network or a coded error, within a cap on memory and time', async () => {
  const args = ['--max-old-space-size=200', path.join(ROOT, 'test/support/fuzz.js'), '10000'];
  const { status, stdout, stderr } = await run(process.execPath, args, { timeout: 100_000 });
  expect([status, stderr]).toEqual([0, '']);
  const { read, refused } = JSON.parse(stdout);
  expect(Math.min(read, refused)).toBeGreaterThan(1000);
});
