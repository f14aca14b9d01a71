// Checks on the worst value over a range of frequencies.
import { isCoarse, MIN_STEPS_IN_BAND } from '../analysis/band.js';
import type { Side } from '../analysis/passband.js';
import { extremes, type Extremes, type Series } from '../analysis/series.js';
import { metricOf, type Traces } from '../analysis/traces.js';
import { boundsOf, type Errors } from '../analysis/uncertainty.js';
import { indexRange } from '../network/transform.js';
import { nominalOf, unitOf, type Kind, type LimitRule } from '../parts/kind.js';
import { limitOf, type RangeHz, type Spec } from '../plan/plan.js';
import { TOO_FEW_POINTS } from './band-checks.js';
import { decide, type Check, type Evidence } from './check.js';

export interface Swept {
  readonly frequenciesHz: Float64Array;
  readonly range: RangeHz;
  /** The band whose width says how fine the sweep must be. With none, the range itself does. */
  readonly nominalRange: RangeHz | undefined;
}

/** With no band, steps of 1 % are fine enough, however narrow the range. */
function ownScale([lowHz, highHz]: RangeHz): RangeHz {
  return [Math.min(lowHz, highHz * (1 - MIN_STEPS_IN_BAND / 100)), highHz];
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
): Evidence {
  const { read, doubt } = readRange(swept);
  const both = read(series);
  const bounded = (side: Side): number => (bound && read(bound(side))?.[end].value) ?? NaN;
  return {
    value: both?.[end].value ?? null,
    frequencyHz: both?.[end].frequencyHz,
    interval: bound ? [bounded(-1), bounded(1)] : undefined,
    noPass: doubt(both),
  };
}

/** A range with its limits, and what its checks are called: `band1` and `Band 1`, say. */
export interface SpecContext extends Swept {
  readonly id: string;
  readonly name: string;
  readonly kind: Kind;
  readonly spec: Spec;
  readonly traces: Traces;
  readonly errors: Errors | null;
}

export function rangeChecks(context: SpecContext): Check[] {
  const { kind, spec, traces } = context;
  return kind.limits.flatMap((rule) => {
    const limit = limitOf(spec.limits, rule.key);
    if (
      limit === undefined ||
      (rule.ifMeasured && traces[rule.metric.trace.key].every(Number.isNaN))
    )
      return [];
    const subject = {
      id: `${context.id}.${rule.id}`,
      name: `${context.name} ${rule.name}`,
      unit: unitOf(rule.metric),
      bound: rule.measure === 'min' ? 'min' : 'max',
      limit,
    } as const;
    return decide(subject, evidenceFor(rule, context));
  });
}

function evidenceFor({ metric, measure }: LimitRule, context: SpecContext): Evidence {
  const { kind, spec, traces, errors } = context;
  const series = metricOf(traces, metric, kind, spec.criteria);
  const bounds = boundsOf(traces, kind, spec.criteria, errors);
  if (measure === 'min' || measure === 'max')
    return worstOver(context, measure, series, errors && ((side) => bounds(metric, side)));
  const from =
    (measure === 'spread'
      ? worstOver(context, 'min', series, null).value
      : nominalOf(kind, metric, spec.criteria)) ?? NaN;
  const size: Series = (i) => Math.abs(series(i) - from);
  // A spread is the difference of two readings, each with its own error.
  const [upper, readings] = [bounds(metric, 1), measure === 'spread' ? Math.SQRT2 : 1];
  return worstOver(
    context,
    'max',
    size,
    errors && ((side) => (i) => Math.max(0, size(i) + side * readings * (upper(i) - series(i)))),
  );
}
