// What every link must do. The unit tests run it on sockets, and the interop tests on a pseudo-terminal.
import { describe, expect, onTestFinished, test } from 'vitest';
import { startSimulator } from '../../../drivers/simulator/simulator.js';
import { capture } from '../../../src/io/analyzer.js';
import { polar } from '../../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../../src/network/network.js';

/** All 16 terms differ, so it is not reciprocal. */
export const device = (frequenciesHz) =>
  buildNetwork(frequenciesHz, [50, 50, 50, 50], (hz) =>
    [0, 1, 2, 3].map((row) =>
      [0, 1, 2, 3].map((column) =>
        polar((1 + 4 * row + column) / 40, ((row - 2 * column - 0.5) * hz) / 1e9),
      ),
    ),
  );

export const SWEEP = { startHz: 1e9, stopHz: 2e9, points: 201 };

export async function simulatorOn(serve, options = {}) {
  const simulator = await startSimulator({ device, serve, ...options });
  onTestFinished(() => simulator.close());
  return simulator;
}

export function expectDevice({ network }, { startHz, stopHz, points } = SWEEP) {
  const expected = device(linearSweepHz(startHz, stopHz, points));
  expect(network.frequenciesHz).toEqual(expected.frequenciesHz);
  // ASCII data has twelve digits.
  expect(
    network.s.reduce((max, value, i) => Math.max(max, Math.abs(value - expected.s[i])), 0),
  ).toBeLessThan(1e-11);
}

const SET_UP = ':TRIG:SOUR?;:CALC1:PAR:COUN?;:CALC1:PAR1:DEF?;:FORM:DATA?';
const stateOf = async ({ endpoint }) => Buffer.from(await endpoint.execute(SET_UP)).toString();

export function linkContract(name, serve) {
  describe(name, () => {
    test('a capture equals the device in all 16 terms, twice over, and leaves the set-up', async () => {
      const simulator = await simulatorOn(serve);
      const before = await stateOf(simulator);
      for (const sweep of [SWEEP, { ...SWEEP, points: 1601 }])
        expectDevice(await capture(simulator.resource, { sweep }), sweep);
      expect(await stateOf(simulator)).toBe(before);
    });

    test('a sweep may outlast the time-out, and the read limit of an adapter', async () => {
      const { resource } = await simulatorOn(serve, {
        sweepSeconds: 0.6,
        model: 'E5071C',
        limits: { traces: 16 },
      });
      expectDevice(await capture(resource, { sweep: SWEEP, timeoutMs: 2000 }));
    });

    test('a silent instrument ends in a time-out', async () => {
      const { resource } = await simulatorOn(serve, { faults: [{ kind: 'silent', at: 4 }] });
      await expect(capture(resource, { sweep: SWEEP, timeoutMs: 900 })).rejects.toMatchObject({
        code: 'timeout',
      });
    });

    test('a link that is cut ends in an error that says so', async () => {
      const { resource } = await simulatorOn(serve, { faults: [{ kind: 'cut', at: 25 }] });
      await expect(capture(resource, { sweep: SWEEP, timeoutMs: 2000 })).rejects.toMatchObject({
        code: expect.stringMatching(/link|timeout/),
      });
    });

    test('an interrupt during a sweep puts the instrument back, and frees it', async () => {
      const simulator = await simulatorOn(serve, { sweepSeconds: 0.25 });
      const before = await stateOf(simulator);
      const controller = new AbortController();
      const trace = (line) =>
        line.includes('TRIG:SING') && setTimeout(() => controller.abort(), 50);
      await expect(
        capture(simulator.resource, { sweep: SWEEP, trace, signal: controller.signal }),
      ).rejects.toMatchObject({ code: 'interrupted' });
      expect(await stateOf(simulator)).toBe(before);
      expectDevice(await capture(simulator.resource, { sweep: SWEEP }));
    });
  });
}
