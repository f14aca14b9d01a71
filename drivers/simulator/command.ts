import type { Channel, Machine } from './machine.js';
import { booleanOf, single } from './syntax.js';

/** What a command acts on. The suffixes of its header pick the channel and the trace. */
export interface Target {
  readonly machine: Machine;
  readonly channel: Channel;
  readonly channelNumber: number;
  readonly trace: number;
}

export interface Command {
  /** The form that takes parameters. */
  readonly set?: (target: Target, args: readonly string[]) => void;
  /** The form that takes none. */
  readonly run?: (target: Target) => void;
  readonly query?: (target: Target) => string | Buffer;
  /** It holds the message up until a pending sweep has ended. */
  readonly waits?: 'run' | 'query';
}

/** By header, as a manual spells it. */
export type CommandTable = Readonly<Record<string, Command>>;

/** A command that sets and reads one boolean. */
export function switchCommand<K extends string>(
  ownerOf: (target: Target) => Record<NoInfer<K>, boolean>,
  key: K,
): Command {
  return {
    set: (target, args) => void (ownerOf(target)[key] = booleanOf(single(args))),
    query: (target) => String(Number(ownerOf(target)[key])),
  };
}
