// The live page at 1601 points with a fixture removed, against a simulator with no sweep delay. Run with Chromium on the PATH.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import v8 from 'node:v8';
import vm from 'node:vm';
import { chromium } from 'playwright-core';
import { planWithCoupons } from '../dist/src/bench/coupons.js';
import { startBench } from '../dist/src/bench/server.js';
import { loadPlan } from '../dist/src/index.js';

const SWEEPS = 3000;
const SECONDS = 10;
v8.setFlagsFromString('--expose-gc');
const collect = vm.runInNewContext('gc');
const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

async function redrawsPerSecond(url) {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic'],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    await page.goto(url);
    const frames = async () => [Number(await page.getAttribute('body', 'data-frames')), Date.now()];
    await sleep(4000);
    const [first, startMs] = await frames();
    await sleep(1000 * SECONDS);
    const [last, endMs] = await frames();
    return (1000 * (last - first)) / (endMs - startMs);
  } finally {
    await browser.close();
  }
}

/** It asks for far more than the socket holds, and never reads. */
function stuckClient(url) {
  const { port, host } = new URL(url);
  const socket = net.connect(port, '127.0.0.1').on('error', () => {});
  socket.pause().write(`GET /live?after=0 HTTP/1.1\r\nHost: ${host}\r\n\r\n`.repeat(40));
  return socket;
}

/** TRL from coupons of the simulated launches, so that all sixteen terms are swept and corrected. */
async function planWithFixture() {
  const plan = loadPlan('prototype-0p9-1p8');
  const bench = await startBench({
    plan,
    folder,
    resource: 'sim',
    analyzer: { sweep: { ...plan.sweep, points: 1601 }, launches: true },
  });
  await sleep(1500);
  for (const coupon of [{ kind: 'thru' }, { kind: 'short' }, { kind: 'line', extraLengthMm: 25 }])
    await globalThis.fetch(`${bench.url}coupon`, { method: 'POST', body: JSON.stringify(coupon) });
  await bench.close();
  return planWithCoupons(plan, '.', folder);
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
const main = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const simulator = spawn(process.execPath, [
  main,
  'simulate',
  '--socket-port',
  '0',
  '--launches',
  '--sweep-time',
  'off',
  '--json',
]);
try {
  const [resource] = JSON.parse((await once(simulator.stdout, 'data'))[0]).resources;
  const plan = await planWithFixture();
  const bench = await startBench({
    plan,
    resource,
    analyzer: { sweep: { ...plan.sweep, points: 1601 } },
  });
  console.log(
    `${(await redrawsPerSecond(bench.url)).toFixed(1)} redraws a second, in Chromium with no GPU`,
  );

  const stuck = stuckClient(bench.url);
  for (let sweep = 1, sequence = 0; sweep <= SWEEPS; sweep++) {
    ({ sequence } = await (await globalThis.fetch(`${bench.url}live?after=${sequence}`)).json());
    if (sweep % 1000 !== 0 && sweep !== 100) continue;
    collect();
    collect();
    const { heapUsed, external, rss } = process.memoryUsage();
    console.log(
      `  after ${sweep} sweeps, with a stuck client: ${megabytes(heapUsed + external)} MB in use, ${megabytes(rss)} MB resident`,
    );
  }
  stuck.destroy();
  await bench.close();
} finally {
  simulator.kill();
  fs.rmSync(folder, { recursive: true });
}
