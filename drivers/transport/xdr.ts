// XDR (RFC 4506), as far as VXI-11 needs it: every scalar takes four bytes, big-endian.
import { VnaCompareError } from '../../src/network/errors.js';

/** A number is an unsigned integer; a string or bytes get their length and padding. */
export type XdrValue = number | string | Uint8Array;

export function encodeXdr(values: readonly XdrValue[]): Buffer {
  const parts = values.map((value) =>
    typeof value === 'string' ? Buffer.from(value, 'latin1') : value,
  );
  const sizeOf = (part: number | Uint8Array): number =>
    4 + (typeof part === 'number' ? 0 : padded(part.length));
  const bytes = Buffer.alloc(parts.reduce<number>((sum, part) => sum + sizeOf(part), 0));
  let offset = 0;
  for (const part of parts) {
    bytes.writeUInt32BE(typeof part === 'number' ? part >>> 0 : part.length, offset);
    if (typeof part !== 'number') bytes.set(part, offset + 4);
    offset += sizeOf(part);
  }
  return bytes;
}

function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}

export class XdrReader {
  private offset = 0;

  constructor(private readonly bytes: Buffer) {}

  uint(): number {
    return this.take(4).readUInt32BE(0);
  }

  uints(count: number): number[] {
    return Array.from({ length: count }, () => this.uint());
  }

  opaque(): Buffer {
    const length = this.uint();
    return this.take(padded(length)).subarray(0, length);
  }

  private take(length: number): Buffer {
    if (this.offset + length > this.bytes.length) {
      throw new VnaCompareError(
        'protocol',
        'An RPC message is shorter than its own fields. The link is garbling data.',
      );
    }
    return this.bytes.subarray(this.offset, (this.offset += length));
  }
}
