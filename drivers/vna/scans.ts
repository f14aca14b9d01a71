// A NanoVNA takes short linear scans and has no averaging, so a sweep is made up of several scans.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import type { CaptureJob, Progress, SweepResult } from './dialect.js';
import { checkedValues } from './plausible.js';
import type { Segment, SweepRequest } from './sweep.js';

/** The slowest models take this long for a point, at their usual bandwidth. */
export const POINT_MS = 35;

export interface ScanData {
  readonly stimulusHz: readonly number[];
  /** Real and imaginary parts in turn, by the name of the term. */
  readonly values: Readonly<Record<string, readonly number[]>>;
}

/** The stretches to sweep. What the request leaves out is taken from `found`. */
export function segmentsFor(request: SweepRequest, found: Partial<Segment>): readonly Segment[] {
  if (request.segments) return request.segments;
  const { startHz = found.startHz, stopHz = found.stopHz, points = found.points } = request;
  if (request.type === 'log') {
    throw new VnaCompareError(
      'usage',
      'A NanoVNA has no log sweep. Give a linear one, or segments.',
    );
  }
  if (startHz === undefined || stopHz === undefined || points === undefined || stopHz <= startHz) {
    const isCw = found.startHz !== undefined && found.startHz === found.stopHz;
    throw new VnaCompareError(
      'usage',
      `This analyzer ${isCw ? 'is set to one frequency (CW)' : 'has no sweep of its own that a capture can use'}. Give both --start and --stop, or a plan with a sweep.`,
    );
  }
  return [{ startHz, stopHz, points }];
}

/** Even pieces of a segment, so that none has a single point. */
export function piecesOf({ startHz, stopHz, points }: Segment, maxPoints: number): Segment[] {
  const count = Math.ceil(points / maxPoints);
  const hzAt = (point: number): number => startHz + ((stopHz - startHz) * point) / (points - 1);
  return Array.from({ length: count }, (_, k) => {
    const [from, to] = [k, k + 1].map((edge) => Math.floor((edge * points) / count));
    return { startHz: hzAt(from), stopHz: hzAt(to - 1), points: to - from };
  });
}

function unsetWarnings({ ifBandwidthHz, powerDbm }: SweepRequest): Warning[] {
  const unset = [
    ifBandwidthHz !== undefined && 'IF bandwidth',
    powerDbm !== undefined && 'power',
  ].filter(Boolean);
  const message = `The ${unset.join(' and the ')} cannot be set on this analyzer, so it used its own.`;
  return unset.length > 0 ? [{ code: 'setting-changed', message }] : [];
}

/** Takes each piece as often as the job averages, and joins the means. */
export async function sweepInScans(
  { request, names }: CaptureJob,
  pieces: readonly Segment[],
  scan: (piece: Segment) => Promise<ScanData>,
  onProgress?: Progress,
): Promise<Omit<SweepResult, 'terms' | 'processing' | 'foundSweep'> & { values: Float64Array[] }> {
  const { averages = 1 } = request;
  const points = pieces.reduce((sum, piece) => sum + piece.points, 0);
  const stimulusHz = new Float64Array(points);
  const means = names.map(() => new Float64Array(2 * points));
  const total = pieces.length * averages;
  let [done, at] = [0, 0];
  for (const piece of pieces) {
    for (let round = 0; round < averages; round++) {
      onProgress?.(done, total, `Scan ${++done} of ${total}`);
      const taken = await scan(piece);
      stimulusHz.set(taken.stimulusHz, at);
      names.forEach((name, k) => {
        const values = checkedValues(name, Float64Array.from(taken.values[name]), piece.points);
        values.forEach((value, i) => (means[k][2 * at + i] += value / averages));
      });
    }
    at += piece.points;
  }
  onProgress?.(total, total, 'Captured');
  return {
    ...{ type: request.segments ? 'SEGM' : 'LIN', averages, stimulusHz, values: means },
    ...{ ifBandwidthHz: null, powerDbm: null, systemOhms: null },
    warnings: unsetWarnings(request),
  };
}
