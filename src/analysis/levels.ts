// Levels at the centre, at worst, and against the model.
import { sampleAt } from '../network/sweep.js';
import { indexRange } from '../network/transform.js';
import { fromDb, wrapDegrees } from '../network/units.js';
import type { Criteria, RangeHz } from '../plan/plan.js';
import type { AtCenter, Deviation, Difference, Worst } from './comparison.js';
import { extremes, furthest, orNull, type Reading } from './series.js';
import { METRICS, metricsOf, type Metric, type Traces } from './traces.js';

function byMetric<T>(value: (metric: Metric) => T): Record<Metric, T> {
  return Object.fromEntries(METRICS.map((metric) => [metric, value(metric)])) as Record<Metric, T>;
}

export function levelsAt(traces: Traces, criteria: Criteria, frequencyHz: number): AtCenter {
  const metrics = metricsOf(traces, criteria);
  const level = (metric: Metric): number | null =>
    orNull(sampleAt(traces.frequenciesHz, metrics[metric], frequencyHz));
  return { frequencyHz, ...byMetric(level) };
}

export function worstLevels(
  traces: Traces,
  criteria: Criteria,
  rangeHz: RangeHz,
  over: Worst['over'],
): Worst {
  const metrics = metricsOf(traces, criteria);
  const worst = (metric: Metric): Reading | null => {
    const both = extremes(traces.frequenciesHz, metrics[metric], rangeHz);
    if (!both?.complete) return null;
    if (metric === 'couplingDb' || metric === 'phaseDegrees')
      return furthest(both, criteria[metric]);
    return metric === 'insertionLossDb' ? both.max : both.min;
  };
  return { over, rangeHz, ...byMetric(worst) };
}

/** Both sets of traces are cuts of one grid; only the points that they share are used. */
export function deviationFrom(model: Traces, traces: Traces, range: RangeHz): Deviation {
  const [a, b] = [model.frequenciesHz, traces.frequenciesHz];
  const shared: RangeHz = [
    Math.max(range[0], a.at(0) ?? Infinity, b.at(0) ?? Infinity),
    Math.min(range[1], a.at(-1) ?? 0, b.at(-1) ?? 0),
  ];
  const [from, to] = indexRange(b, ...shared);
  const offset = indexRange(a, ...shared)[0] - from;
  const differ = (
    key: keyof Traces,
    minus: (own: number, ideal: number) => number,
  ): Difference | null => {
    const [own, ideal] = [traces[key], model[key]];
    let [squares, count, worst, worstHz] = [0, 0, 0, b[from]];
    for (let i = from; i < to; i++) {
      const difference = minus(own[i], ideal[i + offset]);
      if (Number.isNaN(difference)) continue;
      squares += difference ** 2;
      count++;
      if (Math.abs(difference) > Math.abs(worst)) [worst, worstHz] = [difference, b[i]];
    }
    return count === 0 ? null : { rms: Math.sqrt(squares / count), worst, worstHz };
  };
  const inDb = (own: number, ideal: number): number => own - ideal;
  const linear = (own: number, ideal: number): number => fromDb(own) - fromDb(ideal);
  return {
    rangeHz: to > from ? shared : range,
    points: to - from,
    s21Db: differ('s21Db', inDb),
    s31Db: differ('s31Db', inDb),
    phaseDegrees: differ('phaseDegrees', (own, ideal) => wrapDegrees(own - ideal)),
    s11Linear: differ('s11Db', linear),
    s41Linear: differ('s41Db', linear),
  };
}
