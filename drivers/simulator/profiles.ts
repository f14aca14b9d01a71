import { VnaCompareError } from '../../src/network/errors.js';

export type AnalyzerFamily =
  'ena' | 'copper-mountain' | 'pna' | 'rohde-schwarz' | 'librevna' | 'nanovna' | 'nanovna-v2';

/** The limits of one model. Where the facts are open, the harsher side is taken. */
export interface AnalyzerProfile {
  readonly family: AnalyzerFamily;
  readonly maker: string;
  readonly model: string;
  readonly firmware: string;
  /** The most that it can have. */
  readonly ports: number;
  readonly rangeHz: readonly [number, number];
  /** Of a scan, on a NanoVNA-F. */
  readonly minPoints?: number;
  readonly maxPoints: number;
  readonly traces: number;
  readonly maxIfBandwidthHz: number;
  readonly powerRangeDbm: readonly [number, number];
  /** What it answers with −113: a header, or a pattern for headers as a manual spells them. */
  readonly lacks: readonly (string | RegExp)[];
  readonly lacksReal32?: boolean;
  /** It has no calibration of its own. */
  readonly isAlwaysRaw?: boolean;
}

const C_ONLY = [':TRIG:AVER', ':SERV:SWE:POIN', ':SERV:SWE:FREQ:MIN', ':SERV:SWE:FREQ:MAX'];

const A: AnalyzerProfile = {
  family: 'ena',
  maker: 'Agilent Technologies',
  model: 'E5071A',
  firmware: '02.00',
  ports: 4,
  rangeHz: [300e3, 8.5e9],
  maxPoints: 1601,
  traces: 9,
  maxIfBandwidthHz: 100e3,
  powerRangeDbm: [-50, 0],
  lacks: [...C_ONLY, ':SENS:CORR:IMP', /ZCONversion:PORT#:IMAG/, /EXTension:PORT#:TIME/],
  lacksReal32: true,
};
const B: AnalyzerProfile = {
  ...A,
  model: 'E5071B',
  firmware: 'A.09.10',
  powerRangeDbm: [-50, 10],
  lacks: C_ONLY,
  lacksReal32: false,
};
const C: AnalyzerProfile = {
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
const PNA: AnalyzerProfile = {
  ...C,
  family: 'pna',
  maker: 'Keysight Technologies',
  model: 'N5242B',
  firmware: 'A.15.20.07',
  rangeHz: [10e6, 26.5e9],
  traces: 2000,
};
const ZNB: AnalyzerProfile = {
  ...C,
  family: 'rohde-schwarz',
  maker: 'Rohde-Schwarz',
  model: 'ZNB8',
  firmware: '2.84',
  traces: 2000,
};
const COPPER: AnalyzerProfile = {
  ...C,
  family: 'copper-mountain',
  maker: 'CMT',
  model: 'C1409',
  firmware: '20.3.3/1',
  rangeHz: [100e3, 9e9],
  lacks: [/SWEep:TIME/],
};
const NANO: AnalyzerProfile = {
  ...C,
  family: 'nanovna',
  maker: 'NanoVNA',
  model: 'NanoVNA-H',
  firmware: '0.8.0',
  ports: 2,
  rangeHz: [50e3, 2.7e9],
  maxPoints: 101,
};
const V2: AnalyzerProfile = {
  ...NANO,
  family: 'nanovna-v2',
  model: 'NanoVNA-V2',
  firmware: '1.3',
  rangeHz: [50e3, 4.4e9],
  maxPoints: 1024,
  isAlwaysRaw: true,
};

export const PROFILES: readonly AnalyzerProfile[] = [
  ...[A, B, C],
  { ...A, model: 'E5070A', rangeHz: [300e3, 3e9] },
  { ...B, model: 'E5070B', rangeHz: [300e3, 3e9] },
  PNA,
  {
    ...PNA,
    model: 'E5080B',
    rangeHz: [9e3, 9e9],
    lacks: [/^:CALCulate#:(DATA|CORR|FILT|OFFS|TRAN|PARameter:SEL)/],
  },
  {
    ...PNA,
    ...{ maker: 'Agilent Technologies', model: 'E8362C', firmware: 'A.09.20.08', ports: 2 },
    lacks: [/MEASure#/, /HARDware/, /CLASs/],
  },
  ZNB,
  { ...ZNB, model: 'ZNA26', firmware: '1.91', rangeHz: [10e6, 26.5e9] },
  {
    ...ZNB,
    model: 'ZNL6',
    firmware: '1.40',
    ports: 2,
    rangeHz: [5e3, 6e9],
    lacks: [/BORDer/, /FILTer/],
  },
  {
    ...ZNB,
    ...{ maker: 'Rohde&Schwarz', model: 'ZVA8', firmware: '3.90', rangeHz: [300e3, 8e9] },
    lacks: [/AVERage:MODE/, /VNETworks:FSIM/, /COMPensation/],
  },
  COPPER,
  {
    ...COPPER,
    maker: 'Planar',
    model: 'M5065',
    ports: 2,
    rangeHz: [300e3, 6.5e9],
    lacks: [/FSIM/],
  },
  {
    ...NANO,
    ...{ family: 'librevna', maker: 'LibreVNA', model: 'LibreVNA', firmware: '1.6.2' },
    ...{ rangeHz: [100e3, 6e9], maxPoints: 4501, maxIfBandwidthHz: 50e3, powerRangeDbm: [-40, 0] },
  },
  NANO,
  { ...NANO, model: 'NanoVNA-H4', firmware: '1.2.52', maxPoints: 401 },
  {
    ...NANO,
    model: 'NanoVNA-F_V2',
    firmware: '0.3.0',
    rangeHz: [50e3, 3e9],
    minPoints: 11,
    maxPoints: 201,
  },
  {
    ...NANO,
    model: 'NanoVNA-F_V3',
    firmware: '0.5.0',
    rangeHz: [1e6, 6e9],
    minPoints: 51,
    maxPoints: 801,
  },
  V2,
  { ...V2, model: 'LiteVNA', firmware: '2.2', rangeHz: [50e3, 6.3e9], maxPoints: 65_535 },
];

export function profileOf(model = 'E5071A'): AnalyzerProfile {
  const profile = PROFILES.find(
    (candidate) => candidate.model.toUpperCase() === model.toUpperCase(),
  );
  if (profile !== undefined) return profile;
  const models = PROFILES.map((candidate) => candidate.model).join(', ');
  throw new VnaCompareError('usage', `There is no simulated ${model}. Choose one of ${models}.`);
}
