import { complex, divide, scale } from '../network/complex.js';
import type { Matrix } from '../network/matrix.js';
import { ONE_BAND, quarterWaveRad, type Formula } from './formula.js';
import { halfCircuit, MIN_ANGLE_RAD, sameAndOpposite } from './half-circuit.js';

export interface WilkinsonModel {
  readonly type: 'wilkinson';
  readonly f0Hz: number;
  readonly z0Ohms: number;
}

/** The ideal equal divider: two quarter waves of √2·Z0, with 2·Z0 between their ends. */
export const WILKINSON: Formula<{ f0: number }, WilkinsonModel> = {
  ...ONE_BAND,
  type: 'wilkinson',
  part: 'divider',
  required: { f0: 'frequency' },
  optional: {},
  resolve: ({ f0 }, z0Ohms) => ({ type: 'wilkinson', f0Hz: f0, z0Ohms }),
  matrixAt: ({ f0Hz }, hz) => wilkinson(Math.max(MIN_ANGLE_RAD, quarterWaveRad(f0Hz, hz))),
  words: () => [],
  criteria: () => ({}),
};

/** In the even mode each half has 2·Z0 of the input. In the odd mode an output sees Z0 beside a shorted line. */
function wilkinson(angleRad: number): Matrix {
  const even = halfCircuit(angleRad, Math.SQRT2, [0, 0], 2);
  const susceptance = -1 / (Math.SQRT2 * Math.tan(angleRad));
  const [s22, s32] = sameAndOpposite(
    even.far,
    divide(complex(0, -susceptance), complex(2, susceptance)),
  );
  const s21 = scale(even.through, Math.SQRT1_2);
  return [
    [even.near, s21, s21],
    [s21, s22, s32],
    [s21, s32, s22],
  ];
}
