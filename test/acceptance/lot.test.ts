import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { statisticsOf } from '../../src/acceptance/statistics.js';
import { compare } from '../../src/analysis/compare.js';
import { testLot } from '../../src/lot/lot.js';
import { loadNetwork, saveNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { writeSimulatedLot } from '../../src/lot/simulated.js';
import { saveAttempt } from '../../src/lot/attempt-files.js';
import { provenanceOf } from '../../src/network/provenance.js';
import { reorderPorts } from '../../src/network/transform.js';
import { envelopeFigure } from '../../src/report/figures/lot.js';
import { plotOf } from '../../src/report/figures/plot.js';
import { cli, scratchFolder } from '../support/cli.js';
import { part } from '../support/parts.js';

const PLAN = ['--plan', 'prototype-0p9-1p8'];
const good = part({ couplingDb: 14.6, points: 201 });
const weak = part({ couplingDb: 17, points: 201 });
const half = part({ couplingDb: 14.6, points: 201, stop: 1.3e9 });
const CALLED_FOR = {
  null: 'pass',
  shift: 'fail',
  'weak-coupling': 'fail',
  'isolation-spike': 'fail',
  'swapped-ports': 'inconclusive',
  'half-sweep': 'inconclusive',
  'zeroed-terms': 'inconclusive',
  'cut-file': 'error',
};

test.each(['prototype-0p9-1p8', 'prototype-2p4-5p8'])(
  '%s: each unit gets the verdict of its defect, on any number of threads',
  async (plan) => {
    const folder = scratchFolder();
    const labels = writeSimulatedLot(folder, loadPlan(plan), {
      count: 70,
      seed: 3,
      defectPercent: 40,
      points: 401,
    });
    expect(new Set(labels.map(({ defect }) => defect)).size).toBe(8);
    const [one, three] = await Promise.all(
      ['1', '3'].map((n) => cli(['test', folder, '--plan', plan, '--json', '--threads', n])),
    );
    expect(three.stdout).toBe(one.stdout);
    const { verdict, units, summary } = JSON.parse(one.stdout);
    expect([one.status, verdict]).toEqual([2, 'error']);
    expect(units.map((unit) => [unit.name, unit.verdict])).toEqual(
      labels.map(({ file, defect }) => [file, CALLED_FOR[defect]]),
    );
    expect(summary.yieldPercent).toBeCloseTo(
      (100 * labels.filter(({ defect }) => !defect).length) / 70,
      9,
    );
    labels.forEach(({ defect, stretchPercent }, i) => {
      if (!defect)
        expect(Math.abs(units[i].bands[0].shiftPercent - stretchPercent)).toBeLessThan(0.3);
    });
  },
);

test.each([
  [[good], 0],
  [[good, half], 4],
  [[half, weak], 1],
  [[weak, null], 2],
])('the worst unit sets the exit status: %#', async (networks, status) => {
  const folder = scratchFolder();
  const files = networks.map((_, i) => path.join(folder, `${i}.S4P`));
  networks.forEach((network, i) => network && saveNetwork(files[i], network, { replace: false }));
  expect((await cli(['test', ...files, ...PLAN])).status).toBe(status);
});

test('the envelope spans the units, leaves swapped ports out, and has no holes', async () => {
  const [folder, plan] = [scratchFolder(), loadPlan('prototype-0p9-1p8')];
  [good, weak, reorderPorts(good, [1, 3, 2, 4])].forEach((network, i) =>
    saveAttempt(folder, String(i), network),
  );
  const { envelope } = await testLot([folder], plan);
  const peakDb = ({ s31Db }) => Math.max(...s31Db.filter(Number.isFinite));
  expect([peakDb(envelope.low), peakDb(envelope.high)]).toEqual([
    expect.closeTo(-17, 1),
    expect.closeTo(-14.6, 1),
  ]);
  const phase = envelopeFigure(envelope, plotOf(compare(good, plan)), false).parts[2];
  const { ys } = phase.curves.find(({ contributor }) => contributor === 0);
  // Half-way between the bands nothing gets through, so that one point has no phase.
  expect([phase.name, ys.length > 100]).toEqual(['phase', true]);
  expect(ys.filter(Number.isNaN).length).toBeLessThanOrEqual(1);
});

test('an empty folder and a plan with no limits are errors, and a skipped file is named', async () => {
  const folder = scratchFolder();
  expect(await cli(['test', folder, ...PLAN])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds no'),
  });
  saveAttempt(folder, 'A', good);
  fs.writeFileSync(path.join(folder, 'b.txt'), '');
  fs.writeFileSync(path.join(folder, 'p.yaml'), 'model: { type: branch-line, f0: 1 GHz }');
  expect(await cli(['test', folder, ...PLAN])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Not judged: .*b\.txt\./),
  });
  expect(await cli(['test', folder, '--plan', path.join(folder, 'p.yaml')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no limits'),
  });
});

