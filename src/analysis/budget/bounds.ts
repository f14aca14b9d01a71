// Carries the errors of the terms through to a metric.
import type { Noise } from '../../network/noise.js';
import { DEGREES_PER_RADIAN, fromDb, toDb } from '../../network/units.js';
import { level } from '../../parts/common.js';
import type { Criteria, Kind, Metric } from '../../parts/kind.js';
import type { Series } from '../traces/series.js';
import { metricOf, readAs, type Traces } from '../traces/traces.js';
import type { Budget, Side } from './budget.js';

/** The lower (−1) or upper (+1) bound of a metric at each point. */
export type Bounds = (metric: Metric, side: Side) => Series;

export function opposite(side: Side): Side {
  return side > 0 ? -1 : 1;
}

/** With so many standard deviations of the noise in them. A group delay has bounds of its own: see group-delay.ts. */
export function boundsOf(
  traces: Traces,
  kind: Kind,
  criteria: Criteria,
  budget: Budget,
  sigmas = 0,
): Bounds {
  return (metric, side) => {
    const { form, terms } = metric.trace;
    if (form === 'level') {
      const db = traces[metric.trace.key];
      return levelBound(metric, (i) => db[i], budget, side, sigmas);
    }
    const all = terms.map((term) => ({
      db: traces[level(term).key],
      ...budget.of(term),
    }));
    const [first, second] = all;
    const errorOf = ({ db, boundDb, errorDegrees }: typeof first, way: Side, i: number): number =>
      form === 'phase' ? errorDegrees(i, db[i], sigmas) : boundDb(i, db[i], way, sigmas) - db[i];
    const value = metricOf(traces, metric, kind, criteria);
    // Any two terms may be the ends of a spread.
    const mostOf = (way: Side, i: number): number =>
      Math.max(...all.map((own) => Math.abs(errorOf(own, way, i))));
    if (all.length > 2) return (i) => value(i) + side * Math.hypot(mostOf(1, i), mostOf(-1, i));
    return (i) =>
      value(i) + side * Math.hypot(errorOf(first, side, i), errorOf(second, opposite(side), i));
  };
}

/** Of a metric of one term, whose level is `db`. */
export function levelBound(
  metric: Metric,
  db: Series,
  budget: Budget,
  side: Side,
  sigmas: number,
): Series {
  const { boundDb } = budget.of(metric.trace.terms[0]);
  // A loss is the negative of a level, so its upper bound is the level's lower one.
  const ofLevel = metric.reading === 'loss' ? opposite(side) : side;
  return readAs(metric, (i) => boundDb(i, db(i), ofLevel, sigmas));
}

/** The standard deviation of a level, a difference of levels or a phase, in dB or degrees. */
export function metricSigma(traces: Traces, { trace }: Metric, noise: Noise): Series {
  return (i) => {
    const shares = trace.terms.map((term) => noise(term)(i) / fromDb(traces[level(term).key][i]));
    const share = shares.length > 2 ? Math.SQRT2 * Math.max(...shares) : Math.hypot(...shares);
    return trace.form === 'phase' ? share * DEGREES_PER_RADIAN : toDb(1 + share);
  };
}
