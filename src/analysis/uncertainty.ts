// Carries the plan's measurement uncertainty through to the figures. docs/acceptance.md has the rule.
import { fromDb, toDb } from '../network/units.js';
import type { Criteria, Term, Uncertainty } from '../plan/plan.js';
import type { BandFigures, BandUncertainty } from './comparison.js';
import { found } from './feature.js';
import { toPassband } from './figures.js';
import { findStretches, type Bounds, type Side, type Stretches } from './passband.js';
import type { BandReference } from './reference.js';
import type { Series } from './series.js';
import type { Shift } from './shift.js';
import type { Survey } from './survey.js';
import { metricsOf, type Traces } from './traces.js';

/** The stated uncertainties are two standard deviations. */
const COVERAGE_FACTOR = 2;

/** Residual directivity adds to the terms that should be zero: reflections and isolated paths. */
function leakage({ directivityDb }: Uncertainty, [row, column]: Term): number {
  const shouldBeZero = row === column || row + column === 3;
  return shouldBeZero && directivityDb !== null ? fromDb(-directivityDb) : 0;
}

/** A bound on |Sij| in dB, with the two errors combined as a root sum of squares. */
export function termBound(db: Series, term: Term, uncertainty: Uncertainty, side: Side): Series {
  const added = leakage(uncertainty, term);
  if (added === 0) return (i) => db(i) + side * uncertainty.magnitudeDb;
  const share = Math.abs(fromDb(side * uncertainty.magnitudeDb) - 1);
  return (i) => {
    const size = fromDb(db(i));
    return toDb(Math.max(0, size + side * Math.sqrt((share * size) ** 2 + added ** 2)));
  };
}

export function boundsOf(
  traces: Traces,
  criteria: Criteria,
  uncertainty: Uncertainty | null,
): Bounds {
  const metrics = metricsOf(traces, criteria);
  if (!uncertainty) return (metric) => metrics[metric];
  const rows = { returnLossDb: 0, insertionLossDb: 1, couplingDb: 2, isolationDb: 3 };
  const bounds: Bounds = (metric, side) => {
    const value = metrics[metric];
    if (metric === 'phaseDegrees')
      return (i) => value(i) + side * Math.SQRT2 * uncertainty.phaseDegrees;
    if (metric === 'directivityDb') {
      const isolation = bounds('isolationDb', side);
      const { magnitudeDb } = uncertainty;
      return (i) =>
        value(i) + side * Math.hypot(isolation(i) - metrics.isolationDb(i), magnitudeDb);
    }
    // A loss is the negative of a level, so its upper bound is the level's lower one.
    const level = termBound((i) => -value(i), [rows[metric], 0], uncertainty, -side as Side);
    return (i) => -level(i);
  };
  return bounds;
}

/** The stretches that meet the criteria if every error favours the part. */
export function possibleStretches(
  traces: Traces,
  { band, window }: BandReference,
  uncertainty: Uncertainty | null,
): Stretches {
  const bounds = boundsOf(traces, band.criteria, uncertainty);
  return findStretches(traces, band.criteria, window, (metric, side) =>
    bounds(metric, -side as Side),
  );
}

export function bandUncertainty(
  survey: Survey,
  figures: BandFigures,
  shift: Shift | null,
  reference: BandReference,
  uncertainty: Uncertainty,
): BandUncertainty {
  const { center, designHz, criteria } = reference.band;
  const { traces } = survey;
  const certain = findStretches(
    traces,
    criteria,
    reference.window,
    boundsOf(traces, criteria, uncertainty),
  );
  const possible = possibleStretches(traces, reference, uncertainty);
  const [inner, outer] = [certain.stretches.at(0), possible.stretches.at(0)];
  const own = found(survey.features[center]);
  const model = found(reference.survey.features[center]);
  let shiftPercent: number | null = null;
  if (shift && own && model) {
    let errorHz = Math.hypot(
      uncertainty.magnitudeDb * own.hzPerDb,
      leakage(uncertainty, [0, 0]) * own.hzPerLinear,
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
    shiftPercent,
    certainPassband: judged ? toPassband(inner, centerHz(1)) : null,
    possiblePassband: toPassband(outer, centerHz(-1)),
  };
}
