// Checks on the worst value over a range of frequencies.
import { isCoarse } from '../analysis/band.js';
import type { Bounds, Side } from '../analysis/passband.js';
import { extremes, type Extremes, type Series } from '../analysis/series.js';
import { metricsOf, type Metric } from '../analysis/traces.js';
import type { Errors } from '../analysis/uncertainty.js';
import { indexRange } from '../network/transform.js';
import type { RangeHz } from '../plan/plan.js';
import { TOO_FEW_POINTS, type BandContext } from './band-checks.js';
import { decide, type Check, type Evidence } from './check.js';

export interface Swept {
  readonly frequenciesHz: Float64Array;
  readonly range: RangeHz;
  /** The band whose width says how fine the sweep must be. */
  readonly nominalRange: RangeHz;
}

/**
 * Reads a series over a range. What was measured can fail a part, but only a range that is covered
 * whole and finely can pass it. A coarse sweep is read at its own points alone.
 */
function readRange({ frequenciesHz, range, nominalRange }: Swept): {
  read: (series: Series) => Extremes | null;
  doubt: (both: Extremes | null) => string | null;
} {
  const coarse = isCoarse(frequenciesHz, range, nominalRange);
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

const LEVEL_LIMITS = [
  ['minCoupling', 'tightest coupling', 'couplingDb', 'min'],
  ['maxCoupling', 'weakest coupling', 'couplingDb', 'max'],
  ['maxInsertionLoss', 'insertion loss', 'insertionLossDb', 'max'],
  ['minReturnLoss', 'return loss', 'returnLossDb', 'min'],
  ['minIsolation', 'isolation', 'isolationDb', 'min'],
  ['minDirectivity', 'directivity', 'directivityDb', 'min'],
] as const satisfies readonly (readonly [string, string, Metric, 'min' | 'max'])[];

export function rangeChecks(context: BandContext, bounds: Bounds, errors: Errors | null): Check[] {
  const { band, traces, reference } = context;
  const { limits, criteria } = band;
  if (!limits.range) return [];
  const swept = {
    frequenciesHz: traces.frequenciesHz,
    range: limits.range,
    nominalRange: reference.nominalRange,
  };
  const metrics = metricsOf(traces, criteria);
  const named = (key: string, name: string): { id: string; name: string } => ({
    id: `${context.id}.${key}`,
    name: `${context.name} ${name}`,
  });
  const errorOf = (metric: Metric): Series => {
    const upper = bounds(metric, 1);
    return (i) => upper(i) - metrics[metric](i);
  };
  /** For the size of a difference, which is never negative. */
  const sizeWithin = (size: Series, reach: Series): Evidence =>
    worstOver(
      swept,
      'max',
      size,
      errors && ((side) => (i) => Math.max(0, size(i) + side * reach(i))),
    );

  const checks = LEVEL_LIMITS.flatMap(([key, name, metric, bound]) => {
    const limit = limits[key];
    if (limit === undefined) return [];
    const evidence = worstOver(
      swept,
      bound,
      metrics[metric],
      errors && ((side) => bounds(metric, side)),
    );
    return [decide({ ...named(key, name), unit: 'dB', bound, limit }, evidence)];
  });
  if (limits.maxFlatness !== undefined) {
    const tightest = worstOver(swept, 'min', metrics.couplingDb, null).value ?? NaN;
    // Two readings, each with its own error.
    const error = errorOf('couplingDb');
    const evidence = sizeWithin(
      (i) => metrics.couplingDb(i) - tightest,
      (i) => Math.SQRT2 * error(i),
    );
    const subject = {
      ...named('maxFlatness', 'flatness'),
      unit: 'dB',
      bound: 'max',
      limit: limits.maxFlatness,
    } as const;
    checks.push(decide(subject, evidence));
  }
  if (limits.maxPhaseError !== undefined) {
    const evidence = sizeWithin(
      (i) => Math.abs(metrics.phaseDegrees(i) - criteria.phaseDegrees),
      errorOf('phaseDegrees'),
    );
    const subject = {
      ...named('maxPhaseError', 'phase error'),
      unit: '°',
      bound: 'max',
      limit: limits.maxPhaseError,
    } as const;
    checks.push(decide(subject, evidence));
  }
  return checks;
}
