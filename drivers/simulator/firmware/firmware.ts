import type { Machine } from '../machine.js';

/** One message on its way through the instrument. */
export interface Turn {
  readonly machine: Machine;
  readonly isOnHislip: boolean;
  /** Waits, and resolves to false if a device clear has ended the message meanwhile. */
  readonly pause: (ms: number) => Promise<boolean>;
}

/** The messages at which faults can strike. A fault whose moment is missing never does. */
export interface Moments {
  readonly query: RegExp;
  /** Its reply may be binary. */
  readonly data?: RegExp;
  /** Its reply may be a SCPI block. */
  readonly block?: RegExp;
  /** It reads what a trace holds. */
  readonly trace?: RegExp;
  /** It starts a sweep with the channel's settings. */
  readonly trigger?: RegExp;
  /** The same, on an analyzer that can report an error. */
  readonly checkedTrigger?: RegExp;
}

/** How one family of analyzers answers. */
export interface Firmware {
  /** Sets the state after a preset. */
  readonly preset: (machine: Machine) => void;
  readonly respond: (message: string, turn: Turn) => Promise<Buffer | null>;
  readonly moments: Moments;
  /** Only for instruments on a serial port of their own: the length of the first message, or 0 if it is not whole. */
  readonly messageLength?: (input: string) => number;
}
