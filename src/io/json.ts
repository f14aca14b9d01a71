import type { Warning } from '../network/errors.js';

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
