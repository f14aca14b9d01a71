// Whole processes, start-up included: a lot beside scikit-rf, and scaling.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { behindLaunches, couponDevice } from '../dist/drivers/simulator/launches.js';
import { placementOf } from '../dist/src/correction/placement.js';
import { embed } from '../dist/src/network/cascade.js';
import { loadNetwork, loadPlan, saveNetwork } from '../dist/src/index.js';
import { medians, ours, peer, ratio, show } from './timing.js';

const PLAN = ['--plan', 'prototype-0p9-1p8'];
const UNITS = 1000;
const LAUNCH = { coaxSeconds: 45e-12, pinHenries: 0.3e-9, padFarads: 0.15e-12, feedMm: 30 };
const LAMINATE = {
  epsEff: () => 2.8,
  impedanceRatio: 1,
  copperDbPerMetre: 1,
  substrateDbPerMetre: 1,
};

/** As analyzers write them: a line for each row of the matrix. */
const FORMS = {
  'dB and angle, 7 digits': [
    'dB',
    (re, im) =>
      [10 * Math.log10(re * re + im * im), (Math.atan2(im, re) * 180) / Math.PI].map((x) =>
        exponent(x, 6, 3),
      ),
  ],
  'real and imaginary, 10 digits': ['RI', (re, im) => [re, im].map((x) => exponent(x, 9, 2))],
};

function exponent(value, decimals, width) {
  const [digits, power] = value.toExponential(decimals).split('e');
  return `${digits}e${power[0]}${power.slice(1).padStart(width, '0')}`;
}

function analyzerText({ frequenciesHz, s }, [format, pair]) {
  const rows = Array.from({ length: s.length / 8 }, (_, row) => {
    const values = [0, 2, 4, 6].flatMap((k) => pair(s[8 * row + k], s[8 * row + k + 1]));
    return [row % 4 === 0 ? frequenciesHz[row / 4] : '', ...values].join('\t');
  });
  return ['!SIMULATED data, not a measurement', `# Hz S ${format} R 50`, ...rows, ''].join('\r\n');
}

function beside(name, lot, plan = PLAN) {
  const [all, one, skrf] = medians(
    3,
    ours('test', lot, ...plan),
    ours('test', lot, ...plan, '--threads', '1'),
    peer('read_lot.py', lot),
  );
  const megabytes = fs.statSync(path.join(lot, 'unit-0001.s4p')).size / 1e6;
  console.log(`${name}, ${megabytes.toFixed(2)} MB a file: scikit-rf reads them in ${show(skrf)}`);
  console.log(
    `  read and judged in ${show(all)}, ${ratio(skrf, all)} times as fast; on one thread ${show(one)}, ${ratio(skrf, one)} times`,
  );
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-bench-'));
try {
  const [lot, large, out, copy, thru, fixturePlan] = [
    'lot',
    'large',
    'out',
    'copy',
    'thru.s2p',
    'plan.yaml',
  ].map((name) => path.join(folder, name));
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
  console.log(`1,000 units of four ports and 1601 points, on ${os.availableParallelism()} cores`);
  beside('Our own files', lot);
  fs.mkdirSync(copy);
  // Links stand in for gigabytes, so the disk plays no part. They are judged in full, and then found to be copies.
  const linkCopies = (from, times) => {
    fs.rmSync(large, { recursive: true, force: true });
    fs.mkdirSync(large);
    for (let k = 0; k < times; k++)
      for (const name of files)
        fs.linkSync(path.join(from, name), path.join(large, `${k}-${name}`));
  };
  const rewrite = (form, change = (network) => network) => {
    for (const name of files)
      fs.writeFileSync(
        path.join(copy, name),
        analyzerText(change(loadNetwork(path.join(lot, name)).network), form),
      );
  };
  for (const [name, form] of Object.entries(FORMS)) {
    rewrite(form);
    beside(name, copy);
    linkCopies(copy, 5);
    const [many, theirs] = medians(1, ours('test', large, ...PLAN), peer('read_lot.py', large));
    console.log(
      `  5,000 units in ${show(many)}, against ${show(theirs)}: ${ratio(theirs, many)} times as fast`,
    );
  }

  const mounted = (device) => behindLaunches(device, new Array(4).fill(LAUNCH), LAMINATE);
  const { frequenciesHz } = loadNetwork(first).network;
  saveNetwork(
    thru,
    mounted(couponDevice({ kind: 'thru', extraLengthMm: 0 }, LAMINATE, 50))(frequenciesHz),
    { replace: false },
  );
  fs.writeFileSync(fixturePlan, `${loadPlan(PLAN[1]).text}fixture: { thru: thru.s2p }\n`);
  const { halves } = placementOf(loadPlan(fixturePlan).fixture, loadNetwork(first).network);
  rewrite(Object.values(FORMS)[1], (network) => embed(network, halves));
  beside('The last, behind a fixture that a 2x-thru removes', copy, ['--plan', fixturePlan]);
  fs.rmSync(copy, { recursive: true });

  linkCopies(lot, 10);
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
