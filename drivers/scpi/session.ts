import { messageOf, VnaCompareError } from '../../src/network/errors.js';
import { hasCode, interrupted, noWholeReply } from '../transport/failures.js';
import type { Chunk, Transport } from '../transport/transport.js';
import { ReplyReader, type NextChunk } from './reader.js';
import { asText, describeReply, isQuery, OUT_OF_STEP, packMessages, type Reply } from './values.js';

export const DEFAULT_TIMEOUT_MS = 10_000;
/** A reply that keeps trickling in gets this many time-outs in all: 1601 points at 9600 baud fit. */
export const TIMEOUTS_A_REPLY = 30;
const NEXT_ERROR = ':SYST:ERR?';
/** Copper Mountain leave out the quotes. */
const ERROR_ENTRY = /^[+-]?\d+\s*,\s*(".*"|[A-Z][ -~]*)$/i;
/** A query that every instrument answers at once, and that changes nothing. */
const HARMLESS_QUERY = '*ESE?';
/** A probe first waits this share of the time-out, as some parsers answer nothing of a message that they refuse. */
const PROBE_PATIENCE = 0.1;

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
  /** Markers that were sent and have not come back. */
  private lostMarkers = 0;
  /** Queries whose header the instrument does not know. Each attempt shows an error on its screen. */
  private readonly undefinedHeaders = new Set<string>();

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
      const needsAnswer = this.transport.isUnbuffered && !message.some(isQuery);
      if (needsAnswer) await this.answered([...message, HARMLESS_QUERY], options);
      else replies.push(...(await this.answered(message, options)));
    }
    return replies;
  }

  private async answered(message: readonly string[], options: CallOptions): Promise<Reply[]> {
    const received = await this.exchange(message, options).catch((error: unknown) =>
      this.explainSilence(error, message, options),
    );
    if (received.length === message.filter(isQuery).length) return received;
    // A parser that carries on after a refused query has already given us the first error.
    const last = received.at(-1);
    const isEntry =
      message.at(-1) === NEXT_ERROR && typeof last === 'string' && ERROR_ENTRY.test(last);
    const errors = [(isEntry && errorIn(last)) || [], await this.errors(options)].flat();
    throw errors.length > 0 ? refusal(message, errors) : this.outOfStep(message, received);
  }

  /** The replies to queries that the instrument may lack, with null for each that it does. */
  async probe(queries: readonly string[], options: CallOptions = {}): Promise<(Reply | null)[]> {
    const asked = queries.filter((query) => !this.undefinedHeaders.has(query));
    let replies: (Reply | null)[] = [];
    try {
      if (asked.length > 0) replies = await this.tryQueries(asked, options);
    } catch (error) {
      if (!(error instanceof Refusal) || !error.errors.every(isAboutCommand)) throw error;
      if (asked.length > 1)
        for (const query of asked) replies.push(...(await this.probe([query], options)));
      else if (error.errors.some((entry) => /^-?113\b/.test(entry)))
        this.undefinedHeaders.add(asked[0]);
    }
    return queries.map((query) => replies[asked.indexOf(query)] ?? null);
  }

  /** A refused query sends nothing, so `*OPC?` goes first, to save waiting for the time-out. */
  private async tryQueries(queries: readonly string[], options: CallOptions): Promise<Reply[]> {
    const commands = ['*OPC?', ...queries];
    const messages = packMessages([...commands, NEXT_ERROR]).map((message) => message.join(';'));
    if (this.transport.hasAnswersTo?.(messages) === false) return [];
    // A wait below 0 shortens the time-out.
    const briefly = { ...options, waitMs: Math.ceil((PROBE_PATIENCE - 1) * this.timeoutMs) };
    const replies = await this.send(commands, briefly).catch((error: unknown) => {
      // With no error queued, the instrument was only slow.
      if (hasCode(error, 'timeout')) return this.send(commands, options);
      throw error;
    });
    return replies.slice(1);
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
    // The marker of an earlier attempt may be late too, so each is longer than the one before.
    // No query may follow `*IDN?` in a message (IEEE 488.2, error -440).
    const repeats = ++this.lostMarkers;
    await this.write([...Array<string>(repeats).fill(HARMLESS_QUERY), '*IDN?'].join(';'));
    const identity = this.identity.replace(/\W/g, '\\$&');
    await this.reader.skipPast(
      new RegExp(`(?:[+-]?\\d{1,3};\\s*){${repeats}}${identity}`),
      this.chunks(Math.max(0, busyUntilMs - Date.now()), signal),
    );
    this.lostMarkers = 0;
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
    const waitedMs = this.timeoutMs + (options.waitMs ?? 0);
    // A probe's wait is below 0.
    const awaitsSweep = options.waitMs !== undefined && options.waitMs >= 0;
    throw noWholeReply(
      this.transport.description,
      quoted(message),
      { waitedMs, awaitsSweep },
      error,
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
  constructor(
    message: string,
    readonly errors: readonly string[],
  ) {
    super('instrument', message);
  }
}

/**
 * It does not know or take the command, as against a fault such as an overload. An ENA has +200 for
 * an option that it lacks, and Copper Mountain give their codes no sign.
 */
function isAboutCommand(entry: string): boolean {
  return /^(-(1\d\d|2[024]\d|4[12]0)|\+?(1[01]\d|2[01]\d))\b/.test(entry);
}

function refusal(commands: readonly string[], errors: readonly string[]): Refusal {
  const listed = [...new Set(errors)].slice(0, 5).join('; ');
  const advice = errors[0].startsWith('-4')
    ? OUT_OF_STEP
    : errors[0].startsWith('-')
      ? 'Run "vna-compare doctor" to see what it supports.'
      : "See the message on the instrument's screen.";
  const message = `The instrument reported ${listed} after ${quoted(commands)}. ${advice}`;
  return new Refusal(message, errors);
}

function errorIn(reply: Reply): string | null {
  const entry = asText(reply, ERROR_ENTRY, 'an entry of the error queue');
  return parseInt(entry, 10) === 0 ? null : entry.slice(0, 120);
}

function quoted(commands: readonly string[]): string {
  const text = commands.filter((command) => command !== NEXT_ERROR).join(';') || NEXT_ERROR;
  return `"${text.slice(0, 160)}${text.length > 160 ? '...' : ''}"`;
}

export function traceText(reply: Reply): string {
  if (typeof reply === 'string') {
    const start = reply.slice(0, 200).replace(/[^ -~]/g, '?');
    return reply.length > 200 ? `${start}... (${reply.length} bytes)` : start;
  }
  return `[block of ${reply.length} bytes: ${Buffer.from(reply.subarray(0, 16)).toString('hex')}...]`;
}
