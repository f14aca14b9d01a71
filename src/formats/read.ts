import type { Reading, ReadOptions } from './reading.js';
import { readTouchstone } from './touchstone-read.js';

export type { Reading, ReadOptions } from './reading.js';

/** Reads a file of any format that we know, going by its content. */
export function readNetwork(bytes: Uint8Array, name: string, options: ReadOptions = {}): Reading {
  return readTouchstone(bytes, name, options);
}
