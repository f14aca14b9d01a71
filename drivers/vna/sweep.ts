// The stimulus: what is asked for, and what the analyzer has.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import { formatFrequency } from '../../src/network/units.js';

export interface Segment {
  readonly startHz: number;
  readonly stopHz: number;
  readonly points: number;
}

/** Whatever is left out stays as the operator has set it. */
export interface SweepRequest extends Partial<Segment> {
  readonly ifBandwidthHz?: number;
  readonly powerDbm?: number;
  readonly averages?: number;
  readonly type?: 'linear' | 'log';
  readonly segments?: readonly Segment[];
}

export interface SweepSettings extends Segment {
  /** `LIN`, `LOG`, `SEGM` or `POW`. */
  readonly type: string;
  readonly ifBandwidthHz: number;
  readonly powerDbm: number;
  readonly isAveraging: boolean;
  readonly averageCount: number;
  readonly isCorrected: boolean;
}

/** The settings of a sweep, as they were read back. Null where the analyzer cannot say. */
export interface Conditions {
  /** `LIN`, `LOG` or `SEGM`. */
  readonly type: string;
  readonly ifBandwidthHz: number | null;
  /** For the header, where the segments override `ifBandwidthHz`. */
  readonly ifBandwidthText?: string;
  readonly powerDbm: number | null;
  /** For the header, from an analyzer whose ports or segments can depart from `powerDbm`. */
  readonly powerText?: string;
  readonly averages: number;
  readonly systemOhms: number | null;
  /** The operator's sweep, where it was a different one. */
  readonly foundSweep: Segment | null;
  readonly warnings: readonly Warning[];
}

export function averagesOf({ isAveraging, averageCount }: SweepSettings): number {
  return isAveraging ? averageCount : 1;
}

export function checkRequest(request: SweepRequest): void {
  const { segments = [], ifBandwidthHz = 1, powerDbm = 0, averages = 1 } = request;
  const refuse = (message: string): never => {
    throw new VnaCompareError('usage', message);
  };
  for (const { startHz = 0, stopHz = Number.MAX_VALUE, points = 2 } of [request, ...segments]) {
    if (!(startHz >= 0 && stopHz > startHz && Number.isFinite(stopHz))) {
      refuse('A sweep must stop above its start, and neither can be below 0 Hz.');
    }
    if (!Number.isInteger(points) || points < 2) refuse('A sweep needs 2 points or more.');
  }
  if (!(Number.isFinite(ifBandwidthHz) && ifBandwidthHz > 0 && Number.isFinite(powerDbm))) {
    refuse('The IF bandwidth must be above 0 Hz, and the power must be a number.');
  }
  if (!Number.isInteger(averages) || averages < 1) refuse('Average 1 sweep or more.');
  if (request.segments?.length === 0) refuse('Give at least one segment.');
}

/** As against a sweep of power or of time, at one frequency. */
export function isFrequencySweep(type: string): boolean {
  return ['LIN', 'LOG', 'SEGM'].includes(type);
}

export function hasRange({ startHz, stopHz, points }: SweepRequest): boolean {
  return (startHz ?? stopHz ?? points) !== undefined;
}

export function wantedSweep(found: SweepSettings, request: SweepRequest): SweepSettings {
  const { averages, segments } = request;
  const kept = hasRange(request) && found.type !== 'LOG' ? 'LIN' : found.type;
  const type = segments ? 'SEGM' : { linear: 'LIN', log: 'LOG', kept }[request.type ?? 'kept'];
  const { startHz = found.startHz, stopHz = found.stopHz, points = found.points } = request;
  if (!isFrequencySweep(type) || (type !== 'SEGM' && stopHz <= startHz)) {
    throw new VnaCompareError(
      'instrument',
      `That leaves the analyzer with no frequency sweep (type ${type}, ${formatFrequency(startHz)} to ${formatFrequency(stopHz)}). Give both --start and --stop.`,
    );
  }
  return {
    ...found,
    ...(type === 'SEGM' ? { type } : { type, startHz, stopHz, points }),
    ifBandwidthHz: request.ifBandwidthHz ?? found.ifBandwidthHz,
    powerDbm: request.powerDbm ?? found.powerDbm,
    isAveraging: averages === undefined ? found.isAveraging : averages > 1,
    averageCount: averages !== undefined && averages > 1 ? averages : found.averageCount,
  };
}

