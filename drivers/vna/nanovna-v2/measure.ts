// Scans of a V2. It sweeps freely and queues a record for each point.
import { VnaCompareError } from '../../../src/network/errors.js';
import { complex, divide, type Complex } from '../../../src/network/complex.js';
import { OUT_OF_STEP } from '../../scpi/values.js';
import { UNCORRECTED } from '../correction.js';
import type { CaptureJob, Sweeper } from '../dialect.js';
import { settingsChanged } from '../plausible.js';
import { piecesOf, POINT_MS, segmentsFor, sweepInScans, type ScanData } from '../scans.js';
import type { Segment } from '../sweep.js';
import {
  checkByteOf,
  LEAVE_USB_MODE,
  MAX_POINTS,
  OPCODE,
  RAW_MODE,
  RECORD,
  REGISTER,
  writeCommand,
} from './protocol.js';
import type { Registers } from './registers.js';

const USUAL_POINTS = 201;
const RECORDS_A_READ = 255;
/** A point that was under way as the queue was emptied may still belong to the sweep before. */
const STALE_RECORDS = 2;
const LOWEST_HZ = 50e3;

/** The step is a whole number of hertz, so the stop moves up a little. */
function withWholeStep({ startHz, stopHz, points }: Segment): Segment {
  const stepHz = Math.ceil((stopHz - startHz) / (points - 1) - 1e-6);
  return {
    startHz: Math.round(startHz),
    stopHz: Math.round(startHz) + stepHz * (points - 1),
    points,
  };
}

function stepOf({ startHz, stopHz, points }: Segment): number {
  return points > 1 ? Math.round((stopHz - startHz) / (points - 1)) : 1;
}

/** Where a step down from the start is out of range, the first point gets a scan of its own. */
function withRoomBelow(piece: Segment): Segment[] {
  const { startHz, stopHz, points } = piece;
  if (startHz - stepOf(piece) >= LOWEST_HZ) return [piece];
  return [
    { startHz, stopHz: startHz, points: 1 },
    { startHz: startHz + stepOf(piece), stopHz, points: points - 1 },
  ];
}

/** With `spoilsFirstPoint`, each scan starts a step early, and that point is dropped. */
export async function arm(
  registers: Registers,
  job: CaptureJob,
  spoilsFirstPoint: boolean,
): Promise<Sweeper> {
  const extra = Number(spoilsFirstPoint);
  const segments = segmentsFor(job.request, { points: USUAL_POINTS });
  if (segments.some(({ startHz }) => startHz < LOWEST_HZ))
    throw new VnaCompareError('usage', 'This analyzer starts at 50 kHz. Give a higher --start.');
  const pieces = segments
    .flatMap((segment) => piecesOf(withWholeStep(segment), MAX_POINTS - extra))
    .flatMap((piece) => (spoilsFirstPoint ? withRoomBelow(piece) : [piece]));
  job.undo.push(writeCommand(REGISTER.mode, LEAVE_USB_MODE, 1).toString('hex'));
  await registers.setMode(RAW_MODE, job);
  return async (onProgress) => {
    const take = (piece: Segment): Promise<ScanData> => scan(registers, piece, extra, job);
    const { values, ...swept } = await sweepInScans(job, pieces, take, onProgress);
    const terms = values.map((own) => ({ values: own, calibration: UNCORRECTED }));
    return { ...swept, terms, foundSweep: null, processing: {} };
  };
}

async function scan(
  registers: Registers,
  piece: Segment,
  extra: number,
  job: CaptureJob,
): Promise<ScanData> {
  const stepHz = stepOf(piece);
  const [startHz, points] = [Math.round(piece.startHz) - extra * stepHz, piece.points + extra];
  const settings = [
    writeCommand(REGISTER.startHz, startHz, 8),
    writeCommand(REGISTER.stepHz, stepHz, 8),
    writeCommand(REGISTER.points, points, 2),
    writeCommand(REGISTER.recordsEachPoint, 1, 2),
  ];
  await registers.exchange(
    Buffer.concat([...settings, writeCommand(REGISTER.queue, 0, 1)]),
    0,
    job,
  );
  const records = (await readSweep(registers, points, job)).slice(extra);
  await requireSettings(registers, settings, job);
  const ratios = (wave: number): number[] =>
    records.flatMap((record) => {
      const { re, im } = divide(waveAt(record, wave), waveAt(record, RECORD.forward));
      return [re, im];
    });
  return {
    stimulusHz: records.map((_, k) => startHz + (k + extra) * stepHz),
    values: { S11: ratios(RECORD.reflected), S21: ratios(RECORD.transmitted) },
  };
}

function waveAt(record: Buffer, offset: number): Complex {
  return complex(record.readInt32LE(offset), record.readInt32LE(offset + 4));
}

/** The queue starts anywhere in the sweep and may drop records, so each is placed by its index. */
async function readSweep(
  registers: Registers,
  points: number,
  { signal }: CaptureJob,
): Promise<Buffer[]> {
  const placed = new Map<number, Buffer>();
  const taken: Buffer[] = [];
  while (placed.size < points) {
    if (taken.length > 4 * points + RECORDS_A_READ) throw garbled('never cover the whole sweep');
    const count = Math.min(
      RECORDS_A_READ,
      points - placed.size + (taken.length === 0 ? STALE_RECORDS : 0),
    );
    const command = Uint8Array.of(OPCODE.readQueue, REGISTER.queue, count);
    const bytes = await registers.exchange(command, count * RECORD.bytes, {
      waitMs: count * POINT_MS,
      signal,
    });
    for (let at = 0; at < bytes.length; at += RECORD.bytes) {
      const record = bytes.subarray(at, at + RECORD.bytes);
      if (taken.push(record) <= STALE_RECORDS) continue;
      const index = record.readUInt16LE(RECORD.index);
      if (index >= points) throw garbled(`name point ${index} of a sweep of ${points}`);
      placed.set(index, record);
    }
  }
  // Firmware that leaves the check byte out fails in nearly every record.
  const failed = taken.filter((record) => record[RECORD.check] !== checkByteOf(record)).length;
  if (failed > 0 && failed <= taken.length / 2) throw garbled('fail their checksum');
  return [...placed].sort(([a], [b]) => a - b).map(([, record]) => record);
}

function garbled(problem: string): VnaCompareError {
  return new VnaCompareError('protocol', `The analyzer's records ${problem}. ${OUT_OF_STEP}`);
}

/** Reads back what the write commands set, two bytes at a time. Firmware that cannot do so sends zeros. */
async function requireSettings(
  registers: Registers,
  writes: readonly Buffer[],
  job: CaptureJob,
): Promise<void> {
  const due = Buffer.concat(writes.map((write) => write.subarray(2)));
  const reads = writes.flatMap(([, register, ...value]) =>
    value.flatMap((_, k) => (k % 2 === 0 ? [OPCODE.read + 1, register + k] : [])),
  );
  const held = await registers.exchange(Uint8Array.from(reads), due.length, job);
  if (!held.equals(due) && held.some(Boolean)) throw settingsChanged();
}
