import { BLANK_MAGNITUDE, offsetOf, termState, type Network } from '../network/network.js';
import { DEGREES_PER_RADIAN, toDb, wrapDegrees } from '../network/units.js';
import type { Criteria } from '../plan/plan.js';
import type { Series } from './series.js';

/** What the paper plots. NaN marks a point that was not measured. */
export interface Traces {
  readonly frequenciesHz: Float64Array;
  readonly s11Db: Float64Array;
  readonly s21Db: Float64Array;
  readonly s31Db: Float64Array;
  readonly s41Db: Float64Array;
  /** ∠S31 − ∠S21, from −180 to 180. */
  readonly phaseDegrees: Float64Array;
}

const BLANK_DB = toDb(BLANK_MAGNITUDE);

/** `exact` is for a formula, whose zeros are true zeros. The network is in role order. */
export function tracesOf(network: Network, exact = false): Traces {
  const [s11Db, s21Db, s31Db, s41Db] = [0, 1, 2, 3].map((row) => termDb(network, row, 0, exact));
  const { s, frequenciesHz } = network;
  const phaseDegrees = new Float64Array(frequenciesHz.length).fill(NaN);
  if (termState(network, 1, 0) === 'complex' && termState(network, 2, 0) === 'complex') {
    for (let i = 0; i < phaseDegrees.length; i++) {
      if (!(s21Db[i] > BLANK_DB && s31Db[i] > BLANK_DB)) continue;
      const through = offsetOf(4, i, 1, 0);
      const coupled = offsetOf(4, i, 2, 0);
      const re = s[coupled] * s[through] + s[coupled + 1] * s[through + 1];
      const im = s[coupled + 1] * s[through] - s[coupled] * s[through + 1];
      phaseDegrees[i] = Math.atan2(im, re) * DEGREES_PER_RADIAN;
    }
  }
  return { frequenciesHz, s11Db, s21Db, s31Db, s41Db, phaseDegrees };
}

/** One blank point can be a computed null. Two in a row are a stretch that nobody measured. */
export function termDb(network: Network, row: number, column: number, exact = false): Float64Array {
  const db = new Float64Array(network.frequenciesHz.length);
  if (termState(network, row, column) === 'unmeasured') return db.fill(NaN);
  const { s, ports } = network;
  let previousBlank = false;
  for (let i = 0; i < db.length; i++) {
    const offset = offsetOf(ports, i, row, column);
    db[i] = toDb(Math.sqrt(s[offset] * s[offset] + s[offset + 1] * s[offset + 1]));
    const blank = !exact && db[i] <= BLANK_DB;
    if (blank && previousBlank) db[i] = db[i - 1] = NaN;
    previousBlank = blank;
  }
  return db;
}

export const METRICS = [
  'couplingDb',
  'insertionLossDb',
  'returnLossDb',
  'isolationDb',
  'directivityDb',
  'phaseDegrees',
] as const;
export type Metric = (typeof METRICS)[number];

/** The figures of a data sheet. The phase is kept within half a turn of its nominal value. */
export function metricsOf(traces: Traces, criteria: Criteria): Record<Metric, Series> {
  const { s11Db, s21Db, s31Db, s41Db, phaseDegrees } = traces;
  const nominal = criteria.phaseDegrees;
  return {
    couplingDb: (i) => -s31Db[i],
    insertionLossDb: (i) => -s21Db[i],
    returnLossDb: (i) => -s11Db[i],
    isolationDb: (i) => -s41Db[i],
    directivityDb: (i) => s31Db[i] - s41Db[i],
    phaseDegrees: (i) => nominal + wrapDegrees(phaseDegrees[i] - nominal),
  };
}
