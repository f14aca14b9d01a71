// 16 terms of 1601 points from a simulator in its own process, beside PyVISA-py sending the same messages.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import readline from 'node:readline';
import { fileURLToPath } from 'node:url';
import { median } from '../dist/src/network/numeric.js';
import { capture } from '../dist/src/index.js';

const ROUNDS = 300;
/** Node compiles the hot code as it goes, so the first rounds are given apart too. */
const FIRST_ROUNDS = 10;
const sweep = { startHz: 0.3e9, stopHz: 2.7e9, points: 1601 };
const here = (name) => fileURLToPath(new URL(name, import.meta.url));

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

/** Turn and turn about, so that a change in the machine's load falls on both. */
async function race(resource, steps) {
  const args = [here('peers/replay_visa.py'), JSON.stringify({ resource, steps })];
  const peer = spawn('/usr/bin/python3', args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = readline.createInterface(peer.stdout)[Symbol.asyncIterator]();
  const rounds = [];
  while (rounds.length < ROUNDS) {
    peer.stdin.write('\n');
    const { value, done } = await lines.next();
    if (done) throw new Error('PyVISA-py failed.');
    rounds.push({ theirs: Number(value), ours: await ourSeconds(resource) });
  }
  peer.stdin.end();
  return rounds;
}

function summary(rounds) {
  const [a, b] = ['ours', 'theirs'].map((side) => 1e3 * median(rounds.map((round) => round[side])));
  return `ours ${a.toFixed(1)} ms, PyVISA-py ${b.toFixed(1)} ms, ratio ${(a / b).toFixed(2)}`;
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
const simulator = spawn(process.execPath, [here('../dist/cli/main.js'), 'simulate', ...flags], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const { resources } = JSON.parse((await once(simulator.stdout, 'data'))[0]);
  for (const resource of resources) {
    const steps = await stepsOf(resource);
    const rounds = await race(resource, steps);
    const trips = steps.filter(({ reply }) => reply !== 'none').length;
    console.log(`${resource}: ${steps.length} messages, ${trips} of them round trips`);
    console.log(`  median of ${ROUNDS}: ${summary(rounds)}`);
    console.log(`  of the first ${FIRST_ROUNDS}: ${summary(rounds.slice(0, FIRST_ROUNDS))}`);
  }
} finally {
  simulator.kill();
}
