// What a dialect gives the shared code. Taking turns, reconnecting and the record are not its business.
import type { CallOptions, ScpiSession, Tracer } from '../scpi/session.js';
import type { Transport } from '../transport/transport.js';
import type { TermCalibration } from './correction.js';
import type { AnalyzerIdentity } from './identity.js';
import type { Processing } from './processing.js';
import type { Conditions, Segment, SweepRequest } from './sweep.js';

export type Progress = (done: number, total: number, label: string) => void;

/** A link on which an instrument has just answered. */
export interface Contact {
  readonly transport: Transport;
  readonly scpi: ScpiSession;
  /** Its reply to `*IDN?`, or a NanoVNA's greeting. */
  readonly answer: string;
  readonly timeoutMs: number;
  readonly trace?: Tracer;
  readonly channel: number;
  readonly signal?: AbortSignal;
}

/** One use of the analyzer, from taking it over to giving it back. */
export interface CaptureJob extends CallOptions {
  readonly request: SweepRequest;
  /** The analyzer ports in use, in the order of the result. */
  readonly ports: readonly number[];
  /** The terms to measure, as the analyzer names them. */
  readonly names: readonly string[];
  /** Our own calibration follows. An analyzer whose correction is only partial should then leave it out. */
  readonly wantsRaw: boolean;
  /** The commands that put everything back. Each is added before the change that it undoes. */
  readonly undo: string[];
  /** Tells the operator something now, as a warning would come only after the sweep. */
  readonly caution: (message: string) => void;
}

export interface TermData {
  /** Real and imaginary parts in turn. */
  readonly values: Float64Array;
  readonly calibration: TermCalibration;
}

export interface SweepResult extends Conditions {
  /** In the order swept, which for segments need not be rising. */
  readonly stimulusHz: Float64Array;
  /** One for each of the job's names. */
  readonly terms: readonly TermData[];
  readonly processing: Processing;
}

/** Sweeps afresh at each call. */
export type Sweeper = (onProgress?: Progress) => Promise<SweepResult>;

export interface CommandCheck {
  readonly command: string;
  /** A capture cannot do without it. */
  readonly needed: boolean;
  readonly status: 'ok' | 'missing' | 'untested';
  readonly reply: string | null;
}

/** One analyzer on one link. After a lost link a new driver is opened, and gets the old one's `undo`. */
export interface Driver<Setup = unknown> {
  readonly identity: AnalyzerIdentity;
  /** Null where the analyzer does not say. */
  readonly ports: number | null;
  /** Only port 1 has a source, so it measures S11 and S21. */
  readonly isOnePath?: boolean;
  readonly traceLimit?: number | null;
  /** For `doctor`, on an analyzer whose own sweep cannot be read. */
  readonly trialSweep?: Segment;
  /** Reads the operator's set-up, and leaves it alone, so it is safe to repeat. */
  readSetup(call: CallOptions): Promise<Setup>;
  /** Takes the analyzer over, sets the job's sweep, and reads the settings back. */
  arm(setup: Setup, job: CaptureJob): Promise<Sweeper>;
  /** It must be safe to repeat, and to call after only a part of `arm`. */
  restore(undo: readonly string[], call: CallOptions): Promise<void>;
  /** Makes the next call drop whatever is still on its way. Without it, a failure ends the link. */
  readonly distrust?: () => void;
  /** For `doctor`. Commands that only a trial capture can try are `untested`. */
  checkCommands(call: CallOptions): Promise<CommandCheck[]>;
}

/** What the `driver.ts` of each dialect's folder exports. */
export interface Dialect {
  readonly open: (contact: Contact) => Driver | Promise<Driver>;
}
