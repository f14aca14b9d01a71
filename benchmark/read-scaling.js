// Time and peak memory of reading a four-port at 20,001 and 200,010 points. Both should grow
// about tenfold. Each read has a process of its own, so that its peak is its own.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { loadNetwork, saveNetwork } from '../dist/src/io/networks.js';
import { polar } from '../dist/src/network/complex.js';
import { squareMatrix } from '../dist/src/network/matrix.js';
import { buildNetwork, linearSweepHz } from '../dist/src/network/network.js';
import { seededRandom } from '../dist/src/network/random.js';

const RUNS = 3;

function write(file, points) {
  const random = seededRandom(1);
  const network = buildNetwork(linearSweepHz(3e8, 2.7e9, points), [50, 50, 50, 50], () =>
    squareMatrix(4, () => polar(10 ** (-2 * random()), 7 * random())),
  );
  saveNetwork(file, network, { replace: true });
}

function read(file) {
  const restingBytes = process.memoryUsage.rss();
  const start = performance.now();
  loadNetwork(file);
  const ms = performance.now() - start;
  const megabytes = (process.resourceUsage().maxRSS * 1024 - restingBytes) / 1e6;
  console.log(JSON.stringify({ ms, megabytes }));
}

function inChild(...args) {
  return execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args]);
}

function compare(folder, extension) {
  const [small, large] = [20_001, 200_010].map((points) => {
    const file = path.join(folder, `sweep.${extension}`);
    inChild('write', file, String(points));
    const runs = Array.from({ length: RUNS }, () => JSON.parse(inChild('read', file)));
    const best = runs.toSorted((a, b) => a.ms - b.ms)[0];
    const size = (fs.statSync(file).size / 1e6).toFixed(0);
    console.log(
      `${extension}, ${points} points, ${size} MB: ${best.ms.toFixed(0)} ms, ${best.megabytes.toFixed(0)} MB of memory`,
    );
    return best;
  });
  const growth = (key) => (large[key] / small[key]).toFixed(1);
  console.log(
    `${extension}, 10 times the points: time x${growth('ms')}, memory x${growth('megabytes')}`,
  );
}

const [task, file, points] = process.argv.slice(2);
if (task === 'write') write(file, Number(points));
else if (task === 'read') read(file);
else {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
  try {
    console.log(`Reading one four-port file in a fresh process, best of ${RUNS}`);
    for (const extension of ['s4p', 'csv']) compare(folder, extension);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
