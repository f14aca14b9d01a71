// Record marking (RFC 5531, section 11): each fragment has its length, with the top bit set on the last.
import { VnaCompareError } from '../../src/network/errors.js';

const LAST_FRAGMENT = 0x8000_0000;
/** Far above anything that we ask for, so that a wild length is refused unread. */
const MAX_RECORD_BYTES = 4 * 2 ** 20;

export function toRecord(message: Uint8Array): Buffer {
  const mark = Buffer.allocUnsafe(4);
  mark.writeUInt32BE(LAST_FRAGMENT + message.length);
  return Buffer.concat([mark, message]);
}

/** Gathers whole records from bytes that may be split anywhere. */
export class RecordReader {
  private unread: Buffer = Buffer.alloc(0);
  private fragments: Buffer[] = [];
  private gatheredBytes = 0;

  push(bytes: Buffer): void {
    this.unread = this.unread.length === 0 ? bytes : Buffer.concat([this.unread, bytes]);
  }

  /** The next record, or null if it is not whole yet. */
  next(): Buffer | null {
    while (this.unread.length >= 4) {
      const mark = this.unread.readUInt32BE(0);
      const size = 4 + (mark % LAST_FRAGMENT);
      if (this.gatheredBytes + size > MAX_RECORD_BYTES) {
        throw new VnaCompareError(
          'protocol',
          `An RPC record claims ${this.gatheredBytes + size} bytes. That port does not speak VXI-11, or the link is garbling data.`,
        );
      }
      if (this.unread.length < size) break;
      this.fragments.push(this.unread.subarray(4, size));
      this.gatheredBytes += size;
      this.unread = this.unread.subarray(size);
      if (mark < LAST_FRAGMENT) continue;
      const { fragments } = this;
      [this.fragments, this.gatheredBytes] = [[], 0];
      return fragments.length === 1 ? fragments[0] : Buffer.concat(fragments);
    }
    return null;
  }
}
