import type { Noise } from '../../network/noise.js';
import { overlaps, type RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { fromDb } from '../../network/units.js';
import { bestBy } from '../../parts/guess-tools.js';
import { highestOf, humpsOf } from '../../parts/humps.js';
import { criteriaInForce, nominalOf, type Criterion } from '../../parts/kind.js';
import { metricSigma, type Bounds } from '../budget/bounds.js';
import type { Series } from '../traces/series.js';
import { metricOf, type Traces } from '../traces/traces.js';
import { findDip } from './dip.js';
import { found } from './feature.js';
import { edgeOf, meets, runEnd, type Margin } from './runs.js';
import type { BandWindow } from './window.js';

/** An unbroken run of frequencies at which every criterion holds. */
export interface Stretch {
  readonly lowHz: number;
  readonly highHz: number;
  /** The key of a criterion, or `sweep` where the data ends first; the width is then only a lower bound. */
  readonly lowLimitedBy: string;
  readonly highLimitedBy: string;
}

export interface Stretches {
  /** Those that reach into the band's window, the passband first and then by width. */
  readonly stretches: readonly Stretch[];
  /** Criteria for which the data has nothing; the stretches meet only the others. */
  readonly notJudged: readonly string[];
  /** Whether some point of the window could be neither passed nor failed. */
  readonly hasGaps: boolean;
  /** For each of the stretches. */
  readonly edgeNoises: readonly EdgeNoise[];
}

export interface EdgeNoise {
  /** Standard deviations. */
  readonly lowHz: number;
  readonly highHz: number;
  readonly isRough: boolean;
}

export const CLEAN_EDGES: EdgeNoise = { lowHz: 0, highHz: 0, isRough: false };

/** An excursion is put down to noise with no doubt if that is under this. In degrees it is the same noise. */
const MAX_SIGMA = { dB: 0.1, '°': 0.93 };

/** A criterion in force, with the values between which its metric must lie. */
export interface Condition {
  readonly criterion: Criterion;
  readonly min: number;
  readonly max: number;
  /** Where the limit follows a peak: the band that has that peak. */
  readonly range?: RangeHz;
}

/** A peak this far under the highest of the sweep is a side lobe in the stop band. */
const SIDE_LOBE_DB = 15;

/**
 * Each peak has its own band, out to where the level has dropped. Of those that reach into the window,
 * the one that passes most power is meant. So the window picks a band, and never moves its edges.
 */
function ownPeakOf(
  frequenciesHz: Float64Array,
  db: Float64Array,
  dropDb: number,
  window: RangeHz,
): { peakDb: number; range?: RangeHz } {
  const topDb = highestOf(db);
  const near = humpsOf(db, dropDb, topDb - SIDE_LOBE_DB)
    .map(({ peak, span: [first, last] }) => ({
      peakDb: db[peak],
      range: [
        frequenciesHz[first - 1] ?? frequenciesHz[first],
        frequenciesHz[last + 1] ?? frequenciesHz[last],
      ] as const,
    }))
    .filter(({ range }) => overlaps([range], [window]));
  return (
    bestBy(near, ({ peakDb, range }) => fromDb(2 * peakDb) * (1 - range[0] / range[1])) ?? {
      peakDb: Number.isFinite(topDb) ? topDb : NaN,
    }
  );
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
      const { peakDb, range } = ownPeakOf(
        traces.frequenciesHz,
        traces[metric.trace.key],
        reach,
        window,
      );
      return { criterion, min: -Infinity, max: reach - peakDb, range };
    }
    const nominal = nominalOf(kind, metric, criteria) ?? NaN;
    return { criterion, min: nominal - reach, max: nominal + reach };
  });
}

/** With `bound`, a point passes only if its bounds do, which gives a guard band. */
export function findStretches(
  traces: Traces,
  noise: Noise,
  where: BandWindow,
  bound?: Bounds,
  conditions = conditionsOf(traces, where),
): Stretches {
  const all = stretchesByWidth(traces, noise, where, bound, conditions);
  const centerHz = all.stretches.length > 1 ? centerNullHz(traces, noise, where) : NaN;
  const own = all.stretches.findIndex(
    ({ lowHz, highHz }) => lowHz <= centerHz && centerHz <= highHz,
  );
  if (own <= 0) return all;
  const ownFirst = <T>(items: readonly T[]): T[] => [
    items[own],
    ...items.filter((_, k) => k !== own),
  ];
  return { ...all, stretches: ownFirst(all.stretches), edgeNoises: ownFirst(all.edgeNoises) };
}

