// The model's side of a comparison.
import { linearSweepHz, type Network } from '../network/network.js';
import { NO_NOISE, noiseOf, type Noise } from '../network/noise.js';
import { covers, type RangeHz } from '../network/sweep.js';
import type { Trace } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import { hasModel, modelFile, modelSpanHz, planDevice, tooFlatOf } from '../plan/model.js';
import type { Plan } from '../plan/plan.js';
import type { BandReference } from './bands/band-reference.js';
import { bandResultsOf, workingHz } from './bands/band-results.js';
import { found, isMissing } from './bands/feature.js';
import { deviationFrom, levelsAt } from './bands/levels.js';
import type { BandResults } from './bands/record.js';
import { shiftsOf } from './bands/shift.js';
import { exactly, lobeIndicator, lobeOf, surveyBand, type Survey } from './bands/survey.js';
import { bandWindow, type BandWindow } from './bands/window.js';
import { tracesOfKind } from './traces/panels.js';
import { tracesOf, type Traces } from './traces/traces.js';

/** The model on one sweep. */
export interface Reference {
  /** Over the span that the model and the sweep share. */
  readonly network: Network;
  readonly traces: Traces;
  readonly bands: readonly BandReference[];
  /** What the model itself shows of each band. */
  readonly results: readonly BandResults[];
}

/** A plan, with its model's bands on a grid that cuts none of them off. */
export interface ModelledPlan extends Plan {
  readonly modelBands: readonly BandReference[];
}

const FINE_POINTS = 2001;

function modelTraces(plan: Plan, frequenciesHz: Float64Array, exact = !modelFile(plan)): Traces {
  return tracesOf(planDevice(plan)(frequenciesHz), tracesOfKind(kindOf(plan)), exact);
}

export function modelBandsOf(plan: Plan): BandReference[] {
  if (plan.bands.length === 0) return [];
  const traces = modelTraces(
    plan,
    modelFile(plan)?.frequenciesHz ?? linearSweepHz(0, modelSpanHz(plan)?.[1] ?? 0, FINE_POINTS),
  );
  const bands = plan.bands.map((_, index) => bandReference(plan, traces, index));
  // The nominal frequency picks the model's band, and the part's is sought about that.
  const centersHz = bands.map(({ centerHz }) => centerHz);
  const areApart = centersHz.every((hz, k) => k === 0 || hz > centersHz[k - 1]);
  return bands.map((band, index) =>
    areApart ? { ...band, window: bandWindow(band.kind, centersHz, index) } : band,
  );
}

/**
 * A formula is surveyed on the measured grid, so that a perfect part gives exactly no shift. Where
 * that grid misses some of the model's band, the model's own grid stands in.
 */
export function referenceOn(
  frequenciesHz: Float64Array,
  plan: ModelledPlan,
  wanted: readonly Trace[],
): Reference {
  const network = planDevice(plan)(frequenciesHz);
  const traces = tracesOf(network, wanted, !modelFile(plan));
  const isFormula = hasModel(plan) && !modelFile(plan);
  const bands = plan.modelBands.map((whole, index) => {
    if (!isFormula || !covers(frequenciesHz, whole.nominalRange)) return whole;
    const { survey } = bandReference(plan, traces, index);
    const showsAll = whole.kind.indicators.every(
      ({ key }) => isMissing(survey.features[key]) === isMissing(whole.survey.features[key]),
    );
    return showsAll ? { ...whole, survey } : whole;
  });
  return { network, traces, bands, results: bands.map((band) => modelResultsOf(band, traces)) };
}

/** With no model, only the part itself can say how wide its band is, and so how fine the sweep must be. */
export function sizedByPart(reference: Reference, measured: Traces, noise: Noise): Reference {
  const bands = reference.bands.map((band) => ({
    ...band,
    nominalRange: ownExtent(band, measured, noise),
  }));
  const results = bands.map((band) => modelResultsOf(band, reference.traces));
  return { ...reference, bands, results };
}

export function ownExtent(where: BandWindow, traces: Traces, noise: Noise): RangeHz {
  return extentOf(surveyBand(traces, noise, where)) ?? where.band.limits.cover ?? where.window;
}

function modelResultsOf(reference: BandReference, model: Traces): BandResults {
  const { survey, kind, atDesign, nominalRange } = reference;
  const deviation = deviationFrom(model, model, kind, nominalRange);
  const results = bandResultsOf(survey, shiftsOf(survey, reference), reference, deviation);
  const exact = levelsAt(atDesign, reference, results.atCenter.frequencyHz);
  // One frequency alone has no group delay.
  const known = Object.entries(exact).filter(([, value]) => value !== null);
  return { ...results, atCenter: { ...results.atCenter, ...Object.fromEntries(known) } };
}

function extentOf(survey: Survey): RangeHz | null {
  const extent = survey.stretches.at(0) ?? lobeOf(survey);
  return extent && [extent.lowHz, extent.highHz];
}

function bandReference(plan: Plan, traces: Traces, index: number): BandReference {
  const band = plan.bands[index];
  const where = {
    kind: kindOf(plan),
    band,
    window: bandWindow(
      kindOf(plan),
      plan.bands.map(({ designHz }) => designHz),
      index,
    ),
    lowestHz: plan.bands[0].designHz,
  };
  const file = modelFile(plan);
  const survey = surveyBand(traces, file ? noiseOf(file) : NO_NOISE, where);
  const atFrequency = Object.fromEntries(
    where.kind.indicators.map(({ key }) => [key, exactly(band.designHz)]),
  );
  // A lobe is lopsided by design, so its midpoint is no centre.
  const isOwnCenter = file !== null && band.center !== lobeIndicator(where.kind)?.key;
  const feature = isOwnCenter ? found(survey.features[band.center]) : null;
  const centerHz = feature?.frequencyHz ?? band.designHz;
  return {
    ...where,
    centerHz,
    hasModel: hasModel(plan),
    survey: hasModel(plan) ? survey : { ...survey, features: atFrequency },
    nominalRange: extentOf(survey) ?? where.window,
    tooFlat: Object.fromEntries(
      Object.entries(tooFlatOf(plan)).filter(([key]) => key !== band.center),
    ),
    atDesign: modelTraces(plan, Float64Array.of(workingHz(survey, where.kind, centerHz)), true),
  };
}
