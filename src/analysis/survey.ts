// Everything that one set of traces shows of one band, before it is compared with anything.
import type { Band, Indicator, RangeHz } from '../plan/plan.js';
import { findDip } from './dip.js';
import type { Feature, Missing } from './feature.js';
import { findLobe, type Lobe } from './lobe.js';
import { findStretches, isCut, type Stretches } from './passband.js';
import type { Traces } from './traces.js';

export interface Survey extends Stretches {
  readonly traces: Traces;
  readonly features: {
    readonly [Name in Indicator]: (Name extends 'coupling' ? Lobe : Feature) | Missing;
  };
}

/** The design frequency ±20 %, cut half-way to a neighbouring band. */
export function bandWindow(bands: readonly Band[], index: number): RangeHz {
  const { designHz } = bands[index];
  const belowHz = index > 0 ? bands[index - 1].designHz : 0;
  const aboveHz = index + 1 < bands.length ? bands[index + 1].designHz : Infinity;
  return [
    Math.max(0.8 * designHz, (belowHz + designHz) / 2),
    Math.min(1.2 * designHz, (aboveHz + designHz) / 2),
  ];
}

export function surveyBand(traces: Traces, band: Band, window: RangeHz): Survey {
  const { frequenciesHz } = traces;
  const stretches = findStretches(traces, band.criteria, window);
  return {
    ...stretches,
    traces,
    features: {
      coupling: findLobe(frequenciesHz, traces.s31Db, band.designHz, window),
      match: findDip(frequenciesHz, traces.s11Db, window, 'S11'),
      isolation: findDip(frequenciesHz, traces.s41Db, window, 'S41'),
      passband: passbandMidpoint(stretches),
    },
  };
}

function passbandMidpoint({ stretches, notJudged }: Stretches): Feature | Missing {
  const widest = stretches.at(0);
  if (!widest || notJudged.length > 0) return { reason: 'there is no passband' };
  if (isCut(widest)) return { reason: 'the data ends within the passband', cut: true };
  // Its uncertainty follows from that of the edges: see uncertainty.ts.
  return {
    frequencyHz: (widest.lowHz + widest.highHz) / 2,
    hzPerDb: 0,
    hzPerLinear: 0,
    noiseHz: 0,
  };
}
