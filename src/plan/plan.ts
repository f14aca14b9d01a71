import type { Calibration } from '../correction/calibration.js';
import type { Fixture, RemovalError } from '../correction/fixture.js';
import type { AlignmentSettings } from '../correction/steps.js';
import type { Board } from '../model/board.js';
import type { IdealModel } from '../model/ideal.js';
import type { Network, Term } from '../network/network.js';
import type { RangeHz } from '../network/sweep.js';
import type { Warning, WarningCode } from '../network/warnings.js';
import type { Criteria } from '../parts/kind.js';
import type { KindVariant } from '../parts/variant.js';
import type { FigureSettings } from './figure-settings.js';

/** A file that the plan names, read and aligned: in role order and in the model's impedance. */
export interface ReferenceFile {
  readonly path: string;
  readonly sha256: string;
  readonly network: Network;
  /** What puts its data in doubt. */
  readonly warnings: readonly Warning[];
  readonly error: RemovalError | null;
}

interface FileModel extends ReferenceFile {
  readonly type: 'file';
  readonly z0Ohms: number;
}

/** Stands where a plan has no model. */
interface NoModel {
  readonly type: 'none';
  readonly z0Ohms: number;
}

/** A limit for each port that is named, by its role. */
export type ByPort = Readonly<Record<string, number>>;

/** Acceptance limits, under their names in the plan file. Levels are positive dB, and delays ns. */
export interface Limits {
  readonly maxShiftPercent?: number;
  readonly minBandwidthPercent?: number;
  readonly cover?: RangeHz;
  /** Where the limits below are judged; `cover` if the plan gives none. */
  readonly range?: RangeHz;
  readonly minCoupling?: number;
  readonly maxCoupling?: number;
  readonly maxFlatness?: number;
  readonly maxInsertionLoss?: number;
  readonly minReturnLoss?: number | ByPort;
  readonly minIsolation?: number;
  readonly minDirectivity?: number;
  readonly maxPhaseError?: number;
}

/** A limit of any kind of part, by its key. */
export function limitOf(limits: Limits, key: string): number | ByPort | undefined {
  return (limits as Readonly<Record<string, number | ByPort | undefined>>)[key];
}

export interface Band {
  readonly designHz: number;
  /** The key of the indicator that gives its centre. */
  readonly center: string;
  readonly criteria: Criteria;
  readonly limits: Limits;
  /** What the plan gives it that lies in another band: a `cover` of its own, or the only range that its limits have. */
  readonly misplaced: Pick<Limits, 'range' | 'cover'>;
}

/** One range of a data sheet. Its criteria give the nominal values that limits are measured from. */
export interface Spec {
  readonly range: RangeHz;
  readonly criteria: Criteria;
  readonly limits: Limits;
  /** Its `maxInsertionLoss` was written with a minus sign, which could as well mean a gain. */
  readonly mayMeanGain?: boolean;
}

/** A bound on |Sij| in dB as plotted, running straight from one end of the range to the other. */
export interface LimitLine {
  readonly term: Term;
  readonly range: RangeHz;
  readonly bound: 'min' | 'max';
  readonly levelsDb: readonly [number, number];
}

export interface Golden extends ReferenceFile {
  /** Where its port extension is `auto`: the file as read, to be aligned again once the model is known. */
  readonly unaligned: {
    readonly network: Network;
    readonly settings: Omit<AlignmentSettings, 'portExtension'>;
  } | null;
  readonly terms: readonly Term[];
  readonly ranges: readonly RangeHz[];
  /** Unless it has a range of its own, it also holds over each band that has none. */
  readonly coversBands: boolean;
  readonly maxDeviationDb?: number;
  readonly maxDeviationDegrees?: number;
}

/** Expanded (95 %) uncertainty of the measurement. */
export interface Uncertainty {
  readonly magnitudeDb: number;
  readonly phaseDegrees: number;
  /** Residual directivity, in positive dB; null where the plan leaves it out. */
  readonly directivityDb: number | null;
}

