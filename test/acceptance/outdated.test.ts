// What a retest, a voiding or a failed check does to a tray's outputs and to its first-pass yield.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BenchFolder } from '../../src/bench/folder.js';
import { saveNetwork, testLot, writeLot } from '../../src/index.js';
import { withdrawLotOutputs } from '../../src/lot/outputs.js';
import { complex } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { parsePlan } from '../../src/plan/parse.js';
import { limitText } from '../../src/report/verdicts.js';
import { cli, scratchFolder } from '../support/cli.js';

const LIMITS = 'part: any\nspecs: [{ range: [1 GHz, 2 GHz], minReturnLoss: 15 }]\n';
const PLAN_TEXT = `${LIMITS}checkStandard: { serial: REF, every: 8 h, specs: [{ range: [1 GHz, 2 GHz], minReturnLoss: 19 }] }\n`;
const plan = parsePlan(PLAN_TEXT);
const HZ = linearSweepHz(1e9, 2e9, 21);

/** Each load is measured a minute after the one before it. */
function station() {
  const tray = scratchFolder();
  const bench = new BenchFolder(tray, plan);
  onTestFinished(bench.close);
  let minute = 0;
  const measure = (serial, returnLossDb = 20) => {
    const reflection = complex(10 ** (-returnLossDb / 20), 1e-9 * ++minute);
    const comments = [`Date: ${new Date(Date.UTC(2020, 0, 5, 0, minute)).toISOString()}`];
    const network = { ...buildNetwork(HZ, [50], () => [[reflection]]), comments };
    return bench.add(serial, { network, warnings: [] }, { operator: '', notes: '' });
  };
  return { tray, bench, measure };
}

test.each([
  ['a retest', ({ measure }) => measure('ä(1)', 10)],
  ['a voiding', ({ bench }, id) => bench.void(id, { reason: 'wrong part', operator: '' })],
  ['a failed check', ({ measure }) => measure('REF', 10)],
])("%s moves aside all that states the unit's verdict, and nothing else", async (_, outdate) => {
  const own = station();
  const { tray, measure } = own;
  const at = (name) => path.join(tray, name);
  const [, other, , unit] = ['REF', 'B', 'REF', 'Ä(1)'].map((serial) => measure(serial));
  const write = async (given, outputs) =>
    writeLot(
      await testLot([at(given)], plan),
      Object.fromEntries(Object.entries(outputs).map(([kind, name]) => [kind, at(name)])),
    );
  const stale = [
    ['.', { pdf: 'all.pdf', csv: 'tables/lot.txt', junit: 'ci.xml' }],
    [unit.id, { pdf: 'cert.pdf', html: 'page.html' }],
  ];
  const current = { pdf: 'b.pdf', html: 'b.html', csv: 'b.csv', junit: 'b.xml' };
  for (const [given, outputs] of [...stale, [other.id, current]]) await write(given, outputs);
  const users = {
    'mine.csv': `name,verdict,file,remark\nÄ(1),pass,${unit.id},\n`,
    'mine.pdf': '%PDF-1.3\n(Test certificates: mine)',
  };
  for (const [name, text] of Object.entries(users)) fs.writeFileSync(at(name), text);
  const before = fs.readdirSync(tray, { recursive: true });
  outdate(own, unit.id);
  const gone = before.filter((name) => !fs.existsSync(at(name)) && !name.startsWith('check-'));
  expect(gone.map(at).sort()).toEqual(
    stale.flatMap(([, outputs]) => Object.values(outputs).map(at)).sort(),
  );
  expect(fs.readdirSync(at('superseded'))).toHaveLength(4);
  const notice = own.bench.notices.join();
  for (const part of ['(5 files)', ...gone]) expect(notice).toContain(part);
});

const load = (reflection) => buildNetwork(HZ, [50], () => [[complex(reflection, 1e-4)]]);

test('units of one name are told apart, and neither loses its report in silence', async () => {
  const cwd = scratchFolder();
  fs.writeFileSync(path.join(cwd, 'p.yaml'), LIMITS);
  saveNetwork(path.join(cwd, 'L1/U1.s1p'), load(0.1), { replace: false });
  saveNetwork(path.join(cwd, 'L2/U1.s1p'), load(0.5), { replace: false });
  const run = (...given) =>
    cli(['test', ...given, '--plan', 'p.yaml', '--out', 'out', '--html'], { cwd });
  expect((await run('L1', 'L2')).stdout).toMatch(/PASS +U1.s1p \(in L1\)\nFAIL +U1.s1p \(in L2\)/);
  expect((await run('L1')).stderr).toMatch(/same file name.*U1~2\.html.*\[reports-removed\]/);
  expect((await run('L2')).stderr).toMatch(/same file name.*U1\.html.*\[reports-removed\]/);
  expect((await run('L2')).stderr).not.toContain('superseded');
});

