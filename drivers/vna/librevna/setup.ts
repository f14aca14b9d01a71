// The set-up of the LibreVNA program: reading it, and the commands from one sweep to another.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CallOptions } from '../../scpi/session.js';
import { asCount, asNumber, asText, asWord } from '../../scpi/values.js';
import { isOwnTrace } from '../own-traces.js';
import { averagesOf, inSafeOrder, type SweepSettings } from '../sweep.js';
import { asTruth, type LibreSession } from './session.js';

export interface LibreSweep extends SweepSettings {
  /** Such as `SOLT_12`, or `None`. */
  readonly calibration: string;
}

export interface LibreSetup {
  readonly sweep: LibreSweep;
  readonly isSingle: boolean;
  readonly isRunning: boolean;
  readonly hasDeembedding: boolean;
}

export const SWEEP_QUERIES = [
  ...[':VNA:SWEEPTYPE?', ':VNA:FREQ:START?', ':VNA:FREQ:STOP?', ':VNA:ACQ:POINTS?'],
  ...[':VNA:ACQ:IFBW?', ':VNA:STIM:LVL?', ':VNA:ACQ:AVG?', ':VNA:CAL:ACTIVE?'],
];
export const STATE_QUERIES = [
  ':VNA:SWEEP?',
  ':VNA:ACQ:SINGLE?',
  ':VNA:ACQ:RUN?',
  ':VNA:DEEMB:NUM?',
];

export function parseLibreSweep(replies: readonly string[]): LibreSweep {
  const [type, start, stop, points, bandwidth, power, averages, calibration] = replies;
  return {
    type: asWord(type),
    startHz: asNumber(start),
    stopHz: asNumber(stop),
    points: asCount(points, 200_001),
    ifBandwidthHz: asNumber(bandwidth),
    powerDbm: asNumber(power),
    isAveraging: asNumber(averages) > 1,
    averageCount: asCount(averages, 1e6),
    isCorrected: !/^none$/i.test(calibration),
    calibration: asText(calibration, /^\w{1,40}$/, 'the name of a calibration'),
  };
}

export async function readSetup(libre: LibreSession, call: CallOptions): Promise<LibreSetup> {
  const [mode] = await libre.send(['*CLS', ':DEV:MODE?'], call);
  const [kind, single, running, options, ...sweep] =
    asWord(mode) === 'VNA' ? await libre.send([...STATE_QUERIES, ...SWEEP_QUERIES], call) : [mode];
  if (asWord(kind) !== 'FREQUENCY') {
    throw new VnaCompareError(
      'instrument',
      `The LibreVNA program is set to ${kind}. Switch it to its VNA mode, with a frequency sweep.`,
    );
  }
  await removeOwnTraces(libre, call);
  return {
    sweep: parseLibreSweep(sweep),
    isSingle: asTruth(single),
    isRunning: asTruth(running),
    hasDeembedding: asNumber(options) > 0,
  };
}

export async function removeOwnTraces(libre: LibreSession, call: CallOptions): Promise<void> {
  // With no trace the list is an empty line, so its lines are not counted.
  const lines = (await libre.lines(['*CLS', ':VNA:TRAC:LIST?'], call)) ?? [];
  const own = lines.join().split(',').filter(isOwnTrace);
  if (own.length > 0)
    await libre.send(
      own.map((name) => `:VNA:TRAC:DEL ${name}`),
      call,
    );
}

/** Sets only what differs. With its arguments swapped, it undoes itself. */
export function libreSweepCommands(from: SweepSettings, to: SweepSettings): string[] {
  const ends = [
    `:VNA:FREQ:START ${Math.round(to.startHz)}`,
    `:VNA:FREQ:STOP ${Math.round(to.stopHz)}`,
  ];
  const isMoved = from.startHz !== to.startHz || from.stopHz !== to.stopHz;
  const settings = [
    [':VNA:SWEEPTYPE', from.type, to.type],
    [':VNA:ACQ:POINTS', from.points, to.points],
    [':VNA:ACQ:IFBW', Math.round(from.ifBandwidthHz), Math.round(to.ifBandwidthHz)],
    [':VNA:STIM:LVL', from.powerDbm, to.powerDbm],
    [':VNA:ACQ:AVG', averagesOf(from), averagesOf(to)],
  ] as const;
  return [
    ...(isMoved ? inSafeOrder(ends, from, to) : []),
    ...settings.flatMap(([header, old, value]) => (old === value ? [] : [`${header} ${value}`])),
  ];
}
