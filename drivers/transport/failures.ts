import { VnaCompareError, type ErrorCode } from '../../src/network/errors.js';

export function interrupted(): VnaCompareError {
  return new VnaCompareError('interrupted', 'Interrupted.');
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is VnaCompareError {
  return error instanceof VnaCompareError && codes.includes(error.code);
}

export function locked(description: string): VnaCompareError {
  return new VnaCompareError(
    'locked',
    `${description}: the instrument is locked, by another program or by an earlier link of ours that was cut. Close the other program or wait for it; if there is none, restart the instrument's LAN server.`,
  );
}

/** `message` is what was sent, in quotes. */
export function noWholeReply(
  description: string,
  message: string,
  waitedMs: number,
  cause: unknown,
): VnaCompareError {
  return new VnaCompareError(
    'timeout',
    `${description}: no whole reply to ${message} came within ${Number((waitedMs / 1000).toPrecision(3))} s. Check the cable and the instrument's screen, or allow longer with --timeout.`,
    { cause },
  );
}
