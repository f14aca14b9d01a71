// From a way to an instrument to the driver of its dialect.
import { ScpiSession, type SessionOptions } from '../scpi/session.js';
import type { Transport } from '../transport/transport.js';
import type { Driver } from './dialect.js';
import { dialectOf } from './dialects.js';

export type Connect = (signal?: AbortSignal) => Promise<Transport>;

export interface Connection {
  readonly transport: Transport;
  readonly driver: Driver;
}

export interface HandshakeOptions extends SessionOptions {
  /** Stops the opening only. */
  readonly signal?: AbortSignal;
  /** Default 1. */
  readonly channel?: number;
}

export async function handshake(connect: Connect, options: HandshakeOptions): Promise<Connection> {
  const { signal, timeoutMs, trace, channel = 1 } = options;
  const transport = await connect(signal);
  try {
    const scpi = new ScpiSession(transport, options);
    const answer = await scpi.identify({ signal });
    const { open } = await dialectOf(answer);
    return { transport, driver: await open({ scpi, answer, channel, signal, timeoutMs, trace }) };
  } catch (error) {
    await transport.close();
    throw error;
  }
}
