// Yields, statistics, the check standard and the gauge study.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { chanceOfLargerF, variationOf } from '../../src/acceptance/anova.js';
import { capabilityIndex, controlLimitsOf } from '../../src/acceptance/capability.js';
import { statisticsOf } from '../../src/acceptance/statistics.js';
import { BenchFolder } from '../../src/bench/folder.js';
import { decodeMessage } from '../../src/bench/protocol.js';
import { startBench } from '../../src/bench/server.js';
import {
  judge,
  loadNetwork,
  loadPlan,
  saveAttempt,
  saveNetwork,
  testLot,
} from '../../src/index.js';
import { certificatePages } from '../../src/io/certificates.js';
import { readCheckLog } from '../../src/lot/check-log.js';
import { lotHtml } from '../../src/lot/report.js';
import { studyFolder } from '../../src/lot/study.js';
import { complex } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { gaussian, seededRandom } from '../../src/network/random.js';
import { reorderPorts } from '../../src/network/transform.js';
import { BUILT_IN_PLANS } from '../../src/plan/built-in.js';
import { parsePlan } from '../../src/plan/parse.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { codes, part } from '../support/parts.js';

const LIMITS = 'part: any\nspecs: [{ range: [1 GHz, 2 GHz], minReturnLoss: 15 }]\n';
const plan = parsePlan(LIMITS);
const NOTES = { operator: '', notes: '' };
const HZ = linearSweepHz(1e9, 2e9, 21);
let sweeps = 0;
/** A load with this return loss. No two are quite alike. */
function load(returnLossDb, comments = []) {
  const reflection = complex(10 ** (-returnLossDb / 20), 1e-9 * ++sweeps);
  return { ...buildNetwork(HZ, [50], () => [[reflection]]), comments };
}
const json = async (args, cwd) => {
  const { status, stdout } = await cli([...args, '--json'], { cwd });
  return { status, ...JSON.parse(stdout) };
};

describe('a lot', () => {
  test('has a first-pass yield, shows a unit that was never measured, and can be held to a yield', async () => {
    const cwd = scratchFolder();
    for (const [serial, db] of [
      ['A', 20],
      ['B', 10],
      ['B', 20],
      ['C', 20],
      ['X', 20],
    ])
      saveAttempt(path.join(cwd, 'tray'), serial, load(db));
    fs.writeFileSync(path.join(cwd, 'p.yaml'), LIMITS);
    fs.writeFileSync(path.join(cwd, 'serials.txt'), '\ufeffa\r\nB\r\n\r\nC\r\nD\r\n');
    const args = ['test', 'tray', '--plan', 'p.yaml', '--expect', 'serials.txt'];
    const lot = await json([...args, '--out', 'out', '--html', '--csv', 'lot.csv'], cwd);
    expect(lot).toMatchObject({
      status: 4,
      summary: { count: 5, yieldPercent: 80, firstPassYieldPercent: 60, leftOut: 1 },
    });
    expect(codes(lot)).toEqual(expect.arrayContaining(['units-missing', 'units-unexpected']));
    expect(fs.readFileSync(path.join(cwd, 'lot.csv'), 'utf8')).toMatch(
      /^D,inconclusive,.*never measured/m,
    );
    expect((await json([...args, '--min-yield', '80'], cwd)).status).toBe(0);
    expect((await json([...args, '--min-yield', '80.1%'], cwd)).status).toBe(1);
    // Its first attempt is not among the files, so it cannot be said to have passed.
    expect(
      (await testLot([path.join(cwd, 'tray/B.2.s1p')], plan)).summary.firstPassYieldPercent,
    ).toBe(0);
  });

  test('takes --ports', async () => {
    const cwd = scratchFolder();
    saveAttempt(cwd, 'A', reorderPorts(part({ couplingDb: 14.6, points: 201 }), [1, 3, 2, 4]));
    const args = ['test', '.', '--plan', 'prototype-0p9-1p8'];
    expect((await json(args, cwd)).verdict).toBe('inconclusive');
    expect((await json([...args, '--ports', '1,3,2,4'], cwd)).verdict).toBe('pass');
  });

  test('names a limit for which no unit has a value', async () => {
    const folder = scratchFolder();
    saveAttempt(folder, 'A', load(20));
    const lot = await testLot([folder], parsePlan(LIMITS.replace('1 GHz, 2 GHz', '3 GHz, 4 GHz')));
    expect(await lotHtml(lot)).toMatch(/return loss: no unit has a value/);
  });
});

