import { once } from 'node:events';
import net from 'node:net';
import { messageOf, VnaCompareError } from '../../src/network/errors.js';
import { interrupted } from './failures.js';
import { ByteStream } from './stream.js';

export interface Wait {
  readonly timeoutMs: number;
  readonly signal?: AbortSignal;
}

const UNKNOWN_NAME = 'no host has that name';
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: UNKNOWN_NAME,
  EAI_AGAIN: UNKNOWN_NAME,
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'its network cannot be reached',
  ABORT_ERR: 'nothing answered in time',
};
/** Long enough for the last commands to leave, and short enough not to hold up a dead link. */
const LINGER_MS = 500;

export function hostAndPort(host: string, port: number): string {
  return `${net.isIPv6(host) ? `[${host}]` : host}:${port}`;
}

export function isUnknownHost({ cause }: Error): boolean {
  return CAUSES[(cause as NodeJS.ErrnoException | undefined)?.code ?? ''] === UNKNOWN_NAME;
}

/** `advice` follows the cause of a failure. */
export async function connectTcp(
  description: string,
  host: string,
  port: number,
  wait: Wait,
  advice = '',
): Promise<ByteStream> {
  if (wait.signal?.aborted) throw interrupted();
  // Without noDelay, each short command would wait for the reply to the one before.
  const socket = net.connect({
    host,
    port,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: 10_000,
  });
  const controller = new AbortController();
  const giveUp = (): void => controller.abort();
  const timer = setTimeout(giveUp, wait.timeoutMs);
  wait.signal?.addEventListener('abort', giveUp);
  try {
    await once(socket, 'connect', { signal: controller.signal });
  } catch (cause) {
    socket.on('error', () => undefined).destroy();
    if (wait.signal?.aborted) throw interrupted();
    const reason = CAUSES[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    const next = reason === UNKNOWN_NAME ? 'Check its spelling.' : advice;
    throw new VnaCompareError('link', `${description}: ${reason}. ${next}`.trim(), { cause });
  } finally {
    clearTimeout(timer);
    wait.signal?.removeEventListener('abort', giveUp);
  }
  return new ByteStream(description, socket, async () => {
    if (socket.destroyed) return;
    const linger = setTimeout(() => socket.destroy(), LINGER_MS);
    await new Promise((resolve) => socket.once('close', resolve).destroySoon());
    clearTimeout(linger);
  });
}
