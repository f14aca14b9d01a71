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

/** SCPI as plain lines, or a NanoVNA's own messages. Replies simply queue, so −410 and −420 never arise. */
export function answerMessages(stream: Duplex, endpoint: Endpoint): void {
  const answer = (message: string): void =>
    void endpoint.execute(message).then((reply) => reply && writeInPieces(stream, reply));
  const { messageLength } = endpoint;
  if (!messageLength) return onLines(stream, answer);
  let input = '';
  stream.on('data', (bytes: Buffer) => {
    input = input.slice(-MAX_MESSAGE_BYTES) + bytes.toString('latin1');
    for (let length; (length = messageLength(input)) > 0; input = input.slice(length))
      answer(input.slice(0, length));
  });
}

/** For a NanoVNA, it is a network serial server with the instrument behind it. */
export async function serveSocket(endpoint: Endpoint, address: Address = {}): Promise<LinkServer> {
  let newest: Duplex | undefined;
  const listener = await listen(address, (socket) => {
    if (endpoint.plays('one-client')) newest?.destroy();
    answerMessages((newest = socket), endpoint);
  });
  const { host, port } = listener;
  const resource = endpoint.messageLength
    ? `serial://${host}:${port}`
    : `TCPIP::${host}::${port}::SOCKET`;
  return { ...listener, resource };
}