describe('statistics', () => {
  test("NIST's chart of individuals (e-Handbook, 6.3.2.2)", () => {
    const { center, low, high } = controlLimitsOf([
      49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1,
    ]);
    expect([center.toFixed(2), low.toFixed(4), high.toFixed(4)]).toEqual([
      '50.81',
      '45.8159',
      '55.8041',
    ]);
  });

  const statistics = (values) =>
    statisticsOf({
      id: '',
      name: '',
      unit: 'dB',
      bound: 'min',
      limit: 0,
      samples: values.map((value, position) => ({ value, position, name: '' })),
    });

  test('a drift lowers Ppk, and not Cpk', () => {
    const { cpk, capability, control } = statistics(Array.from({ length: 31 }, (_, k) => 15 + k));
    // The mean is 30, each step is 1, and the variance of 31 whole numbers in a row is 31 · 32 / 12.
    expect(capability.cpk.value).toBeCloseTo((30 * 1.128) / 3, 9);
    expect(capability.ppk.value).toBeCloseTo(10 / Math.sqrt((31 * 32) / 12), 9);
    expect([cpk, control.outside]).toEqual([capability.ppk.value, 26]);
  });

  test('each bound lies under the true index in about 95 % of lots', () => {
    const random = seededRandom(5);
    const lots = Array.from(
      { length: 2000 },
      () => statistics(Array.from({ length: 40 }, () => 4 + gaussian(random))).capability,
    );
    for (const key of ['cpk', 'ppk']) {
      const share = lots.filter((lot) => lot[key].lowerBound < 4 / 3).length / lots.length;
      expect(Math.abs(share - 0.95), key).toBeLessThan(0.02);
    }
    expect(capabilityIndex(-3, 1, 40, 39).lowerBound).toBeLessThan(-1);
  });
});