/** Whether a list of frequencies is that of these segments. */
export function hasSegments(stimulusHz: Float64Array, segments: readonly Segment[]): boolean {
  let at = 0;
  return segments.every(({ startHz, stopHz, points }) => {
    at += points;
    return Math.abs(stimulusHz[at - points] - startHz) + Math.abs(stimulusHz[at - 1] - stopHz) <= 2;
  });
}

/**
 * Some analyzers have segment tables that we could not put back whole, so there a capture takes only
 * the segments that the operator has set. Call it again once the frequencies are known.
 */
export function requireOwnSegments(
  { segments }: SweepRequest,
  type: string,
  stimulusHz?: Float64Array,
): void {
  if (!segments) return;
  const isOwn = (hz: Float64Array): boolean =>
    hasSegments(hz, segments) && hz.length === extentOf(segments).points;
  if (type === 'SEGM' && (!stimulusHz || isOwn(stimulusHz))) return;
  throw new VnaCompareError(
    'instrument',
    "A capture does not change this analyzer's segment table. Set the same segments on the analyzer, or give --start and --stop.",
  );
}

/** The commands for a start and a stop, in the order in which neither runs into the other. */
export function inSafeOrder(
  ends: readonly string[],
  from: Segment,
  to: Segment,
): readonly string[] {
  return to.startHz >= from.stopHz ? ends.toReversed() : ends;
}

export function extentOf(segments: readonly Segment[]): Segment {
  return {
    startHz: Math.min(...segments.map(({ startHz }) => startHz)),
    stopHz: Math.max(...segments.map(({ stopHz }) => stopHz)),
    points: segments.reduce((sum, { points }) => sum + points, 0),
  };
}

/** From the operator's sweep, the one that was asked for, and the one that was read back. */
export function sweepConditions(
  found: SweepSettings,
  wanted: SweepSettings,
  actual: SweepSettings,
): Omit<Conditions, 'systemOhms'> {
  const { type, ifBandwidthHz, powerDbm } = actual;
  const isSame = (['type', 'startHz', 'stopHz', 'points'] as const).every(
    (key) => found[key] === actual[key],
  );
  return {
    ...{ type, ifBandwidthHz, powerDbm, averages: averagesOf(actual) },
    foundSweep: isSame ? null : found,
    warnings: clampWarnings(wanted, actual),
  };
}

/** An analyzer takes the nearest value that it has, and may queue no error. */
function clampWarnings(wanted: SweepSettings, actual: SweepSettings): Warning[] {
  const settings = [
    ['startHz', 'start frequency', formatFrequency, 1],
    ['stopHz', 'stop frequency', formatFrequency, 1],
    ['points', 'number of points', String, 0],
    ['ifBandwidthHz', 'IF bandwidth', formatFrequency, 1e-3],
    ['powerDbm', 'power', (dbm: number): string => `${dbm} dBm`, 0.03],
    ['averageCount', 'number of averages', String, 0],
  ] as const;
  return settings
    .filter(([key, , , slack]) => Math.abs(wanted[key] - actual[key]) > slack)
    .map(([key, name, format]) => ({
      code: 'setting-changed',
      message: `The analyzer set the ${name} to ${format(actual[key])}, not ${format(wanted[key])} as asked.`,
    }));
}

export function describeSweep({ startHz, stopHz, points }: Segment): string {
  return `${formatFrequency(startHz)} to ${formatFrequency(stopHz)}, ${points} points`;
}
