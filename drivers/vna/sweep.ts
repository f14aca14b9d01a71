// The stimulus: what is asked for, what the analyzer has, and the commands from one to the other.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import { formatFrequency } from '../../src/network/units.js';
import { asNumber, asWord, type Reply } from '../scpi/values.js';
import { asCount } from './capabilities.js';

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

export function sweepQueries(channel: number): string[] {
  const sense = ['SWE:TYPE', 'FREQ:STAR', 'FREQ:STOP', 'SWE:POIN', 'BAND', 'AVER', 'AVER:COUN'];
  return [
    ...[...sense, 'CORR:STAT'].map((node) => `:SENS${channel}:${node}?`),
    `:SOUR${channel}:POW?`,
  ];
}

export function parseSweep(replies: readonly Reply[]): SweepSettings {
  const [type, start, stop, points, bandwidth, averaging, count, corrected, power] = replies;
  return {
    type: asWord(type),
    startHz: asNumber(start),
    stopHz: asNumber(stop),
    points: asCount(points, 200_001),
    ifBandwidthHz: asNumber(bandwidth),
    powerDbm: asNumber(power),
    isAveraging: asNumber(averaging) !== 0,
    averageCount: asCount(count, 999),
    isCorrected: asNumber(corrected) !== 0,
  };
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

export function wantedSweep(found: SweepSettings, request: SweepRequest): SweepSettings {
  const { averages, segments } = request;
  const hasRange = (request.startHz ?? request.stopHz ?? request.points) !== undefined;
  const kept = hasRange && found.type !== 'LOG' ? 'LIN' : found.type;
  const type = segments ? 'SEGM' : { linear: 'LIN', log: 'LOG', kept }[request.type ?? 'kept'];
  const { startHz = found.startHz, stopHz = found.stopHz, points = found.points } = request;
  if (!['LIN', 'LOG', 'SEGM'].includes(type) || (type !== 'SEGM' && stopHz <= startHz)) {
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

/** Sets only what differs. With its arguments swapped, it undoes itself. */
export function sweepCommands(channel: number, from: SweepSettings, to: SweepSettings): string[] {
  const sense = `:SENS${channel}`;
  const ifChanged = (key: keyof SweepSettings, header: string): string[] =>
    from[key] === to[key] ? [] : [`${header} ${Number(to[key])}`];
  const isMoved = from.startHz !== to.startHz || from.stopHz !== to.stopHz;
  // A log sweep fails while its span is narrow, as it may be between the two commands.
  const leavesLog = isMoved && from.type === 'LOG';
  return [
    ...(leavesLog ? [`${sense}:SWE:TYPE LIN`] : []),
    // Either end may drag the other along, so both are always set.
    ...(isMoved ? [`${sense}:FREQ:STAR ${to.startHz}`, `${sense}:FREQ:STOP ${to.stopHz}`] : []),
    ...ifChanged('points', `${sense}:SWE:POIN`),
    ...(leavesLog || from.type !== to.type ? [`${sense}:SWE:TYPE ${to.type}`] : []),
    ...ifChanged('ifBandwidthHz', `${sense}:BAND`),
    ...ifChanged('powerDbm', `:SOUR${channel}:POW`),
    ...ifChanged('averageCount', `${sense}:AVER:COUN`),
    ...ifChanged('isAveraging', `${sense}:AVER`),
  ];
}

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

export function extentOf(segments: readonly Segment[]): Segment {
  return {
    startHz: Math.min(...segments.map(({ startHz }) => startHz)),
    stopHz: Math.max(...segments.map(({ stopHz }) => stopHz)),
    points: segments.reduce((sum, { points }) => sum + points, 0),
  };
}

/** An ENA takes the nearest value that it has, and queues no error. */
export function clampWarnings(wanted: SweepSettings, actual: SweepSettings): Warning[] {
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
