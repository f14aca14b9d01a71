// The tray on disk. The .s4p files are the truth: each start judges them afresh, as `test` would.
import fs from 'node:fs';
import path from 'node:path';
import { stationStateAt } from '../acceptance/check-standard.js';
import { hasLimits, withWarning, type Unit } from '../acceptance/judge.js';
import { preparerOf } from '../analysis/prepared.js';
import type { Reading } from '../formats/reading.js';
import { onFile, writeAtomically } from '../io/files.js';
import { loadNetwork } from '../io/networks.js';
import { movedInWords, type Withdrawal } from '../io/outputs.js';
import type { ReportOptions } from '../io/reports.js';
import { attemptFiles, saveAttempt } from '../lot/attempt-files.js';
import {
  countFirstPasses,
  identify,
  standings,
  sweepIdentityOf,
  type Attempt,
  type Standing,
} from '../lot/attempts.js';
import {
  logCheck,
  readCheckLog,
  standardNamed,
  stationStatesOf,
  type StationStates,
} from '../lot/check-log.js';
import { isNetworkFile } from '../lot/files.js';
import {
  besideData,
  NO_NOTES,
  readNotes,
  recordOf,
  unitOptions,
  writeNotes,
  type UnitNotes,
} from '../lot/notes.js';
import { withdrawVerdictsOf } from '../lot/report-files.js';
import { checkSerial, serialKey } from '../lot/serials.js';
import { readVoiding, writeVoiding } from '../lot/voids.js';
import { messageOf, refuseFirst, VnaCompareError } from '../network/errors.js';
import { rememberingLast } from '../network/remember.js';
import type { CheckStandard, Plan } from '../plan/plan.js';
import { voidingInWords, type Voiding } from '../report/record.js';
import { briefly, causesOf, doubtsOf } from '../report/verdicts.js';
import { couponsIn } from './coupons.js';
import { lockFolder } from './lock.js';
import type { Tray, TrayRow } from './protocol.js';
import { copyNameOf, recordPlan } from './records.js';
import { assess } from './view.js';

export interface Photo {
  readonly bytes: Uint8Array;
  readonly extension: NonNullable<UnitNotes['photo']>;
}

interface Entry extends Attempt {
  readonly row: Pick<TrayRow, 'id' | 'serial' | 'attempt' | 'bands' | 'measuredAt'>;
  readonly notes: UnitNotes;
  /** Null where the plan has no limits, or the file cannot be judged; `error` then says why. */
  readonly unit: Unit | null;
  readonly error?: string;
}

function rowOf(entry: Entry, { supersededBy, doubts }: Standing<Entry>): TrayRow {
  const doubt = doubts.get(entry);
  const unit = entry.unit && doubt ? withWarning(entry.unit, doubt) : entry.unit;
  return {
    ...entry.row,
    ...entry.notes,
    verdict: unit?.verdict ?? entry.verdict,
    causes: unit ? causesOf(unit, briefly) : entry.error === undefined ? [] : [entry.error],
    doubts: unit ? doubtsOf(unit, briefly) : [],
    isLatest: !entry.voiding && !supersededBy.has(entry),
    voiding: entry.voiding,
  };
}

export class BenchFolder {
  readonly close: () => void;
  readonly notices: string[] = [];
  private readonly preparerFor = rememberingLast(preparerOf);
  private stationAt: StationStates;
  private readonly entries = new Map<string, Entry>();

