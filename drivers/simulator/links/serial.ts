import { spawn } from 'node:child_process';
import { Duplex } from 'node:stream';
import { VnaCompareError } from '../../../src/network/errors.js';
import { closeSerialPort, openSerialPort } from '../../transport/serial.js';
import type { Endpoint, LinkServer } from '../endpoint.js';
import { actAsAdapter, type AdapterOptions } from './prologix.js';
import { answerMessages } from './socket.js';

interface SerialOptions {
  /** Left out, the line goes straight to the instrument. */
  readonly adapter?: AdapterOptions;
  /** One end of a null-modem pair. Left out, a pseudo-terminal is made. */
  readonly device?: string;
}

interface SerialLine {
  readonly stream: Duplex;
  /** What a client opens. */
  readonly path: string;
  readonly close: () => Promise<void>;
}

/** Cutting a serial link is like pulling the USB plug: the device does not come back. */
export async function serveSerial(
  endpoint: Endpoint,
  { adapter, device }: SerialOptions = {},
): Promise<LinkServer> {
  const { stream, path, close } =
    device === undefined ? await pseudoTerminal() : await existingPort(device);
  stream.on('error', () => undefined);
  if (adapter) actAsAdapter(stream, endpoint, adapter);
  else answerMessages(stream, endpoint);
  return {
    resource: adapter ? `PRLGX-ASRL::${path}::INTFC` : `ASRL${path}::INSTR`,
    dropLinks: () => void close(),
    close,
  };
}

async function existingPort(device: string): Promise<SerialLine> {
  const port = await openSerialPort(device);
  return { stream: port, path: `<the other end of ${device}>`, close: () => closeSerialPort(port) };
}

/** Node cannot make a pseudo-terminal, so socat does. It ends when we do, as its input closes. */
async function pseudoTerminal(): Promise<SerialLine> {
  const socat = spawn('socat', ['-d', '-d', 'pty,raw,echo=0', 'stdio']);
  const ended = new Promise<void>((resolve) => socat.on('close', () => resolve()));
  const path = await new Promise<string>((resolve, reject) => {
    const fail = (): void =>
      reject(
        new VnaCompareError(
          'link',
          'A pseudo-terminal needs the program socat. Install it, or serve on one end of a null-modem pair with --serial-device.',
        ),
      );
    let log = '';
    socat.on('error', fail).on('close', fail);
    socat.stderr.on('data', (bytes: Buffer) => {
      log = log.slice(-200) + bytes.toString();
      const found = /PTY is (\S+)\n/.exec(log);
      if (found) resolve(found[1]);
    });
  });
  const close = (): Promise<void> => {
    socat.kill();
    return ended;
  };
  return { stream: Duplex.from({ readable: socat.stdout, writable: socat.stdin }), path, close };
}
