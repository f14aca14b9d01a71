// How fine a sweep must be to judge a part on.
import { largestStepHz, type RangeHz } from '../../network/sweep.js';

/** A band needs this many steps across it, or a narrow fault could hide between two points. */
const MIN_STEPS_IN_BAND = 10;

/** Files round their frequencies. */
const ROUNDING = 1e-6;

export function longestStepHz([lowHz, highHz]: RangeHz): number {
  return (highHz - lowHz) / MIN_STEPS_IN_BAND;
}

/** Whether the sweep is too coarse over a range to judge a band that should span `nominalRange`. */
export function isCoarse(
  frequenciesHz: Float64Array,
  range: RangeHz,
  nominalRange: RangeHz,
): boolean {
  return largestStepHz(frequenciesHz, range) > longestStepHz(nominalRange) * (1 + ROUNDING);
}

/** With no band, steps of 1 % are fine enough, however narrow the range. */
export function ownScale([lowHz, highHz]: RangeHz): RangeHz {
  return [Math.min(lowHz, highHz * (1 - MIN_STEPS_IN_BAND / 100)), highHz];
}

export function narrowestBand(
  bands: readonly { readonly nominalRange: RangeHz }[],
): RangeHz | undefined {
  return bands
    .map(({ nominalRange }) => nominalRange)
    .sort((a, b) => a[1] - a[0] - (b[1] - b[0]))
    .at(0);
}
