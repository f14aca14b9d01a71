// What a lot counts, and what `test` leaves on the disk.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { BenchFolder } from '../../src/bench/folder.js';
import {
  dbAt,
  design,
  judge,
  loadNetwork,
  loadPlan,
  saveAttempt,
  saveNetwork,
  testLot,
  writeLot,
} from '../../src/index.js';
import { safeStem } from '../../src/lot/serials.js';
import { complex } from '../../src/network/complex.js';
import { reorderPorts } from '../../src/network/transform.js';
import { penOf } from '../../src/report/drawing/raster.js';
import { histogramCell } from '../../src/report/figures/lot.js';
import { BUILT_IN_PLANS } from '../../src/plan/built-in.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { altered, codes, part } from '../support/parts.js';

const NAME = 'prototype-0p9-1p8';
const [PLAN, plan] = [['--plan', NAME], loadPlan(NAME)];
let sweeps = 0;
const sweep = (couplingDb, comments = []) => ({
  ...part({ couplingDb, points: 201, noiseDb: -100, seed: ++sweeps }),
  comments,
});
const [good, bad] = [(comments) => sweep(14.6, comments), (comments) => sweep(17, comments)];
const SIMULATED = ['SIMULATED data, not a measurement'];
const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

/** The units that count, by `test`, which the bench must agree with. */
async function counted(folder) {
  const lot = await testLot([folder], plan);
  const units = lot.units
    .map(({ name, attempt, verdict }) => `${name} ${attempt} ${verdict}`)
    .sort();
  const bench = new BenchFolder(folder, plan);
  const rows = bench.tray().rows.filter(({ isLatest }) => isLatest);
  bench.close();
  expect(
    rows.map(({ serial, attempt, verdict }) => `${serial} ${attempt} ${verdict}`).sort(),
  ).toEqual(units);
  return units;
}

describe('no failure vanishes from a lot', () => {
  test('behind a simulated retest', async () => {
    const cwd = scratchFolder();
    saveAttempt(cwd, 'A', bad());
    const { status } = await cli(
      ['test', '--instrument', 'sim', '--serial', 'A', '--out', '.', ...PLAN],
      { cwd },
    );
    expect([status, await counted(cwd)]).toEqual([1, ['A 1 fail']]);
  });

  test('behind an earlier attempt that is named alone, or whose retest cannot be read', async () => {
    const folder = scratchFolder();
    const [first, second] = [good(), bad()].map(
      (network) => saveAttempt(folder, 'A', network).file,
    );
    expect((await testLot([first], plan)).verdict).toBe('inconclusive');
    fs.writeFileSync(second, '');
    expect(await counted(folder)).toEqual(['A 1 inconclusive', 'A.2.s4p null error']);
  });

  test('two folders down', async () => {
    const folder = scratchFolder();
    saveAttempt(folder, 'A', good());
    saveAttempt(path.join(folder, 'night', 'rework'), 'B', bad());
    expect((await testLot([folder], plan)).warnings).toEqual([
      { code: 'files-skipped', message: expect.stringContaining(path.join('rework', 'B.1.s4p')) },
    ]);
  });

  test('in a renamed file', async () => {
    const folder = scratchFolder();
    const { file } = saveAttempt(folder, 'A', bad());
    saveAttempt(folder, 'A', good());
    fs.renameSync(file, path.join(folder, 'B.1.s4p'));
    expect(await counted(folder)).toEqual(['A 2 pass', 'B.1.s4p null fail']);
    expect(codes((await testLot([folder], plan)).units[1])).toEqual(['renamed']);
  });

  test('behind a sweep that is saved again under other serial numbers', async () => {
    const [folder, one] = [scratchFolder(), good()];
    for (const serial of ['A', 'B', 'C']) saveAttempt(folder, serial, one);
    expect(await counted(folder)).toEqual([
      'A 1 inconclusive',
      'B 1 inconclusive',
      'C 1 inconclusive',
    ]);
    saveAttempt(folder, 'A', good());
    expect((await counted(folder))[0]).toBe('A 2 pass');
  });

  test.each(['SN-1', 'Lot 7/β'])('in another spelling of %s', async (serial) => {
    const folder = scratchFolder();
    for (const spelling of [serial.toLowerCase(), `${serial} `, `${serial}\r`])
      saveAttempt(folder, spelling, good());
    saveAttempt(folder, serial, bad());
    expect(await counted(folder)).toEqual([`${serial} 4 fail`]);
  });

  test('in spellings that were each numbered from 1', async () => {
    const folder = scratchFolder();
    const save = (serial, network) =>
      saveNetwork(
        path.join(folder, `${safeStem(serial)}.1.s4p`),
        {
          ...network,
          comments: [...network.comments, `Unit: ${JSON.stringify(serial)}, attempt 1`],
        },
        { replace: true },
      );
    save('A\r', bad());
    save('A', good());
    expect(await counted(folder)).toEqual(['A 1 fail']);
    save('A\r', bad(['Date: 2026-01-01T10:00:00Z']));
    save('A', good(['Date: 2026-01-01T11:00:00Z']));
    expect(await counted(folder)).toEqual(['A 1 pass']);
    expect(saveAttempt(folder, 'a', good()).attempt).toBe(2);
  });
});

