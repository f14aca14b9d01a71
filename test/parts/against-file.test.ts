// Every kind and shape against a file of itself, stretched by a known amount.
import { describe, expect, test } from 'vitest';
import { impair } from '../../drivers/simulator/impairments.js';
import { startBench } from '../../src/bench/server.js';
import { decodeMessage } from '../../src/bench/protocol.js';
import { writeTouchstone } from '../../src/formats/touchstone/write.js';
import { compare, judge } from '../../src/index.js';
import { findPart, keysOfFound } from '../../src/io/against-file.js';
import { perfectPart } from '../../src/io/simulation.js';
import { complex, magnitude, scale } from '../../src/network/complex.js';
import { matrixAt } from '../../src/network/matrix.js';
import { buildNetwork, linearSweepHz, termName } from '../../src/network/network.js';
import { addDelays, reorderPorts } from '../../src/network/transform.js';
import { parsePlan } from '../../src/plan/parse.js';
import { comparisonFigure } from '../../src/report/figures/comparison.js';
import { chain, lineAbcd, readerOf } from '../support/networks.js';
import { codes } from '../support/parts.js';

const HZ = linearSweepHz(0.6e9, 3.6e9, 601);
/** A high-pass reaches its peak only far above its cut-off. */
const WIDE_HZ = linearSweepHz(0.6e9, 8e9, 741);
const BAND = 'bands: [{ frequency: 2 GHz }]';
const planOf = (text, files = {}) => parsePlan(text, 'plan', readerOf(files));
const deviceOf = (text) => perfectPart(planOf(text));
const stretched = (device, stretchPercent, hz = HZ) => impair(device, { stretchPercent })(hz);

function against(network, model) {
  const { found, warnings } = findPart(
    { network, name: 'part' },
    { network: model, name: 'model' },
  );
  const result = compare(network, planOf(JSON.stringify(keysOfFound(found, 'model')), { model }));
  return { ...result, found, warnings: [...warnings, ...result.warnings] };
}

const withoutPhases = (network) => ({
  ...buildNetwork(network.frequenciesHz, network.referenceOhms, (_, k) =>
    matrixAt(network, k).map((row) => row.map((value) => complex(magnitude(value)))),
  ),
  terms: network.terms.map(() => 'magnitude'),
});

const altered = (network, names, change) =>
  buildNetwork(network.frequenciesHz, network.referenceOhms, (_, k) =>
    matrixAt(network, k).map((row, i) =>
      row.map((value, j) => (names.split(' ').includes(termName(i, j)) ? change(value) : value)),
    ),
  );

const PARTS = [
  ['coupler', 'model: { type: coupled-line, f0: 2 GHz, coupling: 10 }'],
  ['coupler', 'model: { type: branch-line, f0: 2 GHz }'],
  ['coupler', 'model: { type: dual-band, f1: 1.2 GHz, f2: 2.6 GHz, coupling: 10 }'],
  ['divider', 'model: { type: wilkinson, f0: 2 GHz }'],
  ['divider', `part: divider\nports: [1, 2, 3, 4, 5]\n${BAND}`],
  ['divider', `part: divider\ncriteria: { phase: 180 }\n${BAND}`],
  ...['bandpass', 'lowpass', 'highpass', 'bandstop'].map((shape) => [
    'filter',
    `shape: ${shape}\n${BAND}`,
  ]),
  ['amplifier', `part: amplifier\n${BAND}`],
  ['circulator', `part: circulator\n${BAND}`],
  ['circulator', `part: circulator\nports: [1, 2]\n${BAND}`],
  ['antenna', `part: antenna\n${BAND}`],
  ['antenna', `part: antenna\nports: [1, 2, 3]\n${BAND}`],
];

