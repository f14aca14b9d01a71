import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { seededRandom } from '../dist/src/network/random.js';
import { killRuns } from '../test/support/kill-run.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-bench-'));
try {
  const { acknowledged, lost, damaged, caughtMidSave } = await killRuns(
    folder,
    100,
    seededRandom(1),
  );
  console.log(
    `100 kills: ${acknowledged} units acknowledged, ${lost.length} lost, ${damaged.length} damaged files; ${caughtMidSave} traces of a save cut short`,
  );
  if (lost.length + damaged.length > 0) process.exitCode = 1;
} finally {
  fs.rmSync(folder, { recursive: true });
}
