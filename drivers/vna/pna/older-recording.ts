// The PNA driver once took its terms from the SnP reply. This restates a recording of that driver in
// today's messages, from what the analyzer said then. Only a replay comes here.
import { VnaCompareError } from '../../../src/network/errors.js';
import { ReplyReader } from '../../scpi/reader.js';
import { asNumbers, isQuery, packMessages, type Reply } from '../../scpi/values.js';
import type { RecordedAttempt, RecordedExchange } from '../../transport/recording.js';
import { namesByRow, provenArrangement, transposed } from '../data-order.js';
import { asNumberList } from './setup.js';

/** Only the older driver asked for this setting, and set it. */
const SNP_FORM = ':MMEM:STOR:TRAC:FORM:SNP';
const NEXT_ERROR = ':SYST:ERR?';
/** What the session adds on an unbuffered link to a message with no query. */
const FILLER = '*ESE?';

type Exchanges = readonly RecordedExchange[];
/** One message with its replies, as the recorded link would have carried them. */
type Restate = (commands: readonly string[], replies: readonly string[]) => RecordedExchange;

/** Any other recording comes back as it is. */
export async function withTodaysPnaMessages(
  attempt: RecordedAttempt | undefined,
): Promise<RecordedAttempt | undefined> {
  if (!attempt || 'failure' in attempt || !attempt.exchanges.some(hasSnpForm)) return attempt;
  const [{ received, end }] = attempt.exchanges;
  const lineEnd = received.endsWith('\n') ? '\n' : '';
  const restate: Restate = (commands, replies) => {
    if (replies.length > 0)
      return { sent: commands.join(';'), received: replies.join(';') + lineEnd, end, ms: 0 };
    if (attempt.isUnbuffered) return restate([...commands, FILLER], ['0']);
    return { sent: commands.join(';'), received: '', end: false, ms: 0 };
  };
  const own = await ownMeasurements(attempt.exchanges);
  let exchanges: RecordedExchange[] = [];
  for (const call of callsOf(attempt.exchanges))
    exchanges.push(...(call.some(hasSnpForm) ? await withoutSnpForm(call, restate) : call));
  exchanges = (await Promise.all(exchanges.map((one) => catalogApart(one, restate)))).flat();
  // The driver now selects its first measurement before the sweep, to ask about a gate.
  const sweepAt = exchanges.findIndex(({ sent }) => sent.includes(':SWE:MODE GRO;*OPC?'));
  if (sweepAt >= 0 && own.length > 0) exchanges.splice(sweepAt, 0, restate([own[0].select], []));
  return { ...attempt, exchanges: await withEachTerm(exchanges, own, restate) };
}

function hasSnpForm({ sent }: RecordedExchange): boolean {
  return sent.includes(SNP_FORM);
}

/** Null where the exchange went wrong. It then stays as it was recorded. */
async function repliesOf({ sent, received, failure }: RecordedExchange): Promise<Reply[] | null> {
  const count = sent.split(';').filter(isQuery).length;
  if (failure) return null;
  if (count === 0) return [];
  const chunks = [{ bytes: Buffer.from(received, 'latin1'), end: true }];
  const replies = await new ReplyReader()
    .read(count, () => {
      const chunk = chunks.shift();
      return chunk ? Promise.resolve(chunk) : Promise.reject(new Error('The reply is cut short.'));
    })
    .catch(() => null);
  return replies?.length === count ? replies : null;
}

/** The numbers in the reply at `index`; none if it is missing or garbled. */
async function numbersOf(
  exchange: RecordedExchange | undefined,
  index: number,
  parse: (reply: Reply) => Iterable<number>,
): Promise<number[]> {
  const reply = exchange && (await repliesOf(exchange))?.at(index);
  try {
    return reply ? [...parse(reply)] : [];
  } catch (error) {
    if (error instanceof VnaCompareError) return [];
    throw error;
  }
}

/** The messages of one call of the session end with the query for errors. */
function callsOf(exchanges: Exchanges): Exchanges[] {
  const calls: RecordedExchange[][] = [[]];
  for (const exchange of exchanges) {
    calls[calls.length - 1].push(exchange);
    if (exchange.sent.endsWith(NEXT_ERROR)) calls.push([]);
  }
  return calls;
}

