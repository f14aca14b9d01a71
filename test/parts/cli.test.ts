import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { startBench } from '../../src/bench/server.js';
import { decodeMessage } from '../../src/bench/protocol.js';
import { compare, judge, loadNetwork, loadPlan } from '../../src/index.js';
import { magnitude } from '../../src/network/complex.js';
import { matrixAt } from '../../src/network/matrix.js';
import { linearSweepHz } from '../../src/network/network.js';
import { planDevice } from '../../src/plan/model.js';
import { plotGraphs } from '../../src/report/figures/comparison.js';
import { plotOf } from '../../src/report/figures/plot.js';
import { emFile } from '../diagnosis/helpers.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { codes } from '../support/parts.js';

const CASES = path.join(ROOT, 'test/cases');
const network = (name) => loadNetwork(path.join(CASES, name)).network;
const plan = (name) => loadPlan(path.join(CASES, name));
async function tool(line, cwd = CASES, input = undefined) {
  const result = await cli([...line.split(' '), '--json'], { cwd, input });
  return { ...result, json: JSON.parse(result.stdout) };
}

describe('small cases', () => {
  test('limits alone need no model', () => {
    const { unit } = judge(network('04_wideband.s4p'), plan('04_limits_only.yaml'));
    expect([unit.verdict, ...unit.checks.map(({ value }) => Math.round(value))]).toEqual([
      'pass',
      -20,
      -20,
      -45,
    ]);
  });

  test('a failed passband names the phase, and how to switch it off', () => {
    const [check] = judge(network('04_wideband.s4p'), plan('04_with_model.yaml')).unit.checks;
    expect(check).toMatchObject({
      verdict: 'fail',
      reason: expect.stringMatching(/phase 150°.*window 85 to 95.*phase: off/),
    });
  });

  test('gain far from all that is judged is only a warning', () => {
    const [gain, control] = ['05_gain_out_of_band.s4p', '05_control.s4p'].map(
      (name) => judge(network(name), plan('05.yaml')).unit,
    );
    expect([gain.verdict, control.verdict]).toEqual(['pass', 'pass']);
    expect(codes(gain)).toContain('not-passive');
  });

  test('a divider against a Wilkinson, by flags', async () => {
    const { atCenter } = (await tool('compare 08_divider.s3p --model wilkinson --f0 2GHz')).json
      .bands[0];
    const expected = {
      split1Db: 3.1,
      split2Db: 3.1,
      phaseDegrees: 0,
      returnLossDb: 35,
      isolationDb: 35,
    };
    for (const [key, value] of Object.entries(expected))
      expect(atCenter[key]).toBeCloseTo(value, 6);
  });

  test('a rat-race, and a limit on amplitude balance', () => {
    const hz = linearSweepHz(1e9, 3e9, 201);
    const ring = plan('09a_ratrace.yaml');
    expect(compare(planDevice(ring)(hz), ring).bands[0].atCenter).toMatchObject({
      couplingDb: expect.closeTo(3.01, 2),
      phaseDegrees: expect.closeTo(0, 6),
    });
    const hybrid = plan('09b_balance.yaml');
    const [, [s21], [s31]] = matrixAt(planDevice(hybrid)(Float64Array.of(1.9e9)), 0);
    const { checks } = judge(planDevice(hybrid)(hz), hybrid).unit;
    expect(checks.find(({ id }) => id.endsWith('Balance'))).toMatchObject({
      id: 'band1.maxAmplitudeBalance',
      verdict: 'pass',
      value: expect.closeTo(20 * Math.log10(magnitude(s31) / magnitude(s21)), 6),
    });
  });

  test('too many bands point to specs', () =>
    expect(() => plan('09c_subbands.yaml')).toThrow(/one too many.*"specs"/));

  test('the figure covers all that is judged, with its limits', () => {
    const comparison = compare(network('04_wideband.s4p'), plan('21_wide.yaml'));
    const graphs = plotGraphs(plotOf(comparison));
    expect(graphs[0].xRange).toEqual([1e7, 1e9]);
    const limits = graphs.map(({ marks, yRange }) => marks(yRange).filter(({ dash }) => dash));
    expect(limits.map((lines) => lines.map(({ points }) => points[0].y))).toEqual([
      [-40],
      [-21, -19],
      [],
    ]);
    expect(codes(comparison)).not.toContain('band-cut-off');
  });
});

