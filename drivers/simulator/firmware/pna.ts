// The PNA family.
import { toDb } from '../../../src/network/units.js';
import { namesByRow, transposed } from '../../vna/data-order.js';
import { upTo } from '../../vna/ports.js';
import type { Channel, SimulatedTrace } from '../channel.js';
import {
  activeTraceOf,
  catalogOf,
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
import { FIXTURE_COMMANDS, traceEffectCommands } from './processing-commands.js';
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
} from './syntax.js';

const SNP_FORM = new StoredSetting('SnP form', 'AUTO');
const AVERAGE_MODE = new StoredSetting('average mode', 'SWE');
const INTERPOLATES = new StoredSetting('interpolation', '1');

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
function snpTerm({ machine, channel }: CommandScope, name: string): Float64Array {
  const trace = channel.traces.find(({ parameter }) => parameter === name);
  const [stimulusHz, isCorrected] = [channel.stimulusHz(), machine.isCorrected(channel, name)];
  if (channel.isFixtureOn && machine.plays('snp-before-fixture'))
    return machine.measure(stimulusHz, name, isCorrected);
  if (trace) return machine.traceData(channel, trace);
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
  return {
    ...traceEffectCommands(prefix, traceOf),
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
  ...{ ...COMMON_COMMANDS, ...SWEEP_COMMANDS, ...FIXTURE_COMMANDS },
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
  ':CALCulate#:PARameter:CATalog[:EXTended]': {
    query: ({ channel }) => `"${catalogOf(channel) || 'NO CATALOG'}"`,
  },
  ':CALCulate#:PARameter[:DEFine]:EXTended': {
    set: (scope, [name = '', term = '']) =>
      void defineTrace(scope, stringOf(name), term.replace(/['"]/g, '')),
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
