// Checks on the worst value over a range of frequencies.
import { metricNoise, seriesNoise, type Noise } from '../analysis/budget/noise.js';
import {
  boundsOf,
  termBound,
  termErrorDegrees,
  type Side,
} from '../analysis/budget/uncertainty.js';
import type { Analysis } from '../analysis/compare.js';
import { kindOfResult } from '../analysis/comparison.js';
import { isCoarse, narrowestBand, ownScale } from '../analysis/traces/coarseness.js';
import {
  extremes,
  type Extremes,
  type Series,
  type ValueAtFrequency,
} from '../analysis/traces/series.js';
import { metricOf, tracesOf } from '../analysis/traces/traces.js';
import { termName, termState, type Network, type Term } from '../network/network.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import type { RangeHz } from '../network/sweep.js';
import { indexRange } from '../network/transform.js';
import { wrapDegrees } from '../network/units.js';
import { level } from '../parts/common.js';
import { nominalOf, unitOf, type Kind, type Metric } from '../parts/kind.js';
import type { RangeRequirement } from '../plan/requirement.js';
import { TOO_FEW_POINTS } from './band-checks.js';
import { decide, worstCheck, type Check, type Evidence } from './check.js';

interface Swept {
  readonly frequenciesHz: Float64Array;
  readonly range: RangeHz;
  /** The band whose width says how fine the sweep must be. With none, the range itself does. */
  readonly nominalRange: RangeHz | undefined;
}

/**
 * Reads a series over a range. What was measured can fail a part, but only a range that is covered
 * whole and finely can pass it. A coarse sweep is read at its own points alone.
 */
function readRange({ frequenciesHz, range, nominalRange }: Swept): {
  read: (series: Series) => Extremes | null;
  doubt: (both: Extremes | null) => string | null;
} {
  const coarse = isCoarse(frequenciesHz, range, nominalRange ?? ownScale(range));
  const [from, to] = indexRange(frequenciesHz, ...range);
  return {
    read: (series) => {
      if (!coarse) return extremes(frequenciesHz, series, range);
      return from < to
        ? extremes(frequenciesHz, series, [frequenciesHz[from], frequenciesHz[to - 1]])
        : null;
    },
    doubt: (both) =>
      coarse ? TOO_FEW_POINTS : both?.complete ? null : 'it was not measured over the whole range',
  };
}

/** The lowest (`min`) or highest (`max`) of a series, and of its bounds. */
function worstOver(
  swept: Swept,
  end: 'min' | 'max',
  series: Series,
  bound: ((side: Side) => Series) | null,
  noise: Noise | null,
): Evidence {
  const { read, doubt } = readRange(swept);
  const both = read(series);
  const bounded = (side: Side): number => (bound && read(bound(side))?.[end].value) ?? NaN;
  const interval = bound ? ([bounded(-1), bounded(1)] as const) : undefined;
  return {
    value: both?.[end].value ?? null,
    frequencyHz: both?.[end].frequencyHz,
    interval,
    noise: both && noise ? noiseOfWorst(swept, end, both[end], noise, interval) : undefined,
    noPass: doubt(both),
  };
}

/** Noise makes the worst of many points worse than the part: of n, by up to √(4 + 2 ln n) standard deviations. */
function noiseOfWorst(
  { frequenciesHz, range }: Swept,
  end: 'min' | 'max',
  { value, frequencyHz: hz }: ValueAtFrequency,
  noise: Noise,
  [low, high]: readonly [number, number] = [value, value],
): [number, number] {
  const [from, to] = indexRange(frequenciesHz, ...range);
  const sigmas = Math.sqrt(COVERAGE_FACTOR ** 2 + 2 * Math.log(Math.max(1, to - from)));
  const move = noise(Math.min(frequenciesHz.length - 1, indexRange(frequenciesHz, hz, hz)[0]));
  const [down, up] = end === 'min' ? [COVERAGE_FACTOR, sigmas] : [sigmas, COVERAGE_FACTOR];
  return [-move(-down, low - value), move(up, high - value)];
}

/** Noise cannot be several times the highest reading, so with this margin it does not count. */
const CLEAR_DB = 12;

