// What the panels of a comparison show, and over which frequencies. No drawing here.
import type { BandComparison } from '../../analysis/bands/record.js';
import { kindOfResult, type Comparison } from '../../analysis/comparison.js';
import { meanDegrees, type Traces } from '../../analysis/traces/traces.js';
import { spanOf, type RangeHz } from '../../network/sweep.js';
import { wrapDegrees } from '../../network/units.js';
import { nominalOf, type Kind, type Metric, type Panel, type Trace } from '../../parts/kind.js';
import { sourceLabels } from '../wording.js';
import type { Contributor } from './graph.js';

export interface Plot extends Pick<Comparison['traces'], 'panels' | 'limits' | 'judged'> {
  readonly kind: Kind;
  /** The first is drawn solid and on top. */
  readonly series: readonly (Contributor & { readonly traces: Traces })[];
  readonly bands: readonly Pick<
    BandComparison,
    'designHz' | 'centerHz' | 'passband' | 'modelPassband' | 'criteria' | 'limits' | 'atCenter'
  >[];
}

export function plotOf(comparison: Comparison): Plot {
  const { measured, model, overlays, ...marks } = comparison.traces;
  const { modelKind } = comparison.plan;
  const labels = sourceLabels(comparison);
  const series = [
    { traces: measured, simulated: comparison.origin.simulated },
    ...(modelKind === 'none' ? [] : [{ traces: model, simulated: modelKind === 'simulated' }]),
    ...overlays.map((traces, k) => ({ traces, simulated: comparison.overlays[k].simulated })),
  ];
  return {
    ...marks,
    kind: kindOfResult(comparison),
    series: series.map((own, k) => ({ ...own, label: labels[k] })),
    bands: comparison.bands,
  };
}

/** The sweep, less any part that lies far from the bands and from all that is judged. */
export function frequencyAxisHz({ series, bands, judged }: Plot): RangeHz {
  const [startHz, stopHz] = spanOf(series[0].traces.frequenciesHz);
  const firstHz = bands.at(0)?.designHz;
  const near =
    firstHz === undefined
      ? [startHz, stopHz]
      : [0.2 * firstHz, bands[bands.length - 1].designHz + firstHz, ...judged.flat()];
  const lowHz = Math.max(startHz, Math.min(...near));
  const highHz = Math.min(stopHz, Math.max(...near));
  return lowHz < highHz ? [lowHz, highHz] : widened([startHz, stopHz]);
}

/** A sweep of one point still needs an axis. */
export function widened([startHz, stopHz]: RangeHz): RangeHz {
  return startHz < stopHz ? [startHz, stopHz] : [0.9 * startHz, 1.1 * stopHz + 1];
}

export function metricOn({ kind }: Plot, { key }: Trace): Metric | undefined {
  return kind.metrics.find(({ trace }) => trace.key === key);
}

/** For each band, or for the sweep if there is none: the phase that tables give a value within half a turn of. */
export function nominalPhases(plot: Plot, { traces: [trace], middle }: Panel): number[] {
  const metric = metricOn(plot, trace);
  const ofData = (): number => meanDegrees(plot.series[0].traces[trace.key] ?? new Float64Array());
  return plot.bands.length > 0
    ? plot.bands.map(
        ({ criteria }) => (metric && nominalOf(plot.kind, metric, criteria)) ?? ofData(),
      )
    : [middle ?? ofData()];
}

/** A phase has the value here that it has in the tables: that nearest the nominal of the nearest band. */
export function unwound(
  { bands }: Plot,
  nominals: readonly number[],
  { frequenciesHz }: Traces,
  degrees: Float64Array,
): Float64Array {
  let band = 0;
  return degrees.map((value, i) => {
    while (
      band + 1 < bands.length &&
      2 * frequenciesHz[i] > bands[band].designHz + bands[band + 1].designHz
    )
      band++;
    return nominals[band] + wrapDegrees(value - nominals[band]);
  });
}
