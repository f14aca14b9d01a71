// Nothing that the user or an earlier run left is lost, and no outdated verdict stays on show.
import { createHash } from 'node:crypto';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BenchFolder } from '../../src/bench/folder.js';
import {
  loadNetwork,
  loadPlan,
  saveAttempt,
  saveNetwork,
  testLot,
  writeLot,
} from '../../src/index.js';
import { readBytes } from '../../src/io/files.js';
import { isOurOutput } from '../../src/io/outputs.js';
import { expandWildcards } from '../../src/io/wildcards.js';
import { cli, ROOT, run, scratchFolder } from '../support/cli.js';
import { injectFault } from '../support/file-faults.js';

const CASES = path.join(ROOT, 'test/cases/verdicts');
const PLAN = ['--plan', path.join(CASES, 'antenna.yaml')];
const plan = loadPlan(PLAN[1]);
const NOTES = { operator: '', notes: '' };
const antenna = loadNetwork(path.join(CASES, 'wafer/W3.17.s1p')).network;
let sweeps = 0;
const good = () => ({ ...antenna, s: antenna.s.map((x) => x * (1 - 1e-9 * ++sweeps)) });
const bad = () => ({ ...antenna, s: antenna.s.map((_, k) => (k % 2 ? 1e-9 * ++sweeps : 0.9)) });

function withWafer() {
  const cwd = scratchFolder();
  fs.cpSync(path.join(CASES, 'wafer'), path.join(cwd, 'wafer'), { recursive: true });
  return cwd;
}

const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile() && !name.endsWith('.tmp'))
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort();
const hashOf = (file) => createHash('sha256').update(fs.readFileSync(file)).digest('hex');
const snapshot = (folder) =>
  Object.fromEntries(filesIn(folder).map((name) => [name, hashOf(path.join(folder, name))]));
const faulty = (fault) => ({
  ...process.env,
  NODE_OPTIONS: `--import=${new URL('../support/file-faults.js', import.meta.url).href}`,
  FILE_FAULT: fault,
});

describe('a run touches only what it outdates', () => {
  test("not other units' certificates, and nothing at all if a name is mistyped", async () => {
    const cwd = withWafer();
    const judge = (given, ...flags) => cli(['test', given, '--out', 'rep', ...flags], { cwd });
    await judge('wafer', ...PLAN, '--pdf');
    const first = snapshot(cwd);
    expect((await judge('wafer', '--plan', 'antena.yaml')).status).toBe(2);
    expect((await judge('wafre', ...PLAN)).status).toBe(2);
    expect(snapshot(cwd)).toEqual(first);

    await judge('wafer/W3.19.s1p', ...PLAN, '--pdf');
    const second = snapshot(cwd);
    for (const name of ['rep/units/W3.17.pdf', 'rep/units/W3.18.pdf'])
      expect([name, second[name]]).toEqual([name, expect.stringContaining(first[name])]);
    expect(Object.values(second)).toEqual(expect.arrayContaining(Object.values(first)));
  });

  test("not the user's PDF, whether a wildcard brings it in or a flag names it", async () => {
    const cwd = withWafer();
    const before = snapshot(cwd);
    const all = filesIn(cwd);
    const { stdout } = await cli(['test', ...all, ...PLAN, '--out', 'rep', '--pdf', '--json'], {
      cwd,
    });
    expect(JSON.parse(stdout).units.map(({ name }) => name)).toEqual([
      'W3.17.s1p',
      'W3.18.s1p',
      'W3.19.s1p',
    ]);
    for (const command of ['test', 'compare'])
      expect(
        await cli([command, all[0], ...PLAN, '--pdf', 'wafer/traveller.pdf'], { cwd }),
      ).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('not a report that vna-compare wrote'),
      });
    expect(snapshot(cwd)).toMatchObject(before);
  });

  test("not a tray's lot report, until a retest outdates it", async () => {
    const cwd = scratchFolder();
    saveAttempt(cwd, 'A', good());
    await writeLot(await testLot([cwd], plan), { folder: cwd });
    const report = snapshot(cwd)['report.html'];
    const measure = (serial) =>
      cli(['test', '--instrument', 'sim', '--serial', serial, ...PLAN, '--out', '.'], { cwd });
    expect((await measure('B')).stderr).toContain('report.html is kept');
    expect(snapshot(cwd)['report.html']).toBe(report);
    expect((await measure('A')).stderr).toContain('has been moved to superseded');
    expect(snapshot(cwd)['report.html']).toBeUndefined();
    expect(Object.values(snapshot(cwd))).toContain(report);
  });

  test('a retest or a voiding at the bench withdraws the certificate', async () => {
    const tray = scratchFolder();
    const bench = new BenchFolder(tray, plan);
    onTestFinished(bench.close);
    for (const serial of ['A', 'B', 'C'])
      expect(bench.add(serial, { network: good(), warnings: [] }, NOTES).verdict).toBe('pass');
    await writeLot(await testLot([tray], plan), { folder: tray, pdf: true });
    expect(bench.add('a', { network: bad(), warnings: [] }, NOTES).verdict).toBe('fail');
    bench.void('B.1.s1p', { reason: 'wrong part', operator: '' });
    expect(filesIn(path.join(tray, 'units'))).toEqual([
      'C.1.pdf',
      expect.stringMatching(/^superseded\/A\.1\..*Z\.pdf$/),
      expect.stringMatching(/^superseded\/B\.1\..*Z\.pdf$/),
    ]);
  });

  test('every output is known for ours, and --force keeps the file that it replaces', async () => {
    const cwd = withWafer();
    const part = ['wafer/W3.17.s1p', ...PLAN];
    await cli(
      ['compare', ...part, '--out', 'out', '--svg', '--csv', 'out/a.csv', '--figure', 'out/a.pdf'],
      { cwd },
    );
    await cli(
      ['test', ...part, '--csv', 'out/b.csv', '--junit', 'out/b.xml', '--pdf', 'out/b.pdf'],
      { cwd },
    );
    const outputs = filesIn(path.join(cwd, 'out'));
    expect(outputs).toHaveLength(9);
    expect(outputs.filter((name) => !isOurOutput(path.join(cwd, 'out', name)))).toEqual([]);

    const before = Object.values(snapshot(cwd));
    saveNetwork(path.join(cwd, part[0]), bad(), { replace: true });
    expect(Object.values(snapshot(cwd))).toEqual(expect.arrayContaining(before));
    expect((await testLot([path.join(cwd, 'wafer')], plan)).warnings).toEqual([]);
  });
});

