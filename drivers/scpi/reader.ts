import { VnaCompareError } from '../../src/network/errors.js';
import { MAX_REPLY_BYTES, type Chunk } from '../transport/transport.js';
import { unexpectedReply, type Reply } from './values.js';

const [LF, CR, QUOTE, APOSTROPHE, HASH, SEMICOLON] = Buffer.from('\n\r"\'#;');
/** No marker is longer. */
const MARKER_BYTES = 1024;

export type NextChunk = () => Promise<Chunk>;

/** Cuts a stream of bytes into responses, and each response into the replies that it holds. */
export class ReplyReader {
  private unread: Buffer = Buffer.alloc(0);
  /** The link has marked the end of the message that `unread` belongs to. */
  private isEnded = false;
  /**
   * Most instruments put LF after a block and some do not, so the first is not waited for. Once
   * one has been seen it is required: a block that swallows its LF has lost a byte on the way.
   */
  private terminatesBlocks = false;
  private isAfterOpenBlock = false;
  /** Likewise for text: from an instrument that ends it with LF, END alone shows that it was cut. */
  private terminatesText = false;

  reset(): void {
    this.unread = Buffer.alloc(0);
    this.isAfterOpenBlock = false;
  }

  /** One response. It holds fewer than `count` replies where the instrument refused a query. */
  async read(count: number, next: NextChunk): Promise<Reply[]> {
    await this.skipLineEnds(next);
    const replies: Reply[] = [];
    for (;;) {
      await this.fill(1, next);
      if (this.unread[0] === HASH) {
        const block = await this.block(next);
        const hasSwallowedLf = this.isEnded && this.unread.length === 0 && block.at(-1) === LF;
        if (this.terminatesBlocks && hasSwallowedLf) throw endedEarly();
        replies.push(block);
        const isLast = replies.length >= count;
        this.isAfterOpenBlock = isLast && !this.terminatesBlocks && this.unread.length === 0;
        if (this.isAfterOpenBlock) return replies;
        const [rest, isMore] = await this.text(next);
        if (rest !== '') throw unexpectedReply(rest, 'the end of a block');
        if (isMore) continue;
        this.terminatesBlocks = true;
        return replies;
      }
      const [text, isMore] = await this.text(next);
      replies.push(text);
      if (!isMore) return replies;
    }
  }

  /** Drops everything up to the end of `marker`, even from inside a block. */
  async skipPast(marker: RegExp, next: NextChunk): Promise<void> {
    let found: RegExpExecArray | null;
    while ((found = marker.exec(this.unread.toString('latin1'))) === null) {
      this.unread = Buffer.concat([this.unread.subarray(-MARKER_BYTES), (await next()).bytes]);
    }
    this.take(found.index + found[0].length);
  }

  private async skipLineEnds(next: NextChunk): Promise<void> {
    for (;;) {
      this.isEnded &&= this.unread.length > 0;
      while (this.unread.length === 0) await this.more(next);
      if (this.unread[0] !== LF && this.unread[0] !== CR) break;
      this.terminatesBlocks ||= this.isAfterOpenBlock;
      this.take(1);
    }
    this.isAfterOpenBlock = false;
  }

  private async more(next: NextChunk): Promise<void> {
    const { bytes, end } = await next();
    this.unread = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isEnded = end;
  }

  private async fill(length: number, next: NextChunk): Promise<void> {
    const parts = [this.unread];
    let total = this.unread.length;
    while (total < length) {
      if (this.isEnded) {
        throw new VnaCompareError(
          'protocol',
          `A reply ended ${length - total} bytes early. Check the cable, and try again.`,
        );
      }
      await this.more(next);
      parts.push(this.unread);
      total += this.unread.length;
    }
    if (parts.length > 1) this.unread = Buffer.concat(parts);
  }

  private take(length: number): Buffer {
    const taken = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    return taken;
  }

  /** `#`, the count of digits, the count of bytes, the bytes. */
  private async block(next: NextChunk): Promise<Uint8Array> {
    await this.fill(2, next);
    const start = this.take(2).toString('latin1');
    if (!/^#[1-9]$/.test(start)) throw unexpectedReply(start, 'the length of a block');
    await this.fill(Number(start[1]), next);
    const digits = this.take(Number(start[1])).toString('latin1');
    if (!/^\d+$/.test(digits)) throw unexpectedReply(start + digits, 'the length of a block');
    checkLength(Number(digits));
    await this.fill(Number(digits), next);
    return this.take(Number(digits));
  }

  /** Up to `;`, which leaves more to come, or to the end of the response. */
  private async text(next: NextChunk): Promise<[text: string, isMore: boolean]> {
    let text = '';
    let quote: number | null = null;
    for (;;) {
      const { unread } = this;
      for (let i = 0; i < unread.length; i++) {
        // Rohde & Schwarz put a whole reply in single quotes; elsewhere one is an apostrophe.
        const opens = unread[i] === QUOTE || (unread[i] === APOSTROPHE && text.length + i === 0);
        if (unread[i] === quote) quote = null;
        else if (opens) quote ??= unread[i];
        if (unread[i] === LF || (unread[i] === SEMICOLON && quote === null)) {
          this.terminatesText ||= unread[i] === LF;
          text += this.take(i + 1).toString('latin1', 0, i);
          return [text.trim(), unread[i] === SEMICOLON];
        }
      }
      text += this.take(unread.length).toString('latin1');
      if (this.isEnded && this.terminatesText && text !== '') throw endedEarly();
      if (this.isEnded) return [text.trim(), false];
      checkLength(text.length);
      await this.more(next);
    }
  }
}

function endedEarly(): VnaCompareError {
  return new VnaCompareError('protocol', 'A reply ended early. Check the cable, and try again.');
}

function checkLength(bytes: number): void {
  if (bytes <= MAX_REPLY_BYTES) return;
  throw new VnaCompareError(
    'protocol',
    `The instrument began a reply of ${bytes} bytes, far more than any trace holds. The link is garbling data, or this is not an analyzer.`,
  );
}