describe.each(PARTS)('a %s: %j', (part, text) => {
  const device = deviceOf(text);
  const hz = text.includes('highpass') ? WIDE_HZ : HZ;
  const model = device(hz);

  test.each([
    [-6, (network) => network],
    [3.1, withoutPhases],
  ])('a stretch of %d percent comes back by its feature and by the fit', (percent, change) => {
    const { found, bands, explained, warnings } = against(
      change(stretched(device, percent, hz)),
      model,
    );
    expect([found.part, found.shape ?? null]).toEqual([part, planOf(text).shape]);
    expect(bands.length).toBeGreaterThan(0);
    for (const { shiftPercent, passband, modelPassband } of bands) {
      expect(Math.abs(shiftPercent - percent)).toBeLessThan(0.05);
      expect([passband, modelPassband]).not.toContain(null);
    }
    expect(Math.abs(explained.stretchPercent - percent)).toBeLessThan(0.05);
    expect(codes({ warnings }).filter((code) => /swap|match|unconf/.test(code))).toEqual([]);
  });

  if (!text.includes(BAND)) return;
  test('any nominal frequency near the band gives the same edges and centre', () => {
    const resultsAt = (ghz) => {
      const plan = planOf(
        `${text.replace('2 GHz', `${ghz} GHz`)}\nmodel: { type: file, path: model }`,
        { model },
      );
      const [{ centerHz, shiftPercent, passband }] = compare(stretched(device, 2, hz), plan).bands;
      return { centerHz, shiftPercent, passband };
    };
    expect(resultsAt(2).passband).not.toBeNull();
    for (const ghz of [1.75, 2.3]) expect(resultsAt(ghz)).toEqual(resultsAt(2));
  });
});

test('the fit gives back a stretch, each delay and the loss together', () => {
  const device = deviceOf('model: { type: branch-line, f0: 2 GHz }');
  const delaysPs = [120, 480, 35, 1250];
  const part = addDelays(
    stretched(device, -3.1),
    delaysPs.map((ps) => ps * 1e-12),
  );
  const { explained } = against(
    { ...part, s: part.s.map((value) => value * 10 ** (-0.4 / 20)) },
    device(HZ),
  );
  expect(explained).toMatchObject({
    stretchPercent: expect.closeTo(-3.1, 2),
    delaysPs: delaysPs.map((ps) => expect.closeTo(ps, 1)),
    lossDb: expect.closeTo(0.4, 3),
    rmsAfter: expect.closeTo(0, 3),
  });
});

test('a part with no bands is stretched by its ripple, and a matched line by nothing', () => {
  const line = (ohms, nepers) => (hz) =>
    chain(hz, (f) => [lineAbcd(f, 1e-9, ohms, nepers * Math.sqrt(f / 1e9))]);
  expect(against(stretched(line(60, 0), 4), line(60, 0)(HZ)).explained.stretchPercent).toBeCloseTo(
    4,
    1,
  );
  expect(against(line(50, 0.06)(HZ), line(50, 0.05)(HZ)).explained.stretchPercent).toBeNull();
});

test('a pair of ports is matched to the path of the model that it is like', () => {
  const device = deviceOf('model: { type: coupled-line, f0: 2 GHz, coupling: 10 }');
  const result = against(reorderPorts(stretched(device, 2), [1, 3]), device(HZ));
  expect(result.bands[0].shiftPercent).toBeCloseTo(2, 1);
  expect(codes(result)).toEqual(expect.arrayContaining(['ports-matched', 'ports-shared']));
});

