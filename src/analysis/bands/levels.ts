// Levels at the centre, at worst, and against the model.
import { sampleAt, spanOf, type RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { fromDb, wrapDegrees } from '../../network/units.js';
import { nominalOf, shouldBeZero, type Kind, type Metric, type Trace } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import type { Plan } from '../../plan/plan.js';
import {
  extremes,
  furthest,
  orNull,
  type Series,
  type ValueAtFrequency,
} from '../traces/series.js';
import { metricOf, type Traces } from '../traces/traces.js';
import type { AtCenter, Deviation, Difference, RangeLevels, Worst } from './record.js';
import type { BandWindow } from './window.js';

function byMetric<T>({ metrics }: Kind, value: (metric: Metric) => T): Record<string, T> {
  return Object.fromEntries(metrics.map((metric) => [metric.key, value(metric)]));
}

export function levelsAt(
  traces: Traces,
  { kind, band }: BandWindow,
  frequencyHz: number,
): AtCenter {
  const level = (metric: Metric): number | null =>
    orNull(
      sampleAt(traces.frequenciesHz, metricOf(traces, metric, kind, band.criteria), frequencyHz),
    );
  return { frequencyHz, ...byMetric(kind, level) };
}

export function worstLevels(
  traces: Traces,
  { kind, band }: BandWindow,
  rangeHz: RangeHz,
  over: Worst['over'],
): Worst {
  const worst = (metric: Metric): ValueAtFrequency | null => {
    const both = extremes(
      traces.frequenciesHz,
      metricOf(traces, metric, kind, band.criteria),
      rangeHz,
    );
    if (!both?.complete) return null;
    if (metric.worst !== 'furthest') return both[metric.worst];
    return furthest(both, nominalOf(kind, metric, band.criteria) ?? both.min.value);
  };
  return { over, rangeHz, ...byMetric(kind, worst) } as Worst;
}

/** A trace that should be zero differs as a linear magnitude, as dB explode at a null. */
export function deviationKey(kind: Kind, { key, form, terms }: Trace): string {
  return form === 'level' && shouldBeZero(kind, terms[0]) ? key.replace(/Db$/, 'Linear') : key;
}

/** Over the points from `from` up to `to` at which there is a difference; null if there is none. */
export function differenceOver(
  frequenciesHz: Float64Array,
  [from, to]: readonly [number, number],
  difference: Series,
): Difference | null {
  let [squares, count, worst, worstHz] = [0, 0, 0, frequenciesHz[from]];
  for (let i = from; i < to; i++) {
    const value = difference(i);
    if (Number.isNaN(value)) continue;
    squares += value ** 2;
    count++;
    if (Math.abs(value) <= Math.abs(worst)) continue;
    worst = value;
    worstHz = frequenciesHz[i];
  }
  return count === 0 ? null : { rms: Math.sqrt(squares / count), worst, worstHz };
}

/** Both sets of traces are cuts of one grid; only the points that they share are used. */
export function deviationFrom(
  model: Traces,
  traces: Traces,
  kind: Kind,
  range: RangeHz,
): Deviation {
  const [a, b] = [model.frequenciesHz, traces.frequenciesHz];
  const shared: RangeHz = [
    Math.max(range[0], a.at(0) ?? Infinity, b.at(0) ?? Infinity),
    Math.min(range[1], a.at(-1) ?? 0, b.at(-1) ?? 0),
  ];
  const [from, to] = indexRange(b, ...shared);
  const offset = indexRange(a, ...shared)[0] - from;
  const differences = kind.deviations.map((trace) => {
    const [own, ideal, key] = [traces[trace.key], model[trace.key], deviationKey(kind, trace)];
    const plain: Series = (i) => own[i] - ideal[i + offset];
    const linear: Series = (i) => fromDb(own[i]) - fromDb(ideal[i + offset]);
    const wrapped: Series = (i) => wrapDegrees(plain(i));
    const ofLevel = key === trace.key ? plain : linear;
    const difference = trace.form === 'phase' ? wrapped : ofLevel;
    return [key, differenceOver(b, [from, to], difference)] as const;
  });
  return {
    rangeHz: to > from ? shared : range,
    points: to - from,
    ...Object.fromEntries(differences),
  } as Deviation;
}

export function rangeLevels(traces: Traces, plan: Plan): RangeLevels[] {
  const kind = kindOf(plan);
  const whole =
    plan.bands.length === 0
      ? [{ range: spanOf(traces.frequenciesHz), criteria: plan.criteria }]
      : [];
  return (plan.specs.length > 0 ? plan.specs : whole).map(({ range, criteria }) => ({
    rangeHz: range,
    levels: byMetric(kind, (metric) => {
      const both = extremes(traces.frequenciesHz, metricOf(traces, metric, kind, criteria), range);
      return both?.complete ? { min: both.min, max: both.max } : null;
    }),
  }));
}
