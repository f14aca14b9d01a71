import type { RangeHz } from '../../network/sweep.js';
import { cutoffOf, type Kind } from '../../parts/kind.js';
import type { Band } from '../../plan/plan.js';

/** A band of one kind of part, and where it is sought. */
export interface BandWindow {
  readonly kind: Kind;
  readonly band: Band;
  readonly window: RangeHz;
  /** The frequency of the plan's lowest band. */
  readonly lowestHz: number;
}

/** A band is sought over these shares of its frequency. One that has a cut-off is also sought further in. */
const REACH = { both: [0.8, 1.2], highHz: [0.5, 1.2], lowHz: [0.8, 2] };

/** About the frequency of one of the bands, and cut half-way to its neighbours. */
export function bandWindow(kind: Kind, bandsHz: readonly number[], index: number): RangeHz {
  const hz = bandsHz[index];
  const [below, above] = REACH[cutoffOf(kind)?.edge ?? 'both'];
  return [
    Math.max(below * hz, ((bandsHz[index - 1] ?? 0) + hz) / 2),
    Math.min(above * hz, ((bandsHz[index + 1] ?? Infinity) + hz) / 2),
  ];
}
