import type { Matrix } from '../network/matrix.js';
import { toDb } from '../network/units.js';
import { designCoupledLine, type ModeImpedances } from './design.js';
import { ONE_BAND, quarterWaveRad, type Formula } from './formula.js';
import { columnFromSusceptances, matrixFromColumn } from './symmetric.js';

export interface CoupledLineModel {
  readonly type: 'coupled-line';
  readonly f0Hz: number;
  readonly main: ModeImpedances;
  readonly z0Ohms: number;
}

export const COUPLING_FLAGS = {
  coupling: 'the nominal coupling',
  overcouple: 'design for this much tighter coupling (default: 0)',
};

/** The ordinary quarter-wave coupler. */
export const COUPLED_LINE: Formula<
  { f0: number; coupling: number; overcouple?: number },
  CoupledLineModel
> = {
  ...ONE_BAND,
  type: 'coupled-line',
  part: 'coupler',
  required: { f0: 'frequency', coupling: 'level' },
  optional: { overcouple: 'decibels' },
  flags: { ...ONE_BAND.flags, ...COUPLING_FLAGS },
  resolve: ({ f0, coupling, overcouple = 0 }, z0Ohms) => ({
    type: 'coupled-line',
    f0Hz: f0,
    main: designCoupledLine(coupling - overcouple, z0Ohms),
    z0Ohms,
  }),
  matrixAt: ({ f0Hz, z0Ohms, main }, hz) => coupledPair(quarterWaveRad(f0Hz, hz), z0Ohms, main),
  words: peakCouplingWords,
  criteria: ({ coupling }) => ({ coupling, phase: 90 }),
};

export function peakCouplingWords({
  main: { evenOhms, oddOhms },
}: {
  readonly main: ModeImpedances;
}): string[] {
  return [`peak coupling ${(-toDb((evenOhms - oddOhms) / (evenOhms + oddOhms))).toFixed(2)} dB`];
}

/** A quarter circuit is half of the main line, in parallel with the open stub if there is one. */
export function coupledPair(
  angleRad: number,
  z0Ohms: number,
  main: ModeImpedances,
  stub?: ModeImpedances,
): Matrix {
  const half = Math.tan(angleRad / 2);
  const evenStub = stub ? Math.tan(angleRad) / stub.evenOhms : 0;
  const oddStub = stub ? Math.tan(angleRad) / stub.oddOhms : 0;
  return matrixFromColumn(
    columnFromSusceptances({
      evenOpen: z0Ohms * (evenStub + half / main.evenOhms),
      evenShort: z0Ohms * (evenStub - 1 / (half * main.evenOhms)),
      oddOpen: z0Ohms * (oddStub + half / main.oddOhms),
      oddShort: z0Ohms * (oddStub - 1 / (half * main.oddOhms)),
    }),
  );
}
