// Carries the plan's uncertainty, and what a fixture's removal leaves, through to the results.
// docs/acceptance.md has the rule.
import { termError, type TermError } from '../../correction/removal-error.js';
import type { Aligned } from '../../correction/steps.js';
import type { Term } from '../../network/network.js';
import { sampleAt } from '../../network/sweep.js';
import { DEGREES_PER_RADIAN, fromDb, toDb } from '../../network/units.js';
import { level } from '../../parts/common.js';
import { shouldBeZero, type Criteria, type Kind, type Trace } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import type { Plan, Uncertainty } from '../../plan/plan.js';
import type { BandResults, BandUncertainty } from '../comparison.js';
import { found } from '../bands/feature.js';
import { toPassband } from '../bands/band-results.js';
import {
  findStretches,
  plainStretches,
  type Bounds,
  type Side,
  type Stretches,
} from '../bands/passband.js';
import type { BandReference } from '../reference.js';
import { orNull, type Series } from '../traces/series.js';
import type { Shift } from '../bands/shift.js';
import { lobeIndicator, type BandWindow, type Survey } from '../bands/survey.js';
import { metricOf, readAs, type Traces } from '../traces/traces.js';

/** The stated uncertainties are two standard deviations. */
const STATED_DEVIATIONS = 2;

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
function addedError(errors: Errors, term: Term, direction: keyof TermError): Series {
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

/** The stretches that meet the criteria if every error favours the part. */
export function possibleStretches(
  traces: Traces,
  where: BandWindow,
  errors: Errors | null,
): Stretches {
  if (!errors) return plainStretches(traces, where);
  const bounds = boundsOf(traces, where.kind, where.band.criteria, errors);
  return findStretches(traces, where, (metric, side) => bounds(metric, -side as Side));
}

export function bandUncertainty(
  survey: Survey,
  results: BandResults,
  shift: Shift | null,
  reference: BandReference,
  errors: Errors,
): BandUncertainty {
  const { center, designHz, criteria } = reference.band;
  const { traces } = survey;
  const { kind } = reference;
  const certain = findStretches(traces, reference, boundsOf(traces, kind, criteria, errors));
  const possible = possibleStretches(traces, reference, errors);
  const errorDbAt = ({ key, terms }: Trace, hz: number): number => {
    const lowest = termBound((i) => traces[key][i], terms[0], errors, -1);
    return sampleAt(traces.frequenciesHz, (i) => traces[key][i] - lowest(i), hz);
  };
  const { lobe } = results;
  const [indicator, ofLobe] = [
    kind.indicators.find(({ key }) => key === center),
    lobeIndicator(kind),
  ];
  const [inner, outer] = [certain.stretches.at(0), possible.stretches.at(0)];
  const own = found(survey.features[center]);
  const model = found(reference.survey.features[center]);
  let shiftPercent: number | null = null;
  if (shift && own && model) {
    let errorHz = 0;
    if (indicator?.mark === 'lobe' && lobe) {
      errorHz =
        (own.hzPerDb *
          Math.hypot(
            errorDbAt(indicator.trace, lobe.lowHz),
            errorDbAt(indicator.trace, lobe.highHz),
          )) /
        Math.SQRT2;
    } else if (indicator?.mark === 'null') {
      const added = sampleAt(
        traces.frequenciesHz,
        addedError(errors, indicator.trace.terms[0], 'along'),
        own.frequencyHz,
      );
      errorHz = Math.hypot(errors.magnitudeDb * own.hzPerDb, added * own.hzPerLinear);
    } else if (outer) {
      // The midpoint moves furthest with one edge at its outer bound and the other at its inner.
      const { lowHz, highHz } = inner ?? { lowHz: outer.highHz, highHz: outer.lowHz };
      const midpointsHz = [(outer.lowHz + highHz) / 2, (lowHz + outer.highHz) / 2];
      errorHz = Math.max(...midpointsHz.map((hz) => Math.abs(hz - own.frequencyHz)));
    }
    shiftPercent = Math.hypot(
      (100 * errorHz) / model.frequencyHz,
      STATED_DEVIATIONS * shift.noisePercent,
    );
  }
  // The centre divides the width, so its error counts too.
  const centerHz = (side: Side): number =>
    (results.centerHz ?? designHz) + (side * designHz * (shiftPercent ?? 0)) / 100;
  const judged = survey.notJudged.length === 0;
  return {
    includesFixture: errors.removal !== null,
    shiftPercent,
    peakCouplingDb:
      lobe && ofLobe ? orNull(errorDbAt(ofLobe.trace, (lobe.lowHz + lobe.highHz) / 2)) : null,
    certainPassband: judged ? toPassband(inner, centerHz(1)) : null,
    possiblePassband: toPassband(outer, centerHz(-1)),
  };
}
