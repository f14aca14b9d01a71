// The sweep as the page shows and changes it.
import { VnaCompareError } from '../network/errors.js';
import type { Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import { spanOf } from '../network/sweep.js';
import type { Sweep } from '../plan/plan.js';
import type { TuningSweep } from './protocol.js';

/** What a capture's header says that the analyzer used. */
export function sweptWith(network: Network): TuningSweep {
  const [startHz, stopHz] = spanOf(network.frequenciesHz);
  return {
    startHz,
    stopHz,
    points: network.frequenciesHz.length,
    ...provenanceOf(network).settings,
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
