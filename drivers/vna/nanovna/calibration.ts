// The NanoVNA's own calibration: what it covers, and whether a scan would lose it.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { Warning } from '../../../src/network/warnings.js';
import type { CallOptions } from '../../scpi/session.js';
import { asNumber } from '../../scpi/values.js';
import { UNCORRECTED, type TermCalibration } from '../correction.js';
import type { Shell } from './shell.js';
import type { Traits } from './traits.js';

export const NO_LOAD_MATCH: Warning = {
  code: 'forward-only',
  message:
    'The calibration in a NanoVNA leaves the mismatch of its port 2 in the data. To remove that too, calibrate with "vna-compare calibrate --instrument".',
};

export const SAVED_SLOT: Warning = {
  code: 'calibration-slot',
  message:
    "At each scan, this NanoVNA's firmware may load the calibration that was last saved or recalled. A calibration must be saved to a slot before a capture, or it is lost.",
};

/** From the words that `cal` prints. Es and Er come from an open and a short, and Et from a thru. */
export function calibrationOf(
  name: string,
  words: readonly string[],
  { listsStandards }: Traits,
): TermCalibration {
  const kind = "the NanoVNA's own";
  const has = (term: string): boolean => words.includes(term);
  const hasTerms = ['Es', 'Er', 'Et'].some(has);
  if (!hasTerms && !listsStandards) return { state: 'unknown', kind };
  const [thru, ...reflects] = hasTerms ? ['Et', 'Es', 'Er'] : ['thru', 'open', 'short'];
  if (name === 'S21') return has(thru) ? { state: 'response', kind } : UNCORRECTED;
  return { state: ['load', ...reflects].every(has) ? 'full' : 'response', kind };
}

/** It is printed with six decimals or more, and two calibrations differ by their noise at the least. */
const SAME_DIRECTIVITY = 2e-6;

/**
 * No command tells whether the calibration is saved. But setting the present sweep again reloads the
 * slot, and that changes the directivity term only if the slot holds another calibration.
 */
export async function requireSavedCalibration(
  shell: Shell,
  sameSweep: string,
  call: CallOptions,
): Promise<void> {
  const readDirectivity = async (): Promise<number[] | undefined> => {
    const lines = await shell.optional('data 2', call);
    return lines?.length && lines.length > 1
      ? lines.flatMap((line) => line.split(/\s+/).map(asNumber))
      : undefined;
  };
  const before = await readDirectivity();
  if (!before) return;
  await shell.run(sameSweep, call);
  const after = (await readDirectivity()) ?? before;
  const changed = before.filter((value, i) => Math.abs(value - after[i]) > SAME_DIRECTIVITY);
  if (changed.length <= before.length / 2) return;
  throw new VnaCompareError(
    'instrument',
    "The NanoVNA's calibration was not saved, and its firmware has now put an earlier one in its place. Calibrate again, save that to a slot, and capture again.",
  );
}
