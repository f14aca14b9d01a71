// Commands to a V2. It answers no write and reports no error, so each exchange ends with a request for its `2`.
import type { CallOptions } from '../../scpi/session.js';
import { unexpectedReply } from '../../scpi/values.js';
import { Conversation } from '../conversation.js';
import type { Contact } from '../dialect.js';
import { GREETINGS } from '../greetings.js';
import { OPCODE, REGISTER, writeCommand } from './protocol.js';

const INDICATE = String.fromCharCode(OPCODE.indicate);
/** Variant 2 and protocol 1, then the board and the firmware's two numbers. */
const IDENTITY = new RegExp(`${String.fromCharCode(2, 1)}([^]{3})${GREETINGS.registers}$`);

export class Registers {
  private readonly conversation: Conversation;
  private isInStep = false;

  constructor(contact: Contact) {
    this.conversation = new Conversation(contact);
  }

  /** Also brings both sides in step: zeros finish a half-sent command, and old records are dropped. */
  async identify(call: CallOptions): Promise<{ board: number; major: number; minor: number }> {
    const { variant, protocol, board, firmwareMajor, firmwareMinor } = REGISTER;
    const reads = [variant, protocol, board, firmwareMajor, firmwareMinor].flatMap((at) => [
      OPCODE.read,
      at,
    ]);
    const message = String.fromCharCode(...Buffer.alloc(8, OPCODE.nothing), ...reads) + INDICATE;
    const reply = await this.conversation.ask(
      message,
      (text) => IDENTITY.test(text.slice(-6)),
      call,
    );
    const [revision, major, minor] = Buffer.from(reply.slice(-4), 'latin1');
    this.isInStep = true;
    return { board: revision, major, minor };
  }

  /** Sends commands whose replies have that many bytes in all. */
  async exchange(commands: Uint8Array, replyBytes: number, call: CallOptions): Promise<Buffer> {
    if (!this.isInStep) await this.identify({ signal: call.signal });
    this.isInStep = false;
    const message = Buffer.from(commands).toString('latin1') + INDICATE;
    const reply = await this.conversation.ask(message, (text) => text.length > replyBytes, call);
    const bytes = Buffer.from(reply, 'latin1');
    if (reply.slice(replyBytes) !== GREETINGS.registers)
      throw unexpectedReply(bytes, `one of ${replyBytes + 1}`);
    this.isInStep = true;
    return bytes.subarray(0, replyBytes);
  }

  async setMode(mode: number, call: CallOptions): Promise<void> {
    const command = writeCommand(REGISTER.mode, mode, 1);
    if (this.conversation.canAsk(command.toString('latin1') + INDICATE))
      await this.exchange(command, 0, call);
  }

  distrust(): void {
    this.isInStep = false;
  }
}
