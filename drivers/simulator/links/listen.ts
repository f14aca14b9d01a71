import { once } from 'node:events';
import net from 'node:net';
import { messageOf, VnaCompareError } from '../../../src/network/errors.js';
import type { LinkServer } from '../endpoint.js';

export interface Address {
  /** Default: loopback. */
  readonly host?: string;
  /** 0 is any free port. */
  readonly port?: number;
}

export interface Listener extends Omit<LinkServer, 'resource'> {
  /** As a client would write it in a resource. */
  readonly host: string;
  readonly port: number;
}

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program has that port',
  EACCES: 'only an administrator may use that port',
  EADDRNOTAVAIL: 'this machine has no such address',
};

export async function listen(
  { host = '127.0.0.1', port = 0 }: Address,
  onSocket: (socket: net.Socket) => void,
  advice = 'Choose another port, or 0 for any free one.',
): Promise<Listener> {
  const sockets = new Set<net.Socket>();
  const server = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    // A client that vanishes is no fault of the instrument's.
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    onSocket(socket);
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const reason = CAUSES[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    throw new VnaCompareError(
      'link',
      `The simulator cannot listen on ${host}, port ${port}: ${reason}. ${advice}`,
      { cause },
    );
  }
  const dropLinks = (): void => sockets.forEach((socket) => socket.destroy());
  return {
    host: net.isIPv6(host) ? `[${host}]` : host,
    port: (server.address() as net.AddressInfo).port,
    dropLinks,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        dropLinks();
      }),
  };
}
