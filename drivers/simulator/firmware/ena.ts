// The ENA, and Copper Mountain's programs, which follow it closely.
import { toDb } from '../../../src/network/units.js';
import { clamp, SimulatedTrace, type Channel } from '../channel.js';
import { CHANNELS, type Machine } from '../machine.js';
import {
  activeTraceOf,
  machineOf,
  numberCommand,
  StoredSetting,
  switchCommand,
  termOf,
  traceNumbered,
  type CommandTable,
  type ScpiCommand,
  type CommandScope,
} from './command.js';
import { COMMON_COMMANDS, errorQuery, identityFields } from './common-commands.js';
import type { Firmware, Moments } from './firmware.js';
import { interpreter } from './interpreter.js';
import { FIXTURE_COMMANDS, traceEffectCommands } from './processing-commands.js';
import { ENA_SOURCE_COMMANDS } from './source-commands.js';
import { SWEEP_COMMANDS, SWEEP_TIME } from './sweep-commands.js';
import {
  booleanOf,
  choiceOf,
  dataReply,
  integerText,
  numberOf,
  realText,
  ScpiError,
  single,
} from './syntax.js';

const LAYOUT = new StoredSetting('layout', 'D1');

/** Copper Mountain's socket has no binary data, and no answer to a query of the format. */
function hasFormats({ machine, isOnHislip }: CommandScope): boolean {
  return (
    machine.options.profile.family === 'ena' || isOnHislip || machine.plays('binary-on-socket')
  );
}

function list(scope: CommandScope, values: Float64Array): string | Buffer {
  const { dataFormat, byteOrder } = scope.machine;
  return dataReply(values, hasFormats(scope) ? dataFormat : 'ASC', byteOrder, 6);
}

function ifFormats({ set, query }: ScpiCommand): ScpiCommand {
  return {
    set: (scope, args) => void (hasFormats(scope) && set?.(scope, args)),
    query: (scope) => (hasFormats(scope) ? (query?.(scope, []) ?? null) : null),
  };
}

