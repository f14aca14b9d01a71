// What the panels show, and over which ranges. No drawing here.
import { kindOfResult, type BandComparison, type Comparison } from '../analysis/comparison.js';
import type { Traces } from '../analysis/traces.js';
import { isGap, spanOf } from '../network/sweep.js';
import { indexRange } from '../network/transform.js';
import { wrapDegrees } from '../network/units.js';
import type { Kind, Trace } from '../parts/kind.js';
import type { RangeHz } from '../plan/plan.js';
import { sourceLabels } from './wording.js';

export type Axis = readonly [min: number, max: number];

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Plot extends Pick<Comparison['traces'], 'panels' | 'limits' | 'judged'> {
  readonly kind: Kind;
  /** The first is drawn solid and on top; each of the others has its own dashes. */
  readonly series: readonly { readonly label: string; readonly traces: Traces }[];
  readonly bands: readonly Pick<
    BandComparison,
    'designHz' | 'centerHz' | 'passband' | 'modelPassband' | 'criteria' | 'limits' | 'atCenter'
  >[];
  readonly simulated: boolean;
  /** In place of the usual frequency axis. */
  readonly zoomHz?: RangeHz;
}

export function plotOf(comparison: Comparison): Plot {
  const { measured, model, overlays, ...marks } = comparison.traces;
  const labels = sourceLabels(comparison);
  const sources = [measured, ...(comparison.plan.modelKind === 'none' ? [] : [model]), ...overlays];
  return {
    ...marks,
    kind: kindOfResult(comparison),
    series: sources.map((traces, i) => ({ label: labels[i], traces })),
    bands: comparison.bands,
    simulated: comparison.origin.simulated,
  };
}

/** The sweep, less any part that lies far from the bands and from all that is judged. */
export function frequencyAxisHz({ series, bands, judged, zoomHz }: Plot): RangeHz {
  if (zoomHz) return zoomHz;
  const [startHz, stopHz] = spanOf(series[0].traces.frequenciesHz);
  const firstHz = bands.at(0)?.designHz;
  const near =
    firstHz === undefined
      ? [startHz, stopHz]
      : [0.2 * firstHz, bands[bands.length - 1].designHz + firstHz, ...judged.flat()];
  const lowHz = Math.max(startHz, Math.min(...near));
  const highHz = Math.min(stopHz, Math.max(...near));
  if (lowHz < highHz) return [lowHz, highHz];
  return startHz < stopHz ? [startHz, stopHz] : [0.9 * startHz, 1.1 * stopHz + 1];
}

/** At most one axis length off the chart, so that a null of -300 dB or -Infinity can be drawn. */
export function nearAxis(y: number, [min, max]: Axis): number {
  return Math.min(2 * max - min, Math.max(y, 2 * min - max));
}

/** More points than a figure has pixels add nothing. */
const MAX_BUCKETS = 1000;

/** A trace as points in GHz. A NaN breaks the line: at missing data, at a gap, and at each phase wrap. */
export function linePoints(
  traces: Traces,
  { key, form }: Trace,
  rangeHz: RangeHz,
  [min, max]: Axis,
): Point[] {
  const { frequenciesHz } = traces;
  const [from, to] = indexRange(frequenciesHz, ...rangeHz);
  const middle = (min + max) / 2;
  const isPhase = form === 'phase';
  const value = (i: number): number =>
    isPhase ? middle + wrapDegrees(traces[key][i] - middle) : traces[key][i];
  const points: Point[] = [];
  let previous = NaN;
  for (const i of keptPoints(
    value,
    Math.max(0, from - 1),
    Math.min(frequenciesHz.length, to + 1),
  )) {
    const [x, y] = [frequenciesHz[i] / 1e9, value(i)];
    // A wrap turns the phase by 360°, and a pass through a null by 180° within a few points.
    if (
      isGap(frequenciesHz, i) ||
      (isPhase && Math.abs(y - previous) > Math.min(90, (max - min) / 3))
    )
      points.push({ x, y: NaN });
    points.push({ x, y: nearAxis(y, [min, max]) });
    previous = y;
  }
  return points;
}

/** A tenth of a pixel or so. */
const UNSEEN_SHARE = 1 / 3000;

/** Drops each point that a straight line passes too closely to see, which saves most of the drawing. */
export function simplified(points: readonly Point[], [min, max]: Axis): Point[] {
  const tolerance = UNSEEN_SHARE * (max - min);
  const kept = points.slice(0, 1);
  // The slopes from the last kept point that pass all the points dropped since.
  let [lowest, highest] = [-Infinity, Infinity];
  for (let i = 1; i < points.length; i++) {
    const [from, point, next] = [kept[kept.length - 1], points[i], points.at(i + 1)];
    lowest = Math.max(lowest, (point.y - tolerance - from.y) / (point.x - from.x));
    highest = Math.min(highest, (point.y + tolerance - from.y) / (point.x - from.x));
    const slope = next ? (next.y - from.y) / (next.x - from.x) : NaN;
    if (slope >= lowest && slope <= highest) continue;
    kept.push(point);
    [lowest, highest] = [-Infinity, Infinity];
  }
  return kept;
}

/** Every point of a usual sweep; of a long one each bucket's extremes, so that no spike is lost. */
function keptPoints(value: (i: number) => number, from: number, to: number): number[] {
  const size = Math.ceil((to - from) / MAX_BUCKETS);
  if (size <= 2) return Array.from({ length: to - from }, (_, k) => from + k);
  const kept: number[] = [];
  for (let start = from; start < to; start += size) {
    let [low, high] = [start, start];
    for (let i = start; i < Math.min(to, start + size); i++) {
      if (value(i) < value(low)) low = i;
      if (value(i) > value(high)) high = i;
    }
    kept.push(Math.min(low, high), Math.max(low, high));
  }
  return kept;
}
