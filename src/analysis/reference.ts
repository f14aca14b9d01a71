// The model's side of a comparison.
import { linearSweepHz, type Network } from '../network/network.js';
import { covers, sameGrid } from '../network/sweep.js';
import { kindOf } from '../parts/kinds.js';
import { hasModel, modelFile, modelSpanHz, planDevice, tooFlatOf } from '../plan/model.js';
import type { Plan, RangeHz } from '../plan/plan.js';
import { isMissing } from './bands/feature.js';
import { panelSetOf } from './traces/panels.js';
import {
  bandWindow,
  exactly,
  lobeOf,
  surveyBand,
  type BandWindow,
  type Survey,
} from './bands/survey.js';
import { tracesOf, type Traces } from './traces/traces.js';

export interface BandReference extends BandWindow {
  readonly hasModel: boolean;
  /** With no model it has no traces, and every feature lies at the design frequency. */
  readonly survey: Survey;
  /** Where the band should be: the model's passband, or failing that its lobe or window. */
  readonly nominalRange: RangeHz;
  /** The indicators that say nothing about this model, unless the plan insists, each with the reason. */
  readonly tooFlat: Readonly<Record<string, string>>;
  /** The model at the design frequency itself: no grid can show the depth of its nulls. */
  readonly atDesign: Traces;
}

export interface Reference {
  /** The model at the measured frequencies, over the span that the two share. */
  readonly network: Network;
  readonly traces: Traces;
  readonly bands: readonly BandReference[];
}

const FINE_POINTS = 2001;

// The parts of a lot share one plan and one sweep, so the last answer nearly always serves again.
const wholeModels = new WeakMap<Plan, readonly BandReference[]>();
const lastReferences = new WeakMap<Plan, { frequenciesHz: Float64Array; reference: Reference }>();

function modelTraces(plan: Plan, frequenciesHz: Float64Array, exact = !modelFile(plan)): Traces {
  return tracesOf(planDevice(plan)(frequenciesHz), panelSetOf(plan).traces, exact);
}

/** The model on a grid of its own, which cuts no band off. */
export function wholeModel(plan: Plan): readonly BandReference[] {
  let bands = wholeModels.get(plan);
  if (!bands) {
    const traces = modelTraces(
      plan,
      modelFile(plan)?.frequenciesHz ?? linearSweepHz(0, modelSpanHz(plan)?.[1] ?? 0, FINE_POINTS),
    );
    bands = plan.bands.map((_, index) => bandReference(plan, traces, index));
    wholeModels.set(plan, bands);
  }
  return bands;
}

/**
 * A formula is surveyed on the measured grid, so that a perfect part gives exactly no shift. Where
 * that grid misses some of the model's band, the model's own grid stands in.
 */
export function referenceFor(plan: Plan, measured: Traces): Reference {
  const { frequenciesHz } = measured;
  const last = lastReferences.get(plan);
  if (last && sameGrid(last.frequenciesHz, frequenciesHz)) return last.reference;
  const network = planDevice(plan)(frequenciesHz);
  const traces = tracesOf(network, panelSetOf(plan).traces, !modelFile(plan));
  if (!hasModel(plan)) return { network, traces, bands: bandsFor(plan, measured) };
  const bands = wholeModel(plan).map((whole, index) => {
    if (modelFile(plan) || !covers(frequenciesHz, whole.nominalRange)) return whole;
    const { survey } = bandReference(plan, traces, index);
    const showsAll = whole.kind.indicators.every(
      ({ key }) => isMissing(survey.features[key]) === isMissing(whole.survey.features[key]),
    );
    return showsAll ? { ...whole, survey } : whole;
  });
  const reference = { network, traces, bands };
  lastReferences.set(plan, { frequenciesHz, reference });
  return reference;
}

/** With no model, only the part itself can say how wide its band is, and so how fine the sweep must be. */
export function bandsFor(plan: Plan, measured: Traces): readonly BandReference[] {
  if (hasModel(plan)) return wholeModel(plan);
  return wholeModel(plan).map((whole) => ({
    ...whole,
    nominalRange: extentOf(surveyBand(measured, whole)) ?? whole.band.limits.cover ?? whole.window,
  }));
}

/** Whether finding no passband means that there is none: the sweep holds where it should be, or could be. */
export function isSwept(
  frequenciesHz: Float64Array,
  { nominalRange, window }: BandReference,
): boolean {
  return covers(frequenciesHz, nominalRange) || covers(frequenciesHz, window);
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
    window: bandWindow(plan.bands, index),
    lowestHz: plan.bands[0].designHz,
  };
  const survey = surveyBand(traces, where);
  const atFrequency = Object.fromEntries(
    where.kind.indicators.map(({ key }) => [key, exactly(band.designHz)]),
  );
  return {
    ...where,
    hasModel: hasModel(plan),
    survey: hasModel(plan) ? survey : { ...survey, features: atFrequency },
    nominalRange: extentOf(survey) ?? where.window,
    tooFlat: Object.fromEntries(
      Object.entries(tooFlatOf(plan)).filter(([key]) => key !== band.center),
    ),
    atDesign: modelTraces(plan, Float64Array.of(band.designHz), true),
  };
}
