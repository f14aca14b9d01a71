import type { Calibration } from '../correction/calibration.js';
import type { Fixture } from '../correction/fixture.js';
import type { AlignmentSettings } from '../correction/steps.js';
import type { Board } from '../model/board.js';
import { idealDevice, type IdealModel } from '../model/ideal.js';
import { VnaCompareError, type Warning } from '../network/errors.js';
import { interpolate } from '../network/interpolate.js';
import type { Device, Network } from '../network/network.js';
import type { RangeHz } from '../network/sweep.js';

export const ROLES = ['input', 'through', 'coupled', 'isolated'] as const;
export const ROLE_ORDER = [1, 2, 3, 4];
export const INDICATORS = ['coupling', 'match', 'isolation', 'passband'] as const;

/** A feature of the response whose frequency says how far a band has moved. */
export type Indicator = (typeof INDICATORS)[number];

/** A file that the plan names, read and aligned: in role order and in the model's impedance. */
export interface ReferenceFile {
  readonly path: string;
  readonly sha256: string;
  readonly network: Network;
}

export interface FileModel extends ReferenceFile {
  readonly type: 'file';
  readonly z0Ohms: number;
}

/** What must hold at a frequency for it to be in the passband. */
export interface Criteria {
  readonly couplingDb: number;
  readonly couplingToleranceDb: number;
  readonly returnLossDb: number;
  readonly isolationDb: number;
  readonly phaseDegrees: number;
  readonly phaseToleranceDegrees: number;
}

/** Acceptance limits, under their names in the plan file. Levels are positive dB. */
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
  readonly minReturnLoss?: number;
  readonly minIsolation?: number;
  readonly minDirectivity?: number;
  readonly maxPhaseError?: number;
}

export interface Band {
  readonly designHz: number;
  readonly center: Indicator;
  readonly criteria: Criteria;
  readonly limits: Limits;
}

/** Row and column of a term, from 0, in role order. */
export type Term = readonly [row: number, column: number];

/** A bound on |Sij| in dB as plotted, running straight from one end of the range to the other. */
export interface LimitLine {
  readonly term: Term;
  readonly range: RangeHz;
  readonly bound: 'min' | 'max';
  readonly levelsDb: readonly [number, number];
}

export interface Golden extends ReferenceFile {
  /** Of its alignment. */
  readonly warnings: readonly Warning[];
  /** Where its port extension is `auto`: the file as read, to be aligned again once the model is known. */
  readonly unaligned: {
    readonly network: Network;
    readonly settings: Omit<AlignmentSettings, 'portExtension'>;
  } | null;
  readonly terms: readonly Term[];
  readonly ranges: readonly RangeHz[];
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

export type { Board, RangeHz };

export interface Corrections {
  readonly calibration: Calibration | null;
  readonly fixture: Fixture | null;
}

/** A plan with its defaults filled in and its files read. Plain data, so threads can share it. */
export interface Plan extends Corrections {
  readonly name: string;
  /** The plan as written, for the record. */
  readonly text: string;
  readonly model: IdealModel | FileModel;
  /** The port of the file or analyzer that has each role, counted from 1. */
  readonly ports: readonly number[];
  /** One-way delay to remove for each role, or `auto` to estimate it. */
  readonly portExtensionSeconds: readonly number[] | 'auto';
  readonly sweep: Sweep;
  readonly bands: readonly Band[];
  readonly limitLines: readonly LimitLine[];
  readonly golden: Golden | null;
  readonly uncertainty: Uncertainty | null;
  readonly board: Board | null;
}

/** The perfect part, in role order. A file model answers only within its own span. */
export function planDevice({ model }: Pick<Plan, 'model'>): Device {
  return model.type === 'file'
    ? (frequenciesHz) => interpolate(model.network, frequenciesHz)
    : idealDevice(model);
}

/** A sweep that shows every band with both of its skirts. */
export function suggestedSweep(plan: Plan): { startHz: number; stopHz: number; points: number } {
  const { model } = plan;
  const points = 801;
  if (model.type === 'file') {
    const { frequenciesHz } = model.network;
    return { startHz: frequenciesHz[0], stopHz: frequenciesHz[frequenciesHz.length - 1], points };
  }
  if (model.type === 'dual-band') {
    return { startHz: model.f1Hz / 4, stopHz: model.f2Hz + model.f1Hz, points };
  }
  return { startHz: model.f0Hz * 0.2, stopHz: model.f0Hz * 1.8, points };
}

export function requireFourPort({ ports }: Network, name: string): void {
  if (ports === 4) return;
  const advice = ports === 2 ? ' Give the .s2p files of all its port pairs together.' : '';
  throw new VnaCompareError(
    'data',
    `${name}: it has ${ports} port${ports === 1 ? '' : 's'}, and a coupler has 4.${advice}`,
  );
}
