import type { Matrix } from '../network/matrix.js';
import { ONE_BAND, quarterWaveRad, type Formula } from './formula.js';
import { columnFromSusceptances, matrixFromColumn } from './symmetric.js';

export interface BranchLineModel {
  readonly type: 'branch-line';
  readonly f0Hz: number;
  readonly z0Ohms: number;
}

/** The ideal 3 dB quadrature hybrid. */
export const BRANCH_LINE: Formula<{ f0: number }, BranchLineModel> = {
  ...ONE_BAND,
  type: 'branch-line',
  part: 'coupler',
  required: { f0: 'frequency' },
  optional: {},
  resolve: ({ f0 }, z0Ohms) => ({ type: 'branch-line', f0Hz: f0, z0Ohms }),
  matrixAt: ({ f0Hz }, hz) => branchLine(quarterWaveRad(f0Hz, hz)),
  words: () => [],
  criteria: () => ({ coupling: 3, phase: -90 }),
  center: 'isolation',
  tooFlat: { coupling: "a branch-line's coupling is too flat to locate" },
};

/** A quarter circuit is half of a Z0 branch in parallel with half of a Z0/√2 arm. */
function branchLine(angleRad: number): Matrix {
  const open = Math.tan(angleRad / 2);
  const short = -1 / open;
  const [input, through, near, far] = columnFromSusceptances({
    evenOpen: open + Math.SQRT2 * open,
    evenShort: open + Math.SQRT2 * short,
    oddOpen: short + Math.SQRT2 * open,
    oddShort: short + Math.SQRT2 * short,
  });
  // A branch-line couples forwards: the port beside the input is the isolated one.
  return matrixFromColumn([input, through, far, near]);
}
