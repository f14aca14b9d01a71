// Like is compared with like: a feature of the traces against the same feature of the model.
import { largestStepHz } from '../network/sweep.js';
import { INDICATORS, type Indicator } from '../plan/plan.js';
import { found, isMissing, type Missing } from './feature.js';
import { widthHz } from './passband.js';
import type { BandReference } from './reference.js';
import type { Survey } from './survey.js';

export interface Shift {
  readonly percent: number;
  /** Standard deviation due to noise on the traces, in percentage points. */
  readonly noisePercent: number;
}

/** With more scatter than this a shift says nothing. */
const MAX_NOISE_PERCENT = 1;
/** A lobe under this share of the model's width is a spike or a stub resonance. */
const MIN_LOBE_SHARE = 0.3;
/** With fewer steps than this across the band, interpolation can move a feature by whole points. */
const MIN_STEPS = 4;

export function shiftsOf(
  survey: Survey,
  reference: BandReference,
): Record<Indicator, Shift | Missing> {
  const shifts = INDICATORS.map((name) => [name, shiftOf(name, survey, reference)]);
  return Object.fromEntries(shifts) as Record<Indicator, Shift | Missing>;
}

/** The width of the lobe over that of the model's. */
export function lobeWidthRatio(survey: Survey, reference: BandReference): number | null {
  const own = found(survey.features.coupling);
  const model = found(reference.survey.features.coupling);
  return own && model && reference.usesLobe ? widthHz(own) / widthHz(model) : null;
}

function shiftOf(name: Indicator, survey: Survey, reference: BandReference): Shift | Missing {
  const own = survey.features[name];
  const model = reference.survey.features[name];
  if (name === 'coupling' && !reference.usesLobe)
    return { reason: "a branch-line's coupling is too flat to locate" };
  if (isMissing(model)) return { reason: `in the model, ${model.reason}` };
  if (isMissing(own)) return own;
  if (name === 'coupling' && (lobeWidthRatio(survey, reference) ?? 1) < MIN_LOBE_SHARE) {
    return {
      reason:
        "the nearest peak of |S31| is far narrower than the model's: a resonance, not the band",
    };
  }
  const [lowHz, highHz] = reference.nominalRange;
  const extent = 'lowHz' in own ? own : { lowHz: own.frequencyHz, highHz: own.frequencyHz + 1 };
  const stepHz = largestStepHz(survey.traces.frequenciesHz, [extent.lowHz, extent.highHz]);
  if (stepHz * MIN_STEPS > highHz - lowHz) return { reason: 'the sweep has too few points there' };
  const noisePercent = (100 * Math.hypot(own.noiseHz, model.noiseHz)) / model.frequencyHz;
  if (!(noisePercent <= MAX_NOISE_PERCENT))
    return { reason: 'the trace is too noisy to locate it' };
  return { percent: 100 * (own.frequencyHz / model.frequencyHz - 1), noisePercent };
}
