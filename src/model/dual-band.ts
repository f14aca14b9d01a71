import { coupledPair, COUPLING_FLAGS, peakCouplingWords } from './coupled-line.js';
import { designDualBand, lowerBandAngleRad, type DualBandImpedances } from './design.js';
import type { Formula, Refuse } from './formula.js';

export interface DualBandModel extends DualBandImpedances {
  readonly type: 'dual-band';
  readonly f1Hz: number;
  readonly f2Hz: number;
  readonly z0Ohms: number;
}

type Keys = { f1: number; f2: number } & Partial<
  Record<'coupling' | 'overcouple' | 'z0e1' | 'z0o1' | 'z0e2' | 'z0o2', number>
>;

/** The coupler of Wang, Yin and Wu. */
export const DUAL_BAND: Formula<Keys, DualBandModel> = {
  type: 'dual-band',
  part: 'coupler',
  required: { f1: 'frequency', f2: 'frequency' },
  optional: {
    coupling: 'level',
    overcouple: 'decibels',
    z0e1: 'ohms',
    z0o1: 'ohms',
    z0e2: 'ohms',
    z0o2: 'ohms',
  },
  flags: { f1: 'the lower band, such as 900MHz', f2: 'the upper band', ...COUPLING_FLAGS },
  resolve: (keys, z0Ohms, refuse) => ({
    type: 'dual-band',
    f1Hz: keys.f1,
    f2Hz: keys.f2,
    z0Ohms,
    ...impedancesOf(keys, z0Ohms, refuse),
  }),
  matrixAt: ({ f1Hz, f2Hz, z0Ohms, main, stub }, hz) =>
    coupledPair((lowerBandAngleRad(f1Hz, f2Hz) * hz) / f1Hz, z0Ohms, main, stub),
  bandsHz: ({ f1Hz, f2Hz }) => [f1Hz, f2Hz],
  sweepHz: ({ f1Hz, f2Hz }) => [f1Hz / 4, f2Hz + f1Hz],
  words: peakCouplingWords,
  criteria: ({ coupling }) => ({ coupling, phase: 90 }),
};

function impedancesOf(keys: Keys, z0Ohms: number, refuse: Refuse): DualBandImpedances {
  const { f1, f2, coupling, overcouple, z0e1, z0o1, z0e2, z0o2 } = keys;
  if ((z0e1 ?? z0o1 ?? z0e2 ?? z0o2) === undefined) {
    if (coupling === undefined) return refuse('coupling', 'is missing.');
    return designDualBand(f1, f2, coupling - (overcouple ?? 0), z0Ohms);
  }
  if (!z0e1 || !z0o1 || !z0e2 || !z0o2 || overcouple !== undefined) {
    return refuse(null, 'takes all of z0e1, z0o1, z0e2 and z0o2, and then no overcouple.');
  }
  if (z0e1 < z0o1 || z0e2 <= z0o2)
    return refuse(null, 'has an even-mode impedance that is not above its odd-mode one.');
  lowerBandAngleRad(f1, f2); // refuses bands in the wrong order
  return { stub: { evenOhms: z0e1, oddOhms: z0o1 }, main: { evenOhms: z0e2, oddOhms: z0o2 } };
}
