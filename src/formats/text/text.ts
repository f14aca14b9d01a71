import { checkLimit } from '../reading.js';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Text as people save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return decodeLine(narrowBytes(bytes));
}

/** For a part of what `narrowBytes` returns. */
export function decodeLine(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    // Every common code page agrees on ASCII, so a wrong guess can only garble a comment.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The same text with one byte to each ASCII character, and no byte-order mark or Ctrl-Z. */
export function narrowBytes(bytes: Uint8Array): Uint8Array {
  const wide = utf16Kind(bytes);
  const narrow = wide ? new TextEncoder().encode(new TextDecoder(wide).decode(bytes)) : bytes;
  const start = narrow[0] === 0xef && narrow[1] === 0xbb && narrow[2] === 0xbf ? 3 : 0;
  let end = narrow.length;
  for (let i = end - 1; i >= start && [0x1a, 0x0a, 0x0d].includes(narrow[i]); i--) {
    if (narrow[i] === 0x1a) end = i;
  }
  // A plain view, also of a Node Buffer, so that the scanner only ever sees one type.
  return new Uint8Array(narrow.buffer, narrow.byteOffset + start, end - start);
}

function utf16Kind(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, mostly-ASCII text shows itself by a zero in every other byte.
  const length = Math.min(bytes.length, 1024);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= length / 4) return null;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The index of the next CR or LF, or the length where there is none. */
export function lineEnd(bytes: Uint8Array, start: number): number {
  let end = start;
  while (end < bytes.length && bytes[end] !== 0x0a && bytes[end] !== 0x0d) end++;
  return end;
}

/** Each line with its number. */
export function* linesOf(text: string, name: string): Generator<[line: string, number: number]> {
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    checkLimit(name, 'lines of data', ++number);
    yield [line, number];
  }
}

/** Text that cannot break out of its line in any reader. */
export function oneLine(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ').trim();
}
