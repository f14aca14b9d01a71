// The commands of IEEE 488.2, and the few others that every maker spells alike.
import { clamp } from '../channel.js';
import type { Machine } from '../machine.js';
import {
  machineOf,
  numberCommand,
  switchCommand,
  type CommandTable,
  type ScpiCommand,
} from './command.js';
import { choiceOf, integerText, ScpiError, single } from './syntax.js';

function mask(key: 'eventEnable' | 'requestEnable'): ScpiCommand {
  return numberCommand(
    ({ machine }) => machine[key],
    ({ machine }, value) => (machine[key] = clamp(value, [0, 255]) | 0),
    integerText,
  );
}

export function identityFields({ options: { profile } }: Machine, model = profile.model): string[] {
  return [profile.maker, model, 'SIMULATED', profile.firmware];
}

/** `separator` and `quote` are how the maker words an entry. */
export function errorQuery(separator: string, quote: string): ScpiCommand {
  return {
    query: ({ machine }) => {
      const code = machine.errors.shift() ?? 0;
      return `${integerText(code)}${separator}${quote}${code ? new ScpiError(code).message : 'No error'}${quote}`;
    },
  };
}

export const STATUS_COMMANDS: CommandTable = {
  '*IDN': { query: ({ machine }) => identityFields(machine).join() },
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
};

export const COMMON_COMMANDS: CommandTable = {
  ...STATUS_COMMANDS,
  ':SYSTem:PRESet': { run: ({ machine }) => machine.preset(true) },
  ':SYSTem:ERRor': errorQuery(',', '"'),
  ':STATus:OPERation:CONDition': { query: ({ machine }) => integerText(machine.sweep ? 16 : 0) },
  ':FORMat:BORDer': {
    set: ({ machine }, args) =>
      void (machine.byteOrder = choiceOf(single(args), ['NORMal', 'SWAPped'])),
    query: ({ machine }) => machine.byteOrder,
  },
  ':OUTPut[:STATe]': switchCommand(machineOf, 'isOutputOn'),
  ':ABORt': { run: ({ machine }) => machine.abort() },
};

/** The format with its width, as the PNA and Rohde & Schwarz take it. A bare `REAL` has 32 bits. */
export const SIZED_FORMAT: ScpiCommand = {
  set: ({ machine }, [kind = '', bits]) => {
    const isAscii = choiceOf(kind, ['ASCii', 'REAL']) === 'ASC';
    machine.dataFormat = isAscii ? 'ASC' : Number(bits) === 64 ? 'REAL' : 'REAL32';
  },
  query: ({ machine }) => ({ ASC: 'ASC,+0', REAL: 'REAL,+64' })[machine.dataFormat] ?? 'REAL,+32',
};

/** The trigger source of those two, whose word for running free is `IMM`. */
export const IMMEDIATE_SOURCE: ScpiCommand = {
  set: ({ machine }, args) => {
    machine.triggerSource = choiceOf(single(args), ['IMMediate', 'EXTernal', 'MANual']).replace(
      'IMM',
      'INT',
    );
  },
  query: ({ machine }) => machine.triggerSource.replace('INT', 'IMM'),
};
