// Compiles a plan into its requirements, in the order in which reports list their checks.
import { termName, type Term } from '../network/network.js';
import { formatRange, type RangeHz } from '../network/sweep.js';
import { angle, level } from '../parts/common.js';
import {
  criteriaInForce,
  likeTerms,
  type Criteria,
  type Criterion,
  type Kind,
  type LimitRule,
  type Metric,
  type Trace,
} from '../parts/kind.js';
import { kindOf } from '../parts/kinds.js';
import { limitOf, type Band, type Golden, type LimitLine, type Limits, type Plan } from './plan.js';
import type { BandRequirement, Ground, RangeRequirement, Requirement } from './requirement.js';

/** A range with its limits, and what its checks are called: `band1` and `Band 1`, say. */
interface Place {
  readonly id: string;
  readonly name: string;
  readonly range: RangeHz | null;
  readonly band?: number;
  readonly criteria: Criteria;
}

export function requirementsOf(plan: Plan): Requirement[] {
  return [
    ...plan.bands.flatMap((band, index) => ofBand(band, index, plan)),
    ...plan.specs.flatMap(({ range, criteria, limits }, index) =>
      ofLimits(
        limits,
        { id: `spec${index + 1}`, name: `${formatRange(range)},`, range, criteria },
        plan,
      ),
    ),
    ...plan.limitLines.map(ofLimitLine),
    ...(plan.golden ? ofGolden(plan.golden) : []),
  ];
}

function ofBand(band: Band, index: number, plan: Plan): Requirement[] {
  const { criteria, limits } = band;
  const { range = null } = limits;
  const place = { id: `band${index + 1}`, name: `Band ${index + 1}`, range, band: index, criteria };
  const inForce = criteriaInForce(kindOf(plan), criteria);
  const onResult = (
    key: string,
    name: string,
    result: BandRequirement['result'],
    limit?: number,
  ): BandRequirement => ({
    form: 'band',
    id: `${place.id}.${key}`,
    name: `${place.name} ${name}`,
    restsOn: ['model', 'relativePhase'],
    band: index,
    result,
    limit,
  });
  return [
    ...(inForce.length > 0 ? [onResult('passband', 'passband', 'passband')] : []),
    ...[
      onResult('maxShiftPercent', 'shift', 'shift', limits.maxShiftPercent),
      onResult('minBandwidthPercent', 'bandwidth', 'bandwidth', limits.minBandwidthPercent),
      onResult('coverLow', 'lower edge', 'lowEdge', limits.cover?.[0]),
      onResult('coverHigh', 'upper edge', 'highEdge', limits.cover?.[1]),
    ].filter(({ limit }) => limit !== undefined),
    ...(range ? ofLimits(limits, place, plan) : []),
    ...ofMisplaced(band, place, kindOf(plan)),
    ...inForce.flatMap((criterion) => atEveryPort(criterion, place, plan)),
  ];
}

function within(
  { id, name, ...where }: Place,
  rule: Pick<LimitRule, 'id' | 'name' | 'metric' | 'measure'>,
  limit: number,
): RangeRequirement {
  const { metric, measure } = rule;
  const { form } = metric.trace;
  // A delay that is the same at every frequency leaves the spread of the group delay alone.
  const isOnPhase = form === 'phase' || (form === 'delay' && measure !== 'spread');
  return {
    form: 'range',
    id: `${id}.${rule.id}`,
    name: `${name} ${rule.name}`,
    restsOn: isOnPhase ? ['phase'] : [],
    ...where,
    metrics: [metric],
    measure,
    limits: [limit, limit],
  };
}

/** The same least loss on each of these terms that the plan judges. */
function onTerms(
  own: RangeRequirement,
  terms: readonly Term[],
  { judgedPorts }: Plan,
): RangeRequirement[] {
  const metrics = terms
    .filter((term) => term.every((port) => judgedPorts?.includes(port) ?? true))
    .map((term) => ({ ...own.metrics[0], trace: level(term) }));
  return metrics.length > 0
    ? [{ ...own, metrics, isOfLikeTerms: true, ifMeasured: !judgedPorts }]
    : [];
}

