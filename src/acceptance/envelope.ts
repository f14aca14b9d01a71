// The lowest and highest of all units' traces, in fixed bins, so that a lot of any size stays small.
import type { Traces } from '../analysis/traces.js';
import { indexRange } from '../network/transform.js';
import { wrapDegrees } from '../network/units.js';
import { suggestedSweep, type Plan } from '../plan/plan.js';

const BINS = 600;
const KEYS = ['s11Db', 's21Db', 's31Db', 's41Db', 'phaseDegrees'] as const;

/** A bin that no unit reached holds NaN. */
export interface Envelope {
  readonly low: Traces;
  readonly high: Traces;
}

export function emptyEnvelope(plan: Plan): Envelope {
  const { startHz, stopHz } = suggestedSweep(plan);
  const frequenciesHz = Float64Array.from(
    { length: BINS },
    (_, bin) => startHz + ((bin + 0.5) * (stopHz - startHz)) / BINS,
  );
  const empty = (): Traces =>
    ({
      frequenciesHz,
      ...Object.fromEntries(KEYS.map((key) => [key, new Float64Array(BINS).fill(NaN)])),
    }) as Traces;
  return { low: empty(), high: empty() };
}

/** Widens the envelope in place, to take in these traces. The order of the calls does not matter. */
export function widenEnvelope({ low, high }: Envelope, traces: Traces, plan: Plan): void {
  const binsHz = low.frequenciesHz;
  const stepHz = binsHz[1] - binsHz[0];
  const [from, to] = indexRange(traces.frequenciesHz, binsHz[0], binsHz[BINS - 1]);
  const nominal = plan.bands[0].criteria.phaseDegrees;
  for (const key of KEYS) {
    const [values, lowest, highest] = [traces[key], low[key], high[key]];
    const isPhase = key === 'phaseDegrees';
    for (let i = from; i < to; i++) {
      const value =
        isPhase && Math.abs(values[i] - nominal) > 180
          ? nominal + wrapDegrees(values[i] - nominal)
          : values[i];
      if (Number.isNaN(value)) continue;
      const bin = Math.round((traces.frequenciesHz[i] - binsHz[0]) / stepHz);
      if (!(lowest[bin] <= value)) lowest[bin] = value;
      if (!(highest[bin] >= value)) highest[bin] = value;
    }
  }
}
