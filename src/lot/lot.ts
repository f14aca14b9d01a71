import { worstVerdict, type Verdict } from '../acceptance/check.js';
import { emptyEnvelope, widenEnvelope, type Envelope } from '../acceptance/envelope.js';
import { requireLimits, withWarning } from '../acceptance/judge.js';
import { summarize, type FirstPasses, type LotSummary } from '../acceptance/statistics.js';
import { prepare } from '../analysis/prepared.js';
import type { ReadOptions } from '../formats/reading.js';
import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';
import { voidingInWords, type Voiding } from '../report/record.js';
import { countFirstPasses, standings } from './attempts.js';
import type { Judged, LotUnit } from './batch.js';
import { callRoll } from './expected.js';
import { listLot } from './files.js';
import { withdrawUnitReports } from './stale-reports.js';
import { inBatches } from './threads.js';
import { writeReportsOfLot, type Work } from './unit-reports.js';

export interface Lot {
  readonly plan: Plan;
  /** That of the worst unit. */
  readonly verdict: Verdict;
  /** In the order of the files. Of a unit that was retested, only the attempt that counts is here. */
  readonly units: readonly LotUnit[];
  readonly earlierAttempts: readonly Pick<LotUnit, 'name' | 'attempt' | 'file' | 'verdict'>[];
  /** Attempts that were struck from the lot at the bench, with the verdict that their data has. */
  readonly voided: readonly (Lot['earlierAttempts'][number] & Voiding)[];
  readonly summary: LotSummary;
  /** Of every file that could be read, earlier attempts included. */
  readonly envelope: Envelope;
  readonly warnings: readonly Warning[];
}

export interface LotOptions extends Work {
  /** Where to write a report for each unit, and which. */
  readonly unitReports?: { readonly folder: string; readonly html: boolean; readonly pdf: boolean };
  /** Only the lot report draws the envelope of the traces. */
  readonly skipsEnvelope?: boolean;
  /** The serial numbers that the lot should hold. One that was never measured is inconclusive. */
  readonly expected?: readonly string[];
}

/** How a lot was judged. It differs from run to run, so it is kept out of the lot. */
export interface LotRun {
  readonly startedAt: Date;
  readonly secondsByFile: ReadonlyMap<string, number>;
  readonly read?: ReadOptions;
}

const runs = new WeakMap<Lot['units'], LotRun>();

export function runOf({ units }: Lot): LotRun {
  return runs.get(units) ?? { startedAt: new Date(), secondsByFile: new Map() };
}

/** Judges files, and the files in folders. The result does not depend on the number of threads. */
export async function testLot(
  paths: readonly string[],
  plan: Plan,
  options: LotOptions = {},
): Promise<Lot> {
  requireLimits(plan);
  const { read, threads, unitReports, skipsEnvelope } = options;
  const startedAt = new Date();
  if (paths.length === 0) throw new VnaCompareError('usage', 'Give at least one file or folder.');
  const { sources, warnings } = listLot(paths, plan, read);
  if (unitReports) warnings.push(...withdrawUnitReports(unitReports.folder, sources).warnings);

  const judged = new Array<Judged>(sources.length);
  const envelope = emptyEnvelope(plan);
  const { panels } = prepare(plan).panelSet;
  let done = 0;
  await inBatches(sources, { plan, read, skipsEnvelope }, threads, (batch, first) => {
    batch.judged.forEach((own, k) => (judged[first + k] = own));
    for (const edge of [batch.envelope.low, batch.envelope.high])
      widenEnvelope(envelope, edge, panels);
    options.onProgress?.((done += batch.judged.length), sources.length);
  });

  const {
    units: measured,
    earlierAttempts,
    voided,
    firstPasses,
    warnings: ofAttempts,
  } = unitsOf(judged);
  const roll = callRoll(measured, options.expected, plan);
  const units = [...measured, ...roll.missing];
  if (units.length === 0)
    throw new VnaCompareError(
      'usage',
      `Nothing is left to judge, as every attempt is void. ${voided[0].file} was ${voidingInWords(voided[0])}`,
    );
  const lot = {
    plan,
    verdict: worstVerdict(units),
    units,
    earlierAttempts,
    voided,
    summary: summarize(units, firstPasses),
    envelope,
    warnings: [...warnings, ...ofAttempts, ...roll.warnings],
  };
  runs.set(units, {
    startedAt,
    read,
    secondsByFile: new Map(judged.map(({ unit, seconds }) => [unit.file, seconds])),
  });
  if (unitReports) await writeReportsOfLot(lot, unitReports, options);
  return lot;
}

function unitsOf(
  judged: readonly Judged[],
): Pick<Lot, 'units' | 'earlierAttempts' | 'voided' | 'warnings'> & { firstPasses: FirstPasses } {
  const attempts = judged.map(({ unit, sweep, voiding }) => {
    const { name, attempt, file, verdict } = unit;
    return { name, attempt, file, verdict, unit, sweep, voiding };
  });
  const { supersededBy, doubts } = standings(attempts);
  const units = attempts
    .filter((attempt) => !attempt.voiding && !supersededBy.has(attempt))
    .map((attempt) => {
      const doubt = doubts.get(attempt);
      return doubt ? withWarning(attempt.unit, doubt) : attempt.unit;
    });
  const earlier = attempts.filter((attempt) => supersededBy.has(attempt));
  const overruled = [...supersededBy].some(
    ([own, standing]) => own.sweep?.simulated && !standing.sweep?.simulated,
  );
  const simulated = units.filter(({ origin }) => origin?.simulated);
  const warnings: Warning[] = [];
  if (earlier.length > 0) {
    const rule = overruled ? ', and a simulated attempt never replaces a measured one' : '';
    warnings.push({
      code: 'retests',
      message: `Only the last attempt of each serial number counts${rule}. Attempts left out: ${earlier.length}.`,
    });
  }
  const voided = attempts.flatMap(({ name, attempt, file, verdict, voiding }) =>
    voiding ? [{ name, attempt, file, verdict, ...voiding }] : [],
  );
  for (const own of voided)
    warnings.push({
      code: 'voided',
      message: `${own.name}, attempt ${own.attempt ?? 1} (${own.verdict}), does not count. It was ${voidingInWords(own)}`,
    });
  if (simulated.length > 0) {
    const which =
      units.length === 1
        ? simulated[0].name
        : `${simulated.length} of the ${units.length} units, such as ${simulated[0].name}`;
    warnings.push({
      code: 'simulated-units',
      message: `Simulated data, not a measurement: ${which}.`,
    });
  }
  return {
    units,
    earlierAttempts: earlier.map(({ name, attempt, file, verdict }) => ({
      name,
      attempt,
      file,
      verdict,
    })),
    voided,
    firstPasses: countFirstPasses(attempts, { supersededBy, doubts }),
    warnings,
  };
}
