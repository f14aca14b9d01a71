// A four-port on an analyzer with fewer ports, from `test --instrument` and from the bench.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { decodeMessage } from '../../src/bench/protocol.js';
import { startBench } from '../../src/bench/server.js';
import { loadNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { idealStandard, wired } from '../../src/io/simulation.js';
import { cli, scratchFolder } from '../support/cli.js';
import { part } from '../support/parts.js';
import { expectLopsided, lopsided, simulate } from './bench.js';
import { guided, wiringIn } from './running.js';

const PLAN = 'prototype-0p9-1p8';
const board = (stretch) => (hz) => part({ hz, stretch, couplingDb: 14.6 });
const twoPort = (options) => simulate({ ports: 2, setup: [], noiseFloorDb: -90, ...options });

test('test --instrument asks for each connection, and the tray then holds one unit for each part', async () => {
  const [simulator, out] = [await twoPort(), scratchFolder()];
  const measured = (serial, device) =>
    guided(
      [
        'test',
        '--instrument',
        simulator.resource,
        '--serial',
        serial,
        '--plan',
        PLAN,
        '--out',
        out,
      ],
      (step) => simulator.setDevice(wired(device, wiringIn(step))),
    );
  const good = await measured('good', board(0.01));
  expect([good.status, good.steps.length], good.stderr).toEqual([0, 6]);
  expect((await measured('shifted', board(0.08))).status).toBe(1);
  expect(fs.readdirSync(path.join(out, 'connections'))).toHaveLength(12);
  const lot = JSON.parse((await cli(['test', out, '--plan', PLAN, '--json'])).stdout);
  expect(lot.units.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
    'good pass',
    'shifted fail',
  ]);
  expect(lot.warnings.map(({ code }) => code)).not.toContain('files-skipped');
});

async function benchOn(simulator, plan = loadPlan(PLAN)) {
  const folder = scratchFolder();
  const bench = await startBench({ plan, folder, resource: simulator.resource });
  onTestFinished(() => bench.close());
  const call = async (route, body) => {
    const response = await fetch(
      bench.url + route,
      body && { method: 'POST', body: JSON.stringify(body) },
    );
    const text = await response.text();
    if (!response.ok) throw new Error(text);
    return decodeMessage(text);
  };
  const frame = () => call('live?after=0');
  await expect.poll(async () => (await frame()).state.status, { timeout: 30_000 }).toBe('live');
  const prompt = async () => (await frame()).state.connection;
  /** With no device, the cables stay where they are. */
  const answer = async (word, device) => {
    const { id, instructions } = await prompt();
    if (device) simulator.setDevice(wired(device, wiringIn(instructions.join())));
    return call('connection', { id, answer: word });
  };
  return { folder, call, frame, prompt, answer };
}

test('the bench puts each term of a part that is not reciprocal in its place', async () => {
  const { folder, call, frame, prompt, answer } = await benchOn(
    await twoPort({ noiseFloorDb: null }),
  );
  expect((await frame()).view).toMatchObject({
    verdict: null,
    whyNoVerdict: expect.stringMatching(/ports 1 and 2/),
  });
  await call('measure', { serial: 'A' });
  await expect(call('measure', { serial: 'B' })).rejects.toThrow(/A is still being measured/);
  const first = await prompt();
  expect(await answer('measure', lopsided)).toBeNull();
  await expect(call('connection', { id: first.id, answer: 'measure' })).rejects.toThrow(
    /not being asked/,
  );
  for (let step = 2; step < 6; step++) await answer('measure', lopsided);
  expect(await answer('measure', lopsided)).toMatchObject({ serial: 'A', attempt: 1 });
  expect(await prompt()).toBeUndefined();
  expectLopsided(loadNetwork(path.join(folder, 'A.1.s4p')).network, 1e-8);
});

test('at the bench, cables that were not moved give no verdict, and a cancelled unit is not recorded', async () => {
  const { call, prompt, answer } = await benchOn(await twoPort());
  await call('measure', { serial: 'A' });
  await answer('measure', board(0.01));
  await answer('measure');
  expect((await prompt()).cautions).toEqual([expect.stringMatching(/cables were not moved/)]);
  expect((await answer('finish')).verdict).toBe('inconclusive');
  await call('measure', { serial: 'B' });
  await answer('skip');
  expect(await answer('cancel')).toBeNull();
  expect((await call('tray')).rows.map(({ serial }) => serial)).toEqual(['A']);
});

test('a one-path analyzer takes twelve connections at the bench, and corrects them with the plan', async () => {
  const simulator = await simulate({ model: 'LiteVNA', setup: [] });
  const cwd = scratchFolder();
  const file = path.join(cwd, 'plan.yaml');
  fs.writeFileSync(
    file,
    'model: { type: coupled-line, f0: 1.5 GHz, coupling: 10 }\nsweep: { start: 0.5 GHz, stop: 2.5 GHz, points: 41 }\n',
  );
  await guided(
    [
      'calibrate',
      '--instrument',
      simulator.resource,
      '--plan',
      file,
      '--out',
      path.join(cwd, 'cal'),
    ],
    (step) => simulator.setDevice(idealStandard(/the (short|open|load|thru)/.exec(step)[1])),
  );
  const { folder, call, answer } = await benchOn(simulator, loadPlan(file));
  await call('measure', { serial: 'A' });
  for (let step = 1; step <= 12; step++) await answer('measure', lopsided);
  expectLopsided(loadNetwork(path.join(folder, 'A.1.s4p')).network, 1e-6);
});
