// The work on a lot's files, the same on the main thread and on a worker.
import path from 'node:path';
import { emptyEnvelope, widenEnvelope, type Envelope } from '../acceptance/envelope.js';
import { judge, type Judgement, type Unit } from '../acceptance/judge.js';
import { readNetwork } from '../formats/read.js';
import { MAX_FILE_BYTES, type ReadOptions } from '../formats/reading.js';
import { readBytes } from '../io/files.js';
import { sha256Of } from '../io/networks.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Plan, TestRecord } from '../plan/plan.js';
import { identify, sweepOf, type Identity, type Sweep } from './attempts.js';
import { NO_NOTES, readNotes, recordOf, unitOptions, type UnitNotes } from './notes.js';

export interface LotUnit extends Unit, Identity {
  readonly file: string;
  readonly record: TestRecord;
}

export interface BatchSettings {
  readonly plan: Plan;
  readonly read?: ReadOptions;
}

export interface Job {
  readonly file: string;
  /** The files to write, and the warnings that only the whole lot could show. */
  readonly report?: {
    readonly html?: string;
    readonly pdf?: string;
    readonly warnings: readonly Warning[];
  };
}

export interface Judged {
  readonly unit: LotUnit;
  readonly sweep: Sweep | null;
  readonly seconds: number;
}

export interface Batch {
  readonly judged: Judged[];
  readonly envelope: Envelope;
}

const SCRATCH = Buffer.allocUnsafe(4 * 2 ** 20);

export async function judgeBatch(jobs: readonly Job[], settings: BatchSettings): Promise<Batch> {
  const { plan } = settings;
  const batch: Batch = { judged: [], envelope: emptyEnvelope(plan) };
  for (const job of jobs) {
    const startMs = performance.now();
    const { unit, sweep, judgement, bytes } = judgeFile(job, settings);
    batch.judged.push({ unit, sweep, seconds: (performance.now() - startMs) / 1000 });
    if (!judgement || !bytes) continue;
    const { measured, panels } = judgement.comparison.traces;
    // One unit with its through and coupled traces exchanged would fill the panels.
    if (!unit.warnings.some(({ code }) => code === 'ports-swapped'))
      widenEnvelope(batch.envelope, measured, panels);
    if (job.report) {
      const files = [{ path: job.file, sha256: sha256Of(bytes) }];
      const { writeUnitReports } = await import('../io/certificates.js');
      await writeUnitReports(job.report, judgement, unitOptions(unit, files, plan));
    }
  }
  return batch;
}

function notesOf(file: string, { attempt }: Identity): { notes: UnitNotes; warnings: Warning[] } {
  try {
    return { notes: attempt === null ? NO_NOTES : readNotes(file), warnings: [] };
  } catch (error) {
    return { notes: NO_NOTES, warnings: [{ code: 'notes-unreadable', message: messageOf(error) }] };
  }
}

/** Whatever goes wrong with one file is that unit's verdict. The bytes last until the next call. */
function judgeFile(
  { file, report }: Job,
  { plan, read }: BatchSettings,
): Omit<Judged, 'seconds'> & { judgement?: Judgement; bytes?: Uint8Array } {
  let known: Omit<LotUnit, keyof Unit> & Identity = {
    name: path.basename(file),
    attempt: null,
    file,
    record: plan.record,
  };
  let sweep: Sweep | null = null;
  try {
    const bytes = readBytes(file, MAX_FILE_BYTES, SCRATCH);
    const reading = readNetwork(bytes, file, read, true);
    const named = identify(file, reading.network);
    const noted = notesOf(file, named.identity);
    known = { ...named.identity, file, record: recordOf(plan, noted.notes) };
    sweep = sweepOf(reading.network);
    const warnings = [report ?? { warnings: [] }, named, noted, reading].flatMap(
      (step) => step.warnings,
    );
    const judgement = judge(reading.network, plan, { name: known.name, warnings });
    return { unit: { ...judgement.unit, ...known }, sweep, judgement, bytes };
  } catch (cause) {
    const error =
      cause instanceof VnaCompareError
        ? { code: cause.code, message: cause.message }
        : { code: 'internal', message: `${file}: ${messageOf(cause)}` };
    return {
      unit: {
        ...known,
        verdict: 'error',
        bands: [],
        checks: [],
        warnings: [],
        origin: null,
        error,
      },
      sweep,
    };
  }
}
