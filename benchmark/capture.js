// 16 terms of 1601 points from a simulator in its own process, beside PyVISA-py sending the same messages.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { capture } from '../dist/src/index.js';

const ROUNDS = 15;
const sweep = { startHz: 0.3e9, stopHz: 2.7e9, points: 1601 };
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function stepsOf(resource) {
  const steps = [];
  const trace = (line) => {
    if (line.startsWith('> ')) steps.push({ message: line.slice(2), reply: 'none' });
    if (line.startsWith('< ')) steps.at(-1).reply = line.includes('[block of') ? 'block' : 'text';
  };
  await capture(resource, { sweep, trace });
  return steps;
}

async function ourSeconds(resource) {
  const start = performance.now();
  await capture(resource, { sweep });
  return (performance.now() - start) / 1000;
}

function peerSeconds(resource, steps) {
  const input = JSON.stringify({ resource, steps, rounds: ROUNDS });
  return JSON.parse(execFileSync('/usr/bin/python3', [here('peers/replay_visa.py')], { input }));
}

const flags = [
  '--socket-port',
  '0',
  '--vxi11-port',
  '0',
  '--sweep-time',
  '0',
  '--noise-floor',
  'off',
  '--json',
];
const simulator = spawn(process.execPath, [here('../dist/src/cli/main.js'), 'simulate', ...flags], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const { resources } = JSON.parse((await once(simulator.stdout, 'data'))[0]);
  for (const resource of resources) {
    const steps = await stepsOf(resource);
    const [ours, theirs] = [[], []];
    for (let turn = 0; turn < 3; turn++) {
      theirs.push(...peerSeconds(resource, steps));
      for (let round = 0; round < ROUNDS; round++) ours.push(await ourSeconds(resource));
    }
    const trips = steps.filter(({ reply }) => reply !== 'none').length;
    const [a, b] = [median(ours), median(theirs)];
    console.log(`${resource}: ${steps.length} messages, ${trips} of them round trips`);
    console.log(
      `  ours ${(a * 1e3).toFixed(1)} ms, PyVISA-py ${(b * 1e3).toFixed(1)} ms, ratio ${(a / b).toFixed(2)}`,
    );
  }
} finally {
  simulator.kill();
}
