// The guided calibration, and the guided capture that follows it.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadNetwork } from '../../src/io/networks.js';
import { withStandards } from '../../src/io/plan-corrections.js';
import { idealStandard, wired } from '../../src/io/simulation.js';
import { readOrigin } from '../../src/network/origin.js';
import { cli, scratchFolder } from '../support/cli.js';
import { codesOf, expectLopsided, lopsided, simulate, worstError } from './bench.js';
import { guided, wiringIn } from './running.js';

const PLAN = `# Our coupler
model: { type: coupled-line, f0: 1.5 GHz, coupling: 10 }
sweep: { start: 0.5 GHz, stop: 2.5 GHz, points: 41 } # as on the data sheet
`;
const ENTER = '\n'.repeat(30);

function folderWith(plan) {
  const cwd = scratchFolder();
  fs.writeFileSync(path.join(cwd, 'plan.yaml'), plan);
  return { cwd, planNow: () => fs.readFileSync(path.join(cwd, 'plan.yaml'), 'utf8') };
}

function calibrate(simulator, cwd, more = [], kindFor = (kind) => kind) {
  const args = [
    'calibrate',
    '--instrument',
    simulator.resource,
    '--plan',
    'plan.yaml',
    '--out',
    'cal',
    '--json',
    ...more,
  ];
  const attach = (step) =>
    simulator.setDevice(idealStandard(kindFor(/the (short|open|load|thru)/.exec(step)[1])));
  return guided(args, attach, { cwd });
}

function captureUnit(simulator, cwd, out, more = []) {
  const args = [
    'capture',
    simulator.resource,
    '--plan',
    'plan.yaml',
    '--out',
    out,
    '--json',
    ...more,
  ];
  return guided(args, (step) => simulator.setDevice(wired(lopsided, wiringIn(step))), { cwd });
}

test.each([
  ['NanoVNA-V2', {}, 4, 12],
  // Its own calibration is on, and must be left out of both the standards and the part.
  ['NanoVNA-H', { setup: ['edelay 80'] }, 4, 12],
  ['LibreVNA', { calibratedPorts: [] }, 7, 6],
])(
  'a %s is calibrated, and then gives a four-port that is not reciprocal',
  async (model, more, standards, connections) => {
    const simulator = await simulate({ model, setup: [], ...more });
    const [{ cwd, planNow }, before] = [folderWith(PLAN), simulator.panel()];
    const calibration = await calibrate(simulator, cwd);
    expect([calibration.status, calibration.steps.length], calibration.stderr).toEqual([
      0,
      standards,
    ]);
    expect(planNow().startsWith(`${PLAN}calibration:\n  short: `)).toBe(true);

    const { status, steps, stdout, stderr } = await captureUnit(simulator, cwd, 'unit.s4p');
    expect([status, steps.length], stderr).toEqual([0, connections]);
    expect(steps.filter((step) => /turned round/.test(step))).toHaveLength(connections - 6);
    expect(codesOf(JSON.parse(stdout)).filter((code) => code !== 'left-out')).toEqual([]);
    const { network } = loadNetwork(path.join(cwd, 'unit.s4p'));
    expectLopsided(network, 1e-7);
    expect(readOrigin(network.comments)).toMatchObject({ simulated: true, correction: 'on' });
    const raw = loadNetwork(path.join(cwd, 'unit_P1P2.s2p')).network;
    expect([readOrigin(raw.comments).correction, worstError(raw) > 0.03]).toEqual(['off', true]);
    expect(simulator.panel()).toEqual(before);
  },
);

