import { setTimeout as sleep } from 'node:timers/promises';
import type { Endpoint } from '../endpoint.js';

/** The instrument on a link where replies are asked for, as on GPIB and VXI-11 (IEEE 488.2, chapter 6). */
export class MessageExchange {
  private output: Uint8Array = new Uint8Array(0);
  private running: Promise<void> | null = null;
  private latest = 0;

  constructor(readonly endpoint: Endpoint) {}

  /** A new message throws away a reply that was not read. */
  write(text: string): void {
    for (const message of text.split(/\r?\n/).filter(Boolean)) {
      if (this.output.length > 0) this.endpoint.queueError(-410);
      this.output = new Uint8Array(0);
      const id = ++this.latest;
      this.running = this.endpoint.execute(message).then((reply) => {
        if (id === this.latest) [this.output, this.running] = [reply ?? this.output, null];
        else if (reply) this.endpoint.queueError(-410);
      });
    }
  }

  /** Whether a reply is ready within the time. Reading with none to come is an error, and times out. */
  async waitForReply(timeoutMs: number, signal: AbortSignal): Promise<boolean> {
    // Most replies are ready at once, and need no timer.
    if (this.running) await new Promise(setImmediate);
    if (this.output.length > 0) return true;
    const done = new AbortController();
    const stop = (): void => done.abort();
    signal.addEventListener('abort', stop);
    if (signal.aborted) stop();
    const timeUp = sleep(Math.min(timeoutMs, 2 ** 31 - 1), undefined, {
      signal: done.signal,
    }).catch(() => undefined);
    await Promise.race([this.running, timeUp]);
    if (this.output.length === 0 && !this.running) {
      this.endpoint.queueError(-420);
      await timeUp;
    }
    signal.removeEventListener('abort', stop);
    stop();
    return this.output.length > 0 && !signal.aborted;
  }

  /** Up to `maxBytes`, or to the first `termChar`. */
  take(maxBytes: number, termChar?: number): { bytes: Uint8Array; end: boolean } {
    const at = termChar === undefined ? -1 : this.output.indexOf(termChar);
    const bytes = this.output.subarray(0, Math.min(maxBytes, at < 0 ? Infinity : at + 1));
    this.output = this.output.subarray(bytes.length);
    return { bytes, end: this.output.length === 0 };
  }

  /** Bit 4 says that a reply is waiting. */
  statusByte(): number {
    return this.endpoint.statusByte() | (this.output.length > 0 ? 16 : 0);
  }

  clear(): void {
    this.latest++;
    [this.output, this.running] = [new Uint8Array(0), null];
    this.endpoint.clear();
  }
}