describe('a gauge study', () => {
  // AIAG, Measurement Systems Analysis, 4th edition. A row is a part: three trials each of A, B and C.
  const AIAG = [
    [0.29, 0.41, 0.64, 0.08, 0.25, 0.07, 0.04, -0.11, -0.15],
    [-0.56, -0.68, -0.58, -0.47, -1.22, -0.68, -1.38, -1.13, -0.96],
    [1.34, 1.17, 1.27, 1.19, 0.94, 1.34, 0.88, 1.09, 0.67],
    [0.47, 0.5, 0.64, 0.01, 1.03, 0.2, 0.14, 0.2, 0.11],
    [-0.8, -0.92, -0.84, -0.56, -1.2, -1.28, -1.46, -1.07, -1.45],
    [0.02, -0.11, -0.21, -0.2, 0.22, 0.06, -0.29, -0.67, -0.49],
    [0.59, 0.75, 0.66, 0.47, 0.55, 0.83, 0.02, 0.01, 0.21],
    [-0.31, -0.2, -0.17, -0.63, 0.08, -0.34, -0.46, -0.56, -0.49],
    [2.26, 1.99, 2.01, 1.8, 2.12, 2.19, 1.77, 1.45, 1.87],
    [-1.36, -1.25, -1.31, -1.68, -1.62, -1.5, -1.49, -1.77, -2.16],
  ].map((row) => [row.slice(0, 3), row.slice(3, 6), row.slice(6)]);

  function saved(place) {
    const cwd = scratchFolder();
    fs.writeFileSync(path.join(cwd, 'p.yaml'), LIMITS);
    AIAG.forEach((ofPart, p) =>
      ofPart.forEach((trials, k) =>
        trials.forEach((db, t) =>
          place(path.join(cwd, 'gauge'), `P${p}`, 'ABC'[k], t + 1, 20 + db),
        ),
      ),
    );
    return cwd;
  }

  test("gives AIAG's example to its printed digits, from the operators' folders", async () => {
    const cwd = saved((folder, name, operator, trial, db) =>
      saveNetwork(path.join(folder, operator, `${name}.${trial}.s1p`), load(db), {
        replace: false,
      }),
    );
    const { results, uncertainty } = await json(
      ['study', 'gauge', '--plan', 'p.yaml', '--out', 'out'],
      cwd,
    );
    const [result] = results;
    // The manual prints a GRR of 0.302373. Its own EV and AV give 0.3023718, and the data 0.3023715.
    expect(
      ['repeatability', 'reproducibility', 'grr', 'partVariation'].map((key) =>
        result[key].toFixed(6),
      ),
    ).toEqual(['0.199933', '0.226838', '0.302372', '1.042327']);
    expect([result.percentOfVariation.toFixed(1), result.categories]).toEqual(['27.9', 4]);
    expect(result.percentOfTolerance).toBeCloseTo((300 * 0.302373) / 5.0014, 2);
    expect(Object.keys(uncertainty)).toEqual(['directivity']);
    expect(fs.readFileSync(path.join(cwd, 'out/study.html'), 'utf8')).toMatch(
      /27\.9 %[^]*marginal/,
    );

    fs.rmSync(path.join(cwd, 'gauge/B/P3.2.s1p'));
    expect(() => studyFolder(path.join(cwd, 'gauge'), plan)).toThrow(
      /B has 2 of the 3 trials of P3/,
    );
  });

  test('gives the same from a tray', () => {
    const cwd = saved((folder, name, operator, _, db) =>
      saveAttempt(folder, name, load(db, [`Operator: ${operator}`])),
    );
    const { operators, results } = studyFolder(path.join(cwd, 'gauge'), plan);
    expect([operators, results[0].grr.toFixed(6)]).toEqual([['A', 'B', 'C'], '0.302372']);
  });

  test('keeps an interaction that chance cannot explain', () => {
    // Each cell is its mean ± 1, so MSe is 2. The means ±10 give MSpo 800, and so INT² = (800 − 2)/2.
    const [up, down] = [
      [9, 11],
      [-9, -11],
    ];
    expect(
      variationOf([
        [up, down],
        [down, up],
      ]),
    ).toMatchObject({
      repeatability: Math.SQRT2,
      reproducibility: Math.sqrt(399),
      isInteractionPooled: false,
    });
    // Upper 5 % points from tables of F.
    for (const [ratio, d1, d2] of [
      [161.45, 1, 1],
      [4.1028, 2, 10],
      [1.7784, 18, 60],
    ])
      expect(chanceOfLargerF(ratio, d1, d2)).toBeCloseTo(0.05, 4);
  });

  test('suggests the uncertainty that was planted', () => {
    const [folder, random] = [scratchFolder(), seededRandom(3)];
    for (let k = 0; k < 120; k++) {
      const [size, angle] = [
        10 ** ((-6 + 0.05 * gaussian(random)) / 20),
        (0.5 * gaussian(random) * Math.PI) / 180,
      ];
      const through = complex(size * Math.cos(angle), size * Math.sin(angle));
      const match = complex(0.05 + 0.002 * gaussian(random), 0.002 * gaussian(random));
      saveAttempt(
        folder,
        `P${k % 2}`,
        buildNetwork(HZ, [50, 50], () => [
          [match, through],
          [through, match],
        ]),
      );
    }
    const { magnitude, phase, directivity } = studyFolder(folder, plan).uncertainty;
    for (const ratio of [magnitude / 0.05, phase / 0.5, 10 ** (-directivity / 20) / 0.002])
      expect(Math.abs(ratio / 1.96 - 1)).toBeLessThan(0.25);
  });
});

