// Commands for one channel: stimulus, traces and data.
import { toDb } from '../../src/network/units.js';
import { switchCommand, type Command, type CommandTable, type Target } from './command.js';
import type { Channel } from './machine.js';
import type { Profile } from './profiles.js';
import {
  booleanOf,
  choiceOf,
  clamp,
  dataReply,
  integerText,
  numberOf,
  realText,
  ScpiError,
  single,
} from './syntax.js';

const channelOf = ({ channel }: Target): Channel => channel;

function numeric(
  get: (channel: Channel) => number,
  put: (channel: Channel, value: number, profile: Profile) => void,
  text = realText,
): Command {
  return {
    set: ({ channel, machine }, args) =>
      put(channel, numberOf(single(args)), machine.options.profile),
    query: ({ channel }) => text(get(channel)),
  };
}

function setRange(channel: Channel, startHz: number, stopHz: number, { rangeHz }: Profile): void {
  channel.startHz = clamp(startHz, rangeHz);
  channel.stopHz = clamp(Math.max(startHz, stopHz), rangeHz);
  checkLogSpan(channel);
}

function checkLogSpan(channel: Channel): void {
  if (channel.type !== 'LOG' || channel.stopHz >= 4 * channel.startHz) return;
  channel.type = 'LIN';
  throw new ScpiError(53);
}

const centre = ({ startHz, stopHz }: Channel): number => (startHz + stopHz) / 2;
const span = ({ startHz, stopHz }: Channel): number => stopHz - startHz;

const IF_STEPS_HZ = [1, 2, 3, 4, 5].flatMap((power) =>
  [1, 1.5, 2, 3, 4, 5, 7].map((step) => step * 10 ** power),
);

const bandwidth = numeric(
  (channel) => channel.ifBandwidthHz,
  (channel, hz, { maxIfBandwidthHz }) => {
    const miss = (step: number): number => Math.abs(step - Math.min(hz, maxIfBandwidthHz));
    channel.ifBandwidthHz = IF_STEPS_HZ.reduce((a, b) => (miss(b) < miss(a) ? b : a));
  },
);

function list({ machine }: Target, values: Float64Array): string | Buffer {
  return dataReply(values, machine.dataFormat, machine.byteOrder);
}

function setSegments({ machine, channel }: Target, args: readonly string[]): void {
  // The table follows the data format, and blocks are not taken as parameters here.
  if (machine.dataFormat !== 'ASC') throw new ScpiError(-104);
  const { rangeHz, maxPoints } = machine.options.profile;
  const table = args.map(numberOf);
  const width = 3 + table.slice(2, 6).filter(Boolean).length;
  const length = 7 + (table[6] ?? 1) * width;
  if (table.length !== length) throw new ScpiError(table.length < length ? -109 : -108);
  let points = 0;
  for (let at = 7; at < length; at += width) {
    if (!table[1]) for (const i of [at, at + 1]) table[i] = clamp(table[i], rangeHz);
    points += table[at + 2] = Math.max(1, Math.round(table[at + 2]));
  }
  const isInRange = table[0] === 5 && table[6] <= 201 && points >= 2 && points <= maxPoints;
  if (!isInRange) throw new ScpiError(-222);
  channel.segmentTable = table;
}

const sweepTime: Command = { query: ({ machine }) => realText(machine.options.sweepSeconds) };