describe('no old verdict survives', () => {
  test('as the certificate of an earlier attempt, or of an earlier run', async () => {
    const cwd = scratchFolder();
    const reports = async (...flags) => {
      await cli(['test', 'tray', ...PLAN, '--out', 'out', ...flags], { cwd });
      return fs.readdirSync(path.join(cwd, 'out', 'units')).filter((name) => name !== 'superseded');
    };
    saveAttempt(path.join(cwd, 'tray'), 'A', good());
    expect(await reports('--pdf')).toEqual(['A.1.pdf']);
    saveAttempt(path.join(cwd, 'tray'), 'A', bad());
    expect(await reports('--pdf')).toEqual(['A.2.pdf']);
    expect(await reports()).toEqual([]);
  });

  test('a run that ends early', async () => {
    const cwd = scratchFolder();
    saveAttempt(cwd, 'A', good());
    const run = (...more) =>
      cli(['test', '.', '--out', 'out', '--junit', 'out/j.xml', '--csv', 'out/c.csv', ...more], {
        cwd,
      });
    await run(...PLAN);
    expect(fs.readdirSync(path.join(cwd, 'out'))).toHaveLength(4);
    const hook = new URL('../support/file-faults.js', import.meta.url).href;
    const env = {
      ...process.env,
      NODE_OPTIONS: `--import=${hook}`,
      FILE_FAULT: 'kill writeFileSync . 1',
    };
    await cli(
      ['test', '.', ...PLAN, '--out', 'out', '--junit', 'out/j.xml', '--csv', 'out/c.csv'],
      { cwd, env },
    );
    const shown = fs.readdirSync(path.join(cwd, 'out')).filter((name) => !name.startsWith('.'));
    expect(shown).toEqual(['superseded']);
    expect(fs.readdirSync(path.join(cwd, 'out/superseded'))).toHaveLength(4);
  });
});

