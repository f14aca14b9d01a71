// Whole processes, start-up included: a lot beside scikit-rf, one report beside matplotlib, and scaling.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

const PLAN = ['--plan', 'prototype-0p9-1p8'];
const UNITS = 1000;
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";
// These settings slow numpy down, which would flatter us.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !key.startsWith('OPENBLAS_')),
);

function timed(program, args) {
  const start = process.hrtime.bigint();
  const { status, stderr } = spawnSync(program, args, {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (status !== 0) throw new Error(`${args.join(' ')} ended with ${status}: ${stderr}`);
  const peaksKb = [...stderr.matchAll(/^peak (\d+)/gm)].map((match) => Number(match[1]));
  return {
    seconds: Number(process.hrtime.bigint() - start) / 1e9,
    megabytes: Math.max(...peaksKb) / 1024,
  };
}

const ours =
  (...args) =>
  () =>
    timed(process.execPath, ['--import', REPORT_MEMORY, here('../dist/src/cli/main.js'), ...args]);
const peer =
  (script, ...args) =>
  () =>
    timed('/usr/bin/python3', [here(`peers/${script}`), ...args]);

/** The contenders take turns, so that a busy moment hits them alike. */
function medians(rounds, ...contenders) {
  const runs = Array.from({ length: rounds }, () => contenders.map((run) => run()));
  return contenders.map(
    (_, k) => runs.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1],
  );
}

const show = ({ seconds }) => `${seconds.toFixed(2)} s`;
const ratio = (a, b) => (a.seconds / b.seconds).toFixed(2);

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-bench-'));
try {
  const [lot, large, out, ideal] = ['lot', 'large', 'out', 'ideal.s4p'].map((name) =>
    path.join(folder, name),
  );
  ours(
    'simulate-lot',
    ...PLAN,
    '--out',
    lot,
    '--count',
    String(UNITS),
    '--points',
    '1601',
    '--defects',
    '0',
  )();
  const files = fs.readdirSync(lot).filter((name) => name.endsWith('.s4p'));
  const first = path.join(lot, files[0]);
  console.log(
    `Four ports, 1601 points, ${(fs.statSync(first).size / 1e6).toFixed(2)} MB a file, ${os.availableParallelism()} cores`,
  );

  const [all, one, skrf] = medians(
    3,
    ours('test', lot, ...PLAN),
    ours('test', lot, ...PLAN, '--threads', '1'),
    peer('read_lot.py', lot),
  );
  console.log(`1,000 units: scikit-rf reads them in ${show(skrf)}`);
  console.log(`  read and judged in ${show(all)}, ${ratio(skrf, all)} times as fast`);
  console.log(`  on one thread in ${show(one)}, ${ratio(skrf, one)} times as fast`);

  ours('design', '--f1', '0.9G', '--f2', '1.8G', '--coupling', '14.5', '--out', ideal)();
  const [report, plot] = medians(
    7,
    ours('compare', first, ...PLAN, '--out', out),
    peer('three_panels.py', first, ideal, path.join(out, 'peer.png')),
  );
  console.log(
    `compare --out: ${show(report)}; scikit-rf and matplotlib: ${show(plot)}; ratio ${ratio(report, plot)}`,
  );

  // Ten links to each file stand in for 10 GB, so the disk plays no part in either run.
  fs.mkdirSync(large);
  for (let copy = 0; copy < 10; copy++) {
    for (const name of files)
      fs.linkSync(path.join(lot, name), path.join(large, `${copy}-${name}`));
  }
  const outputs = [
    '--out',
    out,
    '--csv',
    path.join(out, 'lot.csv'),
    '--junit',
    path.join(out, 'lot.xml'),
  ];
  const [small, big] = medians(
    1,
    ours('test', lot, ...PLAN, ...outputs),
    ours('test', large, ...PLAN, ...outputs),
  );
  const reportMb = fs.statSync(path.join(out, 'report.html')).size / 1e6;
  console.log(
    `With the lot report, JSON, CSV and JUnit: 1,000 units in ${show(small)}, ${small.megabytes.toFixed(0)} MB`,
  );
  console.log(
    `  10,000 in ${show(big)} (${ratio(big, small)} times), ${big.megabytes.toFixed(0)} MB; the report is ${reportMb.toFixed(1)} MB`,
  );
} finally {
  fs.rmSync(folder, { recursive: true });
}
