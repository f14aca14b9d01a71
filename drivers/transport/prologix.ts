// A Prologix or AR488 GPIB adapter, on a serial port or on Ethernet.
import { VnaCompareError } from '../../src/network/errors.js';
import type { ByteStream } from './stream.js';
import type { Wait } from './tcp.js';
import type { Transport } from './transport.js';

/** A Prologix refuses any longer read time-out. */
export const MAX_READ_MS = 3000;
/** How long after its own time-out the adapter has surely given up. */
const READ_MARGIN_MS = 250;
const RETRY_MS = 500;
const VERSION = /(?:Prologix|AR488)[ -~]*(?=[\r\n])/i;

/** Unescaped, CR and LF end the line, and `+` and ESC are dropped. */
export function escapeForAdapter(message: Uint8Array): Buffer {
  return Buffer.from(
    [...message].flatMap((byte) => ([10, 13, 27, 43].includes(byte) ? [27, byte] : [byte])),
  );
}

/** The text up to the end of a pattern, or null if it does not come in time. */
async function textUntil(
  stream: ByteStream,
  pattern: RegExp,
  { timeoutMs, signal }: Wait,
): Promise<string | null> {
  let text = '';
  for (const deadline = Date.now() + timeoutMs; !pattern.test(text);) {
    const bytes = Date.now() < deadline ? await stream.poll(deadline - Date.now(), signal) : null;
    if (bytes === null) return null;
    text = text.slice(-4096) + bytes.toString('latin1');
  }
  return text;
}

/** An Arduino reboots when its port is opened, and is deaf meanwhile, so we keep asking. */
async function adapterVersion(stream: ByteStream, { timeoutMs, signal }: Wait): Promise<string> {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline;) {
    stream.write('\n++ver\n');
    const text = await textUntil(stream, VERSION, {
      timeoutMs: Math.min(RETRY_MS, timeoutMs),
      signal,
    });
    if (text !== null) return VERSION.exec(text)?.[0] ?? '';
  }
  throw new VnaCompareError(
    'link',
    `${stream.description}: no Prologix or AR488 adapter answered ++ver. Check the port and --baud-rate.`,
  );
}

export async function prologixTransport(
  stream: ByteStream,
  address: number,
  wait: Wait,
): Promise<Transport> {
  const version = await adapterVersion(stream, wait);
  const readMs = Math.ceil(Math.min(MAX_READ_MS, wait.timeoutMs / 3));
  /** Sends commands to the adapter, and drops all that comes before its answer to two queries. */
  const instruct = async (commands: readonly string[], settle: Wait): Promise<string> => {
    stream.write([...commands, 'read_tmo_ms', 'addr'].map((command) => `++${command}\n`).join(''));
    const text = await textUntil(stream, new RegExp(`${readMs}\\r?\\n${address}\\r?\\n$`), settle);
    if (text === null) throw stream.silence();
    return text;
  };
  // A Prologix would wear its EEPROM with each setting; an AR488 writes its own on any ++savecfg.
  const keepEeprom = /AR488/i.test(version) ? [] : ['savecfg 0'];
  const settings = [
    'mode 1',
    'auto 0',
    `read_tmo_ms ${readMs}`,
    'eos 3',
    'eoi 1',
    'eot_enable 0',
    `addr ${address}`,
  ];
  if (/unrecognized/i.test(await instruct([...keepEeprom, ...settings], wait))) {
    throw new VnaCompareError(
      'protocol',
      `${stream.description}: "${version}" refused its settings. Update its firmware.`,
    );
  }

  /** When the adapter's present read will have given up; 0 if none was asked for. */
  let readEndsMs = 0;
  return {
    description: stream.description,
    binary: true,
    write: (message) =>
      Promise.resolve().then(() => {
        readEndsMs = 0;
        stream.write(Buffer.concat([escapeForAdapter(message), Buffer.of(10)]));
      }),
    async read(timeoutMs, signal) {
      for (const deadline = Date.now() + timeoutMs; Date.now() < deadline;) {
        const bytes = await stream.poll(Math.min(readEndsMs, deadline) - Date.now(), signal);
        if (bytes === null && Date.now() < readEndsMs) continue;
        readEndsMs = Date.now() + readMs + READ_MARGIN_MS;
        if (bytes) return { bytes, end: false };
        // A sweep may outlast the adapter's read. The read is repeated, and never the query.
        stream.write('++read eoi\n');
      }
      throw stream.silence();
    },
    async clear() {
      readEndsMs = 0;
      await instruct(['clr'], { timeoutMs: wait.timeoutMs + readMs });
    },
    async close() {
      await instruct(['loc'], { timeoutMs: RETRY_MS }).catch(() => undefined);
      await stream.close();
    },
  };
}
