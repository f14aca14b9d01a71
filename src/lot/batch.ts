// The work on a lot's files, the same on the main thread and on a worker.
import path from 'node:path';
import { emptyEnvelope, widenEnvelope, type Envelope } from '../acceptance/envelope.js';
import { judge, type Judgement, type Unit } from '../acceptance/judge.js';
import { readNetwork } from '../formats/read.js';
import { MAX_FILE_BYTES, type ReadOptions } from '../formats/reading.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import type { Plan } from '../plan/plan.js';
import { readBytes } from '../io/files.js';
import { sha256Of } from '../io/networks.js';
import { readAttempt } from './attempt-files.js';

export interface LotUnit extends Unit {
  readonly file: string;
  /** Counted from 1, for a unit that was saved under its serial number. */
  readonly attempt: number | null;
}

export interface BatchSettings {
  readonly plan: Plan;
  readonly read?: ReadOptions;
  /** Where to write a report for each unit, and which. */
  readonly unitReports?: { readonly folder: string; readonly html: boolean; readonly pdf: boolean };
}

/** A file, and the name that its reports get. */
export type Job = readonly [file: string, stem: string];

export interface Batch {
  readonly units: LotUnit[];
  readonly envelope: Envelope;
}

const SCRATCH = Buffer.allocUnsafe(4 * 2 ** 20);

export async function judgeBatch(
  jobs: readonly Job[],
  { plan, read, unitReports }: BatchSettings,
): Promise<Batch> {
  const units: LotUnit[] = [];
  const envelope = emptyEnvelope(plan);
  for (const [file, stem] of jobs) {
    const { unit, judgement, bytes } = judgeFile(file, plan, read);
    units.push(unit);
    if (!judgement || !bytes) continue;
    // One unit with its through and coupled traces exchanged would fill the panels.
    if (!unit.warnings.some(({ code }) => code === 'ports-swapped')) {
      widenEnvelope(
        envelope,
        judgement.comparison.traces.measured,
        judgement.comparison.traces.panels,
      );
    }
    if (unitReports) {
      const files = [{ path: file, sha256: sha256Of(bytes) }];
      const options = { name: unit.name, files, planText: plan.text };
      const { writeUnitReports } = await import('../io/certificates.js');
      await writeUnitReports(path.join(unitReports.folder, stem), judgement, options, unitReports);
    }
  }
  return { units, envelope };
}

/** Whatever goes wrong with one file is that unit's verdict. The bytes last until the next call. */
function judgeFile(
  file: string,
  plan: Plan,
  read?: ReadOptions,
): { unit: LotUnit; judgement?: Judgement; bytes?: Uint8Array } {
  let identity: Pick<LotUnit, 'name' | 'attempt'> = { name: path.basename(file), attempt: null };
  try {
    const bytes = readBytes(file, MAX_FILE_BYTES, SCRATCH);
    const { network, warnings } = readNetwork(bytes, file, read);
    const saved = readAttempt(network.comments);
    if (saved) identity = { name: saved.serial, attempt: saved.attempt };
    const judgement = judge(network, plan, { name: identity.name, warnings });
    return { unit: { ...judgement.unit, ...identity, file }, judgement, bytes };
  } catch (cause) {
    const known = cause instanceof VnaCompareError;
    const error = {
      code: known ? cause.code : 'internal',
      message: known ? cause.message : `${file}: ${messageOf(cause)}`,
    };
    return {
      unit: {
        ...identity,
        verdict: 'error',
        bands: [],
        checks: [],
        warnings: [],
        origin: null,
        error,
        file,
      },
    };
  }
}
