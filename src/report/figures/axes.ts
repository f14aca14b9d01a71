// The vertical axis of a panel. It is set by the criteria and the levels in band where there are any,
// so that a null or a resonance does not flatten them, and it always holds the limits.
import { BLANK_DB } from '../../analysis/traces/group-delay.js';
import { extremes } from '../../analysis/traces/series.js';
import type { Traces } from '../../analysis/traces/traces.js';
import { quantile } from '../../network/numeric.js';
import type { RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { wrapDegrees } from '../../network/units.js';
import {
  criteriaInForce,
  nominalOf,
  type Criteria,
  type Panel,
  type Trace,
} from '../../parts/kind.js';
import { roundStep, type Range } from '../drawing/scale.js';
import { bandExtentHz, frequencyAxisHz, metricOn, nominalPhases, type Plot } from './plot.js';

const DEEPEST_DB = 100;
/** A null that is deeper than this is one of rounding or of noise. */
const DEEPEST_NULL_DB = 80;
/** A level at the centre that is lower than this is a fault, and does not set the axis. */
const WEAKEST_OUTPUT_DB = 60;

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** The range holds these values too, and grows by whole steps to do so. */
function holding([min, max]: Range, values: readonly number[], step: number): Range {
  const [low, high] = [Math.min(min, ...values), Math.max(max, ...values)];
  return [low < min ? -roundUp(-low, step) : min, high > max ? roundUp(high, step) : max];
}

function extremesOver({ key }: Trace, traces: Traces, range: RangeHz): number[] {
  const both = key in traces ? extremes(traces.frequenciesHz, (i) => traces[key][i], range) : null;
  return both ? [both.min.value, both.max.value] : [];
}

/** What no axis may cut off: the part wherever it has a limit, and each null of the part or a file in a band. */
function vitalValues(plot: Plot, panel: Panel): number[] {
  return panel.traces.flatMap((trace) => {
    const judged = plot.limits
      .filter(({ key }) => key === trace.key)
      .flatMap(({ range }) => extremesOver(trace, plot.series[0].traces, range));
    const sources = plot.series.filter(
      ({ isIdeal }) => !isIdeal && !plot.isLive && trace.form === 'level',
    );
    const inBands = plot.bands.flatMap((band) =>
      sources.flatMap(({ traces }) => extremesOver(trace, traces, bandExtentHz(plot, band))),
    );
    return [...judged, ...inBands].filter(
      (value) => trace.form !== 'level' || value > -DEEPEST_NULL_DB,
    );
  });
}

export function valueAxis(plot: Plot, panel: Panel): Range {
  const limits = plot.limits
    .filter(({ key }) => panel.traces.some((trace) => trace.key === key))
    .flatMap(({ levels }) => levels);
  const vital = vitalValues(plot, panel);
  if (panel.scale === 'phase') return phaseAxis(plot, panel, limits, vital);
  if (panel.scale === 'data' || plot.bands.length === 0)
    return dataAxis(plot, panel, [...limits, ...vital]);
  const [min, max] = panel.scale === 'nulls' ? nullsAxis(plot) : levelsAxis(plot, panel);
  return holding([Math.min(min, ...limits.map((db) => -roundUp(1 - db, 5))), max], vital, 5);
}

function nullsAxis({ kind, bands }: Plot): Range {
  const levels = bands.flatMap(({ criteria }) =>
    kind.criteria
      .filter(({ metric }) => metric.reading === 'loss')
      .map(
        ({ nominal, limit }) =>
          (nominal ? criteria[nominal.field] + 25 : criteria[limit.field] + 10) || 0,
      ),
  );
  return [-roundUp(Math.min(DEEPEST_DB, Math.max(50, ...levels)), 10), 0];
}

function levelsAxis(plot: Plot, { traces }: Panel): Range {
  const metric = metricOn(plot, traces[traces.length - 1]);
  const levels = plot.bands.flatMap(({ criteria, atCenter }) =>
    metric
      ? [
          nominalOf(plot.kind, metric, criteria) ?? 0,
          Math.min(WEAKEST_OUTPUT_DB, atCenter[metric.key] ?? 0),
        ]
      : [0],
  );
  const weakestDb = Math.min(DEEPEST_DB, Math.max(...levels));
  return weakestDb < 6 ? [-roundUp(weakestDb + 3, 1), 0] : [-roundUp(weakestDb + 4, 5), 1];
}

/** The values within the frequency axis, of the sources that are given. */
function shownValues(plot: Plot, { key }: Trace, sources: Plot['series']): number[] {
  return sources.flatMap(({ traces }) =>
    [
      ...(traces[key] ?? new Float64Array()).subarray(
        ...indexRange(traces.frequenciesHz, ...frequencyAxisHz(plot)),
      ),
    ].filter(Number.isFinite),
  );
}

function phaseAxis(
  plot: Plot,
  panel: Panel,
  limits: readonly number[],
  vital: readonly number[],
): Range {
  const [trace] = panel.traces;
  const nominals = nominalPhases(plot, panel);
  const off = (degrees: number): number =>
    Math.min(...nominals.map((nominal) => Math.abs(wrapDegrees(degrees - nominal))));
  const inBands = plot.bands.flatMap(({ criteria, atCenter }) => [
    ...criteriaInForce(plot.kind, criteria)
      .filter(({ metric }) => metric.trace.key === trace.key)
      .map(({ limit }) => 3 * criteria[limit.field]),
    (off(atCenter[trace.key] ?? NaN) || 0) + 10,
  ]);
  const ofData =
    inBands.length > 0
      ? []
      : [quantile(shownValues(plot, trace, plot.series.slice(0, 1)).map(off), 0.95) + 5 || 10];
  const reach = Math.max(
    ...inBands,
    ...ofData,
    ...limits.map((degrees) => 1.5 * off(degrees)),
    ...vital.map(off),
  );
  // A phase that is half a turn off lies at the very edge of its range, and must still show.
  const shown = reach > 90 ? 190 : reach;
  return [-roundUp(shown - Math.min(...nominals), 10), roundUp(Math.max(...nominals) + shown, 10)];
}

/** The share of the values at each end that may lie off the axis, as nulls and spikes do. */
export const OUTLYING = 0.02;
/** Past that, a level's nulls are followed this much further. */
const NULL_DEPTH_DB = 12;

export function levelEnds(db: readonly number[]): [low: number, high: number] {
  const floorDb = Math.min(-DEEPEST_NULL_DB, quantile(db, OUTLYING) - NULL_DEPTH_DB);
  // A computed zero has no depth to show.
  const real = db.filter((value) => value > BLANK_DB);
  return [Math.max(quantile(real.length > 0 ? real : db, 0), floorDb), quantile(db, 1)];
}

function dataAxis(plot: Plot, { traces }: Panel, limits: readonly number[]): Range {
  const isLevel = traces.every(({ form }) => form === 'level');
  const ends = traces.flatMap((trace) =>
    // An ideal model's nulls have no floor, so its levels do not count downwards.
    plot.series.flatMap((source, k) => {
      // An ideal directivity is infinite, and comes out as hundreds of dB.
      const values = shownValues(plot, trace, [source]).filter(
        (value) => k === 0 || trace.form !== 'difference' || Math.abs(value) < DEEPEST_DB,
      );
      if (values.length === 0) return [];
      if (isLevel && k === 0) return levelEnds(values);
      if (isLevel)
        return levelEnds(values)
          .slice(source.isIdeal ? 1 : 0)
          .map((db) => Math.max(db, -DEEPEST_NULL_DB));
      return [quantile(values, OUTLYING), quantile(values, 1 - OUTLYING)];
    }),
  );
  const criteria = plot.bands.flatMap((band) =>
    traces.flatMap((trace) => criterionLevels(plot, trace, band.criteria)),
  );
  return roundedAxis([...ends, ...limits, ...criteria], isLevel);
}

/** From one round value to another, with a little room around these values. */
export function roundedAxis(values: readonly number[], isLevel = false): Range {
  const all = values.map((value) => (isLevel ? Math.max(value, -DEEPEST_DB - 20) : value));
  const [min, max] = all.length > 0 ? [Math.min(...all), Math.max(...all)] : [-50, 0];
  const span = Math.max(max - min, isLevel ? 1 : 0.1 * Math.abs(max), 0.01);
  const step = roundStep(span / 8);
  const top = roundUp(max + span / 20, step);
  return [-roundUp(span / 20 - min, step), isLevel && max <= 0 ? Math.min(top, step / 2) : top];
}

/** A window at a weaker level than this is a sliver of a panel that also shows the through path. */
const WEAK_DB = -6;
/** The part's own level is kept in view if it lies this near its window. */
const NEAR_DB = 6;

/** Around a trace's criteria and limits; null if it has none, or they show well enough as it is. */
export function windowAxis(plot: Plot, trace: Trace): Range | null {
  const window = [
    ...plot.bands.flatMap(({ criteria }) => criterionLevels(plot, trace, criteria)),
    ...plot.limits.filter(({ key }) => key === trace.key).flatMap(({ levels }) => levels),
  ];
  const [low, high] = [Math.min(...window), Math.max(...window)];
  if (window.length === 0 || high > WEAK_DB || high - low > NEAR_DB) return null;
  const own = plot.bands
    .map(({ atCenter }) => -(atCenter[metricOn(plot, trace)?.key ?? ''] ?? NaN))
    .filter((db) => db > low - NEAR_DB && db < high + NEAR_DB);
  return [-roundUp(1 - Math.min(low, ...own), 0.5), roundUp(Math.max(high, ...own) + 0.25, 0.5)];
}

/** A limit that follows the part's own best level has no fixed place. */
export function criterionLevels({ kind }: Plot, { key }: Trace, criteria: Criteria): number[] {
  return criteriaInForce(kind, criteria)
    .filter(({ metric, rule }) => metric.trace.key === key && rule !== 'nearBest')
    .flatMap(({ metric, rule, limit }) => {
      const [nominal, reach] = [nominalOf(kind, metric, criteria) ?? NaN, criteria[limit.field]];
      const sign = metric.reading === 'loss' ? -1 : 1;
      return rule === 'atLeast' ? [sign * reach] : [sign * nominal - reach, sign * nominal + reach];
    });
}
