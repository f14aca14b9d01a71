// The sweep as the page shows and changes it.
import { VnaCompareError } from '../network/errors.js';
import type { Network } from '../network/network.js';
import { spanOf } from '../network/sweep.js';
import type { Sweep } from '../plan/plan.js';
import type { TuningSweep } from './protocol.js';

/** What a capture's header says that the analyzer used. */
export function sweptWith({ frequenciesHz, comments }: Network): TuningSweep {
  const [startHz, stopHz] = spanOf(frequenciesHz);
  const stated = (key: string): number | undefined =>
    parseFloat(comments.find((line) => line.startsWith(key))?.slice(key.length) ?? '') || undefined;
  return {
    startHz,
    stopHz,
    points: frequenciesHz.length,
    ifBandwidthHz: stated('IF bandwidth:'),
    averages: stated('Averages:'),
  };
}

/** A range of the page's takes the place of the plan's segments. */
export function tuningSweep(planned: Sweep, settings: TuningSweep | null): Sweep {
  const given = Object.fromEntries(
    Object.entries(settings ?? {}).filter(([, value]) => value !== undefined),
  );
  const hasRange = ['startHz', 'stopHz', 'points'].some((key) => key in given);
  const sweep: Sweep = { ...planned, ...(hasRange && { segments: undefined }), ...given };
  if ((sweep.startHz ?? 0) < (sweep.stopHz ?? Infinity)) return sweep;
  throw new VnaCompareError('usage', 'The sweep must start below its stop.');
}
