// Small inputs that once got a wrong verdict, or none. Their truth comes from the circuits that made them.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { judge, loadNetwork, loadPlan, testLot } from '../../src/index.js';
import { parsePlan } from '../../src/plan/parse.js';
import { causesOf } from '../../src/report/verdicts.js';
import { ROOT } from '../support/cli.js';
import { codes } from '../support/parts.js';

const at = (name) => path.join(ROOT, 'test/cases/verdicts', name);
const lotOf = (name, plan) => testLot([at(name)], loadPlan(at(plan)), { threads: 1 });
const unitOf = async (name, plan) => (await lotOf(name, plan)).units[0];
const withText = (name, text) => judge(loadNetwork(at(name)).network, parsePlan(text)).unit;
const near = (value) => expect.closeTo(value, 2);

test.each([
  ['gap.s2p', 'gap.yaml', /2.8 GHz to 3.2 GHz was not swept/],
  ['spur.s2p', 'l1.yaml', /holds no point/],
  ['notch.s2p', 'l1.yaml', /holds no point/],
  ['divider.s3p', 'divider.yaml', /what kind of part/],
  ['amp-dead.s2p', 'amp.yaml', /minGain: 12/],
  ['long.s2p', 'long.yaml', /steps of 10 MHz cannot show/],
])('%s is inconclusive, and says why', async (name, plan, reason) => {
  const unit = await unitOf(name, plan);
  expect(unit.verdict).toBe('inconclusive');
  expect(causesOf(unit)).toEqual([expect.stringMatching(reason)]);
});

test.each([
  ['band2-lossy.s4p', 'golden.yaml', 'golden2.S21.maxDeviationDb', 2],
  ['c20.s4p', 'criteria.yaml', 'spec1.criteria.coupling', 5.15],
  ['cable.s2p', 'cable.yaml', 'spec1.maxVswr', 1.6],
  ['residuals/bad.s2p', 'residuals.yaml', 'spec1.maxInsertionLoss', 3.22],
])('%s fails', async (name, plan, id, value) => {
  const { checks } = await unitOf(name, plan);
  expect(checks.find(({ verdict }) => verdict === 'fail')).toMatchObject({
    id,
    value: near(value),
  });
});

test.each([
  ['good.s4p', 'golden.yaml', 1],
  ['residuals/good.s2p', 'residuals.yaml', 1],
  ['two-resonances.s1p', 'antenna.yaml', 1],
  ['repeats', 'repeats.yaml', 10],
  ['delay', 'delay.yaml', 10],
])('%s passes', async (name, plan, count) => {
  const { units } = await lotOf(name, plan);
  expect(units.map(({ verdict }) => verdict)).toEqual(Array(count).fill('pass'));
});

test('a limit at the one frequency of a notch is not failed by the points on its skirts', () => {
  const plan = 'part: filter\nspecs: [{ range: [1575.42 MHz, 1575.42 MHz], minRejection: 35 }]';
  expect(withText('notch.s2p', plan).verdict).toBe('inconclusive');
});

test('a divider that is named as one fails on its second output', () => {
  const plan = 'part: divider\nspecs: [{ range: [1.8 GHz, 2.2 GHz], maxInsertionLoss: 3.6 }]';
  expect(withText('divider.s3p', plan).checks).toMatchObject([
    { verdict: 'pass' },
    { verdict: 'fail', value: near(23.22) },
  ]);
});

test.each([
  ['amp-good.s2p', 'pass', 15],
  ['amp-dead.s2p', 'fail', -8],
])('as an amplifier, %s gets a %s', (name, verdict, gainDb) => {
  const unit = withText(name, 'part: amplifier\nspecs: [{ range: [1 GHz, 2 GHz], minGain: 12 }]');
  expect(unit).toMatchObject({ verdict, warnings: [], checks: [{ value: near(gainDb) }] });
});

test('a loss with a minus sign is still a loss, for a part that is the same both ways', () => {
  const plan = 'part: any\nspecs: [{ range: [10 MHz, 900 MHz], maxInsertionLoss: -3 }]';
  expect(withText('cable.s2p', plan).verdict).toBe('pass');
});

test('couplers that were measured in pairs, with 25 dB loads, get their verdicts', async () => {
  const { units } = await lotOf('pairs', 'pairs.yaml');
  expect(units).toMatchObject([
    { name: 'bad', verdict: 'fail', errorSources: ['repeats'] },
    { name: 'good', verdict: 'pass', errorSources: ['repeats'] },
  ]);
  expect(units[1].warnings[0].message).toMatch(/return loss of 25 dB/);
  expect(codes(units[1])).toContain('ports-unjudged');
});

describe('a lot in which 8 of 40 antennas have no passband', () => {
  test('has no Cpk for its bandwidth, and counts them', async () => {
    const { summary } = await lotOf('cpk', 'cpk.yaml');
    expect(summary.figures.find(({ id }) => id === 'band1.minBandwidthPercent')).toMatchObject({
      count: 32,
      cpk: null,
      withoutValue: { count: 8, failing: 8 },
    });
  });
});

test('a last number with no line end forbids a pass only where a check rests on it', () => {
  const { network, warnings } = loadNetwork(path.join(ROOT, 'test/cases/parts/10_no_line_end.s2p'));
  const verdictOf = (spec) =>
    judge(network, parsePlan(`part: filter\nspecs: [{ ${spec} }]`), { warnings }).unit.verdict;
  const specs = [
    '[10, 100 MHz], maxInsertionLoss: 3',
    '[10, 80 MHz], maxVswr: 2',
    '[10, 100 MHz], maxVswr: 2',
  ];
  expect(specs.map((spec) => verdictOf(`range: ${spec}`))).toEqual([
    'pass',
    'pass',
    'inconclusive',
  ]);
});
