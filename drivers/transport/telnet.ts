// The ENA's port for typing by hand: a greeting, a prompt, perhaps an echo, and no binary data.
import { VnaCompareError } from '../../src/network/errors.js';
import type { ByteStream } from './stream.js';
import type { Wait } from './tcp.js';
import { MAX_REPLY_BYTES, type Transport } from './transport.js';

const PROMPT = /^(\s*SCPI> ?)+/;
const PROMPT_WAIT_MS = 2000;
/** RFC 854: WILL, WONT, DO or DONT and an option; a subnegotiation; any other command; or a start of one. */
const COMMAND =
  /\xff(?:[\xfb-\xfe][^]|\xfa[^]*?\xff\xf0|[^\xfa-\xfe])|(\xff(?:[\xfb-\xfe]|\xfa[^]{0,256})?$)/g;
const REFUSAL: Readonly<Record<string, string>> = { '\xfb': '\xfe', '\xfd': '\xfc' };

/** Takes telnet's own commands out of the text. `rest` is a command that is not whole yet. */
export function stripCommands(raw: string): { text: string; rest: string; refusals: string } {
  let [rest, refusals] = ['', ''];
  const text = raw.replace(COMMAND, (command, unfinished: string | undefined) => {
    if (unfinished) rest = unfinished;
    else if (command[1] in REFUSAL) refusals += `\xff${REFUSAL[command[1]]}${command[2]}`;
    return '';
  });
  return { text: text.replaceAll('\0', '').replaceAll('\r', ''), rest, refusals };
}

export async function telnetTransport(
  stream: ByteStream,
  { timeoutMs, signal }: Wait,
): Promise<Transport> {
  let [rest, text] = ['', ''];
  const sent = new Set<string>();
  const take = (bytes: Buffer): void => {
    const stripped = stripCommands(rest + bytes.toString('latin1'));
    if (stripped.refusals) stream.write(stripped.refusals);
    rest = stripped.rest;
    text += stripped.text;
    if (text.length > MAX_REPLY_BYTES)
      throw new VnaCompareError('protocol', `${stream.description}: a line never ended.`);
  };

  const greetingEndsMs = Date.now() + Math.min(timeoutMs, PROMPT_WAIT_MS);
  while (!text.includes('SCPI>') && Date.now() < greetingEndsMs) {
    const bytes = await stream.poll(greetingEndsMs - Date.now(), signal);
    if (bytes) take(bytes);
  }
  text = '';

  return {
    description: stream.description,
    binary: false,
    write: (message) =>
      Promise.resolve().then(() => {
        const line = Buffer.from(message).toString('latin1');
        sent.add(line.trim());
        if (sent.size > 256) sent.delete(sent.values().next().value ?? '');
        stream.write(`${line}\r\n`);
      }),
    async read(waitMs, readSignal) {
      for (let deadline = Date.now() + waitMs; ;) {
        const end = text.indexOf('\n');
        if (end < 0) {
          if (Date.now() > deadline) throw stream.silence();
          take(await stream.read(deadline - Date.now(), readSignal));
          // A long line that is still coming in is no silence.
          if (text.length > 4096 && !text.includes('\n')) deadline = Date.now() + waitMs;
          continue;
        }
        const line = text.slice(0, end).replace(PROMPT, '').trim();
        text = text.slice(end + 1);
        // No reply looks like a command, so a line that we sent is an echo.
        if (line !== '' && !sent.has(line))
          return { bytes: Buffer.from(`${line}\n`, 'latin1'), end: false };
      }
    },
    clear: () =>
      Promise.resolve().then(() => {
        stream.discard().forEach(take);
        text = text.slice(text.lastIndexOf('\n') + 1);
      }),
    close: () => stream.close(),
  };
}