/** Null if it holds only for terms that were measured, and none was. `golden` is on the part's sweep. */
export function rangeCheck(
  requirement: RangeRequirement,
  analysis: Analysis,
  golden: Network | null,
): Check | null {
  const { id, name, measure, limits, isOfLikeTerms, ifMeasured } = requirement;
  const { network } = analysis.aligned;
  const kind = kindOfResult(analysis.comparison);
  const swept = sweptOf(requirement, analysis);
  const isMeasured = (term: Term): boolean => termState(network, ...term) !== 'unmeasured';
  const eitherWay = (metric: Metric): Metric => {
    const [[row, column]] = metric.trace.terms;
    const isReversed = isOfLikeTerms && !isMeasured([row, column]) && isMeasured([column, row]);
    return isReversed ? { ...metric, trace: level([column, row]) } : metric;
  };
  const metrics = requirement.metrics
    .map(eitherWay)
    .filter(({ trace }) => !ifMeasured || isMeasured(trace.terms[0]));
  if (metrics.length === 0) return null;
  const [lowHz, highHz] = swept.range;
  const limitAt = (hz: number): number =>
    limits[0] + ((limits[1] - limits[0]) * (hz - lowHz)) / (highHz - lowHz || 1);
  const checks = metrics.map((metric) => {
    // A line may slope, so the worst point is found against it, then given as a level again.
    const slope: Series = (i) => limitAt(network.frequenciesHz[i]) - limits[0];
    const over =
      golden && requirement.isFromGolden
        ? goldenEvidence(metric, swept, analysis, golden)
        : evidenceFor(metric, requirement, slope, swept, analysis);
    const limit = limitAt(over.frequencyHz ?? lowHz);
    const rise = limit - limits[0];
    const isClear = isOfLikeTerms && (over.value ?? limit) > limit + CLEAR_DB;
    return decide(
      { id, name, unit: unitOf(metric), bound: measure === 'min' ? 'min' : 'max', limit },
      {
        ...over,
        noise: isClear ? undefined : over.noise,
        value: over.value === null ? null : over.value + rise,
        interval: over.interval && [over.interval[0] + rise, over.interval[1] + rise],
      },
    );
  });
  if (!isOfLikeTerms) return checks[0];
  return worstOfTerms(
    checks,
    metrics.map(({ trace }) => trace.terms[0]),
    kind,
  );
}

function sweptOf({ range, band }: RangeRequirement, { aligned, bands }: Analysis): Swept {
  const own = band === undefined ? undefined : bands[band];
  const centerHz = own?.band.centerHz ?? own?.band.designHz ?? NaN;
  return {
    frequenciesHz: aligned.network.frequenciesHz,
    range: range ?? [centerHz, centerHz],
    nominalRange: narrowestBand((own ? [own] : bands).map(({ reference }) => reference)),
  };
}

function worstOfTerms(checks: readonly Check[], terms: readonly Term[], { roles }: Kind): Check {
  const worst = worstCheck(checks.map((check, k) => ({ ...check, term: termName(...terms[k]) })));
  const places = terms
    .filter((_, k) => checks[k].verdict === 'fail')
    .map(
      (term) =>
        `${termName(...term)} (${[...new Set(term)]
          .map((port) => roles[port])
          .reverse()
          .join(' to ')})`,
    );
  if (places.length === 0) return worst;
  return {
    ...worst,
    reason: `it is missed by ${places.join(', ').replace(/, (?!.*, )/, ' and ')}`,
  };
}

function evidenceFor(
  metric: Metric,
  { measure, criteria }: RangeRequirement,
  slope: Series,
  swept: Swept,
  { comparison, aligned, errors }: Analysis,
): Evidence {
  const kind = kindOfResult(comparison);
  const { measured } = comparison.traces;
  const traces =
    metric.trace.key in measured ? measured : tracesOf(aligned.network, [metric.trace]);
  const series = metricOf(traces, metric, kind, criteria);
  const bounds = boundsOf(traces, kind, criteria, errors);
  const noise = metricNoise(traces, metric);
  const level =
    (own: Series): Series =>
    (i) =>
      own(i) - slope(i);
  if (measure === 'min' || measure === 'max')
    return worstOver(
      swept,
      measure,
      level(series),
      errors && ((side) => level(bounds(metric, side))),
      noise,
    );
  const from =
    (measure === 'spread'
      ? worstOver(swept, 'min', series, null, null).value
      : nominalOf(kind, metric, criteria)) ?? NaN;
  const size: Series = (i) => Math.abs(series(i) - from);
  // A spread is the difference of two readings, each with its own error.
  const upper = bounds(metric, 1);
  const readings = measure === 'spread' ? Math.SQRT2 : 1;
  return worstOver(
    swept,
    'max',
    size,
    errors && ((side) => (i) => Math.max(0, size(i) + side * readings * (upper(i) - series(i)))),
    (point) => {
      const move = noise(point);
      // Noise stretches a spread at both its ends.
      return (sigmas) => move(sigmas) * (measure === 'spread' && sigmas < 0 ? 2 : 1);
    },
  );
}

function goldenEvidence(
  { trace }: Metric,
  swept: Swept,
  { aligned: { network }, errors }: Analysis,
  golden: Network,
): Evidence {
  const [term] = trace.terms;
  const isPhase = trace.form === 'phase';
  const [offset] = indexRange(network.frequenciesHz, golden.frequenciesHz[0], Infinity);
  const own = tracesOf(network, [trace]);
  const theirs = tracesOf(golden, [trace])[trace.key];
  const plain: Series = (i) => own[trace.key][i] - theirs[i - offset];
  const signed: Series = isPhase ? (i) => wrapDegrees(plain(i)) : plain;
  const ownDb = own[level(term).key];
  const db: Series = (i) => ownDb[i];
  const lowest = errors && termBound(db, term, errors, -1);
  const error = isPhase
    ? errors && termErrorDegrees(db, term, errors)
    : lowest && ((i: number): number => db(i) - lowest(i));
  return worstOver(
    swept,
    'max',
    (i) => Math.abs(signed(i)),
    // The golden unit was measured too, so its error counts as well.
    error && ((side) => (i) => Math.max(0, Math.abs(signed(i)) + side * Math.SQRT2 * error(i))),
    seriesNoise(signed, ownDb.length, isPhase),
  );
}