/** The passband looks only from the input, so its return loss and isolation are held at the other ports too. */
function atEveryPort(
  { key, name, metric, rule, limit }: Criterion,
  place: Place,
  plan: Plan,
): RangeRequirement[] {
  if (rule !== 'atLeast') return [];
  const own = within(
    place,
    { id: `ports.${key}`, name: `${name}, all ports`, metric, measure: 'min' },
    place.criteria[limit.field],
  );
  // With no range it is judged at the centre, which the model gives.
  const restsOn: Ground[] = place.range ? [] : ['model'];
  return onTerms({ ...own, restsOn }, likeTerms(kindOf(plan), metric), plan);
}

function ofLimits(limits: Limits, place: Place, plan: Plan): RangeRequirement[] {
  const kind = kindOf(plan);
  return kind.limits.flatMap((rule) => {
    const limit = limitOf(limits, rule.key);
    if (limit === undefined) return [];
    const own = within(place, rule, limit);
    if (rule.ifMeasured) {
      if (!plan.judgedPorts) return [{ ...own, ifMeasured: true }];
      return plan.judgedPorts.includes(rule.metric.trace.terms[0][0]) ? [own] : [];
    }
    const others = rule.measure === 'min' ? likeTerms(kind, rule.metric).slice(1) : [];
    const ofOthers = { ...own, id: `${own.id}.otherPorts`, name: `${own.name}, other ports` };
    return [own, ...onTerms(ofOthers, others, plan)];
  });
}

/** The limits of a band whose range lies in another band. */
function ofMisplaced({ limits, misplaced }: Band, { id, name }: Place, kind: Kind): Requirement[] {
  const { range, cover } = misplaced;
  const voided = (key: string, what: string, own: RangeHz): Requirement => ({
    form: 'void',
    id: `${id}.${key}`,
    name: `${name} ${what}`,
    restsOn: [],
    reason: `the plan's range of ${formatRange(own)} lies in another band. Give this band a range of its own`,
  });
  const stated = kind.limits.filter(({ key, ifMeasured }) => !ifMeasured && key in limits);
  return [
    ...(cover ? [voided('cover', 'cover', cover)] : []),
    ...(range ? stated.map((rule) => voided(rule.id, rule.name, range)) : []),
  ];
}

function asPlotted(trace: Trace): Metric {
  return { key: trace.key, name: trace.label, trace, reading: 'plain', worst: 'furthest' };
}

function ofLimitLine({ term, range, bound, levelsDb }: LimitLine, index: number): RangeRequirement {
  return {
    form: 'range',
    id: `limitLine${index + 1}`,
    name: `Limit line on ${termName(...term)}, ${formatRange(range)}`,
    restsOn: [],
    metrics: [asPlotted(level(term))],
    range,
    measure: bound,
    limits: levelsDb,
    criteria: {},
  };
}

function ofGolden({
  terms,
  ranges,
  maxDeviationDb,
  maxDeviationDegrees,
}: Golden): RangeRequirement[] {
  const deviations = [
    { key: 'maxDeviationDb', word: 'level', traceOf: level, limit: maxDeviationDb },
    { key: 'maxDeviationDegrees', word: 'phase', traceOf: angle, limit: maxDeviationDegrees },
  ];
  return terms.flatMap((term) =>
    ranges.flatMap((range, index) =>
      deviations.flatMap(({ key, word, traceOf, limit }): RangeRequirement | [] =>
        limit === undefined
          ? []
          : {
              form: 'range',
              id: `golden${index + 1}.${termName(...term)}.${key}`,
              name: `Golden unit, ${word} of ${termName(...term)}, ${formatRange(range)}`,
              restsOn: traceOf === angle ? ['golden', 'relativePhase'] : ['golden'],
              metrics: [asPlotted(traceOf(term))],
              range,
              measure: 'offset',
              limits: [limit, limit],
              criteria: {},
              isFromGolden: true,
            },
      ),
    ),
  );
}
