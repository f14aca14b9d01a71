import { squareMatrix, type Matrix } from '../network/matrix.js';
import { ONE_BAND, quarterWaveRad, type Formula } from './formula.js';
import { halfCircuit, MIN_ANGLE_RAD, sameAndOpposite } from './half-circuit.js';

export interface RatRaceModel {
  readonly type: 'rat-race';
  readonly f0Hz: number;
  /** The port that is the input. */
  readonly drive: 'sum' | 'difference';
  readonly z0Ohms: number;
}

/** The ideal 3 dB ring hybrid. From its sum port the outputs are in phase, and from its difference port opposed. */
export const RAT_RACE: Formula<{ f0: number; drive?: RatRaceModel['drive'] }, RatRaceModel> = {
  ...ONE_BAND,
  type: 'rat-race',
  part: 'coupler',
  required: { f0: 'frequency' },
  optional: { drive: ['sum', 'difference'] },
  flags: { ...ONE_BAND.flags, drive: "a rat-race's input: sum (the default) or difference" },
  resolve: ({ f0, drive = 'sum' }, z0Ohms) => ({ type: 'rat-race', f0Hz: f0, drive, z0Ohms }),
  matrixAt: ({ f0Hz, drive }, hz) => {
    const s = ring(Math.max(MIN_ANGLE_RAD, quarterWaveRad(f0Hz, hz)));
    const order = drive === 'sum' ? [0, 1, 2, 3] : [3, 2, 1, 0];
    return squareMatrix(4, (row, column) => s[order[row]][order[column]]);
  },
  words: ({ drive }) => [`${drive} port driven`],
  criteria: ({ drive }) => ({ coupling: 3, phase: drive === 'difference' ? 180 : 0 }),
  center: 'isolation',
  tooFlat: { coupling: "a rat-race's coupling is too flat to locate" },
};

/**
 * Round the ring lie ports 2, 1 (sum), 3 and 4 (difference), a quarter wave apart, and three quarters
 * lead back to 2. The mirror cuts the line from 1 to 3, and the long one, into stubs.
 */
function ring(angleRad: number): Matrix {
  const half = (susceptance: (rad: number) => number): ReturnType<typeof halfCircuit> =>
    halfCircuit(angleRad, Math.SQRT2, [
      susceptance(angleRad / 2) / Math.SQRT2,
      susceptance(1.5 * angleRad) / Math.SQRT2,
    ]);
  const [even, odd] = [half(Math.tan), half((rad) => -1 / Math.tan(rad))];
  const [[s11, s31], [s21, s41], [s22, s42]] = (['near', 'through', 'far'] as const).map((key) =>
    sameAndOpposite(even[key], odd[key]),
  );
  return [
    [s11, s21, s31, s41],
    [s21, s22, s41, s42],
    [s31, s41, s11, s21],
    [s41, s42, s21, s22],
  ];
}
