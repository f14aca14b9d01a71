// Everything that passed on a link, and a link that plays it back to the driver.
import { VnaCompareError, type ErrorCode } from '../../src/network/errors.js';
import type { Transport } from './transport.js';

export interface RecordedFailure {
  readonly code: ErrorCode;
  readonly message: string;
}

/** A message, and all that came until the next. A character stands for each byte. */
export interface RecordedExchange {
  readonly sent: string;
  received: string;
  /** The link marked the end of the reply. */
  end: boolean;
  /** From the message to the last thing that happened. */
  ms: number;
  failure?: RecordedFailure;
}

interface RecordedLink extends Pick<
  Transport,
  'description' | 'binary' | 'isUnbuffered' | 'isHislip'
> {
  readonly isSerial: boolean;
  readonly exchanges: RecordedExchange[];
}

/** An attempt to open a link. */
export type RecordedAttempt = RecordedLink | { readonly failure: RecordedFailure };

export function failureOf(error: unknown): RecordedFailure | undefined {
  return error instanceof VnaCompareError
    ? { code: error.code, message: error.message }
    : undefined;
}

/** Adds the attempt to `attempts`, where it grows as the link is used. */
export async function recorded(
  opening: Promise<Transport>,
  attempts: RecordedAttempt[],
): Promise<Transport> {
  const transport = await opening.catch((error: unknown) => {
    const failure = failureOf(error);
    if (failure) attempts.push({ failure });
    throw error;
  });
  const { description, binary, isUnbuffered, isHislip, writeRaw } = transport;
  const exchanges: RecordedExchange[] = [];
  attempts.push({
    description,
    binary,
    isUnbuffered,
    isHislip,
    isSerial: writeRaw !== undefined,
    exchanges,
  });
  let sentMs = 0;
  const noting = async <T>(work: Promise<T>): Promise<T> => {
    const exchange = exchanges[exchanges.length - 1];
    try {
      return await work;
    } catch (error) {
      exchange.failure = failureOf(error);
      throw error;
    } finally {
      exchange.ms = Math.round(performance.now() - sentMs);
    }
  };
  const send = (bytes: Uint8Array, work: Promise<void>): Promise<void> => {
    exchanges.push({
      sent: Buffer.from(bytes).toString('latin1'),
      received: '',
      end: false,
      ms: 0,
    });
    sentMs = performance.now();
    return noting(work);
  };
  return {
    ...{ description, binary, isUnbuffered, isHislip },
    write: (message, timeoutMs) => send(message, transport.write(message, timeoutMs)),
    writeRaw: writeRaw && ((bytes) => send(bytes, writeRaw(bytes))),
    async read(timeoutMs, signal) {
      const chunk = await noting(transport.read(timeoutMs, signal));
      const exchange = exchanges[exchanges.length - 1];
      exchange.received += Buffer.from(chunk.bytes).toString('latin1');
      exchange.end = chunk.end;
      return chunk;
    },
    clear: () => transport.clear(),
    close: () => transport.close(),
  };
}

/** Each message gets the answer of its next recording, so a driver may leave messages out, and add those that it can do without. */
export function replayed(attempt: RecordedAttempt | undefined): Transport {
  if (attempt === undefined)
    throw new VnaCompareError('link', 'The recording holds no further link.');
  if ('failure' in attempt)
    throw new VnaCompareError(attempt.failure.code, attempt.failure.message);
  const { description, binary, isUnbuffered, isHislip, isSerial, exchanges } = attempt;
  let at = -1;
  let isRead = false;
  const indexOf = (sent: string): number =>
    exchanges.findIndex((exchange, k) => k > at && exchange.sent === sent);
  const write = (bytes: Uint8Array): Promise<void> => {
    const sent = Buffer.from(bytes).toString('latin1');
    const found = indexOf(sent);
    if (found < 0) {
      const message = `The recording has no answer to ${JSON.stringify(sent)}, which the driver now sends after its message ${at + 1}.`;
      return Promise.reject(new VnaCompareError('data', message));
    }
    [at, isRead] = [found, false];
    return Promise.resolve();
  };
  return {
    ...{ description, binary, isUnbuffered, isHislip, write },
    writeRaw: isSerial ? write : undefined,
    hasAnswersTo: (messages) => {
      const found = messages.map(indexOf);
      // Those that follow a failure were never sent.
      return found.every((k) => k >= 0) || found.some((k) => k >= 0 && exchanges[k].failure);
    },
    read() {
      const { received, end, failure } = exchanges[at];
      if (isRead || received === '') {
        const message = failure?.message ?? `${description}: no reply came in time.`;
        return Promise.reject(new VnaCompareError(failure?.code ?? 'timeout', message));
      }
      isRead = true;
      return Promise.resolve({ bytes: Buffer.from(received, 'latin1'), end });
    },
    clear: () => Promise.resolve(),
    close: () => Promise.resolve(),
  };
}