/** Only what the plan states; the rest stays as the operator has set it. */
export interface Sweep {
  readonly startHz?: number;
  readonly stopHz?: number;
  readonly points?: number;
  readonly ifBandwidthHz?: number;
  readonly powerDbm?: number;
  readonly averages?: number;
  readonly type?: 'linear' | 'log';
  readonly segments?: readonly { startHz: number; stopHz: number; points: number }[];
}

/** What certificates and lot reports say of a test, by its key in a plan, with its label. */
export const RECORD_LABELS = {
  company: 'Company',
  partNumber: 'Part number',
  lot: 'Lot number',
  station: 'Station',
  operator: 'Operator',
  notes: 'Notes',
  revision: 'Plan revision',
} as const;

export type TestRecord = { readonly [Key in keyof typeof RECORD_LABELS]?: string };

/** A known part that shows whether the station measures well today. */
export interface CheckStandard {
  readonly serial: string;
  readonly everyHours: number;
  /** Its own limits, with the station's sweep and corrections. */
  readonly plan: Plan;
}

export interface Corrections {
  readonly calibration: Calibration | null;
  readonly fixture: Fixture | null;
}

/** A plan with its defaults filled in and its files read. Plain data, so threads can share it. */
export interface Plan extends Corrections, KindVariant {
  readonly name: string;
  /** The plan as written, for the record. */
  readonly text: string;
  /** The kind of part, by its name. */
  readonly part: string;
  /** Nothing in the plan names its kind, or belongs to that kind alone. */
  readonly isKindAssumed: boolean;
  /** Its `shape` is that of one part's data, as the plan gives none. */
  readonly isShapeAssumed?: boolean;
  readonly model: IdealModel | FileModel | NoModel;
  /** The port of the file or analyzer that has each role, counted from 1. */
  readonly ports: readonly number[];
  /** Whether the plan has left the number of ports to the data. */
  readonly takesOtherPorts: boolean;
  /** Whether it names its ports, so that a file may have more. */
  readonly namesPorts: boolean;
  /** One-way delay to remove for each role, or `auto` to estimate it. */
  readonly portExtensionSeconds: readonly number[] | 'auto';
  readonly sweep: Sweep;
  /** Those that hold outside the bands. */
  readonly criteria: Criteria;
  /** With no band, the keys of the criteria that are judged over the specs' ranges. */
  readonly judgedCriteria: readonly string[];
  readonly bands: readonly Band[];
  /** The ports whose match and isolation count, in role order from 0; null for all that were measured. */
  readonly judgedPorts: readonly number[] | null;
  readonly specs: readonly Spec[];
  readonly limitLines: readonly LimitLine[];
  readonly golden: Golden | null;
  readonly uncertainty: Uncertainty | null;
  /** In hertz, or in percent of each range. Null leaves it to the noise. */
  readonly groupDelayAperture: { readonly hz: number } | { readonly percent: number } | null;
  /** The doubts that the engineer takes on. */
  readonly accept: readonly WarningCode[];
  readonly checkStandard: CheckStandard | null;
  readonly board: Board | null;
  readonly figure: FigureSettings;
  readonly record: TestRecord;
}

/** The ports of data that is in role order already. */
export function roleOrder({ ports }: Pick<Plan, 'ports'>): number[] {
  return ports.map((_, k) => k + 1);
}

/** Every range with its limits: those of the bands, then those of the data sheet. */
export function allSpecs({ bands, specs }: Pick<Plan, 'bands' | 'specs'>): Spec[] {
  const ofBands = bands.flatMap(({ criteria, limits }) =>
    limits.range ? [{ range: limits.range, criteria, limits }] : [],
  );
  return [...ofBands, ...specs];
}

export function judgedRanges(plan: Plan): RangeHz[] {
  return [
    ...[...allSpecs(plan), ...plan.limitLines].map(({ range }) => range),
    ...(plan.golden?.ranges ?? []),
  ];
}
