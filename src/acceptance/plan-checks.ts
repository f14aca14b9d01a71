// Every check that a plan asks for.
import type { BandComparison } from '../analysis/bands/record.js';
import type { Analysis } from '../analysis/compare.js';
import type { PreparedPlan } from '../analysis/prepared.js';
import { narrowestBand } from '../analysis/traces/coarseness.js';
import { formatRange } from '../network/sweep.js';
import { criteriaInForce, type LimitRule } from '../parts/kind.js';
import { limitOf, type Band, type Golden, type Spec } from '../plan/plan.js';
import { bandChecks } from './band-checks.js';
import { condition, type Check } from './check.js';
import { resting, type Grounded } from './doubts.js';
import { likeTerms, worstTermCheck, type PortContext } from './port-checks.js';
import { ruleCheck, type SpecContext } from './range-checks.js';
import { goldenChecks, limitLineCheck } from './term-checks.js';

/** What the checks of a band or a range are called: `band1` and `Band 1`, say. */
interface Names {
  readonly id: string;
  readonly name: string;
}

export function planChecks(
  { aligned, comparison, bands, errors }: Analysis,
  plan: PreparedPlan,
  golden: Golden | null,
): Grounded[] {
  const { kind } = plan;
  const traces = comparison.traces.measured;
  const { network } = aligned;
  const references = bands.map(({ reference }) => reference);
  const common = {
    kind,
    errors,
    traces,
    network,
    judgedPorts: plan.judgedPorts,
    frequenciesHz: network.frequenciesHz,
    nominalRange: narrowestBand(references),
  };
  const inBands = comparison.bands.flatMap((band, i) => {
    const [names, reference] = [{ id: `band${i + 1}`, name: `Band ${i + 1}` }, references[i]];
    const middleHz = band.centerHz ?? band.designHz;
    const { range } = band.limits;
    const context = {
      ...common,
      ...names,
      nominalRange: reference.nominalRange,
      range: range ?? ([middleHz, middleHz] as const),
    };
    const onBand = bandChecks({ ...names, band, reference, traces }, bands[i].possible);
    return [
      ...resting(onBand, 'model', 'relativePhase'),
      ...(range ? specChecks({ ...context, spec: { ...band, range } }) : []),
      ...resting(rangelessChecks(plan.bands[i], context)),
      // With no range they are judged at the centre, which the model gives.
      ...(range ? resting(portChecks(band, context)) : resting(portChecks(band, context), 'model')),
    ];
  });
  return [
    ...inBands,
    ...plan.specs.flatMap((spec, i) =>
      specChecks({
        ...common,
        id: `spec${i + 1}`,
        name: `${formatRange(spec.range)},`,
        spec,
        range: spec.range,
      }),
    ),
    ...resting(plan.limitLines.map((line, i) => limitLineCheck(common, line, i))),
    ...(golden ? goldenChecks(common, golden) : []).flatMap((check) =>
      check.unit === '°' ? resting([check], 'golden', 'relativePhase') : resting([check], 'golden'),
    ),
  ];
}

function portChecks({ criteria }: BandComparison, context: PortContext & Names): Check[] {
  return criteriaInForce(context.kind, criteria).flatMap(({ key, name, metric, rule, limit }) => {
    const subject = {
      id: `${context.id}.ports.${key}`,
      name: `${context.name} ${name}, all ports`,
      unit: 'dB',
      bound: 'min',
      limit: criteria[limit.field],
    } as const;
    return rule === 'atLeast' ? worstTermCheck(subject, likeTerms(metric, context), context) : [];
  });
}

function specChecks(context: SpecContext & PortContext): Grounded[] {
  const { kind, spec, traces, judgedPorts } = context;
  const isJudged = ({ ifMeasured, metric: { trace } }: LimitRule): boolean =>
    !ifMeasured ||
    (judgedPorts
      ? judgedPorts.includes(trace.terms[0][0])
      : !traces[trace.key].every(Number.isNaN));
  return kind.limits.flatMap((rule) => {
    const limit = limitOf(spec.limits, rule.key);
    if (limit === undefined || !isJudged(rule)) return [];
    const { metric, measure } = rule;
    const check = ruleCheck(rule, limit, context);
    const others =
      measure === 'min'
        ? likeTerms(metric, context).filter(
            (term) => String(term) !== String(metric.trace.terms[0]),
          )
        : [];
    const subject = {
      id: `${check.id}.otherPorts`,
      name: `${check.name}, other ports`,
      unit: 'dB',
      bound: 'min',
      limit,
    } as const;
    // A delay that is the same at every frequency leaves the spread of the group delay alone.
    const isOnPhase =
      metric.trace.form === 'phase' || (metric.trace.form === 'delay' && measure !== 'spread');
    return isOnPhase
      ? resting([check], 'phase')
      : resting([check, ...worstTermCheck(subject, others, context)]);
  });
}

/** For the limits of a band whose range lies in another. */
function rangelessChecks(
  { limits, misplaced }: Band,
  { id, name, kind }: PortContext & Names,
): Check[] {
  const open = (key: string, what: string, range: Spec['range']): Check =>
    condition(
      `${id}.${key}`,
      `${name} ${what}`,
      'inconclusive',
      `the plan's range of ${formatRange(range)} lies in another band. Give this band a range of its own`,
    );
  const { range, cover } = misplaced;
  return [
    ...(cover ? [open('cover', 'cover', cover)] : []),
    ...kind.limits.flatMap((rule) =>
      range && !rule.ifMeasured && limitOf(limits, rule.key) !== undefined
        ? [open(rule.id, rule.name, range)]
        : [],
    ),
  ];
}
