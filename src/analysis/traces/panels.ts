// Which traces a plan needs, and which panels and limits its figure has: the kind's own, and all that is judged.
import { linearSweepHz, type Network } from '../../network/network.js';
import { sampleAt, type RangeHz } from '../../network/sweep.js';
import { toDb } from '../../network/units.js';
import { namedInModes, level, levelPanels } from '../../parts/common.js';
import { nominalOf, type Kind, type Panel, type Trace } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import type { Plan } from '../../plan/plan.js';
import {
  rangeRequirements,
  type RangeRequirement,
  type Requirement,
} from '../../plan/requirement.js';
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

export function panelSetOf(plan: Plan, requirements: readonly Requirement[]): PanelSet {
  const kind = kindOf(plan);
  // The other ports get a panel only where one of them fails, and a golden unit's phase gets none.
  const drawn = rangeRequirements(requirements).filter(({ isOfLikeTerms }) => !isOfLikeTerms);
  const metrics = drawn.map(({ metrics: [metric], isFromGolden }) =>
    isFromGolden ? { ...metric, trace: level(metric.trace.terms[0]) } : metric,
  );
  const shown = kind.panels.flatMap(({ traces }) => traces);
  const more = distinctTraces(metrics.map(({ trace }) => namedInModes(trace, kind.modes))).filter(
    ({ key }) => !shown.some((trace) => trace.key === key),
  );
  const ownPanel = (trace: Trace): Panel => ({
    title: metrics.find((metric) => metric.trace.key === trace.key)?.name ?? trace.label,
    traces: [trace],
    scale: 'data',
  });
  return {
    traces: distinctTraces([...tracesOfKind(kind), ...more]),
    panels: [
      ...kind.panels.map((panel) =>
        panel.scale === 'phase' ? { ...panel, middle: middleOf(panel, plan) } : panel,
      ),
      ...more.filter(({ form }) => form !== 'level').map(ownPanel),
      ...levelPanels(
        'Other terms with limits',
        more.filter(({ form }) => form === 'level'),
      ),
    ],
    limits: drawn.flatMap((requirement) =>
      plan.golden && requirement.isFromGolden
        ? goldenMarks(requirement, plan.golden.network)
        : straightMarks(requirement, kind),
    ),
  };
}

const GOLDEN_POINTS = 100;

function goldenMarks(
  { metrics: [{ trace }], range, limits: [limit] }: RangeRequirement,
  golden: Network,
): LimitMark[] {
  if (!range || trace.form !== 'level') return [];
  const db = levelSeries(golden, trace.terms[0]);
  return [-limit, limit].flatMap((offsetDb): LimitMark[] => {
    const via = Array.from(
      linearSweepHz(...range, GOLDEN_POINTS),
      (hz) => [hz, sampleAt(golden.frequenciesHz, db, hz) + offsetDb] as const,
    ).filter(([, y]) => Number.isFinite(y));
    const first = via.shift();
    const last = via.pop();
    return first && last
      ? [{ key: trace.key, range: [first[0], last[0]], levels: [first[1], last[1]], via }]
      : [];
  });
}

/** A limit on a spread has no place of its own on the axis. */
function straightMarks(
  { metrics: [metric], range, measure, limits, criteria }: RangeRequirement,
  kind: Kind,
): LimitMark[] {
  if (!range || measure === 'spread') return [];
  const nominal = nominalOf(kind, metric, criteria) ?? NaN;
  const lines =
    measure === 'offset'
      ? [-1, 1].map((side) => limits.map((limit) => nominal + side * limit))
      : [limits];
  const plotted = (value: number): number =>
    ({ loss: -value, plain: value, vswr: toDb((value - 1) / (value + 1)) })[metric.reading];
  return lines.map(([low, high]) => ({
    key: metric.trace.key,
    range,
    levels: [plotted(low), plotted(high)],
  }));
}

function middleOf({ traces: [trace] }: Panel, plan: Plan): number | undefined {
  const kind = kindOf(plan);
  const metric = kind.metrics.find((own) => own.trace.key === trace.key);
  const criteria = plan.bands.at(0)?.criteria ?? plan.criteria;
  return metric && nominalOf(kind, metric, criteria);
}
