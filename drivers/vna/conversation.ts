// Question and answer with an instrument that has no SCPI error queue. A character stands for each byte.
import { VnaCompareError } from '../../src/network/errors.js';
import { TIMEOUTS_A_REPLY, traceText, type CallOptions } from '../scpi/session.js';
import { hasCode, interrupted, noWholeReply } from '../transport/failures.js';
import { MAX_REPLY_BYTES } from '../transport/transport.js';
import type { Contact } from './dialect.js';

function shown(text: string): string {
  const isBinary = /[^\r\n -~]/.test(text);
  return traceText(isBinary ? Buffer.from(text, 'latin1') : text.trim().replace(/\s*\n/g, ' | '));
}

export class Conversation {
  /** An instrument may still be working on a question that we gave up on. */
  private busyUntilMs = 0;

  constructor(private readonly contact: Pick<Contact, 'transport' | 'timeoutMs' | 'trace'>) {}

  /** False only in a recording that was made before the driver had this message. */
  canAsk(message: string): boolean {
    return this.contact.transport.hasAnswersTo?.([message]) ?? true;
  }

  /** Sends a message, and gathers what comes until it is whole. */
  async ask(
    message: string,
    isWhole: (reply: string) => boolean,
    { waitMs = 0, signal }: CallOptions,
  ): Promise<string> {
    const { transport, timeoutMs, trace } = this.contact;
    if (signal?.aborted) throw interrupted();
    this.busyUntilMs = Math.max(this.busyUntilMs, Date.now()) + waitMs;
    const silenceMs = timeoutMs + Math.max(0, this.busyUntilMs - Date.now());
    const deadline = this.busyUntilMs + TIMEOUTS_A_REPLY * timeoutMs;
    trace?.(`> ${shown(message)}`);
    const bytes = Buffer.from(message, 'latin1');
    await (transport.writeRaw?.(bytes) ?? transport.write(bytes, timeoutMs));
    let reply = '';
    try {
      do {
        if (reply.length > MAX_REPLY_BYTES || Date.now() > deadline)
          throw new VnaCompareError('protocol', `${transport.description}: a reply never ended.`);
        reply += Buffer.from((await transport.read(silenceMs, signal)).bytes).toString('latin1');
      } while (!isWhole(reply));
    } catch (error) {
      if (!hasCode(error, 'timeout')) throw error;
      const wait = { waitedMs: silenceMs, awaitsSweep: waitMs > 0 };
      throw noWholeReply(transport.description, `"${shown(message)}"`, wait, error);
    } finally {
      trace?.(`< ${shown(reply)}`);
    }
    this.busyUntilMs = 0;
    return reply;
  }
}
