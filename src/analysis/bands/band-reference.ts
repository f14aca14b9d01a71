// One band of the model, against which the part's is measured.
import { covers, type RangeHz } from '../../network/sweep.js';
import type { Traces } from '../traces/traces.js';
import type { Survey } from './survey.js';
import type { BandWindow } from './window.js';

export interface BandReference extends BandWindow {
  readonly hasModel: boolean;
  /** The centre of a part that has no shift: where a file model's null, midpoint or cut-off lies, or else the design frequency. */
  readonly centerHz: number;
  /** With no model it has no traces, and every feature lies at the design frequency. */
  readonly survey: Survey;
  /** Where the band should be: the model's passband, or failing that its lobe or window. */
  readonly nominalRange: RangeHz;
  /** The indicators that say nothing about this model, unless the plan insists, each with the reason. */
  readonly tooFlat: Readonly<Record<string, string>>;
  /** The model at the one frequency where its levels are given: no grid can show the depth of its nulls. */
  readonly atDesign: Traces;
}

/** Whether finding no passband means that there is none: the sweep holds where it should be, or could be. */
export function isSwept(
  frequenciesHz: Float64Array,
  { nominalRange, window }: BandReference,
): boolean {
  return covers(frequenciesHz, nominalRange) || covers(frequenciesHz, window);
}
