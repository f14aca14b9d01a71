import { messageOf, VnaCompareError } from '../../src/network/errors.js';
import { hasCode, interrupted } from '../transport/failures.js';
import type { Chunk, Transport } from '../transport/transport.js';
import { ReplyReader, type NextChunk } from './reader.js';
import { asText, describeReply, isQuery, OUT_OF_STEP, packMessages, type Reply } from './values.js';

export const DEFAULT_TIMEOUT_MS = 10_000;
/** A reply that keeps trickling in gets this many time-outs in all: 1601 points at 9600 baud fit. */
const TIMEOUTS_A_REPLY = 30;
const NEXT_ERROR = ':SYST:ERR?';

/** Takes each line of the exchange: `>` sent, `<` received, `#` a remark. */
export type Tracer = (line: string) => void;

export interface SessionOptions {
  /** How long the instrument may stay silent. */
  readonly timeoutMs?: number;
  readonly trace?: Tracer;
}

export interface CallOptions {
  /** Time that the work itself takes, on top of the session's time-out. */
  readonly waitMs?: number;
  readonly signal?: AbortSignal;
}

/**
 * SCPI over one link, one call at a time. Commands are written in full, from `:` or `*`, and are
 * joined into as few messages as will hold them.
 */
export class ScpiSession {
  private readonly reader = new ReplyReader();
  private readonly timeoutMs: number;
  private readonly trace: Tracer | undefined;
  private identity: string | null = null;
  /** Set from a write until its reply is in: a reply that comes late must not answer the next query. */
  private owedUntilMs: number | null = null;
  private resyncs = 0;

  constructor(
    readonly transport: Transport,
    { timeoutMs = DEFAULT_TIMEOUT_MS, trace }: SessionOptions = {},
  ) {
    this.timeoutMs = timeoutMs;
    this.trace = trace;
    trace?.(`# ${transport.description}`);
  }

  /** Clears the status, and returns the reply to `*IDN?`. Call it first. */
  async identify(options: CallOptions = {}): Promise<string> {
    const [reply] = await this.exchange(['*CLS', '*IDN?'], options);
    this.identity = asText(reply, /^[ -~]{1,200}$/, 'its identity');
    return this.identity;
  }

  /** One reply for each query. It fails if the instrument queues an error. */
  async send(commands: readonly string[], options: CallOptions = {}): Promise<Reply[]> {
    const replies = await this.query([...commands, NEXT_ERROR], options);
    const first = errorIn(replies[replies.length - 1]);
    if (first !== null) throw refusal(commands, [first, ...(await this.errors(options))]);
    return replies.slice(0, -1);
  }

  /** As `send`, but errors that hold back no reply stay in the queue for the next `send`. */
  async query(commands: readonly string[], options: CallOptions = {}): Promise<Reply[]> {
    const replies: Reply[] = [];
    for (const message of packMessages(commands)) {
      const received = await this.exchange(message, options).catch((error: unknown) =>
        this.explainSilence(error, message, options),
      );
      if (received.length < message.filter(isQuery).length) {
        const errors = await this.errors(options);
        throw errors.length > 0 ? refusal(message, errors) : this.outOfStep(message, received);
      }
      replies.push(...received);
    }
    return replies;
  }

  /**
   * The replies to queries that the instrument may lack, with null for each that it does.
   * A refused query sends nothing, so `*OPC?` goes first, to save waiting for the time-out.
   */
  async probe(queries: readonly string[], options: CallOptions = {}): Promise<(Reply | null)[]> {
    try {
      return (await this.send(['*OPC?', ...queries], options)).slice(1);
    } catch (error) {
      if (!(error instanceof Refusal) || !error.isAboutCommand) throw error;
      if (queries.length === 1) return [null];
      const replies = [];
      for (const query of queries) replies.push(...(await this.probe([query], options)));
      return replies;
    }
  }

  /** Empties the error queue, which holds 100 entries at most. */
  async errors(options: CallOptions = {}): Promise<string[]> {
    const errors: string[] = [];
    while (errors.length <= 100) {
      const error = errorIn((await this.exchange([NEXT_ERROR], { signal: options.signal }))[0]);
      if (error === null) break;
      errors.push(error);
    }
    return errors;
  }

  private async exchange(message: readonly string[], options: CallOptions): Promise<Reply[]> {
    const { waitMs = 0, signal } = options;
    if (signal?.aborted) throw interrupted();
    const count = message.filter(isQuery).length;
    try {
      if (this.owedUntilMs !== null) await this.resync(this.owedUntilMs, signal);
      this.owedUntilMs = Date.now() + waitMs;
      await this.write(message.join(';'));
      const replies = count === 0 ? [] : await this.reader.read(count, this.chunks(waitMs, signal));
      if (count > 0) this.trace?.(`< ${replies.map(traceText).join(';')}`);
      if (replies.length > count) throw this.outOfStep(message, replies);
      this.owedUntilMs = null;
      return replies;
    } catch (error) {
      this.trace?.(`# ${messageOf(error)}`);
      throw error;
    }
  }

