// The record of one band, as a comparison holds it.
import type { RangeHz } from '../../network/sweep.js';
import type { Criteria, UnitSymbol } from '../../parts/kind.js';
import type { Limits } from '../../plan/plan.js';
import type { ValueAtFrequency } from '../traces/series.js';
import type { Stretch } from './passband.js';

export interface Passband extends Stretch {
  readonly bandwidthPercent: number;
}

/** Each metric by its key, such as `returnLossDb`. */
export type AtCenter = Readonly<Record<string, number | null>> & {
  /** The centre, or the design frequency where none was found. With a cut-off, the middle of the passband. */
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
  /** Of a band-stop filter: the same range, under its own name. */
  readonly stopband?: Passband | null;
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

/** A criterion that is not met, and where. */
export interface Miss extends ValueAtFrequency {
  readonly criterion: string;
  readonly name: string;
  readonly unit: UnitSymbol;
  /** What it asks for; null for an open end. */
  readonly min: number | null;
  readonly max: number | null;
  readonly missedBy: number;
}

/** The passband with the window of the part's level moved to where that level is. */
export interface OwnLevel {
  readonly criterion: string;
  readonly nominalDb: number;
  readonly toleranceDb: number;
  readonly passband: Passband;
}

export interface Shortfall {
  /** With no passband, those at the centre. With a narrow one, the worst over where it should be. */
  readonly misses: readonly Miss[];
  readonly ownLevel: OwnLevel | null;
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
