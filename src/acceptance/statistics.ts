import { isCut } from '../analysis/bands/passband.js';
import { LIMIT_SLACK } from '../analysis/bands/runs.js';
import { fitLine } from '../network/linear-fit.js';
import { mean, median, SIGMA_PER_MEDIAN } from '../network/numeric.js';
import {
  GUARD_BAND,
  ONLY_INTERPOLATED,
  isDataCheck,
  marginOf,
  type Check,
  type Verdict,
} from './check.js';
import {
  capabilityIndex,
  controlLimitsOf,
  FREEDOM_PER_STEP,
  type CapabilityIndex,
  type ControlLimits,
} from './capability.js';
import type { Unit } from './judge.js';

/** With fewer units, Cpk is uncertain by more than a quarter of itself. */
export const MIN_UNITS_FOR_CPK = 30;
const MIN_UNITS_FOR_OUTLIERS = 10;
/** In robust standard deviations. Normal scatter exceeds it in fewer than one of 100,000. */
export const OUTLIER_SIGMAS = 4.5;

interface Sample {
  /** The unit's place in the order of measurement. */
  readonly position: number;
  readonly name: string;
  readonly value: number;
}

export interface LotResult extends Pick<Check, 'id' | 'name' | 'unit' | 'bound' | 'limit'> {
  readonly samples: readonly Sample[];
  /** The units that are held to it and have no value: all of them, and those that fail it. */
  readonly withoutValue?: { readonly count: number; readonly failing: number };
}

export interface ResultStatistics extends Omit<LotResult, 'samples'> {
  readonly count: number;
  readonly mean: number;
  readonly standardDeviation: number | null;
  /** The same as `capability.ppk.value`. The name is that of the released JSON. */
  readonly cpk: number | null;
  /**
   * Cpk takes the short-term scatter, and Ppk that of the whole lot.
   * Null with no limit, too few units or no scatter, and if a unit fails with no value.
   */
  readonly capability: { readonly cpk: CapabilityIndex; readonly ppk: CapabilityIndex } | null;
  /** `outside` counts the units beyond the limits. Null with too few units or no scatter. */
  readonly control: (ControlLimits & { readonly outside: number }) | null;
  /** The change from the first unit to the last along a fitted line, and its standard error. */
  readonly drift: { readonly change: number; readonly standardError: number } | null;
  readonly outliers: readonly { readonly name: string; readonly value: number }[];
}

export interface LotSummary {
  readonly count: number;
  readonly verdicts: Readonly<Record<Verdict, number>>;
  /** Passes over all units. */
  readonly yieldPercent: number;
  /** The units that passed at their first attempt, over all but the untried. Null if all are untried. */
  readonly firstPassYieldPercent: number | null;
  /** How many units are in no statistic, as they have no data or it is in doubt. */
  readonly leftOut: number;
  /** The names of the limits for which no unit has a value. */
  readonly withoutAnyValue: readonly string[];
  /** The commonest first. A unit counts under each of its causes. */
  readonly causes: readonly {
    readonly name: string;
    readonly verdict: Verdict;
    readonly count: number;
  }[];
  readonly order: 'time' | 'name';
  /** The statistics of each result. The name is that of the released JSON. */
  readonly figures: readonly ResultStatistics[];
}

/** By the time in each header if all have one; otherwise as listed. */
function inMeasurementOrder(units: readonly Unit[]): { order: LotSummary['order']; units: Unit[] } {
  const timed = units.flatMap((unit) =>
    unit.origin ? [{ unit, ms: Date.parse(unit.origin.measuredAt ?? '') }] : [],
  );
  const byTime = timed.length > 0 && timed.every(({ ms }) => Number.isFinite(ms));
  if (byTime) timed.sort((a, b) => a.ms - b.ms);
  return { order: byTime ? 'time' : 'name', units: timed.map(({ unit }) => unit) };
}

const NONE_WITHOUT = { count: 0, failing: 0 };