test('a retest keeps the earlier attempt, and only the last one counts', async () => {
  const folder = scratchFolder();
  expect([weak, good].map((network) => saveAttempt(folder, 'SN 7', network).attempt)).toEqual([
    1, 2,
  ]);
  const { units, earlierAttempts } = JSON.parse(
    (await cli(['test', folder, ...PLAN, '--json'])).stdout,
  );
  expect(units).toMatchObject([{ name: 'SN 7', attempt: 2, verdict: 'pass' }]);
  expect(earlierAttempts).toMatchObject([{ name: 'SN 7', attempt: 1, verdict: 'fail' }]);
});

test('a unit saved in format version 1 keeps its serial number', () => {
  const { network } = loadNetwork('test/fixtures/units/version-1.s4p');
  expect(provenanceOf(network).attempt).toEqual({ serial: 'SN 7/β', attempt: 2 });
});

test('hostile serial numbers stay text', async () => {
  const serials = [
    '=1+1',
    '<b>&',
    '../x',
    '耦合器 β',
    'a\n# Hz Z MA R 1\u001b[2J',
    'CON',
    'simulated "S11:NONE(--)"',
  ];
  const folder = scratchFolder();
  const [lot, out] = [path.join(folder, 'lot'), path.join(folder, 'out')];
  for (const serial of serials) saveAttempt(lot, serial, weak);
  expect(fs.readdirSync(folder)).toEqual(['lot']);
  const outputs = [
    '--out',
    out,
    '--junit',
    path.join(out, 'j.xml'),
    '--csv',
    path.join(out, 'c.csv'),
  ];
  expect((await cli(['test', lot, ...PLAN, ...outputs])).stdout).not.toContain('\u001b');
  const read = (name) => fs.readFileSync(path.join(out, name), 'utf8');
  const { units } = JSON.parse(read('result.json'));
  expect(units.map(({ name }) => name).sort()).toEqual(serials.toSorted());
  for (const unit of units)
    expect(unit).toMatchObject({ verdict: 'fail', origin: { simulated: false } });
  expect(read('c.csv')).toContain("\r\n'=1+1,fail,");
  for (const text of [read('j.xml'), read('report.html')]) {
    expect(text).toContain('&lt;b&gt;&amp;');
    expect(text).toContain('耦合器 β');
    expect(text.includes('<b>') || text.includes('\u001b')).toBe(false);
  }
});

describe('statistics', () => {
  const of = (values, limits = { bound: 'within', limit: 6 }) =>
    statisticsOf({
      ...limits,
      samples: values.map((value, position) => ({ position, name: `u${position}`, value })),
    });
  const alternating = (count) => Array.from({ length: count }, (_, i) => (i % 2 ? -1 : -3));

  test('Cpk is the margin of the mean over three deviations', () => {
    const deviation = Math.sqrt(30 / 29);
    expect(of(alternating(30))).toMatchObject({
      count: 30,
      mean: -2,
      standardDeviation: expect.closeTo(deviation, 12),
      cpk: expect.closeTo(4 / 3 / deviation, 12),
    });
    expect(of(alternating(30), { bound: 'min', limit: 1 }).cpk).toBeCloseTo(-1 / deviation, 12);
  });

  test('too few units, or no scatter, give none', () => {
    expect(of(alternating(29)).cpk).toBeNull();
    expect(of(new Array(40).fill(0.1)).cpk).toBeNull();
    expect(of([1]).standardDeviation).toBeNull();
  });

  test('a ramp is drift, and a stray unit an outlier', () => {
    const ramp = Array.from({ length: 21 }, (_, i) => i / 10);
    expect(of(ramp)).toMatchObject({ drift: { change: expect.closeTo(2, 9) }, outliers: [] });
    expect(of([...ramp, 9]).drift.change).toBeCloseTo(2, 9);
    expect(of([...ramp, 9]).outliers).toEqual([{ name: 'u21', value: 9 }]);
  });
});
