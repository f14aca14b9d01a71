// The record of one comparison. Every output is a function of it. docs/comparing.md describes it.
import type { Alignment } from '../correction/steps.js';
import type { Origin } from '../network/origin.js';
import type { RangeHz } from '../network/sweep.js';
import type { Warning } from '../network/warnings.js';
import type { Kind, Panel } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import type { KindVariant } from '../parts/variant.js';
import type { ModelInWords } from '../plan/model.js';
import type { Uncertainty } from '../plan/plan.js';
import type { BandComparison, RangeLevels } from './bands/record.js';
import type { Explained } from './explain/explain.js';
import type { TermDeviation } from './term-deviations.js';
import type { LimitMark } from './traces/panels.js';
import type { Traces } from './traces/traces.js';

export interface OverlaySummary {
  readonly name: string;
  readonly simulated: boolean;
  readonly ports: readonly number[];
}

export interface Comparison {
  readonly plan: ModelInWords &
    KindVariant & {
      readonly name: string;
      /** The kind of part. */
      readonly part: string;
      readonly uncertainty: Uncertainty | null;
    };
  readonly origin: Origin;
  readonly sweep: { readonly startHz: number; readonly stopHz: number; readonly points: number };
  readonly alignment: Alignment;
  readonly overlays: readonly OverlaySummary[];
  readonly bands: readonly BandComparison[];
  /** For each of the plan's specs, or with neither specs nor bands, for the whole sweep. */
  readonly ranges: readonly RangeLevels[];
  /** Against a file, or for a part that has no bands: every term's deviation from the model. */
  readonly terms: readonly TermDeviation[];
  /** Null with no model, and in a verdict, which never rests on it. */
  readonly explained: Explained | null;
  readonly warnings: readonly Warning[];
  /** For plots. They are left out of JSON. */
  readonly traces: {
    readonly measured: Traces;
    readonly model: Traces;
    readonly overlays: readonly Traces[];
    readonly panels: readonly Panel[];
    readonly limits: readonly LimitMark[];
    /** The ranges that the plan judges. */
    readonly judged: readonly RangeHz[];
  };
}

export function kindOfResult({ plan, alignment }: Pick<Result, 'plan' | 'alignment'>): Kind {
  return kindOf({ ...plan, ports: alignment.ports });
}

export type Result = Omit<Comparison, 'traces'>;

/** The part of a comparison that is plain JSON. */
export function resultOf(comparison: Comparison): Result {
  const { plan, origin, sweep, alignment, overlays, bands, ranges, terms, explained, warnings } =
    comparison;
  return { plan, origin, sweep, alignment, overlays, bands, ranges, terms, explained, warnings };
}
