// The NanoVNA's set-up, and its scans.
import type { Warning } from '../../../src/network/warnings.js';
import type { CallOptions } from '../../scpi/session.js';
import { asNumber, isNumber, unexpectedReply } from '../../scpi/values.js';
import { UNCORRECTED, type TermCalibration } from '../correction.js';
import type { CaptureJob, Sweeper } from '../dialect.js';
import { checkStimulus } from '../plausible.js';
import { leftOut, UNPROCESSED } from '../processing.js';
import { piecesOf, POINT_MS, segmentsFor, sweepInScans, type ScanData } from '../scans.js';
import { extentOf, type Segment } from '../sweep.js';
import { refused, type Shell } from './shell.js';

export interface NanoSetup {
  readonly sweep: Segment;
  /** The words that `cal` prints: the error terms that it has, and `cal'ed` if they are applied. */
  readonly calibration: readonly string[];
  readonly delayPicoseconds: number;
}

/** Frequency, S11 and S21; and on firmware that knows these bits, no electrical delay and no S21 offset. */
const SCAN_MASK = 1 | 2 | 4 | 16 | 32;

export async function readSetup(shell: Shell, call: CallOptions): Promise<NanoSetup> {
  const sweep = await shell.lines('sweep', call);
  const fields = sweep?.join(' ').split(/\s+/) ?? [];
  if (fields.length !== 3)
    throw unexpectedReply(fields.join(' '), 'a start, a stop and a number of points');
  const [startHz, stopHz, points] = fields.map(asNumber);
  const calibration = await shell.lines('cal', call);
  if (calibration === null) throw refused('cal', null);
  const delay = (await shell.lines('edelay', call))?.at(0) ?? '0';
  return {
    sweep: { startHz, stopHz, points },
    calibration: calibration.join(' ').split(/\s+/),
    delayPicoseconds: asNumber(delay),
  };
}

export async function arm(
  shell: Shell,
  setup: NanoSetup,
  job: CaptureJob,
  maxPoints: number,
): Promise<Sweeper> {
  const { sweep: found, delayPicoseconds } = setup;
  const segments = segmentsFor(job.request, found);
  const isOn = setup.calibration.includes("cal'ed");
  const isCorrected = isOn && !job.wantsRaw;
  // Older firmware ignores the bits of the mask that would do this for one scan.
  const switches = [
    ...(isOn && !isCorrected ? [['cal off', 'cal on']] : []),
    ...(delayPicoseconds === 0 ? [] : [['edelay 0', `edelay ${delayPicoseconds}`]]),
  ];
  // A scan leaves it paused, and `resume` alone does not bring the number of points back.
  job.undo.push(
    `sweep ${found.startHz} ${found.stopHz} ${found.points}`,
    ...switches.map(([, on]) => on),
    'resume',
  );
  for (const [off] of switches) await shell.run(off, job);
  const pieces = segments.flatMap((segment) => piecesOf(segment, maxPoints));
  const isSame = JSON.stringify(extentOf(segments)) === JSON.stringify(found);
  const cautions = [
    ...(delayPicoseconds === 0 ? [] : [leftOut(`electrical delay of ${delayPicoseconds} ps`)]),
    ...(isCorrected && job.names.includes('S21') ? [NO_LOAD_MATCH] : []),
  ];
  return async (onProgress) => {
    const { values, ...swept } = await sweepInScans(
      job,
      pieces,
      (piece) => scan(shell, piece, job),
      onProgress,
    );
    return {
      ...swept,
      terms: job.names.map((name, k) => ({
        values: values[k],
        calibration: isCorrected ? calibrationOf(name, setup.calibration) : UNCORRECTED,
      })),
      foundSweep: isSame ? null : found,
      processing: { ...UNPROCESSED, interpolation: isCorrected && null },
      warnings: [...swept.warnings, ...cautions],
    };
  };
}

const NO_LOAD_MATCH: Warning = {
  code: 'forward-only',
  message:
    'The calibration in a NanoVNA leaves the mismatch of its port 2 in the data. To remove that too, calibrate with "vna-compare calibrate --instrument".',
};

/** Es and Er come from an open and a short, and Et from a thru. Firmware that names none of them is not guessed at. */
function calibrationOf(name: string, words: readonly string[]): TermCalibration {
  const kind = "the NanoVNA's own";
  const has = (...terms: string[]): boolean => terms.every((term) => words.includes(term));
  if (!['Es', 'Er', 'Et'].some((term) => has(term))) return { state: 'unknown', kind };
  if (name === 'S21') return has('Et') ? { state: 'response', kind } : UNCORRECTED;
  return has('load', 'Es', 'Er') ? { state: 'full', kind } : { state: 'response', kind };
}

/** `scan` always sweeps afresh, where `data` may give a sweep that is half-way through. */
async function scan(shell: Shell, piece: Segment, { signal }: CaptureJob): Promise<ScanData> {
  const { points } = piece;
  const [startHz, stopHz] = [Math.round(piece.startHz), Math.round(piece.stopHz)];
  const command = `scan ${startHz} ${stopHz} ${points} ${SCAN_MASK}`;
  const lines = await shell.lines(command, { waitMs: points * POINT_MS, signal });
  if (!lines?.length || !isNumber(lines[0].split(' ')[0])) throw refused(command, lines);
  const rows = lines.map((line) => {
    const row = line.split(/\s+/).map(asNumber);
    if (row.length !== 5) throw unexpectedReply(line, 'a frequency, S11 and S21');
    return row;
  });
  const stimulusHz = rows.map(([hz]) => hz);
  checkStimulus(Float64Array.from(stimulusHz), { type: 'LIN', startHz, stopHz, points });
  return {
    stimulusHz,
    values: {
      S11: rows.flatMap((row) => row.slice(1, 3)),
      S21: rows.flatMap((row) => row.slice(3)),
    },
  };
}
