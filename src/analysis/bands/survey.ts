// Everything that one set of traces shows of one band, before it is compared with anything.
import { termName } from '../../network/network.js';
import { covers } from '../../network/sweep.js';
import { isFlatTop } from '../../parts/flatness.js';
import type { Indicator, Kind } from '../../parts/kind.js';
import type { Traces } from '../traces/traces.js';
import { findDip } from './dip.js';
import { found, isMissing, type Feature, type Missing } from './feature.js';
import { findLobe, type Lobe } from './lobe.js';
import { findStretches, isCut, type Stretches } from './passband.js';
import type { BandWindow } from './window.js';

export interface Survey extends Stretches {
  readonly traces: Traces;
  /** By indicator. */
  readonly features: Readonly<Record<string, Feature | Lobe | Missing>>;
}

export function surveyBand(traces: Traces, where: BandWindow): Survey {
  const { kind, band, window } = where;
  const stretches = findStretches(traces, where);
  const featureOf = (indicator: Indicator): Feature | Missing => {
    if (indicator.mark === 'passband') return passbandMidpoint(stretches);
    const [db, name] = [traces[indicator.trace.key], termName(...indicator.trace.terms[0])];
    if (indicator.mark === 'null') return findDip(traces.frequenciesHz, db, window, name);
    const lobe = findLobe(traces.frequenciesHz, db, band.designHz, window, name);
    const flat = { reason: `|${name}| is flat, so it has no lobe that could shift` };
    // A sweep that reaches where a quarter-wave coupler is 8 dB down, and still ends on no skirt, has none to show.
    if (isMissing(lobe))
      return lobe.cut &&
        where.lowestHz === band.designHz &&
        covers(traces.frequenciesHz, [band.designHz / 4, 1.75 * band.designHz])
        ? flat
        : lobe;
    const lowestHz = (where.lowestHz * lobe.frequencyHz) / band.designHz;
    return isFlatTop(traces.frequenciesHz, db, [lobe.lowHz, lobe.highHz], lobe.peakDb, lowestHz)
      ? flat
      : lobe;
  };
  const features = Object.fromEntries(
    kind.indicators.map((indicator) => [indicator.key, featureOf(indicator)]),
  );
  return { ...stretches, traces, features };
}

/** Undefined for a kind that has no lobe. */
export function lobeIndicator({
  indicators,
}: Kind): Extract<Indicator, { trace: unknown }> | undefined {
  return indicators.flatMap((indicator) => (indicator.mark === 'lobe' ? [indicator] : [])).at(0);
}

export function lobeOf({ features }: Survey): Lobe | null {
  return (
    Object.values(features)
      .map((feature) => found(feature))
      .find((feature): feature is Lobe => feature !== null && 'peakDb' in feature) ?? null
  );
}

function passbandMidpoint({ stretches, notJudged }: Stretches): Feature | Missing {
  const widest = stretches.at(0);
  if (!widest || notJudged.length > 0) return { reason: 'there is no passband' };
  if (isCut(widest)) return { reason: 'the data ends within the passband', cut: true };
  // Its uncertainty follows from that of the edges: see uncertainty.ts.
  return exactly((widest.lowHz + widest.highHz) / 2);
}

export function exactly(frequencyHz: number): Feature {
  return { frequencyHz, hzPerDb: 0, hzPerLinear: 0, noiseHz: 0 };
}
