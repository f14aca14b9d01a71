// Which traces a plan needs, and which panels and limits its figure has: the kind's own, and all that is judged.
import { linearSweepHz } from '../../network/network.js';
import { sampleAt, type RangeHz } from '../../network/sweep.js';
import { toDb } from '../../network/units.js';
import { level, levelPanels } from '../../parts/common.js';
import { nominalOf, type Kind, type LimitRule, type Panel, type Trace } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import { allSpecs, limitOf, type Golden, type Plan, type Spec } from '../../plan/plan.js';
import { levelSeries } from './traces.js';

/** A limit as a straight line on one trace. */
export interface LimitMark {
  readonly key: string;
  readonly range: RangeHz;
  readonly levels: readonly [number, number];
  /** Of a limit that follows a curve, the points between its ends. */
  readonly via?: readonly (readonly [hz: number, level: number])[];
}

export interface PanelSet {
  /** Every trace that a metric, a limit or a panel needs. */
  readonly traces: readonly Trace[];
  readonly panels: readonly Panel[];
  readonly limits: readonly LimitMark[];
}

/** The traces that a kind's own panels, metrics and criteria need. */
export function tracesOfKind({ panels, metrics, criteria }: Kind): Trace[] {
  return distinctTraces([
    ...panels.flatMap(({ traces }) => traces),
    ...metrics.map(({ trace }) => trace),
    ...criteria.map(({ metric }) => metric.trace),
  ]);
}

export function distinctTraces(traces: readonly Trace[]): Trace[] {
  return [...new Map(traces.map((trace) => [trace.key, trace])).values()];
}

export function panelSetOf(plan: Plan): PanelSet {
  const kind = kindOf(plan);
  const ruled = allSpecs(plan).flatMap((spec) =>
    kind.limits
      .filter(({ key }) => limitOf(spec.limits, key) !== undefined)
      .map((rule) => ({ rule, spec })),
  );
  const shown = kind.panels.flatMap(({ traces }) => traces);
  const terms = [...plan.limitLines.map(({ term }) => term), ...(plan.golden?.terms ?? [])];
  const more = distinctTraces([
    ...ruled.map(({ rule }) => rule.metric.trace),
    ...terms.map(level),
  ]).filter(({ key }) => !shown.some((trace) => trace.key === key));
  const levels = more.filter(({ form }) => form === 'level');
  const panels: Panel[] = [
    ...kind.panels.map((panel) =>
      panel.scale === 'phase' ? { ...panel, middle: middleOf(panel, plan) } : panel,
    ),
    ...more
      .filter(({ form }) => form !== 'level')
      .map((trace): Panel => ({
        title:
          ruled.find(({ rule }) => rule.metric.trace.key === trace.key)?.rule.metric.name ??
          trace.label,
        traces: [trace],
        scale: 'data',
      })),
    ...levelPanels('Other terms with limits', levels),
  ];
  return {
    traces: distinctTraces([...tracesOfKind(kind), ...more]),
    panels,
    limits: [
      ...ruled.flatMap(({ rule, spec }) =>
        levelsOf(rule, spec, plan).map((y): LimitMark => ({
          key: rule.metric.trace.key,
          range: spec.range,
          levels: [y, y],
        })),
      ),
      ...plan.limitLines.map(({ term, range, levelsDb }) => ({
        key: level(term).key,
        range,
        levels: levelsDb,
      })),
      ...(plan.golden ? goldenMarks(plan.golden) : []),
    ],
  };
}

const GOLDEN_POINTS = 100;

function goldenMarks({ network, terms, ranges, maxDeviationDb }: Golden): LimitMark[] {
  if (maxDeviationDb === undefined) return [];
  return terms.flatMap((term) =>
    ranges.flatMap((range) =>
      [-maxDeviationDb, maxDeviationDb].flatMap((offsetDb): LimitMark[] => {
        const db = levelSeries(network, term);
        const via = Array.from(
          linearSweepHz(...range, GOLDEN_POINTS),
          (hz) => [hz, sampleAt(network.frequenciesHz, db, hz) + offsetDb] as const,
        ).filter(([, y]) => Number.isFinite(y));
        const [first, last] = [via.shift(), via.pop()];
        return first && last
          ? [{ key: level(term).key, range: [first[0], last[0]], levels: [first[1], last[1]], via }]
          : [];
      }),
    ),
  );
}

/** A limit on a spread has no place of its own on the axis. */
function levelsOf(
  { key, metric, measure }: LimitRule,
  { limits, criteria }: Spec,
  plan: Plan,
): number[] {
  const limit = limitOf(limits, key) ?? NaN;
  const nominal = nominalOf(kindOf(plan), metric, criteria) ?? NaN;
  const values = {
    min: [limit],
    max: [limit],
    offset: [nominal - limit, nominal + limit],
    spread: [],
  }[measure];
  return values.map(
    (value) =>
      ({ loss: -value, plain: value, vswr: toDb((value - 1) / (value + 1)) })[metric.reading],
  );
}

function middleOf({ traces: [trace] }: Panel, plan: Plan): number | undefined {
  const kind = kindOf(plan);
  const metric = kind.metrics.find((own) => own.trace.key === trace.key);
  const criteria = plan.bands.at(0)?.criteria ?? plan.criteria;
  return metric && nominalOf(kind, metric, criteria);
}
