// What explains the difference between a part and its model: a stretch, a delay at each port, and a loss.
import { distance, magnitude } from '../../network/complex.js';
import { interpolate } from '../../network/interpolate.js';
import { dot } from '../../network/linear-fit.js';
import { termLabel } from '../../network/mixed-mode.js';
import {
  allTerms,
  linearSweepHz,
  termState,
  valueAt,
  type Network,
  type Term,
  type TermState,
} from '../../network/network.js';
import { mean } from '../../network/numeric.js';
import { spanOf, thinned, type RangeHz } from '../../network/sweep.js';
import { addDelays, crop } from '../../network/transform.js';
import { formatFrequency, toDb } from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import { hasGain } from '../../parts/guess-tools.js';
import type { Kind } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import { hasModel, modelFile, planDevice } from '../../plan/model.js';
import type { Plan } from '../../plan/plan.js';
import { MAX_DISAGREEMENT_POINTS } from '../bands/band.js';
import { differenceOver } from '../bands/levels.js';
import type { BandComparison, Difference } from '../bands/record.js';
import { lobeIndicator } from '../bands/survey.js';
import { fitDelaysPs } from './delays.js';
import { fitScale, magnitudesOf, MAX_STRETCH_RATIO, MIN_FIT_POINTS } from './stretch.js';

export interface Explained {
  /** Null where the magnitudes do not show one. */
  readonly stretchPercent: number | null;
  /** The change of permittivity that would give that stretch. Null where that is no likely cause. */
  readonly permittivityPercent: number | null;
  /** One way, for each role. Null for a port that has no term with a phase. */
  readonly delaysPs: readonly (number | null)[];
  /** The same in every term. */
  readonly lossDb: number;
  /** The distance between the two in the complex plane, or with no phase between their magnitudes. */
  readonly rmsBefore: number;
  readonly rmsAfter: number;
  /** By how much the RMS falls. */
  readonly percent: number;
  /** The term in which most is left, and where it is furthest off. */
  readonly left: { readonly term: string; readonly size: number; readonly frequencyHz: number };
  readonly rangeHz: RangeHz;
}

/** A long sweep is thinned until its terms have about this many values, but no further than that many points. */
const FITTED = { values: 8000, points: 101 };
const FORMULA_POINTS = 1201;
/** A substrate is not further than this from its data sheet. */
const MAX_PERMITTIVITY_PERCENT = 25;

