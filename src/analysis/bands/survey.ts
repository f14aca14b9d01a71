// Everything that one set of traces shows of one band, before it is compared with anything.
import { termName } from '../../network/network.js';
import type { Noise } from '../../network/noise.js';
import { covers, formatRange, gapWithin } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { isFlatTop } from '../../parts/flatness.js';
import { bandNoun, type Indicator, type Kind } from '../../parts/kind.js';
import type { Traces } from '../traces/traces.js';
import { findDip } from './dip.js';
import { found, isMissing, type Feature, type Missing } from './feature.js';
import { findLobe, type Lobe } from './lobe.js';
import { conditionsOf, findStretches, isCut, limitedBy, type Stretches } from './passband.js';
import type { BandWindow } from './window.js';

export interface Survey extends Stretches {
  readonly traces: Traces;
  readonly noise: Noise;
  /** By indicator. */
  readonly features: Readonly<Record<string, Feature | Lobe | Missing>>;
}

export function surveyBand(traces: Traces, noise: Noise, where: BandWindow): Survey {
  const { kind, band, window } = where;
  const stretches = findStretches(traces, noise, where);
  const featureOf = (indicator: Indicator): Feature | Missing => {
    if (indicator.mark === 'passband') return passbandMidpoint(stretches, bandNoun(kind));
    if (indicator.mark === 'cutoff') return findCutoff(traces, noise, where, indicator);
    const [term] = indicator.trace.terms;
    const db = traces[indicator.trace.key];
    const name = termName(...term);
    if (indicator.mark === 'null')
      return findDip(traces.frequenciesHz, db, noise(term), window, name);
    const lobe = findLobe(traces.frequenciesHz, db, noise(term), band.designHz, window, name);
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
    kind.indicators.map((indicator) => [
      indicator.key,
      unlessBesideGap(featureOf(indicator), traces.frequenciesHz, band.designHz),
    ]),
  );
  return { ...stretches, traces, noise, features };
}

/** A feature may be another band's, if the sweep skips a place that lies nearer to the design frequency. */
function unlessBesideGap(
  feature: Feature | Missing,
  frequenciesHz: Float64Array,
  designHz: number,
): Feature | Missing {
  if (isMissing(feature)) return feature;
  const reachHz = Math.abs(feature.frequencyHz - designHz);
  const gap = gapWithin(frequenciesHz, [designHz - reachHz, designHz + reachHz]);
  return gap ? { reason: `${formatRange(gap, 4)} was not swept`, cut: true } : feature;
}

/** Undefined for a kind that has no lobe. */
export function lobeIndicator({
  indicators,
}: Kind): Extract<Indicator, { mark: 'lobe' | 'null' }> | undefined {
  return indicators.flatMap((indicator) => (indicator.mark === 'lobe' ? [indicator] : [])).at(0);
}

export function lobeOf({ features }: Survey): Lobe | null {
  return (
    Object.values(features)
      .map((feature) => found(feature))
      .find((feature): feature is Lobe => feature !== null && 'peakDb' in feature) ?? null
  );
}

function passbandMidpoint({ stretches, notJudged }: Stretches, noun: string): Feature | Missing {
  const widest = stretches.at(0);
  if (!widest || notJudged.length > 0) return { reason: `there is no ${noun}` };
  if (isCut(widest)) return { reason: `the data ends within the ${noun}`, cut: true };
  // Its uncertainty follows from that of the edges: see uncertainty.ts.
  return exactly((widest.lowHz + widest.highHz) / 2);
}

/** It is set by the drop alone, whatever other criteria narrow the passband. */
function findCutoff(
  traces: Traces,
  noise: Noise,
  where: BandWindow,
  { trace, edge }: Extract<Indicator, { mark: 'cutoff' }>,
): Feature | Missing {
  const byDrop = conditionsOf(traces, where).filter(
    ({ criterion }) => criterion.rule === 'nearBest',
  );
  const { stretches, edgeNoises, notJudged } = findStretches(
    traces,
    noise,
    where,
    undefined,
    byDrop,
  );
  const passband = stretches.at(0);
  if (!passband || notJudged.length > 0) return { reason: 'there is no passband' };
  if (limitedBy(passband, edge) === 'sweep')
    return { reason: 'the data ends before the cut-off', cut: true };
  const { frequenciesHz, [trace.key]: db } = traces;
  const above = Math.max(1, indexRange(frequenciesHz, passband[edge], Infinity)[0]);
  const hzPerDb = Math.abs(
    (frequenciesHz[above] - frequenciesHz[above - 1]) / (db[above] - db[above - 1]),
  );
  return { frequencyHz: passband[edge], hzPerDb, hzPerLinear: 0, noiseHz: edgeNoises[0][edge] };
}

export function exactly(frequencyHz: number): Feature {
  return { frequencyHz, hzPerDb: 0, hzPerLinear: 0, noiseHz: 0 };
}
