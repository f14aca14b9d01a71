// Which file counts for which unit. `test` and the bench both go by these rules.
import path from 'node:path';
import { worstVerdict, type Verdict } from '../acceptance/check.js';
import { isHeldByStation } from '../acceptance/check-standard.js';
import type { Unit } from '../acceptance/judge.js';
import type { FirstPasses } from '../acceptance/statistics.js';
import type { SourceFile } from '../correction/standards.js';
import { namesIn } from '../io/files.js';
import { groupBy } from '../network/groups.js';
import { inPieces, kernels } from '../network/kernels.js';
import type { Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import type { Warning } from '../network/warnings.js';
import type { Voiding } from '../report/record.js';
import { safeStem, serialKey } from './serials.js';
import { voidFileOf } from './voids.js';

/** Whose sweep a file holds. */
export interface Identity {
  /** The serial number, or for a file that was not saved under one, its name. */
  readonly name: string;
  /** Counted from 1, for a unit that was saved under its serial number. */
  readonly attempt: number | null;
}

/** What the rules need to know of a sweep. */
export interface SweepIdentity {
  readonly simulated: boolean;
  readonly measuredAt: string | null;
  /** One for all its data, and of a set one for each file. Each is equal for equal data. */
  readonly digests: readonly string[];
}

export interface Attempt extends Identity {
  readonly file: string;
  readonly verdict: Verdict | null;
  /** Null if the file could not be read. */
  readonly sweep: SweepIdentity | null;
  /** A voided attempt counts for nothing, and supersedes none. */
  readonly voiding: Voiding | null;
}

/** A file whose name and header disagree stands alone, so that no retest of either can hide it. */
export function identify(
  file: string,
  network: Network,
): { identity: Identity; warnings: Warning[] } {
  const saved = provenanceOf(network).attempt;
  const alone = { name: path.basename(file), attempt: null };
  if (!saved) return { identity: alone, warnings: [] };
  const name = saved.serial.trim();
  if (
    path.parse(file).name.toLowerCase() ===
    `${safeStem(saved.serial)}.${saved.attempt}`.toLowerCase()
  )
    return { identity: { name, attempt: saved.attempt }, warnings: [] };
  const message = `The file was renamed: its header says that it is attempt ${saved.attempt} of ${name}. It counts as a unit of its own, under its file name.`;
  return { identity: alone, warnings: [{ code: 'renamed', message }] };
}

/** A cryptographic hash would cost a tenth of a lot's time. */
function digestOf(values: Float64Array): string {
  let hash = BigInt(values.length);
  inPieces(values, 2, (at, end) => (hash = kernels.hashOn(hash, at, end)));
  return String(hash);
}

export function sweepIdentityOf(
  network: Network,
  parts: readonly SourceFile[] = [],
): SweepIdentity {
  const { simulated, measuredAt } = provenanceOf(network).origin;
  return {
    simulated,
    measuredAt,
    digests: [digestOf(network.s), ...parts.map(({ sha256 }) => sha256)],
  };
}

/** The attempts of a unit lie in one folder. */
function unitKey({ file, name, attempt }: Attempt): string {
  return attempt === null
    ? path.resolve(file)
    : `${path.resolve(path.dirname(file))}\0${serialKey(name)}`;
}

function highest<T>(items: readonly T[], rank: (item: T) => number): T[] {
  const top = items.reduce((most, item) => Math.max(most, rank(item)), -Infinity);
  return items.filter((item) => rank(item) === top);
}

/** The last one that was measured. A simulated attempt counts only where there is no other. */
function standingOf<T extends Attempt>(attempts: readonly T[]): T {
  const real = highest(attempts, ({ sweep }) => (sweep?.simulated ? 0 : 1));
  const timeOf = ({ sweep }: Attempt): number => Date.parse(sweep?.measuredAt ?? '');
  // Two spellings of a serial number may each have been numbered from 1.
  const spellings = new Set(
    real.map(({ file }) => path.basename(file).split('.')[0].toLowerCase()),
  );
  const byTime = spellings.size > 1 && real.every((own) => timeOf(own) > 0);
  const last = highest(byTime ? highest(real, timeOf) : real, ({ attempt }) => attempt ?? 0);
  const worst = worstVerdict(last.map(({ verdict }) => ({ verdict: verdict ?? 'pass' })));
  return last.find(({ verdict }) => verdict === worst) ?? last[0];
}

export interface Standing<T> {
  /** For each attempt that does not count, the one that does. */
  readonly supersededBy: ReadonlyMap<T, T>;
  /** For each attempt that cannot pass, whatever its data shows. */
  readonly doubts: ReadonlyMap<T, Warning>;
}

export function standings<T extends Attempt>(all: readonly T[]): Standing<T> {
  const attempts = all.filter(({ voiding }) => !voiding);
  const supersededBy = new Map<T, T>();
  for (const ofUnit of groupBy(attempts, unitKey)) {
    const standing = ofUnit.length > 1 ? standingOf(ofUnit) : ofUnit[0];
    for (const attempt of ofUnit) if (attempt !== standing) supersededBy.set(attempt, standing);
  }
  return { supersededBy, doubts: new Map([...laterAttempts(attempts), ...duplicates(attempts)]) };
}

/**
 * The units whose first attempt passed. One that was voided, or that only the check standard kept from
 * a verdict, was no attempt. One that was not given cannot be said to have passed.
 */
export function countFirstPasses<T extends Attempt & { readonly unit: Unit | null }>(
  all: readonly T[],
  { supersededBy, doubts }: Standing<T>,
): FirstPasses {
  const numberOf = ({ attempt }: Attempt): number => attempt ?? 1;
  const isHeld = (own: T): boolean =>
    own.unit !== null && isHeldByStation(own.unit) && !doubts.has(own);
  const outcomes = groupBy(all, unitKey).map((ofUnit) => {
    const standing = ofUnit.find((own) => !own.voiding && !supersededBy.has(own));
    if (!standing) return null;
    const counted = ofUnit.filter(
      (own) => !own.voiding && !isHeld(own) && own.sweep?.simulated === standing.sweep?.simulated,
    );
    const first = highest(counted, (own) => -numberOf(own)).at(0);
    const number = numberOf(first ?? standing);
    const isEveryEarlierKnown = ofUnit.filter((own) => numberOf(own) < number).length >= number - 1;
    if (!isEveryEarlierKnown) return null;
    if (!first) return 'untried';
    return first.verdict === 'pass' && !doubts.has(first) ? 'passed' : null;
  });
  const count = (outcome: keyof FirstPasses): number =>
    outcomes.filter((own) => own === outcome).length;
  return { passed: count('passed'), untried: count('untried') };
}

function duplicates<T extends Attempt>(attempts: readonly T[]): (readonly [T, Warning])[] {
  const held = attempts.flatMap((attempt) =>
    (attempt.sweep?.digests ?? []).map((digest) => ({ attempt, digest })),
  );
  return groupBy(held, ({ digest }) => digest).flatMap((alike) => {
    const units =
      alike.length > 1
        ? groupBy(
            alike.map(({ attempt }) => attempt),
            unitKey,
          )
        : [];
    const more = units.length > 2 ? ` and ${units.length - 2} more` : '';
    return (units.length > 1 ? units : []).flatMap((ofUnit, k) => {
      const message = `It holds the very same data as ${units[k === 0 ? 1 : 0][0].name}${more}, so it is not known whose sweep this is. Measure each of them again.`;
      return ofUnit.map((attempt) => [attempt, { code: 'duplicate-data', message }] as const);
    });
  });
}

/** A later attempt that lies beside a file, and was not given or cannot be read, may be a failure. */
function laterAttempts<T extends Attempt>(attempts: readonly T[]): (readonly [T, Warning])[] {
  const saved = attempts.filter(({ attempt }) => attempt !== null);
  const partsOf = (name: string): string[] =>
    /^(.*)\.(\d+)\.s\d+p$/is.exec(name.toLowerCase())?.slice(1) ?? [];
  return groupBy(saved, ({ file }) => path.resolve(path.dirname(file))).flatMap((inFolder) => {
    const known = new Set(inFolder.map(({ file }) => path.basename(file)));
    const names = new Set(namesIn(path.dirname(inFolder[0].file)));
    const others = [...names].filter((name) => !known.has(name) && !names.has(voidFileOf(name)));
    const byStem = new Map(
      groupBy(others, (name) => partsOf(name)[0]).map((own) => [partsOf(own[0])[0], own]),
    );
    return inFolder.flatMap((own) => {
      const [stem, attempt] = partsOf(path.basename(own.file));
      const later = byStem.get(stem)?.find((name) => Number(partsOf(name)[1]) > Number(attempt));
      const message = `${later} is a later attempt, and was not judged with it.`;
      return later === undefined ? [] : [[own, { code: 'later-attempt', message }] as const];
    });
  });
}
