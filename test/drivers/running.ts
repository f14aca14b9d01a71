import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { interruptible } from '../support/cli.js';

/** A running command. `ended` resolves to its exit status. */
export function start(args, options = {}) {
  const child = interruptible(args, options);
  onTestFinished(() => void child.kill('SIGKILL'));
  const said = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (said[name] += text));
  const until = (name, pattern) =>
    expect.poll(() => said[name], { timeout: 60_000, interval: 10 }).toMatch(pattern);
  return { child, said, until, ended: once(child, 'close').then(([status]) => status) };
}

/** Runs a guided command, with an operator who hands each step's text to `act` and presses Enter. */
export async function guided(args, act, options) {
  const { child, said, ended } = start(args, options);
  const steps = [];
  child.stderr.on('data', () => {
    const asked = said.stderr.split(/Press Enter.*\n/).slice(0, -1);
    for (const text of asked.slice(steps.length)) {
      steps.push(text.slice(text.lastIndexOf('\n\n') + 2));
      act(steps.at(-1));
      child.stdin.write('\n');
    }
  });
  const status = await ended;
  return { status, steps, ...said };
}

/** From a step's text: for each port of the device, the analyzer port that it is on, or null. */
export function wiringIn(step, ports = 4) {
  const wiring = Array(ports).fill(null);
  for (const [, on, port] of step.matchAll(/analyzer port (\d) to (?:device )?port (\d)/g))
    wiring[Number(port) - 1] = Number(on);
  return wiring;
}
