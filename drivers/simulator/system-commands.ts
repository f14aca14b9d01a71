// Commands for the instrument as a whole: status, limits, formats, display and trigger.
import { switchCommand, type Command, type CommandTable, type Target } from './command.js';
import { CHANNELS, type Machine } from './machine.js';
import { choiceOf, clamp, integerText, numberOf, realText, ScpiError, single } from './syntax.js';

const machineOf = ({ machine }: Target): Machine => machine;

function mask(key: 'eventEnable' | 'requestEnable'): Command {
  return {
    set: ({ machine }, args) => void (machine[key] = clamp(numberOf(single(args)), [0, 255]) | 0),
    query: ({ machine }) => integerText(machine[key]),
  };
}

function choice(
  key: 'dataFormat' | 'byteOrder',
  spellingsOf: (machine: Machine) => readonly string[],
): Command {
  return {
    set: ({ machine }, args) => void (machine[key] = choiceOf(single(args), spellingsOf(machine))),
    query: ({ machine }) => machine[key],
  };
}

export const SYSTEM_COMMANDS: CommandTable = {
  '*IDN': {
    query: ({ machine: { options } }) =>
      `Agilent Technologies,${options.profile.model},SIMULATED,${options.profile.firmware}`,
  },
  '*OPT': { query: () => '0' },
  '*CLS': {
    run: ({ machine }) => {
      machine.errors = [];
      machine.eventStatus = 0;
      machine.isCompletionOwed = false;
    },
  },
  '*ESR': {
    query: ({ machine }) => {
      const status = machine.eventStatus;
      machine.eventStatus = 0;
      return integerText(status);
    },
  },
  '*ESE': mask('eventEnable'),
  '*SRE': mask('requestEnable'),
  '*STB': { query: ({ machine }) => integerText(machine.statusByte()) },
  '*OPC': {
    run: ({ machine }) => void (machine.isCompletionOwed = true),
    query: () => '+1',
    waits: 'query',
  },
  '*WAI': { run: () => {}, waits: 'run' },
  '*RST': { run: ({ machine }) => machine.preset(false) },
  ':SYSTem:PRESet': { run: ({ machine }) => machine.preset(true) },
  ':SYSTem:ERRor': {
    query: ({ machine }) => {
      const code = machine.errors.shift();
      if (code === undefined) return '+0,"No error"';
      return `${integerText(code)},"${new ScpiError(code).message}"`;
    },
  },
  ':STATus:OPERation:CONDition': { query: ({ machine }) => integerText(machine.sweep ? 16 : 0) },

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

  ':FORMat:DATA': choice('dataFormat', (machine) => machine.options.profile.dataFormats),
  ':FORMat:BORDer': choice('byteOrder', () => ['NORMal', 'SWAPped']),
  ':OUTPut[:STATe]': switchCommand(machineOf, 'isOutputOn'),
  ':DISPlay:ENABle': switchCommand(machineOf, 'isDisplayOn'),
  ':DISPlay:SPLit': {
    set: ({ machine }, args) => {
      const layout = single(args).toUpperCase();
      if (!/^D1[\d_]*$/.test(layout)) throw new ScpiError(-224);
      machine.displayLayout = layout;
      machine.displayedChannels = Math.max(...(layout.match(/\d/g) ?? []).map(Number));
    },
    query: ({ machine }) => machine.displayLayout,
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
  ':TRIGger[:SEQuence]:SINGle': { run: (target) => trigger(target, true, /EXT|MAN|BUS/) },
  ':TRIGger[:SEQuence][:IMMediate]': { run: (target) => trigger(target, false, /EXT|MAN|BUS/) },
  '*TRG': { run: (target) => trigger(target, false, /BUS/) },
  ':ABORt': { run: ({ machine }) => machine.abort() },
};

/** On the internal source the analyzer never waits for a trigger. */
function trigger({ machine }: Target, isPending: boolean, sources: RegExp): void {
  if (!sources.test(machine.triggerSource)) throw new ScpiError(-211);
  machine.trigger(isPending);
}
