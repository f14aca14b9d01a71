// What an analyzer says of its own hardware after a sweep. Any complaint forbids a verdict.
import type { Warning } from '../../src/network/warnings.js';
import type { CallOptions, ScpiSession } from '../scpi/session.js';
import { asNumber } from '../scpi/values.js';

/** `weight` is that of its bit in the hardware register. A PNA leaves the one for an overload unused. */
export const AILMENTS = [
  {
    code: 'source-unlocked',
    weight: 2,
    message:
      "The analyzer's source or reference was unlocked, so the frequencies may be wrong. Check its frequency reference, and capture again.",
  },
  {
    code: 'source-unlevelled',
    weight: 4,
    message:
      "The analyzer's source was unlevelled, so it did not give the power that was set. Choose a power that it can give over the whole sweep, and capture again.",
  },
  {
    code: 'receiver-overloaded',
    weight: 8,
    message:
      "The analyzer's receiver was overloaded, so the data may be compressed. Lower the power or add an attenuator, and capture again.",
  },
] as const;

export type Ailment = (typeof AILMENTS)[number]['code'];

export function healthWarnings(found: readonly Ailment[]): Warning[] {
  return AILMENTS.filter(({ code }) => found.includes(code)).map(({ code, message }) => ({
    code,
    message,
  }));
}

/** Of Keysight and Rohde & Schwarz. The events hold a fault that has passed, and the condition one that began earlier. */
export const HEALTH_QUERIES = [':STAT:QUES:INT:HARD?', ':STAT:QUES:INT:HARD:COND?'];

/** Reading the events clears them, so those of the operator's settings are not laid on our sweep. */
export async function watchHealth(
  scpi: ScpiSession,
  call: CallOptions,
  sweep: () => Promise<unknown>,
): Promise<Warning[]> {
  await scpi.probe([HEALTH_QUERIES[0]], call);
  await sweep();
  const replies = await scpi.probe(HEALTH_QUERIES, call);
  const bits = replies.reduce((all, reply) => all | asNumber(reply ?? '0'), 0);
  return healthWarnings(AILMENTS.filter(({ weight }) => bits & weight).map(({ code }) => code));
}
