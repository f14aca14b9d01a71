// The LibreVNA program's SCPI. It has no error queue, and answers each query on a line of its own.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CallOptions } from '../../scpi/session.js';
import { asNumber, isQuery, unexpectedReply } from '../../scpi/values.js';
import { Conversation } from '../conversation.js';
import type { Contact } from '../dialect.js';

/** The bits of `*ESR?` for a query, a device, an execution and a command error. */
const ERROR_BITS = 4 | 8 | 16 | 32;

function messageOf(commands: readonly string[]): string {
  return [...commands, '*ESR?', '*IDN?'].join(';');
}

export class LibreSession {
  private readonly conversation: Conversation;

  constructor(private readonly contact: Contact) {
    this.conversation = new Conversation(contact);
  }

  /** Every line of the answer, or null if a command failed. A failed query sends nothing, so the identity marks the end. */
  async lines(commands: readonly string[], call: CallOptions): Promise<string[] | null> {
    const isWhole = (text: string): boolean =>
      text.endsWith('\n') && text.trimEnd().endsWith(this.contact.answer);
    const reply = await this.conversation.ask(messageOf(commands), isWhole, call);
    const lines = reply
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean)
      .slice(0, -1);
    return asNumber(lines.pop() ?? '') & ERROR_BITS ? null : lines;
  }

  /** From 1.6.2 a single sweep is not started while one runs, as it still does just after its last point. */
  async startSweep(call: CallOptions): Promise<void> {
    const stop = [':VNA:ACQ:STOP'];
    if (this.conversation.canAsk(messageOf(stop))) await this.send(stop, call);
    await this.send([':VNA:ACQ:SINGLE TRUE'], call);
  }

  /** The reply to a query that the program, or a recording of it, may lack. */
  async probe(query: string, call: CallOptions): Promise<string | null> {
    if (!this.conversation.canAsk(messageOf([query]))) return null;
    return (await this.lines([query], call))?.at(0) ?? null;
  }

  /** One reply for each query. */
  async send(commands: readonly string[], call: CallOptions): Promise<string[]> {
    const lines = await this.lines(commands, call);
    if (lines === null) {
      throw new VnaCompareError(
        'instrument',
        `The LibreVNA program refused "${commands.join(';').slice(0, 160)}". Check that its analyzer is connected, and run "vna-compare doctor".`,
      );
    }
    const count = commands.filter(isQuery).length;
    if (lines.length !== count)
      throw unexpectedReply(lines.join(';'), `an answer to ${count} queries`);
    return lines;
  }
}

export function asTruth(reply: string): boolean {
  if (reply === 'TRUE' || reply === 'FALSE') return reply === 'TRUE';
  throw unexpectedReply(reply, 'TRUE or FALSE');
}
