// Checks on the worst value over a range of frequencies.
import type { BandFindings } from '../analysis/bands/band.js';
import { LIMIT_SLACK } from '../analysis/bands/runs.js';
import type { Analysis } from '../analysis/compare.js';
import type { PreparedPlan } from '../analysis/prepared.js';
import { narrowestBand } from '../analysis/traces/coarseness.js';
import { extremes, type Series } from '../analysis/traces/series.js';
import { levelSeries } from '../analysis/traces/traces.js';
import { termState, type Term } from '../network/network.js';
import { sampleAt, type RangeHz } from '../network/sweep.js';
import { level } from '../parts/common.js';
import { nominalOf, unitOf, type Metric } from '../parts/kind.js';
import type { RangeRequirement } from '../plan/requirement.js';
import { decide, marginOf, ONLY_INTERPOLATED, type Check } from './check.js';
import { delayReadings } from './delay-readings.js';
import {
  coverageOf,
  highest,
  negated,
  whyIncomplete,
  type Coverage,
  type Highest,
  type Readings,
} from './evidence.js';
import { goldenReadings, metricReadings, type GoldenOnSweep } from './readings.js';

export interface Subject {
  readonly analysis: Analysis;
  readonly plan: PreparedPlan;
  readonly golden: GoldenOnSweep | null;
}

/** The check of one of a requirement's metrics. */
export interface TermCheck {
  readonly term: Term;
  readonly check: Check;
}

/** One for each metric, less those that hold only if they were measured, and were not. */
export function termChecks(requirement: RangeRequirement, subject: Subject): TermCheck[] {
  const { network } = subject.analysis.aligned;
  const isMeasured = (term: Term): boolean => termState(network, ...term) !== 'unmeasured';
  const eitherWay = (metric: Metric): Metric => {
    const [[row, column]] = metric.trace.terms;
    const mayReverse = requirement.isOfLikeTerms && subject.plan.kind.reciprocal;
    const isReversed = mayReverse && !isMeasured([row, column]) && isMeasured([column, row]);
    return isReversed ? { ...metric, trace: level([column, row]) } : metric;
  };
  return requirement.metrics
    .map(eitherWay)
    .filter(({ trace }) => !requirement.ifMeasured || isMeasured(trace.terms[0]))
    .map((metric) => ({
      term: metric.trace.terms[0],
      check: metricCheck(metric, requirement, subject),
    }));
}

function metricCheck(
  metric: Metric,
  requirement: RangeRequirement,
  { analysis, plan, golden }: Subject,
): Check {
  const { id, name, measure, limits, criteria, band } = requirement;
  const { frequenciesHz } = analysis.aligned.network;
  const bands = band === undefined ? analysis.bands : [analysis.bands[band]];
  const range = requirement.range ?? atCenterOf(bands[0]);
  const coverage = coverageOf(
    frequenciesHz,
    range,
    narrowestBand(bands.map(({ reference }) => reference)),
  );
  const delay = metric.trace.form === 'delay' ? delayReadings(metric, range, analysis, plan) : null;
  const readings =
    delay ??
    (golden && requirement.isFromGolden
      ? goldenReadings(metric, analysis, golden)
      : metricReadings(metric, criteria, analysis));
  const mayBeClear =
    requirement.isOfLikeTerms && !coverage.noPass && analysis.budget.sources.length === 0;
  const clear = mayBeClear ? ifClearOfNoise(frequenciesHz, readings, range, limits[0]) : null;

  // A line may slope, so the worst point is found against it, and then given as a level again.
  const riseAt = (hz: number): number =>
    ((limits[1] - limits[0]) * (hz - range[0])) / (range[1] - range[0] || 1);
  const nominal = requirement.isFromGolden ? 0 : (nominalOf(plan.kind, metric, criteria) ?? NaN);
  const worst =
    clear ??
    worstBy(
      measure,
      coverage,
      less(readings, (i) => riseAt(frequenciesHz[i])),
      nominal,
    );
  const rise = worst ? riseAt(worst.frequencyHz) : 0;
  const sign = measure === 'min' ? -1 : 1;
  const asRead = (own: number): number => sign * own + rise;
  const limit = {
    id,
    name,
    unit: unitOf(metric),
    bound: sign < 0 ? 'min' : 'max',
    limit: limits[0] + rise,
  } as const;
  const misses = (own: number): boolean => marginOf(limit, asRead(own)) < -LIMIT_SLACK;
  const isOnlyInterpolated = worst !== null && misses(worst.low) && !misses(worst.proven);
  const ends = worst ? [worst.low, worst.high].map(asRead) : [NaN];
  const check = decide(limit, {
    value: worst && asRead(worst.value),
    frequencyHz: worst?.frequencyHz,
    interval: [Math.min(...ends), Math.max(...ends)],
    noPass:
      delay?.aliasing ??
      coverage.noPass ??
      whyIncomplete(readings, worst) ??
      delay?.noPass ??
      (requirement.mayMeanGain ? whyNotALoss(analysis, range, limits[0]) : null),
    noFail: delay?.aliasing ?? (isOnlyInterpolated ? (coverage.noPass ?? ONLY_INTERPOLATED) : null),
  });
  return delay && worst ? { ...check, apertureHz: delay.apertureHzAt(worst.frequencyHz) } : check;
}

