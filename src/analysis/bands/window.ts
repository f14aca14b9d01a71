import type { RangeHz } from '../../network/sweep.js';
import type { Kind } from '../../parts/kind.js';
import type { Band } from '../../plan/plan.js';

/** A band of one kind of part, and where it is sought. */
export interface BandWindow {
  readonly kind: Kind;
  readonly band: Band;
  readonly window: RangeHz;
  /** The frequency of the plan's lowest band. */
  readonly lowestHz: number;
}

/** The design frequency ±20 %, cut half-way to a neighbouring band. */
export function bandWindow(bands: readonly Band[], index: number): RangeHz {
  const { designHz } = bands[index];
  const belowHz = index > 0 ? bands[index - 1].designHz : 0;
  const aboveHz = index + 1 < bands.length ? bands[index + 1].designHz : Infinity;
  return [
    Math.max(0.8 * designHz, (belowHz + designHz) / 2),
    Math.min(1.2 * designHz, (aboveHz + designHz) / 2),
  ];
}
