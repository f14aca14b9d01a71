import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parsePlan } from '../../src/plan/parse.js';
import { cli, scratchFolder } from '../support/cli.js';
import { emFile, faultFile } from './helpers.js';

const PLAN = ['--plan', 'prototype-2p4-5p8'];
const DESIGN = ['--f1', '2.4GHz', '--f2', '5.8GHz', '--coupling', '10'];
const NOMINAL = emFile('2p4-5p8');

test('diagnose prints JSON, and writes a report with the fitted and predicted traces', async () => {
  const folder = scratchFolder();
  const { status, stdout } = await cli([
    'diagnose',
    faultFile('2p4-5p8_eps-2p2'),
    ...PLAN,
    '--reference',
    NOMINAL,
    '--out',
    folder,
    '--json',
  ]);
  const read = (extension) => fs.readFileSync(path.join(folder, `diagnosis.${extension}`), 'utf8');
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result).toMatchObject({
    schemaVersion: 1,
    outcome: 'diagnosed',
    origin: { simulated: true },
  });
  expect(result.causes[0]).toMatchObject({
    parameter: 'epsR',
    nominal: 2.33,
    estimate: expect.closeTo(2.2, 1),
    uncertainty: expect.any(Number),
  });
  expect(JSON.parse(read('json'))).toEqual(result);
  expect(read('html')).toMatch(
    /SIMULATED DATA[^]*Likely cause: epsR[^]*<img[^]*What to change[^]*Predicted/,
  );
  expect(read('html')).toMatch(/unlikely<\/td>(<td[^>]*>[^<]*<\/td>){2}<td[^>]*>–/);
});

test('a poor fit is inconclusive, and gives no numbers', async () => {
  const { status, stdout, stderr } = await cli([
    'diagnose',
    NOMINAL,
    ...PLAN,
    '--ports',
    '1,3,2,4',
  ]);
  expect(status).toBe(4);
  expect(stdout).toContain('No diagnosis.');
  expect(stdout).not.toContain('±');
  expect(stderr).toContain('ports-swapped');
});

test('with no board it gives the electrical fit, and says that a reference is idle', async () => {
  const { status, stdout, stderr } = await cli([
    'diagnose',
    NOMINAL,
    ...DESIGN,
    '--reference',
    NOMINAL,
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/no board[^]*Z0e1[^]*Residual/);
  expect(stderr).toContain('reference-unused');
});

test("compare draws the plan's board", async () => {
  const { stdout } = await cli(['compare', NOMINAL, ...PLAN, '--board-model', '--json']);
  expect(JSON.parse(stdout).overlays).toMatchObject([{ name: 'Board', simulated: true }]);
  expect(await cli(['compare', NOMINAL, ...DESIGN, '--board-model'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has a board'),
  });
});

test('design gives a board that a plan takes', async () => {
  const { stdout } = await cli([
    'design',
    ...DESIGN,
    '--eps-r',
    '2.33',
    '--height',
    '1.575mm',
    '--thickness',
    '35um',
  ]);
  const { board } = parsePlan(
    `model: { type: dual-band, f1: 2.4 GHz, f2: 5.8 GHz, coupling: 10 }\n${stdout.match(/^board:.*/m)[0]}`,
  );
  expect(board).toMatchObject({
    epsR: 2.33,
    height: 1.575,
    thickness: 0.035,
    L1: expect.closeTo(13.25, 0),
  });
});

test.each([
  [['--eps-r', '2.33']],
  [['--eps-r', '0.5', '--height', '1']],
  [['--eps-r', '3', '--height', '0']],
])('design refuses %j', async (flags) => {
  expect(await cli(['design', ...DESIGN, ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('height'),
  });
});
