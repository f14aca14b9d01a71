// The lowest and highest of all units' traces, in fixed bins, so that a lot of any size stays small.
import type { Traces } from '../analysis/traces.js';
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
  for (const { traces: shown, middle } of panels) {
    for (const { key } of shown.filter(({ key }) => key in traces)) {
      const values = traces[key];
      const lowest = (low[key] ??= new Float64Array(BINS).fill(NaN));
      const highest = (high[key] ??= new Float64Array(BINS).fill(NaN));
      for (let i = from; i < to; i++) {
        const value =
          middle !== undefined && Math.abs(values[i] - middle) > 180
            ? middle + wrapDegrees(values[i] - middle)
            : values[i];
        if (Number.isNaN(value)) continue;
        const bin = Math.round((traces.frequenciesHz[i] - binsHz[0]) / stepHz);
        if (!(lowest[bin] <= value)) lowest[bin] = value;
        if (!(highest[bin] >= value)) highest[bin] = value;
      }
    }
  }
}
