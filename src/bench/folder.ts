// The tray on disk. The .s4p files are the truth: each start judges them afresh, as `test` would.
import fs from 'node:fs';
import path from 'node:path';
import { hasLimits, type Unit } from '../acceptance/judge.js';
import type { Reading } from '../formats/reading.js';
import { onFile, writeAtomically } from '../io/files.js';
import { isNetworkFile } from '../lot/files.js';
import { loadNetwork, type LoadedNetwork } from '../io/networks.js';
import type { ReportOptions } from '../io/reports.js';
import { readAttempt, saveAttempt } from '../lot/attempt-files.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import type { Plan } from '../plan/plan.js';
import { causesOf } from '../report/verdicts.js';
import { lockFolder } from './lock.js';
import type { Row, Tray } from './protocol.js';
import { readNotes, recordPlan, writeNotes, type UnitNotes } from './records.js';
import { assess } from './view.js';

export interface Photo {
  readonly bytes: Uint8Array;
  readonly extension: NonNullable<UnitNotes['photo']>;
}

type Entry = Omit<Row, 'isLatest'> & UnitNotes;

const NO_NOTES: UnitNotes = { operator: '', notes: '', photo: null };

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
        this.entries.set(id, this.judged(id, this.notesOf(id)).entry);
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
    const id = path.basename(saveAttempt(this.folder, serial, capture.network).file);
    const written = { operator, notes, photo: photo?.extension ?? null };
    const { entry, unit } = this.judged(id, written);
    this.entries.set(id, entry);
    if (photo)
      writeAtomically(`${this.baseOf(id)}.${photo.extension}`, photo.bytes, { replace: true });
    writeNotes(this.baseOf(id), written, this.plan, unit, capture.warnings);
    return { ...entry, isLatest: true };
  }

  tray(): Tray {
    const entries = [...this.entries.values()];
    const last = new Map<string, number>();
    for (const { serial, attempt } of entries)
      last.set(serial, Math.max(attempt ?? 0, last.get(serial) ?? 0));
    const timeOf = (row: Row): number => Date.parse(row.measuredAt ?? '') || 0;
    const rows = entries.map((entry) => ({
      ...entry,
      isLatest: entry.attempt === null || entry.attempt === last.get(entry.serial),
    }));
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

  load(id: string): { reading: LoadedNetwork; options: ReportOptions } {
    const reading = loadNetwork(this.fileOf(id));
    const { serial, attempt, operator, notes, photo } = this.entries.get(id) as Entry;
    const facts = Object.entries({
      Attempt: String(attempt ?? ''),
      Operator: operator,
      Notes: notes,
    }).filter(([, text]) => text !== '');
    const picture = photo === null ? undefined : `${this.baseOf(id)}.${photo}`;
    const files = [{ path: id, sha256: reading.sources[0].sha256 }];
    return {
      reading,
      options: {
        name: serial,
        files,
        planText: this.plan.text,
        facts,
        photo: picture && fs.existsSync(picture) ? picture : undefined,
      },
    };
  }

  private baseOf(id: string): string {
    return path.join(this.folder, path.parse(id).name);
  }

  private notesOf(id: string): UnitNotes {
    try {
      return readNotes(this.baseOf(id)) ?? NO_NOTES;
    } catch (error) {
      this.notices.push(messageOf(error));
      return NO_NOTES;
    }
  }

  private judged(
    id: string,
    { operator, notes, photo }: UnitNotes,
  ): { entry: Entry; unit: Unit | null } {
    let entry: Entry = {
      id,
      serial: id,
      attempt: null,
      verdict: 'error',
      causes: [],
      bands: [],
      measuredAt: null,
      operator,
      notes,
      photo,
    };
    try {
      const reading = loadNetwork(path.join(this.folder, id));
      entry = { ...entry, ...readAttempt(reading.network.comments) };
      const { comparison, unit } = assess(reading, this.plan, entry.serial);
      const bands = comparison.bands.map(({ shiftPercent, passband }) => ({
        shiftPercent,
        passband,
      }));
      const { measuredAt } = comparison.origin;
      return {
        entry: {
          ...entry,
          verdict: unit?.verdict ?? null,
          causes: unit ? causesOf(unit) : [],
          bands,
          measuredAt,
        },
        unit,
      };
    } catch (error) {
      return { entry: { ...entry, causes: [messageOf(error)] }, unit: null };
    }
  }
}
