// The NanoVNA's text shell: it echoes a command, prints its lines, and then a prompt.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CallOptions } from '../../scpi/session.js';
import { describeReply } from '../../scpi/values.js';
import { Conversation } from '../conversation.js';
import type { Contact } from '../dialect.js';
import { GREETINGS } from '../greetings.js';

export class Shell {
  private readonly conversation: Conversation;

  constructor(contact: Contact) {
    this.conversation = new Conversation(contact);
  }

  /** The lines that a command prints; null if the shell lacks it. What comes before its echo is old. */
  async lines(command: string, call: CallOptions): Promise<string[] | null> {
    const echo = `${command}\r\n`;
    const isWhole = (text: string): boolean =>
      text.endsWith(GREETINGS.shell) && text.includes(echo);
    const reply = await this.conversation.ask(`${command}\r`, isWhole, call);
    const lines = reply
      .slice(reply.lastIndexOf(echo) + echo.length, -GREETINGS.shell.length)
      .split(/[\r\n]+/)
      .map((line) => line.trim())
      .filter(Boolean);
    return lines.at(0) === `${command.split(' ')[0]}?` ? null : lines;
  }

  /** The same, for a question that a capture can do without. */
  async optional(command: string, call: CallOptions): Promise<string[] | null> {
    return this.conversation.canAsk(`${command}\r`) ? this.lines(command, call) : null;
  }

  /** For a command that prints nothing unless it fails. */
  async run(command: string, call: CallOptions): Promise<void> {
    const lines = await this.lines(command, call);
    if (lines?.length !== 0) throw refused(command, lines);
  }
}

export function refused(command: string, lines: readonly string[] | null): VnaCompareError {
  const answer = lines?.length ? describeReply(lines.join(' ')) : 'nothing of use';
  return new VnaCompareError(
    'instrument',
    `The NanoVNA answered ${answer} to "${command}". Check that the sweep lies within its range, and run "vna-compare doctor".`,
  );
}
