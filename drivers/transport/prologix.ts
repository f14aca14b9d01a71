// A Prologix or AR488 GPIB adapter, on a serial port or on Ethernet.
import { VnaCompareError } from '../../src/network/errors.js';
import type { ByteStream } from './stream.js';
import type { Wait } from './tcp.js';
import type { Transport } from './transport.js';

/** A Prologix refuses any longer read time-out. */
export const MAX_READ_MS = 3000;
/** How long after its own time-out the adapter has surely given up. */
const READ_MARGIN_MS = 250;
const CLOSING_MS = 500;
/** An Arduino reboots when its port is opened. A byte sent meanwhile keeps a Mega in its boot loader. */
const REBOOT_MS = 2000;
/** The silence after each `++ver`. The long one outlasts the 7 s for which a byte holds a Mega. */
const VERSION_WAITS_MS = [500, 500, 7500, 1500];
/** Owners rename an AR488 to GPIB-USB, for programs that insist on a Prologix. */
const VERSION = /(?:Prologix|AR488|GPIB-USB)[ -~]*(?=[\r\n])/i;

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

/** For an adapter on a serial port, before anything is sent to it. */
export async function waitForReboot(stream: ByteStream, signal?: AbortSignal): Promise<void> {
  await textUntil(stream, /(?!)/, { timeoutMs: REBOOT_MS, signal });
}

async function adapterVersion(stream: ByteStream, { timeoutMs, signal }: Wait): Promise<string> {
  for (const waitMs of VERSION_WAITS_MS) {
    stream.write('\n++ver\n');
    const wait = { timeoutMs: Math.min(waitMs, timeoutMs), signal };
    const text = await textUntil(stream, VERSION, wait);
    if (text !== null) return VERSION.exec(text)?.[0] ?? '';
  }
  throw new VnaCompareError(
    'link',
    `${stream.description}: no Prologix or AR488 adapter answered ++ver. Check the port and --baud-rate.`,
  );
}

/** An Arduino has 64 bytes of buffer, and `++mode` stops it for 80 ms, so each setting is answered before the next. */
async function applySettings(
  stream: ByteStream,
  settings: Readonly<Record<string, number>>,
  version: string,
  wait: Wait,
): Promise<void> {
  for (const [name, value] of Object.entries(settings)) {
    stream.write(`++${name} ${value}\n++${name}\n`);
    const answer = /(?:^|\n)(\d+|unrecognized.*)\r?\n/i;
    const text = await textUntil(stream, answer, wait);
    if (text === null) throw stream.silence();
    if (answer.exec(text)?.[1] === String(value)) continue;
    throw new VnaCompareError(
      'protocol',
      `${stream.description}: "${version}" refused the setting ++${name} ${value}. Update its firmware.`,
    );
  }
}

export async function prologixTransport(
  stream: ByteStream,
  address: number,
  wait: Wait,
): Promise<Transport> {
  const version = await adapterVersion(stream, wait);
  const readMs = Math.ceil(Math.min(MAX_READ_MS, wait.timeoutMs / 3));
  // A Prologix would wear its EEPROM with each setting; an AR488 writes its own on any ++savecfg.
  const keepEeprom = /Prologix/i.test(version) ? { savecfg: 0 } : null;
  const bus = { mode: 1, auto: 0, read_tmo_ms: readMs, eos: 3, eoi: 1, eot_enable: 0 };
  await applySettings(stream, { ...keepEeprom, ...bus, addr: address }, version, wait);
  /** Sends a command to the adapter, and drops all that comes before its answer to two queries. */
  const instruct = async (command: string, timeoutMs: number): Promise<void> => {
    stream.write(`++${command}\n++read_tmo_ms\n++addr\n`);
    const answers = new RegExp(`${readMs}\\r?\\n${address}\\r?\\n$`);
    if ((await textUntil(stream, answers, { timeoutMs })) === null) throw stream.silence();
  };

  /** When the adapter's present read will have given up; 0 if none was asked for. */
  let readEndsMs = 0;
  return {
    description: stream.description,
    binary: true,
    isUnbuffered: true,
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
      await instruct('clr', wait.timeoutMs + readMs);
    },
    async close() {
      await instruct('loc', CLOSING_MS).catch(() => undefined);
      await stream.close();
    },
  };
}
