import { describe, expect, test } from 'vitest';
import { writeTouchstone } from '../../src/formats/touchstone.js';
import { complex, polar } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz } from '../../src/network/network.js';
import { readOrigin } from '../../src/network/origin.js';
import { qualityOf } from '../../src/network/quality.js';
import { reorderPorts } from '../../src/network/transform.js';
import { read, withStates } from './helpers.js';

describe('correction', () => {
  test.each([
    [['Correction: S11(Full 2 Port(1,2)) S21(Full 2 Port(1,2)) '], 'on', 'Full 2 Port(1,2)'],
    [['Correction: S11(Full 1 Port(1))', 'S21(Off)'], 'off', 'Full 1 Port(1), Off'],
    [['Freq\tS11:SOLT2(ON)\tS21:SOLT2(ON)'], 'on', 'SOLT2'],
    [['Freq\tS11:SOLT2(OFF)'], 'off', 'SOLT2'],
    [['CORRECTED.DATA', 'RF.CORRECTION: FULL.TWO'], 'on', 'FULL.TWO'],
    [['Freq S11(dB) S11(deg)', 'S21(dB) S21(deg)'], 'unknown', null],
  ])('%j is %s', (comments, correction, calibration) => {
    expect(readOrigin(comments)).toMatchObject({ correction, calibration });
  });

  test('an uncorrected term counts only if it was measured, also after a reorder and a save', () => {
    const header = '!Freq S11:NONE(--) S21:RESPT(ON) S12:NONE(--) S22:NONE(--)\n# Hz DB\n';
    const load = (s11) => read(`${header}1 ${s11} 0 -3 0 -200 0 -200 0\n`).network;
    const saved = read(writeTouchstone(reorderPorts(load(-200), [2, 1]))).network;
    for (const { comments } of [load(-200), saved]) {
      expect(readOrigin(comments)).toMatchObject({ correction: 'on', calibration: 'RESPT' });
    }
    expect(readOrigin(load(-20).comments).correction).toBe('off');
  });
});

describe('IEEE 370 scores', () => {
  const line = (forward, reverse, delaySeconds) =>
    buildNetwork(linearSweepHz(1e9, 2e9, 21), [50, 50], (hz) => {
      const phaseRad = -2 * Math.PI * hz * delaySeconds;
      return [
        [complex(0), polar(reverse, phaseRad)],
        [polar(forward, phaseRad), complex(0)],
      ];
    });

  test('a plain line scores 100 in each, and one that leads scores 0 in causality', () => {
    expect(qualityOf(line(1, 1, 1e-9))).toEqual({
      passivityPercent: 100,
      reciprocityPercent: 100,
      causalityPercent: 100,
      reason: null,
    });
    expect(qualityOf(line(1, 1, -1e-9)).causalityPercent).toBe(0);
  });

  test('each 0.01 over the allowance costs ten points', () => {
    const { passivityPercent, reciprocityPercent } = qualityOf(line(1.02001, 0.990009, 1e-9));
    expect(passivityPercent).toBeCloseTo(80, 4);
    expect(reciprocityPercent).toBeCloseTo(70, 6);
  });

  test('what the data lacks is not judged', () => {
    expect(qualityOf(withStates(line(1, 1, 1e-9), new Array(4).fill('magnitude')))).toEqual({
      passivityPercent: null,
      reciprocityPercent: null,
      causalityPercent: null,
      reason: 'some terms have no phase',
    });
  });
});

test('a FieldFox names itself over several lines', () => {
  const header = ['Agilent N9923A: A.05.17', 'Model: N9923A', 'Serial: MY00000001'];
  expect(readOrigin(header).instrument).toBe('Agilent,N9923A,MY00000001,A.05.17');
});
