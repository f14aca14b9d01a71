// Carries out a SCPI message with a table of commands.
import type { Machine } from '../machine.js';
import type { CommandTable, ScpiCommand, CommandScope } from './command.js';
import type { Firmware, Turn } from './firmware.js';
import { headerPattern, parseMessage, ScpiError, type ProgramUnit } from './syntax.js';

interface Manner {
  /** Whether numbers have no plus sign. */
  readonly isUnsigned?: boolean;
  /** Each reply has a line of its own, and no error ends the message. */
  readonly isLineByLine?: boolean;
  /** Whether a command for a channel that does not exist is refused. Those that define a trace never are. */
  readonly needsChannel?: boolean;
}

interface KnownCommand {
  readonly spelling: string;
  readonly pattern: RegExp;
  readonly command: ScpiCommand;
}

const LIMIT_QUERIES = /^:SERVice:(PORT|CHANnel|CHANnel:TRACe):COUNt$/;

export function interpreter(table: CommandTable, manner: Manner = {}): Firmware['respond'] {
  let entries: KnownCommand[] | undefined;
  return async (text, turn) => {
    const { machine } = turn;
    entries ??= entriesOf(table, machine);
    const replies: Buffer[] = [];
    let hasIdentified = false;
    for (const unit of parseMessage(text)) {
      try {
        // The identity has no end mark, so no reply can follow it (IEEE 488.2).
        if (hasIdentified && unit.isQuery && !manner.isLineByLine) throw new ScpiError(-440);
        hasIdentified ||= /^\*IDN$/i.test(unit.header);
        const [command, scope] = find(entries, unit, turn, manner);
        if (!(await waitIfDue(command, unit, turn))) return null;
        const reply = perform(command, scope, unit);
        const isUnsigned = (manner.isUnsigned ?? false) !== machine.plays('other-signs');
        if (typeof reply === 'string')
          replies.push(Buffer.from(isUnsigned ? reply.replace(/(?<=^|,)\+/g, '') : reply));
        else if (reply) replies.push(reply);
      } catch (error) {
        if (!(error instanceof ScpiError)) throw error;
        machine.queueError(error.code);
        const isCommandError = error.code <= -100 && error.code > -200;
        if (!isCommandError || manner.isLineByLine || machine.plays('parser-continues')) continue;
        if (machine.plays('parser-mute')) return null;
        // The parser has lost its place, and drops the rest of the message.
        break;
      }
    }
    const ends = replies.map((_, k) =>
      manner.isLineByLine || k === replies.length - 1 ? '\n' : ';',
    );
    return replies.length === 0
      ? null
      : Buffer.concat(replies.flatMap((reply, k) => [reply, Buffer.from(ends[k])]));
  };
}

function entriesOf(table: CommandTable, machine: Machine): KnownCommand[] {
  const lacks = [
    ...machine.options.profile.lacks,
    ...(machine.plays('no-limit-queries') ? [LIMIT_QUERIES] : []),
  ];
  return Object.entries(table)
    .map(([spelling, command]) => ({ spelling, pattern: headerPattern(spelling), command }))
    .filter(({ spelling, pattern }) =>
      lacks.every(
        (lacking) =>
          !(typeof lacking === 'string' ? pattern.test(lacking) : lacking.test(spelling)),
      ),
    );
}

/** False if a device clear has come meanwhile. */
async function waitIfDue(
  command: ScpiCommand,
  unit: ProgramUnit,
  { machine, pause }: Turn,
): Promise<boolean> {
  const waits =
    command.waits === (unit.isQuery ? 'query' : 'run') || machine.plays('blocking-trigger');
  for (machine.settle(); waits && machine.sweep?.isPending; machine.settle()) {
    if (!(await pause(machine.sweep.endMs - performance.now()))) return false;
  }
  return true;
}

function find(
  entries: readonly KnownCommand[],
  { header }: ProgramUnit,
  turn: Turn,
  manner: Manner,
): [ScpiCommand, CommandScope] {
  const { machine, isOnHislip } = turn;
  for (const { spelling, pattern, command } of entries) {
    const suffixes = pattern.exec(header)?.slice(1);
    if (suffixes === undefined) continue;
    const [channelNumber = 1, suffix = 1] = suffixes.map((digits) => Number(digits || 1));
    const hasSuffix = suffix >= 1 && suffix <= machine.options.profile.traces;
    if (!(channelNumber - 1 in machine.channels) || !hasSuffix) break;
    const isMissing = manner.needsChannel && channelNumber > machine.displayedChannels;
    if (isMissing && !/DEFine/.test(spelling)) throw new ScpiError(-221);
    return [
      command,
      { machine, channel: machine.channels[channelNumber - 1], channelNumber, suffix, isOnHislip },
    ];
  }
  throw new ScpiError(-113);
}

function perform(
  command: ScpiCommand,
  scope: CommandScope,
  { isQuery, args }: ProgramUnit,
): string | Buffer | null {
  if (!isQuery && command.set) {
    command.set(scope, args);
    return null;
  }
  const action = isQuery ? command.query : command.run;
  if (action === undefined) throw new ScpiError(-113);
  if (args.length > 0 && action.length < 2) throw new ScpiError(-108);
  return action(scope, args) ?? null;
}
