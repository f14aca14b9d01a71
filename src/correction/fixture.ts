// What is known of the launches and feeds between the analyzer and the part. Plain data, so threads can share it.
import type { Network } from '../network/network.js';
import type { RangeHz } from '../network/sweep.js';
import type { Warning } from '../network/warnings.js';
import type { SourceFile } from './standards.js';

/** RMS errors that a removal leaves, by frequency, at the part's ports. */
export interface RemovalError {
  readonly frequenciesHz: Float64Array;
  /** Of the reference impedance, as a reflection. All ports share it. */
  readonly impedance: readonly number[];
  /** The others are each port's own: its launch's reflections, and its transmission. */
  readonly mismatch: readonly number[];
  readonly levelNepers: readonly number[];
  readonly phaseRad: readonly number[];
}

/** What TRL measures of the line. */
export interface MeasuredLine {
  readonly frequenciesHz: Float64Array;
  readonly epsEff: readonly number[];
  readonly lossDbPerMetre: readonly number[];
  /** Where every line is within 20° of the thru, or of a whole number of half waves longer. */
  readonly illConditionedHz: readonly RangeHz[];
  /** As stated, or as the thru's reflections show it. Null if they do not. */
  readonly impedanceOhms: number | null;
  /** Null unless the line is a hollow waveguide. */
  readonly cutoffHz: number | null;
}

export type ModePorts = readonly (readonly [number, number])[];

/** What one method makes of its coupons. */
export interface Halves {
  readonly method: 'files' | 'thru-gate' | 'thru-fit' | 'trl' | 'open';
  /** The method in words, with no file name. */
  readonly description: string;
  /** Two-ports, with port 1 facing the analyzer. */
  readonly halves: readonly Network[];
  /** Null for halves that are given as exact. */
  readonly error: RemovalError | null;
  /** Of a 2x-thru: the RMS size of what its fit leaves of the reflections, at the error's points. */
  readonly misfit?: readonly number[];
  /** Of a 2x-thru: its delay. */
  readonly thruSeconds?: number;
  /** Of a coupled pair: the two ports at each end, from 0. The halves are then those of its even and odd mode. */
  readonly modePorts?: ModePorts;
  readonly line?: MeasuredLine;
  readonly warnings: readonly Warning[];
}

/** The most by which a feed of the board differs from the coupon's. */
export interface Tolerance {
  /** In percent. */
  readonly impedance: number;
  readonly loss: number;
  /** In mm. */
  readonly length: number;
}

export interface Fixture extends Halves {
  /** What errors call it. */
  readonly name: string;
  readonly files: readonly SourceFile[];
  /** The half on each port of the file, counted from 1, where the user has said so. */
  readonly assignment: readonly number[] | null;
  /** The analyzer's forward and reverse switch terms, as one-ports. */
  readonly switchTerms: readonly Network[] | null;
  /** Whether the coupons were measured with no error correction. */
  readonly isRaw: boolean;
  /** How far the board's feeds may differ from the coupon's. Null where they are taken to be the same. */
  readonly tolerance: Tolerance | null;
  /** How the analyzer had moved the reference plane for each coupon. Known halves have had no shift. */
  readonly planeShifts: readonly (string | null)[];
}

/**
 * The RMS change of a reflection from one soldered launch to the next, even where a coupon's two
 * happen to agree: 60 dB down at 0 Hz, and 43 dB at 6 GHz. Four SMA launches on FR-4 differ so.
 */
export function repeatability(hz: number): number {
  return 0.001 * (1 + hz / 1e9);
}

/** A stray inductance or capacitance turns the phase by as much as it reflects, and costs little level. */
export function errorOf(
  frequenciesHz: Float64Array,
  impedance: readonly number[],
  mismatch: readonly number[] = Array.from(frequenciesHz, repeatability),
): RemovalError {
  const levelNepers = mismatch.map((size) => size / 5);
  return { frequenciesHz, impedance, mismatch, levelNepers, phaseRad: mismatch };
}
