import type { Duplex } from 'node:stream';
import type { Endpoint, LinkServer } from '../endpoint.js';
import { listen, type Address } from './listen.js';

/** No command is nearly this long, so such a client is not speaking SCPI. */
export const MAX_MESSAGE_BYTES = 2 ** 20;

export function onLines(stream: Duplex, onLine: (line: string) => void): void {
  let rest = '';
  stream.on('data', (bytes: Buffer) => {
    const lines = (rest + bytes.toString('latin1')).split('\n');
    rest = lines.pop() ?? '';
    if (rest.length > MAX_MESSAGE_BYTES) rest = '';
    for (const line of lines) onLine(line.replace(/\r$/, ''));
  });
}

/** Cuts within a block's header and before the terminator, where a careless client goes wrong. */
export function writeInPieces(stream: Duplex, bytes: Uint8Array): void {
  if (!stream.writable) return;
  const cuts = bytes.length > 64 ? [0, 3, bytes.length - 1] : [0];
  cuts.forEach((start, i) => stream.write(bytes.subarray(start, cuts[i + 1])));
}

/** SCPI as plain lines. Replies simply queue, so −410 and −420 never arise. */
export function answerLines(stream: Duplex, endpoint: Endpoint): void {
  onLines(stream, (line) => {
    void endpoint.execute(line).then((reply) => reply && writeInPieces(stream, reply));
  });
}

export async function serveSocket(endpoint: Endpoint, address: Address = {}): Promise<LinkServer> {
  const listener = await listen(address, (socket) => answerLines(socket, endpoint));
  return { ...listener, resource: `TCPIP::${listener.host}::${listener.port}::SOCKET` };
}
