// One thing that a plan asks of a part. Every form of limit becomes one of these.
import type { RangeHz } from '../network/sweep.js';
import type { Criteria, LimitRule, Metric } from '../parts/kind.js';

/** What a check rests on, besides the levels of the part's paths. */
export type Ground = 'model' | 'golden' | 'reflection' | 'phase' | 'relativePhase';

interface Titled {
  /** That of its check, such as `band1.minReturnLoss`. */
  readonly id: string;
  readonly name: string;
  readonly restsOn: readonly Ground[];
  /** It follows from the criteria, and is no limit that the plan sets. */
  readonly isImplied?: boolean;
}

export interface SharedLimit {
  /** The same for all the requirements that it gives. */
  readonly id: string;
  /** The limit that could give each port a number of its own, if there is one. */
  readonly byPortKey?: string;
  /** It is a criterion, which takes only one number. */
  readonly isCriterion?: boolean;
}

/** A limit on the worst value of a metric over a range. */
export interface RangeRequirement extends Titled {
  readonly form: 'range';
  /** The worst of them decides. */
  readonly metrics: readonly Metric[];
  /** Whether it holds for each of a kind's like terms, so that its check names the worst. */
  readonly isOfLikeTerms?: boolean;
  /** Whether a metric is left out if its term was never measured. */
  readonly ifMeasured?: boolean;
  /** Null stands for the centre that the part's band turns out to have. */
  readonly range: RangeHz | null;
  /** The index of its band, if it belongs to one. */
  readonly band?: number;
  readonly measure: LimitRule['measure'];
  /** The limit at the two ends of the range. Only a limit line has two different ones. */
  readonly limits: readonly [number, number];
  /** They give the nominal value that an offset is measured from. */
  readonly criteria: Criteria;
  /** Whether the offset is from the golden unit, and not from a nominal value. */
  readonly isFromGolden?: boolean;
  /** Where one number of the plan is held against several ports. */
  readonly shared?: SharedLimit;
  /** See `Spec`. */
  readonly mayMeanGain?: boolean;
}

/** A limit on where a band lies, or on how wide it is. */
export interface BandRequirement extends Titled {
  readonly form: 'band';
  readonly band: number;
  readonly result: 'passband' | 'shift' | 'bandwidth' | 'lowEdge' | 'highEdge';
  /** That a passband exists needs none. */
  readonly limit?: number;
}

/** A key that should judge, and cannot be applied. */
interface VoidRequirement extends Titled {
  readonly form: 'void';
  readonly reason: string;
}

export type Requirement = RangeRequirement | BandRequirement | VoidRequirement;

export function rangeRequirements(requirements: readonly Requirement[]): RangeRequirement[] {
  return requirements.filter((requirement) => requirement.form === 'range');
}
