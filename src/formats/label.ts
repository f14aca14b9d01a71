// The user's word on whether data is measured or simulated.
import { withLines } from '../network/header.js';
import { provenanceOf } from '../network/provenance.js';
import { SIMULATED_MARK } from '../network/simulated.js';
import type { Reading, ReadOptions } from './reading.js';

/** A file's own mark of being simulated cannot be taken off. */
export function labelled(reading: Reading, name: string, { label }: ReadOptions): Reading {
  if (label === undefined) return reading;
  const { network, warnings } = reading;
  if (provenanceOf(network).origin.simulated) {
    const message = `${name}: the file itself says that it is simulated, so it is not labelled as measured.`;
    return label === 'simulated'
      ? reading
      : { ...reading, warnings: [...warnings, { code: 'label-refused', message }] };
  }
  const mark =
    label === 'simulated'
      ? `${SIMULATED_MARK} (labelled by the user)`
      : 'Labelled as measured by the user';
  return { ...reading, network: withLines(network, [mark]) };
}