describe('faults are not taken for swapped ports', () => {
  const sheet = (part, limits) => `${part}\nspecs: [{ range: [1.98 GHz, 2.02 GHz], ${limits} }]`;
  const CIRCULATOR = sheet('part: circulator', 'maxInsertionLoss: 1, minIsolation: 20');
  const AMPLIFIER = sheet('part: amplifier', 'minGain: 10');
  const MANY = sheet(
    `part: divider\nports: [${Array.from({ length: 17 }, (_, k) => k + 1)}]`,
    'maxInsertionLoss: 13',
  );
  const weak = (names) => (network) => altered(network, names, (value) => scale(value, 0.1));
  test.each([
    [CIRCULATOR, (network) => network, 'pass'],
    [CIRCULATOR, weak('S13'), 'fail'],
    [CIRCULATOR, (network) => altered(network, 'S12', () => complex(0.2)), 'fail'],
    [CIRCULATOR, (network) => reorderPorts(network, [1, 3, 2]), 'inconclusive'],
    [AMPLIFIER, weak('S21'), 'fail'],
    [AMPLIFIER, (network) => reorderPorts(network, [2, 1]), 'inconclusive'],
    [MANY, weak('S51 S15'), 'fail'],
  ])('%#', (text, change, verdict) => {
    const { unit } = judge(change(deviceOf(text)(linearSweepHz(1.9e9, 2.1e9, 51))), planOf(text));
    expect([unit.verdict, codes(unit).includes('ports-swapped')]).toEqual([
      verdict,
      verdict === 'inconclusive',
    ]);
  });
});

test('a limit on a mixed-mode term: skew converts as sin(πfτ)', () => {
  const sizes = (i, j) => complex(Math.abs(i - j) === 2 ? 0.9 : 0.001 * Number(i === j) + 1e-6);
  const pair = buildNetwork(HZ, [50, 50, 50, 50], () =>
    [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => sizes(i, j))),
  );
  const text =
    'differential: [[1, 2], [3, 4]]\nlimitLines: [{ term: Scd21, range: [1 GHz, 2 GHz], max: -30 }]';
  const [check] = judge(addDelays(pair, [0, 0, 0, 10e-12]), planOf(text)).unit.checks;
  expect(check).toMatchObject({
    name: expect.stringContaining('Scd21'),
    verdict: 'fail',
    value: expect.closeTo(20 * Math.log10(0.9 * Math.sin(Math.PI * 2e9 * 10e-12)), 3),
  });
  expect(() => planOf(text.replace('Scd21', 'S21'))).toThrow(/must be a mixed-mode term/);
});

test('a narrow band fills its axis, and keeps a close-up where a far range is judged', () => {
  const hz = linearSweepHz(0.1e9, 6e9, 6001);
  const resonator = buildNetwork(hz, [50], (f) => [
    [complex(Math.min(0.95, 0.02 + Math.abs(f / 2e9 - 1) * 60))],
  ]);
  const rangesOf = (more) =>
    comparisonFigure(compare(resonator, planOf(`part: antenna\n${BAND}\n${more}`)), '').parts.map(
      ({ xRange }) => xRange[1] - xRange[0],
    );
  expect(rangesOf('')[0]).toBeLessThan(0.2e9);
  expect(
    rangesOf('specs: [{ range: [5 GHz, 6 GHz], maxVswr: 50 }]').map((width) => width < 0.2e9),
  ).toEqual([false, true]);
});

test('the bench compares two dropped files, whichever comes first', async () => {
  const device = deviceOf(`part: antenna\nports: [1, 2]\n${BAND}`);
  const files = [
    ['board.s1p', reorderPorts(stretched(device, 2), [1])],
    ['board_sim.s2p', device(HZ)],
  ] as const;
  const bench = await startBench({});
  try {
    const ask = async (route, body = undefined) =>
      decodeMessage(
        await (
          await fetch(bench.url + route, body === undefined ? {} : { method: 'POST', body })
        ).text(),
      );
    for (const order of [files, files.toReversed()]) {
      for (const [name, network] of order) {
        await ask(`file?name=${name}`, writeTouchstone(network));
        await ask('settle', '');
      }
      const { comparison } = await ask('view?part=board.s1p');
      expect([comparison.bands[0].shiftPercent, comparison.explained.stretchPercent]).toEqual([
        expect.closeTo(2, 1),
        expect.closeTo(2, 1),
      ]);
      await ask('remove', JSON.stringify(files.map(([name]) => name)));
    }
  } finally {
    await bench.close();
  }
});
