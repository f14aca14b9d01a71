// Behaviours of real analyzers, adapters and servers that manuals and other people's firmware describe.
import { describe, expect, test } from 'vitest';
import { servePrologix } from '../../drivers/simulator/links/prologix.js';
import { serveVxi11 } from '../../drivers/simulator/links/vxi11.js';
import { judge } from '../../src/acceptance/judge.js';
import { capture } from '../../src/io/analyzer.js';
import { addDelays } from '../../src/network/transform.js';
import { planDevice } from '../../src/plan/model.js';
import { parsePlan } from '../../src/plan/parse.js';
import { expectLopsided, OPERATOR, simulate, SWEEP } from './bench.js';

async function expectCapture(simulation, options = {}, resourceOf = (resource) => resource) {
  const simulator = await simulate(simulation);
  const before = simulator.panel();
  expectLopsided(
    (await capture(resourceOf(simulator.resource), { sweep: SWEEP, ...options })).network,
  );
  expect(simulator.panel()).toEqual(before);
}

const ar488 = (options) => (endpoint) =>
  servePrologix(endpoint, { ar488: true, bootMs: 0, ...options });

describe('what the analyzer has applied', () => {
  test('a port extension that both the analyzer and the plan have is removed once', async () => {
    const plan = parsePlan(`
      model: { type: coupled-line, f0: 1.5 GHz, coupling: 10, overcouple: 0.3 }
      portExtension: [40 ps, 40 ps, 80 ps, 40 ps]
      bands: [{ limits: { minBandwidthPercent: 20 } }]`);
    const feeds = [40e-12, 40e-12, 80e-12, 40e-12];
    const { resource } = await simulate({
      device: (hz) => addDelays(planDevice(plan)(hz), feeds),
      noiseFloorDb: -90,
      setup: [
        ...feeds.map((seconds, k) => `:SENS1:CORR:EXT:PORT${k + 1} ${seconds}`),
        ':SENS1:CORR:EXT ON',
      ],
    });
    const { network } = await capture(resource, {
      sweep: { startHz: 0.5e9, stopHz: 2.5e9, points: 201 },
    });
    expect(judge(network, plan).unit.verdict).toBe('pass');
    expect(network.comments).toContain('Applied analyzer port extension: 40, 40, 80, 40 ps');
  });

  test('an impedance conversion is saved in its own impedance', async () => {
    const ports = [1, 2, 3, 4].map((port) => `:CALC1:FSIM:SEND:ZCON:PORT${port}:Z0 75`);
    const { resource } = await simulate({
      setup: [...ports, ':CALC1:FSIM:SEND:ZCON:STAT ON;:CALC1:FSIM:STAT ON'],
    });
    expect((await capture(resource, { sweep: SWEEP })).network.referenceOhms).toEqual([
      75, 75, 75, 75,
    ]);
  });

  test('a balanced trace is not saved as S11', async () => {
    const { resource } = await simulate({ setup: [':CALC1:FSIM:STAT ON;BAL:PAR1:STAT ON'] });
    await expect(capture(resource, { sweep: SWEEP })).rejects.toThrow(/Trace 1 is a balanced/);
  });
});

test('an AR488, with its 64-byte buffer and its delays, is never overrun', async () => {
  const sweep = { ...SWEEP, ifBandwidthHz: 1000, powerDbm: -10, averages: 2 };
  await expectCapture({ serve: ar488() }, { sweep, timeoutMs: 3000 });
});

test.each(['parser-continues', 'parser-mute'])(
  'an E5071A that lacks a query is read with %s',
  (variant) => expectCapture({ variants: [variant] }, { timeoutMs: 3000 }),
);

test('no query follows *IDN?, so after Ctrl-C the link is kept and the set-up goes back', async () => {
  const simulator = await simulate({ sweepSeconds: 0.1 });
  const [before, stop, lines] = [simulator.panel(), new AbortController(), []];
  const trace = (line) => {
    lines.push(line);
    if (line.includes('TRIG:SING')) setTimeout(() => stop.abort(), 20);
  };
  const options = { sweep: SWEEP, trace, signal: stop.signal, timeoutMs: 3000 };
  await expect(capture(simulator.resource, options)).rejects.toThrow(/^Interrupted\.$/);
  expect(lines.filter((line) => /\*IDN\?;/.test(line))).toEqual([]);
  expect(lines.filter((line) => line.startsWith('# socket at'))).toHaveLength(1);
  expect(simulator.panel()).toEqual(before);
});

test.each(['stale-lock', 'lingering-lock'])(
  'our own lock does not block the restore, with %s',
  async (variant) => {
    const simulator = await simulate({ serve: serveVxi11, variants: [variant] });
    const before = simulator.panel();
    const onProgress = (done) => done === 1 && simulator.dropLinks();
    const failure = await capture(simulator.resource, { sweep: SWEEP, onProgress }).catch(
      (error) => error,
    );
    expect(failure.message).toMatch(/link was lost/);
    expect(failure.message).not.toMatch(/lock|may not be back/);
    expect(simulator.panel()).toEqual(before);
  },
);

test('a trigger that is set to take one point is made to take the sweep, and put back', async () => {
  // The traces hold an earlier sweep of every term, so the stale points would look like data.
  const old = [11, 21, 31, 41, 12, 22, 32, 42].map((term, k) => `:CALC1:PAR${k + 1}:DEF S${term}`);
  const sweep = ':SENS1:SWE:POIN 21;:CALC1:PAR:COUN 8;:TRIG:SING;*WAI';
  await expectCapture({ setup: [...OPERATOR, ...old, sweep, ':TRIG:POIN ON'] });
});

test("a Mega's boot loader is left in silence until it has ended", () =>
  expectCapture({ serve: ar488(), variants: ['mega-adapter'] }, { gpibAddress: 17 }, (resource) =>
    resource.replace(/PRLGX-TCPIP::(.*)::(\d+)::INTFC/, 'serial://$1:$2'),
  ));

test('a gateway that lacks the procedures for lock and local is used without them', () =>
  expectCapture({ serve: serveVxi11, variants: ['no-lock'] }));

describe('names', () => {
  test('an AR488 that is renamed GPIB-USB is found, and its EEPROM is left alone', async () => {
    const commands = [];
    const serve = ar488({ onCommand: (command) => commands.push(command) });
    await expectCapture({ serve, variants: ['renamed-adapter'] }, { timeoutMs: 3000 });
    expect(commands.join()).not.toContain('savecfg');
  });

  test('a GPIB address reaches the analyzer behind a gateway, which answers inst0 itself', () =>
    expectCapture({ serve: serveVxi11, variants: ['gateway'] }, { gpibAddress: 17 }));
});
