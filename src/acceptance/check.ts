import { LIMIT_SLACK } from '../analysis/bands/runs.js';
import { orNull } from '../analysis/traces/series.js';

export type CheckVerdict = 'pass' | 'fail' | 'inconclusive';
export type Verdict = CheckVerdict | 'error';

export interface Check {
  /** Stable, such as `band1.minReturnLoss`. */
  readonly id: string;
  readonly name: string;
  readonly verdict: CheckVerdict;
  readonly value: number | null;
  readonly limit: number | null;
  /** `within` limits the size of a signed value. */
  readonly bound: 'min' | 'max' | 'within';
  /** How far the value lies on the good side of the limit. */
  readonly margin: number | null;
  /** Where the true value lies, by the error budget. An end that is open is null. */
  readonly interval: readonly [number | null, number | null] | null;
  readonly unit: 'dB' | '°' | '%' | 'Hz' | 'ns' | '';
  /** Where it is worst. */
  readonly frequencyHz: number | null;
  /** Why it is inconclusive, or what makes it fail. */
  readonly reason: string | null;
  /** Of a check on several terms, the worst, such as `S44`. */
  readonly term?: string;
  /** Of a group delay. */
  readonly apertureHz?: number;
}

export type CheckedLimit = Pick<Check, 'id' | 'name' | 'unit' | 'bound'> & {
  readonly limit: number;
};

export interface Evidence {
  readonly value: number | null;
  readonly frequencyHz?: number | null;
  /** The lowest and the highest that the true value may be; the value itself if left out. */
  readonly interval?: readonly [number, number];
  /** What forbids a pass, if anything does. */
  readonly noPass?: string | null;
  /** What forbids a fail. */
  readonly noFail?: string | null;
}

export const GUARD_BAND = 'it lies within the measurement uncertainty of the limit';

export const ONLY_INTERPOLATED =
  'only a value between two points misses the limit. Sweep more finely there';

export function marginOf(
  { bound, limit }: Pick<CheckedLimit, 'bound' | 'limit'>,
  value: number,
): number {
  return bound === 'min' ? value - limit : limit - (bound === 'max' ? value : Math.abs(value));
}

/** Half the last digit that a report shows: of two decimals, or for a frequency of five or six digits. */
function resolutionOf({ unit, limit }: CheckedLimit): number {
  return unit === 'Hz' ? Math.min(5e3, 5e-6 * limit) : 0.005;
}

/** An error that no report could show keeps no part from passing, but it fails none either. */
function intervalOf(
  subject: CheckedLimit,
  { value, interval }: Evidence,
): readonly [number, number] {
  if (value === null || !interval) return interval ?? [value ?? NaN, value ?? NaN];
  const resolution = resolutionOf(subject);
  const isUnseen = interval.every((end) => Math.abs(end - value) <= resolution);
  const missedBy = -marginOf(subject, value);
  const isNearMiss = missedBy > LIMIT_SLACK && missedBy <= resolution;
  return isUnseen && !isNearMiss ? [value, value] : interval;
}

/** A pass needs the whole interval inside the limit, and a fail the whole of it outside. */
export function decide(subject: CheckedLimit, evidence: Evidence): Check {
  const { value, noPass, noFail } = evidence;
  const { id, name, unit, limit, bound } = subject;
  const at = (x: number): number => marginOf(subject, x);
  const [low, high] = intervalOf(subject, evidence);
  const least = Math.min(at(low), at(high));
  const most = bound === 'within' && low < 0 && high > 0 ? limit : Math.max(at(low), at(high));
  const margin = value === null ? null : at(value);
  // Written so that a NaN neither passes nor fails.
  const passes = least >= -LIMIT_SLACK && margin !== null && !noPass;
  const fails = most < -LIMIT_SLACK && !noFail;
  const doubt = (margin !== null && margin < 0 ? noFail : null) ?? noPass ?? noFail ?? GUARD_BAND;
  return {
    id,
    name,
    unit,
    bound,
    limit,
    verdict: fails ? 'fail' : passes ? 'pass' : 'inconclusive',
    value,
    margin,
    interval: value !== null && low < high ? [orNull(low), orNull(high)] : null,
    frequencyHz: evidence.frequencyHz ?? null,
    reason: passes || fails ? null : doubt,
  };
}

/** A check that has a verdict and no number. */
export function condition(
  id: string,
  name: string,
  verdict: CheckVerdict,
  reason: string | null,
): Check {
  const blank = { value: null, limit: null, margin: null, interval: null, frequencyHz: null };
  return { id, name, unit: '', bound: 'min', verdict, ...blank, reason };
}

/** One that says that the data is in doubt. */
export function isDataCheck({ id }: Check): boolean {
  return id.startsWith('data.');
}

const WORST_FIRST: readonly Verdict[] = ['error', 'fail', 'inconclusive', 'pass'];

/** Nothing judged is nothing passed. */
export function worstVerdict(items: readonly { readonly verdict: Verdict }[]): Verdict {
  return (
    WORST_FIRST.find((worst) => items.some(({ verdict }) => verdict === worst)) ?? 'inconclusive'
  );
}

/** By its verdict, and then by its margin. */
export function worstCheck<T extends Check>(checks: readonly T[]): T {
  const verdict = worstVerdict(checks);
  return checks
    .filter((check) => check.verdict === verdict)
    .reduce((a, b) => ((b.margin ?? Infinity) < (a.margin ?? Infinity) ? b : a));
}
