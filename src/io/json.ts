import type { Warning } from '../network/errors.js';

/** Every JSON document that we print or save has a version and its warnings. */
export function jsonText<T extends { readonly warnings: readonly Warning[] }>(document: T): string {
  return `${JSON.stringify({ schemaVersion: 1, ...document }, null, 2)}\n`;
}
