import { indexRange } from '../network/transform.js';
import { criteriaInForce, nominalOf, type Criterion, type Metric } from '../parts/kind.js';
import { crossingHz, extremes, type Series } from './series.js';
import type { BandWindow } from './survey.js';
import { metricOf, type Traces } from './traces.js';

/** An unbroken run of frequencies at which every criterion holds. */
export interface Stretch {
  readonly lowHz: number;
  readonly highHz: number;
  /** The key of a criterion, or `sweep` where the data ends first; the width is then only a lower bound. */
  readonly lowLimitedBy: string;
  readonly highLimitedBy: string;
}

export interface Stretches {
  /** Those that reach into the band's window, the widest first. */
  readonly stretches: readonly Stretch[];
  /** Criteria for which the data has nothing; the stretches meet only the others. */
  readonly notJudged: readonly string[];
  /** Whether some point of the window could be neither passed nor failed. */
  readonly hasGaps: boolean;
}

interface Margin {
  readonly criterion: string;
  /** How far each point lies on the good side of the limit. */
  readonly series: Series;
}

/** Limits are included; this absorbs the rounding of a response that just touches one. */
export const LIMIT_SLACK = 1e-9;

export type Side = -1 | 1;
/** The lower (−1) or upper (+1) bound of a figure at each point. */
export type Bounds = (metric: Metric, side: Side) => Series;

/** A criterion in force, with the values between which its metric must lie. */
export interface Condition {
  readonly criterion: Criterion;
  readonly min: number;
  readonly max: number;
}

export function conditionsOf(
  traces: Traces,
  { kind, band: { criteria }, window }: BandWindow,
): Condition[] {
  return criteriaInForce(kind, criteria).map((criterion) => {
    const { rule, metric, limit } = criterion;
    const reach = criteria[limit.field];
    if (rule === 'atLeast') return { criterion, min: reach, max: Infinity };
    if (rule === 'nearBest') {
      const best =
        extremes(traces.frequenciesHz, metricOf(traces, metric, kind, criteria), window)?.min
          .value ?? NaN;
      return { criterion, min: -Infinity, max: best + reach };
    }
    const nominal = nominalOf(kind, metric, criteria) ?? NaN;
    return { criterion, min: nominal - reach, max: nominal + reach };
  });
}

/** With `bound`, a point passes only if its bounds do, which gives a guard band. */
export function findStretches(
  traces: Traces,
  where: BandWindow,
  bound?: Bounds,
  conditions = conditionsOf(traces, where),
): Stretches {
  const { frequenciesHz } = traces;
  const { kind, band, window } = where;
  if (conditions.length === 0) return { stretches: [], notJudged: [], hasGaps: false };
  const [from, to] = indexRange(frequenciesHz, ...window);
  const hasData = ({ series }: Margin): boolean => {
    for (let i = from; i < to; i++) if (!Number.isNaN(series(i))) return true;
    return from === to;
  };
  const all = marginsOf(
    conditions,
    bound ?? ((metric) => metricOf(traces, metric, kind, band.criteria)),
  );
  const margins = all.filter(hasData);
  const notJudged = new Set(all.filter((m) => !margins.includes(m)).map((m) => m.criterion));

  let hasGaps = false;
  const passes = (i: number): boolean => {
    let known = true;
    for (const { series } of margins) {
      const margin = series(i);
      if (margin < -LIMIT_SLACK) return false;
      if (Number.isNaN(margin)) known = false;
    }
    if (!known) hasGaps = true;
    return known;
  };
  const stretches: Stretch[] = [];
  // One point further each way, as an interpolated edge can reach into the window from outside.
  for (let i = Math.max(0, from - 1); i <= Math.min(to, frequenciesHz.length - 1); i++) {
    if (!passes(i)) continue;
    let first = i;
    while (first > 0 && passes(first - 1)) first--;
    while (i + 1 < frequenciesHz.length && passes(i + 1)) i++;
    const [lowHz, lowLimitedBy] = edge(frequenciesHz, margins, first, first - 1);
    const [highHz, highLimitedBy] = edge(frequenciesHz, margins, i, i + 1);
    if (lowHz <= window[1] && highHz >= window[0]) {
      stretches.push({ lowHz, highHz, lowLimitedBy, highLimitedBy });
    }
  }
  stretches.sort((a, b) => widthHz(b) - widthHz(a));
  return { stretches, notJudged: [...notJudged], hasGaps };
}

function marginsOf(conditions: readonly Condition[], bound: Bounds): Margin[] {
  return conditions.flatMap(({ criterion: { key, metric }, min, max }) => {
    const [lower, upper] = [bound(metric, -1), bound(metric, 1)];
    return [
      ...(min === -Infinity ? [] : [{ criterion: key, series: (i: number) => lower(i) - min }]),
      ...(max === Infinity ? [] : [{ criterion: key, series: (i: number) => max - upper(i) }]),
    ];
  });
}

/** Of the criteria that fail at the next point, the one that gives out first sets the edge. */
function edge(
  frequenciesHz: Float64Array,
  margins: readonly Margin[],
  inside: number,
  outside: number,
): [hz: number, limitedBy: string] {
  const insideHz = frequenciesHz[inside];
  const crossings = margins
    .filter(({ series }) => series(outside) < -LIMIT_SLACK)
    .map(({ criterion, series }): [number, string] => [
      crossingHz(frequenciesHz, series, [inside, outside], 0),
      criterion,
    ]);
  crossings.sort((a, b) => Math.abs(a[0] - insideHz) - Math.abs(b[0] - insideHz));
  return crossings.at(0) ?? [insideHz, 'sweep'];
}

export function widthHz({ lowHz, highHz }: { lowHz: number; highHz: number }): number {
  return highHz - lowHz;
}

export function isCut(stretch: Stretch): boolean {
  return stretch.lowLimitedBy === 'sweep' || stretch.highLimitedBy === 'sweep';
}
