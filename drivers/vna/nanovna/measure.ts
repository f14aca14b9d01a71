// The NanoVNA's set-up, and its scans.
import { VnaCompareError } from '../../../src/network/errors.js';
import type { CallOptions } from '../../scpi/session.js';
import { asNumber, isNumber, unexpectedReply } from '../../scpi/values.js';
import { UNCORRECTED } from '../correction.js';
import type { CaptureJob, Sweeper } from '../dialect.js';
import { checkStimulus } from '../plausible.js';
import { leftOut } from '../processing.js';
import { piecesOf, POINT_MS, segmentsFor, sweepInScans, type ScanData } from '../scans.js';
import { extentOf, type Segment } from '../sweep.js';
import {
  calibrationOf,
  NO_LOAD_MATCH,
  requireSavedCalibration,
  SAVED_SLOT,
} from './calibration.js';
import { refused, type Shell } from './shell.js';
import type { Traits } from './traits.js';

export interface NanoSetup {
  readonly sweep: Segment;
  /** The words that `cal` prints: the error terms that it has, and `cal'ed` if they are applied. */
  readonly calibration: readonly string[];
  /** Each is null if the firmware does not say. */
  readonly delayPicoseconds: number | null;
  readonly ifBandwidthHz: number | null;
  readonly pointMs: number;
}

/** The narrowest of firmware that has the setting, but does not report it. */
const NARROWEST_HZ = 10;

/** The original firmware prints a frequency as a signed 32-bit number. */
function unsignedHz(hz: number): number {
  return hz < 0 ? hz + 2 ** 32 : hz;
}

export async function readSetup(shell: Shell, call: CallOptions): Promise<NanoSetup> {
  const sweep = await shell.lines('sweep', call);
  const fields = sweep?.join(' ').split(/\s+/) ?? [];
  if (fields.length !== 3)
    throw unexpectedReply(fields.join(' '), 'a start, a stop and a number of points');
  const [first, second, points] = fields.map(asNumber);
  // A sweep that was set by its centre and span may have its ends the other way round.
  const [startHz, stopHz] = [first, second].map(unsignedHz).sort((a, b) => a - b);
  const calibration = await shell.lines('cal', call);
  if (calibration === null) throw refused('cal', null);
  const delay = (await shell.lines('edelay', call))?.at(0);
  return {
    sweep: { startHz, stopHz, points },
    calibration: calibration.join(' ').split(/\s+/),
    delayPicoseconds: delay === undefined ? null : asNumber(delay),
    ...(await readBandwidth(shell, call)),
  };
}

/** A point takes one period of the bandwidth for each of the two channels, on top of its usual time. */
async function readBandwidth(
  shell: Shell,
  call: CallOptions,
): Promise<Pick<NanoSetup, 'ifBandwidthHz' | 'pointMs'>> {
  const lines = await shell.optional('bandwidth', call);
  if (lines === null) return { ifBandwidthHz: null, pointMs: POINT_MS };
  const ifBandwidthHz = Number(/\((\d+) ?Hz\)/.exec(lines.join())?.[1]) || null;
  return { ifBandwidthHz, pointMs: POINT_MS + Math.ceil(2000 / (ifBandwidthHz ?? NARROWEST_HZ)) };
}

interface NanoJob extends CaptureJob {
  readonly shell: Shell;
  readonly setup: NanoSetup;
  readonly traits: Traits;
}

export async function arm(job: NanoJob): Promise<Sweeper> {
  const { shell, setup, traits } = job;
  const { sweep: found, delayPicoseconds, ifBandwidthHz } = setup;
  const segments = segmentsFor(job.request, found);
  const isOn = setup.calibration.includes("cal'ed");
  const isCorrected = isOn && !job.wantsRaw;
  const usesSlot = isCorrected && traits.reloadsCalibration;
  if (isOn && traits.reloadsCalibration) job.caution(SAVED_SLOT.message);
  // Older firmware ignores the bits of the mask that would do this for one scan.
  const switches = [
    ...(isOn && !isCorrected ? [['cal off', 'cal on']] : []),
    ...(delayPicoseconds ? [['edelay 0', `edelay ${delayPicoseconds}`]] : []),
  ];
  // A scan leaves it paused, and `resume` alone does not bring the number of points back.
  const sameSweep = `sweep ${found.startHz} ${found.stopHz} ${found.points}`;
  job.undo.push(sameSweep, ...switches.map(([, on]) => on), 'resume');
  if (usesSlot) await requireSavedCalibration(shell, sameSweep, job);
  for (const [off] of switches) await shell.run(off, job);
  const pieces = segments.flatMap((segment) => piecesOf(segment, traits.maxPoints));
  const isSame = JSON.stringify(extentOf(segments)) === JSON.stringify(found);
  const cautions = [
    ...(delayPicoseconds ? [leftOut(`electrical delay of ${delayPicoseconds} ps`)] : []),
    ...(isCorrected && job.names.includes('S21') ? [NO_LOAD_MATCH] : []),
    ...(usesSlot ? [SAVED_SLOT] : []),
  ];
  return async (onProgress) => {
    const { values, ...swept } = await sweepInScans(
      job,
      pieces,
      (piece) => scan(job, piece),
      onProgress,
    );
    return {
      ...swept,
      ifBandwidthHz,
      terms: job.names.map((name, k) => ({
        values: values[k],
        calibration: isCorrected ? calibrationOf(name, setup.calibration, traits) : UNCORRECTED,
      })),
      foundSweep: isSame ? null : found,
      processing: {
        extension: delayPicoseconds === null ? null : false,
        interpolation: isCorrected && null,
      },
      warnings: [...swept.warnings, ...cautions],
    };
  };
}

/** `scan` always sweeps afresh, where `data` may give a sweep that is half-way through. */
async function scan({ shell, setup, traits, signal }: NanoJob, piece: Segment): Promise<ScanData> {
  // A piece with too few points is scanned with more between them, which are then dropped.
  const stride = Math.ceil((traits.minPoints - 1) / (piece.points - 1));
  const points = (piece.points - 1) * stride + 1;
  const [startHz, stopHz] = [Math.round(piece.startHz), Math.round(piece.stopHz)];
  const command = `scan ${startHz} ${stopHz} ${points} ${traits.scanMask}`;
  const lines = await shell.lines(command, { waitMs: points * setup.pointMs, signal });
  if (!lines?.length || !isNumber(lines[0].split(' ')[0]))
    throw traits.isTooOld ? tooOld() : refused(command, lines);
  const scanned = lines.map((line) => {
    const row = line.split(/\s+/).map(asNumber);
    if (row.length !== 5) throw unexpectedReply(line, 'a frequency, S11 and S21');
    return [unsignedHz(row[0]), ...row.slice(1)];
  });
  checkStimulus(
    Float64Array.from(scanned, ([hz]) => hz),
    { type: 'LIN', startHz, stopHz, points },
  );
  const rows = scanned.filter((_, k) => k % stride === 0);
  return {
    stimulusHz: rows.map(([hz]) => hz),
    values: {
      S11: rows.flatMap((row) => row.slice(1, 3)),
      S21: rows.flatMap((row) => row.slice(3)),
    },
  };
}

function tooOld(): VnaCompareError {
  return new VnaCompareError(
    'instrument',
    "The NanoVNA's firmware is older than 0.7.1, and its scan gives no data. Update it.",
  );
}
