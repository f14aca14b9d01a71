// The operator's set-up: reading it, taking the analyzer over, and the commands that give it back.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CallOptions, ScpiSession } from '../../scpi/session.js';
import { asCount, asNumber, asWord } from '../../scpi/values.js';
import { hasCode } from '../../transport/failures.js';
import { upTo } from '../ports.js';
import { parseSweep, sweepQueries, type SweepHeaders } from '../scpi-sweep.js';
import type { SweepSettings } from '../sweep.js';
import type { Capabilities } from './capabilities.js';

export interface EnaSetup extends SweepHeaders {
  readonly sweep: SweepSettings;
  /** What each trace measures, such as `S21`. */
  readonly traces: readonly string[];
  readonly activeTrace: number | null;
  readonly activeChannel: number | null;
  /** The channels that sweep without end. */
  readonly continuous: readonly number[];
  readonly triggerSource: string;
  /** One trigger runs all the sweeps of an average. */
  readonly triggersAverage: boolean;
  /** One trigger takes a single point, and leaves the others as they were. */
  readonly triggersPoint: boolean;
  /** Null on an analyzer that has no format commands. */
  readonly format: { readonly data: string; readonly byteOrder: string } | null;
  readonly isOutputOn: boolean;
  readonly systemOhms: number | null;
}

export function formatQueries({ hasFormats }: Capabilities): string[] {
  return hasFormats ? [':FORM:DATA?', ':FORM:BORD?'] : [];
}

export async function readSetup(
  scpi: ScpiSession,
  can: Capabilities,
  channel: number,
  options: CallOptions,
): Promise<EnaSetup> {
  if (!Number.isInteger(channel) || channel < 1 || channel > (can.channels ?? 160)) {
    throw new VnaCompareError(
      'usage',
      `There is no channel ${channel}. The analyzer has ${can.channels ?? 'no more than 160'}.`,
    );
  }
  const optional = [
    [can.hasActiveTrace, `:SERV:CHAN${channel}:TRAC:ACT?`],
    [can.hasActiveChannel, ':SERV:CHAN:ACT?'],
    [can.hasTriggerAverage, ':TRIG:AVER?'],
    [can.hasPointTrigger, ':TRIG:POIN?'],
    [can.hasOutputState, ':OUTP?'],
    [can.hasImpedance, ':SENS:CORR:IMP?'],
  ] as const;
  const channels = upTo(can.channels ?? Math.max(channel, 4));
  // An error left by the operator or an earlier program is not ours.
  const replies = await scpi.query(
    [
      '*CLS',
      ...[':TRIG:SOUR?', ...formatQueries(can), `:CALC${channel}:PAR:COUN?`],
      ...optional.flatMap(([has, query]) => (has ? [query] : [])),
      ...channels.map((c) => `:INIT${c}:CONT?`),
      ...sweepQueries({ ...can, channel }),
    ],
    options,
  );
  const [triggerSource, data, byteOrder] = replies.splice(0, can.hasFormats ? 3 : 1).map(asWord);
  const count = asCount(replies.splice(0, 1)[0], 99);
  const [activeTrace, activeChannel, triggersAverage, triggersPoint, output, systemOhms] =
    optional.map(([has]) => (has ? asNumber(replies.splice(0, 1)[0]) : null));
  const states = replies.splice(0, channels.length).map(asNumber);
  const definitions = upTo(count).map((trace) => `:CALC${channel}:PAR${trace}:DEF?`);
  return {
    channel,
    bandwidth: can.bandwidth,
    sweep: parseSweep(replies),
    traces: (await scpi.send(definitions, options)).map(asWord),
    activeTrace,
    activeChannel,
    continuous: channels.filter((_, i) => states[i] !== 0),
    triggerSource,
    triggersAverage: triggersAverage === 1,
    triggersPoint: triggersPoint === 1,
    format: can.hasFormats ? { data, byteOrder } : null,
    isOutputOn: output !== 0,
    systemOhms,
  };
}

/** Only a channel on the screen can be made active, and one that is hidden may never sweep. */
export async function activateChannel(
  scpi: ScpiSession,
  { channel, activeChannel }: EnaSetup,
  options: CallOptions,
): Promise<void> {
  if (channel === (activeChannel ?? 1)) return;
  await scpi.send([`:DISP:WIND${channel}:ACT`], options).catch((error: unknown) => {
    if (!hasCode(error, 'instrument')) throw error;
    const message = `Channel ${channel} must be on the screen: see Display > Allocate Channels. ${error.message}`;
    throw new VnaCompareError('instrument', message, { cause: error });
  });
}

/** A trigger sweeps every channel that is armed, so the others are held meanwhile. */
export function takeOverCommands({ channel, continuous, triggersPoint }: EnaSetup): string[] {
  return [
    ':TRIG:SOUR BUS',
    ...(triggersPoint ? [':TRIG:POIN OFF'] : []),
    ...continuous.filter((c) => c !== channel).map((c) => `:INIT${c}:CONT OFF`),
    `:INIT${channel}:CONT ON`,
    ':ABOR',
  ];
}

/** Undoes `takeOverCommands`, and whatever a capture does to the traces and the data format. */
export function giveBackCommands(setup: EnaSetup): string[] {
  const { channel, continuous, activeChannel, activeTrace, traces, format } = setup;
  return [
    `:CALC${channel}:PAR:COUN ${traces.length}`,
    ...traces.map((name, i) => `:CALC${channel}:PAR${i + 1}:DEF ${name}`),
    `:CALC${channel}:PAR${activeTrace ?? 1}:SEL`,
    ...(format ? [`:FORM:DATA ${format.data}`, `:FORM:BORD ${format.byteOrder}`] : []),
    ...(setup.triggersPoint ? [':TRIG:POIN ON'] : []),
    `:INIT${channel}:CONT ${continuous.includes(channel) ? 'ON' : 'OFF'}`,
    ...continuous.filter((c) => c !== channel).map((c) => `:INIT${c}:CONT ON`),
    ':ABOR',
    `:TRIG:SOUR ${setup.triggerSource}`,
    ...(channel === (activeChannel ?? 1) ? [] : [`:DISP:WIND${activeChannel ?? 1}:ACT`]),
  ];
}
