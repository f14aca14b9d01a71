// Like is compared with like: a feature of the traces against the same feature of the model.
import { largestStepHz } from '../../network/sweep.js';
import type { Indicator } from '../../parts/kind.js';
import type { BandReference } from './band-reference.js';
import { isMissing, type Missing } from './feature.js';
import { widthHz } from './passband.js';
import { lobeIndicator, lobeOf, type Survey } from './survey.js';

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

/** By indicator. */
export type Shifts = Readonly<Record<string, Shift | Missing>>;

export function shiftsOf(survey: Survey, reference: BandReference): Shifts {
  return Object.fromEntries(
    reference.kind.indicators.map((indicator) => [
      indicator.key,
      shiftOf(indicator, survey, reference),
    ]),
  );
}

/** The width of the lobe over that of the model's. */
export function lobeWidthRatio(survey: Survey, reference: BandReference): number | null {
  const [own, model] = [lobeOf(survey), lobeOf(reference.survey)];
  const isUsed = !((lobeIndicator(reference.kind)?.key ?? '') in reference.tooFlat);
  return own && model && isUsed ? widthHz(own) / widthHz(model) : null;
}

function shiftOf(indicator: Indicator, survey: Survey, reference: BandReference): Shift | Missing {
  const { key } = indicator;
  const own = survey.features[key];
  const model = reference.survey.features[key];
  if (key in reference.tooFlat) return { reason: reference.tooFlat[key] };
  if (isMissing(model)) return { reason: `in the model, ${model.reason}` };
  if (isMissing(own)) return own;
  if (indicator.mark === 'lobe' && (lobeWidthRatio(survey, reference) ?? 1) < MIN_LOBE_SHARE) {
    return {
      reason: `the nearest peak of ${indicator.trace.label} is far narrower than the model's: a resonance, not the band`,
    };
  }
  const [lowHz, highHz] = reference.nominalRange;
  const extent = 'lowHz' in own ? own : { lowHz: own.frequencyHz, highHz: own.frequencyHz + 1 };
  const stepHz = largestStepHz(survey.traces.frequenciesHz, [extent.lowHz, extent.highHz]);
  // A passband that is open at one end is no measure of its cut-off's skirt.
  const scaleHz = indicator.mark === 'cutoff' ? own.frequencyHz / 2 : highHz - lowHz;
  if (stepHz * MIN_STEPS > scaleHz) return { reason: 'the sweep has too few points there' };
  if (
    largestStepHz(reference.survey.traces.frequenciesHz, reference.nominalRange) * MIN_STEPS >
    highHz - lowHz
  )
    return { reason: 'the model has too few points there' };
  const noisePercent = (100 * Math.hypot(own.noiseHz, model.noiseHz)) / model.frequencyHz;
  if (!(noisePercent <= MAX_NOISE_PERCENT))
    return { reason: 'the trace is too noisy to locate it' };
  return { percent: 100 * (own.frequencyHz / model.frequencyHz - 1), noisePercent };
}
