// The noise on a trace, from the trace itself. docs/acceptance.md has the rule.
import { median, SIGMA_PER_MEDIAN } from '../../network/numeric.js';
import { fromDb, toDb, wrapDegrees } from '../../network/units.js';
import type { Metric } from '../../parts/kind.js';
import type { Series } from '../traces/series.js';
import { vswrOf, type Traces } from '../traces/traces.js';

/** A sixth difference leaves next to nothing of a smooth curve, and √924 times the noise. */
const ORDER = 6;
const NOISE_GAIN = Math.sqrt(924);
/** Differences on each side of a point. Their median ignores a spike, and is good to a fifth. */
const REACH = 30;
const MIN_DIFFERENCES = 20;

/** The standard deviation of a series around a point; 0 where it is too short to tell. */
function scatterAt(series: Series, count: number, point: number): number {
  const length = Math.min(count, 2 * REACH + ORDER);
  const from = Math.max(0, Math.min(count - length, point - (length >> 1)));
  const values: number[] = [];
  for (let k = 0; k < length; k++) values.push(series(from + k));
  for (let order = 1; order <= ORDER; order++)
    for (let k = 0; k + order < length; k++) values[k] = values[k + 1] - values[k];
  const sizes = values
    .slice(0, Math.max(0, length - ORDER))
    .filter(Number.isFinite)
    .map(Math.abs);
  return sizes.length < MIN_DIFFERENCES ? 0 : (SIGMA_PER_MEDIAN * median(sizes)) / NOISE_GAIN;
}

/** At a point: how far so many standard deviations, up or down, move its value, or one that lies `offset` from it. */
export type Noise = (point: number) => (sigmas: number, offset?: number) => number;

/** Noise adds to a term's size whatever its level, so it is found there and not in dB. */
export function levelNoise(db: Series, count: number, reading: Metric['reading'] = 'plain'): Noise {
  return (point) => {
    const ownDb = db(point);
    const share = scatterAt((i) => fromDb(db(i) - ownDb), count, point);
    const moveDb = (sigmas: number, offsetDb = 0): number =>
      toDb(Math.max(0, 1 + (sigmas * share) / fromDb(offsetDb)));
    if (reading === 'vswr') return (sigmas) => vswrOf(ownDb + moveDb(sigmas)) - vswrOf(ownDb);
    return reading === 'loss' ? (sigmas, offsetDb = 0) => -moveDb(-sigmas, -offsetDb) : moveDb;
  };
}

export function seriesNoise(series: Series, count: number, isPhase = false): Noise {
  return (point) => {
    const own = series(point);
    const sigma = scatterAt(isPhase ? (i) => wrapDegrees(series(i) - own) : series, count, point);
    return (sigmas) => sigmas * sigma;
  };
}

export function metricNoise(traces: Traces, { trace, reading }: Metric): Noise {
  const values = traces[trace.key];
  const series: Series = (i) => values[i];
  return trace.form === 'level'
    ? levelNoise(series, values.length, reading)
    : seriesNoise(series, values.length, trace.form === 'phase');
}