/** Each band's headline results and every limited one, less those that are in doubt or only a bound. */
export function lotResultsOf(units: readonly Unit[]): LotResult[] {
  const results = new Map<string, LotResult & { samples: Sample[] }>();
  const withoutValue = new Map<string, { count: number; failing: number }>();
  const countWithout = (id: string, fails: boolean): void => {
    const { count, failing } = withoutValue.get(id) ?? NONE_WITHOUT;
    withoutValue.set(id, { count: count + 1, failing: failing + Number(fails) });
  };
  inMeasurementOrder(units).units.forEach((unit, position) => {
    // Suspect data says nothing of the lot, and a copy would count twice.
    if (unit.checks.some(isDataCheck)) return;
    const add = (
      { id, name, unit: symbol, bound, limit }: Omit<LotResult, 'samples'>,
      value: number | null,
    ): void => {
      if (value === null) return;
      let result = results.get(id);
      if (!result)
        results.set(id, (result = { id, name, unit: symbol, bound, limit, samples: [] }));
      result.samples.push({ position, name: unit.name, value });
    };
    const taken = new Set<string>();
    unit.bands.forEach((band, i) => {
      const own = (
        key: string,
        name: string,
        symbol: Check['unit'],
        value: number | null,
      ): void => {
        const id = `band${i + 1}.${key}`;
        const unlimited = {
          id,
          name: `Band ${i + 1} ${name}`,
          unit: symbol,
          bound: 'min',
          limit: null,
        } as const;
        taken.add(id);
        const limited = unit.checks.find((check) => check.id === id);
        const sound = band.tooFewPoints ? null : value;
        add(limited ?? unlimited, sound);
        if (!limited && sound === null) countWithout(id, false);
      };
      const passband = band.passband && !isCut(band.passband) ? band.passband : null;
      own('maxShiftPercent', 'shift', '%', band.shiftPercent);
      own('minBandwidthPercent', 'bandwidth', '%', passband?.bandwidthPercent ?? null);
      own('peakCoupling', 'peak coupling', 'dB', band.peakCouplingDb);
      if (!passband) for (const key of ['coverLow', 'coverHigh']) taken.add(`band${i + 1}.${key}`);
    });
    for (const check of unit.checks) {
      // Leaving out the units within a guard band would bias the lot, so those stay.
      const sound =
        check.verdict !== 'inconclusive' ||
        [GUARD_BAND, ONLY_INTERPOLATED].includes(check.reason ?? '');
      // A limit line may slope, so its margin is the result that units share.
      if (sound && check.id.startsWith('limitLine'))
        add({ ...check, name: `${check.name}: margin`, bound: 'min', limit: 0 }, check.margin);
      else if (sound && !taken.has(check.id)) add(check, check.value);
      if (results.get(check.id)?.samples.at(-1)?.position === position) continue;
      countWithout(check.id, check.verdict === 'fail');
    }
  });
  return [...results.values()].map((result) => ({
    ...result,
    withoutValue: withoutValue.get(result.id) ?? NONE_WITHOUT,
  }));
}

function scatterOf(values: readonly number[]): { average: number; squares: number } {
  const average = mean(values);
  return { average, squares: values.reduce((sum, value) => sum + (value - average) ** 2, 0) };
}

export function outliersOf(values: readonly number[]): {
  middle: number;
  isOutlier: (value: number) => boolean;
} {
  const middle = median(values);
  const robustSigma = SIGMA_PER_MEDIAN * median(values.map((value) => Math.abs(value - middle)));
  return {
    middle,
    isOutlier: (value) =>
      values.length >= MIN_UNITS_FOR_OUTLIERS &&
      Math.abs(value - middle) > OUTLIER_SIGMAS * robustSigma,
  };
}

