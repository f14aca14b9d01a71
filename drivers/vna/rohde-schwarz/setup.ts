// The set-up of a Rohde & Schwarz analyzer: reading it, and the commands that give it back.
import type { CallOptions, ScpiSession } from '../../scpi/session.js';
import { asCount, asNumber, asString, asSwitch, asWord, inQuotes } from '../../scpi/values.js';
import { asCatalog, isOwnTrace, requireChannel } from '../own-traces.js';
import {
  asFormat,
  parseSweep,
  sweepCommands,
  sweepQueries,
  type SweepHeaders,
} from '../scpi-sweep.js';
import { hasRange, isFrequencySweep, type SweepSettings } from '../sweep.js';
import type { CaptureJob } from '../dialect.js';
import { VnaCompareError } from '../../../src/network/errors.js';

export interface RohdeSetup extends SweepHeaders {
  readonly sweep: SweepSettings;
  readonly activeTrace: string;
  readonly activeChannel: number;
  /** A channel has one group of S-parameters at most, and a new one would replace the operator's. */
  readonly hasGroup: boolean;
  /** The channels that sweep without end. */
  readonly continuous: readonly number[];
  readonly sweepCount: number;
  readonly triggerSource: string;
  readonly dataFormat: string;
  readonly isOutputOn: boolean;
  /** The settings that only some models have: each header, the operator's value, and ours. */
  readonly extras: readonly { header: string; found: string; ours: string }[];
  /** The operator's type of sweep, where the channel had to leave it for its settings to be read. */
  readonly leftType?: string;
}

/** A channel that sweeps power or time. It does not answer a query of its start or stop frequency. */
export interface FixedFrequencySetup {
  readonly channel: number;
  readonly type: string;
}

/**
 * A ZNL has no byte order and sends the low byte first, so that order serves for all. Averaging
 * would otherwise follow the format on the screen. A ZVA would otherwise sweep every channel.
 */
export function extraSettings(channel: number): [header: string, ours: string][] {
  return [
    [':FORM:BORD', 'SWAP'],
    [`:SENS${channel}:AVER:MODE`, 'RED'],
    [`:INIT${channel}:SCOP`, 'SING'],
  ];
}

export function settingQueries(channel: number): string[] {
  return [
    ...[`:CALC${channel}:PAR:SEL?`, ':INST:NSEL?', `:CALC${channel}:PAR:DEF:SGR?`],
    ...[`:SENS${channel}:SWE:COUN?`, `:TRIG${channel}:SOUR?`, ':FORM?', ':OUTP?'],
    ...sweepQueries({ channel, bandwidth: 'BAND' }),
  ];
}

/** A command for a channel that is missing may create it, so this comes before any. */
export async function readChannels(
  scpi: ScpiSession,
  channel: number,
  call: CallOptions,
): Promise<number[]> {
  const [catalog] = await scpi.send(['*CLS', ':CONF:CHAN:CAT?'], call);
  const channels = asString(catalog)
    .split(',')
    .filter((_, k) => k % 2 === 0)
    .map(asNumber);
  requireChannel(channel, channels);
  return channels;
}

export async function readSetup(
  scpi: ScpiSession,
  channel: number,
  call: CallOptions,
): Promise<RohdeSetup | FixedFrequencySetup> {
  const channels = await readChannels(scpi, channel, call);
  await removeOwnTraces(scpi, channel, call);
  const [type] = await scpi.probe([`:SENS${channel}:SWE:TYPE?`], call);
  if (type !== null && !isFrequencySweep(asWord(type))) return { channel, type: asWord(type) };
  return readSettings(scpi, channel, channels, call);
}

/** Makes the sweep a linear one, if the job gives its range. */
export async function leaveFixedFrequency(
  scpi: ScpiSession,
  { channel, type }: FixedFrequencySetup,
  job: CaptureJob,
): Promise<RohdeSetup> {
  if (!hasRange(job.request)) {
    throw new VnaCompareError(
      'instrument',
      `The analyzer has no frequency sweep: it is set to a CW, time or power sweep (type ${type}). Give both --start and --stop.`,
    );
  }
  job.undo.push(`:SENS${channel}:SWE:TYPE ${type}`);
  await scpi.send([`:SENS${channel}:SWE:TYPE LIN`], job);
  const channels = await readChannels(scpi, channel, job);
  return { ...(await readSettings(scpi, channel, channels, job)), leftType: type };
}

async function readSettings(
  scpi: ScpiSession,
  channel: number,
  channels: readonly number[],
  call: CallOptions,
): Promise<RohdeSetup> {
  const settings = extraSettings(channel);
  const found = await scpi.probe(
    settings.map(([header]) => `${header}?`),
    call,
  );
  const replies = await scpi.send(
    [...channels.map((c) => `:INIT${c}:CONT?`), ...settingQueries(channel)],
    call,
  );
  const states = replies.splice(0, channels.length).map(asSwitch);
  const [trace, active, group, count, source, format, output, ...sweep] = replies;
  return {
    ...{ channel, bandwidth: 'BAND', sweep: parseSweep(sweep) },
    activeTrace: asString(trace),
    activeChannel: asNumber(active),
    hasGroup: /\d/.test(asString(group)),
    continuous: channels.filter((_, k) => states[k]),
    sweepCount: asCount(count, 1e6),
    triggerSource: asWord(source),
    dataFormat: asFormat(format),
    isOutputOn: asSwitch(output),
    extras: settings.flatMap(([header, ours], k) => {
      const reply = found[k];
      return reply === null ? [] : [{ header, ours, found: asWord(reply) }];
    }),
  };
}

export async function removeOwnTraces(
  scpi: ScpiSession,
  channel: number,
  call: CallOptions,
): Promise<void> {
  const [catalog] = await scpi.send([`:CALC${channel}:PAR:CAT?`], call);
  const own = asCatalog(catalog).filter(({ name }) => isOwnTrace(name));
  if (own.length > 0)
    await scpi.send(
      own.map(({ name }) => `:CALC${channel}:PAR:DEL '${name}'`),
      call,
    );
}

export function deleteGroupCommand(channel: number): string {
  return `:CALC${channel}:PAR:DEL:SGR`;
}

export function giveBackCommands(setup: RohdeSetup, wanted: SweepSettings): string[] {
  const { channel, activeTrace, leftType } = setup;
  const sweep = sweepCommands(setup, wanted, setup.sweep);
  const type = `:SENS${channel}:SWE:TYPE`;
  return [
    ...(leftType ? [`${type} LIN`, ...sweep, `${type} ${leftType}`] : sweep),
    `:SENS${channel}:SWE:COUN ${setup.sweepCount}`,
    ...setup.extras.map(({ header, found }) => `${header} ${found}`),
    `:FORM ${setup.dataFormat}`,
    ...(activeTrace ? [`:CALC${channel}:PAR:SEL ${inQuotes(activeTrace)}`] : []),
    `:INST:NSEL ${setup.activeChannel}`,
    `:TRIG${channel}:SOUR ${setup.triggerSource}`,
    ...setup.continuous.map((c) => `:INIT${c}:CONT ON`),
  ];
}
