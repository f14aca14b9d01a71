export type { Network, TermState } from '../network/network.js';
export { VnaCompareError } from '../network/errors.js';
export type { Warning } from '../network/warnings.js';
export type { Reading, ReadOptions } from './reading.js';
export { readTouchstone } from './touchstone/read.js';
export { writeTouchstone, type WriteOptions } from './touchstone/write.js';