test.each(['A', 'REF'])(
  'a station that measures %s counts and names all that it moves',
  async (serial) => {
    const [cwd, inputs] = [scratchFolder(), scratchFolder()];
    const planFile = path.join(inputs, 'p.yaml');
    fs.writeFileSync(planFile, PLAN_TEXT);
    const measure = (name, reflection) => {
      const dut = path.join(inputs, `${name}-${reflection}.s2p`);
      const [match, through] = [complex(reflection, 1e-4), complex(0.4, 1e-4)];
      const pad = buildNetwork(HZ, [50, 50], () => [
        [match, through],
        [through, match],
      ]);
      saveNetwork(dut, pad, { replace: false });
      return cli(
        [
          'test',
          '--instrument',
          'sim',
          '--dut',
          dut,
          '--serial',
          name,
          '--plan',
          planFile,
          '--out',
          '.',
        ],
        { cwd },
      );
    };
    await measure('REF', 0.05);
    await measure('A', 0.05);
    const [csv, junit] = ['lot.csv', 'j.xml'].map((name) => path.join(cwd, name));
    await writeLot(await testLot([cwd], plan), { folder: cwd, csv, junit });
    const countMoved = () => fs.readdirSync(path.join(cwd, 'superseded')).length;
    const before = countMoved();
    const { stderr } = await measure(serial, 0.5);
    expect(stderr).toContain('(4 files): result.json, report.html, j.xml, lot.csv.');
    expect(countMoved() - before).toBe(4);
  },
);

test('the warnings count only our reports, and name only the flag that is missing', async () => {
  const { tray, measure } = station();
  measure('A');
  const lot = await testLot([tray], plan);
  await writeLot(lot, { folder: tray, html: true, pdf: true });
  fs.writeFileSync(path.join(tray, 'units/notes.pdf'), 'my notes');
  expect(withdrawLotOutputs(lot.units, { folder: tray, pdf: true }, 'lot').warnings).toEqual([
    { code: 'reports-removed', message: expect.stringContaining('Give --html to write') },
  ]);
});

test('an attempt that only the check standard kept from a verdict is no first attempt', async () => {
  const { tray, bench, measure } = station();
  const firstPassYield = async () => (await testLot([tray], plan)).summary.firstPassYieldPercent;
  measure('overdue');
  measure('waiting');
  expect(await firstPassYield()).toBeNull();
  measure('failed while overdue', 10);
  measure('REF', 10);
  measure('out', 10);
  measure('REF');
  for (const serial of ['overdue', 'failed while overdue', 'out', 'plain']) measure(serial);
  expect([await firstPassYield(), bench.tray().firstPasses]).toEqual([75, 3]);
});

test.each([
  [0.001, 'dB', '0.001 dB'],
  [15, 'dB', '15.00 dB'],
  [1.125, '', '1.125'],
  [2.125, '%', '2.125 %'],
  [0.0005, 'ns', '0.0005 ns'],
  [1234.5, 'ns', '1234.50 ns'],
  [880_012_500, 'Hz', '880.0125 MHz'],
  [10 / 3, 'dB', '3.33 dB'],
])('a limit of %d %s keeps its digits', (limit, unit, text) => {
  expect(limitText({ bound: 'max', limit, unit })).toBe(`≤ ${text}`);
});

test('test removes the fixture that its flags name', async () => {
  const cwd = scratchFolder();
  const pad = (lossDb) => {
    const [through, match] = [complex(10 ** (-lossDb / 20), 1e-4), complex(1e-4, 1e-4)];
    return buildNetwork(HZ, [50, 50], () => [
      [match, through],
      [through, match],
    ]);
  };
  // A part of 1 dB between two halves of 0.5 dB.
  for (const [name, lossDb] of [
    ['part', 2],
    ['half', 0.5],
  ])
    saveNetwork(path.join(cwd, `${name}.s2p`), pad(lossDb), { replace: false });
  fs.writeFileSync(
    path.join(cwd, 'p.yaml'),
    LIMITS.replace('minReturnLoss: 15', 'maxInsertionLoss: 1.5'),
  );
  const { status, stdout } = await cli(
    ['test', 'part.s2p', '--plan', 'p.yaml', '--fixture', 'half.s2p', '--json'],
    { cwd },
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout).units[0].checks[0].value).toBeCloseTo(1, 4);
});