export const CHANNEL_COMMANDS: CommandTable = {
  ':SENSe#:FREQuency:STARt': numeric(
    (channel) => channel.startHz,
    (channel, hz, profile) => setRange(channel, hz, channel.stopHz, profile),
  ),
  ':SENSe#:FREQuency:STOP': numeric(
    (channel) => channel.stopHz,
    (channel, hz, profile) => setRange(channel, Math.min(hz, channel.startHz), hz, profile),
  ),
  ':SENSe#:FREQuency:CENTer': numeric(centre, (channel, hz, profile) =>
    setRange(channel, hz - span(channel) / 2, hz + span(channel) / 2, profile),
  ),
  ':SENSe#:FREQuency:SPAN': numeric(span, (channel, hz, profile) =>
    setRange(channel, centre(channel) - hz / 2, centre(channel) + hz / 2, profile),
  ),
  ':SENSe#:FREQuency:DATA': { query: (target) => list(target, target.channel.stimulusHz()) },
  ':SENSe#:SWEep:POINts': numeric(
    (channel) => channel.points,
    (channel, n, { maxPoints }) => (channel.points = clamp(Math.round(n), [2, maxPoints])),
    integerText,
  ),
  ':SENSe#:SWEep:TYPE': {
    set: ({ channel }, args) => {
      channel.type = choiceOf(single(args), ['LINear', 'LOGarithmic', 'SEGMent', 'POWer']);
      checkLogSpan(channel);
    },
    query: ({ channel }) => channel.type,
  },
  ':SENSe#:SWEep:TIME[:DATA]': sweepTime,
  ':SENSe#:SWEep:TIME:AUTO': { query: () => '1' },
  ':SENSe#:SEGMent:DATA': {
    set: setSegments,
    query: (target) => list(target, Float64Array.from(target.channel.segmentTable)),
  },
  ':SENSe#:SEGMent:SWEep:TIME': sweepTime,
  ':SENSe#:BANDwidth[:RESolution]': bandwidth,
  ':SENSe#:BWIDth[:RESolution]': bandwidth,
  ':SOURce#:POWer[:LEVel][:IMMediate][:AMPLitude]': numeric(
    (channel) => channel.powerDbm,
    (channel, dbm, profile) =>
      (channel.powerDbm = Math.round(clamp(dbm, profile.powerRangeDbm) * 20) / 20),
  ),
  ':SENSe#:AVERage[:STATe]': switchCommand(channelOf, 'isAveraging'),
  ':SENSe#:AVERage:COUNt': numeric(
    (channel) => channel.averageCount,
    (channel, n) => (channel.averageCount = clamp(Math.round(n), [1, 999])),
    integerText,
  ),
  ':SENSe#:AVERage:CLEar': { run: ({ channel }) => void (channel.averaged = 0) },
  ':SENSe#:CORRection:STATe': switchCommand(channelOf, 'isCorrected'),
  ':SENSe#:CORRection:TYPE#': {
    query: ({ machine, channel, trace }) => {
      const ports = machine.options.calibratedPorts;
      if (!machine.isCorrected(channel, channel.traces[trace - 1])) return 'NONE,0,0,0,0';
      return `SOLT${ports.length},${[...ports, 0, 0, 0].slice(0, 4).join(',')}`;
    },
  },

  ':INITiate#:CONTinuous': {
    set: ({ channel }, args) => {
      channel.isContinuous = booleanOf(single(args));
      channel.isInitiated ||= channel.isContinuous;
    },
    query: ({ channel }) => String(Number(channel.isContinuous)),
  },
  ':INITiate#[:IMMediate]': {
    run: ({ machine, channel }) => {
      if (machine.sweep !== null || channel.isContinuous) throw new ScpiError(-213);
      channel.isInitiated = true;
      if (machine.triggerSource === 'INT') machine.trigger(false);
    },
  },

  ':CALCulate#:PARameter:COUNt': numeric(
    (channel) => channel.traceCount,
    (channel, n, { traces }) => {
      channel.traceCount = clamp(Math.round(n), [1, traces]);
      channel.activeTrace = Math.min(channel.activeTrace, channel.traceCount);
    },
    integerText,
  ),
  ':CALCulate#:PARameter#:DEFine': {
    set: ({ machine, channel, trace }, args) => {
      const name = single(args).toUpperCase();
      if (!new RegExp(`^S[1-${machine.options.ports}]{2}$`).test(name)) throw new ScpiError(-224);
      channel.traces[trace - 1] = name;
    },
    query: ({ channel, trace }) => channel.traces[trace - 1],
  },
  ':CALCulate#:PARameter#:SELect': {
    run: ({ channel, trace }) => {
      if (trace > channel.traceCount) throw new ScpiError(-222);
      channel.activeTrace = trace;
    },
  },
  ':CALCulate#[:SELected]:DATA:SDATa': {
    query: (target) => list(target, target.machine.traceData(target.channel)),
  },
  ':CALCulate#[:SELected]:DATA:FDATa': {
    query: (target) => {
      const values = target.machine.traceData(target.channel);
      const levels = values.map((re, i) => (i % 2 ? 0 : toDb(Math.hypot(re, values[i + 1]))));
      return list(target, levels);
    },
  },
};