describe('as on Windows', () => {
  test('a capture is saved once, though its temporary file cannot be removed', () => {
    const tray = scratchFolder();
    const undo = injectFault({
      code: 'EPERM',
      calls: ['rmSync'],
      pattern: /\.tmp$/,
      times: Infinity,
    });
    try {
      expect(saveAttempt(tray, 'A', good()).attempt).toBe(1);
    } finally {
      undo();
    }
    expect(filesIn(tray)).toEqual(['A.1.s1p']);
  });

  test('a rename is tried again, and a file that Excel holds stops nothing else', async () => {
    const cwd = withWafer();
    const judge = (given, fault) =>
      cli(['test', given, ...PLAN, '--csv', 'lot.csv', '--junit', 'lot.xml'], {
        cwd,
        env: faulty(fault),
      });
    expect((await judge('wafer', 'EPERM renameSync . 1 2')).stderr).not.toContain('error');
    const before = snapshot(cwd);
    expect(await judge('wafer/W3.17.s1p', 'EBUSY renameSync lot.csv 1 Infinity')).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/PASS +W3.17/),
      stderr: expect.stringMatching(/lot.csv: cannot write it: another program, such as Excel/),
    });
    expect(snapshot(cwd)['lot.csv']).toBe(before['lot.csv']);
    expect(fs.readFileSync(path.join(cwd, 'lot.xml'), 'utf8')).toContain('tests="1"');
    expect(Object.values(snapshot(cwd))).toContain(before['lot.xml']);
  });

  test('a pattern is expanded', async () => {
    const cwd = withWafer();
    const { stdout } = await cli(['test', 'wafer/*.s1p', ...PLAN, '--json'], { cwd });
    expect(JSON.parse(stdout).units).toHaveLength(3);
    expect(expandWildcards(path.join(cwd, 'w*', 'W3.?7.*'))).toEqual([
      path.join(cwd, 'wafer', 'W3.17.s1p'),
    ]);
    expect(expandWildcards('none (1)/*.s2p')).toEqual(['none (1)/*.s2p']);
  });
});