/** Noise is never several times the highest reading. Most ports of a lot have this margin, so theirs is not estimated. */
const CLEAR_DB = 12;

function ifClearOfNoise(
  frequenciesHz: Float64Array,
  readings: Readings,
  range: RangeHz,
  leastLossDb: number,
): Highest | null {
  const both = extremes(frequenciesHz, readings.value, range);
  if (!both?.complete || !(both.min.value > leastLossDb + CLEAR_DB)) return null;
  const value = -both.min.value;
  return { ...both.min, value, low: value, high: value, proven: value, isComplete: true };
}

function atCenterOf({ band: { atCenter } }: BandFindings): RangeHz {
  return [atCenter.frequencyHz, atCenter.frequencyHz];
}

function less({ value, bound, dbSign }: Readings, line: Series): Readings {
  const from =
    (series: Series): Series =>
    (i) =>
      series(i) - line(i);
  return { value: from(value), bound: (side, sigmas) => from(bound(side, sigmas)), dbSign };
}

/** Signed so that the higher is the worse: a least value comes as its negative. */
function worstBy(
  measure: RangeRequirement['measure'],
  coverage: Coverage,
  readings: Readings,
  nominal: number,
): Highest | null {
  if (measure === 'max') return highest(coverage, readings);
  if (measure === 'min') return highest(coverage, negated(readings));
  const around = measure === 'offset' ? less(readings, () => nominal) : readings;
  const above = highest(coverage, around);
  const below = highest(coverage, negated(around));
  if (!above || !below) return null;
  if (measure === 'offset') {
    const size = (key: 'low' | 'high' | 'proven'): number => Math.max(0, above[key], below[key]);
    const further = below.value > above.value ? below : above;
    return { ...further, low: size('low'), high: size('high'), proven: size('proven') };
  }
  // A spread is the difference of two readings, each with its own error.
  const value = above.value + below.value;
  const reach = (key: 'low' | 'high'): number =>
    Math.hypot(above[key] - above.value, below[key] - below.value);
  const low = value - reach('low');
  const unproven = above.low - above.proven + (below.low - below.proven);
  return {
    ...above,
    value,
    low: Math.max(0, low),
    high: value + reach('high'),
    proven: low - unproven,
  };
}

/** An amplifier passes far less backwards, even a dead one. */
const ONE_WAY_DB = 3;

/** A loss of −12 dB means 12 dB, as long as the data shows a part that is the same both ways. */
function whyNotALoss(
  { aligned: { network } }: Analysis,
  [lowHz, highHz]: RangeHz,
  limitDb: number,
): string | null {
  const [forwardDb, backwardDb] = (
    [
      [1, 0],
      [0, 1],
    ] as const
  ).map((term) =>
    sampleAt(network.frequenciesHz, levelSeries(network, term), (lowHz + highHz) / 2),
  );
  if (Math.abs(forwardDb - backwardDb) < ONE_WAY_DB) return null;
  return `"maxInsertionLoss: -${limitDb}" could mean a gain. For a loss, leave the sign out; for a gain, write "part: amplifier" and "minGain: ${limitDb}"`;
}
