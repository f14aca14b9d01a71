// Carries the errors of the terms through to a band's shift and passband.
import { COVERAGE_FACTOR } from '../../network/numeric.js';
import { sampleAt } from '../../network/sweep.js';
import type { Indicator, Trace } from '../../parts/kind.js';
import { boundsOf, opposite } from '../budget/bounds.js';
import type { Budget, Side } from '../budget/budget.js';
import { orNull } from '../traces/series.js';
import type { BandReference } from './band-reference.js';
import { toPassband } from './band-results.js';
import { found, type Feature } from './feature.js';
import { findStretches, type Stretches } from './passband.js';
import type { BandResults, BandUncertainty } from './record.js';
import type { Shift } from './shift.js';
import { lobeIndicator, lobeOf, type Survey } from './survey.js';
import type { BandWindow } from './window.js';

/** The stretches that meet the criteria with every error against the part, and with every error in its favour. */
export interface GuardedStretches {
  readonly certain: Stretches;
  readonly possible: Stretches;
}

export function guardedStretches(
  survey: Survey,
  where: BandWindow,
  budget: Budget,
): GuardedStretches {
  if (budget.sources.length === 0) return { certain: survey, possible: survey };
  const { traces, noise } = survey;
  const bounds = boundsOf(traces, where.kind, where.band.criteria, budget);
  return {
    certain: findStretches(traces, noise, where, bounds),
    possible: findStretches(traces, noise, where, (metric, side) => bounds(metric, opposite(side))),
  };
}

function errorDbAt({ traces }: Survey, { key, terms }: Trace, hz: number, budget: Budget): number {
  const db = traces[key];
  const { boundDb } = budget.of(terms[0]);
  return sampleAt(traces.frequenciesHz, (i) => db[i] - boundDb(i, db[i], -1, 0), hz);
}

/** How far the errors can move the feature that gives a band's centre. */
function featureErrorHz(
  indicator: Indicator | undefined,
  feature: Feature,
  survey: Survey,
  { certain, possible }: GuardedStretches,
  budget: Budget,
): number {
  const lobe = lobeOf(survey);
  if (indicator?.mark === 'lobe' && lobe) {
    const atEdgesDb = [lobe.lowHz, lobe.highHz].map((hz) =>
      errorDbAt(survey, indicator.trace, hz, budget),
    );
    return (feature.hzPerDb * Math.hypot(...atEdgesDb)) / Math.SQRT2;
  }
  if (indicator?.mark === 'null') {
    const { added } = budget.of(indicator.trace.terms[0]);
    const atNull = sampleAt(survey.traces.frequenciesHz, added, feature.frequencyHz);
    return Math.hypot(budget.stated.magnitudeDb * feature.hzPerDb, atNull * feature.hzPerLinear);
  }
  if (indicator?.mark === 'cutoff')
    return feature.hzPerDb * errorDbAt(survey, indicator.trace, feature.frequencyHz, budget);
  const outer = possible.stretches.at(0);
  if (!outer) return 0;
  // The midpoint moves furthest with one edge at its outer bound and the other at its inner.
  const inner = certain.stretches.at(0) ?? { lowHz: outer.highHz, highHz: outer.lowHz };
  const midpointsHz = [(outer.lowHz + inner.highHz) / 2, (inner.lowHz + outer.highHz) / 2];
  return Math.max(...midpointsHz.map((hz) => Math.abs(hz - feature.frequencyHz)));
}

/** Null where the budget holds nothing but noise. */
export function bandUncertainty(
  survey: Survey,
  guarded: GuardedStretches,
  { lobe, centerHz }: BandResults,
  shift: Shift | null,
  reference: BandReference,
  budget: Budget,
): BandUncertainty | null {
  if (budget.sources.length === 0) return null;
  const {
    kind,
    band: { center, designHz },
  } = reference;
  const indicator = kind.indicators.find(({ key }) => key === center);
  const own = found(survey.features[center]);
  const model = found(reference.survey.features[center]);
  const shiftPercent =
    shift &&
    own &&
    model &&
    Math.hypot(
      (100 * featureErrorHz(indicator, own, survey, guarded, budget)) / model.frequencyHz,
      COVERAGE_FACTOR * shift.noisePercent,
    );
  // The centre divides the width, so its error counts too.
  const centerBoundHz = (side: Side): number =>
    (centerHz ?? designHz) + (side * reference.centerHz * (shiftPercent ?? 0)) / 100;
  const ofLobe = lobeIndicator(kind);
  const isJudged = survey.notJudged.length === 0;
  return {
    includesFixture: budget.sources.includes('fixture'),
    shiftPercent,
    peakCouplingDb:
      lobe && ofLobe
        ? orNull(errorDbAt(survey, ofLobe.trace, (lobe.lowHz + lobe.highHz) / 2, budget))
        : null,
    certainPassband: isJudged
      ? toPassband(guarded.certain.stretches.at(0), centerBoundHz(1))
      : null,
    possiblePassband: toPassband(guarded.possible.stretches.at(0), centerBoundHz(-1)),
  };
}
