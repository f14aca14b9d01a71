// The work on a lot's files, the same on the main thread and on a worker.
import path from 'node:path';
import type { StationCheck } from '../acceptance/check-standard.js';
import { stationStatesOf, type StationStates } from './check-log.js';
import { emptyEnvelope, widenEnvelope, type Envelope } from '../acceptance/envelope.js';
import { judgePrepared, type Judgement, type Unit } from '../acceptance/judge.js';
import { preparerOf, type Preparer } from '../analysis/prepared.js';
import type { SourceFile } from '../correction/standards.js';
import { readNetwork } from '../formats/read.js';
import { MAX_FILE_BYTES, type ReadOptions } from '../formats/reading.js';
import { sha256Of, type LoadedNetwork } from '../io/device.js';
import { readBytes } from '../io/files.js';
import { loadNetwork } from '../io/networks.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import { reserve } from '../network/kernels.js';
import type { Warning } from '../network/warnings.js';
import type { Plan, TestRecord } from '../plan/plan.js';
import { fewestPorts } from '../plan/ports.js';
import type { Drawing } from '../report/drawing/shapes.js';
import type { Voiding } from '../report/record.js';
import { identify, sweepIdentityOf, type Identity, type SweepIdentity } from './attempts.js';
import { NO_NOTES, readNotes, recordOf, unitOptions, type UnitNotes } from './notes.js';
import type { UnitSource } from './sets.js';
import { readVoiding } from './voids.js';

export interface LotUnit extends Unit, Identity, UnitSource {
  readonly record: TestRecord;
  /** Where the plan has a check standard: its last check before this unit, if there was one. */
  readonly lastCheck?: StationCheck | null;
}

export interface BatchSettings {
  readonly plan: Plan;
  readonly read?: ReadOptions;
  readonly skipsEnvelope?: boolean;
}

export interface Job extends UnitSource {
  /** The files to write, and the warnings that only the whole lot could show. */
  readonly report?: {
    readonly html?: string;
    readonly pdf?: string;
    /** Its certificate is handed back, to be bound with others. */
    readonly givesPages?: boolean;
    readonly warnings: readonly Warning[];
  };
}

export interface Judged {
  readonly unit: LotUnit;
  readonly sweep: SweepIdentity | null;
  readonly voiding: Voiding | null;
  readonly seconds: number;
  readonly pages?: readonly Drawing[];
}

export interface Batch {
  readonly judged: Judged[];
  readonly envelope: Envelope;
}

const SCRATCH = reserve(Uint8Array, 4 * 2 ** 20);

/** What one thread keeps from batch to batch. */
export interface Workplace extends BatchSettings {
  readonly preparer: Preparer;
  readonly stationAt: StationStates;
  /** Each batch widens it. */
  readonly envelope: Envelope;
}

export function workplaceOf(settings: BatchSettings): Workplace {
  const { plan } = settings;
  return {
    ...settings,
    preparer: preparerOf(plan),
    stationAt: stationStatesOf(plan),
    envelope: emptyEnvelope(plan),
  };
}

export async function judgeBatch(jobs: readonly Job[], settings: Workplace): Promise<Batch> {
  const { plan, envelope } = settings;
  const batch: Batch = { judged: [], envelope };
  for (const job of jobs) {
    const startMs = performance.now();
    const { unit, sweep, voiding, judgement, files } = judgeFile(job, settings);
    const seconds = (performance.now() - startMs) / 1000;
    let pages: Judged['pages'];
    if (job.report && judgement && !voiding) {
      const { certificatePages, writeUnitReports } = await import('../io/certificates.js');
      const options = unitOptions(unit, files, plan);
      await writeUnitReports(job.report, judgement, options);
      if (job.report.givesPages)
        pages = await certificatePages(judgement.comparison, judgement, options);
    }
    batch.judged.push({ unit, sweep, voiding, seconds, pages });
    if (!judgement || voiding) continue;
    const { measured, panels } = judgement.comparison.traces;
    // One unit with its through and coupled traces exchanged would fill the panels.
    if (!settings.skipsEnvelope && !unit.warnings.some(({ code }) => code === 'ports-swapped'))
      widenEnvelope(batch.envelope, measured, panels);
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

/** Its values last only until the next call. A hash takes time, so a single file gets one only for a report. */
function readUnit({ file, set, report }: Job, { plan, read }: BatchSettings): LoadedNetwork {
  if (set)
    return loadNetwork(set.files, {
      ...read,
      calibration: plan.calibration,
      fewestPorts: fewestPorts(plan),
    });
  const bytes = readBytes(file, MAX_FILE_BYTES, SCRATCH);
  return {
    ...readNetwork(bytes, file, read, true),
    sources: report ? [{ path: file, sha256: sha256Of(bytes) }] : [],
  };
}

/** Whatever goes wrong with one file is that unit's verdict. */
function judgeFile(
  job: Job,
  settings: Workplace,
): Omit<Judged, 'seconds'> & { judgement?: Judgement; files: SourceFile[] } {
  const [{ file, set, report }, { plan }] = [job, settings];
  const alone = { name: set?.name ?? path.basename(file), attempt: null };
  let known: Omit<LotUnit, keyof Unit> & Identity = {
    ...alone,
    file,
    ...(set && { set }),
    record: plan.record,
  };
  let sweep: SweepIdentity | null = null;
  let voiding: Voiding | null = null;
  try {
    voiding = readVoiding(file);
    const reading = readUnit(job, settings);
    const named = set ? { identity: alone, warnings: [] } : identify(file, reading.network);
    const noted = notesOf(file, named.identity);
    known = { ...known, ...named.identity, record: recordOf(plan, noted.notes) };
    sweep = sweepIdentityOf(reading.network, set && reading.sources);
    const station = settings.stationAt(file, reading.network);
    if (station) known = { ...known, lastCheck: station.lastCheck };
    const warnings = [report, station, named, noted, reading].flatMap(
      (step) => step?.warnings ?? [],
    );
    const judgement = judgePrepared(reading.network, settings.preparer, {
      name: known.name,
      warnings,
    });
    return {
      unit: { ...judgement.unit, ...known },
      sweep,
      voiding,
      judgement,
      files: reading.sources,
    };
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
      voiding,
      files: [],
    };
  }
}
