// The sweep in SCPI, where the makers agree on the commands.
import { VnaCompareError } from '../../src/network/errors.js';
import { asCount, asNumber, asWord, unexpectedReply, type Reply } from '../scpi/values.js';
import type { SweepSettings } from './sweep.js';

/** Band changes, retrace and the display add to the time that the analyzer states. */
const SWEEP_MARGIN = 1.5;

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

export function asSweepSeconds(reply: Reply): number {
  const seconds = asNumber(reply);
  if (seconds >= 0 && seconds < 1e5) return seconds;
  throw unexpectedReply(reply, 'a sweep time');
}

/** The stated time may be that of one source port, and a full correction sweeps from each. */
export function sweepWaitMs(sweepSeconds: number, ports: number, sweeps: number): number {
  return Math.ceil(1000 * sweepSeconds * ports * sweeps * SWEEP_MARGIN);
}

export function requireOutputOn(isOutputOn: boolean): void {
  if (isOutputOn) return;
  throw new VnaCompareError(
    'instrument',
    "The analyzer's RF output is off, as after an overload, so it would measure only noise. Find the cause, and switch it on under Sweep Setup > Power.",
  );
}

/** A trigger source and a sweep type have no nearest value, so any other than ours is a failure. */
export function requireTaken(taken: readonly string[], wanted: readonly string[]): void {
  if (taken.join() === wanted.join()) return;
  throw new VnaCompareError(
    'instrument',
    `The analyzer did not take its settings: its trigger is ${taken.join(' and its sweep ')}, not ${wanted.join(' and ')}.`,
  );
}
