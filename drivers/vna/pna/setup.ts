// A PNA's set-up: reading it, and the commands that give it back.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CallOptions, ScpiSession } from '../../scpi/session.js';
import {
  asCount,
  asNumber,
  asNumbers,
  asString,
  asSwitch,
  asWord,
  type Reply,
} from '../../scpi/values.js';
import { asCatalog, isOwnTrace, requireChannel } from '../own-traces.js';
import {
  asFormat,
  parseSweep,
  sweepCommands,
  sweepQueries,
  type SweepHeaders,
} from '../scpi-sweep.js';
import type { SweepSettings } from '../sweep.js';

export interface PnaSetup extends SweepHeaders {
  readonly sweep: SweepSettings;
  /** The numbers of the channel's measurements. */
  readonly measurements: readonly number[];
  /** The commands that select the operator's measurement in this channel, and then in the active one. */
  readonly selections: readonly string[];
  /** Each channel's sweep mode, such as `CONT`. */
  readonly modes: readonly (readonly [channel: number, mode: string])[];
  readonly groupCount: number;
  /** One sweep holds the whole average. */
  readonly averagesEachPoint: boolean;
  readonly triggerSource: string;
  readonly dataFormat: string;
  readonly byteOrder: string;
  readonly isOutputOn: boolean;
  readonly systemOhms: number | null;
  /** Newer firmware addresses a measurement by its number, and some models have no other way. */
  readonly hasMeasureNode: boolean;
}

export function settingQueries(channel: number): string[] {
  const own = [':TRIG:SOUR?', ':FORM?', ':FORM:BORD?', `:SENS${channel}:SWE:GRO:COUN?`];
  return [...own, ...sweepQueries({ channel, bandwidth: 'BWID' })];
}

export function optionalQueries(channel: number): string[] {
  const sense = `:SENS${channel}`;
  return [
    `${sense}:CLAS:NAME?`,
    `${sense}:AVER:MODE?`,
    ':OUTP?',
    ':SENS:CORR:IMP:INP:MAGN?',
    ':SYST:ACT:CHAN?',
  ];
}

/** From a string such as `"1,2,5"`. */
export function asNumberList(reply: Reply): number[] {
  const text = asString(reply);
  return /^(NO CATALOG)?$/i.test(text) ? [] : [...asNumbers(text)];
}

async function selection(scpi: ScpiSession, channel: number, call: CallOptions): Promise<string[]> {
  const [number] = await scpi.probe([`:CALC${channel}:PAR:MNUM?`], call);
  return number !== null && asNumber(number) > 0
    ? [`:CALC${channel}:PAR:MNUM ${asNumber(number)}`]
    : [];
}

export async function readSetup(
  scpi: ScpiSession,
  channel: number,
  call: CallOptions,
): Promise<PnaSetup> {
  const channels = asNumberList((await scpi.send(['*CLS', ':SYST:CHAN:CAT?'], call))[0]);
  requireChannel(channel, channels);
  const [kind, averaging, output, ohms, active] = await scpi.probe(optionalQueries(channel), call);
  if (kind !== null && asString(kind) !== 'Standard') {
    throw new VnaCompareError(
      'instrument',
      `Channel ${channel} is a ${asString(kind)} channel, which has no S-parameters to capture. Choose a Standard one with --channel.`,
    );
  }
  await removeOwnMeasurements(scpi, channel, call);
  const [numbers, ...replies] = await scpi.send(
    [
      `:SYST:MEAS:CAT? ${channel}`,
      ...channels.map((c) => `:SENS${c}:SWE:MODE?`),
      ...settingQueries(channel),
    ],
    call,
  );
  const modes = replies
    .splice(0, channels.length)
    .map((mode, k) => [channels[k], asWord(mode)] as const);
  const [source, format, order, groups, ...sweep] = replies;
  const measurements = asNumberList(numbers);
  const selected = await selection(scpi, channel, call);
  const activeChannel = active === null ? channel : asNumber(active);
  const [indicator] = await scpi.probe([`:CALC${channel}:MEAS${measurements[0]}:CORR:IND?`], call);
  return {
    ...{ channel, bandwidth: 'BWID', sweep: parseSweep(sweep), measurements, modes },
    selections: [
      // A measurement can be deleted only while another one is selected.
      selected.at(0) ?? `:CALC${channel}:PAR:MNUM ${measurements[0]}`,
      ...(activeChannel === channel ? [] : await selection(scpi, activeChannel, call)),
    ],
    groupCount: asCount(groups, 2e6),
    averagesEachPoint: averaging !== null && asWord(averaging).startsWith('POIN'),
    triggerSource: asWord(source),
    dataFormat: asFormat(format),
    byteOrder: asWord(order),
    isOutputOn: output === null || asSwitch(output),
    systemOhms: ohms === null ? null : asNumber(ohms),
    hasMeasureNode: indicator !== null,
  };
}

export async function removeOwnMeasurements(
  scpi: ScpiSession,
  channel: number,
  call: CallOptions,
): Promise<void> {
  // Without `DEF`, which older firmware lacks, a title stands in for the name. It may hold any
  // character, so nothing shares that reply.
  const query = `:CALC${channel}:PAR:CAT:EXT?`;
  const catalog =
    (await scpi.probe([`${query} DEF`], call))[0] ?? (await scpi.query([query], call))[0];
  const own = asCatalog(catalog).filter(({ name }) => isOwnTrace(name));
  if (own.length === 0) return;
  const [numbers] = await scpi.send([`:SYST:MEAS:CAT? ${channel}`], call);
  // Ours were added last, so the first is the operator's.
  const select = `:CALC${channel}:PAR:MNUM ${asNumberList(numbers)[0]}`;
  await scpi.send([select, ...own.map(({ name }) => `:CALC${channel}:PAR:DEL '${name}'`)], call);
}

export function giveBackCommands(setup: PnaSetup, wanted: SweepSettings): string[] {
  const { channel, sweep } = setup;
  return [
    ...sweepCommands(setup, wanted, sweep),
    // A wider sweep switches correction off, and it can be switched on only once the sweep is back.
    ...(sweep.isCorrected ? [`:SENS${channel}:CORR:STAT ON`] : []),
    `:SENS${channel}:SWE:GRO:COUN ${setup.groupCount}`,
    `:FORM ${setup.dataFormat}`,
    `:FORM:BORD ${setup.byteOrder}`,
    ...setup.selections,
    `:TRIG:SOUR ${setup.triggerSource}`,
    ...setup.modes.map(([c, mode]) => `:SENS${c}:SWE:MODE ${mode}`),
  ];
}
