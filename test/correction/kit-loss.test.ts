// The offset of a standard, against the lossy line that Keysight's formulas approximate.
import { expect, test } from 'vitest';
import { definedStandard } from '../../src/correction/kit.js';
import { complex, distance, magnitude } from '../../src/network/complex.js';
import { valueAt } from '../../src/network/network.js';

const HZ = Float64Array.of(1e9, 9e9);

const KIT = {
  open: { delay: 29.243e-12, loss: 2.2, c0: 49.433, c1: -310.13, c2: 23.168, c3: -0.15966 },
  short: { delay: 31.785e-12, loss: 2.36, l0: 2.0765, l1: -108.54, l2: 2.1705, l3: -0.01 },
  load: { delay: 30e-12, loss: 2.3 },
};

/**
 * The exact line with R = loss·delay·√(f/GHz), L = delay·Z0 + R/ω, C = delay/Z0 and G = 0, from its
 * ABCD matrix, cascaded with each termination by scikit-rf 0.15.4.
 */
const REFLECTIONS = {
  open: [
    [0.921652, -0.387922],
    [-0.899515, 0.426113],
  ],
  short: [
    [-0.917218, 0.390909],
    [0.892527, -0.442224],
  ],
  load: [
    [0.000802, 0.000544],
    [0.001045, -0.001349],
  ],
};

test.each(['open', 'short', 'load'] as const)('the %s behind a lossy offset', (kind) => {
  const standard = definedStandard(kind, KIT[kind], HZ, 50);
  REFLECTIONS[kind].forEach(([re, im], point) => {
    expect(distance(valueAt(standard, point, 0, 0), complex(re, im))).toBeLessThan(2e-5);
  });
});

test('a thru loses R/2Z0, which grows as the root of the frequency', () => {
  // 2.5 GΩ/s for 400 ps is 1 Ω at 1 GHz, and 3 Ω at 9 GHz.
  const thru = definedStandard('thru', { delay: 400e-12, loss: 2.5 }, HZ, 50);
  const nepers = (point) => -Math.log(magnitude(valueAt(thru, point, 1, 0)));
  expect(nepers(0)).toBeCloseTo(0.01, 4);
  expect(nepers(1)).toBeCloseTo(0.03, 4);
});
