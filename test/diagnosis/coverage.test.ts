// Do the 95 % intervals hold the truth 95 % of the time? benchmark/diagnose.js has more trials.
import { expect, test } from 'vitest';
import { diagnose } from '../../src/diagnosis/diagnose.js';
import { idealDevice } from '../../src/model/ideal.js';
import { built, HIGH, LOW, measured, sweepOf } from './helpers.js';

/** Each error over its stated uncertainty. Right intervals give an RMS of 1/1.96. */
function expectCalibrated(ratios) {
  const rms = Math.sqrt(ratios.reduce((sum, ratio) => sum + ratio ** 2, 0) / ratios.length);
  expect(ratios.filter((ratio) => Math.abs(ratio) <= 1).length / ratios.length).toBeGreaterThan(
    0.87,
  );
  expect(rms * 1.96).toBeGreaterThan(0.7);
  expect(rms * 1.96).toBeLessThan(1.3);
}

test('of the causes', () => {
  const faults = Object.entries({
    epsR: 2.25,
    height: 1.5,
    etch: 0.03,
    L1: 13,
    L2: 12.4,
    W1: 0.68,
    W2: 3.4,
    G1: 0.6,
    G2: 0.42,
  });
  const ratios = Array.from({ length: 45 }, (_, seed) => {
    const [parameter, truth] = faults[seed % faults.length];
    const part = measured(built(HIGH, { [parameter]: truth }, 41), 0.003, seed);
    const [first] = diagnose(part, HIGH, {
      reference: measured(built(HIGH, {}, 41), 0.003, seed + 1000),
    }).causes;
    expect(first.parameter).toBe(parameter);
    return (first.estimate - truth) / first.uncertainty;
  });
  expectCalibrated(ratios);
});

test('of the electrical fit', () => {
  const ideal = idealDevice(LOW.model)(sweepOf(LOW, 41));
  const keys = [
    'z0e1',
    'z0o1',
    'z0e2',
    'z0o2',
    'theta1Degrees',
    'theta2Degrees',
    'modeSpeedRatio',
    'lossDbPerWavelength',
  ];
  const ratios = Array.from({ length: 30 }, (_, seed) => {
    const { electrical } = diagnose(measured(ideal, 0.002, seed), { ...LOW, board: null });
    return keys.map(
      (key) => (electrical[key].estimate - electrical[key].nominal) / electrical[key].uncertainty,
    );
  });
  expectCalibrated(ratios.flat());
});
