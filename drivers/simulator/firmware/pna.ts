// The PNA family.
import { multiply, complex, polar } from '../../../src/network/complex.js';
import { fromDb, toDb } from '../../../src/network/units.js';
import { namesByRow, transposed } from '../../vna/data-order.js';
import { upTo } from '../../vna/ports.js';
import type { Channel, SimulatedTrace } from '../channel.js';
import {
  activeTraceOf,
  defineTrace,
  deleteTrace,
  numberCommand,
  StoredSetting,
  traceNamed,
  traceNumbered,
  type CommandTable,
  type ScpiCommand,
  type CommandScope,
} from './command.js';
import { COMMON_COMMANDS, IMMEDIATE_SOURCE, SIZED_FORMAT } from './common-commands.js';
import type { Firmware } from './firmware.js';
import { interpreter } from './interpreter.js';
import {
  FIXTURE_COMMANDS,
  PNA_EXTENSION_COMMANDS,
  traceEffectCommands,
} from './processing-commands.js';
import { PNA_SOURCE_COMMANDS } from './source-commands.js';
import { STIMULUS_COMMANDS, SWEEP_COMMANDS, SWEEP_COUNT } from './sweep-commands.js';
import {
  booleanOf,
  choiceOf,
  dataReply,
  integerText,
  numberOf,
  realText,
  ScpiError,
  single,
  stringOf,
  stringText,
} from './syntax.js';

const SNP_FORM = new StoredSetting('SnP form', 'AUTO');
const AVERAGE_MODE = new StoredSetting('average mode', 'SWE');
const INTERPOLATES = new StoredSetting('interpolation', '1');
const TITLE = new StoredSetting('title', '');
const OFFSET_DB = new StoredSetting('magnitude offset', '0');
const OFFSET_DEGREES = new StoredSetting('phase offset', '0');

/** The scope in which a setting is kept for one measurement. */
function ofTrace(scope: CommandScope, { number }: SimulatedTrace): CommandScope {
  return { ...scope, suffix: number };
}

/** Offsets come after a measurement's own data, but SnP data takes them over. */
function withOffsets(values: Float64Array, scope: CommandScope): Float64Array {
  const by = polar(
    fromDb(Number(OFFSET_DB.get(scope))),
    (Number(OFFSET_DEGREES.get(scope)) * Math.PI) / 180,
  );
  return values.map(
    (_, i) => multiply(complex(values[i & ~1], values[i | 1]), by)[i & 1 ? 'im' : 're'],
  );
}

/** A title stands in for the name, unless the names are asked for as they were defined. */
function catalog(scope: CommandScope, args: readonly string[]): string {
  if (args.length > 0 && scope.machine.plays('titles-only')) throw new ScpiError(-108);
  const isAsDefined = choiceOf(args.at(0) ?? 'NORM', ['NORMal', 'DISPlay', 'DEFine']) === 'DEF';
  const entries = scope.channel.traces.map(
    (trace) =>
      `${(!isAsDefined && TITLE.get(ofTrace(scope, trace))) || trace.name},${trace.parameter}`,
  );
  return stringText(entries.join() || 'NO CATALOG', '"');
}

function list({ machine }: CommandScope, values: Float64Array): string | Buffer {
  return dataReply(values, machine.dataFormat, machine.byteOrder);
}

function isCovered(scope: CommandScope): boolean {
  const fit = scope.channel.calibrationFit();
  return fit === 'same' || (fit === 'within' && INTERPOLATES.get(scope) === '1');
}

/** A sweep that the calibration does not cover switches correction off, with no error. */
function droppingCorrection({ set, query }: ScpiCommand): ScpiCommand {
  return {
    query,
    set: (scope, args) => {
      set?.(scope, args);
      scope.channel.isCorrected &&= isCovered(scope);
    },
  };
}

function select(
  { machine, channel, channelNumber }: CommandScope,
  { number }: SimulatedTrace,
): void {
  channel.activeTrace = number;
  machine.activeChannel = channelNumber;
}

function setMode(scope: CommandScope, args: readonly string[]): void {
  const { machine, channel } = scope;
  const mode = choiceOf(single(args), ['HOLD', 'CONTinuous', 'SINGle', 'GROups']);
  if (machine.sweep?.channels.includes(channel)) machine.sweep = null;
  channel.isContinuous = mode === 'CONT';
  channel.isInitiated = mode !== 'HOLD';
  if (mode === 'HOLD' || mode === 'CONT' || machine.triggerSource !== 'INT') return;
  const eachSweep =
    channel.isAveraging && AVERAGE_MODE.get(scope) === 'POIN' ? channel.averageCount : 1;
  machine.startSweep({
    channels: [channel],
    repeats: () => eachSweep * (mode === 'GRO' ? channel.sweepCount : 1),
    isPending: mode === 'GRO' && !machine.plays('early-opc'),
  });
}

