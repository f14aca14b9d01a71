import { VnaCompareError } from '../../src/network/errors.js';

/** The limits of one model. Where the facts are open, the harsher side is taken. */
export interface Profile {
  readonly model: string;
  readonly firmware: string;
  readonly rangeHz: readonly [number, number];
  readonly maxPoints: number;
  readonly traces: number;
  readonly maxIfBandwidthHz: number;
  readonly powerRangeDbm: readonly [number, number];
  readonly dataFormats: readonly string[];
  /** Headers that it answers with −113. */
  readonly lacks: readonly string[];
}

const C_ONLY = [':TRIG:AVER', ':SERV:SWE:POIN', ':SERV:SWE:FREQ:MIN', ':SERV:SWE:FREQ:MAX'];

const A: Profile = {
  model: 'E5071A',
  firmware: '02.00',
  rangeHz: [300e3, 8.5e9],
  maxPoints: 1601,
  traces: 9,
  maxIfBandwidthHz: 100e3,
  powerRangeDbm: [-50, 0],
  dataFormats: ['ASCii', 'REAL'],
  lacks: [...C_ONLY, ':SENS:CORR:IMP'],
};
const B: Profile = {
  ...A,
  model: 'E5071B',
  firmware: 'A.09.10',
  powerRangeDbm: [-50, 10],
  dataFormats: ['ASCii', 'REAL', 'REAL32'],
  lacks: C_ONLY,
};
const C: Profile = {
  ...B,
  model: 'E5071C',
  firmware: 'B.13.01',
  rangeHz: [9e3, 8.5e9],
  maxPoints: 20_001,
  traces: 16,
  maxIfBandwidthHz: 500e3,
  powerRangeDbm: [-85, 10],
  lacks: [],
};

export const PROFILES: readonly Profile[] = [
  A,
  B,
  C,
  { ...A, model: 'E5070A', rangeHz: [300e3, 3e9] },
  { ...B, model: 'E5070B', rangeHz: [300e3, 3e9] },
];

export function profileOf(model = 'E5071A'): Profile {
  const profile = PROFILES.find((candidate) => candidate.model === model.toUpperCase());
  if (profile !== undefined) return profile;
  const models = PROFILES.map((candidate) => candidate.model).join(', ');
  throw new VnaCompareError('usage', `There is no simulated ${model}. Choose one of ${models}.`);
}
