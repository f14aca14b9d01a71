import type { Firmware } from './firmware/firmware.js';
import type { Variant } from './variants.js';

/** The simulated instrument, as the server of a link sees it. */
export interface Endpoint extends Pick<Firmware, 'messageLength'> {
  /**
   * Carries out one message, given without its terminator. Messages run in the order given.
   * Resolves to the reply with its closing LF, or to null where there is none.
   */
  execute(message: string, isOnHislip?: boolean): Promise<Uint8Array | null>;
  /** Device clear: messages that still wait resolve to null, and the settings stay. */
  clear(): void;
  /** For errors that only the link can see: −410 and −420. */
  queueError(code: -410 | -420): void;
  statusByte(): number;
  plays(variant: Variant): boolean;
}

/** One link on which the simulator can be reached. */
export interface LinkServer {
  /** What a user types to reach it. */
  readonly resource: string;
  /** Cuts the present connections, and goes on listening. */
  dropLinks(): void;
  close(): Promise<void>;
}