describe('an output replaces no input, measurement or plan', () => {
  test.each([
    [['test', 'u.csv', ...PLAN, '--csv', 'u.csv'], 'u.csv'],
    [['test', 'u.csv', ...PLAN, '--csv', 'link.csv'], 'u.csv'],
    [['test', 'u.s4p', ...PLAN, '--csv', 'u.csv'], 'u.csv'],
    [['test', 'u.s4p', '--plan', 'plan.yaml', '--junit', 'plan.yaml'], 'plan.yaml'],
    [['test', 'u.s4p', ...PLAN, '--junit', 'plan.yaml'], 'plan.yaml'],
    [['test', 'u.s4p', ...PLAN, '--junit', 'plan.txt'], 'plan.txt'],
    [['compare', 'u.s4p', ...PLAN, '--pdf', 'u.csv'], 'u.csv'],
    [['convert', 'u.s4p', '--ports', '1,3,2,4', '--out', 'u.s4p', '--force'], 'u.s4p'],
    [['init', 'u.csv', '--out', 'u.csv', '--force'], 'u.csv'],
  ])('%j', async (args, kept) => {
    const cwd = scratchFolder();
    for (const name of ['u.csv', 'u.s4p'])
      saveNetwork(path.join(cwd, name), good(), { replace: false });
    for (const name of ['plan.yaml', 'plan.txt'])
      fs.writeFileSync(path.join(cwd, name), BUILT_IN_PLANS[NAME]);
    fs.linkSync(path.join(cwd, 'u.csv'), path.join(cwd, 'link.csv'));
    const before = read(cwd, kept);
    expect((await cli(args, { cwd })).status).toBe(2);
    expect(read(cwd, kept)).toBe(before);
  });

  test.runIf(process.platform !== 'win32')('and a pipe is written to', async () => {
    const cwd = scratchFolder();
    saveAttempt(cwd, 'A', good());
    const pipe = path.join(cwd, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const [text, { stdout }] = await Promise.all([
      fs.promises.readFile(pipe, 'utf8'),
      cli(['test', 'A.1.s4p', ...PLAN, '--csv', 'pipe', '--junit', '/dev/stdout'], { cwd }),
    ]);
    expect([text, stdout]).toEqual([
      expect.stringMatching(/^A,pass/m),
      expect.stringMatching(/^<\?xml/),
    ]);
    expect(fs.statSync(pipe).isFIFO()).toBe(true);
  });
});

test('a warning that convert finds travels with the file', async () => {
  const cwd = scratchFolder();
  const whole = bad();
  const names = [2, 3, 4].map((port) => {
    const seen = port === 4 ? altered(whole, 'S11', () => complex(0.6)) : whole;
    saveNetwork(path.join(cwd, `u_P1P${port}.s2p`), reorderPorts(seen, [1, port]), {
      replace: false,
    });
    return `u_P1P${port}.s2p`;
  });
  await cli(['convert', ...names, '--out', 'u.s4p'], { cwd });
  await cli(['convert', 'u.s4p', '--out', 'u.csv'], { cwd });
  for (const files of [['u.s4p'], ['u.csv'], names]) {
    const { unit } = judge(loadNetwork(files.map((name) => path.join(cwd, name))).network, plan);
    expect(unit.verdict).toBe('inconclusive');
    expect(codes(unit).filter((code) => code === 'repeats-disagree')).toHaveLength(1);
  }
});

test("the record, and the bench's operator and notes, reach every output", async () => {
  const cwd = scratchFolder();
  const bench = new BenchFolder(path.join(cwd, 'tray'), plan);
  bench.add(
    'A',
    { network: bad(['Instrument: Maker,Model,1,2']), warnings: [] },
    { operator: 'op<7>', notes: 'reflowed' },
  );
  bench.add('B', { network: good(SIMULATED), warnings: [] }, { operator: '', notes: '' });
  bench.close();
  fs.writeFileSync(
    path.join(cwd, 'p.yaml'),
    `${BUILT_IN_PLANS[NAME]}record: { company: Example RF, partNumber: DBC-15, revision: C }\n`,
  );
  const flags = [
    '--lot',
    'L42',
    '--station',
    'bay 3',
    '--operator',
    'day shift',
    '--out',
    'out',
    '--html',
    '--junit',
    'j.xml',
    '--csv',
    'c.csv',
  ];
  await cli(['test', 'tray', '--plan', 'p.yaml', ...flags], { cwd });
  for (const file of [
    'out/report.html',
    'out/units/A.1.html',
    'out/result.json',
    'j.xml',
    'c.csv',
  ]) {
    const text = read(cwd, file).replace('op&lt;7&gt;', 'op<7>');
    for (const fact of ['Example RF', 'DBC-15', 'L42', 'bay 3', 'op<7>', 'reflowed'])
      expect(text, file).toContain(fact);
  }
  for (const file of ['out/report.html', 'out/units/A.1.html'])
    for (const fact of [
      /C, fingerprint \w{12}/,
      /Maker,Model/,
      /Calibration/,
      /Attempt/,
      /Date of issue/,
      /Signature/,
      /<tr class="fail">/,
    ])
      expect(read(cwd, file)).toMatch(fact);
  expect(read(cwd, 'out/report.html')).toContain('<a href="units/B.1.html">B</a>');
  expect(read(cwd, 'j.xml')).toMatch(
    /name="B" time="[\d.]+".*"simulated" value="true".*day shift.*"band1.minBandwidthPercent" value="\d\d\.\d.*SIMULATED/,
  );
  expect(codes(JSON.parse(read(cwd, 'out/result.json')))).toContain('simulated-units');
});

test('--pdf takes a name for one unit, and a folder may still follow it', async () => {
  const cwd = scratchFolder();
  saveAttempt(path.join(cwd, 'tray'), 'A', good());
  expect((await cli(['test', 'tray/A.1.s4p', ...PLAN, '--pdf', 'cert.pdf'], { cwd })).status).toBe(
    0,
  );
  expect(read(cwd, 'cert.pdf')).toMatch(/^%PDF/);
  expect((await cli(['test', '--pdf', 'tray', ...PLAN, '--out', 'out'], { cwd })).status).toBe(0);
  saveAttempt(path.join(cwd, 'tray'), 'B', good());
  expect((await cli(['test', 'tray', ...PLAN, '--html', 'one.html'], { cwd })).stderr).toMatch(
    /cannot hold the reports of 2 units/,
  );
  await cli(['test', 'tray', ...PLAN, '--pdf', 'cert.pdf', '--threads', '2'], { cwd });
  expect(read(cwd, 'cert.pdf').match(/\/Type \/Page\b/g)).toHaveLength(4);
});

test('an outlier does not squash a histogram', () => {
  const samples = [...Array.from({ length: 40 }, (_, k) => 20 + k / 40), 300].map(
    (value, position) => ({ value, position, name: '' }),
  );
  const cell = histogramCell({ name: '', unit: 'dB', bound: 'min', limit: 19, samples }, false);
  const { shapes } = cell.draw(penOf(8), { x: 0, y: 0, width: 300, height: 120 }, 0);
  expect(shapes.map(({ text }) => text)).toEqual(
    expect.arrayContaining(['19.0', '21.0', 'dB (1 off the scale)']),
  );
});

test('the library writes a lot, designs a coupler and reads a level', async () => {
  const folder = scratchFolder();
  const { file } = saveAttempt(folder, 'A', good());
  const out = path.join(folder, 'out');
  await writeLot(await testLot([folder], plan), {
    folder: out,
    html: true,
    pdf: true,
    junit: path.join(out, 'j.xml'),
    csv: path.join(out, 'c.csv'),
  });
  expect(
    fs
      .readdirSync(out, { recursive: true })
      .map((name) => path.basename(name))
      .sort(),
  ).toEqual(['A.1.html', 'A.1.pdf', 'c.csv', 'j.xml', 'report.html', 'result.json', 'units']);
  const { stdout } = await cli([
    'design',
    '--f1',
    '0.9G',
    '--f2',
    '1.8G',
    '--coupling',
    '15',
    '--json',
  ]);
  expect({ schemaVersion: 1, ...design({ f1Hz: 0.9e9, f2Hz: 1.8e9, couplingDb: 15 }) }).toEqual(
    JSON.parse(stdout),
  );
  const { network } = loadNetwork(file);
  expect([dbAt(network, 'S31', 0.9e9), dbAt(network, 'S31', 9e9)]).toEqual([
    expect.closeTo(-14.6, 2),
    null,
  ]);
  expect(() => dbAt(network, 'S51', 1e9)).toThrow(/not a term of this 4-port/);
});

test('a carried warning of format version 1 is read', () => {
  expect(
    loadNetwork(path.join(ROOT, 'test/fixtures/networks/carried-format-1.s1p')).warnings,
  ).toEqual([
    { code: 'repeats-disagree', message: 'The readings of S11 differ.', rangesHz: [[1e9, 2e9]] },
  ]);
});

test('units from sim differ, and a lot report says that it removed their certificates', async () => {
  const cwd = scratchFolder();
  for (const serial of ['A', 'B'])
    await cli(
      ['test', '--instrument', 'sim', '--serial', serial, ...PLAN, '--out', 'tray', '--pdf'],
      { cwd },
    );
  const warned = async (...flags) => {
    const lot = JSON.parse(
      (await cli(['test', 'tray', ...PLAN, '--json', ...flags], { cwd })).stdout,
    );
    return [lot.verdict, ...codes(lot).filter((code) => code !== 'simulated-units')];
  };
  expect(await warned('--out', 'tray', '--pdf', '--html')).toEqual(['pass']);
  expect(await warned('--out', 'tray')).toEqual(['pass', 'reports-removed']);

  fs.mkdirSync(path.join(cwd, 'tray/coupons'));
  fs.writeFileSync(path.join(cwd, 'tray/bench.json'), '{}');
  expect(await warned()).toEqual(['pass', 'coupons-unused']);
});

test("a measured overlay that lacks the part's fixture is pointed out", async () => {
  const cwd = scratchFolder();
  await cli(['capture', 'sim', ...PLAN, '--launches', '--out', 'board.s4p'], { cwd });
  await cli(['capture', 'sim', ...PLAN, '--coupon', 'thru', '--out', 'thru.s2p'], { cwd });
  const isWarned = async (...overlay) =>
    (
      await cli(['compare', 'board.s4p', ...PLAN, '--thru', 'thru.s2p', ...overlay], { cwd })
    ).stderr.includes('[overlay-correction-skipped]');
  expect(await isWarned('--overlay', 'board.s4p')).toBe(true);
  expect(await isWarned('--overlay-like-part', 'board.s4p')).toBe(false);
  expect(
    await isWarned('--overlay', path.join(ROOT, 'measurements/prototype-0p9-1p8_em-simulated.s4p')),
  ).toBe(false);
});
