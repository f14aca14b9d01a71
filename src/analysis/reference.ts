// The model's side of a comparison.
import { linearSweepHz } from '../network/network.js';
import { covers, sameGrid } from '../network/sweep.js';
import {
  INDICATORS,
  planDevice,
  suggestedSweep,
  type Band,
  type Plan,
  type RangeHz,
} from '../plan/plan.js';
import { found, isMissing } from './feature.js';
import { bandWindow, surveyBand, type Survey } from './survey.js';
import { tracesOf, type Traces } from './traces.js';

export interface BandReference {
  readonly band: Band;
  readonly window: RangeHz;
  readonly survey: Survey;
  /** Where the band should be: the model's passband, or failing that its lobe or window. */
  readonly nominalRange: RangeHz;
  /** A branch-line's coupling is too flat to locate, unless the plan insists. */
  readonly usesLobe: boolean;
  /** The model at the design frequency itself: no grid can show the depth of its nulls. */
  readonly atDesign: Traces;
}

export interface Reference {
  /** The model at the measured frequencies, over the span that the two share. */
  readonly traces: Traces;
  readonly bands: readonly BandReference[];
}

const FINE_POINTS = 2001;

// The parts of a lot share one plan and one sweep, so the last answer nearly always serves again.
const wholeModels = new WeakMap<Plan, readonly BandReference[]>();
const lastReferences = new WeakMap<Plan, { frequenciesHz: Float64Array; reference: Reference }>();

/** The model on a grid of its own, which cuts no band off. */
export function wholeModel(plan: Plan): readonly BandReference[] {
  let bands = wholeModels.get(plan);
  if (!bands) {
    const { stopHz } = suggestedSweep(plan);
    const traces =
      plan.model.type === 'file'
        ? tracesOf(plan.model.network)
        : tracesOf(planDevice(plan)(linearSweepHz(0, stopHz, FINE_POINTS)), true);
    bands = plan.bands.map((_, index) => bandReference(plan, traces, index));
    wholeModels.set(plan, bands);
  }
  return bands;
}

/**
 * A formula is surveyed on the measured grid, so that a perfect part gives exactly no shift. Where
 * that grid misses some of the model's band, the model's own grid stands in.
 */
export function referenceFor(plan: Plan, frequenciesHz: Float64Array): Reference {
  const last = lastReferences.get(plan);
  if (last && sameGrid(last.frequenciesHz, frequenciesHz)) return last.reference;
  const isFile = plan.model.type === 'file';
  const traces = tracesOf(planDevice(plan)(frequenciesHz), !isFile);
  const bands = wholeModel(plan).map((whole, index) => {
    if (isFile || !covers(frequenciesHz, whole.nominalRange)) return whole;
    const { survey } = bandReference(plan, traces, index);
    const showsAll = INDICATORS.every(
      (name) => isMissing(survey.features[name]) === isMissing(whole.survey.features[name]),
    );
    return showsAll ? { ...whole, survey } : whole;
  });
  const reference = { traces, bands };
  lastReferences.set(plan, { frequenciesHz, reference });
  return reference;
}

/** Whether finding no passband means that there is none: the sweep holds where it should be, or could be. */
export function isSwept(
  frequenciesHz: Float64Array,
  { nominalRange, window }: BandReference,
): boolean {
  return covers(frequenciesHz, nominalRange) || covers(frequenciesHz, window);
}

function bandReference(plan: Plan, traces: Traces, index: number): BandReference {
  const band = plan.bands[index];
  const window = bandWindow(plan.bands, index);
  const survey = surveyBand(traces, band, window);
  const extent = survey.stretches.at(0) ?? found(survey.features.coupling);
  return {
    band,
    window,
    survey,
    nominalRange: extent ? [extent.lowHz, extent.highHz] : window,
    usesLobe: plan.model.type !== 'branch-line' || band.center === 'coupling',
    atDesign: tracesOf(planDevice(plan)(Float64Array.of(band.designHz)), true),
  };
}