export function statisticsOf({ samples, ...result }: LotResult): ResultStatistics {
  const values = samples.map(({ value }) => value);
  const count = values.length;
  const { average, squares } = scatterOf(values);
  const deviation = count > 1 ? Math.sqrt(squares / (count - 1)) : null;
  const scatters = deviation !== null && deviation > LIMIT_SLACK * Math.max(1, Math.abs(average));
  const { limit, bound } = result;
  const { middle, isOutlier: isFar } = outliersOf(values);
  const findsOutliers = count >= MIN_UNITS_FOR_OUTLIERS && scatters;
  const isOutlier = ({ value }: Sample): boolean => findsOutliers && isFar(value);
  const control = findsOutliers ? controlLimitsOf(values) : null;
  const margin = limit === null ? null : marginOf({ limit, bound }, average);
  const isFair = count >= MIN_UNITS_FOR_CPK && !result.withoutValue?.failing;
  const capability =
    margin !== null && deviation !== null && control && isFair
      ? {
          cpk: capabilityIndex(margin, control.sigma, count, FREEDOM_PER_STEP * (count - 1)),
          ppk: capabilityIndex(margin, deviation, count, count - 1),
        }
      : null;
  return {
    ...result,
    count,
    mean: average,
    standardDeviation: deviation,
    cpk: capability?.ppk.value ?? null,
    capability,
    control: control && {
      ...control,
      outside: values.filter((value) => value < control.low || value > control.high).length,
    },
    // One stray unit near either end would pass for a drift.
    drift: findsOutliers ? driftOf(samples.filter((sample) => !isOutlier(sample))) : null,
    outliers: samples
      .filter(isOutlier)
      .sort((a, b) => Math.abs(b.value - middle) - Math.abs(a.value - middle))
      .map(({ name, value }) => ({ name, value })),
  };
}

function driftOf(samples: readonly Sample[]): ResultStatistics['drift'] {
  const positions = samples.map(({ position }) => position);
  const values = samples.map(({ value }) => value);
  const { slope, spreadX } = fitLine(positions, values);
  const residual =
    Math.max(0, scatterOf(values).squares - slope * slope * spreadX) / (samples.length - 2);
  const length = samples[samples.length - 1].position - samples[0].position;
  return { change: slope * length, standardError: Math.sqrt(residual / spreadX) * length };
}

export interface FirstPasses {
  readonly passed: number;
  /** Units that the check standard has kept from any verdict so far. They count neither way. */
  readonly untried: number;
}

/** Left out, `firstPasses` takes it that no unit was retested. */
export function summarize(units: readonly Unit[], firstPasses?: FirstPasses): LotSummary {
  const tried = units.length - (firstPasses?.untried ?? 0);
  const verdicts = { pass: 0, fail: 0, inconclusive: 0, error: 0 };
  const causes = new Map<string, { name: string; verdict: Verdict; count: number }>();
  for (const { verdict, checks } of units) {
    verdicts[verdict]++;
    if (verdict === 'pass') continue;
    const deciding = checks.filter((check) => check.verdict === verdict);
    // Data that is in doubt is one cause, however many checks it leaves open.
    const doubts = deciding.flatMap((check) => (isDataCheck(check) ? (check.reason ?? []) : []));
    const names =
      verdict === 'error'
        ? ['Unreadable file']
        : doubts.length > 0
          ? doubts
          : deciding.map(({ name }) => name);
    for (const name of new Set(names)) {
      const key = `${verdict} ${name}`;
      causes.set(key, { name, verdict, count: (causes.get(key)?.count ?? 0) + 1 });
    }
  }
  const figures = lotResultsOf(units).map(statisticsOf);
  const counted = units.filter(({ origin, checks }) => origin && !checks.some(isDataCheck));
  const valued = new Set(figures.map(({ id }) => id));
  const unvalued = new Set<string>();
  for (const { checks } of counted)
    for (const { id, name, limit } of checks)
      if (limit !== null && !valued.has(id)) unvalued.add(name);
  return {
    count: units.length,
    verdicts,
    yieldPercent: (100 * verdicts.pass) / units.length,
    causes: [...causes.values()].sort((a, b) => b.count - a.count),
    order: inMeasurementOrder(units).order,
    figures,
    firstPassYieldPercent:
      tried > 0 ? (100 * (firstPasses?.passed ?? verdicts.pass)) / tried : null,
    leftOut: units.length - counted.length,
    withoutAnyValue: [...unvalued],
  };
}