/** With a command less, the others fall into messages differently. */
async function withoutSnpForm(call: Exchanges, restate: Restate): Promise<Exchanges> {
  const isKept = (command: string): boolean => !command.startsWith(SNP_FORM) && command !== FILLER;
  const rows = await Promise.all(call.map(repliesOf));
  if (rows.includes(null)) return call;
  const commands = call.flatMap(({ sent }) => sent.split(';'));
  const queries = commands.filter(isQuery);
  const replies = rows.flat().flatMap((reply, k) => (isKept(queries[k]) ? [String(reply)] : []));
  return packMessages(commands.filter(isKept)).map((message) =>
    restate(message, replies.splice(0, message.filter(isQuery).length)),
  );
}

/** The list of names is now asked for by itself. */
async function catalogApart(exchange: RecordedExchange, restate: Restate): Promise<Exchanges> {
  if (!/^:CALC\d+:PAR:CAT:EXT\?;/.test(exchange.sent)) return [exchange];
  const [catalog, ...others] = exchange.sent.split(';');
  const replies = (await repliesOf(exchange))?.map(String);
  if (!replies) return [{ ...exchange, sent: catalog }];
  return [restate([catalog], replies.slice(0, 1)), restate(others, replies.slice(1))];
}

interface OwnMeasurement {
  readonly name: string;
  readonly number: number;
  readonly select: string;
}

/** Each has the number that was new in the list after it was defined. */
async function ownMeasurements(exchanges: Exchanges): Promise<OwnMeasurement[]> {
  const own = [];
  let known: number[] = [];
  for (const exchange of exchanges) {
    const found = /^(?:(:CALC\d+):PAR:EXT '\w+','(\w+)';)?:SYST:MEAS:CAT\?/.exec(exchange.sent);
    if (!found) continue;
    const [, calculate, name] = found;
    const listed = await numbersOf(exchange, 0, asNumberList);
    const number = listed.find((one) => !known.includes(one));
    if (name && number) own.push({ name, number, select: `${calculate}:PAR:MNUM ${number}` });
    known = listed;
  }
  return own;
}

/** A term that was read by itself keeps its reply. The others are cut from the SnP reply, in the order that those prove. */
async function withEachTerm(
  exchanges: Exchanges,
  own: readonly OwnMeasurement[],
  restate: Restate,
): Promise<RecordedExchange[]> {
  const at = exchanges.findIndex(({ sent }) => sent.includes(':DATA:SNP:PORTS?'));
  const found = /^(:CALC\d+)[^;]*;(\S+):DATA:SNP:PORTS\? "([\d,]+)"$/.exec(
    exchanges[at]?.sent ?? '',
  );
  if (!found) return [...exchanges];
  const [, calculate, prefix, list] = found;
  const ports = list.split(',').map(Number);
  const sent = exchanges[at].sent.replace(`"${list}"`, `"${ports[0]}"`);
  const numbers = await numbersOf(exchanges[at], 0, asNumbers);
  const points = numbers.length / (1 + 2 * ports.length ** 2);
  if (points === 0 || !Number.isInteger(points))
    return exchanges.with(at, { ...exchanges[at], sent });

  const messages = own.map(({ select, number }) => [
    select,
    `${calculate}:PAR:MNUM?`,
    prefix === calculate ? `${calculate}:DATA? SDATA` : `${calculate}:MEAS${number}:DATA:SDAT?`,
  ]);
  const texts = messages.map((message) => message.join(';'));
  const read = texts.map((text) => exchanges.findLast((exchange) => exchange.sent === text));
  const termAt = (name: string): Float64Array => {
    const start = (1 + 2 * namesByRow(ports).indexOf(name)) * points;
    return new Float64Array(2 * points).map((_, i) => numbers[start + (i & 1) * points + (i >> 1)]);
  };
  const names = own.map(({ name }) => name);
  const orders = [names.map(termAt), names.map(transposed).map(termAt)];
  // With no proof, every term was read by itself, or the capture ended at a reply that is kept.
  const terms =
    (await provenArrangement(orders, async (k) =>
      Float64Array.from(await numbersOf(read[k], -1, asNumbers)),
    )) ?? orders[0];
  return [
    ...exchanges.slice(0, at),
    restate([sent], [numbers.slice(0, 3 * points).join()]),
    ...own.map(({ number }, k) => read[k] ?? restate(messages[k], [`${number}`, terms[k].join()])),
    ...exchanges.slice(at + 1).filter((exchange) => !texts.includes(exchange.sent)),
  ];
}