test.runIf(process.platform !== 'win32')('an endless pipe is refused at the limit', async () => {
  const pipe = path.join(scratchFolder(), 'pipe');
  await run('mkfifo', [pipe]);
  const writer = spawn('sh', ['-c', 'exec yes > "$0"', pipe]);
  onTestFinished(() => void writer.kill());
  expect(() => readBytes(pipe, 2 ** 20)).toThrow(/over the limit of 1 MB/);
});

describe('whatever is run on one folder, and however it ends', () => {
  const CHANGES = ['renameSync', 'linkSync', 'copyFileSync', 'writeFileSync', 'rmSync'];
  const step = fc.record({
    command: fc.constantFrom('station', 'lot', 'lot', 'report', 'one', 'compare', 'bench', 'void'),
    serial: fc.constantFrom('A', 'B'),
    passes: fc.boolean(),
    code: fc.constantFrom(null, 'kill', 'kill', 'EPERM', 'EBUSY', 'ENOSPC'),
    first: fc.integer({ min: 1, max: 12 }),
  });

  /** Returns all that the user was told. */
  async function perform(cwd, { command, serial, passes, code, first }) {
    const tray = path.join(cwd, 'tray');
    const network = passes ? good() : bad();
    if (command === 'bench' || command === 'void') {
      const bench = new BenchFolder(tray, plan);
      // In this process, a disk on which nothing more can be changed stands in for a kill.
      const fault =
        code === 'kill' ? { code: 'EIO', times: Infinity } : { code, times: code ? 1 : 0 };
      const undo = injectFault({ ...fault, calls: CHANGES, first });
      try {
        if (command === 'bench') bench.add(serial, { network, warnings: [] }, NOTES);
        else bench.void(bench.rowCountingFor(serial)?.id ?? '', { reason: 'test', operator: '' });
      } catch (error) {
        expect(error.name).toBe('VnaCompareError');
      } finally {
        undo();
        bench.close();
      }
      return bench.notices.join();
    }
    const dut = path.join(cwd, `dut-${++sweeps}.s1p`);
    saveNetwork(dut, network, { replace: false });
    const args = {
      station: ['test', '--instrument', 'sim', '--dut', dut, '--serial', serial, '--pdf'],
      lot: ['test', 'tray', '--pdf', '--csv', 'tray/lot.csv'],
      report: ['test', 'tray'],
      one: ['test', `tray/${serial}.1.s1p`],
      compare: ['compare', dut],
    }[command];
    const env = code ? faulty(`${code} ${CHANGES} . ${first}`) : process.env;
    const { stderr } = await cli([...args, ...PLAN, '--out', 'tray'], { cwd, env });
    expect(stderr).not.toContain('fault of its own');
    return stderr;
  }

  test(
    'no byte is lost, and no certificate outlasts its attempt',
    { timeout: 900_000 },
    async () => {
      const property = fc.asyncProperty(
        fc.array(step, { minLength: 6, maxLength: 6 }),
        async (steps) => {
          const cwd = scratchFolder();
          const tray = path.join(cwd, 'tray');
          const simulated = () => ({ ...good(), comments: ['SIMULATED data, not a measurement'] });
          for (const serial of ['A', 'B']) saveAttempt(tray, serial, simulated());
          await writeLot(await testLot([tray], plan), { folder: tray, pdf: true });
          for (const name of ['units/A.pdf', 'units/notes.html', 'traveller.pdf'])
            fs.writeFileSync(path.join(tray, name), `The user's own ${name}`);
          const own = Object.entries(snapshot(tray)).filter(([name]) =>
            /A\.pdf|notes|trav/.test(name),
          );
          let told = '';
          for (const next of steps) {
            const before = Object.values(snapshot(tray));
            told += await perform(cwd, next);
            const after = snapshot(tray);
            expect(Object.values(after)).toEqual(expect.arrayContaining(before));
            expect(after).toMatchObject(Object.fromEntries(own));
            const counting = await testLot([tray], plan).then(
              ({ units }) => units.map(({ name, attempt }) => `units/${name}.${attempt}.pdf`),
              () => [],
            );
            // A certificate that could not be moved must have been named to the user.
            const shown = Object.keys(after).filter((name) => /^units\/\w\.\d+\.pdf$/.test(name));
            expect(
              shown.filter(
                (name) => !counting.includes(name) && !told.includes(path.normalize(name)),
              ),
            ).toEqual([]);
          }
        },
      );
      await fc.assert(property, {
        seed: 24,
        numRuns: Number(process.env.RECORD_RUNS ?? 4),
        endOnFailure: true,
      });
    },
  );
});