/** A term comes from its first measurement. With none it is zeros, unless a full calibration has swept it. */
function snpTerm(scope: CommandScope, name: string): Float64Array {
  const { machine, channel } = scope;
  const trace = channel.traces.find(({ parameter }) => parameter === name);
  const [stimulusHz, isCorrected] = [channel.stimulusHz(), machine.isCorrected(channel, name)];
  if (channel.isFixtureOn && machine.plays('snp-before-fixture'))
    return machine.measure(stimulusHz, name, isCorrected);
  if (trace) return withOffsets(machine.traceData(channel, trace), ofTrace(scope, trace));
  return isCorrected
    ? machine.measure(stimulusHz, name, true, channel)
    : new Float64Array(2 * stimulusHz.length);
}

function snpData(scope: CommandScope, args: readonly string[]): string | Buffer {
  const { machine, channel } = scope;
  const ports = stringOf(single(args)).split(/[, ]+/).map(numberOf);
  if (!ports.every((port) => upTo(machine.options.ports).includes(port))) throw new ScpiError(-222);
  const isByColumn = ports.length === 2 && !machine.plays('snp-by-rows');
  const isCartesian = SNP_FORM.get({ machine, channelNumber: 1, suffix: 1 }) === 'RI';
  const stimulusHz = channel.stimulusHz();
  const numbers = new Float64Array(stimulusHz.length * (1 + 2 * ports.length ** 2));
  numbers.set(stimulusHz);
  namesByRow(ports).forEach((name, k) => {
    const values = snpTerm(scope, isByColumn ? transposed(name) : name);
    stimulusHz.forEach((_, point) => {
      const [re, im] = [values[2 * point], values[2 * point + 1]];
      const at = (1 + 2 * k) * stimulusHz.length + point;
      numbers[at] = isCartesian ? re : Math.max(-200, toDb(Math.hypot(re, im)));
      numbers[at + stimulusHz.length] = isCartesian ? im : (Math.atan2(im, re) * 180) / Math.PI;
    });
  });
  return list(scope, numbers);
}

/** The commands of a measurement, under the header that reaches it. */
function measurementCommands(
  prefix: string,
  traceOf: (scope: CommandScope) => SimulatedTrace,
): CommandTable {
  const isCorrected = (scope: CommandScope): boolean =>
    scope.machine.isCorrected(scope.channel, traceOf(scope).parameter);
  const fullType = ({ machine: { options } }: CommandScope): string =>
    `Full ${options.calibratedPorts.length} Port(${options.calibratedPorts.join()})`;
  const offset = (setting: StoredSetting): ScpiCommand =>
    numberCommand(
      (scope) => Number(setting.get(ofTrace(scope, traceOf(scope)))),
      (scope, value) => setting.put(ofTrace(scope, traceOf(scope)), String(value)),
    );
  const effects = traceEffectCommands(prefix, traceOf);
  const gate = `${prefix}:FILTer[:GATE]:TIME:STATe`;
  return {
    ...effects,
    [gate]: {
      ...effects[gate],
      set: (scope, args) => {
        const coupled = scope.machine.plays('coupled-gates')
          ? scope.channel.traces
          : [traceOf(scope)];
        for (const trace of coupled) trace.isGated = booleanOf(single(args));
      },
    },
    [`${prefix}:OFFSet:MAGNitude`]: offset(OFFSET_DB),
    [`${prefix}:OFFSet:PHASe`]: offset(OFFSET_DEGREES),
    [`${prefix}:CORRection:INDicator`]: {
      query: (scope) =>
        !isCorrected(scope) ? 'NONE' : scope.channel.calibrationFit() === 'same' ? 'MAST' : 'INT',
    },
    [`${prefix}:CORRection:TYPE`]: {
      query: (scope) => `"${isCorrected(scope) ? fullType(scope) : ''}"`,
    },
    [`${prefix}:DATA:SNP:PORTs`]: {
      query: (scope, args) => traceOf(scope) && snpData(scope, args),
    },
  };
}

const numbered = ({ channel, suffix }: CommandScope): SimulatedTrace =>
  traceNumbered(channel, suffix);
const numbersOf = (channels: readonly Channel[]): string =>
  `"${channels.flatMap(({ traces }) => traces.map(({ number }) => number)).join()}"`;

