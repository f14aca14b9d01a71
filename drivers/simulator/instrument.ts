import { setTimeout as sleep } from 'node:timers/promises';
import { CHANNEL_COMMANDS } from './channel-commands.js';
import type { Command, Target } from './command.js';
import type { Endpoint } from './endpoint.js';
import type { Machine } from './machine.js';
import { headerPattern, parseMessage, ScpiError, type Unit } from './syntax.js';
import { SYSTEM_COMMANDS } from './system-commands.js';

const COMMANDS = Object.entries({ ...SYSTEM_COMMANDS, ...CHANNEL_COMMANDS }).map(
  ([spelling, command]) => ({ pattern: headerPattern(spelling), command }),
);
const [SEMICOLON, LF] = [Buffer.from(';'), Buffer.from('\n')];

/** Waits, and ends early on a device clear. */
export type Pause = (ms: number) => Promise<void>;

/** Stands between a message and its reply, to inject faults. */
export type Interceptor = (
  message: string,
  carryOut: () => Promise<Buffer | null>,
  pause: Pause,
) => Promise<Buffer | null>;

/** Carries out messages on a machine, one after another. */
export class Instrument implements Endpoint {
  intercept: Interceptor = (_, carryOut) => carryOut();
  private readonly commands: typeof COMMANDS;
  private queue: Promise<unknown> = Promise.resolve();
  private clearing = new AbortController();

  constructor(private readonly machine: Machine) {
    const { lacks } = machine.options.profile;
    this.commands = COMMANDS.filter(({ pattern }) => !lacks.some((header) => pattern.test(header)));
  }

  execute(message: string): Promise<Uint8Array | null> {
    const { signal } = this.clearing;
    const pause: Pause = (ms) => sleep(ms, undefined, { signal }).catch(() => {});
    const reply = this.queue.then(async () => {
      if (signal.aborted) return null;
      const bytes = await this.intercept(
        message,
        () => this.carryOut(message, signal, pause),
        pause,
      );
      return signal.aborted ? null : bytes;
    });
    this.queue = reply.catch(() => {});
    return reply;
  }

  clear(): void {
    this.clearing.abort();
    this.clearing = new AbortController();
  }

  queueError(code: -410 | -420): void {
    this.machine.queueError(code);
  }

  statusByte(): number {
    return this.machine.statusByte();
  }

  private async carryOut(text: string, signal: AbortSignal, pause: Pause): Promise<Buffer | null> {
    const { machine } = this;
    const replies: Buffer[] = [];
    for (const unit of parseMessage(text)) {
      try {
        const [command, target] = this.find(unit);
        machine.settle();
        while (command.waits === (unit.isQuery ? 'query' : 'run') && machine.sweep?.isPending) {
          await pause(machine.sweep.endMs - performance.now());
          if (signal.aborted) return null;
          machine.settle();
        }
        const reply = perform(command, target, unit);
        if (reply !== undefined) replies.push(Buffer.from(reply), SEMICOLON);
      } catch (error) {
        if (!(error instanceof ScpiError)) throw error;
        machine.queueError(error.code);
        // After a command error the parser has lost its place, and drops the rest of the message.
        if (error.code <= -100 && error.code > -200) break;
      }
    }
    return replies.length === 0 ? null : Buffer.concat([...replies.slice(0, -1), LF]);
  }

  private find({ header }: Unit): [Command, Target] {
    const { machine } = this;
    for (const { pattern, command } of this.commands) {
      const suffixes = pattern.exec(header)?.slice(1);
      if (suffixes === undefined) continue;
      const [channelNumber = 1, trace = 1] = suffixes.map((digits) => Number(digits || 1));
      const hasTrace = trace >= 1 && trace <= machine.options.profile.traces;
      if (!(channelNumber - 1 in machine.channels) || !hasTrace) break;
      const channel = machine.channels[channelNumber - 1];
      return [command, { machine, channel, channelNumber, trace }];
    }
    throw new ScpiError(-113);
  }
}

function perform(command: Command, target: Target, unit: Unit): string | Buffer | undefined {
  if (!unit.isQuery && command.set) return void command.set(target, unit.args);
  const action = unit.isQuery ? command.query : command.run;
  if (action === undefined) throw new ScpiError(-113);
  if (unit.args.length > 0) throw new ScpiError(-108);
  return action(target) ?? undefined;
}
