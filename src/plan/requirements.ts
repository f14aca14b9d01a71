// Compiles a plan into its requirements, in the order in which reports list their checks.
import { termLabel } from '../network/mixed-mode.js';
import type { Term } from '../network/network.js';
import { formatRange, type RangeHz } from '../network/sweep.js';
import { angle, namedInModes, level } from '../parts/common.js';
import {
  bandNoun,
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
import {
  limitOf,
  type Band,
  type ByPort,
  type Golden,
  type LimitLine,
  type Limits,
  type Plan,
  type Spec,
} from './plan.js';
import type { BandRequirement, Ground, RangeRequirement, Requirement } from './requirement.js';

/** A range with its limits, and what its checks are called: `band1` and `Band 1`, say. */
interface Scope {
  readonly id: string;
  readonly name: string;
  readonly range: RangeHz | null;
  readonly band?: number;
  readonly criteria: Criteria;
}

export function requirementsOf(plan: Plan): Requirement[] {
  return [
    ...plan.bands.flatMap((band, index) => ofBand(band, index, plan)),
    ...plan.specs.flatMap((spec, index) => ofSpec(spec, index, plan)),
    ...ofStrayKeys(plan),
    ...plan.limitLines.map((line, index) => ofLimitLine(line, index, kindOf(plan))),
    ...(plan.golden ? ofGolden(plan.golden, kindOf(plan)) : []),
  ];
}

function ofBand(band: Band, index: number, plan: Plan): Requirement[] {
  const { criteria, limits } = band;
  const { range = null } = limits;
  const scope = { id: `band${index + 1}`, name: `Band ${index + 1}`, range, band: index, criteria };
  const inForce = criteriaInForce(kindOf(plan), criteria);
  const onResult = (
    key: string,
    name: string,
    result: BandRequirement['result'],
    limit?: number,
  ): BandRequirement => ({
    form: 'band',
    id: `${scope.id}.${key}`,
    name: `${scope.name} ${name}`,
    restsOn: ['model', 'relativePhase'],
    band: index,
    result,
    limit,
  });
  return [
    ...(inForce.length > 0
      ? [{ ...onResult('passband', bandNoun(kindOf(plan)), 'passband'), isImplied: true }]
      : []),
    ...[
      onResult('maxShiftPercent', 'shift', 'shift', limits.maxShiftPercent),
      onResult('minBandwidthPercent', 'bandwidth', 'bandwidth', limits.minBandwidthPercent),
      onResult('coverLow', 'lower edge', 'lowEdge', limits.cover?.[0]),
      onResult('coverHigh', 'upper edge', 'highEdge', limits.cover?.[1]),
    ].filter(({ limit }) => limit !== undefined),
    ...(range ? ofLimits(limits, scope, plan) : []),
    ...ofMisplaced(band, scope, kindOf(plan)),
    ...inForce.flatMap((criterion) => atEveryPort(criterion, scope, plan)),
  ];
}

function within(
  { id, name, ...where }: Scope,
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
  scope: Scope,
  plan: Plan,
): RangeRequirement[] {
  if (rule !== 'atLeast') return [];
  const own = within(
    scope,
    { id: `ports.${key}`, name: `${name}, all ports`, metric, measure: 'min' },
    scope.criteria[limit.field],
  );
  // With no range it is judged at the centre, which the model gives.
  const restsOn: Ground[] = scope.range ? [] : ['model'];
  const shared = { id: own.id, byPortKey: byPortKeyOf(metric, plan), isCriterion: true };
  return onTerms(
    { ...own, restsOn, shared, isImplied: true },
    likeTerms(kindOf(plan), metric),
    plan,
  );
}

function byPortKeyOf({ key }: Metric, plan: Plan): string | undefined {
  return kindOf(plan).limits.find(({ metric, atPort }) => atPort && metric.key === key)?.key;
}

function ofLimits(limits: Limits, scope: Scope, plan: Plan): Requirement[] {
  return kindOf(plan).limits.flatMap((rule) => {
    const limit = limitOf(limits, rule.key);
    if (limit === undefined) return [];
    return typeof limit === 'number'
      ? ofNumber(rule, limit, scope, plan)
      : ofEachPort(rule, limit, scope, kindOf(plan));
  });
}

/** A bare VSWR, return loss or isolation holds for all the judged ports. */
function ofNumber(rule: LimitRule, limit: number, scope: Scope, plan: Plan): RangeRequirement[] {
  const kind = kindOf(plan);
  const { judgedPorts } = plan;
  const own = within(scope, rule, limit);
  const shared = { id: own.id, byPortKey: byPortKeyOf(rule.metric, plan) };
  if (rule.metric.reading === 'vswr') {
    const ports = [...kind.roles.keys()].filter(
      (port) => port === 0 || (judgedPorts?.includes(port) ?? true),
    );
    return ports.map((port) => ({
      ...atPort(rule, port, limit, scope, kind),
      shared,
      ifMeasured: port > 0 && !judgedPorts,
    }));
  }
  const others = rule.measure === 'min' ? likeTerms(kind, rule.metric).slice(1) : [];
  if (others.length === 0) return [own];
  const ofOthers = { ...own, shared, id: `${own.id}.otherPorts`, name: `${own.name}, other ports` };
  return [{ ...own, shared }, ...onTerms(ofOthers, others, plan)];
}

function atPort(
  rule: LimitRule,
  port: number,
  limit: number,
  scope: Scope,
  { roles, modes }: Kind,
): RangeRequirement {
  const id = port > 0 ? `${rule.id}.${termLabel(modes, [port, port])}` : rule.id;
  const name = roles.length > 1 ? `${rule.name}, ${roles[port]}` : rule.name;
  return within(scope, { ...rule, id, name, metric: rule.atPort?.(port) ?? rule.metric }, limit);
}

/** A port that is named is judged, and must be measured. The others are left alone. */
function ofEachPort(rule: LimitRule, limits: ByPort, scope: Scope, kind: Kind): Requirement[] {
  const named = kind.roles.flatMap((role, port) =>
    role in limits ? atPort(rule, port, limits[role], scope, kind) : [],
  );
  const absent = Object.keys(limits).filter((role) => !kind.roles.includes(role));
  const id = `${scope.id}.${rule.id}.absentPorts`;
  const reason = `the data has no such port: ${absent.join(', ')}`;
  return absent.length > 0 ? [...named, voided(id, `${scope.name} ${rule.name}`, reason)] : named;
}

function voided(id: string, name: string, reason: string): Requirement {
  return { form: 'void', id, name, restsOn: [], reason };
}

/** A passband's criteria say nothing of a range that is meant to be stopped. */
function takesCriteria({ limits }: Spec): boolean {
  return !('minRejection' in limits);
}

function ofSpec(spec: Spec, index: number, plan: Plan): Requirement[] {
  const { range, criteria, limits, mayMeanGain } = spec;
  const scope = { id: `spec${index + 1}`, name: `${formatRange(range)},`, range, criteria };
  const ofCriteria = criteriaInForce(kindOf(plan), criteria)
    .filter((criterion) => takesCriteria(spec) && isJudgedInSpecs(criterion, plan))
    .flatMap((criterion) => ofCriterion(criterion, scope, plan));
  const own = ofLimits(limits, scope, plan).map((requirement) =>
    mayMeanGain && requirement.id === `${scope.id}.maxInsertionLoss`
      ? { ...requirement, mayMeanGain }
      : requirement,
  );
  return [...own, ...ofCriteria];
}

/** How far a trace may drop from its peak is about a band's edges, which a range does not have. */
function isJudgedInSpecs(
  { key, rule, limit }: Criterion,
  { judgedCriteria, criteria }: Plan,
): boolean {
  return judgedCriteria.includes(key) && rule !== 'nearBest' && limit.field in criteria;
}

function ofCriterion(
  { key, name, metric, rule, limit, nominal }: Criterion,
  scope: Scope,
  plan: Plan,
): RangeRequirement[] {
  const asLimit: LimitRule = {
    key,
    id: `criteria.${key}`,
    name: nominal ? `${name} error` : `${name} criterion`,
    metric,
    measure: rule === 'atLeast' ? 'min' : 'offset',
  };
  return ofNumber(asLimit, scope.criteria[limit.field], scope, plan).map((own) => ({
    ...own,
    isImplied: true,
    shared: own.shared && { ...own.shared, isCriterion: true },
  }));
}

/** Keys that should judge, and have nothing to apply to. */
function ofStrayKeys(plan: Plan): Requirement[] {
  const { criteria, roles } = kindOf(plan);
  const hasRange = plan.specs.some(takesCriteria);
  const strays = criteria.filter(
    (own) => plan.judgedCriteria.includes(own.key) && !(hasRange && isJudgedInSpecs(own, plan)),
  );
  const reasonFor = ({ nominal, limit }: Criterion): string =>
    nominal && !(nominal.field in plan.criteria)
      ? `the plan gives ${limit.key}, and no ${nominal.key} to measure it from`
      : 'it is a criterion of a passband, and the plan has no band. Add a model or "bands", or write it as a limit under "specs"';
  const lacksPort = plan.judgedPorts?.some((port) => port >= roles.length);
  return [
    ...strays.map((own) => ({
      ...voided(`criteria.${own.key}`, `Criterion on ${own.name}`, reasonFor(own)),
      isImplied: true,
    })),
    ...(lacksPort
      ? [
          {
            ...voided(
              'judgedPorts',
              'Judged ports',
              'the data lacks a port that judgedPorts names',
            ),
            isImplied: true,
          },
        ]
      : []),
  ];
}

/** The limits of a band whose range lies in another band. */
function ofMisplaced({ limits, misplaced }: Band, { id, name }: Scope, kind: Kind): Requirement[] {
  const { range, cover } = misplaced;
  const inOtherBand = (key: string, what: string, own: RangeHz): Requirement =>
    voided(
      `${id}.${key}`,
      `${name} ${what}`,
      `the plan's range of ${formatRange(own)} lies in another band. Give this band a range of its own`,
    );
  const stated = kind.limits.filter(({ key }) => key in limits);
  return [
    ...(cover ? [inOtherBand('cover', 'cover', cover)] : []),
    ...(range ? stated.map((rule) => inOtherBand(rule.id, rule.name, range)) : []),
  ];
}

function asPlotted(trace: Trace): Metric {
  return { key: trace.key, name: trace.label, trace, reading: 'plain', worst: 'furthest' };
}

function ofLimitLine(
  { term, range, bound, levelsDb }: LimitLine,
  index: number,
  { modes }: Kind,
): RangeRequirement {
  return {
    form: 'range',
    id: `limitLine${index + 1}`,
    name: `Limit line on ${termLabel(modes, term)}, ${formatRange(range)}`,
    restsOn: [],
    metrics: [asPlotted(namedInModes(level(term), modes))],
    range,
    measure: bound,
    limits: levelsDb,
    criteria: {},
  };
}

function ofGolden(
  { terms, ranges, maxDeviationDb, maxDeviationDegrees }: Golden,
  { modes }: Kind,
): RangeRequirement[] {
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
              id: `golden${index + 1}.${termLabel(modes, term)}.${key}`,
              name: `Golden unit, ${word} of ${termLabel(modes, term)}, ${formatRange(range)}`,
              restsOn: traceOf === angle ? ['golden', 'relativePhase'] : ['golden'],
              metrics: [asPlotted(namedInModes(traceOf(term), modes))],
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
