// Carries the errors of the terms through to a band's shift and passband.
import { sampleAt } from '../../network/sweep.js';
import type { Trace } from '../../parts/kind.js';
import { addedError, boundsOf, termBound, type Errors, type Side } from '../budget/uncertainty.js';
import { orNull } from '../traces/series.js';
import type { Traces } from '../traces/traces.js';
import type { BandReference } from './band-reference.js';
import { toPassband } from './band-results.js';
import { found } from './feature.js';
import { findStretches, type Stretches } from './passband.js';
import type { BandResults, BandUncertainty } from './record.js';
import type { Shift } from './shift.js';
import { lobeIndicator, type Survey } from './survey.js';
import type { BandWindow } from './window.js';

/** The stated uncertainties are two standard deviations. */
const STATED_DEVIATIONS = 2;

/** The stretches that meet the criteria if every error favours the part. */
export function possibleStretches(traces: Traces, where: BandWindow, errors: Errors): Stretches {
  const bounds = boundsOf(traces, where.kind, where.band.criteria, errors);
  return findStretches(traces, where, (metric, side) => bounds(metric, -side as Side));
}

export function bandUncertainty(
  survey: Survey,
  possible: Stretches,
  results: BandResults,
  shift: Shift | null,
  reference: BandReference,
  errors: Errors,
): BandUncertainty {
  const { center, designHz, criteria } = reference.band;
  const { traces } = survey;
  const { kind } = reference;
  const certain = findStretches(traces, reference, boundsOf(traces, kind, criteria, errors));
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
