import { describe, expect, test } from 'vitest';
import { serveVxi11 } from '../../drivers/simulator/links/vxi11.js';
import { judgeCorrection } from '../../drivers/vna/correction.js';
import { calibrationOf } from '../../drivers/vna/ena/calibration.js';
import { termsInState } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { parsePlan } from '../../src/plan/parse.js';
import {
  ask,
  bench,
  codesOf,
  expectLopsided,
  frontPanel,
  lopsided,
  OPERATOR,
  SWEEP,
  worstError,
} from './bench.js';

const triggers = (sent) => sent.filter((message) => message.includes(':TRIG:SING')).length;

describe('a capture', () => {
  test.each([
    ['E5071A', 2],
    ['E5071B', 2],
    ['E5071C', 1],
  ])('from an %s equals the device in all 16 terms, in %i sweeps', async (model, sweeps) => {
    const { simulator, analyzer, sent, before } = await bench({ model, sweepSeconds: 0.01 });
    const { network } = await analyzer.capture(SWEEP);
    expectLopsided(network, 0);
    expect([...network.frequenciesHz]).toEqual(Array.from({ length: 21 }, (_, i) => 1e9 + i * 5e7));
    expect(triggers(sent)).toBe(sweeps);
    expect(await frontPanel(simulator)).toBe(before);
    expect(await ask(simulator, ':SYST:ERR?')).toBe('+0,"No error"');
    expect(sent.join()).not.toMatch(/\*RST|PRES|\*TRG|REAL32/);
    expect(Math.max(...sent.map((message) => message.length))).toBeLessThan(120);
  });

  test('does without every optional query', async () => {
    const lacks = ['PORT:COUN', 'CHAN:COUN', 'CHAN:TRAC:COUN', 'CHAN:ACT', 'CHAN:TRAC:ACT']
      .map((node) => `:SERV:${node}`)
      .concat(':OUTP', ':SENS:CORR:TYPE', ':SENS:CORR:IMP', ':TRIG:AVER');
    const { analyzer } = await bench({ limits: { lacks, traces: 4 } });
    const capture = await analyzer.capture();
    expectLopsided(capture.network);
    expect(codesOf(capture)).toEqual(['correction-unknown']);
    expect(readOrigin(capture.network.comments).correction).toBe('unknown');
  });

  test("with no sweep given uses the operator's, and records it", async () => {
    const { analyzer, sent } = await bench({ setup: [...OPERATOR, 'NO:SUCH:COMMAND'] });
    const { network, warnings } = await analyzer.capture();
    expect(warnings).toEqual([]);
    expect(sent.join()).not.toMatch(/(STAR|STOP|POIN|BAND|POW) /);
    expect(readOrigin(network.comments)).toMatchObject({
      simulated: true,
      instrument: 'Agilent Technologies,E5071A,SIMULATED,02.00',
      correction: 'on',
      calibration: 'SOLT4',
    });
    expect(network.comments.slice(-10)).toEqual([
      'Capture format: 2',
      'Channel: 1',
      'Analyzer ports: 1,2,3,4',
      'Sweep: linear, 500000000 to 3000000000 Hz, 11 points',
      'IF bandwidth: 3000 Hz',
      'Power: -5 dBm',
      'Averages: 1',
      'System impedance: 50 ohm, assumed',
      'Not applied by the analyzer: port extension, fixture, impedance conversion, gating',
      'Not reported by the analyzer: interpolation',
    ]);
  });

  test('takes the system impedance from the analyzer, else from the user', async () => {
    const told = await bench({ model: 'E5071B', systemOhms: 75 }, { systemOhms: 60 });
    expect((await told.analyzer.capture()).network.referenceOhms).toEqual([75, 75, 75, 75]);
    const plan = parsePlan('model: { type: coupled-line, f0: 1 GHz, coupling: 10, z0: 75 }');
    const unsure = await bench({}, { plan });
    expect(codesOf(await unsure.analyzer.capture())).toEqual(['impedance-assumed']);
    const given = await bench({ systemOhms: 75 }, { systemOhms: 75 });
    expect((await given.analyzer.capture()).network.referenceOhms).toEqual([75, 75, 75, 75]);
  });

  test.each([
    ['E5071A', [], 32],
    ['E5071C', [':TRIG:AVER ON'], 1],
  ])('of 16 averages on an %s has a quarter of the noise', async (model, more, sweeps) => {
    const setup = [...OPERATOR, ...more];
    const { simulator, analyzer, sent, before } = await bench({ model, setup, noiseFloorDb: -60 });
    const { network } = await analyzer.capture({ ...SWEEP, points: 101, averages: 16 });
    const clean = lopsided(network.frequenciesHz).s;
    const squares = network.s.reduce((sum, value, i) => sum + (value - clean[i]) ** 2, 0);
    expect(Math.sqrt(squares / (16 * 101)) / 0.25e-3).toBeCloseTo(1, 1);
    expect(triggers(sent)).toBe(sweeps);
    expect(await frontPanel(simulator)).toBe(before);
  });

  test('reports each setting that the analyzer clamped, and keeps its true frequencies', async () => {
    const { analyzer } = await bench();
    const asked = { startHz: 1e3, stopHz: 20e9, points: 2001, ifBandwidthHz: 1100, powerDbm: 10 };
    const { network, warnings } = await analyzer.capture(asked);
    expectLopsided(network);
    expect(warnings.filter(({ code }) => code === 'setting-changed').map((w) => w.message)).toEqual(
      [
        'The analyzer set the start frequency to 300 kHz, not 1 kHz as asked.',
        'The analyzer set the stop frequency to 8.5 GHz, not 20 GHz as asked.',
        'The analyzer set the number of points to 1601, not 2001 as asked.',
        'The analyzer set the IF bandwidth to 1 kHz, not 1.1 kHz as asked.',
        'The analyzer set the power to 0 dBm, not 10 dBm as asked.',
      ],
    );
    expect(codesOf({ warnings })).toContain('calibration-span');
    expect(codesOf(await analyzer.capture(SWEEP))).toEqual(['calibration-interpolated']);
  });

  test.each([
    [{ startHz: 10e9, stopHz: 12e9 }, /outside the analyzer's frequency range/],
    [{ startHz: 4e9 }, /no frequency sweep/],
    [{ ...SWEEP, type: 'log' }, /\+53,"Log sweep requires 2 octave/],
    [{ startHz: 2e9, stopHz: 1e9 }, /must stop above its start/],
    [{ points: NaN }, /2 points or more/],
  ])('of %j is refused, with the set-up put back', async (sweep, message) => {
    const { simulator, analyzer, before } = await bench();
    await expect(analyzer.capture(sweep)).rejects.toThrow(message);
    expect(await frontPanel(simulator)).toBe(before);
  });

  test('is refused while the RF output is off', async () => {
    const { analyzer } = await bench({ setup: [':OUTP OFF'], noiseFloorDb: -80 });
    await expect(analyzer.capture(SWEEP)).rejects.toThrow(/RF output is off/);
  });

  test('allows for the sweep time, however short the time-out', async () => {
    const { analyzer } = await bench({ model: 'E5071C', sweepSeconds: 0.4 }, { timeoutMs: 1000 });
    expectLopsided((await analyzer.capture(SWEEP)).network);
  });
});

describe('correction', () => {
  test.each([
    [[], /IS OFF: /],
    [[1, 2], /IS OFF for S31 S41 S32 S42 S13 /],
  ])('on ports %j counts as off', async (calibratedPorts, message) => {
    const { analyzer } = await bench({ calibratedPorts });
    const { network, warnings } = await analyzer.capture();
    expect(readOrigin(network.comments).correction).toBe('off');
    expect(warnings).toEqual([{ code: 'correction-off', message: expect.stringMatching(message) }]);
    expect(worstError(network)).toBeGreaterThan(0.1);
  });

  test('is judged by the ports in the reply, signed or not, and by its kind', () => {
    const judge = (type) => judgeCorrection([{ name: 'S31', ...calibrationOf('S31', type) }]);
    expect(judge('SOLT2,+1,+2').correction).toBe('off');
    expect(judge('NNE,0,0').correction).toBe('unknown');
    expect(judge('TRL2,+3,+1').correction).toBe('on');
    expect(codesOf(judge('RESPT,3,1'))).toEqual(['response-calibration']);
  });
});

describe('sweeps', () => {
  test('a log sweep, from and back to another log sweep', async () => {
    const setup = [':SENS1:FREQ:STAR 1E6;STOP 1E7;:SENS1:SWE:TYPE LOG'];
    const { simulator, analyzer, before } = await bench({ setup });
    const { network } = await analyzer.capture({ startHz: 1e9, stopHz: 8e9, points: 4 });
    expect([...network.frequenciesHz].map(Math.round)).toEqual([1e9, 2e9, 4e9, 8e9]);
    expectLopsided(network);
    expect(await frontPanel(simulator)).toBe(before);
  });

  test("segments that touch and are out of order, with the operator's table put back", async () => {
    const table = ':SENS1:SEGM:DATA 5,1,1,0,0,0,2,1E9,2E8,3,1000,2E9,2E8,2,100';
    const { simulator, analyzer, before } = await bench({ setup: [table, ':SENS1:SWE:TYPE SEGM'] });
    const own = await analyzer.capture();
    expect([...own.network.frequenciesHz]).toEqual([0.9e9, 1e9, 1.1e9, 1.9e9, 2.1e9]);
    const stored = await ask(simulator, ':SENS1:SEGM:DATA?');
    const segments = [
      { startHz: 2e9, stopHz: 3e9, points: 2 },
      { startHz: 1e9, stopHz: 2e9, points: 3 },
    ];
    const capture = await analyzer.capture({ segments });
    expect([...capture.network.frequenciesHz]).toEqual([1e9, 1.5e9, 2e9, 3e9]);
    expectLopsided(capture.network);
    expect(codesOf(capture)).toEqual(['calibration-span']);
    expect(await ask(simulator, ':SENS1:SEGM:DATA?')).toBe(stored);
    expect(await frontPanel(simulator)).toBe(before);
  });

  test("an operator's power sweep is refused, unless a range replaces it", async () => {
    const { analyzer } = await bench({ setup: [':SENS1:SWE:TYPE POW'] });
    await expect(analyzer.capture()).rejects.toThrow(/type POW/);
    expectLopsided((await analyzer.capture(SWEEP)).network);
  });

  test('channel 2, which must be on the screen', async () => {
    const { simulator, analyzer, sent, before } = await bench({}, { channel: 2 });
    expectLopsided((await analyzer.capture(SWEEP)).network);
    expect(sent.join()).not.toMatch(/CALC1/);
    expect(await frontPanel(simulator)).toBe(before);
    const hidden = await bench({}, { channel: 3 });
    await expect(hidden.analyzer.capture()).rejects.toThrow(/Channel 3 .* on the screen/);
    expect(await frontPanel(hidden.simulator)).toBe(hidden.before);
  });

  test('a fixture wired in another order', async () => {
    const { analyzer } = await bench({}, { wiring: [2, 3, 4, 1] });
    expect(worstError((await analyzer.capture()).network, [2, 3, 4, 1])).toBe(0);
  });

  test('a two-port analyzer gives S21 and S12 the right way round, and no four-port', async () => {
    const { analyzer } = await bench({ ports: 2 });
    const { network } = await analyzer.capture({}, { wiring: [1, 2] });
    expect([network.ports, worstError(network)]).toEqual([2, 0]);
    await expect(analyzer.capture()).rejects.toThrow(/has 2 ports/);
  });
});

describe('stopping', () => {
  test('live sweeps follow the device, with only the terms asked for', async () => {
    const { simulator, analyzer, before } = await bench();
    const stop = new AbortController();
    const seen = [];
    const onSweep = ({ network }) => {
      simulator.setDevice((hz) => ({ ...lopsided(hz), s: lopsided(hz).s.map((v) => v / 2) }));
      if (seen.push(network) === 2) stop.abort();
    };
    const terms = [0, 1, 2, 3].map((row) => [row, 0]);
    expect(await analyzer.live(SWEEP, { terms, signal: stop.signal, onSweep })).toEqual([]);
    expect(termsInState(seen[0], 'complex')).toEqual(['S11', 'S21', 'S31', 'S41']);
    expect(worstError(seen[0])).toBe(0);
    expect(seen[1].s).toEqual(seen[0].s.map((value) => value / 2));
    expect(await frontPanel(simulator)).toBe(before);
  });

  test('a signal in mid-sweep puts the set-up back, and the next capture is right', async () => {
    const { simulator, analyzer, before } = await bench({ model: 'E5071C', sweepSeconds: 0.1 });
    const stop = new AbortController();
    const onProgress = () => setTimeout(() => stop.abort(), 50);
    await expect(
      analyzer.capture(SWEEP, { signal: stop.signal, onProgress }),
    ).rejects.toMatchObject({ code: 'interrupted' });
    expect(await frontPanel(simulator)).toBe(before);
    expectLopsided((await analyzer.capture()).network);
  });

  test('over VXI-11 a signal does not wait for the sweep to end', async () => {
    const { simulator, analyzer, before } = await bench({ serve: serveVxi11, sweepSeconds: 1000 });
    const stop = new AbortController();
    const onProgress = () => setTimeout(() => stop.abort(), 200);
    const capturing = analyzer.capture(SWEEP, { signal: stop.signal, onProgress });
    await expect(capturing).rejects.toThrow(/^Interrupted\.$/);
    expect(await frontPanel(simulator)).toBe(before);
  });

  test('calls take turns, and closing ends them', async () => {
    const { simulator, analyzer, before } = await bench();
    const both = await Promise.all([analyzer.capture(SWEEP), analyzer.capture()]);
    expect(both.map(({ network }) => network.frequenciesHz.length)).toEqual([21, 11]);
    const { signal } = new AbortController();
    await analyzer.live(SWEEP, { signal, onSweep: () => void analyzer.close() });
    expect(await frontPanel(simulator)).toBe(before);
  });
});
