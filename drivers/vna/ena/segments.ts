// The ENA's segment table.
import type { CallOptions, ScpiSession } from '../../scpi/session.js';
import { asNumbers } from '../../scpi/values.js';
import type { Segment } from '../sweep.js';
import type { EnaSetup } from './setup.js';

/** The table as `SEGM:DATA` takes it: by start and stop, with no setting of its own for a segment. */
export function segmentTable(segments: readonly Segment[]): number[] {
  const rows = segments.flatMap(({ startHz, stopHz, points }) => [startHz, stopHz, points]);
  return [5, 0, 0, 0, 0, 0, segments.length, ...rows];
}

/** A table as the analyzer has it: by centre and span or not, with a column for each flag set. */
export function segmentsIn([, isCentred, ...rest]: readonly number[]): Segment[] {
  const width = 3 + rest.slice(0, 4).filter(Boolean).length;
  return Array.from({ length: Math.floor((rest.length - 5) / width) }, (_, i) => {
    const [a, b, points] = rest.slice(5 + i * width);
    return { startHz: isCentred ? a - b / 2 : a, stopHz: isCentred ? a + b / 2 : b, points };
  });
}

/** The flags for a segment's own settings start with the IF bandwidth's and the power's. */
export function hasBandwidthColumn([, , flag]: readonly number[]): boolean {
  return Boolean(flag);
}

export function hasPowerColumn([, , , flag]: readonly number[]): boolean {
  return Boolean(flag);
}

/** The table travels in the data format, and a message of ours holds no block. */
function inAscii({ format }: EnaSetup): string[] {
  return format ? [':FORM:DATA ASC'] : [];
}

export function segmentCommands(setup: EnaSetup, table: readonly number[]): string[] {
  return [...inAscii(setup), `:SENS${setup.channel}:SEGM:DATA ${table.join(',')}`];
}

export async function readSegmentTable(
  scpi: ScpiSession,
  setup: EnaSetup,
  call: CallOptions,
): Promise<number[]> {
  const [table] = await scpi.send([...inAscii(setup), `:SENS${setup.channel}:SEGM:DATA?`], call);
  return [...asNumbers(table)];
}