/** Null with no model, or too little that the two share. `hintsPercent` are shifts that were found in other ways. */
export function explain(
  measured: Network,
  plan: Plan,
  hintsPercent: readonly number[],
): Explained | null {
  if (!hasModel(plan)) return null;
  const device = planDevice(plan);
  const [lowHz, highHz] = spanOf(measured.frequenciesHz);
  const model =
    modelFile(plan) ??
    device(linearSweepHz(lowHz / MAX_STRETCH_RATIO, highHz * MAX_STRETCH_RATIO, FORMULA_POINTS));
  const states = (term: Term): TermState[] =>
    [measured, model].map((own) => termState(own, ...term));
  const terms = allTerms(measured.ports).filter((term) => !states(term).includes('unmeasured'));
  const withPhase = terms.filter((term) => !states(term).includes('magnitude'));
  const [startHz, stopHz] = spanOf(model.frequenciesHz);
  const sharedHz = crop(measured, Math.max(1, startHz), stopHz).frequenciesHz;
  if (terms.length === 0 || Math.min(sharedHz.length, model.frequenciesHz.length) < MIN_FIT_POINTS)
    return null;
  const fitted = interpolate(
    measured,
    thinned(sharedHz, Math.max(FITTED.points, Math.floor(FITTED.values / terms.length))),
  );
  const hints = hintsPercent.map((percent) => 1 + percent / 100);
  const foundScale = fitScale(magnitudesOf(fitted, terms), magnitudesOf(model, terms), hints);

  const scale = foundScale ?? 1;
  const part = crop(fitted, startHz * scale, stopHz * scale);
  const { frequenciesHz } = part;
  const withinModel = (hz: number): number => Math.min(stopHz, Math.max(startHz, hz / scale));
  const stretched = { ...device(frequenciesHz.map(withinModel)), frequenciesHz };
  const [partSizes, modelSizes] = [part, stretched].map((own) => magnitudesOf(own, terms).values);
  const gain = dot(partSizes, modelSizes) / dot(modelSizes, modelSizes);
  if (!(gain > 0)) return null;
  const delaysPs =
    withPhase.length > 0 ? fitDelaysPs(part, stretched, withPhase) : plan.ports.map(() => 0);
  const laid = addDelays(
    { ...stretched, s: stretched.s.map((value) => gain * value) },
    delaysPs.map((ps) => ps * 1e-12),
  );

  const apartFrom = (other: Network): Difference[] =>
    terms.map((term) => differenceOf(part, other, term, withPhase.includes(term)));
  const unstretched = device(frequenciesHz);
  const [before, after] = [unstretched, laid].map(apartFrom);
  const [rmsBefore, rmsAfter] = [before, after].map((all) =>
    Math.sqrt(mean(all.map(({ rms }) => rms ** 2))),
  );
  const worst = after.findIndex(({ rms }) => after.every((other) => other.rms <= rms));
  // Delays leave the magnitudes alone, so they show what the stretch itself explains.
  const isMainCause =
    misfit(partSizes, modelSizes) < misfit(partSizes, magnitudesOf(unstretched, terms).values) / 2;
  // A line's frequencies go as 1/√ε.
  const permittivityPercent = 100 * (scale ** -2 - 1);
  const isLikely =
    isMainCause &&
    kindOf(plan).passive &&
    !hasGain(part) &&
    Math.abs(permittivityPercent) <= MAX_PERMITTIVITY_PERCENT;
  return {
    stretchPercent: foundScale && 100 * (foundScale - 1),
    permittivityPercent: isLikely ? permittivityPercent : null,
    delaysPs: delaysPs.map((ps, port) =>
      withPhase.some((term) => term.includes(port)) ? ps : null,
    ),
    lossDb: -toDb(gain),
    rmsBefore,
    rmsAfter,
    percent: rmsAfter < rmsBefore ? 100 * (1 - rmsAfter / rmsBefore) : 0,
    left: {
      term: termLabel(kindOf(plan).modes, terms[worst]),
      size: after[worst].worst,
      frequencyHz: after[worst].worstHz,
    },
    rangeHz: spanOf(frequenciesHz),
  };
}

/** The distance between two sets of magnitudes, once the best common loss is taken out. */
function misfit(part: Float64Array, model: Float64Array): number {
  return Math.sqrt(Math.max(0, dot(part, part) - dot(part, model) ** 2 / dot(model, model)));
}

function differenceOf(part: Network, model: Network, term: Term, hasPhase: boolean): Difference {
  const { frequenciesHz } = part;
  return differenceOver(frequenciesHz, [0, frequenciesHz.length], (point) => {
    const [a, b] = [valueAt(part, point, ...term), valueAt(model, point, ...term)];
    return hasPhase ? distance(a, b) : Math.abs(magnitude(a) - magnitude(b));
  }) as Difference;
}

/**
 * A null or an edge of the part may not be the one that the model has there. So a shift that neither another
 * feature nor the fit bears out is in doubt. A coupler's lobe has guards of its own.
 */
export function unconfirmedWarnings(
  bands: readonly BandComparison[],
  kind: Kind,
  explained: Explained | null,
): Warning[] {
  return bands.flatMap(({ designHz, center, shiftPercent, shiftsPercent }): Warning[] => {
    if (shiftPercent === null || center === lobeIndicator(kind)?.key) return [];
    const others = [
      ...kind.indicators
        .filter(({ key }) => key !== center)
        .map(({ key, name }) => ({ name, percent: shiftsPercent[key] })),
      { name: 'fit of the whole sweep', percent: explained?.stretchPercent ?? null },
    ].flatMap(({ name, percent }) => (percent === null ? [] : { name, percent }));
    if (others.some(({ percent }) => Math.abs(percent - shiftPercent) <= MAX_DISAGREEMENT_POINTS))
      return [];
    const found = others
      .map(({ name, percent }) => `the ${name} gives ${percent.toFixed(1)} %`)
      .join(', and ');
    const message = `The ${formatFrequency(designHz)} band's shift of ${shiftPercent.toFixed(1)} % rests on one feature: ${found || 'nothing else in the response shows one'}. The band may have changed shape, so look at the figure.`;
    return [{ code: 'shift-unconfirmed', message }];
  });
}
