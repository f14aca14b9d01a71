// A metric of the part with its errors, as it is or against the golden unit.
import { boundsOf, levelBound, opposite } from '../analysis/budget/bounds.js';
import type { Budget, Side } from '../analysis/budget/budget.js';
import type { Analysis } from '../analysis/compare.js';
import { kindOfResult } from '../analysis/comparison.js';
import type { Series } from '../analysis/traces/series.js';
import { levelSeries, metricOf, readAs, tracesOf, type Traces } from '../analysis/traces/traces.js';
import type { Network } from '../network/network.js';
import { EXPLAINED_SIGMAS, showsNoise } from '../network/noise.js';
import { indexRange } from '../network/transform.js';
import { DEGREES_PER_RADIAN, fromDb, wrapDegrees } from '../network/units.js';
import { level } from '../parts/common.js';
import { unitOf, type Criteria, type Metric } from '../parts/kind.js';
import type { Readings } from './evidence.js';

function tracesFor({ trace }: Metric, { comparison, aligned }: Analysis): Traces {
  const { measured } = comparison.traces;
  return trace.key in measured ? measured : tracesOf(aligned.network, [trace]);
}

export function metricReadings(metric: Metric, criteria: Criteria, analysis: Analysis): Readings {
  const { comparison, aligned, budget } = analysis;
  const { measured } = comparison.traces;
  const dbSign = unitOf(metric) !== 'dB' ? 0 : metric.reading === 'loss' ? -1 : 1;
  // The other ports' terms have no trace, and are read at only a few points.
  if (!(metric.trace.key in measured)) {
    const db = levelSeries(aligned.network, metric.trace.terms[0]);
    return {
      value: readAs(metric, db),
      bound: (side, sigmas) => levelBound(metric, db, budget, side, sigmas),
      dbSign,
    };
  }
  const kind = kindOfResult(comparison);
  return {
    value: metricOf(measured, metric, kind, criteria),
    bound: (side, sigmas) => boundsOf(measured, kind, criteria, budget, sigmas)(metric, side),
    dbSign,
  };
}

/** The golden unit on the part's sweep, over the span that the two share. */
export interface GoldenOnSweep {
  readonly network: Network;
  /** That of its own sweep, which has these frequencies. */
  readonly budget: Budget;
  readonly ownHz: Float64Array;
}

/** A term under this level is stopped or isolated, and may well lie in the noise. */
const FAINT_DB = -40;

/** The part less the golden unit, which was measured too, so that its error counts as well. */
export function goldenReadings(
  metric: Metric,
  analysis: Analysis,
  golden: GoldenOnSweep,
): Readings {
  const { trace } = metric;
  const [term] = trace.terms;
  const isPhase = trace.form === 'phase';
  const own = tracesFor(metric, analysis);
  const theirs = tracesOf(golden.network, [trace]);
  const { frequenciesHz } = own;
  const [offset] = indexRange(frequenciesHz, golden.network.frequenciesHz[0], Infinity);
  const levelKey = level(term).key;
  const ownDb: Series = (i) => own[levelKey][i];
  const theirDb: Series = (i) => theirs[levelKey][i - offset];
  const theirPoint: Series = (i) =>
    Math.min(golden.ownHz.length - 1, indexRange(golden.ownHz, frequenciesHz[i], Infinity)[0]);
  const difference: Series = (i) => {
    const plain = own[trace.key][i] - theirs[trace.key][i - offset];
    return isPhase ? wrapDegrees(plain) : plain;
  };
  const areFaint = (i: number): boolean => Math.max(ownDb(i), theirDb(i)) < FAINT_DB;
  // Two faint traces that differ by no more than their noise agree, however many dB or degrees that makes.
  const agreesInNoise = (i: number): boolean => {
    if (!areFaint(i)) return false;
    const sigma = Math.hypot(
      analysis.budget.noise(term)(i),
      golden.budget.noise(term)(theirPoint(i)),
    );
    const ownSize = fromDb(ownDb(i));
    const theirSize = fromDb(theirDb(i));
    const apart = isPhase
      ? 2 * Math.min(ownSize, theirSize) * Math.sin(difference(i) / 2 / DEGREES_PER_RADIAN)
      : ownSize - theirSize;
    return Math.abs(apart) < EXPLAINED_SIGMAS * sigma;
  };
  const errorOf = (
    budget: Budget,
    point: number,
    db: number,
    side: Side,
    sigmas: number,
  ): number => {
    const { boundDb, errorDegrees } = budget.of(term);
    return isPhase ? errorDegrees(point, db, sigmas) : boundDb(point, db, side, sigmas) - db;
  };
  return {
    value: (i) => (agreesInNoise(i) ? 0 : difference(i)),
    bound: (side, sigmas) => (i) => {
      if (agreesInNoise(i)) return 0;
      const ownError = errorOf(analysis.budget, i, ownDb(i), side, sigmas);
      const theirError = errorOf(golden.budget, theirPoint(i), theirDb(i), opposite(side), sigmas);
      const bound = difference(i) + side * Math.hypot(ownError, theirError);
      // On a sweep that is too short to show its noise, all of their difference may be noise.
      const mayAgree = areFaint(i) && !showsNoise(analysis.aligned.network);
      return mayAgree ? side * Math.max(0, side * bound) : bound;
    },
    // Two traces with the same null have none in their difference.
    dbSign: 0,
  };
}
