// Carries the plan's uncertainty, and what a fixture's removal leaves, through to the figures.
// docs/acceptance.md has the rule.
import { termError, type TermError } from '../correction/removal-error.js';
import type { Aligned } from '../correction/steps.js';
import { sampleAt } from '../network/sweep.js';
import { DEGREES_PER_RADIAN, fromDb, toDb } from '../network/units.js';
import type { Criteria, Term, Uncertainty } from '../plan/plan.js';
import type { BandFigures, BandUncertainty } from './comparison.js';
import { found } from './feature.js';
import { toPassband } from './figures.js';
import { findStretches, type Bounds, type Side, type Stretches } from './passband.js';
import type { BandReference } from './reference.js';
import { orNull, type Series } from './series.js';
import type { Shift } from './shift.js';
import type { Survey } from './survey.js';
import { metricsOf, type Traces } from './traces.js';

/** The stated uncertainties are two standard deviations. */
const COVERAGE_FACTOR = 2;

/** All that is known of the errors of one aligned network. */
export interface Errors extends Uncertainty {
  /** What the removal of a fixture leaves in a term. */
  readonly removal: ((term: Term) => TermError) | null;
}

export function errorsOf({ network, error }: Aligned, stated: Uncertainty | null): Errors | null {
  if (!error) return stated && { ...stated, removal: null };
  const known: TermError[] = [];
  return {
    ...(stated ?? { magnitudeDb: 0, phaseDegrees: 0, directivityDb: null }),
    removal: ([row, column]) =>
      (known[row * network.ports + column] ??= termError(network, error, row, column)),
  };
}

/** Residual directivity adds to the terms that should be zero: reflections and isolated paths. */
function leakage({ directivityDb }: Uncertainty, [row, column]: Term): number {
  const shouldBeZero = row === column || row + column === 3;
  return shouldBeZero && directivityDb !== null ? fromDb(-directivityDb) : 0;
}

/** The error that is added to a term whatever its size, along the term or across it. */
function addedError(errors: Errors, term: Term, direction: keyof TermError): Series {
  const [leak, left] = [leakage(errors, term), errors.removal?.(term)[direction]];
  return left ? (i) => Math.sqrt(leak ** 2 + left[i] ** 2) : () => leak;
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

export function boundsOf(traces: Traces, criteria: Criteria, errors: Errors | null): Bounds {
  const metrics = metricsOf(traces, criteria);
  if (!errors) return (metric) => metrics[metric];
  const rows = { returnLossDb: 0, insertionLossDb: 1, couplingDb: 2, isolationDb: 3 };
  const bounds: Bounds = (metric, side) => {
    const value = metrics[metric];
    if (metric === 'phaseDegrees') {
      const through = termErrorDegrees((i) => traces.s21Db[i], [1, 0], errors);
      const coupled = termErrorDegrees((i) => traces.s31Db[i], [2, 0], errors);
      return (i) => value(i) + side * Math.hypot(through(i), coupled(i));
    }
    if (metric === 'directivityDb') {
      const [isolation, coupling] = [
        bounds('isolationDb', side),
        bounds('couplingDb', -side as Side),
      ];
      return (i) =>
        value(i) +
        side *
          Math.hypot(isolation(i) - metrics.isolationDb(i), coupling(i) - metrics.couplingDb(i));
    }
    // A loss is the negative of a level, so its upper bound is the level's lower one.
    const level = termBound((i) => -value(i), [rows[metric], 0], errors, -side as Side);
    return (i) => -level(i);
  };
  return bounds;
}

/** The stretches that meet the criteria if every error favours the part. */
export function possibleStretches(
  traces: Traces,
  { band, window }: BandReference,
  errors: Errors | null,
): Stretches {
  const bounds = boundsOf(traces, band.criteria, errors);
  return findStretches(traces, band.criteria, window, (metric, side) =>
    bounds(metric, -side as Side),
  );
}

export function bandUncertainty(
  survey: Survey,
  figures: BandFigures,
  shift: Shift | null,
  reference: BandReference,
  errors: Errors,
): BandUncertainty {
  const { center, designHz, criteria } = reference.band;
  const { traces } = survey;
  const bounds = boundsOf(traces, criteria, errors);
  const certain = findStretches(traces, criteria, reference.window, bounds);
  const possible = possibleStretches(traces, reference, errors);
  const weakest = bounds('couplingDb', 1);
  const couplingErrorDb = (hz: number): number =>
    sampleAt(traces.frequenciesHz, (i) => weakest(i) + traces.s31Db[i], hz);
  const { lobe } = figures;
  const [inner, outer] = [certain.stretches.at(0), possible.stretches.at(0)];
  const own = found(survey.features[center]);
  const model = found(reference.survey.features[center]);
  let shiftPercent: number | null = null;
  if (shift && own && model) {
    const nullError = addedError(errors, [center === 'match' ? 0 : 3, 0], 'along');
    const levelErrorDb =
      center === 'coupling' && lobe
        ? Math.hypot(couplingErrorDb(lobe.lowHz), couplingErrorDb(lobe.highHz)) / Math.SQRT2
        : errors.magnitudeDb;
    let errorHz = Math.hypot(
      levelErrorDb * own.hzPerDb,
      sampleAt(traces.frequenciesHz, nullError, own.frequencyHz) * own.hzPerLinear,
    );
    if (center === 'passband' && outer) {
      // The midpoint moves furthest with one edge at its outer bound and the other at its inner.
      const { lowHz, highHz } = inner ?? { lowHz: outer.highHz, highHz: outer.lowHz };
      const midpointsHz = [(outer.lowHz + highHz) / 2, (lowHz + outer.highHz) / 2];
      errorHz = Math.max(...midpointsHz.map((hz) => Math.abs(hz - own.frequencyHz)));
    }
    shiftPercent = Math.hypot(
      (100 * errorHz) / model.frequencyHz,
      COVERAGE_FACTOR * shift.noisePercent,
    );
  }
  // The centre divides the width, so its error counts too.
  const centerHz = (side: Side): number =>
    (figures.centerHz ?? designHz) + (side * designHz * (shiftPercent ?? 0)) / 100;
  const judged = survey.notJudged.length === 0;
  return {
    includesFixture: errors.removal !== null,
    shiftPercent,
    peakCouplingDb: lobe && orNull(couplingErrorDb((lobe.lowHz + lobe.highHz) / 2)),
    certainPassband: judged ? toPassband(inner, centerHz(1)) : null,
    possiblePassband: toPassband(outer, centerHz(-1)),
  };
}
