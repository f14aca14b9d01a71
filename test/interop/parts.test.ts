// Other kinds of part: against scikit-rf, and on public measurements.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { toMixedMode } from '../../src/network/mixed-mode.js';
import { linearSweepHz } from '../../src/network/network.js';
import { planDevice } from '../../src/plan/model.js';
import { parsePlan } from '../../src/plan/parse.js';
import { cli, scratchFolder } from '../support/cli.js';
import { python, sharedFile } from '../support/interop.js';
import { largestDifference } from '../support/networks.js';

const HYBRID = ['P1P2', 'P1P3', 'P1P4', 'P2P3']
  .map((pair) => `hybrid-2g45_measured_${pair}.s2p`)
  .join(' ');
const BRIDGE = 'bridge_thru.s2p bridge_cpl.s2p bridge_iso.s2p --pair 1,2 --pair 1,3 --pair 1,4';
const tool = async (line, folder = 'touchstone/couplers') =>
  JSON.parse((await cli([...line.split(' '), '--json'], { cwd: sharedFile(folder) })).stdout);

test('the rat-race and the Wilkinson are the circuits that scikit-rf wires up', async () => {
  const hz = linearSweepHz(0.13e9, 5.1e9, 77);
  const peer = await python(
    ['test/interop/peers/rings.py'],
    JSON.stringify({ hz: [...hz], f0: 2e9 }),
  );
  for (const [name, keys] of [
    ['sum', 'rat-race'],
    ['difference', 'rat-race, drive: difference'],
    ['wilkinson', 'wilkinson'],
  ]) {
    const own = planDevice(parsePlan(`model: { f0: 2 GHz, type: ${keys} }`))(hz);
    expect(largestDifference(own, { s: peer[name].flat(3) }), name).toBeLessThan(1e-6);
  }
});

test.each([
  ['zx10q-2-19_vendor.s4p', [1, 3, 2, 4], 'coupled-line'],
  [HYBRID, [1, 2, 3, 4], 'branch-line'],
  ['coupler-15db_simulated.s4p', [1, 2, 4, 3], undefined],
  ['coupler-15db_simulated_3port.cti', [2, 1, 3], undefined],
  ['branchline-160g_em.s4p', [1, 2, 3, 4], 'branch-line'],
  [BRIDGE, [1, 2, 3, 4], undefined],
])('init finds the roles of %s', async (files, ports, type) => {
  const guess = await tool(`init ${files}`);
  expect([guess.part, Object.values(guess.ports), guess.model?.type]).toEqual([
    'coupler',
    ports,
    type,
  ]);
});

test('the measured hybrid is compared with its ADS run', async () => {
  const { bands, terms } = await tool(
    `compare ${HYBRID} --model hybrid-2g45_simulated_ads.txt --f0 2.45GHz --center isolation --phase off`,
  );
  // Its S41 null is at 2.4375 GHz, and at 2.45 GHz its S31 is 0.91 dB under the simulated one.
  expect(bands[0].shiftPercent).toBeGreaterThan(-1.5);
  expect(bands[0].shiftPercent).toBeLessThan(0);
  expect(Math.abs(terms.find(({ term }) => term === 'S31').db.worst)).toBeGreaterThan(0.9);
  expect(terms.filter(({ linear }) => linear === null).map(({ term }) => term)).toEqual([
    'S42',
    'S43',
    'S24',
    'S34',
  ]);
});

test('the bridge is judged by specs alone, and has no shift', async () => {
  const [file, plan] = ['bridge.s4p', 'plan.yaml'].map((name) => path.join(scratchFolder(), name));
  await tool(`convert ${BRIDGE} --out ${file}`);
  fs.writeFileSync(
    plan,
    'specs:\n  - { range: [45 MHz, 6 GHz], minCoupling: 11.5, maxCoupling: 15.5, maxInsertionLoss: 3.6, minIsolation: 28 }',
  );
  const [{ verdict, checks }] = (await tool(`test ${file} --plan ${plan}`)).units;
  // Its three readings of S11 differ by up to 0.27, so it gets its values and no verdict.
  expect([verdict, ...checks.map(({ id, value }) => value?.toFixed(1) ?? id)]).toEqual([
    'inconclusive',
    'data.repeats-disagree',
    '11.8',
    '15.3',
    '3.5',
    '28.3',
  ]);
  expect(
    (await tool(`compare ${file} --model coupled-line --f0 5GHz --coupling 14`)).bands[0]
      .shiftPercent,
  ).toBeNull();
});

test('the stepped line is compared as a two-port, as scikit-rf reads the same files', async () => {
  const files = ['stepped_140.s2p', 'thru_200.s2p'].map((name) =>
    sharedFile(`fixtures/microstrip/${name}`),
  );
  const script =
    'import sys, json, skrf; a, b = map(skrf.Network, sys.argv[1:]); print(json.dumps(abs(a.s - b.s).max(0).T.ravel().tolist()))';
  const { terms } = await tool(`compare ${files[0]} --model ${files[1]}`);
  expect(terms.map(({ vector }) => vector.worst)).toEqual(
    (await python(['-c', script, ...files])).map((value) => expect.closeTo(value, 9)),
  );
});

test('the limits that init suggests allow for the other ports, and a hybrid gives its coupling at the centre', async () => {
  const [file, plan] = ['zx10q-2-19_vendor.s4p', path.join(scratchFolder(), 'plan.yaml')];
  fs.writeFileSync(
    plan,
    (await tool(`init ${file}`)).plan.replace(/^# (limits|specs| +-)/gm, '$1'),
  );
  expect((await tool(`test ${file} --plan ${plan}`)).verdict).toBe('pass');
  const { stdout } = await cli(`compare ${HYBRID} --model branch-line --f0 2.45GHz`.split(' '), {
    cwd: sharedFile('touchstone/couplers'),
  });
  expect(stdout).toMatch(/Coupling at centre +4\.2\d dB +3\.01 dB/);
});

test('mixed-mode terms are those of scikit-rf', async () => {
  const file = sharedFile('touchstone/instruments/rs_znb8.s4p');
  const script =
    'import sys, json, numpy, skrf; numpy.bool = bool; n = skrf.Network(sys.argv[1]); n.se2gmm(2); print(json.dumps(n.s.copy("C").view(float).ravel().tolist()))';
  const own = toMixedMode(loadNetwork(file).network, [
    [1, 2],
    [3, 4],
  ]);
  expect(largestDifference(own, { s: await python(['-c', script, file]) })).toBeLessThan(1e-9);
});

test('the measured hybrid needs no flag against its ADS run, which has no phases', async () => {
  const { bands, found } = await tool(`compare ${HYBRID} --model hybrid-2g45_simulated_ads.txt`);
  expect([found.part, found.center]).toEqual(['coupler', 'isolation']);
  expect(bands[0].centerHz / 1e9).toBeCloseTo(2.4375, 2);
});
