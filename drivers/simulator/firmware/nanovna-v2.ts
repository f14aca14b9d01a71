// The registers of the NanoVNA V2 and the LiteVNA.
import { complex, multiply, polar } from '../../../src/network/complex.js';
import { GREETINGS } from '../../vna/greetings.js';
import {
  checkByteOf,
  LEAVE_USB_MODE,
  OPCODE,
  RECORD,
  REGISTER,
  SIMULATED_BOARD,
} from '../../vna/nanovna-v2/protocol.js';
import { clamp } from '../channel.js';
import type { Machine } from '../machine.js';
import type { Firmware, Turn } from './firmware.js';

const FORWARD_COUNTS = 2 ** 29;
const USB_MODE = 'USB mode';
/** A LiteVNA's records then have its own calibration. */
const CALIBRATED_MODE = 3;

function isWithin(opcode: number, first: number, count: number): boolean {
  return opcode >= first && opcode < first + count;
}

function commandLength(opcode: number): number {
  if (isWithin(opcode, OPCODE.write, 4)) return 2 + 2 ** (opcode - OPCODE.write);
  if (opcode === OPCODE.readQueue) return 3;
  return opcode === OPCODE.nothing || opcode === OPCODE.indicate ? 1 : 2;
}

/** A message is all the commands up to a request for the `2`, or all the whole ones that have come. */
function messageLength(input: string): number {
  let at = 0;
  while (at < input.length && at + commandLength(input.charCodeAt(at)) <= input.length) {
    const opcode = input.charCodeAt(at);
    at += commandLength(opcode);
    if (opcode === OPCODE.indicate) break;
  }
  return at;
}

class RegisterFile {
  private readonly bytes = Buffer.alloc(256 + 8);
  /** The point that the free-running sweep will queue next. */
  private next = 0;
  private isStale = false;
  /** Undefined until a program has set it. */
  private mode: number | undefined;

  read(machine: Machine, address: number, count: number): Buffer {
    const [major, minor] = machine.plays('old-first-point')
      ? [1, 1]
      : machine.options.profile.firmware.split('.').map(Number);
    this.bytes.set([2, 1, SIMULATED_BOARD, major, minor], REGISTER.variant);
    const isHidden = address < REGISTER.variant && machine.plays('no-read-back');
    return isHidden
      ? Buffer.alloc(count)
      : Buffer.from(this.bytes.subarray(address, address + count));
  }

  write(machine: Machine, address: number, value: Buffer): void {
    this.bytes.set(value, address);
    if (address === REGISTER.mode) this.mode = value[0];
    if (address === REGISTER.mode && value[0] === LEAVE_USB_MODE) machine.settings.delete(USB_MODE);
    else machine.settings.set(USB_MODE, 'on');
    if (address !== REGISTER.queue) return;
    // The sweep runs on while the queue is emptied, so the next record is from anywhere in it.
    this.next = Math.floor(0.37 * this.bytes.readUInt16LE(REGISTER.points));
    this.isStale = machine.plays('stale-record');
  }

  records(machine: Machine, count: number): Buffer {
    const [startHz, stepHz] = [REGISTER.startHz, REGISTER.stepHz].map((at) =>
      Number(this.bytes.readBigUInt64LE(at)),
    );
    const points = clamp(this.bytes.readUInt16LE(REGISTER.points), [
      1,
      machine.options.profile.maxPoints,
    ]);
    const stimulusHz = new Float64Array(points).map((_, k) => startHz + k * stepHz);
    const isCorrected =
      this.mode === undefined ? machine.plays('left-calibrated') : this.mode === CALIBRATED_MODE;
    const [s11, s21] = ['S11', 'S21'].map((name) => machine.measure(stimulusHz, name, isCorrected));
    if (machine.plays('old-first-point')) s21.fill(0.5, 0, 2);
    const records = Array.from({ length: count }, () => {
      const index = this.next++ % points;
      const forward = polar(FORWARD_COUNTS, 0.7 * this.next);
      const [reflected, transmitted] = [s11, s21].map((values) =>
        multiply(
          forward,
          this.isStale ? complex(0.3) : complex(values[2 * index], values[2 * index + 1]),
        ),
      );
      this.isStale = false;
      const record = Buffer.alloc(RECORD.bytes);
      [forward, reflected, transmitted]
        .flatMap(({ re, im }) => [re, im])
        .forEach((part, k) =>
          record.writeInt32LE(clamp(Math.round(part), [-(2 ** 31), 2 ** 31 - 1]), 4 * k),
        );
      record.writeUInt16LE(index, RECORD.index);
      if (!machine.plays('no-checksum')) record[RECORD.check] = checkByteOf(record);
      return record;
    });
    return Buffer.concat(records);
  }
}

export function nanoVnaV2(): Firmware {
  const registers = new RegisterFile();
  const respond = async (message: string, { machine, pause }: Turn): Promise<Buffer | null> => {
    const replies: Buffer[] = [];
    for (
      let rest = Buffer.from(message, 'latin1');
      rest.length > 0;
      rest = rest.subarray(commandLength(rest[0]))
    ) {
      const [opcode, address, count] = rest;
      if (opcode === OPCODE.indicate) replies.push(Buffer.from(GREETINGS.registers));
      if (isWithin(opcode, OPCODE.read, 3))
        replies.push(registers.read(machine, address, 2 ** (opcode - OPCODE.read)));
      if (isWithin(opcode, OPCODE.write, 4))
        registers.write(machine, address, rest.subarray(2, commandLength(opcode)));
      if (opcode !== OPCODE.readQueue) continue;
      await pause(1000 * machine.options.sweepSeconds);
      replies.push(registers.records(machine, count));
    }
    return replies.length > 0 ? Buffer.concat(replies) : null;
  };
  const data = new RegExp(`^${String.fromCharCode(OPCODE.readQueue)}`);
  return { preset: () => undefined, moments: { query: /^/, data }, messageLength, respond };
}
