// The sweep in SCPI, where the makers agree on the commands.
import { VnaCompareError } from '../../src/network/errors.js';
import type { Warning } from '../../src/network/warnings.js';
import type { CallOptions, ScpiSession } from '../scpi/session.js';
import { asCount, asNumber, asText, asWord, unexpectedReply, type Reply } from '../scpi/values.js';
import { settingsChanged } from './plausible.js';
import { inSafeOrder, type SweepSettings } from './sweep.js';

export interface SweepHeaders {
  readonly channel: number;
  /** The maker's spelling of the IF bandwidth. */
  readonly bandwidth: 'BAND' | 'BWID';
}

/** What a point takes besides its IF filter, on a slow analyzer. */
const POINT_SECONDS = 0.5e-3;
/** Band changes, retrace and the display add to the time that the analyzer states. */
const SWEEP_MARGIN = 1.5;

export function sweepQueries({ channel, bandwidth }: SweepHeaders): string[] {
  const sense = ['SWE:TYPE', 'FREQ:STAR', 'FREQ:STOP', 'SWE:POIN', bandwidth, 'AVER', 'AVER:COUN'];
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
    averageCount: asCount(count, 65_536),
    isCorrected: asNumber(corrected) !== 0,
  };
}

/** Sets only what differs. With its arguments swapped, it undoes itself. */
export function sweepCommands(
  { channel, bandwidth }: SweepHeaders,
  from: SweepSettings,
  to: SweepSettings,
): string[] {
  const sense = `:SENS${channel}`;
  const ifChanged = (key: keyof SweepSettings, header: string): string[] =>
    from[key] === to[key] ? [] : [`${header} ${Number(to[key])}`];
  const isMoved = from.startHz !== to.startHz || from.stopHz !== to.stopHz;
  const ends = [`${sense}:FREQ:STAR ${to.startHz}`, `${sense}:FREQ:STOP ${to.stopHz}`];
  // A log sweep fails while its span is narrow, as it may be between the two commands, and a sweep
  // of another type may have no ends to set.
  const passing = isMoved || from.points !== to.points ? 'LIN' : from.type;
  const typeCommand = (old: string, type: string): string[] =>
    old === type ? [] : [`${sense}:SWE:TYPE ${type}`];
  return [
    ...typeCommand(from.type, passing),
    // Either end may drag the other along, so both are always set.
    ...(isMoved ? inSafeOrder(ends, from, to) : []),
    ...ifChanged('points', `${sense}:SWE:POIN`),
    ...typeCommand(passing, to.type),
    ...ifChanged('ifBandwidthHz', `${sense}:${bandwidth}`),
    ...ifChanged('powerDbm', `:SOUR${channel}:POW`),
    ...ifChanged('averageCount', `${sense}:AVER:COUN`),
    ...ifChanged('isAveraging', `${sense}:AVER`),
  ];
}

const LF = 0x0a;

/**
 * The frequencies are the first block on a link, so it is not yet known whether an LF follows a block.
 * One that ends in that byte may have lost another and taken its LF for data, so it is read again.
 */
export async function queryFrequencies(
  scpi: ScpiSession,
  query: string,
  call: CallOptions,
): Promise<Reply> {
  const [reply] = await scpi.query([query], call);
  if (typeof reply === 'string' || reply.at(-1) !== LF) return reply;
  const [again] = await scpi.query([query], call);
  if (Buffer.from(again).equals(reply)) return reply;
  throw unexpectedReply(again, 'the same frequencies again');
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
    "The analyzer's RF output is off, as after an overload, so it would measure only noise. Find the cause, and switch it on in the analyzer's power menu.",
  );
}

/** With an offset the receivers are not tuned to the source, yet the traces keep their names. */
export async function requireNoFrequencyOffset(
  scpi: ScpiSession,
  query: string,
  call: CallOptions,
): Promise<void> {
  const [reply] = await scpi.probe([query], call);
  // Rohde & Schwarz answer with the kind of conversion, which is "fundamental" if there is none.
  if (reply === null || /^(\+?0|FUND)/i.test(asText(reply, /^\+?\w+$/, 'a mode'))) return;
  throw new VnaCompareError(
    'instrument',
    'The channel has a frequency offset or conversion switched on, as for a mixer, so its traces are not S-parameters. Switch that off, or use another channel with --channel.',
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

/** The front panel stays live during a capture, and other programs can connect. */
export async function requireUnchanged(
  scpi: ScpiSession,
  headers: SweepHeaders,
  sweep: SweepSettings,
  [sourceQuery, source]: readonly [query: string, ours: string],
  call: CallOptions,
): Promise<void> {
  const [found, ...rest] = await scpi.send([sourceQuery, ...sweepQueries(headers)], call);
  const isSame = JSON.stringify(parseSweep(rest)) === JSON.stringify(sweep);
  if (!isSame || asWord(found) !== source) throw settingsChanged();
}

/** For an analyzer that does not state it. */
export function estimatedSweepSeconds({ points, ifBandwidthHz }: SweepSettings): number {
  return points * (POINT_SECONDS + 1 / ifBandwidthHz);
}

/** Such as `REAL,64`, in a form that is safe to send back. */
export function asFormat(reply: Reply): string {
  return asText(reply, /^[A-Z]+(\s*,\s*\+?\d+)?$/i, 'a data format').replace(/[\s+]/g, '');
}

export function calibrationSettingsWarning(): Warning {
  const message =
    'The analyzer marks its calibration as doubtful, as a setting such as the power or the IF bandwidth has changed since. Calibrate with the settings that you capture.';
  return { code: 'calibration-settings', message };
}
