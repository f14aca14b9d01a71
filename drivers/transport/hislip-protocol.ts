// The messages of HiSLIP (IVI-6.1, version 1.0), for the client and the simulator.
import { VnaCompareError } from '../../src/network/errors.js';

export const MESSAGE = {
  initialize: 0,
  initializeResponse: 1,
  fatalError: 2,
  error: 3,
  lock: 4,
  lockResponse: 5,
  data: 6,
  dataEnd: 7,
  clearComplete: 8,
  clearAcknowledge: 9,
  remoteLocal: 10,
  remoteLocalResponse: 11,
  trigger: 12,
  interrupted: 13,
  asyncInterrupted: 14,
  maximumSize: 15,
  maximumSizeResponse: 16,
  asyncInitialize: 17,
  asyncInitializeResponse: 18,
  asyncClear: 19,
  statusQuery: 21,
  statusResponse: 22,
  asyncClearAcknowledge: 23,
  lockInfo: 24,
  lockInfoResponse: 25,
};
export const LOCK = { release: 0, request: 1, refused: 0, done: 1, error: 3 };
const HEADER_BYTES = 16;
/** The most that we take in one message, header included. */
export const MAX_FRAME_BYTES = 2 ** 20;
export const FIRST_MESSAGE_ID = 0xffff_ff00;
/** A part of a reply may bear this in place of the ID of its query. */
export const ANY_MESSAGE_ID = 0xffff_ffff;
/** Version 1.0 above a vendor code of two letters. `xx` is for software that has none. */
export const VERSION_AND_VENDOR = 0x0100_7878;

export interface HislipFrame {
  readonly type: number;
  readonly control: number;
  readonly parameter: number;
  readonly payload: Uint8Array;
}

export function encodeFrame(frame: Pick<HislipFrame, 'type'> & Partial<HislipFrame>): Buffer {
  const { type, control = 0, parameter = 0, payload = new Uint8Array(0) } = frame;
  const header = Buffer.from([...Buffer.from('HS'), type, control, ...Buffer.alloc(4)]);
  header.writeUInt32BE(parameter, 4);
  return Buffer.concat([header, sizePayload(payload.length), payload]);
}

export function sizePayload(bytes: number): Buffer {
  const payload = Buffer.alloc(8);
  payload.writeBigUInt64BE(BigInt(bytes));
  return payload;
}

/** How much data fits in a message, from the size that the other side has announced. */
export function roomIn({ payload }: HislipFrame): number {
  const announced = payload.length === 8 ? Number(Buffer.from(payload).readBigUInt64BE()) : 0;
  return Math.max(1, Math.min(announced || MAX_FRAME_BYTES, MAX_FRAME_BYTES) - HEADER_BYTES);
}

/** Gathers whole messages from bytes that may be split anywhere. */
export class FrameReader {
  private unread: Buffer = Buffer.alloc(0);

  push(bytes: Buffer): void {
    this.unread = this.unread.length === 0 ? bytes : Buffer.concat([this.unread, bytes]);
  }

  /** The next message, or null if it is not whole yet. */
  next(): HislipFrame | null {
    const { unread } = this;
    if (unread.length < HEADER_BYTES) return null;
    const length = Number(unread.readBigUInt64BE(8));
    // Some servers do not count the header, so the limit is taken for the payload alone.
    if (unread.toString('latin1', 0, 2) !== 'HS' || length > MAX_FRAME_BYTES) {
      throw new VnaCompareError(
        'protocol',
        'A HiSLIP message has a header that makes no sense. That port does not speak HiSLIP, or the link is garbling data.',
      );
    }
    const end = HEADER_BYTES + length;
    if (unread.length < end) return null;
    this.unread = unread.subarray(end);
    const payload = unread.subarray(HEADER_BYTES, end);
    return { type: unread[2], control: unread[3], parameter: unread.readUInt32BE(4), payload };
  }
}
