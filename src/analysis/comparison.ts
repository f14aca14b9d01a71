// The record of one comparison. Every output is a function of it. docs/comparing.md describes it.
import type { Alignment } from '../correction/steps.js';
import type { Warning } from '../network/warnings.js';
import type { Origin } from '../network/origin.js';
import type { Criteria, Kind, Panel } from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import type { ModelInWords } from '../plan/model.js';
import type { Limits, RangeHz, Uncertainty } from '../plan/plan.js';
import type { LimitMark } from './traces/panels.js';
import type { Stretch } from './bands/passband.js';
import type { ValueAtFrequency } from './traces/series.js';
import type { Shortfall } from './bands/shortfall.js';
import type { TermDeviation } from './term-deviations.js';
import type { Traces } from './traces/traces.js';

export interface Passband extends Stretch {
  readonly bandwidthPercent: number;
}

/** Each metric by its key, such as `returnLossDb`. */
export type AtCenter = Readonly<Record<string, number | null>> & {
  /** The centre, or the design frequency where none was found. */
  readonly frequencyHz: number;
};

/** For a metric with a nominal value, the worst is the one furthest from it. */
export type Worst = Readonly<Record<string, ValueAtFrequency | null>> & {
  readonly over: 'passband' | 'modelPassband';
  readonly rangeHz: RangeHz;
};

export interface Difference {
  readonly rms: number;
  /** Signed: this trace less the model's. */
  readonly worst: number;
  readonly worstHz: number;
}

/** Over the model's passband, for each trace by a key such as `s21Db` or `s11Linear`. */
export type Deviation = Readonly<Record<string, Difference | null>> & {
  readonly rangeHz: RangeHz;
  readonly points: number;
};

/** What one set of traces shows of one band. */
export interface BandResults {
  readonly designHz: number;
  readonly centerHz: number | null;
  readonly shiftPercent: number | null;
  /** The shift by each indicator. */
  readonly shiftsPercent: Readonly<Record<string, number | null>>;
  readonly peakCouplingDb: number | null;
  readonly lobe: { readonly lowHz: number; readonly highHz: number } | null;
  readonly passband: Passband | null;
  /** Where the other criteria hold, if some are `notJudged`. The true passband lies within. */
  readonly partialPassband: Passband | null;
  readonly notJudged: readonly string[];
  readonly otherStretches: readonly Stretch[];
  readonly atCenter: AtCenter;
  readonly worst: Worst;
  readonly deviation: Deviation;
  /** For each result that is null, by its path here, why. */
  readonly reasons: Readonly<Record<string, string>>;
}

/** The plan's uncertainty, and what the removal of a fixture leaves, carried through. */
export interface BandUncertainty {
  readonly includesFixture: boolean;
  /** Plus or minus, in percentage points. */
  readonly shiftPercent: number | null;
  /** Plus or minus. */
  readonly peakCouplingDb: number | null;
  /** Where the criteria hold even if the error is against the part. */
  readonly certainPassband: Passband | null;
  /** Where they may hold if the error is in its favour. */
  readonly possiblePassband: Passband | null;
}

/** What the noise on the traces leaves open, as 95 % bounds to each side. */
interface BandNoise {
  readonly shiftPercent: number;
  readonly lowEdgeHz: number;
  readonly highEdgeHz: number;
  /** The passband goes over a limit by no more than the noise, but the noise is large. */
  readonly mayHideFault: boolean;
}

export interface BandComparison extends BandResults, Shortfall {
  /** The indicator that gives `centerHz` and `shiftPercent`. */
  readonly center: string;
  readonly criteria: Criteria;
  readonly limits: Limits;
  /** `cut` where the data ends within the band; `outside` where it does not reach it. */
  readonly coverage: 'full' | 'cut' | 'outside';
  readonly tooFewPoints: boolean;
  readonly shapeChanged: boolean;
  readonly noise: BandNoise;
  readonly uncertainty: BandUncertainty | null;
  readonly modelPassband: Passband | null;
  readonly model: BandResults;
  /** In the order of the comparison's `overlays`. */
  readonly overlays: readonly BandResults[];
}

/** The lowest and highest of each metric over one range; null where it was not measured throughout. */
export interface RangeLevels {
  readonly rangeHz: RangeHz;
  readonly levels: Readonly<
    Record<string, { readonly min: ValueAtFrequency; readonly max: ValueAtFrequency } | null>
  >;
}

export interface OverlaySummary {
  readonly name: string;
  readonly simulated: boolean;
  readonly ports: readonly number[];
}

export interface Comparison {
  readonly plan: ModelInWords & {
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
  return kindOf({ part: plan.part, ports: alignment.ports });
}

export type Result = Omit<Comparison, 'traces'>;

/** The part of a comparison that is plain JSON. */
export function resultOf(comparison: Comparison): Result {
  const { plan, origin, sweep, alignment, overlays, bands, ranges, terms, warnings } = comparison;
  return { plan, origin, sweep, alignment, overlays, bands, ranges, terms, warnings };
}
