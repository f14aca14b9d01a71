import { setTimeout as sleep } from 'node:timers/promises';
import { VnaCompareError } from '../../src/network/errors.js';

const LONGEST_PAUSE_MS = 100;

/** Asks until the answer is yes. `isDone` is stopped by its own signal, so a pause needs none. */
export async function pollUntil(
  isDone: () => Promise<boolean>,
  limitMs: number,
  what: string,
): Promise<void> {
  const deadline = Date.now() + limitMs;
  for (let pauseMs = 5; ; pauseMs = Math.min(LONGEST_PAUSE_MS, 2 * pauseMs)) {
    const isLate = Date.now() > deadline;
    if (await isDone()) return;
    if (isLate) {
      throw new VnaCompareError(
        'timeout',
        `${what} within ${Math.ceil(limitMs / 1000)} s. Check the instrument's screen, or allow longer with --timeout.`,
      );
    }
    await sleep(pauseMs);
  }
}