describe('a check standard', () => {
  const STANDARD =
    'checkStandard: { serial: REF, every: 8 h, specs: [{ range: [1 GHz, 2 GHz], minReturnLoss: 19 }] }\n';
  const checked = parsePlan(LIMITS + STANDARD);

  test('passes no unit while it is overdue or out, at the bench and in a lot', async () => {
    const tray = scratchFolder();
    const bench = new BenchFolder(tray, checked);
    onTestFinished(bench.close);
    const day = [
      ['before', 7, 20, 'inconclusive'],
      ['REF', 8, 20, 'pass'],
      ['good', 9, 20, 'pass'],
      ['bad', 10, 10, 'fail'],
      ['late', 17, 20, 'inconclusive'],
      ['ref', 18, 18, 'fail'],
      ['out', 19, 20, 'inconclusive'],
      ['not scrapped', 20, 10, 'inconclusive'],
      ['REF', 21, 20, 'pass', 'SIMULATED data, not a measurement'],
      ['still out', 22, 20, 'inconclusive'],
      ['REF', 22.5, 20, 'pass'],
      ['after', 23, 20, 'pass'],
    ];
    for (const [serial, hour, db, verdict, ...more] of day) {
      const network = load(db, [
        `Date: ${new Date(Date.UTC(2020, 0, 5) + hour * 3.6e6).toISOString()}`,
        ...more,
      ]);
      expect(bench.add(serial, { network, warnings: [] }, NOTES).verdict, serial).toBe(verdict);
    }
    expect(bench.tray().notices).toEqual([expect.stringMatching(/No unit can pass.*over 8 h old/)]);
    const lot = await testLot([tray], checked);
    expect(Object.fromEntries(lot.units.map(({ name, verdict }) => [name, verdict]))).toEqual(
      Object.fromEntries(
        day
          .filter(([serial]) => !/^ref$/i.test(serial))
          .map(([serial, , , verdict]) => [serial, verdict]),
      ),
    );
    expect(codes(lot.units.find(({ name }) => name === 'good'))).toEqual(['check-failed-since']);
    expect(codes(lot)).toEqual([]);
    expect(bench.load('after.1.s1p').options.facts).toContainEqual([
      'Last check',
      expect.stringMatching(/^REF, check 4 of 2020-01-05T22:30.*pass$/),
    ]);

    // A crash between a check's sweep and its verdict must not hide a failure.
    saveAttempt(path.join(tray, 'check-standard'), 'REF', load(10));
    expect(readCheckLog(tray, checked.checkStandard).at(-1).verdict).toBe('error');
  });

  test.each([
    [`${STANDARD}accept: [check-overdue]`, /accept/],
    [`${STANDARD}accept: [check-failed]`, /accept/],
    [STANDARD.replace('8 h', '8'), /every.*8 h/],
    ['checkStandard: { serial: REF, every: 1 day }', /needs limits/],
  ])('a plan is refused: %s', (text, message) => {
    expect(() => parsePlan(LIMITS + text)).toThrow(message);
  });

  test('is measured by the station and by the bench, and named on the certificate', async () => {
    const cwd = scratchFolder();
    const name = 'prototype-0p9-1p8';
    const standard =
      'checkStandard: { serial: REF, every: 30 min, golden: { path: ref.s4p, terms: [S21], range: [850 MHz, 950 MHz], maxDeviationDb: 0.2 } }';
    fs.writeFileSync(path.join(cwd, 'p.yaml'), `${BUILT_IN_PLANS[name]}${standard}\n`);
    await cli(['capture', 'sim', '--plan', 'p.yaml', '--out', 'ref.s4p'], { cwd });
    const measure = (serial) =>
      json(
        ['test', '--instrument', 'sim', '--serial', serial, '--plan', 'p.yaml', '--out', 'tray'],
        cwd,
      );
    expect((await measure('A')).status).toBe(4);
    expect(await measure('REF')).toMatchObject({ status: 0, isCheckStandard: true });
    expect(await measure('A')).toMatchObject({ status: 0, units: [{ lastCheck: { attempt: 1 } }] });
    expect(fs.readFileSync(path.join(cwd, 'tray/units/A.2.html'), 'utf8')).toMatch(
      /Last check.*REF, check 1 of/,
    );

    const bench = await startBench({
      plan: loadPlan(path.join(cwd, 'p.yaml')),
      resource: 'sim',
      folder: path.join(cwd, 'tray'),
    });
    onTestFinished(() => bench.close());
    const scan = async () => {
      const reply = await fetch(`${bench.url}measure`, {
        method: 'POST',
        headers: { Origin: new URL(bench.url).origin, 'Content-Type': 'application/json' },
        body: '{"serial":"REF","onlyIfNew":true}',
      });
      return reply.ok ? decodeMessage(await reply.text()) : reply.text();
    };
    await expect
      .poll(scan, { timeout: 30_000, interval: 200 })
      .toMatchObject({ verdict: 'pass', attempt: 2 });
    expect(fs.readFileSync(path.join(cwd, 'tray/check-standard/report.html'), 'utf8')).toMatch(
      /REF, check 2 of[^]*<img/,
    );
  });

  test('a log of format version 1 is read', () => {
    expect(
      readCheckLog(path.join(ROOT, 'test/fixtures/units/check-standard-1'), checked.checkStandard),
    ).toMatchObject([
      { attempt: 1, verdict: 'pass', operator: 'day shift', results: [{ value: 20 }] },
    ]);
  });
});

