// What the panels of a comparison show, and over which frequencies. No drawing here.
import type { BandComparison, BandResults } from '../../analysis/bands/record.js';
import { kindOfResult, type Comparison } from '../../analysis/comparison.js';
import { meanDegrees, type Traces } from '../../analysis/traces/traces.js';
import { spanOf, type RangeHz } from '../../network/sweep.js';
import { wrapDegrees } from '../../network/units.js';
import {
  criteriaInForce,
  cutoffOf,
  nominalOf,
  type Kind,
  type Metric,
  type Panel,
  type Trace,
} from '../../parts/kind.js';
import { roundStep } from '../drawing/scale.js';
import { sourceLabels } from '../wording.js';
import type { Contributor } from './graph.js';

export interface Plot extends Pick<Comparison['traces'], 'panels' | 'limits' | 'judged'> {
  readonly kind: Kind;
  /** The first is drawn solid and on top. */
  readonly series: readonly (Contributor & {
    readonly traces: Traces;
    readonly isIdeal?: boolean;
  })[];
  /** Its axes must keep still from sweep to sweep, so they do not follow the nulls. */
  readonly isLive?: boolean;
  readonly bands: readonly PlottedBand[];
}

export type PlottedBand = Pick<
  BandComparison,
  'designHz' | 'centerHz' | 'passband' | 'modelPassband' | 'criteria' | 'limits' | 'atCenter'
> & { readonly model?: Pick<BandResults, 'centerHz'> };

export function plotOf(comparison: Comparison): Plot {
  const { measured, model, overlays, ...marks } = comparison.traces;
  const { modelKind } = comparison.plan;
  const labels = sourceLabels(comparison);
  const series = [
    { traces: measured, simulated: comparison.origin.simulated },
    ...(modelKind === 'none'
      ? []
      : [{ traces: model, simulated: modelKind === 'simulated', isIdeal: modelKind === 'ideal' }]),
    ...overlays.map((traces, k) => ({ traces, simulated: comparison.overlays[k].simulated })),
  ];
  return {
    ...marks,
    kind: kindOfResult(comparison),
    series: series.map((own, k) => ({ ...own, label: labels[k] })),
    bands: comparison.bands,
  };
}

/** Where a band lies, in the part and in the model. Of a passband with a cut-off, only the octave beside that. */
export function bandExtentHz({ kind }: Plot, band: PlottedBand): RangeHz {
  const { designHz, centerHz, passband, modelPassband, model } = band;
  const centersHz = [centerHz, model?.centerHz ?? designHz].filter((hz) => hz !== null);
  const edge = cutoffOf(kind)?.edge;
  const edgesHz = edge
    ? centersHz.map((hz) => (edge === 'lowHz' ? 2 * hz : hz / 2))
    : [passband, modelPassband].flatMap((own) => (own ? [own.lowHz, own.highHz] : []));
  return [Math.min(...centersHz, ...edgesHz), Math.max(...centersHz, ...edgesHz)];
}

/** A band is a sliver of an axis that is over this many times as wide. One that closes in on it is that many. */
const TIMES_BAND = { sliver: 12, close: 7 };

/** Null unless the band would be a sliver of the axis. Its ends are round, so that a live trace does not shake them. */
export function closeUpHz(
  plot: Plot,
  band: PlottedBand,
  [startHz, stopHz]: RangeHz,
): RangeHz | null {
  const [lowHz, highHz] = bandExtentHz(plot, band);
  const widthHz = highHz - lowHz;
  const isInside = lowHz < stopHz && highHz > startHz;
  if (
    !(band.passband ?? band.modelPassband) ||
    !isInside ||
    !(widthHz > 0) ||
    TIMES_BAND.sliver * widthHz > stopHz - startHz
  )
    return null;
  const [stepHz, reachHz] = [roundStep(widthHz / 2), ((TIMES_BAND.close - 1) / 2) * widthHz];
  return [
    Math.max(startHz, stepHz * Math.round((lowHz - reachHz) / stepHz)),
    Math.min(stopHz, stepHz * Math.round((highHz + reachHz) / stepHz)),
  ];
}

/** The sweep, less any part that lies far from the bands and from all that is judged. */
export function frequencyAxisHz(plot: Plot): RangeHz {
  const { series, bands, judged } = plot;
  const sweep = spanOf(series[0].traces.frequenciesHz);
  const withinSweep = (endsHz: readonly number[]): RangeHz => {
    const [lowHz, highHz] = [
      Math.max(sweep[0], Math.min(...endsHz)),
      Math.min(sweep[1], Math.max(...endsHz)),
    ];
    return lowHz < highHz ? [lowHz, highHz] : widened(sweep);
  };
  if (bands.length === 0) return withinSweep(sweep);
  const firstHz = bands[0].designHz;
  const usual = [0.2 * firstHz, bands[bands.length - 1].designHz + firstHz];
  const edgesHz = bands.flatMap((band) => bandExtentHz(plot, band));
  // A band that is wider than usual gets room for its skirts.
  const wide = withinSweep([
    Math.min(...edgesHz) < usual[0] ? 0 : usual[0],
    Math.max(...edgesHz) > 0.9 * usual[1] ? 1.5 * Math.max(...edgesHz) : usual[1],
  ]);
  return withinSweep([
    ...bands.flatMap((band) => closeUpHz(plot, band, wide) ?? wide),
    ...judged.flat(),
  ]);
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
  const ofBand = ({ criteria, atCenter }: PlottedBand): number => {
    const nominal = (metric && nominalOf(plot.kind, metric, criteria)) ?? ofData();
    const own = atCenter[trace.key] ?? nominal;
    const isJudged =
      plot.limits.some(({ key }) => key === trace.key) ||
      criteriaInForce(plot.kind, criteria).some((criterion) => criterion.metric === metric);
    // A nominal value that nothing is held to must not push the trace to the edge.
    return isJudged || Math.abs(own - nominal) < 90 ? nominal : 90 * Math.round(own / 90);
  };
  return plot.bands.length > 0 ? plot.bands.map(ofBand) : [middle ?? ofData()];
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
