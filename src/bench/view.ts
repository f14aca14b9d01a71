import { hasLimits, judgeAnalysis, type Unit } from '../acceptance/judge.js';
import { align } from '../analysis/alignment/align.js';
import {
  alignOverlay,
  compareAligned,
  explainedComparison,
  onModelPorts,
  type Analysis,
  type Overlay,
} from '../analysis/compare.js';
import type { Comparison } from '../analysis/comparison.js';
import { preparerOf, type Preparer } from '../analysis/prepared.js';
import type { Reading } from '../formats/reading.js';
import { toSingleEnded } from '../network/mixed-mode.js';
import {
  allTerms,
  offsetOf,
  termName,
  termState,
  type Network,
  type Term,
} from '../network/network.js';
import type { Plan } from '../plan/plan.js';
import { explanation } from '../report/explanation.js';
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

export function assess(
  { network, warnings }: Reading,
  preparer: Preparer,
  name: string,
): Assessment {
  const plan = preparer(network, name);
  const analysis = compareAligned(align(network, plan, name), plan);
  if (hasLimits(plan))
    return {
      ...assessmentOf(analysis),
      ...judgeAnalysis(network, analysis, plan, { name, warnings }),
    };
  const { comparison } = analysis;
  return {
    ...assessmentOf(analysis),
    comparison: { ...comparison, warnings: [...warnings, ...comparison.warnings] },
  };
}

/** A part that stays as it is has the time for a fit, unless its plan asks for a verdict. */
export function assessStored(reading: Reading, given: Plan, name: string): Assessment {
  if (hasLimits(given)) return assess(reading, preparerOf(given), name);
  const { network, warnings } = onModelPorts(reading.network, given);
  const plan = preparerOf(given)(network, name);
  const analysis = compareAligned(align(network, plan, name), plan);
  const comparison = explainedComparison(analysis, plan, [...reading.warnings, ...warnings]);
  return { ...assessmentOf(analysis), comparison };
}

/** An overlay gets no verdict, and gets the plan's corrections only if it was measured like the part. */
export function assessOverlay(overlay: Overlay, given: Plan): Assessment {
  const { network } = onModelPorts(overlay.network, given);
  const plan = preparerOf(given)(network, overlay.name);
  return assessmentOf(compareAligned(alignOverlay({ ...overlay, network }, plan), plan));
}

function assessmentOf({ comparison, aligned, reference }: Analysis): Assessment {
  // The page's further panels name their terms by ports.
  const [part, model] = [aligned, reference].map(({ network }) =>
    network.frequenciesHz.length > 0
      ? toSingleEnded(network, comparison.plan.differential)
      : network,
  );
  return { comparison, unit: null, part, model };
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
    whyNoVerdict: unit ? null : ['The plan has no limits.', ...explanation(comparison)].join(' '),
    checks: unit?.checks ?? [],
    causes: unit ? causesOf(unit, briefly) : [],
    doubts: unit ? doubtsOf(unit, briefly) : [],
  };
}
