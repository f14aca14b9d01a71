import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compare, loadNetwork, loadPlan, saveNetwork } from '../../src/index.js';
import { linearSweepHz } from '../../src/network/network.js';
import { reorderPorts } from '../../src/network/transform.js';
import { BUILT_IN_PLANS } from '../../src/plan/built-in.js';
import { emFile } from '../diagnosis/helpers.js';
import { cli, ROOT, scratchFolder } from '../support/cli.js';
import { behind, coupons, largestDifference, randomHalf } from '../support/networks.js';
import { codes, part } from '../support/parts.js';

const NAME = 'prototype-2p4-5p8';
const FIXTURE =
  'fixture: { thru: thru.s2p, lines: [{ path: line.s2p, extraLength: 9 mm }], short: short.s2p }\n';

function workplace() {
  const cwd = scratchFolder();
  const tool = async (line) => {
    const result = await cli([...line.split(' '), '--json'], { cwd });
    return { ...result, json: JSON.parse(result.stdout) };
  };
  return { cwd, tool, file: (name) => path.join(cwd, name) };
}

test('a board and its coupons are captured, de-embedded, judged and diagnosed', async () => {
  const { tool, file } = workplace();
  fs.writeFileSync(file('plan.yaml'), BUILT_IN_PLANS[NAME] + FIXTURE);
  fs.copyFileSync(emFile('2p4-5p8'), file('em.s4p'));
  for (const coupon of ['thru', 'line=9mm', 'short']) {
    const { status, stderr } = await tool(
      `capture sim --plan plan.yaml --coupon ${coupon} --out ${coupon.split('=')[0]}.s2p`,
    );
    expect(status, stderr).toBe(0);
  }
  await tool('capture sim --plan plan.yaml --dut em.s4p --launches --out board.s4p');
  const raw = fs.readFileSync(file('board.s4p'));

  const { json } = await tool(
    'deembed board.s4p --thru thru.s2p --line line.s2p=9mm --short short.s2p --out bare.s4p',
  );
  expect(json).toMatchObject({
    origin: { simulated: true },
    fixture: { method: 'trl', line: { impedanceOhms: expect.closeTo(49, 0) } },
  });
  expect(
    largestDifference(loadNetwork(file('bare.s4p')).network, loadNetwork(file('em.s4p')).network),
  ).toBeLessThan(0.02);

  // The file carries its error, so it is judged alike with the plan's fixture, with none, or raw.
  const results = await Promise.all(
    ['board.s4p --plan plan.yaml', 'bare.s4p --plan plan.yaml', `bare.s4p --plan ${NAME}`].map(
      (args) => tool(`test ${args}`),
    ),
  );
  const [first, ...others] = results.map((result) => result.json.units[0]);
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(results[2].json.decisionRule).toMatch(/fixture's removal/);
  expect(codes(others[0])).toContain('correction-skipped');
  for (const { bands } of others) {
    expect(bands[1].shiftPercent).toBeCloseTo(first.bands[1].shiftPercent, 9);
    expect(bands[1].uncertainty.shiftPercent).toBeCloseTo(
      first.bands[1].uncertainty.shiftPercent,
      1,
    );
  }
  expect((await tool('diagnose board.s4p --plan plan.yaml --reference em.s4p')).json).toMatchObject(
    { outcome: 'no-cause', permittivity: { used: true } },
  );
  // With a fixture in the plan, sim plays its part behind that fixture.
  expect(
    (await tool('test --instrument sim --serial A1 --plan plan.yaml --out tray')).json.units[0]
      .bands[0].shiftPercent,
  ).toBeCloseTo(2, 0);

  await tool('compare board.s4p --plan plan.yaml --show-fixture --out report');
  expect(fs.readFileSync(file('report/report.html'), 'utf8')).toMatch(
    /With fixture[^]*line\.s2p, SHA-256[^]*Fixture removed<\/dt><dd>TRL/,
  );

  for (const [args, message] of [
    ['bare.s4p --plan plan.yaml --out twice.s4p', /removed from it already/],
    ['board.s4p --plan plan.yaml --out board.s4p --force', /is an input/],
    ['line.s2p --plan plan.yaml --out ./thru.s2p --force', /raw data is never replaced/],
    ['board.s4p --plan plan.yaml --out bare.s4p', /already exists/],
    ['board.s4p --out none.s4p', /Give the fixture/],
  ]) {
    expect(await tool(`deembed ${args}`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
  expect(fs.readFileSync(file('board.s4p')).equals(raw)).toBe(true);
});

test('raw pair files are corrected alike by calibrate and by the plan, and only once', async () => {
  const { tool, file } = workplace();
  const hz = linearSweepHz(0.3e9, 2.7e9, 241);
  const boxes = [randomHalf(hz, 1), randomHalf(hz, 2)];
  const device = part({ hz, stretch: 0.03, noiseDb: -90 });
  const names = ['12', '13', '14', '23', '24', '34']
    .map(([a, b]) => {
      saveNetwork(
        file(`unit_P${a}P${b}.s2p`),
        behind(reorderPorts(device, [Number(a), Number(b)]), boxes),
        { replace: false },
      );
      return `unit_P${a}P${b}.s2p`;
    })
    .join(' ');
  for (const [name, network] of Object.entries(coupons(hz, boxes)))
    saveNetwork(file(`${name}.s2p`), network, { replace: false });
  fs.writeFileSync(
    file('plan.yaml'),
    `${BUILT_IN_PLANS['prototype-0p9-1p8']}calibration: { short: short.s2p, open: open.s2p, load: load.s2p, thru: thru.s2p }`,
  );

  const standards = '--short short.s2p --open open.s2p --load load.s2p --thru thru.s2p';
  expect((await tool(`calibrate ${names} ${standards} --out unit.s4p`)).json).toMatchObject({
    ports: 4,
    origin: { correction: 'on' },
    warnings: [],
  });
  expect(largestDifference(loadNetwork(file('unit.s4p')).network, device)).toBeLessThan(1e-9);
  for (const input of [names, 'unit.s4p']) {
    const { json } = await tool(`compare ${input} --plan plan.yaml`);
    expect(json.bands[1].shiftPercent).toBeCloseTo(3, 1);
    expect(json.alignment.calibration).toMatch(/^two-port SOLT/);
  }
  expect(await tool('calibrate unit.s4p --plan plan.yaml --out twice.s4p')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/applied twice/),
  });
});

test.each(['prototype-0p9-1p8', NAME])(
  'a capture from sim with %s is diagnosed as the ideal circuit, 2 percent short',
  async (plan) => {
    const { tool } = workplace();
    await tool(`capture sim --plan ${plan} --out unit.s4p`);
    const { status, json } = await tool(`diagnose unit.s4p --plan ${plan}`);
    const { nominal, estimate } = json.electrical.theta2Degrees;
    expect([status, json.outcome, json.causes]).toEqual([0, 'no-board', []]);
    expect(nominal / estimate).toBeCloseTo(1.02, 3);
  },
);

test('a file with version 1 of the record of corrections opens whole', () => {
  const { network } = loadNetwork(path.join(ROOT, 'test/fixtures/networks/applied-format-1.s4p'));
  const result = compare(network, loadPlan(NAME));
  expect(result.alignment.fixture).toMatch(/^TRL/);
  expect(result.bands[0].uncertainty.includesFixture).toBe(true);
  expect(codes(result)).toContain('trl-ill-conditioned');
  const newer = {
    ...network,
    comments: network.comments.map((line) =>
      line.replace('Applied format: 1', 'Applied format: 3'),
    ),
  };
  expect(() => compare(newer, loadPlan(NAME))).toThrow(/newer vna-compare/);
});