describe.each([
  ['filter', 2, 'part: filter\nbands: [{ frequency: 2 GHz }]\nlimits: { maxShiftPercent: 3 }'],
  [
    'antenna',
    1,
    'part: antenna\nbands: [{ frequency: 1 GHz }, { frequency: 2 GHz }]\nlimits: { minBandwidthPercent: 4 }',
  ],
  [
    'divider',
    3,
    'model: { type: wilkinson, f0: 2 GHz }\nports: { input: 3, output1: 1, output2: 2 }\nlimits: { maxShiftPercent: 3 }',
  ],
  [
    'coupler',
    3,
    'ports: { isolated: none }\nspecs: [{ range: [100 MHz, 1 GHz], minCoupling: 9, maxCoupling: 11, minDirectivity: 20 }]',
  ],
  ['filter', 2, 'shape: bandstop\nbands: [{ frequency: 2 GHz }]\nlimits: { maxShiftPercent: 3 }'],
  [
    'amplifier',
    2,
    'part: amplifier\nbands: [{ frequency: 2 GHz }]\nlimits: { cover: [1.9 GHz, 2.1 GHz], minGain: 20 }',
  ],
  [
    'circulator',
    3,
    'part: circulator\nbands: [{ frequency: 2 GHz }]\nlimits: { maxShiftPercent: 3 }',
  ],
  [
    'divider',
    4,
    'ports: { output3: 4 }\nbands: [{ frequency: 2 GHz }]\nlimits: { maxShiftPercent: 3 }',
  ],
  [
    'any',
    4,
    'differential: [[1, 2], [3, 4]]\nspecs: [{ range: [100 MHz, 1 GHz], maxInsertionLoss: 1 }]',
  ],
  ['any', 2, 'part: any\nspecs: [{ range: [100 MHz, 1 GHz], maxInsertionLoss: 1 }]'],
])('a %s of %d ports', (kind, ports, text) => {
  function folder() {
    const cwd = scratchFolder();
    fs.writeFileSync(path.join(cwd, 'plan.yaml'), text);
    return cwd;
  }

  test('is captured, compared, tested as a lot, and recognised', async () => {
    const cwd = folder();
    const file = `unit.s${ports}p`;
    expect((await tool(`capture sim --plan plan.yaml --out ${file}`, cwd)).json.ports).toBe(ports);
    const { json } = await tool(`compare ${file} --plan plan.yaml --out report`, cwd);
    expect(json.plan.part).toBe(kind);
    for (const band of json.bands) expect(band.shiftPercent).toBeCloseTo(2, 0);
    expect((await tool(`init ${file}`, cwd)).json.part).toBe(kind);
    await tool('simulate-lot --plan plan.yaml --count 3 --defects 0 --out lot', cwd);
    expect(
      (await tool('test lot --plan plan.yaml --out lot-report --pdf', cwd)).json.summary.verdicts
        .pass,
    ).toBe(3);
  });

  test('is shown live and saved at the bench', async () => {
    const cwd = folder();
    const bench = await startBench({
      plan: loadPlan(path.join(cwd, 'plan.yaml')),
      resource: 'sim',
      folder: path.join(cwd, 'tray'),
    });
    try {
      const ask = async (route, init = undefined) =>
        decodeMessage(await (await fetch(bench.url + route, init)).text());
      await expect
        .poll(async () => (await ask('live?after=0')).view?.verdict, { timeout: 20_000 })
        .toBe('pass');
      expect(await ask('measure', { method: 'POST', body: '{"serial":"A"}' })).toMatchObject({
        id: `A.1.s${ports}p`,
        verdict: 'pass',
      });
    } finally {
      await bench.close();
    }
  });
});

test('a divider is captured on two ports in three connections', async () => {
  const cwd = scratchFolder();
  fs.writeFileSync(path.join(cwd, 'plan.yaml'), 'model: { type: wilkinson, f0: 2 GHz }');
  expect(
    (await tool('capture sim --guided --plan plan.yaml --out unit.s3p', cwd, '\n\n\n')).json
      .unmeasured,
  ).toEqual([]);
  expect(
    (await tool('compare unit_P1P2.s2p unit_P1P3.s2p unit_P2P3.s2p --plan plan.yaml', cwd)).json
      .bands[0].shiftPercent,
  ).toBeCloseTo(2, 1);
});

test("init's plan says that it guesses, and its limits pass the part once they are switched on", async () => {
  const cwd = scratchFolder();
  fs.copyFileSync(emFile('2p4-5p8'), path.join(cwd, 'unit.s4p'));
  const { plan: text } = (await tool('init unit.s4p --out plan.yaml', cwd)).json;
  expect(text).toMatch(/^# .*guess/);
  expect((await tool('test unit.s4p --plan plan.yaml', cwd)).stderr).toMatch(/has no limits/);
  expect((await tool('init unit.s4p --out plan.yaml', cwd)).stderr).toMatch(/already exists/);
  fs.writeFileSync(path.join(cwd, 'plan.yaml'), text.replace(/^# (limits:|specs:| {2}- )/gm, '$1'));
  const { units } = (await tool('test unit.s4p --plan plan.yaml', cwd)).json;
  expect(units[0].verdict).toBe('pass');
  expect(units[0].checks.length).toBeGreaterThan(15);
});

test('design writes a whole plan, and takes mil', async () => {
  const cwd = scratchFolder();
  const { json } = await tool(
    'design --f1 2.4GHz --f2 5.8GHz --coupling 10 --eps-r 2.33 --height 62mil --out plan.yaml',
    cwd,
  );
  expect(loadPlan(path.join(cwd, 'plan.yaml'))).toMatchObject({
    model: { main: { evenOhms: json.z0e2 } },
    board: { height: 1.5748, L1: json.board.L1 },
    sweep: { points: 801 },
  });
});

test.each([
  [
    '--model coupled-line --f0 500MHz --coupling 20 --phase off',
    { couplingDb: 20, phaseDegrees: 90 },
    true,
  ],
  [
    '--model coupled-line --f0 500MHz --coupling 20 --phase 150 --return-loss 40',
    { phaseDegrees: 150, returnLossDb: 40 },
    false,
  ],
  [
    '--model branch-line --f0 500MHz --coupling 20 --phase-tolerance 180',
    { couplingDb: 20, phaseToleranceDegrees: 180 },
    true,
  ],
  ['--f0 500MHz', { isolationDb: 15 }, true],
])('compare %s', async (flags, criteria, hasPassband) => {
  const [band] = (await tool(`compare 04_wideband.s4p ${flags}`)).json.bands;
  expect(band.criteria).toMatchObject(criteria);
  expect(band.passband !== null).toBe(hasPassband);
});

test.each([
  ['--model wilkinson', /--f0 is missing/],
  ['--model wilkinson --f0 1GHz --drive sum', /--drive does not apply/],
  ['--part filter --isolation 20', /--isolation does not apply to a filter/],
  ['--plan 05.yaml --phase off', /either --plan/],
])('compare %s is refused', async (flags, message) => {
  expect(await tool(`compare 04_wideband.s4p ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
