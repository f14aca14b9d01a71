/** Twenty times the longest trace of any ENA, so that a wild length is refused unread. */
export const MAX_REPLY_BYTES = 16 * 2 ** 20;

/** Some bytes of a reply, split anywhere. */
export interface Chunk {
  readonly bytes: Uint8Array;
  /** Set by links that mark the end of a message, as VXI-11 does. */
  readonly end: boolean;
}

/**
 * A link to one instrument. It moves bytes and knows nothing of SCPI. Every failure is a
 * VnaCompareError: `timeout`, `link`, `protocol`, `locked`, or `interrupted` for the signal.
 */
export interface Transport {
  /** For people, such as `VXI-11 (inst0) at ena.lab`. */
  readonly description: string;
  /** Whether binary blocks pass unharmed. */
  readonly binary: boolean;
  /** A GPIB adapter: a message that follows an unanswered one may overrun it. */
  readonly isUnbuffered?: boolean;
  readonly isHislip?: boolean;
  /** Only on a bare serial line, where the instrument may not speak SCPI: sends the bytes as they are. */
  readonly writeRaw?: (bytes: Uint8Array) => Promise<void>;
  /** Sends one whole message; the link adds its own terminator. */
  write(message: Uint8Array, timeoutMs: number): Promise<void>;
  /** The next bytes of a reply, free of the link's own framing, prompts and echo. */
  read(timeoutMs: number, signal?: AbortSignal): Promise<Chunk>;
  /** Drops what has arrived unread, with a device clear where the link has one. */
  clear(): Promise<void>;
  /** Releases the instrument. It never fails, and may be called twice. */
  close(): Promise<void>;
  /** Only a recording has it. One from an earlier release lacks the questions that were added since. */
  readonly hasAnswersTo?: (messages: readonly string[]) => boolean;
}
