// The data formats of IEEE 488.2, as pure functions.
import { VnaCompareError } from '../../src/network/errors.js';

/** The answer to one query: text, or the bytes of a definite-length block. */
export type Reply = string | Uint8Array;

const NUMBER = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}

/** A reply, short and printable enough for a message. */
export function describeReply(reply: Reply): string {
  if (typeof reply !== 'string') return `a block of ${reply.length} bytes`;
  return `"${reply.slice(0, 60).replace(/[^ -~]/g, '?')}${reply.length > 60 ? '...' : ''}"`;
}

export const OUT_OF_STEP =
  'The link may be losing data, or another program may be using the instrument.';

export function unexpectedReply(reply: Reply, expected: string): VnaCompareError {
  return new VnaCompareError(
    'protocol',
    `The instrument sent ${describeReply(reply)} where ${expected} was due. ${OUT_OF_STEP}`,
  );
}

export function asText(reply: Reply, pattern: RegExp, expected: string): string {
  if (typeof reply === 'string' && pattern.test(reply)) return reply;
  throw unexpectedReply(reply, expected);
}

export function asNumber(reply: Reply): number {
  return Number(asText(reply, NUMBER, 'a number'));
}

export function asCount(reply: Reply, max: number): number {
  const count = asNumber(reply);
  if (Number.isInteger(count) && count >= 1 && count <= max) return count;
  throw unexpectedReply(reply, `a count from 1 to ${max}`);
}

/** A choice such as `BUS`. Nothing else passes, so it is safe to send back. */
export function asWord(reply: Reply): string {
  return asText(reply, /^[A-Z]\w{0,15}$/i, 'a keyword').toUpperCase();
}

export function asSwitch(reply: Reply): boolean {
  return asNumber(reply) !== 0;
}

/** A string, without its quotes. An operator's title may hold quotes, which come doubled, and any alphabet. */
export function asString(reply: Reply): string {
  const pattern = /^(?:(['"])[ -~\x80-\xff]*\1|(?!['"])[ -~\x80-\xff]*)$/;
  const text = asText(reply, pattern, 'a name');
  const quote = /^['"]/.exec(text)?.[0];
  return quote ? text.slice(1, -1).replaceAll(quote + quote, quote) : text;
}

/** Text as the parameter of a command. */
export function inQuotes(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** A list in ASCII, or a block of 64-bit numbers with the high byte first. */
export function asNumbers(reply: Reply): Float64Array {
  return numbersIn(reply, false);
}

/** The same, with the low byte first. */
export function asSwappedNumbers(reply: Reply): Float64Array {
  return numbersIn(reply, true);
}

function numbersIn(reply: Reply, isSwapped: boolean): Float64Array {
  if (typeof reply === 'string') return Float64Array.from(reply.split(','), asNumber);
  if (reply.length % 8 !== 0) throw unexpectedReply(reply, 'a block of 64-bit numbers');
  const view = new DataView(reply.buffer, reply.byteOffset, reply.length);
  const values = new Float64Array(reply.length / 8);
  for (let i = 0; i < values.length; i++) values[i] = view.getFloat64(i * 8, isSwapped);
  return values;
}

export function isQuery(command: string): boolean {
  return /^\S+\?(\s|$)/.test(command);
}

/** An AR488 adapter buffers 128 bytes, and escaping or a closing query adds a few. */
const MAX_MESSAGE_BYTES = 119;

/** Groups commands into as few messages as will hold them. */
export function packMessages(commands: readonly string[]): string[][] {
  const messages: string[][] = [];
  let length = Infinity;
  for (const command of commands) {
    length += command.length + 1;
    if (length > MAX_MESSAGE_BYTES) {
      messages.push([]);
      length = command.length;
    }
    messages[messages.length - 1].push(command);
  }
  return messages;
}