function setSegments(scope: CommandScope, args: readonly string[]): void {
  const { machine, channel } = scope;
  // The table follows the data format, and blocks are not taken as parameters here.
  if (hasFormats(scope) && machine.dataFormat !== 'ASC') throw new ScpiError(-104);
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

function calibrationType({ machine, channel, suffix }: CommandScope): string {
  const ports = machine.options.calibratedPorts;
  if (!machine.isCorrected(channel, traceNumbered(channel, suffix).parameter))
    return 'NONE,0,0,0,0';
  if (machine.plays('own-calibration-names')) return `F${ports.length},0,0`;
  const fields = [...ports, 0, 0, 0]
    .slice(0, 4)
    .map(machine.plays('signed-ports') ? integerText : String);
  return `SOLT${ports.length},${fields.join()}`;
}

function trigger(machine: Machine, isPending: boolean): void {
  const channels = machine.armedChannels();
  if (machine.sweep !== null || channels.length === 0) throw new ScpiError(-211);
  const repeats = (channel: Channel): number =>
    machine.triggersAverage && channel.isAveraging ? channel.averageCount : 1;
  machine.startSweep({ channels, repeats, isPending });
}

/** On the internal source the analyzer never waits for a trigger. */
function triggerCommand(isPending: boolean, sources: RegExp): ScpiCommand {
  return {
    run: ({ machine }) => {
      if (!sources.test(machine.triggerSource)) throw new ScpiError(-211);
      trigger(machine, isPending);
    },
  };
}

const selectedData = (scope: CommandScope): Float64Array =>
  scope.machine.traceData(scope.channel, activeTraceOf(scope));
const suffixedTrace = ({ channel, suffix }: CommandScope): SimulatedTrace =>
  traceNumbered(channel, suffix);

const SYSTEM: CommandTable = {
  ':SERVice:PORT:COUNt': { query: ({ machine }) => integerText(machine.options.ports) },
  ':SERVice:CHANnel:COUNt': { query: () => integerText(CHANNELS) },
  ':SERVice:CHANnel:TRACe:COUNt': {
    query: ({ machine }) => integerText(machine.options.profile.traces),
  },
  ':SERVice:CHANnel:ACTive': { query: ({ machine }) => integerText(machine.activeChannel) },
  ':SERVice:CHANnel#:TRACe:ACTive': { query: ({ channel }) => integerText(channel.activeTrace) },
  ':SERVice:SWEep:POINts': {
    query: ({ machine }) => integerText(machine.options.profile.maxPoints),
  },
  ':SERVice:SWEep:FREQuency:MINimum': {
    query: ({ machine }) => realText(machine.options.profile.rangeHz[0]),
  },
  ':SERVice:SWEep:FREQuency:MAXimum': {
    query: ({ machine }) => realText(machine.options.profile.rangeHz[1]),
  },
  ':SENSe:CORRection:IMPedance': { query: ({ machine }) => realText(machine.options.systemOhms) },
  ':FORMat:DATA': ifFormats({
    set: ({ machine }, args) => {
      const formats = ['ASCii', 'REAL', ...(machine.options.profile.lacksReal32 ? [] : ['REAL32'])];
      machine.dataFormat = choiceOf(single(args), formats);
    },
    query: ({ machine }) => machine.dataFormat,
  }),
  ':FORMat:BORDer': ifFormats(COMMON_COMMANDS[':FORMat:BORDer']),
  ':DISPlay:ENABle': new StoredSetting('display', '1').command(),
  ':DISPlay:SPLit': {
    set: (scope, args) => {
      const layout = single(args).toUpperCase();
      if (!/^D1[\d_]*$/.test(layout)) throw new ScpiError(-224);
      LAYOUT.put(scope, layout);
      scope.machine.displayedChannels = Math.max(...(layout.match(/\d/g) ?? []).map(Number));
    },
    query: (scope) => LAYOUT.get(scope),
  },
  ':DISPlay:WINDow#:ACTivate': {
    run: ({ machine, channelNumber }) => {
      if (channelNumber > machine.displayedChannels) throw new ScpiError(-221);
      machine.activeChannel = channelNumber;
    },
  },
  ':TRIGger[:SEQuence]:SOURce': {
    set: ({ machine }, args) => {
      const source = choiceOf(single(args), ['INTernal', 'EXTernal', 'MANual', 'BUS']);
      if (source !== machine.triggerSource) machine.sweep = null;
      machine.triggerSource = source;
    },
    query: ({ machine }) => machine.triggerSource,
  },
  ':TRIGger[:SEQuence]:AVERage': switchCommand(machineOf, 'triggersAverage'),
  ':TRIGger[:SEQuence]:POINt': switchCommand(machineOf, 'triggersPoint'),
  ':TRIGger[:SEQuence]:SINGle': triggerCommand(true, /EXT|MAN|BUS/),
  ':TRIGger[:SEQuence][:IMMediate]': triggerCommand(false, /EXT|MAN|BUS/),
  '*TRG': triggerCommand(false, /BUS/),
};

const CHANNEL: CommandTable = {
  ':SENSe#:FREQuency:DATA': { query: (scope) => list(scope, scope.channel.stimulusHz()) },
  ':SENSe#:SEGMent:DATA': {
    set: setSegments,
    query: (scope) => list(scope, Float64Array.from(scope.channel.segmentTable)),
  },
  ':SENSe#:SEGMent:SWEep:TIME': SWEEP_TIME,
  ':SENSe#:CORRection:TYPE#': { query: calibrationType },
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
      if (machine.triggerSource === 'INT') trigger(machine, false);
    },
  },
  ':CALCulate#:PARameter:COUNt': numberCommand(
    ({ channel }) => channel.traceCount,
    ({ channel, machine }, count) => {
      channel.traceCount = clamp(Math.round(count), [1, machine.options.profile.traces]);
      channel.activeTrace = Math.min(channel.activeTrace, channel.traceCount);
    },
    integerText,
  ),
  ':CALCulate#:PARameter#:DEFine': {
    set: (scope, args) => {
      const trace = suffixedTrace(scope);
      trace.parameter = termOf(scope.machine, single(args));
      if (scope.machine.plays('blank-after-define')) trace.data = undefined;
    },
    query: (scope) => suffixedTrace(scope).parameter,
  },
  ':CALCulate#:PARameter#:SELect': {
    run: ({ channel, suffix }) => {
      if (suffix > channel.traceCount) throw new ScpiError(-222);
      channel.activeTrace = suffix;
    },
  },
  ':CALCulate#:FSIMulator:BALun:PARameter#:STATe': switchCommand(suffixedTrace, 'isBalanced'),
  ':SENSe#:OFFSet[:STATe]': new StoredSetting('frequency offset', '0').command(),
  ':CALCulate#[:SELected]:CORRection:OFFSet:PHASe': numberCommand(
    (scope) => activeTraceOf(scope).phaseDegrees,
    (scope, degrees) => (activeTraceOf(scope).phaseDegrees = degrees),
  ),
  ':CALCulate#[:SELected]:DATA:SDATa': { query: (scope) => list(scope, selectedData(scope)) },
  ':CALCulate#[:SELected]:DATA:FDATa': {
    query: (scope) => {
      const values = selectedData(scope);
      return list(
        scope,
        values.map((re, i) => (i % 2 ? 0 : toDb(Math.hypot(re, values[i + 1])))),
      );
    },
  },
};

const COMMANDS: CommandTable = {
  ...{
    ...COMMON_COMMANDS,
    ...SWEEP_COMMANDS,
    ...ENA_SOURCE_COMMANDS,
    ...FIXTURE_COMMANDS,
    ...SYSTEM,
    ...CHANNEL,
  },
  ...traceEffectCommands(':CALCulate#[:SELected]', activeTraceOf),
};

const DATA = /(SDATA?|FREQ\w*:DATA)\?\s*$/i;
const MOMENTS: Moments = {
  query: /\?/,
  data: DATA,
  block: DATA,
  trace: /SDATA?\?\s*$/i,
  trigger: /TRIG\w*:SING/i,
  checkedTrigger: /TRIG\w*:SING/i,
};

function preset({ channels }: Machine): void {
  for (const channel of channels) {
    channel.traces = Array.from({ length: 16 }, (_, k) => new SimulatedTrace(k + 1));
    channel.traceCount = 1;
  }
}

export function ena(): Firmware {
  return { preset, moments: MOMENTS, respond: interpreter(COMMANDS) };
}

export function copperMountain(): Firmware {
  const own: CommandTable = {
    '*IDN': { query: ({ machine }) => identityFields(machine).join(', ') },
    ':SYSTem:ERRor': errorQuery(', ', ''),
    ':SYSTem:READy': { query: () => '1' },
  };
  return {
    preset,
    moments: MOMENTS,
    respond: interpreter({ ...COMMANDS, ...own }, { isUnsigned: true }),
  };
}
