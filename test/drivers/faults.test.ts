import { expect, test } from 'vitest';
import { faultRuns } from '../../benchmark/faults.js';
import { capture } from '../../src/io/analyzer.js';
import { bench, codesOf, expectLopsided, frontPanel, simulate, SWEEP } from './bench.js';

test.each([
  ['huge-block', 'protocol', /999999999 bytes/],
  ['garbage', 'protocol', /losing data/],
  ['repeat', 'protocol', /losing data/],
  ['byte-order', 'protocol', /do not fit the sweep/],
  ['lost-byte', 'protocol', /same frequencies again/],
  ['no-reply', 'timeout', /no whole reply to ".*" came within 0.7 s/],
  ['truncate', 'timeout', /no whole reply/],
  ['not-a-number', 'instrument', /S11 holds 9.91e\+37/],
  ['overload', 'instrument', /\+221,"Port 1 receiver overload"/],
  ['hold', 'instrument', /-211,"Trigger ignored"/],
])('%s ends in a %s error, with the set-up put back', async (kind, code, message) => {
  const { simulator, analyzer, before } = await bench({}, { timeoutMs: 700 });
  simulator.inject([{ kind, at: 7 }]);
  await expect(analyzer.capture(SWEEP)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  expect(await frontPanel(simulator)).toBe(before);
});

test.each([
  ['knob', 6, /settings changed during the capture/],
  ['preset', 6, /came with 201 points/],
  ['byte-order', 15, /S\d\d holds .*no measurement/],
])('%s in mid-capture gives no data', async (kind, at, message) => {
  const { simulator, analyzer } = await bench();
  simulator.inject([{ kind, at }]);
  await expect(analyzer.capture(SWEEP)).rejects.toThrow(message);
});

test('an analyzer that never terminates a block is read without a wait', async () => {
  const { simulator, analyzer } = await bench();
  simulator.inject([{ kind: 'no-terminator' }]);
  expectLopsided((await analyzer.capture(SWEEP)).network);
  expect(simulator.struck).toHaveLength(1);
});

test('a query whose reply is lost is asked again, and not taken for one that the analyzer lacks', async () => {
  const simulator = await simulate({
    model: 'E5071B',
    systemOhms: 75,
    faults: [{ kind: 'no-reply', at: 4 }],
  });
  const sent = [];
  const { network } = await capture(simulator.resource, {
    timeoutMs: 3000,
    trace: (line) => sent.push(line),
  });
  expect(network.referenceOhms).toEqual([75, 75, 75, 75]);
  expect(sent.join('\n')).toMatch(/IMP\?.*\n# .*no reply/);
});

test('a link cut at each step gives the right data or a link error, and the set-up back', async () => {
  const { simulator, analyzer, sent, before } = await bench({}, { timeoutMs: 60_000 });
  const opening = sent.length;
  await analyzer.capture(SWEEP);
  const steps = sent.length - opening;
  const outcomes = new Set();
  for (let at = 1; at <= steps; at++) {
    simulator.inject([{ kind: 'cut', at }]);
    const result = await analyzer.capture(SWEEP).catch((error) => error);
    if (result.network) expectLopsided(result.network);
    outcomes.add(result.code ?? 'data');
    expect(simulator.struck).toHaveLength(1);
    expect(await frontPanel(simulator)).toBe(before);
  }
  expect(outcomes).toEqual(new Set(['data', 'link']));
});

test('data outlives an analyzer that falls silent at the end, and its set-up returns later', async () => {
  const { simulator, analyzer, before } = await bench({}, { timeoutMs: 400 });
  const onProgress = (done, total) => done === total && simulator.inject([{ kind: 'silent' }]);
  const result = await analyzer.capture(SWEEP, { onProgress });
  expectLopsided(result.network);
  expect(codesOf(result)).toContain('not-restored');
  expect(await frontPanel(simulator)).not.toBe(before);
  await analyzer.capture(SWEEP);
  expect(await frontPanel(simulator)).toBe(before);
});

test('seeded fault runs end in the right data or in exit 3', async () => {
  const results = await faultRuns({ runs: 70, commandLineEvery: 23 });
  expect(new Set(results.map(({ family }) => family)).size).toBe(7);
  expect(results.filter(({ problem }) => problem)).toEqual([]);
  expect(new Set(results.map(({ outcome }) => outcome)).size).toBeGreaterThan(3);
});
