import { setTimeout as sleep } from 'node:timers/promises';
import type { Endpoint } from './endpoint.js';
import type { Firmware, Turn } from './firmware/firmware.js';
import type { Machine } from './machine.js';
import type { Variant } from './variants.js';

/** Stands between a message and its reply, to inject faults. */
export type Interceptor = (
  message: string,
  carryOut: () => Promise<Buffer | null>,
  pause: Turn['pause'],
) => Promise<Buffer | null>;

/** Carries out messages on a machine, one after another. */
export class Instrument implements Endpoint {
  intercept: Interceptor = (_, carryOut) => carryOut();
  readonly messageLength: Firmware['messageLength'];
  private queue: Promise<unknown> = Promise.resolve();
  private clearing = new AbortController();

  constructor(
    private readonly machine: Machine,
    private readonly firmware: Firmware,
  ) {
    this.messageLength = firmware.messageLength;
  }

  execute(message: string, isOnHislip = false): Promise<Uint8Array | null> {
    const { machine, firmware } = this;
    const { signal } = this.clearing;
    const pause = (ms: number): Promise<boolean> => sleep(ms, true, { signal }).catch(() => false);
    const carryOut = (): Promise<Buffer | null> =>
      firmware.respond(message, { machine, isOnHislip, pause });
    const reply = this.queue.then(async () => {
      if (signal.aborted) return null;
      const bytes = await this.intercept(message, carryOut, pause);
      return signal.aborted ? null : bytes;
    });
    this.queue = reply.catch(() => {});
    return reply;
  }

  clear(): void {
    this.clearing.abort();
    this.clearing = new AbortController();
  }

  queueError(code: -410 | -420): void {
    this.machine.queueError(code);
  }

  statusByte(): number {
    return this.machine.statusByte();
  }

  plays(variant: Variant): boolean {
    return this.machine.plays(variant);
  }
}
