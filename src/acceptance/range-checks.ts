// Checks on the worst value over a range of frequencies.
import { metricNoise, type Noise } from '../analysis/budget/noise.js';
import { boundsOf, type Errors, type Side } from '../analysis/budget/uncertainty.js';
import { isCoarse, ownScale } from '../analysis/traces/coarseness.js';
import {
  extremes,
  type Extremes,
  type Series,
  type ValueAtFrequency,
} from '../analysis/traces/series.js';
import { metricOf, type Traces } from '../analysis/traces/traces.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import { indexRange } from '../network/transform.js';
import { nominalOf, unitOf, type Kind, type LimitRule } from '../parts/kind.js';
import type { RangeHz, Spec } from '../plan/plan.js';
import { TOO_FEW_POINTS } from './band-checks.js';
import { decide, type Check, type Evidence } from './check.js';

export interface Swept {
  readonly frequenciesHz: Float64Array;
  readonly range: RangeHz;
  /** The band whose width says how fine the sweep must be. With none, the range itself does. */
  readonly nominalRange: RangeHz | undefined;
}

export interface RangeContext extends Swept {
  readonly errors: Errors | null;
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
export function worstOver(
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

/** A range with its limits, and what its checks are called: `band1` and `Band 1`, say. */
export interface SpecContext extends RangeContext {
  readonly id: string;
  readonly name: string;
  readonly kind: Kind;
  readonly spec: Spec;
  readonly traces: Traces;
}

export function ruleCheck(rule: LimitRule, limit: number, context: SpecContext): Check {
  const subject = {
    id: `${context.id}.${rule.id}`,
    name: `${context.name} ${rule.name}`,
    unit: unitOf(rule.metric),
    bound: rule.measure === 'min' ? 'min' : 'max',
    limit,
  } as const;
  return decide(subject, evidenceFor(rule, context));
}

function evidenceFor({ metric, measure }: LimitRule, context: SpecContext): Evidence {
  const { kind, spec, traces, errors } = context;
  const series = metricOf(traces, metric, kind, spec.criteria);
  const bounds = boundsOf(traces, kind, spec.criteria, errors);
  const noise = metricNoise(traces, metric);
  if (measure === 'min' || measure === 'max')
    return worstOver(context, measure, series, errors && ((side) => bounds(metric, side)), noise);
  const from =
    (measure === 'spread'
      ? worstOver(context, 'min', series, null, null).value
      : nominalOf(kind, metric, spec.criteria)) ?? NaN;
  const size: Series = (i) => Math.abs(series(i) - from);
  // A spread is the difference of two readings, each with its own error.
  const [upper, readings] = [bounds(metric, 1), measure === 'spread' ? Math.SQRT2 : 1];
  return worstOver(
    context,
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
