import type { Duplex } from 'node:stream';
import { VnaCompareError } from '../../src/network/errors.js';
import { interrupted } from './failures.js';

/** Past this the peer is made to wait, so that one that never stops cannot fill our memory. */
const MAX_QUEUED_CHUNKS = 1024;

/** A socket or a serial port, with reads that time out and that can be interrupted. */
export class ByteStream {
  private queue: Buffer[] = [];
  private failure: VnaCompareError | null = null;
  private wake: (() => void) | null = null;

  constructor(
    readonly description: string,
    private readonly duplex: Duplex,
    private readonly release: () => Promise<void>,
  ) {
    duplex.on('data', (bytes: Buffer) => {
      if (this.queue.push(bytes) > MAX_QUEUED_CHUNKS) duplex.pause();
      this.wake?.();
    });
    const lose = (cause: unknown): void => {
      const detail = cause instanceof Error ? ` (${cause.message})` : '';
      const message = `${description}: the link was lost${detail}. Check the cable, and that no other program is using the instrument.`;
      this.failure ??= new VnaCompareError('link', message, { cause });
      this.wake?.();
    };
    duplex.on('error', lose).on('end', lose).on('close', lose);
  }

  /** Returns once the bytes are on their way. A peer that takes none shows as silence at the next read. */
  write(bytes: Uint8Array | string): void {
    if (this.failure) throw this.failure;
    this.duplex.write(typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : bytes);
  }

  /** Whatever has arrived, or null if nothing does in time. */
  async poll(timeoutMs: number, signal?: AbortSignal): Promise<Buffer | null> {
    if (this.queue.length === 0 && !this.failure && !signal?.aborted) {
      await new Promise<void>((resolve) => {
        const done = (): void => {
          clearTimeout(timer);
          signal?.removeEventListener('abort', done);
          this.wake = null;
          resolve();
        };
        const timer = setTimeout(done, Math.min(2 ** 31 - 1, Math.max(0, timeoutMs)));
        signal?.addEventListener('abort', done);
        this.wake = done;
      });
    }
    if (signal?.aborted) throw interrupted();
    if (this.queue.length === 0 && this.failure) throw this.failure;
    const chunks = this.discard();
    return chunks.length > 1 ? Buffer.concat(chunks) : (chunks.at(0) ?? null);
  }

  async read(timeoutMs: number, signal?: AbortSignal): Promise<Buffer> {
    const bytes = await this.poll(timeoutMs, signal);
    if (bytes) return bytes;
    throw this.silence();
  }

  silence(): VnaCompareError {
    return new VnaCompareError('timeout', `${this.description}: no reply came in time.`);
  }

  /** Empties the queue, and returns what it held. */
  discard(): Buffer[] {
    const chunks = this.queue;
    this.queue = [];
    if (this.duplex.isPaused()) this.duplex.resume();
    return chunks;
  }

  async close(): Promise<void> {
    this.failure ??= new VnaCompareError('link', `${this.description}: the link is closed.`);
    this.wake?.();
    await this.release();
  }
}
