// Carries the plan's uncertainty, and what a fixture's removal leaves, through to the results.
// docs/acceptance.md has the rule.
import { termError, type TermError } from '../../correction/removal-error.js';
import type { Aligned } from '../../correction/steps.js';
import type { Term } from '../../network/network.js';
import { DEGREES_PER_RADIAN, fromDb, toDb } from '../../network/units.js';
import { level } from '../../parts/common.js';
import { shouldBeZero, type Criteria, type Kind, type Metric } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import type { Plan, Uncertainty } from '../../plan/plan.js';
import type { Series } from '../traces/series.js';
import { metricOf, readAs, type Traces } from '../traces/traces.js';

export type Side = -1 | 1;
/** The lower (−1) or upper (+1) bound of a result at each point. */
export type Bounds = (metric: Metric, side: Side) => Series;

/** All that is known of the errors of one aligned network. */
export interface Errors extends Uncertainty {
  readonly kind: Kind;
  /** What the removal of a fixture leaves in a term. */
  readonly removal: ((term: Term) => TermError) | null;
}

export function errorsOf({ network, error }: Aligned, plan: Plan): Errors | null {
  const [stated, kind] = [plan.uncertainty, kindOf(plan)];
  if (!error) return stated && { ...stated, kind, removal: null };
  const known: TermError[] = [];
  return {
    ...(stated ?? { magnitudeDb: 0, phaseDegrees: 0, directivityDb: null }),
    kind,
    removal: ([row, column]) =>
      (known[row * network.ports + column] ??= termError(network, error, row, column)),
  };
}

/** Residual directivity adds to the terms that should be zero: reflections and isolated paths. */
function leakage({ directivityDb, kind }: Errors, term: Term): number {
  return shouldBeZero(kind, term) && directivityDb !== null ? fromDb(-directivityDb) : 0;
}

/** The error that is added to a term whatever its size, along the term or across it. */
export function addedError(errors: Errors, term: Term, direction: keyof TermError): Series {
  const [leak, left] = [leakage(errors, term), errors.removal?.(term)[direction]];
  return left ? (i) => Math.sqrt(leak ** 2 + left(i) ** 2) : () => leak;
}

/** A bound on |Sij| in dB, with the errors combined as a root sum of squares. */
export function termBound(db: Series, term: Term, errors: Errors, side: Side): Series {
  if (leakage(errors, term) === 0 && !errors.removal)
    return (i) => db(i) + side * errors.magnitudeDb;
  const added = addedError(errors, term, 'along');
  const share = Math.abs(fromDb(side * errors.magnitudeDb) - 1);
  return (i) => {
    const size = fromDb(db(i));
    return toDb(Math.max(0, size + side * Math.sqrt((share * size) ** 2 + added(i) ** 2)));
  };
}

/** The error of a term's phase. */
export function termErrorDegrees(db: Series, term: Term, errors: Errors): Series {
  if (leakage(errors, term) === 0 && !errors.removal) return () => errors.phaseDegrees;
  const added = addedError(errors, term, 'across');
  return (i) =>
    Math.hypot(
      errors.phaseDegrees,
      Math.asin(Math.min(1, added(i) / fromDb(db(i)))) * DEGREES_PER_RADIAN,
    );
}

export function boundsOf(
  traces: Traces,
  kind: Kind,
  criteria: Criteria,
  errors: Errors | null,
): Bounds {
  return (metric, side) => {
    const value = metricOf(traces, metric, kind, criteria);
    const { form, terms } = metric.trace;
    // The stated errors say nothing of how fast a phase error changes, so a delay gets no interval.
    if (!errors || form === 'delay') return value;
    const levels = terms
      .map((term) => traces[level(term).key])
      .map(
        (db): Series =>
          (i) =>
            db[i],
      );
    if (form === 'level') {
      // A loss is the negative of a level, so its upper bound is the level's lower one.
      return readAs(
        metric,
        termBound(levels[0], terms[0], errors, (metric.reading === 'loss' ? -side : side) as Side),
      );
    }
    const [a, b] = terms.map((term, k): Series => {
      if (form === 'phase') return termErrorDegrees(levels[k], term, errors);
      const bound = termBound(levels[k], term, errors, (k === 0 ? side : -side) as Side);
      return (i) => bound(i) - levels[k](i);
    });
    return (i) => value(i) + side * Math.hypot(a(i), b(i));
  };
}
