import { describe, expect, test } from 'vitest';
import { addNoise, impair, networkDevice } from '../../drivers/simulator/impairments.js';
import { complex } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { seededRandom } from '../../src/network/random.js';
import { ask, lopsided, simulate, termAt } from './bench.js';

describe('the simulated E5071A', () => {
  test.each([
    ['sense:sweep:points 101;POIN?', '+101'],
    [':SENSe1:FREQuency:STARt?', '+3.00000000000E+005'],
    [':SENS:FREQ:STOP 1GHZ;STAR 2E9;STOP?', '+2.00000000000E+009'],
    [':SENS:FREQ:SPAN 2E8;CENT 1E9;STAR?', '+9.00000000000E+008'],
    [':CALC:PAR:COUN 16;COUN?', '+9'],
    [':SOUR:POW:LEV:AMPL -3.02;:SOUR:POW?', '-3.00000000000E+000'],
    [':FORM:DATA real;BORD SWAPped;:SYST:PRES;:FORM:DATA?;BORD?', 'REAL;SWAP'],
    [':INIT:CONT?;*RST;:INIT:CONT?;:SENS:CORR:STAT?', '1;0;0'],
    ['*ESE 1;*OPC;*STB?;*ESR?;*ESR?', '+32;+1;+0'],
  ])('%s gives %s, and no error', async (message, reply) => {
    const simulator = await simulate({ setup: [] });
    expect(await ask(simulator, `${message};:SYST:ERR?`)).toBe(`${reply};+0,"No error"`);
  });

  test.each([
    ['FORM:DATA REAL;FORM:BORD SWAP', -113],
    [':SENS:DATA:CORR? S21', -113],
    [':TRIG:AVER?', -113],
    [':SENS:FREQU:STAR?', -113],
    [':CALC1:PAR10:DEF S21', -113],
    [':SENS0:BAND?', -113],
    [':FORM:DATA REAL,64', -108],
    [':FORM:DATA REAL32', -224],
    [':SENS:BAND', -109],
    [':SENS:BAND fast', -104],
    [":CALC:PAR:DEF 'S21'", -224],
    [':TRIG:SING', -211],
    [':TRIG:SOUR BUS;:INIT:CONT OFF;:ABOR;:TRIG:SING', -211],
    [':INIT', -213],
    [':SENS:SEGM:DATA 5,0,0,0,0,0,2,1E9,2E9,3', -109],
  ])('%s gives no reply, and error %i', async (message, code) => {
    const simulator = await simulate({ setup: [] });
    expect(await ask(simulator, message)).toBeNull();
    expect(parseInt(await ask(simulator, ':SYST:ERR?'))).toBe(code);
    expect(await ask(simulator, ':SYST:ERR?')).toBe('+0,"No error"');
  });

  test('frames blocks as the manual prints them', async () => {
    const simulator = await simulate({ setup: [':FORM:DATA REAL'] });
    expect(await ask(simulator, ':CALC:DATA:SDAT?')).toMatch(/^#6003216[^]{3216}$/);
    const block = Buffer.from(await ask(simulator, ':SENS:FREQ:DATA?'), 'latin1');
    expect([block.toString('latin1', 0, 8), block.readDoubleBE(8)]).toEqual(['#6001608', 3e5]);
  });

  test('holds old data until a sweep ends, for which *OPC? waits only after :TRIG:SING', async () => {
    const setup = [':SENS:SWE:POIN 2;:TRIG:SOUR BUS;:TRIG:SING;*WAI;:CALC:PAR:DEF S21'];
    const simulator = await simulate({ setup, sweepSeconds: 0.15 });
    const first = async (message) => Number((await ask(simulator, message)).split(/[;,]/)[1]);
    expect(await first('*TRG;*OPC?;:CALC:DATA:SDAT?')).toBeCloseTo(termAt(3e5, 0, 0).re, 10);
    expect(await first(':ABOR;:TRIG:SING;*OPC?;:CALC:DATA:SDAT?')).toBeCloseTo(
      termAt(3e5, 1, 0).re,
      10,
    );
  });

  test('a device clear frees a waiting query', async () => {
    const simulator = await simulate({ sweepSeconds: 1000 });
    const waiting = ask(simulator, ':TRIG:SING;*OPC?');
    await new Promise((resolve) => setTimeout(resolve, 20));
    simulator.endpoint.clear();
    expect(await waiting).toBeNull();
    expect(await ask(simulator, ':STAT:OPER:COND?')).toBe('+16');
  });
});

describe('impairments', () => {
  test('stretch, loss and feed delay follow their closed forms', () => {
    const part = impair(lopsided, { stretchPercent: 25, lossDb: 10, feedDelaySeconds: 31.25e-12 });
    // At 4 GHz: the value from 3.2 GHz, 20 dB down, and turned by −90° on the way in and out.
    const { re, im } = termAt(3.2e9, 0, 0);
    const { s, frequenciesHz } = part(Float64Array.of(4e9));
    expect([...frequenciesHz, s[0], s[1]]).toEqual([
      4e9,
      expect.closeTo(im / 10, 12),
      expect.closeTo(-re / 10, 12),
    ]);
  });

  test('noise has the RMS magnitude of its floor, and repeats for a seed', () => {
    const zeros = buildNetwork(linearSweepHz(1, 2, 20_000), [50], () => [[complex(0)]]);
    const { s } = addNoise(zeros, -60, seededRandom(7));
    expect(Math.sqrt(s.reduce((sum, v) => sum + v * v, 0) / 20_000)).toBeCloseTo(1e-3, 4);
    expect(addNoise(zeros, -60, seededRandom(7)).s).toEqual(s);
  });

  test('a file holds its end values beyond its span', () => {
    const file = lopsided(Float64Array.of(1e9, 2e9));
    expect(networkDevice(file)(Float64Array.of(0.5e9, 3e9)).s).toEqual(file.s);
  });
});
