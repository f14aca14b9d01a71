// The binary protocol of the NanoVNA V2 and the LiteVNA, for the driver and the simulator. Low bytes come first.

/** The commands that read and write 1, 2, 4 and 8 bytes follow each other. */
export const OPCODE = { nothing: 0x00, indicate: 0x0d, read: 0x10, readQueue: 0x18, write: 0x20 };
export const REGISTER = {
  startHz: 0x00,
  stepHz: 0x10,
  points: 0x20,
  recordsEachPoint: 0x22,
  mode: 0x26,
  queue: 0x30,
  variant: 0xf0,
  protocol: 0xf1,
  board: 0xf2,
  firmwareMajor: 0xf3,
  firmwareMinor: 0xf4,
};
/** Written to the mode register, it gives the screen back to the operator. */
export const LEAVE_USB_MODE = 2;
/** In this mode the records are raw. Another program may have left a LiteVNA in mode 3, where they are calibrated. */
export const RAW_MODE = 0;
/** No real board has this revision. It is how the simulator labels its data. */
export const SIMULATED_BOARD = 0xee;
/** The fewest that any model takes. One that is given more says nothing. */
export const MAX_POINTS = 1024;
export const RECORD = {
  bytes: 32,
  forward: 0,
  reflected: 8,
  transmitted: 16,
  index: 24,
  check: 31,
};

export function checkByteOf(record: Uint8Array): number {
  return record
    .subarray(0, RECORD.check)
    .reduce((check, byte) => (check ^ (2 * check + 1) ^ byte) & 0xff, 0x46);
}

export function writeCommand(register: number, value: number, bytes: 1 | 2 | 8): Buffer {
  const digits = Buffer.alloc(8);
  digits.writeBigUInt64LE(BigInt(value));
  return Buffer.from([OPCODE.write + Math.log2(bytes), register, ...digits.subarray(0, bytes)]);
}
