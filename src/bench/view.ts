import { hasLimits, judgeAligned, type Unit } from '../acceptance/judge.js';
import { align } from '../analysis/alignment/align.js';
import type { Aligned } from '../correction/steps.js';
import { alignOverlay, compareAligned, type Overlay } from '../analysis/compare.js';
import type { Comparison } from '../analysis/comparison.js';
import { referenceFor } from '../analysis/reference.js';
import type { Reading } from '../formats/reading.js';
import {
  allTerms,
  offsetOf,
  termName,
  termState,
  type Network,
  type Term,
} from '../network/network.js';
import type { Plan } from '../plan/plan.js';
import { planFor } from '../plan/ports.js';
import { briefly, causesOf, doubtsOf } from '../report/verdicts.js';
import type { TermValues, View } from './protocol.js';

export interface Assessment {
  readonly comparison: Comparison;
  /** Null where the plan has no limits, which still serves for tuning. */
  readonly unit: Unit | null;
  /** Both in role order. */
  readonly part: Network;
  readonly model: Network;
}

export function assess({ network, warnings }: Reading, given: Plan, name: string): Assessment {
  const plan = planFor(given, network, name);
  const aligned = align(network, plan, name);
  const compared = (): Comparison => {
    const comparison = compareAligned(aligned, plan);
    return { ...comparison, warnings: [...warnings, ...comparison.warnings] };
  };
  const { comparison, unit } = hasLimits(plan)
    ? judgeAligned(network, aligned, plan, { name, warnings })
    : { comparison: compared(), unit: null };
  return assessmentOf(aligned, plan, comparison, unit);
}

/** An overlay gets no verdict, and gets the plan's corrections only if it was measured like the part. */
export function assessOverlay(overlay: Overlay, given: Plan): Assessment {
  const plan = planFor(given, overlay.network, overlay.name);
  const aligned = alignOverlay(overlay, plan);
  return assessmentOf(aligned, plan, compareAligned(aligned, plan), null);
}

function assessmentOf(
  aligned: Aligned,
  plan: Plan,
  comparison: Comparison,
  unit: Unit | null,
): Assessment {
  const model = referenceFor(plan, comparison.traces.measured).network;
  return { comparison, unit, part: aligned.network, model };
}

// The model stays the same from sweep to sweep, and so then do its arrays.
const columns = new WeakMap<Network, Float64Array[]>();

function columnOf(network: Network, [row, column]: Term): Float64Array {
  const { ports, s, frequenciesHz } = network;
  const known = columns.get(network) ?? [];
  columns.set(network, known);
  if (known[row * ports + column]) return known[row * ports + column];
  const values = new Float64Array(2 * frequenciesHz.length);
  for (let i = 0; i < values.length; i++)
    values[i] = s[offsetOf(ports, i >> 1, row, column) + (i & 1)];
  return (known[row * ports + column] = values);
}

function valuesOf(network: Network, wanted: readonly Term[]): TermValues {
  const known = wanted.filter(
    (term) => Math.max(...term) < network.ports && termState(network, ...term) !== 'unmeasured',
  );
  return Object.fromEntries(
    known.map((term) => [
      termName(...term),
      { values: columnOf(network, term), hasPhase: termState(network, ...term) === 'complex' },
    ]),
  );
}

/** A live view carries only the terms that its page asks for. */
export function viewOf(
  { comparison, unit, part, model }: Assessment,
  name: string,
  wanted: readonly Term[] = allTerms(part.ports),
): View {
  const { S11 } = valuesOf(part, [[0, 0]]);
  return {
    name,
    comparison,
    s11: S11?.hasPhase ? S11.values : new Float64Array(),
    terms: valuesOf(part, wanted),
    modelTerms: comparison.plan.modelKind === 'none' ? {} : valuesOf(model, wanted),
    verdict: unit?.verdict ?? null,
    whyNoVerdict: unit ? null : 'The plan has no limits.',
    checks: unit?.checks ?? [],
    causes: unit ? causesOf(unit, briefly) : [],
    doubts: unit ? doubtsOf(unit, briefly) : [],
  };
}
