import type { ByteStream } from './stream.js';
import type { Transport } from './transport.js';

/** SCPI as lines on a bare stream: a raw socket, or a serial line. There is no device clear. */
export function plainTransport(stream: ByteStream): Transport {
  return {
    description: stream.description,
    binary: true,
    write: (message) =>
      Promise.resolve().then(() => stream.write(Buffer.concat([message, Buffer.of(10)]))),
    read: async (timeoutMs, signal) => ({
      bytes: await stream.read(timeoutMs, signal),
      end: false,
    }),
    clear: () => Promise.resolve(void stream.discard()),
    close: () => stream.close(),
  };
}

export function serialTransport(stream: ByteStream): Transport {
  return {
    ...plainTransport(stream),
    writeRaw: (bytes) => Promise.resolve().then(() => stream.write(bytes)),
  };
}
