// The tray on disk. The .s4p files are the truth: each start judges them afresh, as `test` would.
import fs from 'node:fs';
import path from 'node:path';
import { hasLimits, withWarning, type Unit } from '../acceptance/judge.js';
import type { Reading } from '../formats/reading.js';
import { onFile, writeAtomically } from '../io/files.js';
import { isNetworkFile } from '../lot/files.js';
import { loadNetwork } from '../io/networks.js';
import type { ReportOptions } from '../io/reports.js';
import { saveAttempt } from '../lot/attempt-files.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import type { Plan } from '../plan/plan.js';
import { causesOf } from '../report/verdicts.js';
import { lockFolder } from './lock.js';
import type { Row, Tray } from './protocol.js';
import { recordPlan } from './records.js';
import { identify, standings, sweepOf, type Attempt, type Standing } from '../lot/attempts.js';
import {
  besideData,
  NO_NOTES,
  readNotes,
  recordOf,
  unitOptions,
  writeNotes,
  type UnitNotes,
} from '../lot/notes.js';
import { assess } from './view.js';

export interface Photo {
  readonly bytes: Uint8Array;
  readonly extension: NonNullable<UnitNotes['photo']>;
}

interface Entry extends Attempt {
  readonly row: Pick<Row, 'id' | 'serial' | 'attempt' | 'bands' | 'measuredAt'>;
  readonly notes: UnitNotes;
  /** Null where the plan has no limits, or the file cannot be judged; `error` then says why. */
  readonly unit: Unit | null;
  readonly error?: string;
}

function rowOf(entry: Entry, { supersededBy, doubts }: Standing<Entry>): Row {
  const doubt = doubts.get(entry);
  const unit = entry.unit && doubt ? withWarning(entry.unit, doubt) : entry.unit;
  return {
    ...entry.row,
    ...entry.notes,
    verdict: unit?.verdict ?? entry.verdict,
    causes: unit ? causesOf(unit) : entry.error === undefined ? [] : [entry.error],
    isLatest: !supersededBy.has(entry),
  };
}

export class BenchFolder {
  readonly close: () => void;
  readonly notices: string[] = [];
  private readonly entries = new Map<string, Entry>();

  constructor(
    readonly folder: string,
    private readonly plan: Plan,
  ) {
    this.close = lockFolder(folder);
    try {
      this.notices.push(...recordPlan(folder, plan));
      for (const id of onFile(folder, 'read', () => fs.readdirSync(folder))
        .filter(isNetworkFile)
        .sort()) {
        this.entries.set(id, this.judged(id, this.notesOf(id)));
      }
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get size(): number {
    return this.entries.size;
  }

  /** Returns once everything is on the disk. The raw data goes first, and stays even if the rest fails. */
  add(
    serial: string,
    capture: Reading,
    { operator, notes, photo }: { operator: string; notes: string; photo?: Photo },
  ): Row {
    const { file } = saveAttempt(this.folder, serial, capture.network);
    const written = { operator, notes, photo: photo?.extension ?? null };
    const entry = this.judged(path.basename(file), written);
    this.entries.set(entry.row.id, entry);
    if (photo) writeAtomically(besideData(file, photo.extension), photo.bytes, { replace: true });
    writeNotes(file, written, this.plan, entry.unit, capture.warnings);
    return rowOf(entry, this.standing());
  }

  tray(): Tray {
    const standing = this.standing();
    const timeOf = (row: Row): number => Date.parse(row.measuredAt ?? '') || 0;
    const rows = [...this.entries.values()].map((entry) => rowOf(entry, standing));
    rows.reverse().sort((a, b) => timeOf(b) - timeOf(a));
    return {
      planName: this.plan.name,
      hasLimits: hasLimits(this.plan),
      notices: this.notices,
      rows,
    };
  }

  /** Only a name that is in the tray becomes a path, so none can leave the folder. */
  fileOf(id: string): string {
    if (!this.entries.has(id))
      throw new VnaCompareError('usage', `There is no unit "${id}" in this folder.`);
    return path.join(this.folder, id);
  }

  load(id: string): { reading: Reading; options: ReportOptions } {
    const { network, warnings, sources } = loadNetwork(this.fileOf(id));
    const entry = this.entries.get(id) as Entry;
    const { supersededBy, doubts } = this.standing();
    const picture = entry.notes.photo && besideData(entry.file, entry.notes.photo);
    const files = [{ path: id, sha256: sources[0].sha256 }];
    return {
      reading: {
        network,
        warnings: [doubts.get(entry) ?? [], identify(id, network).warnings, warnings].flat(),
      },
      options: {
        ...unitOptions({ ...entry, record: recordOf(this.plan, entry.notes) }, files, this.plan),
        supersededBy: supersededBy.get(entry)?.attempt,
        photo: picture && fs.existsSync(picture) ? picture : undefined,
      },
    };
  }

  private standing(): Standing<Entry> {
    return standings([...this.entries.values()]);
  }

  private notesOf(id: string): UnitNotes {
    try {
      return readNotes(path.join(this.folder, id));
    } catch (error) {
      this.notices.push(messageOf(error));
      return NO_NOTES;
    }
  }

  private judged(id: string, { operator, notes, station, photo }: UnitNotes): Entry {
    const file = path.join(this.folder, id);
    const row = { id, serial: id, attempt: null, bands: [], measuredAt: null };
    let entry: Entry = {
      name: id,
      attempt: null,
      file,
      verdict: 'error',
      sweep: null,
      row,
      notes: { operator, notes, station, photo },
      unit: null,
    };
    try {
      const reading = loadNetwork(file);
      const [{ identity }, sweep] = [identify(file, reading.network), sweepOf(reading.network)];
      const { name: serial, attempt } = identity;
      entry = {
        ...entry,
        ...identity,
        sweep,
        row: { ...row, serial, attempt, measuredAt: sweep.measuredAt },
      };
      const { comparison, unit } = assess(reading, this.plan, serial);
      const bands = comparison.bands.map(({ shiftPercent, passband }) => ({
        shiftPercent,
        passband,
      }));
      return { ...entry, verdict: unit?.verdict ?? null, unit, row: { ...entry.row, bands } };
    } catch (error) {
      return { ...entry, error: messageOf(error) };
    }
  }
}