  private async write(message: string): Promise<void> {
    if (/[^ -~]/.test(message)) {
      throw new VnaCompareError('usage', `${describeReply(message)} is not one line of ASCII.`);
    }
    this.trace?.(`> ${message}`);
    await this.transport.write(Buffer.from(message, 'latin1'), this.timeoutMs);
  }

  private chunks(waitMs: number, signal?: AbortSignal): NextChunk {
    const deadline = Date.now() + waitMs + TIMEOUTS_A_REPLY * this.timeoutMs;
    return (): Promise<Chunk> => {
      if (Date.now() < deadline) return this.transport.read(this.timeoutMs + waitMs, signal);
      throw new VnaCompareError('timeout', `${this.transport.description}: a reply never ended.`);
    };
  }

  /** Makes the next call first drop whatever is still on its way, as after a reply that made no sense. */
  distrust(): void {
    this.owedUntilMs ??= 0;
  }

  /** A socket has no device clear, so a reply that no other query can give marks where to go on. */
  private async resync(busyUntilMs: number, signal?: AbortSignal): Promise<void> {
    await this.transport.clear();
    this.reader.reset();
    if (this.identity === null) return;
    // The marker of an earlier attempt may be late too, so it changes from one to the next.
    const repeats = 1 + (this.resyncs++ % 8);
    await this.write(['*IDN?', ...Array<string>(repeats).fill('*ESE?'), '*IDN?'].join(';'));
    const next = this.chunks(Math.max(0, busyUntilMs - Date.now()), signal);
    for (;;) {
      await this.reader.skipPast(`${this.identity};`, next);
      const replies = await this.reader.read(repeats + 1, next);
      if (replies.length === repeats + 1 && replies[repeats] === this.identity) break;
    }
    this.trace?.('# back in step');
  }

  /** The cause of a missing reply is in the error queue, if the instrument answers at all. */
  private async explainSilence(
    error: unknown,
    message: readonly string[],
    options: CallOptions,
  ): Promise<never> {
    if (!hasCode(error, 'timeout')) throw error;
    // The wait itself causes -410 and -420.
    const errors = (await this.errors(options).catch(() => [])).filter((e) => !/^-4[12]0/.test(e));
    if (errors.length > 0) throw refusal(message, errors);
    const seconds = Number(((this.timeoutMs + (options.waitMs ?? 0)) / 1000).toPrecision(3));
    throw new VnaCompareError(
      'timeout',
      `${this.transport.description}: no whole reply to ${quoted(message)} came within ${seconds} s. Check the cable and the instrument's screen, or allow longer with --timeout.`,
      { cause: error },
    );
  }

  private outOfStep(message: readonly string[], replies: readonly Reply[]): VnaCompareError {
    this.distrust();
    return new VnaCompareError(
      'protocol',
      `The reply ${replies.map(describeReply).join(';')} does not fit ${quoted(message)}. ${OUT_OF_STEP}`,
    );
  }
}

/** The instrument queued errors. */
class Refusal extends VnaCompareError {
  /** It does not know or take the command, as against a fault such as an overload. */
  isAboutCommand = false;
}

function refusal(commands: readonly string[], errors: readonly string[]): Refusal {
  const listed = [...new Set(errors)].slice(0, 5).join('; ');
  const advice = errors[0].startsWith('-4')
    ? OUT_OF_STEP
    : errors[0].startsWith('-')
      ? 'Run "vna-compare doctor" to see what it supports.'
      : "See the message on the instrument's screen.";
  const error = new Refusal(
    'instrument',
    `The instrument reported ${listed} after ${quoted(commands)}. ${advice}`,
  );
  error.isAboutCommand = errors.every((entry) => /^-(1\d\d|2[02]\d|4[12]0)\b/.test(entry));
  return error;
}

function errorIn(reply: Reply): string | null {
  const entry = asText(reply, /^[+-]?\d+\s*,\s*".*"$/, 'an entry of the error queue');
  return parseInt(entry, 10) === 0 ? null : entry.slice(0, 120);
}

function quoted(commands: readonly string[]): string {
  const text = commands.filter((command) => command !== NEXT_ERROR).join(';') || NEXT_ERROR;
  return `"${text.slice(0, 160)}${text.length > 160 ? '...' : ''}"`;
}

function traceText(reply: Reply): string {
  if (typeof reply === 'string') {
    const start = reply.slice(0, 200).replace(/[^ -~]/g, '?');
    return reply.length > 200 ? `${start}... (${reply.length} bytes)` : start;
  }
  return `[block of ${reply.length} bytes: ${Buffer.from(reply.subarray(0, 16)).toString('hex')}...]`;
}
