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

/** No reply came to a message that waits for a sweep. That says nothing about the link. */
export class OverdueSweep extends VnaCompareError {}

/** `message` is what was sent, in quotes. */
export function noWholeReply(
  description: string,
  message: string,
  { waitedMs, awaitsSweep }: { readonly waitedMs: number; readonly awaitsSweep: boolean },
  cause: unknown,
): VnaCompareError {
  const silence = `${description}: no whole reply to ${message} came within ${Number((waitedMs / 1000).toPrecision(3))} s.`;
  const advice = awaitsSweep
    ? "The sweep may still be running, as it does with a narrow IF bandwidth, a delay at each point or many averages. Look at the instrument's screen, and allow longer with --timeout."
    : "If the instrument's screen shows a long sweep under way, wait for it, or allow longer with --timeout. Otherwise check the cable.";
  const Failure = awaitsSweep ? OverdueSweep : VnaCompareError;
  return new Failure('timeout', `${silence} ${advice}`, { cause });
}
