// What a SCPI command is, and the kinds that many of them are.
import type { Channel, SimulatedTrace } from '../channel.js';
import type { Machine } from '../machine.js';
import { booleanOf, choiceOf, numberOf, realText, ScpiError, single } from './syntax.js';

/** What a command acts on. The first suffix of its header picks the channel. */
export interface Subject {
  readonly machine: Machine;
  readonly channel: Channel;
  readonly channelNumber: number;
  /** The second suffix: a trace or a port. */
  readonly suffix: number;
  readonly isOnHislip: boolean;
}

export interface ScpiCommand {
  /** The form that takes parameters. */
  readonly set?: (subject: Subject, args: readonly string[]) => void;
  /** The form that takes none. */
  readonly run?: (subject: Subject) => void;
  /** It may declare parameters too. Null is no answer, and no error. */
  readonly query?: (subject: Subject, args: readonly string[]) => string | Buffer | null;
  /** It holds the message up until a pending sweep has ended. */
  readonly waits?: 'run' | 'query';
}

/** By header, as a manual spells it. */
export type CommandTable = Readonly<Record<string, ScpiCommand>>;

export const machineOf = ({ machine }: Subject): Machine => machine;
export const channelOf = ({ channel }: Subject): Channel => channel;

export function traceNumbered({ traces }: Channel, number: number): SimulatedTrace {
  const trace = traces.find((candidate) => candidate.number === number);
  if (trace === undefined) throw new ScpiError(-221);
  return trace;
}

export function activeTraceOf({ channel }: Subject): SimulatedTrace {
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
  { machine, channel }: Subject,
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
  ownerOf: (subject: Subject) => Record<NoInfer<K>, boolean>,
  key: K,
): ScpiCommand {
  return {
    set: (subject, args) => void (ownerOf(subject)[key] = booleanOf(single(args))),
    query: (subject) => String(Number(ownerOf(subject)[key])),
  };
}

export function numberCommand(
  get: (subject: Subject) => number,
  put: (subject: Subject, value: number) => unknown,
  text = realText,
): ScpiCommand {
  return {
    set: (subject, args) => void put(subject, numberOf(single(args))),
    query: (subject) => text(get(subject)),
  };
}

/** A number for the port in the header's second suffix. */
export function portCommand(listOf: (channel: Channel) => number[]): ScpiCommand {
  const indexOf = ({ machine, suffix }: Subject): number => {
    if (suffix > machine.options.ports) throw new ScpiError(-113);
    return suffix - 1;
  };
  return numberCommand(
    (subject) => listOf(subject.channel)[indexOf(subject)],
    (subject, value) => (listOf(subject.channel)[indexOf(subject)] = value),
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
  }: Pick<Subject, 'machine' | 'channelNumber' | 'suffix'>): string {
    return machine.settings.get(`${this.name} ${channelNumber},${suffix}`) ?? this.usual;
  }

  put(
    { machine, channelNumber, suffix }: Pick<Subject, 'machine' | 'channelNumber' | 'suffix'>,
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
      set: (subject, args) => this.put(subject, parse(single(args))),
      query: (subject) => this.get(subject),
    };
  }
}