describe('with a one-path analyzer', () => {
  test('a two-port is turned round with --guided, and pairs that are taken one way get no verdict', async () => {
    const [simulator, { cwd }] = [
      await simulate({ model: 'LiteVNA', setup: [] }),
      folderWith(PLAN),
    ];
    await calibrate(simulator, cwd);
    expect((await captureUnit(simulator, cwd, 'two.s2p', ['--guided'])).steps).toHaveLength(2);
    const { network } = loadNetwork(path.join(cwd, 'two.s2p'));
    expect([network.terms, worstError(network) < 1e-7]).toEqual([Array(4).fill('complex'), true]);
    const args = ['capture', simulator.resource, '--plan', 'plan.yaml', '--json'];
    const { stdout } = await cli([...args, '--out', 'u.s4p'], { cwd, input: '\nq\n' });
    expect(codesOf(JSON.parse(stdout))).toEqual(['forward-only', 'filler-written']);
    const wider = await cli([...args, '--out', 'w.s4p', '--stop', '3GHz'], { cwd, input: ENTER });
    expect([wider.status, wider.stderr]).toEqual([
      2,
      expect.stringMatching(/too narrow[^]*are saved/),
    ]);
    expect(fs.readdirSync(cwd).filter((name) => name.startsWith('w'))).toEqual(['w_P1P2.s2p']);
  });

  test('standards in the wrong order leave the plan alone, and --resume takes them again', async () => {
    const [simulator, { cwd, planNow }] = [
      await simulate({ model: 'NanoVNA-V2', setup: [] }),
      folderWith(PLAN),
    ];
    const swapped = await calibrate(
      simulator,
      cwd,
      [],
      (kind) => ({ short: 'load', load: 'short' })[kind] ?? kind,
    );
    expect([swapped.status, swapped.stderr]).toEqual([
      2,
      expect.stringMatching(/looks swapped[^]*plan is unchanged/),
    ]);
    expect(planNow()).toBe(PLAN);
    expect((await calibrate(simulator, cwd)).stderr).toMatch(/short\.s1p: it already exists/);
    for (const name of ['short', 'load']) fs.rmSync(path.join(cwd, `cal/${name}.s1p`));
    const resumed = await calibrate(simulator, cwd, ['--resume']);
    expect([resumed.status, resumed.steps.length]).toEqual([0, 2]);
    const written = planNow();
    expect((await calibrate(simulator, cwd)).stderr).toMatch(/has a calibration already/);
    expect([(await calibrate(simulator, cwd, ['--force'])).steps.length, planNow()]).toEqual([
      4,
      written,
    ]);
  });
});

describe('a rehearsal on sim', () => {
  const BOARD = `model: { type: coupled-line, f0: 1.5 GHz, coupling: 10, overcouple: 0.3 }
sweep: { start: 0.5 GHz, stop: 2.5 GHz, points: 101 }
`;

  test.each([
    [
      'NanoVNA-V2',
      '{ thru: thru.s2p, lines: [{ path: line.s2p, extraLength: 30 mm }], short: [a.s1p, b.s1p] }',
      4,
    ],
    ['NanoVNA-V2', '{ open: bare.s4p }', 4],
    ['E5071A', '{ thru: coupons/thru.s2p }', 1],
  ])('takes the coupons on a %s for the fixture %s', async (model, fixture, prompts) => {
    const { cwd } = folderWith(`${BOARD}fixture: ${fixture}\n`);
    const run = (line) => cli([...line.split(' '), '--plan', 'plan.yaml'], { cwd, input: ENTER });
    if (model !== 'E5071A')
      expect((await run('calibrate --instrument sim --out cal')).stdout).toMatch(
        /SIMULATED calibration/,
      );
    const taken = await run(`capture sim --sim-model ${model} --coupons --out unit.s4p`);
    expect([taken.status, taken.stderr.match(/^Coupon/gm).length], taken.stderr).toEqual([
      0,
      prompts,
    ]);
    const { alignment, bands } = JSON.parse((await run('compare unit.s4p --json')).stdout);
    expect(alignment.fixture).not.toBeNull();
    // The simulated part is stretched by 2 % and loses 0.1 dB; the feeds would add 0.15 dB.
    expect(Math.abs(bands[0].shiftPercent - 2)).toBeLessThan(0.6);
    expect(Math.abs(bands[0].peakCouplingDb - 9.8)).toBeLessThan(0.06);
    const again = await run(`capture sim --sim-model ${model} --coupons --out next.s4p`);
    expect([again.status, again.stderr]).toEqual([0, expect.not.stringMatching(/^Coupon/m)]);
  });

  test('of an antenna needs no thru', async () => {
    const { cwd, planNow } = folderWith(
      'part: antenna\nbands: [{ frequency: 1 GHz }]\nsweep: { start: 0.5 GHz, stop: 1.5 GHz }\n',
    );
    await cli(['calibrate', '--instrument', 'sim', '--plan', 'plan.yaml', '--out', '.'], {
      cwd,
      input: ENTER,
    });
    expect(parse(planNow()).calibration).toEqual({
      short: 'short.s1p',
      open: 'open.s1p',
      load: 'load.s1p',
    });
  });
});