const COMMANDS: CommandTable = {
  ...{ ...COMMON_COMMANDS, ...SWEEP_COMMANDS, ...PNA_SOURCE_COMMANDS, ...FIXTURE_COMMANDS },
  ...PNA_EXTENSION_COMMANDS,
  ...Object.fromEntries(
    Object.entries(STIMULUS_COMMANDS).map(([header, own]) => [header, droppingCorrection(own)]),
  ),
  ...measurementCommands(':CALCulate#', activeTraceOf),
  ...measurementCommands(':CALCulate#:MEASure#', numbered),
  ':SYSTem:CAPability:HARDware:PORTs:COUNt': {
    query: ({ machine }) => integerText(machine.options.ports),
  },
  ':SYSTem:CHANnels:CATalog': {
    query: ({ machine }) => `"${upTo(machine.displayedChannels).join()}"`,
  },
  ':SYSTem:ACTive:CHANnel': { query: ({ machine }) => integerText(machine.activeChannel) },
  ':SYSTem:MEASurement:CATalog': {
    query: ({ machine: { channels } }, [only]) =>
      numbersOf(only ? channels.slice(numberOf(only) - 1, numberOf(only)) : channels),
  },
  ':FORMat[:DATA]': SIZED_FORMAT,
  ':MMEMory:STORe:TRACe:FORMat:SNP': SNP_FORM.command(['RI', 'DB', 'AUTO']),
  ':TRIGger[:SEQuence]:SOURce': IMMEDIATE_SOURCE,
  ':SENSe:CORRection:IMPedance:INPut:MAGNitude': {
    query: ({ machine }) => realText(machine.options.systemOhms),
  },
  ':SENSe#:CLASs:NAME': { query: () => '"Standard"' },
  ':SENSe#:X[:VALues]': { query: (scope) => list(scope, scope.channel.stimulusHz()) },
  ':SENSe#:SWEep:MODE': {
    set: setMode,
    query: ({ channel }) => (channel.isContinuous ? 'CONT' : channel.isInitiated ? 'GRO' : 'HOLD'),
  },
  ':SENSe#:SWEep:GROups:COUNt': SWEEP_COUNT,
  ':SENSe#:AVERage:MODE': AVERAGE_MODE.command(['SWEep', 'POINt']),
  ':SENSe#:CORRection:INTerpolate[:STATe]': INTERPOLATES.command(),
  ':SENSe#:CORRection[:STATe]': {
    ...SWEEP_COMMANDS[':SENSe#:CORRection[:STATe]'],
    set: (scope, args) => {
      const isOn = booleanOf(single(args));
      if (isOn && !isCovered(scope)) throw new ScpiError(-221);
      scope.channel.isCorrected = isOn;
    },
  },
  ':CALCulate#:PARameter:CATalog[:EXTended]': { query: catalog },
  // Each channel has a window of its own here, in which a trace has its measurement's number.
  ':DISPlay:WINDow#:TRACe#:TITLe:DATA': {
    set: (scope, args) => TITLE.put(scope, stringOf(single(args))),
  },
  ':SENSe#:FOM[:STATe]': new StoredSetting('frequency offset', '0').command(),
  ':CALCulate#:PARameter[:DEFine]:EXTended': {
    set: (scope, [name = '', term = '']) => {
      const trace = defineTrace(scope, stringOf(name), term.replace(/['"]/g, ''));
      trace.isGated = scope.machine.plays('coupled-gates') && scope.channel.traces[0].isGated;
    },
  },
  ':CALCulate#:PARameter:DELete[:NAME]': {
    // It needs a selected measurement, and leaves none if that is the one.
    set: (scope, args) =>
      activeTraceOf(scope) && deleteTrace(scope.channel, stringOf(single(args))),
  },
  ':CALCulate#:PARameter:MNUMber[:SELect]': numberCommand(
    (scope) => activeTraceOf(scope).number,
    (scope, number) => select(scope, traceNumbered(scope.channel, number)),
    integerText,
  ),
  ':CALCulate#:PARameter:SELect': {
    set: (scope, args) => select(scope, traceNamed(scope.channel, stringOf(single(args)))),
    query: (scope) => `"${activeTraceOf(scope).name}"`,
  },
  // The ENA's command, which here deletes the channel's measurements.
  ':CALCulate#:PARameter:COUNt': numberCommand(
    ({ channel }) => channel.traces.length,
    (scope, count) => {
      scope.channel.traces = [];
      for (const k of upTo(Math.min(count, 100)))
        defineTrace(scope, `CH${scope.channelNumber}_S11_${k}`, 'S11');
    },
    integerText,
  ),
  ':CALCulate#:DATA': {
    query: (scope, args) => {
      choiceOf(single(args), ['SDATa']);
      return list(scope, scope.machine.traceData(scope.channel, activeTraceOf(scope)));
    },
  },
  ':CALCulate#:MEASure#:DATA:SDATa': {
    query: (scope) => list(scope, scope.machine.traceData(scope.channel, numbered(scope))),
  },
};

export function pna(): Firmware {
  const [data, trigger] = [/PORTS\?|SDATA?\b/i, /MODE GRO/i];
  return {
    preset: (machine) => void machine.addTrace(machine.channels[0], 'CH1_S11_1', 'S11'),
    moments: { query: /\?/, data, block: data, trace: data, trigger, checkedTrigger: trigger },
    respond: interpreter(COMMANDS, { needsChannel: true }),
  };
}
