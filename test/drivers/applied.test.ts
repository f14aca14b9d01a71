// What an analyzer has applied is recorded in the capture, and alignment never applies it again.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { align as alignPrepared } from '../../src/analysis/alignment/align.js';
import { prepare } from '../../src/analysis/prepared.js';
import { describeSteps } from '../../src/correction/steps.js';
import { assemblePairs } from '../../src/formats/sets/pairs.js';
import { capture } from '../../src/io/analyzer.js';
import { loadNetwork, saveNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { complex, polar } from '../../src/network/complex.js';
import { reciprocalTwoPort } from '../../src/network/trace.js';
import { addDelays } from '../../src/network/transform.js';
import { doubtOf } from '../../src/network/warnings.js';
import { parsePlan } from '../../src/plan/parse.js';
import { ROOT, scratchFolder } from '../support/cli.js';
import { codesOf, lopsided, simulate, SWEEP, worstError } from './bench.js';
import { simulateModel } from './families.js';

const align = (network, plan) => alignPrepared(network, prepare(plan));
const MODEL = 'model: { type: coupled-line, f0: 1.5 GHz, coupling: 10 }\n';
const PORTS = [1, 2, 3, 4];
const fed = (seconds) => (hz) => addDelays(lopsided(hz), seconds);
const extending = (seconds) => [
  ...PORTS.map((port) => `:SENS1:CORR:EXT:PORT${port} ${seconds}`),
  ':SENS1:CORR:EXT ON',
];
const DEEMBEDDING = ':CALC1:FSIM:SEND:DEEM:STAT ON;:CALC1:FSIM:STAT ON';

async function captured(model, more, options = {}) {
  const { resource } = await simulateModel(model, { more, ...options });
  return capture(resource, { sweep: SWEEP, wiring: options.wiring });
}

describe.each([
  ['E5071A', extending(40e-12), DEEMBEDDING],
  ['C1409', extending(40e-12), DEEMBEDDING],
  ['N5242B', extending(40e-12), DEEMBEDDING],
  ['ZNB8', PORTS.map((port) => `:SENS1:CORR:EDEL${port} 40E-12`), ':CALC1:TRAN:VNET:SEND:DEEM1 ON'],
  ['ZVA8', PORTS.map((port) => `:SENS1:CORR:EDEL${port} 40E-12`), ':CALC1:TRAN:VNET:SEND:DEEM1 ON'],
])('on the %s', (model, extension, deembedding) => {
  test('a port extension is removed once, and another one gives no verdict', async () => {
    const { network } = await captured(model, extension, { device: fed(Array(4).fill(40e-12)) });
    const same = align(network, parsePlan(`${MODEL}portExtension: 40 ps`));
    expect([worstError(same.network) < 1e-10, codesOf(same)]).toEqual([
      true,
      ['correction-skipped'],
    ]);
    const other = align(network, parsePlan(`${MODEL}portExtension: 55 ps`));
    expect(other.warnings.map(doubtOf)).toMatchObject([
      { code: 'applied-twice', effect: 'no-verdict' },
    ]);
    const none = align(network, parsePlan(MODEL));
    expect(none.warnings).toEqual([]);
    expect(describeSteps(none.alignment, PORTS)[0]).toEqual([
      'Applied by the analyzer',
      expect.stringMatching(/^port extension \(40 ps\)/),
    ]);
  });

  test('de-embedding is in the data, and is said', async () => {
    const options = { device: fed([30e-12, 0, 0, 0]), variants: ['snp-before-fixture'] };
    const result = await captured(model, [deembedding], options);
    expect(worstError(result.network)).toBeLessThan(1e-10);
    expect(codesOf(result)).toContain('analyzer-fixture');
    expect(codesOf(align(result.network, parsePlan(`${MODEL}portExtension: 30 ps`)))).toEqual([
      'applied-twice',
    ]);
  });
});

test.each([
  ['E5071C', ':CALC1:FSIM:SEND:ZCON:PORT1:Z0 75;:CALC1:FSIM:SEND:ZCON:STAT ON;:CALC1:FSIM:STAT ON'],
  ['N5242B', ':CALC1:FSIM:SEND:ZCON:PORT1:Z0 75;:CALC1:FSIM:SEND:ZCON:STAT ON;:CALC1:FSIM:STAT ON'],
  ['ZNB8', ':SENS1:PORT1:ZREF 75,0'],
])(
  'an impedance conversion on the %s is saved as such, and aligns back to the device',
  async (model, message) => {
    const file = path.join(scratchFolder(), 'a.ts');
    saveNetwork(file, (await captured(model, [message])).network, { replace: false });
    const { network } = loadNetwork(file);
    expect(network.referenceOhms).toEqual([75, 50, 50, 50]);
    expect(worstError(network)).toBeGreaterThan(0.1);
    expect(worstError(align(network, parsePlan(MODEL)).network)).toBeLessThan(1e-8);
  },
);

test.each([
  [{}, ':CALC1:FSIM:SEND:ZCON:PORT2:IMAG 5;:CALC1:FSIM:SEND:ZCON:STAT ON', /port 2 to 50\+5j ohm/],
  [{ lacks: [/ZCON/] }, '*CLS', /does not say what impedance/],
])('an impedance that cannot be saved is refused: %j', async (limits, message, error) => {
  await expect(captured('E5071C', [`${message};:CALC1:FSIM:STAT ON`], { limits })).rejects.toThrow(
    error,
  );
});

test.each([
  ':SENS1:CORR:LOSS2 0.2',
  ':SENS1:CORR:LOSS4:OFFS 0.1',
  ':SENS1:CORR:OFFS3:DFC ON',
  ':CALC1:TRAN:VNET:GLO:EMB ON',
])('%s on a Rohde & Schwarz is recorded as a fixture', async (message) => {
  const { comments } = (await captured('ZNB8', [message])).network;
  expect(comments.join('\n')).toMatch(/^Applied analyzer fixture: /m);
});

test('an offset that is switched off on a Rohde & Schwarz is refused, unless it is zero', async () => {
  const off = ':SENS1:CORR:OFFS2:COMP OFF';
  expect(worstError((await captured('ZNB8', [off])).network)).toBe(0);
  await expect(captured('ZNB8', [off, ':SENS1:CORR:EDEL2 1e-10'])).rejects.toThrow(
    /port 2 has an offset whose compensation is switched off/,
  );
});

test("a gate and a delay on an ENA's trace are left out and named", async () => {
  const { network, warnings } = await captured('E5071B', []);
  expect(worstError(network)).toBe(0);
  expect(warnings.filter(({ code }) => code === 'left-out').map(({ message }) => message)).toEqual([
    expect.stringMatching(/gate on trace 1 was left out/),
    expect.stringMatching(/electrical delay on trace 2 was left out/),
  ]);
});

test('what an analyzer cannot be asked is recorded as not reported', async () => {
  const { resource } = await simulate({ limits: { lacks: [/FSIM|EXTension|FILTer/] } });
  expect((await capture(resource)).network.comments).toContain(
    'Not reported by the analyzer: port extension, fixture, impedance conversion, interpolation, gating',
  );
});

test("a plan's fixture is removed only if its coupons had the same extension as the part", async () => {
  const folder = scratchFolder();
  const line = (seconds) => (hz) =>
    reciprocalTwoPort(hz, 50, (f) => [
      complex(1e-5),
      polar(1, -2 * Math.PI * f * seconds),
      complex(1e-5),
    ]);
  const planWith = async (name, more) => {
    const { network } = await captured('E5071C', more, { device: line(200e-12), wiring: [1, 2] });
    saveNetwork(path.join(folder, `${name}.s2p`), network, { replace: false });
    fs.writeFileSync(path.join(folder, `${name}.yaml`), `${MODEL}fixture: { thru: ${name}.s2p }`);
    return loadPlan(path.join(folder, `${name}.yaml`));
  };
  const { network } = await captured('E5071C', extending(40e-12), {
    device: fed(Array(4).fill(100e-12)),
  });
  const alike = align(network, await planWith('alike', extending(40e-12)));
  expect(worstError(alike.network)).toBeLessThan(0.005);
  const bare = align(network, await planWith('bare', []));
  expect([codesOf(bare), bare.alignment.fixture]).toEqual([['applied-twice'], null]);
});

test('pairs keep the record, and are not joined unless all have it', async () => {
  const pair = async (ports, more) => ({
    ...{ name: ports.join(''), ports },
    network: (await captured('E5071C', more, { wiring: [1, 2] })).network,
  });
  const pairs = [await pair([1, 2], extending(40e-12)), await pair([3, 4], extending(40e-12))];
  expect(assemblePairs(pairs, 4).network.comments).toContain(
    'Applied analyzer port extension: 40 ps',
  );
  const bare = await pair([1, 3], []);
  expect(() => assemblePairs([...pairs, bare], 4)).toThrow(
    /13: .* the analyzer port extension, and 12 has/,
  );
});

test('a capture in format 2 opens, with its record', () => {
  const { network } = loadNetwork(path.join(ROOT, 'test/fixtures/capture-format-2.s4p'));
  expect(network.comments).toEqual(
    expect.arrayContaining(['Capture format: 2', 'Applied format: 2']),
  );
  expect(codesOf(align(network, parsePlan(`${MODEL}portExtension: 40 ps`)))).toEqual([
    'correction-skipped',
  ]);
});
