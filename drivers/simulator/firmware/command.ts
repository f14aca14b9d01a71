// What a SCPI command is, and the kinds that many of them are.
import type { Channel, SimulatedTrace } from '../channel.js';
import type { Machine } from '../machine.js';
import { booleanOf, choiceOf, numberOf, realText, ScpiError, single } from './syntax.js';

/** What a command acts on. The first suffix of its header picks the channel. */
export interface CommandScope {
  readonly machine: Machine;
  readonly channel: Channel;
  readonly channelNumber: number;
  /** The second suffix: a trace or a port. */
  readonly suffix: number;
  readonly isOnHislip: boolean;
}

export interface ScpiCommand {
  /** The form that takes parameters. */
  readonly set?: (scope: CommandScope, args: readonly string[]) => void;
  /** The form that takes none. */
  readonly run?: (scope: CommandScope) => void;
  /** It may declare parameters too. Null is no answer, and no error. */
  readonly query?: (scope: CommandScope, args: readonly string[]) => string | Buffer | null;
  /** It holds the message up until a pending sweep has ended. */
  readonly waits?: 'run' | 'query';
}

/** By header, as a manual spells it. */
export type CommandTable = Readonly<Record<string, ScpiCommand>>;

export const machineOf = ({ machine }: CommandScope): Machine => machine;
export const channelOf = ({ channel }: CommandScope): Channel => channel;

export function traceNumbered({ traces }: Channel, number: number): SimulatedTrace {
  const trace = traces.find((candidate) => candidate.number === number);
  if (trace === undefined) throw new ScpiError(-221);
  return trace;
}

export function activeTraceOf({ channel }: CommandScope): SimulatedTrace {
  return traceNumbered(channel, channel.activeTrace);
}

export function traceNamed({ traces }: Channel, name: string): SimulatedTrace {
  const trace = traces.find((candidate) => candidate.name === name);
  if (trace === undefined) throw new ScpiError(-224);
  return trace;
}

export function termOf({ options }: Machine, text: string): string {
  if (!new RegExp(`^S[1-${options.ports}]{2}$`, 'i').test(text)) throw new ScpiError(-224);
  return text.toUpperCase();
}

/** For families whose traces have names, which are unique in the whole analyzer. */
export function defineTrace(
  { machine, channel }: CommandScope,
  name: string,
  term: string,
): SimulatedTrace {
  if (machine.channels.some(({ traces }) => traces.some((trace) => trace.name === name)))
    throw new ScpiError(-221);
  return machine.addTrace(channel, name, termOf(machine, term));
}

export function deleteTrace(channel: Channel, name: string): void {
  const gone = traceNamed(channel, name);
  channel.traces = channel.traces.filter((trace) => trace !== gone);
}

export function catalogOf({ traces }: Channel): string {
  return traces.map(({ name, parameter }) => `${name},${parameter}`).join();
}

/** A command that sets and reads one boolean. */
export function switchCommand<K extends string>(
  ownerOf: (scope: CommandScope) => Record<NoInfer<K>, boolean>,
  key: K,
): ScpiCommand {
  return {
    set: (scope, args) => void (ownerOf(scope)[key] = booleanOf(single(args))),
    query: (scope) => String(Number(ownerOf(scope)[key])),
  };
}

export function numberCommand(
  get: (scope: CommandScope) => number,
  put: (scope: CommandScope, value: number) => unknown,
  text = realText,
): ScpiCommand {
  return {
    set: (scope, args) => void put(scope, numberOf(single(args))),
    query: (scope) => text(get(scope)),
  };
}

/** A setting that gives this error in some states of the analyzer. */
export function refusedIf(
  isRefused: (scope: CommandScope) => boolean,
  code: number,
  { set, query }: ScpiCommand,
): ScpiCommand {
  const checked = (scope: CommandScope): CommandScope => {
    if (isRefused(scope)) throw new ScpiError(code);
    return scope;
  };
  return {
    set: set && ((scope, args) => set(checked(scope), args)),
    query: query && ((scope) => query(checked(scope), [])),
  };
}

/** A number for the port in the header's second suffix. */
export function portCommand(listOf: (channel: Channel) => number[]): ScpiCommand {
  const indexOf = ({ machine, suffix }: CommandScope): number => {
    if (suffix > machine.options.ports) throw new ScpiError(-113);
    return suffix - 1;
  };
  return numberCommand(
    (scope) => listOf(scope.channel)[indexOf(scope)],
    (scope, value) => (listOf(scope.channel)[indexOf(scope)] = value),
  );
}

/** Keeps a setting in `machine.settings`, apart for each suffix. */
export class StoredSetting {
  constructor(
    private readonly name: string,
    private readonly usual: string,
  ) {}

  get({
    machine,
    channelNumber,
    suffix,
  }: Pick<CommandScope, 'machine' | 'channelNumber' | 'suffix'>): string {
    return machine.settings.get(`${this.name} ${channelNumber},${suffix}`) ?? this.usual;
  }

  put(
    { machine, channelNumber, suffix }: Pick<CommandScope, 'machine' | 'channelNumber' | 'suffix'>,
    value: string,
  ): void {
    const key = `${this.name} ${channelNumber},${suffix}`;
    if (value === this.usual) machine.settings.delete(key);
    else machine.settings.set(key, value);
  }

  /** With no spellings it takes a boolean. */
  command(spellings?: readonly string[]): ScpiCommand {
    const parse = (text: string): string =>
      spellings ? choiceOf(text, spellings) : String(Number(booleanOf(text)));
    return {
      set: (scope, args) => this.put(scope, parse(single(args))),
      query: (scope) => this.get(scope),
    };
  }
}
