import { VnaCompareError, type ErrorCode } from '../../src/network/errors.js';

export function interrupted(): VnaCompareError {
  return new VnaCompareError('interrupted', 'Interrupted.');
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is VnaCompareError {
  return error instanceof VnaCompareError && codes.includes(error.code);
}
