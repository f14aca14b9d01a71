import { hasLimits, judge, type Unit } from '../acceptance/judge.js';
import { align } from '../analysis/align.js';
import { compare } from '../analysis/compare.js';
import type { Comparison } from '../analysis/comparison.js';
import type { Reading } from '../formats/reading.js';
import { offsetOf, termState } from '../network/network.js';
import type { Plan } from '../plan/plan.js';
import { planFor } from '../plan/ports.js';
import { causesOf } from '../report/verdicts.js';
import type { View } from './protocol.js';

/** A plan with no limits still serves for tuning; its parts get no verdict. */
export function assess(
  { network, warnings }: Reading,
  plan: Plan,
  name: string,
): { comparison: Comparison; unit: Unit | null } {
  if (hasLimits(plan)) return judge(network, plan, { name, warnings });
  const comparison = compare(network, plan, { name });
  return {
    comparison: { ...comparison, warnings: [...warnings, ...comparison.warnings] },
    unit: null,
  };
}

export function viewOf(reading: Reading, plan: Plan, name: string): View {
  const { comparison, unit } = assess(reading, plan, name);
  const { portExtensionSeconds } = comparison.alignment;
  const { network } = align(
    reading.network,
    { ...planFor(plan, reading.network, name), portExtensionSeconds },
    name,
  );
  const length = termState(network, 0, 0) === 'complex' ? 2 * network.frequenciesHz.length : 0;
  const s11 = new Float64Array(length).map(
    (_, i) => network.s[offsetOf(network.ports, i >> 1, 0, 0) + (i & 1)],
  );
  return {
    name,
    comparison,
    s11,
    verdict: unit?.verdict ?? null,
    causes: unit ? causesOf(unit) : [],
  };
}
