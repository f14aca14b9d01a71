// SCPI as an instrument sees it: parsing messages, and wording replies.
import { isNumber } from '../../scpi/values.js';

const ERROR_TEXTS = {
  53: 'Log sweep requires 2 octave minimum span',
  221: 'Port 1 receiver overload',
  '-104': 'Data type error',
  '-108': 'Parameter not allowed',
  '-109': 'Missing parameter',
  '-113': 'Undefined header',
  '-211': 'Trigger ignored',
  '-213': 'Init ignored',
  '-221': 'Settings conflict',
  '-222': 'Data out of range',
  '-224': 'Illegal parameter value',
  '-350': 'Queue overflow',
  '-410': 'Query INTERRUPTED',
  '-420': 'Query UNTERMINATED',
  '-440': 'Query UNTERMINATED after indefinite response',
} as const;

/** Thrown by a command, and put in the error queue. */
export class ScpiError extends Error {
  constructor(readonly code: number) {
    super(ERROR_TEXTS[String(code) as keyof typeof ERROR_TEXTS]);
  }
}

export interface ProgramUnit {
  /** From the root, without the question mark. */
  readonly header: string;
  readonly isQuery: boolean;
  readonly args: readonly string[];
}

/** The parts between the separators that are not within quotes. */
function splitAt(text: string, separator: string): string[] {
  return text.match(new RegExp(`(?:"[^"]*"|'[^']*'|[^${separator}])+`, 'g')) ?? [];
}

/** After `;` a header goes on from the path of the one before, unless it starts with `:` or `*`. */
export function parseMessage(message: string): ProgramUnit[] {
  let path = ':';
  // Every control character is white space.
  return splitAt(message.replace(/\p{Cc}/gu, ' '), ';')
    .filter((text) => text.trim() !== '')
    .map((text) => {
      const [word] = text.trim().split(/\s/, 1);
      const rest = text.trim().slice(word.length).trim();
      const header = (/^[:*]/.test(word) ? '' : path) + word.replace(/\?$/, '');
      if (!header.startsWith('*')) path = header.slice(0, header.lastIndexOf(':') + 1);
      const args = splitAt(rest, ',').map((arg) => arg.trim());
      return { header, isQuery: word.endsWith('?'), args };
    });
}

/** From a manual's spelling, such as `:CALCulate#[:SELected]:DATA`. Each `#` captures a suffix. */
export function headerPattern(spelling: string): RegExp {
  const source = spelling
    .replace(/([A-Z]+)([a-z]+)/g, '$1(?:$2)?')
    .replace(/\[([^\]]+)\]/g, '(?:$1)?')
    .replaceAll('#', '(\\d*)')
    .replace(/^\*/, '\\*');
  return new RegExp(`^${source}$`, 'i');
}

export function single(args: readonly string[]): string {
  if (args.length !== 1) throw new ScpiError(args.length === 0 ? -109 : -108);
  return args[0];
}

const SUFFIXES: Readonly<Record<string, number>> = { GHZ: 1e9, MHZ: 1e6, KHZ: 1e3 };

export function numberOf(text: string): number {
  const suffix = /([GMK]?HZ|DBM)$/i.exec(text)?.[0] ?? '';
  const digits = text.slice(0, text.length - suffix.length);
  if (!isNumber(digits)) throw new ScpiError(-104);
  return Number(digits) * (SUFFIXES[suffix.toUpperCase()] ?? 1);
}

export function stringOf(text: string): string {
  if (!/^(['"]).*\1$/.test(text)) throw new ScpiError(-104);
  return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
}

export function stringText(text: string, quote: string): string {
  return quote + text.replaceAll(quote, quote + quote) + quote;
}

export function booleanOf(text: string): boolean {
  return /^(ON|OFF)$/i.test(text) ? /^ON$/i.test(text) : numberOf(text) !== 0;
}

/** The short form of the spelling that the text matches. */
export function choiceOf(text: string, spellings: readonly string[]): string {
  const spelling = spellings.find((candidate) => headerPattern(candidate).test(text));
  if (spelling === undefined) throw new ScpiError(-224);
  return spelling.replace(/[a-z]+/, '');
}

export function integerText(value: number): string {
  return value < 0 ? String(value) : `+${value}`;
}

/** `+3.00000000000E+005`: 11 decimals, and three digits of exponent. */
export function realText(value: number): string {
  const [digits, exponent] = value.toExponential(11).split('e');
  return `${value < 0 ? '' : '+'}${digits}E${exponent[0]}${exponent.slice(1).padStart(3, '0')}`;
}

/** A list in the format of `:FORM:DATA` and `:FORM:BORD`. A block's length has at least `digits` digits. */
export function dataReply(
  values: Float64Array,
  format: string,
  order: string,
  digits = 1,
): string | Buffer {
  if (format === 'ASC') return Array.from(values, realText).join(',');
  const width = format === 'REAL' ? 8 : 4;
  const length = String(values.length * width).padStart(digits, '0');
  const header = `#${length.length}${length}`;
  const block = Buffer.alloc(header.length + values.length * width);
  block.write(header);
  const view = new DataView(block.buffer, block.byteOffset + header.length);
  for (let i = 0; i < values.length; i++) {
    if (width === 8) view.setFloat64(i * 8, values[i], order === 'SWAP');
    else view.setFloat32(i * 4, values[i], order === 'SWAP');
  }
  return block;
}
