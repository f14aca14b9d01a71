// The lowest and highest of all units' traces, in fixed bins, so that a lot of any size stays small.
import type { Traces } from '../analysis/traces/traces.js';
import { indexRange } from '../network/transform.js';
import { wrapDegrees } from '../network/units.js';
import type { Panel } from '../parts/kind.js';
import { suggestedSweep } from '../plan/model.js';
import { type Plan } from '../plan/plan.js';

const BINS = 600;

/** A trace that no unit had is left out, and a bin that no unit reached holds NaN. */
export interface Envelope {
  readonly low: Record<string, Float64Array> & Traces;
  readonly high: Record<string, Float64Array> & Traces;
}

export function emptyEnvelope(plan: Plan): Envelope {
  const { startHz, stopHz } = suggestedSweep(plan);
  const frequenciesHz = Float64Array.from(
    { length: BINS },
    (_, bin) => startHz + ((bin + 0.5) * (stopHz - startHz)) / BINS,
  );
  return { low: { frequenciesHz }, high: { frequenciesHz } };
}

/** Widens the envelope in place, to take in these traces. The order of the calls does not matter. */
export function widenEnvelope(
  { low, high }: Envelope,
  traces: Traces,
  panels: readonly Panel[],
): void {
  const binsHz = low.frequenciesHz;
  const stepHz = binsHz[1] - binsHz[0];
  const [from, to] = indexRange(traces.frequenciesHz, binsHz[0], binsHz[BINS - 1]);
  const bins = new Int32Array(to);
  for (let i = from; i < to; i++) bins[i] = (traces.frequenciesHz[i] - binsHz[0]) / stepHz + 0.5;
  for (const { traces: shown, middle = NaN } of panels) {
    for (const { key } of shown.filter(({ key }) => key in traces)) {
      const lowest = (low[key] ??= new Float64Array(BINS).fill(NaN));
      const highest = (high[key] ??= new Float64Array(BINS).fill(NaN));
      widenBins(lowest, highest, bins.subarray(from), traces[key].subarray(from), middle);
    }
  }
}

/** A phase is taken within half a turn of `middle`, which is NaN for any other trace. */
function widenBins(
  lowest: Float64Array,
  highest: Float64Array,
  bins: Int32Array,
  values: Float64Array,
  middle: number,
): void {
  for (let i = 0; i < bins.length; i++) {
    const offset = values[i] - middle;
    const value = Math.abs(offset) > 180 ? middle + wrapDegrees(offset) : values[i];
    if (Number.isNaN(value)) continue;
    if (!(lowest[bins[i]] <= value)) lowest[bins[i]] = value;
    if (!(highest[bins[i]] >= value)) highest[bins[i]] = value;
  }
}