test.each([
  ['calibrate --instrument sim --out cal', /give --plan with a plan file/],
  [
    'calibrate --instrument sim --out cal --plan prototype-0p9-1p8',
    /built-in plan cannot be changed/,
  ],
  ['calibrate --out cal --plan plan.yaml', /either the raw files to correct, or --instrument/],
  [
    'calibrate --instrument sim --out cal --plan plan.yaml --kit k.yaml',
    /--kit is for correcting files/,
  ],
  ['calibrate a.s2p --out b.s2p --start 1GHz', /--start goes with --instrument/],
  ['calibrate --instrument sim --out cal --plan plan.yaml --wiring 2,1', /Check --wiring/],
  ['capture sim --coupons --out a.s4p --plan plan.yaml', /the coupons that a plan names/],
  ['capture sim --guided --out a.s2p', /takes a 2-port in one connection/],
])('"%s" is refused, and writes nothing', async (line, message) => {
  const { cwd } = folderWith(PLAN);
  const { status, stderr } = await cli(line.split(' '), { cwd });
  expect([status, stderr, fs.readdirSync(cwd)]).toEqual([
    2,
    expect.stringMatching(message),
    ['plan.yaml'],
  ]);
});

describe('the standards are written into a plan, and all else stays', () => {
  const standards = { short: 'a b/s.s1p', open: ['o#1.s1p', 'o: 2.s1p'] };

  test.each([
    ['no calibration, and no last line end', 'model: { f0: 0,9 GHz } # why'],
    [
      'Windows line ends, and a comment at the end',
      '# mine\r\nbands:\r\n  - a: 1\r\n# the end\r\n',
    ],
    ['an indented plan with an end mark', '---\n  name: a\n  notes: |\n    text\n...\n'],
    ['an empty calibration', 'calibration:\nname: a\n'],
    ['empty braces', 'calibration: {} # none yet\nname: a\n'],
    [
      'braces with a kit',
      'calibration: { short: old.s1p, kit: { open: { delay: 29 ps } } }\nname: a\n',
    ],
    [
      'a block with a list',
      'calibration:\n    # the kit\n    kit: { load: l.s1p }\n    short:\n    - a\n    - b\nname: a\n',
    ],
    ['JSON', '{\n "name": "a",\n "calibration": { "asNamed": true }\n}\n'],
    ['JSON with no calibration', '{ "name": "a" }'],
  ])('with %s', (_, text) => {
    const edited = withStandards(text, standards);
    const read = text.startsWith('{') ? JSON.parse : parse;
    expect(read(edited)).toEqual({
      ...read(text),
      calibration: { ...read(text).calibration, ...standards },
    });
    for (const kept of text.match(/#.*|0,9 GHz/g) ?? []) expect(edited).toContain(kept);
    expect(edited).not.toMatch(text.includes('\r') ? /(?<!\r)\n/ : /\r/);
  });
});
