import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, scratchFolder } from '../support/cli.js';
import { part } from '../support/parts.js';
import { simulatorOn } from '../drivers/links/contract.js';

const testPart = (resource, cwd, plan = 'prototype-0p9-1p8') =>
  cli(
    ['test', '--instrument', resource, '--serial', 'A1', '--plan', plan, '--out', 'tray', '--json'],
    { cwd },
  );
const weak = (hz) => part({ hz, couplingDb: 17 });

test('a part that fails is saved, and so is its retest', async () => {
  const cwd = scratchFolder();
  const { resource } = await simulatorOn(undefined, { device: weak });
  expect((await testPart(resource, cwd)).status).toBe(1);
  const { status, stdout } = await testPart('sim', cwd);
  expect([status, JSON.parse(stdout).units]).toMatchObject([
    0,
    [{ name: 'A1', attempt: 2, origin: { simulated: true } }],
  ]);
  const names = fs.readdirSync(path.join(cwd, 'tray'), { recursive: true }).sort();
  expect(names.map((name) => name.replace(/\d{4}-[\dT-]+Z/, 'TIME'))).toEqual([
    'A1.1.json',
    'A1.1.s4p',
    'A1.2.json',
    'A1.2.s4p',
    'result.json',
    'superseded',
    path.join('superseded', 'result.TIME.json'),
    'units',
    path.join('units', 'A1.2.html'),
    path.join('units', 'superseded'),
    path.join('units', 'superseded', 'A1.1.TIME.html'),
  ]);
  const [result, report] = names
    .filter((name) => /superseded./.test(name))
    .map((name) => fs.readFileSync(path.join(cwd, 'tray', name), 'utf8'));
  expect(JSON.parse(result).units).toMatchObject([{ name: 'A1', attempt: 1, verdict: 'fail' }]);
  expect(report).toContain('FAIL');
});

test('correction off is inconclusive, and a cut link an instrument error', async () => {
  const cwd = scratchFolder();
  const simulator = await simulatorOn(undefined, {
    device: (hz) => part({ hz, couplingDb: 14.6 }),
    calibratedPorts: [],
  });
  expect((await testPart(simulator.resource, cwd)).status).toBe(4);
  simulator.inject([{ kind: 'cut', at: 25 }]);
  expect((await testPart(simulator.resource, cwd)).status).toBe(3);
  expect(fs.readdirSync(path.join(cwd, 'tray')).filter((name) => name.endsWith('.s4p'))).toEqual([
    'A1.1.s4p',
  ]);
});