  constructor(
    readonly folder: string,
    private plan: Plan,
  ) {
    this.stationAt = stationStatesOf(plan);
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

  /** Judges every unit again. The plan's paths start at this folder, so its copy here can be given to `test`. */
  usePlan(plan: Plan): void {
    recordPlan(this.folder, plan);
    this.plan = plan;
    for (const [id, { notes }] of this.entries) this.entries.set(id, this.judged(id, notes));
    const copy = path.join(this.folder, copyNameOf(plan));
    this.notices.splice(
      0,
      Infinity,
      `All units are now judged with these coupons. Give --plan ${copy} to test, and to the bench when you start it again.`,
    );
  }

  /** The attempt that counts for a serial number, if it is in the tray. */
  rowCountingFor(serial: string): TrayRow | undefined {
    return this.tray().rows.find(
      (row) => row.isLatest && row.attempt !== null && serialKey(row.serial) === serialKey(serial),
    );
  }

  /** Its files stay as they are, and a record beside them says that it does not count. */
  void(
    id: string,
    why: Pick<Voiding, 'reason' | 'operator'>,
    renamedTo: string | null = null,
  ): TrayRow {
    const entry = this.countedEntry(id);
    const voiding = { ...why, voidedAt: new Date().toISOString(), renamedTo };
    this.warnOf(
      withdrawVerdictsOf(
        this.folder,
        [entry, ...attemptFiles(this.folder, entry.name)].map(({ file }) => ({
          file,
          name: entry.name,
        })),
      ),
    );
    writeVoiding(entry.file, voiding);
    this.entries.set(id, { ...entry, voiding });
    return rowOf({ ...entry, voiding }, this.standing());
  }

  /** Saves a copy under the right serial number, and then voids the original. Until then, neither of the two can pass. */
  rename(id: string, serial: string, why: Pick<Voiding, 'reason' | 'operator'>): TrayRow {
    checkSerial(serial);
    const { file, name, notes, sweep } = this.countedEntry(id);
    const known = this.rowCountingFor(serial);
    refuseFirst([
      [
        standardNamed(serial, this.plan) !== null,
        `${serial} is the check standard. Void this attempt, and measure the standard.`,
      ],
      [serialKey(serial) === serialKey(name), `${name} has that serial number already.`],
      [
        known !== undefined &&
          !(Date.parse(known.measuredAt ?? '') < Date.parse(sweep?.measuredAt ?? '')),
        `${known?.serial} has been measured since, and this older sweep must not replace that one. Void this attempt instead.`,
      ],
    ]);
    const picture = notes.photo && besideData(file, notes.photo);
    const row = this.add(serial, loadNetwork(file), {
      operator: notes.operator,
      notes: [notes.notes, `Saved as ${name}, and renamed: ${why.reason}`]
        .filter(Boolean)
        .join('; '),
      photo:
        notes.photo && picture && fs.existsSync(picture)
          ? { bytes: fs.readFileSync(picture), extension: notes.photo }
          : undefined,
    });
    this.void(id, why, row.serial);
    return rowOf(this.entries.get(row.id) as Entry, this.standing());
  }

  private countedEntry(id: string): Entry {
    const entry = this.entries.get(path.basename(this.fileOf(id))) as Entry;
    if (!entry.voiding) return entry;
    throw new VnaCompareError(
      'usage',
      `${entry.name} was already ${voidingInWords(entry.voiding)}`,
    );
  }

  /** Returns once everything is on the disk. The raw data goes first, and stays even if the rest fails. */
  add(
    serial: string,
    capture: Reading,
    { operator, notes, photo }: { operator: string; notes: string; photo?: Photo },
  ): TrayRow {
    // The log is read afresh, as this sweep or another program may add a check.
    this.stationAt = stationStatesOf(this.plan);
    const standard = standardNamed(serial, this.plan);
    if (standard) return this.addCheck(standard, capture, operator);
    const { file, ...withdrawal } = saveAttempt(this.folder, serial, capture.network);
    this.warnOf(withdrawal);
    const written = { operator, notes, photo: photo?.extension ?? null };
    const entry = this.judged(path.basename(file), written);
    this.entries.set(entry.row.id, entry);
    if (photo) writeAtomically(besideData(file, photo.extension), photo.bytes, { replace: true });
    writeNotes(file, written, this.plan, entry.unit, capture.warnings);
    return rowOf(entry, this.standing());
  }

  /** The check standard is no unit, so its row is only for the outcome, and is not in the tray. */
  private addCheck(standard: CheckStandard, capture: Reading, operator: string): TrayRow {
    const { file, attempt, unit, withdrawal } = logCheck(this.folder, standard, capture, operator);
    this.warnOf(withdrawal);
    return {
      id: path.basename(file),
      serial: standard.plan.name,
      attempt,
      isLatest: false,
      voiding: null,
      verdict: unit.verdict,
      causes: causesOf(unit, briefly),
      doubts: doubtsOf(unit, briefly),
      bands: [],
      measuredAt: unit.origin?.measuredAt ?? null,
      operator,
      notes: '',
    };
  }

  /** The check is logged by now, so a chart that cannot be written is only a notice. */
  async chartChecks(standard: CheckStandard): Promise<void> {
    const { writeCheckReport } = await import('../lot/check-report.js');
    await writeCheckReport(this.folder, standard).catch((error: unknown) =>
      this.notices.push(messageOf(error)),
    );
  }

  /** What would keep a unit from passing, if it were measured now. */
  private stationNotices(): string[] {
    const { checkStandard } = this.plan;
    if (!checkStandard) return [];
    const now = { measuredAt: new Date().toISOString(), simulated: true };
    const { warnings } = stationStateAt(
      now,
      readCheckLog(this.folder, checkStandard),
      checkStandard,
    );
    return warnings.map(({ message }) => `No unit can pass. ${message}`);
  }

  tray(): Tray {
    const standing = this.standing();
    const timeOf = (row: TrayRow): number => Date.parse(row.measuredAt ?? '') || 0;
    const rows = [...this.entries.values()].map((entry) => rowOf(entry, standing));
    rows.reverse().sort((a, b) => timeOf(b) - timeOf(a));
    return {
      planName: this.plan.name,
      hasLimits: hasLimits(this.plan),
      notices: [...this.stationNotices(), ...this.notices],
      firstPasses: countFirstPasses([...this.entries.values()], standing).passed,
      rows,
      coupons: couponsIn(this.folder),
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
    const station = this.stationAt(entry.file, network);
    const files = [{ path: id, sha256: sources[0].sha256 }];
    return {
      reading: {
        network,
        warnings: [
          doubts.get(entry) ?? [],
          station?.warnings ?? [],
          identify(id, network).warnings,
          warnings,
        ].flat(),
      },
      options: {
        ...unitOptions(
          { ...entry, record: recordOf(this.plan, entry.notes), lastCheck: station?.lastCheck },
          files,
          this.plan,
        ),
        supersededBy: supersededBy.get(entry)?.attempt,
        voiding: entry.voiding,
        photo: picture && fs.existsSync(picture) ? picture : undefined,
      },
    };
  }

  private warnOf({ moved, warnings }: Withdrawal): void {
    if (moved.length > 0)
      this.notices.push(movedInWords(moved.map((file) => path.relative(this.folder, file))));
    this.notices.push(...warnings.map(({ message }) => message));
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
      voiding: null,
      row,
      notes: { operator, notes, station, photo },
      unit: null,
    };
    try {
      entry = { ...entry, voiding: readVoiding(file) };
      const reading = loadNetwork(file);
      const [{ identity }, sweep] = [
        identify(file, reading.network),
        sweepIdentityOf(reading.network),
      ];
      const { name: serial, attempt } = identity;
      entry = {
        ...entry,
        ...identity,
        sweep,
        row: { ...row, serial, attempt, measuredAt: sweep.measuredAt },
      };
      const warnings = [
        ...(this.stationAt(file, reading.network)?.warnings ?? []),
        ...reading.warnings,
      ];
      const { comparison, unit } = assess(
        { ...reading, warnings },
        this.preparerFor(this.plan),
        serial,
      );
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
