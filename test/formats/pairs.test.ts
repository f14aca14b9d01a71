import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { pairsFromNames } from '../../src/formats/sets/names.js';
import { assemblePairs } from '../../src/formats/sets/pairs.js';
import { loadNetwork, saveNetwork } from '../../src/io/networks.js';
import { termsInState } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { reorderPorts } from '../../src/network/transform.js';
import { scratchFolder } from '../support/cli.js';
import { dataOf, codesOf, expectClose, randomNetwork, term, withStates } from './helpers.js';

const DEVICE = randomNetwork(4, 3);
const part = (ports, changes = {}) => ({
  name: ports.join(''),
  ports,
  network: { ...reorderPorts(DEVICE, ports), ...changes },
});

function save(parts) {
  const folder = scratchFolder();
  return Object.entries(parts).map(([name, network]) => {
    saveNetwork(path.join(folder, name), network, { replace: false });
    return path.join(folder, name);
  });
}

test.each([
  [
    [
      [1, 2],
      [3, 1],
      [1, 4],
      [2, 3],
      [4, 2],
      [3, 4],
    ],
  ],
  [
    [
      [1, 2, 3],
      [4, 1, 2],
      [3, 4],
    ],
  ],
])('the parts %j give the whole device', (sets) => {
  const { network, warnings } = assemblePairs(
    sets.map((ports) => part(ports)),
    4,
  );
  expect(dataOf(network)).toEqual(dataOf(DEVICE));
  expect(warnings).toEqual([]);
});

test('a repeated reflection that disagrees is reported, and the first is kept', () => {
  const second = part([1, 3]);
  second.network.s[8] += 0.05;
  const { network, warnings } = assemblePairs([part([1, 2]), second], 4);
  expect(term(network, 1, 1, 1)).toEqual(term(DEVICE, 1, 1, 1));
  expect(warnings).toHaveLength(1);
  expect(warnings[0].message).toMatch(/S11 differ by up to 0\.050 .* 1\.5 GHz/);
});

test.each([
  [['Correction: on'], ['Correction: on'], { correction: 'on', simulated: false }],
  [['Correction: on'], ['Correction: off'], { correction: 'off' }],
  [['Correction: on'], [], { correction: 'unknown' }],
  [[], ['SIMULATED'], { simulated: true }],
])('the origin of %j with %j', (a, b, origin) => {
  const parts = [part([1, 2], { comments: a }), part([1, 3], { comments: b })];
  expect(readOrigin(assemblePairs(parts, 4).network.comments)).toMatchObject(origin);
});

test('sweeps must agree, to within rounding, and so must references', () => {
  const join = (changes) => () => assemblePairs([part([1, 2]), part([1, 3], changes)], 4);
  expect(join({ frequenciesHz: Float64Array.of(1e9, 1.5e9 + 0.1, 2e9) })).not.toThrow();
  expect(join({ frequenciesHz: Float64Array.of(1e9, 1.6e9, 2e9) })).toThrow(
    /point 2 is at 1.6 GHz, not 1.5 GHz/,
  );
  expect(join({ referenceOhms: [75, 75] })).toThrow(/port 1 is referred to 75 Ω/);
  expect(() => assemblePairs([{ ...part([1, 2]), ports: [1, 1] }], 4)).toThrow(/2 different/);
});

test.each([
  [
    ['a_P1P3.s2p', 'p3_p1.S2P', 'port2-to-port4.s2p'],
    [
      [1, 3],
      [3, 1],
      [2, 4],
    ],
  ],
  [
    ['raw_31.s2p', 'S41.s2p', 'a-12.s2p'],
    [
      [1, 3],
      [1, 4],
      [1, 2],
    ],
  ],
  [
    ['raw_31.s2p', 'raw_13.s2p'],
    [
      [1, 3],
      [3, 1],
    ],
  ],
  [
    ['P1P2/thru.s2p', 'unit_2031.s2p', 'unit_11.s2p'],
    [undefined, undefined, undefined],
  ],
])('the names %j', (names, ports) => {
  expect(pairsFromNames(names).map((pair) => pair?.ports)).toEqual(ports);
});

test('forward-only files give the first column, and the rest stays unmeasured when saved', () => {
  const forward = (port) =>
    withStates(part([1, port]).network, { 1: 'unmeasured', 3: 'unmeasured' });
  const files = save({ 'a_21.s2p': forward(2), 'a_31.s2p': forward(3), 'a_41.s2p': forward(4) });
  const { network, warnings, sources } = loadNetwork(files);
  expect(termsInState(network, 'complex')).toEqual(['S11', 'S21', 'S31', 'S41']);
  expect(term(network, 3, 1)).toEqual(term(DEVICE, 3, 1));
  expect(warnings).toEqual([]);
  expect(sources[1].sha256).toBe(
    createHash('sha256').update(fs.readFileSync(files[1])).digest('hex'),
  );
  expect(loadNetwork(save({ 'whole.s4p': network })).network).toEqual(network);
});

test('names that say nothing need pairs, and names that say half are reported', () => {
  const [a, b] = [part([1, 2]).network, part([1, 3]).network];
  const files = save({ 'thru.s2p': a, 'cpl.s2p': b });
  expect(() => loadNetwork(files)).toThrow(/thru.s2p: .*--pair/);
  expect(() => loadNetwork(files, { pairs: [[1, 2]] })).toThrow(/2 files and 1 port pairs/);
  const { network } = loadNetwork(files, {
    pairs: [
      [1, 2],
      [1, 3],
    ],
    portCount: 3,
  });
  expect([network.ports, term(network, 1, 3)]).toEqual([3, term(DEVICE, 1, 3)]);
  expect(codesOf(loadNetwork(save({ 'a_12.s2p': a, 'a_13.s2p': b })))).toEqual(['pairs-guessed']);
  expect(() => loadNetwork(save({ 'a.s4p': DEVICE, 'b.s4p': DEVICE }))).toThrow(/whole 4-port/);
});

test('single traces, a file each, make one device', () => {
  const folder = scratchFolder();
  const files = [-20, -40].map((db, i) => {
    const file = path.join(folder, `TRACE0${i}.CSV`);
    fs.writeFileSync(file, `Frequency, Formatted Data, Formatted Data\n1e9, ${db}, 0\n`);
    return file;
  });
  const { network } = loadNetwork(files, { terms: ['S11', 'S31'], values: 'db' });
  expect(termsInState(network, 'magnitude')).toEqual(['S11', 'S31']);
  expectClose([term(network, 1, 1)[0], term(network, 3, 1)[0]], [0.1, 0.01]);
});
