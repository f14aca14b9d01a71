// From a way to an instrument to the driver of its dialect.
import { DEFAULT_TIMEOUT_MS, ScpiSession, type SessionOptions } from '../scpi/session.js';
import { hasCode } from '../transport/failures.js';
import type { Transport } from '../transport/transport.js';
import { Conversation } from './conversation.js';
import type { Contact, Driver } from './dialect.js';
import { dialectOf } from './dialects.js';
import { GREETINGS } from './greetings.js';

/** `isAgain` says that a link of ours was open before, and may still hold the instrument's lock. */
export type Connect = (signal?: AbortSignal, isAgain?: boolean) => Promise<Transport>;

export interface Connection {
  readonly transport: Transport;
  /** The instrument's first answer, which told its dialect. */
  readonly answer: string;
  readonly driver: Driver;
}

export interface HandshakeOptions extends SessionOptions {
  /** Stops the opening only. */
  readonly signal?: AbortSignal;
  /** Default 1. */
  readonly channel?: number;
}

const GREETING_MS = 2000;

/**
 * A NanoVNA would take SCPI for commands of its own, so a serial line is first sent what is harmless
 * to all: zeros, which bring a V2 back in step, and a CR. To SCPI both are white space.
 */
async function greetingOf(contact: Omit<Contact, 'answer'>): Promise<string | null> {
  if (!contact.transport.writeRaw) return null;
  // The rest of an earlier program's data may come first, and a shell's digits must not pass for a V2.
  const greetingIn = (text: string): string | null => {
    if (text.endsWith(GREETINGS.shell)) return GREETINGS.shell;
    return /^2$|[^\r\n -~][^]*2$/.test(text) ? GREETINGS.registers : null;
  };
  const brief = new Conversation({
    ...contact,
    timeoutMs: Math.min(GREETING_MS, contact.timeoutMs),
  });
  try {
    const isGreeted = (text: string): boolean => greetingIn(text) !== null;
    return greetingIn(await brief.ask(`${'\0'.repeat(8)}\r`, isGreeted, contact));
  } catch (error) {
    if (hasCode(error, 'timeout')) return null;
    throw error;
  }
}

/** `earlier` is the answer on a link that was lost. */
export async function handshake(
  connect: Connect,
  { signal, timeoutMs = DEFAULT_TIMEOUT_MS, trace, channel = 1 }: HandshakeOptions,
  earlier?: string,
): Promise<Connection> {
  const transport = await connect(signal, earlier !== undefined);
  try {
    const scpi = new ScpiSession(transport, { timeoutMs, trace });
    const contact = { transport, scpi, channel, signal, timeoutMs, trace };
    // A NanoVNA that is still busy with our last scan would be too slow to greet.
    const greeting =
      earlier === undefined
        ? await greetingOf(contact)
        : Object.values(GREETINGS).find((known) => known === earlier);
    const answer = greeting ?? (await scpi.identify({ signal }));
    const { open } = await dialectOf(answer);
    return { transport, answer, driver: await open({ ...contact, answer }) };
  } catch (error) {
    await transport.close();
    throw error;
  }
}
