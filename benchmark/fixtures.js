// How close the removal of a fixture comes to the truth, and how often its intervals hold it.
// The measured launches come from ../shared.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildFixture } from '../dist/src/correction/build-fixture.js';
import { compare, diagnose, loadNetwork, loadPlan } from '../dist/src/index.js';
import { fileReader } from '../dist/src/io/networks.js';
import { median } from '../dist/src/network/numeric.js';
import { scored, trial } from '../test/support/random-boards.js';

const TRIALS = 200;
const inProject = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const emFile = (name) => inProject(`measurements/${name}_em-simulated.s4p`);
const FAULTS = JSON.parse(fs.readFileSync(inProject('measurements/faults/planted.json'), 'utf8'));
const TRL = {
  thru: 'thru.s2p',
  lines: [{ path: 'line.s2p', extraLength: 9 }],
  short: ['short.s2p'],
};

function mounted(name, folder) {
  execFileSync('/usr/bin/python3', [
    inProject('../shared/fixtures/mount.py'),
    emFile(name),
    folder,
  ]);
  return loadNetwork(path.join(folder, 'board.s4p')).network;
}

function measuredLaunches(folder) {
  console.log('Behind measured launches: the error of each shift and bandwidth, in points');
  const specs = {
    TRL,
    'TRL, halves assigned': { ...TRL, halves: [1, 2, 1, 2] },
    'thru alone': { thru: 'thru.s2p' },
  };
  for (const name of ['prototype-2p4-5p8', 'prototype-0p9-1p8']) {
    const [plan, board] = [loadPlan(name), mounted(name, folder)];
    const truth = compare(loadNetwork(emFile(name)).network, plan).bands;
    for (const [method, spec] of Object.entries(specs)) {
      const { bands } = compare(board, {
        ...plan,
        fixture: buildFixture(spec, fileReader(folder), null),
      });
      const scores = bands.map((band, i) => scored(band, truth[i]));
      const text = scores.map(
        (s) =>
          `${s.shiftError.toFixed(2)} (±${s.shiftReach.toFixed(2)}), ${s.widthError.toFixed(2)}`,
      );
      const holds = scores.every((s) => s.holdsShift && s.holdsWidth);
      console.log(`  ${name}, ${method}: ${text.join('; ')}; intervals ${holds ? 'hold' : 'miss'}`);
    }
  }
}

function diagnoses(folder) {
  console.log('Diagnosis behind measured launches, with no coupon and with a reference');
  for (const { name, parameter, truth } of [{ name: '2p4-5p8' }, { name: '0p9-1p8' }, ...FAULTS]) {
    const planName = `prototype-${name.split('_')[0]}`;
    const board = mounted(parameter ? `faults/prototype-${name}` : planName, folder);
    const {
      outcome,
      causes: [first],
    } = diagnose(board, loadPlan(planName), { reference: loadNetwork(emFile(planName)).network });
    const found = first
      ? `${first.parameter} ${first.estimate.toFixed(3)} ± ${first.uncertainty.toFixed(3)}`
      : outcome;
    console.log(`  ${name}${parameter ? ` (${parameter} = ${truth})` : ''}: ${found}`);
  }
}

function randomLaunches(method, scatter) {
  const trials = Array.from({ length: TRIALS }, (_, seed) => trial(seed, method, scatter));
  const bands = trials.flatMap((one) => one.bands);
  const percent = (test) => `${((100 * bands.filter(test).length) / bands.length).toFixed(1)} %`;
  const typical = (key) => median(bands.map((band) => Math.abs(band[key] ?? Infinity))).toFixed(2);
  const doubted = trials.filter(({ warnings }) =>
    warnings.some(({ code }) => /fixture-mismatch|not-passive/.test(code)),
  );
  console.log(
    `  ${method}, ${scatter ? 'launches differ' : 'launches alike'}: median errors ${typical('shiftError')} and ${typical('widthError')}, median interval ±${typical('shiftReach')};`,
    `within 0.5 and 2.5 points ${percent((b) => Math.abs(b.shiftError) <= 0.5 && Math.abs(b.widthError) <= 2.5)};`,
    `intervals hold the shift ${percent((b) => b.holdsShift)}, the peak ${percent((b) => b.holdsPeak)}, the bandwidth ${percent((b) => b.holdsWidth)};`,
    `${doubted.length} boards doubted`,
  );
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
try {
  measuredLaunches(folder);
  diagnoses(folder);
} finally {
  fs.rmSync(folder, { recursive: true });
}
console.log(`Behind random launches, ${TRIALS} boards of two bands each`);
for (const method of ['thru', 'trl']) for (const scatter of [0, 1]) randomLaunches(method, scatter);
randomLaunches('open', 1);
