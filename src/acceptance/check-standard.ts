// What a station's check standard says of a unit: the last check before the unit was measured decides.
import type { Origin } from '../network/origin.js';
import { doubtOf, type Warning } from '../network/warnings.js';
import type { CheckStandard } from '../plan/plan.js';
import type { Check, Verdict } from './check.js';

const MS_PER_HOUR = 3_600_000;

export interface StationCheck {
  readonly serial: string;
  readonly attempt: number;
  readonly measuredAt: string;
  readonly verdict: Verdict;
  readonly simulated: boolean;
}

export interface StationState {
  readonly lastCheck: StationCheck | null;
  readonly warnings: readonly Warning[];
}

export function stationCheckInWords({
  serial,
  attempt,
  measuredAt,
  verdict,
  simulated,
}: StationCheck): string {
  return `${serial}, check ${attempt} of ${measuredAt}: ${verdict}${simulated ? ' (simulated)' : ''}`;
}

/** `log` is in the order of measurement. A simulated check says nothing of a real station. */
export function stationStateAt(
  { measuredAt, simulated }: Pick<Origin, 'measuredAt' | 'simulated'>,
  log: readonly StationCheck[],
  { serial, everyHours }: CheckStandard,
): StationState {
  const atMs = Date.parse(measuredAt ?? '');
  const checks = log.filter((check) => simulated || !check.simulated);
  const lastCheck = checks.findLast((check) => Date.parse(check.measuredAt) <= atMs) ?? null;
  const next = checks.find((check) => Date.parse(check.measuredAt) > atMs);
  const warn = (code: Warning['code'], message: string): StationState => ({
    lastCheck,
    warnings: [{ code, message }],
  });
  const remedy = `Measure ${serial} into this folder, and then the unit.`;
  if (Number.isNaN(atMs))
    return warn(
      'check-overdue',
      'The file does not say when it was measured, so no check of the station covers it.',
    );
  if (!lastCheck)
    return warn('check-overdue', `The check standard had not been measured. ${remedy}`);
  const last = stationCheckInWords(lastCheck);
  if (lastCheck.verdict !== 'pass')
    return warn(
      'check-failed',
      `The last check did not pass (${last}). Put the station right. ${remedy}`,
    );
  if (atMs - Date.parse(lastCheck.measuredAt) > everyHours * MS_PER_HOUR)
    return warn(
      'check-overdue',
      `The last check (${last}) was over ${Number(everyHours.toPrecision(3))} h old. ${remedy}`,
    );
  if (next && next.verdict !== 'pass')
    return warn(
      'check-failed-since',
      `The next check did not pass (${stationCheckInWords(next)}), so the station may have drifted before this unit was measured.`,
    );
  return { lastCheck, warnings: [] };
}

const STATION_DOUBTS = (['check-overdue', 'check-failed'] as const).flatMap(
  (code) => doubtOf({ code }) ?? [],
);

/** Whether only the check standard kept it from a verdict, which says nothing of the part. */
export function isHeldByStation({
  verdict,
  checks,
}: {
  readonly verdict: Verdict;
  readonly checks: readonly Check[];
}): boolean {
  return (
    verdict === 'inconclusive' &&
    checks.every(
      (check) =>
        check.verdict === 'pass' || STATION_DOUBTS.some(({ cause }) => cause === check.reason),
    )
  );
}
