import fs from 'node:fs';
import * as v from 'valibot';
import { decodeText } from '../formats/text/text.js';
import { VnaCompareError } from '../network/errors.js';
import { readBytes } from './files.js';
import type { Warning } from '../network/warnings.js';

/** Every JSON document that we print or save has a version and its warnings. */
export function jsonText<T extends { readonly warnings: readonly Warning[] }>(document: T): string {
  return `${JSON.stringify({ schemaVersion: 1, ...document }, null, 2)}\n`;
}

/** The same with a long list, an item a line. It comes in pieces: one string would double the memory. */
export function* listJsonText<T extends { readonly warnings: readonly Warning[] }>(
  head: T,
  key: string,
  items: readonly unknown[],
): Generator<string> {
  yield `${jsonText(head).slice(0, -'\n}\n'.length)},\n  ${JSON.stringify(key)}: [`;
  for (const [i, item] of items.entries()) yield `${i > 0 ? ',' : ''}\n    ${JSON.stringify(item)}`;
  yield '\n  ]\n}\n';
}

const MAX_RECORD_BYTES = 2 ** 22;

/** Null if there is no such file. */
export function readRecord<T>(file: string, schema: v.GenericSchema<unknown, T>): T | null {
  if (!fs.existsSync(file)) return null;
  try {
    return v.parse(schema, JSON.parse(decodeText(readBytes(file, MAX_RECORD_BYTES))));
  } catch (cause) {
    throw new VnaCompareError(
      'format',
      `${file}: it is damaged, or from a newer vna-compare. Restore it, or move it away.`,
      { cause },
    );
  }
}