/** NaN unless the band is centred on a null. A coupler's nulls may lie well off its band, so they do not count. */
function centerNullHz(traces: Traces, noise: Noise, { kind, band, window }: BandWindow): number {
  const center = kind.indicators.find(({ key }) => key === band.center);
  if (center?.mark !== 'null' || kind.indicators.some(({ mark }) => mark === 'lobe')) return NaN;
  const { key, terms, label } = center.trace;
  const dip = findDip(traces.frequenciesHz, traces[key], noise(terms[0]), window, label);
  return found(dip)?.frequencyHz ?? NaN;
}

function stretchesByWidth(
  traces: Traces,
  noise: Noise,
  where: BandWindow,
  bound: Bounds | undefined,
  conditions: Condition[],
): Stretches {
  const { frequenciesHz } = traces;
  const { kind, band, window } = where;
  if (conditions.length === 0)
    return { stretches: [], notJudged: [], hasGaps: false, edgeNoises: [] };
  const [from, to] = indexRange(frequenciesHz, ...window);
  const hasData = ({ series }: Margin): boolean => {
    for (let i = from; i < to; i++) if (!Number.isNaN(series(i))) return true;
    return from === to;
  };
  const all = marginsOf(
    traces,
    noise,
    conditions,
    bound ?? ((metric) => metricOf(traces, metric, kind, band.criteria)),
  );
  const margins = all.filter(hasData);
  const notJudged = new Set(all.filter((m) => !margins.includes(m)).map((m) => m.criterion));

  let hasGaps = false;
  const found: { stretch: Stretch; noise: EdgeNoise }[] = [];
  // One point further each way, as an interpolated edge can reach into the window from outside.
  for (let i = Math.max(0, from - 1); i <= Math.min(to, frequenciesHz.length - 1); i++) {
    const state = meets(margins, i);
    if (state === null) hasGaps = true;
    if (!state) continue;
    const [first, last] = [
      runEnd(frequenciesHz, margins, i, -1),
      runEnd(frequenciesHz, margins, i, 1),
    ];
    const low = edgeOf(frequenciesHz, margins, first.point, last.point, -1);
    const high = edgeOf(frequenciesHz, margins, last.point, first.point, 1);
    i = last.point;
    if (low.hz > window[1] || high.hz < window[0]) continue;
    found.push({
      stretch: {
        lowHz: low.hz,
        highHz: high.hz,
        lowLimitedBy: low.limitedBy,
        highLimitedBy: high.limitedBy,
      },
      noise: { lowHz: low.noiseHz, highHz: high.noiseHz, isRough: first.isRough || last.isRough },
    });
  }
  const ofPeak = conditions.flatMap(({ range }) => (range ? [range] : []));
  const isOfPeak = ({ lowHz, highHz }: Stretch): number =>
    Number(overlaps([[lowHz, highHz]], ofPeak));
  found.sort(
    (a, b) => isOfPeak(b.stretch) - isOfPeak(a.stretch) || widthHz(b.stretch) - widthHz(a.stretch),
  );
  return {
    stretches: found.map(({ stretch }) => stretch),
    notJudged: [...notJudged],
    hasGaps,
    edgeNoises: found.map((own) => own.noise),
  };
}

function marginsOf(
  traces: Traces,
  noise: Noise,
  conditions: readonly Condition[],
  bound: Bounds,
): Margin[] {
  return conditions.flatMap(({ criterion: { key, metric }, min, max }) => {
    const lower = bound(metric, -1);
    const upper = bound(metric, 1);
    const margin = (series: Series): Margin => ({
      criterion: key,
      series,
      sigma: metricSigma(traces, metric, noise),
      maxSigma: MAX_SIGMA[metric.trace.form === 'phase' ? '°' : 'dB'],
    });
    return [
      ...(min === -Infinity ? [] : [margin((i) => lower(i) - min)]),
      ...(max === Infinity ? [] : [margin((i) => max - upper(i))]),
    ];
  });
}

export function widthHz({ lowHz, highHz }: { lowHz: number; highHz: number }): number {
  return highHz - lowHz;
}

export function limitedBy(stretch: Stretch, edge: 'lowHz' | 'highHz'): string {
  return edge === 'lowHz' ? stretch.lowLimitedBy : stretch.highLimitedBy;
}

export function isCut(stretch: Stretch): boolean {
  return stretch.lowLimitedBy === 'sweep' || stretch.highLimitedBy === 'sweep';
}