describe('a certificate', () => {
  const textsOf = (shapes) =>
    shapes.flatMap((shape) =>
      shape.kind === 'clip' ? textsOf(shape.shapes) : shape.kind === 'text' ? [shape] : [],
    );
  async function pagesOf(network, ofPlan) {
    const judgement = judge(network, ofPlan);
    const pages = await certificatePages(judgement.comparison, judgement, {
      name: 'A',
      files: [],
      planText: '',
    });
    return pages.map(({ shapes }) => textsOf(shapes));
  }
  const joined = (labels) => labels.map(({ text }) => text).join('\n');

  test.each([14.6, 17])(
    'at %d dB has a page of checks with the signature, and one of traces',
    async (couplingDb) => {
      const uncertain = parsePlan(
        `${BUILT_IN_PLANS['prototype-0p9-1p8']}uncertainty: { magnitude: 0.05, directivity: 46 }\n`,
      );
      const pages = await pagesOf(part({ couplingDb }), uncertain);
      expect(pages.map(joined)).toEqual([
        expect.stringMatching(/Checks[^]*Signature/),
        expect.stringContaining('Frequency (GHz)'),
      ]);
      expect(Math.min(...pages.flat().map(({ size }) => size))).toBe(8);
      expect(joined(pages[0])).not.toMatch(/ to\s\d{3}\.\d+ dB|…/);
    },
  );

  test('with many rows loses none, and repeats its header', async () => {
    const cases = path.join(ROOT, 'test/cases/verdicts');
    const golden = 'part: any\ngolden: { path: n.s8p, maxDeviationDb: 1, maxDeviationDegrees: 3 }';
    const { network } = loadNetwork(path.join(cases, 'n.s8p'));
    const ofPlan = parsePlan(golden, 'plan', () => ({ network, sha256: '' }));
    const pages = await pagesOf(network, ofPlan);
    expect(pages.flat().filter(({ text }) => text === 'pass')).toHaveLength(
      judge(network, ofPlan).unit.checks.length,
    );
    expect(pages[1][0].text).toBe('Check');
  });
});
