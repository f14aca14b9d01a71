// The record of one diagnosis. Every output is a function of it. docs/diagnosis.md describes it.
import type { BandResults } from '../analysis/bands/record.js';
import type { Comparison } from '../analysis/comparison.js';
import { DIMENSIONS } from '../model/board.js';
import type { Origin } from '../network/origin.js';
import type { Warning } from '../network/warnings.js';
import { COUPLER_ROLES } from '../parts/coupler.js';

export const PARAMETERS = ['epsR', 'height', 'etch', ...DIMENSIONS] as const;

export type Dimension = (typeof DIMENSIONS)[number];
/** A key of the plan's `board`. */
export type Parameter = (typeof PARAMETERS)[number];

export interface Estimate {
  readonly nominal: number;
  readonly estimate: number;
  /** Plus or minus, at 95 %. */
  readonly uncertainty: number;
}

export interface ElectricalFit {
  readonly z0e1: Estimate;
  readonly z0o1: Estimate;
  readonly z0e2: Estimate;
  readonly z0o2: Estimate;
  /** At f1, as the geometric mean of the two modes. */
  readonly theta1Degrees: Estimate;
  readonly theta2Degrees: Estimate;
  /** The odd mode's speed over the even mode's. */
  readonly modeSpeedRatio: Estimate;
  readonly lossDbPerWavelength: Estimate;
  /** Of one feed, half-way between the bands. */
  readonly feedLossDb: Estimate;
  /** By role, beyond the plan's port extension; null for a port that was not measured. */
  readonly feedDelaysSeconds: readonly (Estimate | null)[];
  /** RMS size of the complex error in a term. */
  readonly residual: number;
}

/** A launch with its feed, seen from the analyzer. With a fixture removed, it is what the coupon did not have. */
export interface Launch {
  readonly role: (typeof COUPLER_ROLES)[number];
  readonly bands: readonly {
    readonly designHz: number;
    readonly returnLossDb: number;
    /** Plus or minus, at 95 %. */
    readonly uncertaintyDb: number;
    readonly isBad: boolean;
  }[];
}

/** For a `connector` the estimate is its return loss in dB, and the nominal that of the sound ones. */
export interface Cause extends Estimate {
  readonly parameter: Parameter | 'connector';
  /** Of a connector: which one, and the band in which it is worst. */
  readonly role?: Launch['role'];
  readonly frequencyHz?: number;
  /** `possible` where another explanation fits about as well without it. */
  readonly standing: 'likely' | 'possible' | 'unlikely';
  /** The share of the squared deviation that goes when this alone is changed. */
  readonly explainedPercent: number;
  /** The causes that were fitted with it. Its size holds if they are the only others. */
  readonly togetherWith: readonly Parameter[];
  /** The causes that the data cannot tell it from. */
  readonly confusedWith: readonly Parameter[];
}

export interface LayoutChange {
  readonly parameter: Dimension;
  /** As drawn, in mm. */
  readonly from: number;
  readonly to: number;
}

export type BandSummary = Pick<
  BandResults,
  'designHz' | 'centerHz' | 'shiftPercent' | 'peakCouplingDb' | 'passband'
>;

export interface Remedy {
  /** The causes that it makes up for. They must stay as they are on the next board. */
  readonly assumes: readonly Parameter[];
  readonly changes: readonly LayoutChange[];
  readonly predicted: readonly BandSummary[];
  /** The reference's bands, or the nominal board's by the circuit model. */
  readonly target: readonly BandSummary[];
}

export interface DiagnosisResult {
  readonly outcome: 'diagnosed' | 'no-cause' | 'no-board' | 'poor-fit' | 'not-converged';
  /** Why there is no cause or no diagnosis; null if there is one. */
  readonly reason: string | null;
  /** Likeliest first. Empty unless the outcome is `diagnosed`. */
  readonly causes: readonly Cause[];
  /** With `no-cause`: about the smallest change of each parameter that would have shown. */
  readonly detectable: Readonly<Partial<Record<Parameter, number>>> | null;
  readonly boardFit: {
    readonly against: 'reference' | 'model';
    /** RMS error in a term, before and after the causes are fitted. */
    readonly deviation: number;
    readonly residual: number;
    readonly explainedPercent: number;
  } | null;
  readonly remedy: Remedy | null;
  /** Null if that fit is poor, and then a warning says so. */
  readonly electrical: ElectricalFit | null;
  /** Null where the data shows no launches, or the fit is poor. */
  readonly launches: readonly Launch[] | null;
  /** What a TRL kit gives for the substrate, and whether it agrees with the board well enough to be used. */
  readonly permittivity: {
    readonly epsR: number;
    readonly uncertainty: number;
    readonly used: boolean;
  } | null;
  /** Of the part as measured. */
  readonly bands: readonly BandSummary[];
  /** The same with the fitted launches taken off, as the remedy's results then are. Null with no launches. */
  readonly bareBands: readonly BandSummary[] | null;
  readonly warnings: readonly Warning[];
}

export interface Diagnosis extends DiagnosisResult {
  /** For plots, with the fit and the prediction as overlays. It is left out of JSON. */
  readonly comparison: Comparison;
}

export function feedDelaysByRole({
  feedDelaysSeconds,
}: ElectricalFit): (readonly [role: string, delay: Estimate | null])[] {
  return COUPLER_ROLES.map((role, k) => [role, feedDelaysSeconds[k]]);
}

/** The part of a diagnosis that is plain JSON. */
export function diagnosisResult(diagnosis: Diagnosis): DiagnosisResult & { origin: Origin } {
  const { outcome, reason, causes, detectable, boardFit, remedy, electrical, bands, warnings } =
    diagnosis;
  const { launches, permittivity, bareBands } = diagnosis;
  const { origin } = diagnosis.comparison;
  return {
    origin,
    outcome,
    reason,
    causes,
    detectable,
    boardFit,
    remedy,
    electrical,
    launches,
    permittivity,
    bands,
    bareBands,
    warnings,
  };
}
