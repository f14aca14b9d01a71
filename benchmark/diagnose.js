// The time of a diagnosis at 801 points, and its score on the full-wave faults.
// With --coverage: how often the stated intervals hold the truth, on our own model with noise.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { diagnose } from '../dist/src/diagnosis/diagnose.js';
import { loadNetwork, saveNetwork } from '../dist/src/io/networks.js';
import { loadPlan } from '../dist/src/io/plans.js';
import { boardDevice, feedOn } from '../dist/src/model/board.js';
import { linearSweepHz } from '../dist/src/network/network.js';
import { gaussian, seededRandom } from '../dist/src/network/random.js';
import { addDelays } from '../dist/src/network/transform.js';

const RUNS = 5;
const TRIALS = 180;
const inProject = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const emFile = (name) => inProject(`measurements/${name}_em-simulated.s4p`);
const PLANS = ['prototype-0p9-1p8', 'prototype-2p4-5p8'];
const FAULTS = JSON.parse(fs.readFileSync(inProject('measurements/faults/planted.json'), 'utf8'));

function noisyPart({ board, sweep }, changes, seed) {
  const device = boardDevice({ ...board, feedWidth: feedOn(board, 50).widthMm, ...changes }, 50);
  const network = addDelays(
    device(linearSweepHz(sweep.startHz, sweep.stopHz, 801)),
    [140e-12, 155e-12, 148e-12, 162e-12],
  );
  const random = seededRandom(seed);
  return { ...network, s: network.s.map((value) => value + 0.003 * gaussian(random)) };
}

function time(folder) {
  console.log(`The whole diagnose command at 801 points, median of ${RUNS} (target: under 2 s)`);
  const plan = loadPlan(PLANS[1]);
  const saved = (name, changes, seed) => {
    const file = path.join(folder, `${name}.s4p`);
    saveNetwork(file, noisyPart(plan, changes, seed), { replace: true });
    return file;
  };
  const reference = ['--reference', saved('golden', {}, 1)];
  const cases = {
    'one fault, with a reference': [saved('one', { epsR: 2.2 }, 2), ...reference],
    'three faults, with a reference': [
      saved('three', { W1: 0.9, G2: 0.43, L2: 12.6 }, 3),
      ...reference,
    ],
    'one fault, no reference': [saved('gross', { epsR: 2 }, 4)],
    'full-wave data, no reference': [emFile(PLANS[1])],
  };
  for (const [name, args] of Object.entries(cases)) {
    const seconds = Array.from({ length: RUNS }, () => {
      const start = performance.now();
      execFileSync(
        process.execPath,
        [inProject('dist/cli/main.js'), 'diagnose', ...args, '--plan', PLANS[1]],
        { stdio: 'ignore' },
      );
      return (performance.now() - start) / 1000;
    }).sort((a, b) => a - b);
    console.log(`  ${name}: ${seconds[RUNS >> 1].toFixed(2)} s`);
  }
}

function score() {
  console.log('Full-wave (simulated) faults: the causes that are not ruled out');
  const inWords = ({ outcome, causes }) =>
    causes
      .filter(({ standing }) => standing !== 'unlikely')
      .map(
        (c) =>
          `${c.standing} ${c.parameter} ${c.estimate.toFixed(3)} ± ${c.uncertainty.toFixed(3)}`,
      )
      .join(', ') || outcome;
  for (const { name, parameter, truth } of FAULTS) {
    const planName = `prototype-${name.split('_')[0]}`;
    const [part, reference] = [`faults/prototype-${name}`, planName].map(
      (file) => loadNetwork(emFile(file)).network,
    );
    const plan = loadPlan(planName);
    const result = diagnose(part, plan, { reference });
    const cause = result.causes.find((other) => other.parameter === parameter);
    const error = cause ? (100 * (cause.estimate - truth)) / (truth - cause.nominal) : NaN;
    console.log(`  ${name}: ${parameter} = ${truth}, size off by ${error.toFixed(0)} %`);
    console.log(
      `    with a reference: ${inWords(result)}\n    without: ${inWords(diagnose(part, plan))}`,
    );
  }
}

function coverage() {
  const plans = PLANS.map(loadPlan);
  const keys = ['epsR', 'height', 'etch', 'L1', 'L2', 'W1', 'W2', 'G1', 'G2'];
  const counts = {
    'named first': 0,
    'within the 95 % interval': 0,
    'a cause named on a good part': 0,
  };
  for (let seed = 0; seed < TRIALS; seed++) {
    const [plan, key] = [plans[seed % 2], keys[seed % keys.length]];
    const random = seededRandom(seed + 2 * TRIALS);
    const change = (0.03 + 0.07 * random()) * (random() < 0.5 ? -1 : 1);
    const truth = key === 'etch' ? change / 2 : plan.board[key] * (1 + change);
    const options = { reference: noisyPart(plan, {}, seed + TRIALS) };
    const [first] = diagnose(noisyPart(plan, { [key]: truth }, seed), plan, options).causes;
    const isNamed = first?.parameter === key;
    counts['named first'] += isNamed;
    counts['within the 95 % interval'] +=
      isNamed && Math.abs(first.estimate - truth) <= first.uncertainty;
    counts['a cause named on a good part'] +=
      diagnose(noisyPart(plan, {}, seed), plan, options).causes.length > 0;
  }
  for (const [name, count] of Object.entries(counts)) console.log(`${name}: ${count} of ${TRIALS}`);
}

if (process.argv.includes('--coverage')) coverage();
else {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vna-compare-'));
  try {
    time(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
  score();
}
