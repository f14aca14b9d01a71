import { indexRange } from '../network/transform.js';
import type { Criteria, RangeHz } from '../plan/plan.js';
import { crossingHz, type Series } from './series.js';
import { metricsOf, type Metric, type Traces } from './traces.js';

export type Criterion = 'coupling' | 'returnLoss' | 'isolation' | 'phase';

/** An unbroken run of frequencies at which every criterion holds. */
export interface Stretch {
  readonly lowHz: number;
  readonly highHz: number;
  /** `sweep` where the data ends first; the width is then only a lower bound. */
  readonly lowLimitedBy: Criterion | 'sweep';
  readonly highLimitedBy: Criterion | 'sweep';
}

export interface Stretches {
  /** Those that reach into the band's window, the widest first. */
  readonly stretches: readonly Stretch[];
  /** Criteria for which the data has nothing; the stretches meet only the others. */
  readonly notJudged: readonly Criterion[];
  /** Whether some point of the window could be neither passed nor failed. */
  readonly hasGaps: boolean;
}

interface Margin {
  readonly criterion: Criterion;
  /** How far each point lies on the good side of the limit. */
  readonly series: Series;
}

/** Limits are included; this absorbs the rounding of a response that just touches one. */
export const LIMIT_SLACK = 1e-9;

export type Side = -1 | 1;
/** The lower (−1) or upper (+1) bound of a figure at each point. */
export type Bounds = (metric: Metric, side: Side) => Series;

/** With `bound`, a point passes only if its bounds do, which gives a guard band. */
export function findStretches(
  traces: Traces,
  criteria: Criteria,
  window: RangeHz,
  bound?: Bounds,
): Stretches {
  const { frequenciesHz } = traces;
  const metrics = metricsOf(traces, criteria);
  const [from, to] = indexRange(frequenciesHz, ...window);
  const hasData = ({ series }: Margin): boolean => {
    for (let i = from; i < to; i++) if (!Number.isNaN(series(i))) return true;
    return from === to;
  };
  const all = marginsOf(criteria, bound ?? ((metric) => metrics[metric]));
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

function marginsOf(criteria: Criteria, bound: Bounds): Margin[] {
  const atLeast = (criterion: Criterion, metric: Metric, limit: number): Margin => {
    const lower = bound(metric, -1);
    return { criterion, series: (i) => lower(i) - limit };
  };
  const around = (
    criterion: Criterion,
    metric: Metric,
    nominal: number,
    tolerance: number,
  ): Margin[] => {
    const upper = bound(metric, 1);
    return [
      atLeast(criterion, metric, nominal - tolerance),
      { criterion, series: (i) => nominal + tolerance - upper(i) },
    ];
  };
  return [
    ...around('coupling', 'couplingDb', criteria.couplingDb, criteria.couplingToleranceDb),
    atLeast('returnLoss', 'returnLossDb', criteria.returnLossDb),
    atLeast('isolation', 'isolationDb', criteria.isolationDb),
    ...around('phase', 'phaseDegrees', criteria.phaseDegrees, criteria.phaseToleranceDegrees),
  ];
}

/** Of the criteria that fail at the next point, the one that gives out first sets the edge. */
function edge(
  frequenciesHz: Float64Array,
  margins: readonly Margin[],
  inside: number,
  outside: number,
): [hz: number, limitedBy: Criterion | 'sweep'] {
  const insideHz = frequenciesHz[inside];
  const crossings = margins
    .filter(({ series }) => series(outside) < -LIMIT_SLACK)
    .map(({ criterion, series }): [number, Criterion] => [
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
