// The vertical axis of a panel. It is set by the criteria and the levels in band where there are any,
// so that a null or a resonance does not flatten them, and it always holds the limits.
import { meanDegrees } from '../analysis/traces.js';
import { quantile } from '../network/numeric.js';
import { indexRange } from '../network/transform.js';
import { wrapDegrees } from '../network/units.js';
import {
  criteriaInForce,
  nominalOf,
  type Criteria,
  type Metric,
  type Panel,
  type Trace,
} from '../parts/kind.js';
import { frequencyAxisHz, type Axis, type Plot } from './plot.js';

const DEEPEST_DB = 100;
/** A level at the centre that is lower than this is a fault, and does not set the axis. */
const WEAKEST_OUTPUT_DB = 60;

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

export function valueAxis(plot: Plot, panel: Panel): Axis {
  const limits = plot.limits
    .filter(({ key }) => panel.traces.some((trace) => trace.key === key))
    .flatMap(({ levels }) => levels);
  if (panel.scale === 'phase') return phaseAxis(plot, panel, limits);
  if (panel.scale === 'data' || plot.bands.length === 0) return dataAxis(plot, panel, limits);
  const [min, max] = panel.scale === 'nulls' ? nullsAxis(plot) : levelsAxis(plot, panel);
  return [Math.min(min, ...limits.map((db) => -roundUp(1 - db, 5))), max];
}

function metricOn({ kind }: Plot, { key }: Trace): Metric | undefined {
  return kind.metrics.find(({ trace }) => trace.key === key);
}

function nullsAxis({ kind, bands }: Plot): Axis {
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

function levelsAxis(plot: Plot, { traces }: Panel): Axis {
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
  { traces: [trace], middle }: Panel,
  limits: readonly number[],
): Axis {
  const values = shownValues(plot, trace, plot.series.slice(0, 1));
  const nominal = middle ?? 10 * Math.round(meanDegrees(Float64Array.from(values)) / 10);
  const off = (degrees: number): number => Math.abs(wrapDegrees(degrees - nominal));
  const inBands = plot.bands.flatMap(({ criteria, atCenter }) => [
    ...criteriaInForce(plot.kind, criteria)
      .filter(({ metric }) => metric.trace.key === trace.key)
      .map(
        ({ metric, limit }) =>
          Math.abs((nominalOf(plot.kind, metric, criteria) ?? nominal) - nominal) +
          3 * criteria[limit.field],
      ),
    off(atCenter[trace.key] ?? nominal) + 10,
  ]);
  const ofData = inBands.length > 0 ? [] : [quantile(values.map(off), 0.95) + 5 || 10];
  const reach = Math.max(...inBands, ...ofData, ...limits.map((degrees) => 1.5 * off(degrees)));
  return reach > 90 ? [-180, 180] : [nominal - roundUp(reach, 10), nominal + roundUp(reach, 10)];
}

/** The share of the values at each end that may lie off the axis, as nulls and spikes do. */
const OUTLYING = 0.02;
/** A level's nulls are followed this much further. */
const NULL_DEPTH_DB = 12;

function dataAxis(plot: Plot, { traces }: Panel, limits: readonly number[]): Axis {
  const isLevel = traces.every(({ form }) => form === 'level');
  const ends = traces.flatMap((trace) =>
    // The model's nulls have no floor, so only the part's own levels count downwards.
    plot.series.flatMap((source, k) => {
      const values = shownValues(plot, trace, [source]);
      if (values.length === 0) return [];
      const high = quantile(values, isLevel ? 1 : 1 - OUTLYING);
      const low = isLevel
        ? Math.max(quantile(values, 0), quantile(values, OUTLYING) - NULL_DEPTH_DB)
        : quantile(values, OUTLYING);
      return k === 0 || !isLevel ? [low, high] : [high];
    }),
  );
  const criteria = plot.bands.flatMap((band) =>
    traces.flatMap((trace) => criterionLevels(plot, trace, band.criteria)),
  );
  const all = [...ends, ...limits, ...criteria].map((value) =>
    isLevel ? Math.max(value, -DEEPEST_DB - 20) : value,
  );
  const [min, max] = all.length > 0 ? [Math.min(...all), Math.max(...all)] : [-50, 0];
  const span = Math.max(max - min, isLevel ? 1 : 0.1 * Math.abs(max), 0.01);
  const decade = 10 ** Math.floor(Math.log10(span / 6));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= span / 8) ?? 10);
  const top = roundUp(max + span / 20, step);
  return [-roundUp(span / 20 - min, step), isLevel && max <= 0 ? Math.min(top, step / 2) : top];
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
