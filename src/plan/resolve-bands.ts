// From the plan's criteria, limits, bands and specs as written to those that are used.
import { formulaOf, type IdealModel } from '../model/ideal.js';
import { magnitude } from '../network/complex.js';
import { termName, termState, valueAt } from '../network/network.js';
import { formatFrequency, toDb } from '../network/units.js';
import {
  aKind,
  criteriaInForce,
  isOneWay,
  nominalOf,
  type Criteria,
  type Kind,
  type Metric,
} from '../parts/kind.js';
import { FAMILIES, familyOf, kindOf } from '../parts/kinds.js';
import { placeRanges } from './band-ranges.js';
import type { Fail, KeyPath } from './fields.js';
import { hasModel, planDevice } from './model.js';
import { limitOf, type Band, type ByPort, type Limits, type Plan, type Spec } from './plan.js';
import { portNamed, rolesOf } from './ports.js';
import { OFF, type PlanFile } from './schema.js';

type PartOfPlan = Pick<
  Plan,
  'model' | 'part' | 'shape' | 'differential' | 'ports' | 'takesOtherPorts'
>;
type WrittenCriteria = NonNullable<PlanFile['criteria']>;

const BAND_LIMITS = ['maxShiftPercent', 'minBandwidthPercent', 'cover'];

function designFrequenciesHz({ bands }: PlanFile, { model }: PartOfPlan, fail: Fail): number[] {
  const frequenciesHz = formulaOf(model)?.bandsHz(model as IdealModel);
  if (!frequenciesHz) {
    return bands.map(({ frequency }, i) => {
      if (frequency === undefined)
        return fail(
          ['bands', i, 'frequency'],
          'is missing. For limits over a range that is no band, use "specs".',
        );
      if (frequency > (bands[i - 1]?.frequency ?? 0)) return frequency;
      return fail(['bands', i, 'frequency'], 'must lie above that of the band before it.');
    });
  }
  bands.forEach(({ frequency }, i) => {
    if (i >= frequenciesHz.length) {
      fail(
        ['bands', i],
        `is one too many: a ${model.type} model has ${frequenciesHz.length}. For limits over several ranges, list them under "specs", each with its "range".`,
      );
    }
    if (frequency !== undefined && frequency !== frequenciesHz[i]) {
      fail(['bands', i, 'frequency'], `is not the model's ${formatFrequency(frequenciesHz[i])}.`);
    }
  });
  return frequenciesHz;
}

/** Refuses a key that belongs to another kind of part. */
function requireKnown(
  keys: object | undefined,
  known: readonly string[],
  kind: Kind,
  path: KeyPath,
  fail: Fail,
): void {
  const stray = Object.keys(keys ?? {}).find((key) => !known.includes(key));
  if (stray === undefined) return;
  const owner = FAMILIES.find(({ portCounts, kindWith }) =>
    kindWith(portCounts?.[0] ?? 2).limits.some(({ key }) => key === stray),
  );
  const asOwner = owner
    ? ` For ${aKind(owner.kindWith(owner.portCounts?.[0] ?? 2))}, write "part: ${owner.name}".`
    : '';
  const advice = known.length > 0 ? `It has ${[...new Set(known)].join(', ')}.` : 'It has none.';
  fail([...path, stray], `does not apply to ${aKind(kind)}. ${advice}${asOwner}`);
}

function checkKeys(file: PlanFile, kind: Kind, fail: Fail): void {
  const criteria = kind.criteria.flatMap(({ nominal, limit }) => [
    ...(nominal ? [nominal.key] : []),
    limit.key,
  ]);
  const limits = ['range', ...kind.limits.map(({ key }) => key)];
  const places = [
    { own: file, path: [] },
    ...file.bands.map((own, i) => ({ own, path: ['bands', i] })),
  ];
  if (kind.indicators.length === 0 && file.bands.length > 0)
    fail(['bands'], `does not apply to ${aKind(kind)}. Use "specs" or "limitLines".`);
  for (const { own, path } of places) {
    requireKnown(own.criteria, criteria, kind, [...path, 'criteria'], fail);
    requireKnown(own.limits, [...BAND_LIMITS, ...limits], kind, [...path, 'limits'], fail);
    const centers = kind.indicators.map(({ key }) => key);
    if (own.center && !centers.includes(own.center))
      fail(
        [...path, 'center'],
        `does not apply to ${aKind(kind)}, which has ${centers.join(', ') || 'no centre'}.`,
      );
  }
  file.specs.forEach((spec, i) => requireKnown(spec, limits, kind, ['specs', i], fail));
}

/** The model's own values: those that it is designed to, or else the levels that it has at this frequency. */
function modelCriteria(
  file: PlanFile,
  subject: PartOfPlan,
  hz: number | undefined,
  fail: (message: string) => never,
): Record<string, number | undefined> {
  if (!file.model || !hasModel(subject)) return {};
  const stated =
    formulaOf(file.model)?.criteria(file.model) ?? familyOf(subject.part).fileCriteria ?? {};
  if (hz === undefined) return stated;
  const atDesign = planDevice(subject)(Float64Array.of(hz));
  if (atDesign.frequenciesHz.length === 0) fail("lies outside the span of the model's file.");
  const levels = kindOf(subject).criteria.flatMap(
    ({ nominal, metric: { trace, reading, name } }) => {
      if (!nominal || reading !== 'loss') return [];
      const [term] = trace.terms;
      if (termState(atDesign, ...term) === 'unmeasured')
        fail(`cannot be used: the model has no ${termName(...term)}, the ${name.toLowerCase()}.`);
      return [
        [
          nominal.key,
          stated[nominal.key] ?? -toDb(magnitude(valueAt(atDesign, 0, ...term))),
        ] as const,
      ];
    },
  );
  return { ...stated, ...Object.fromEntries(levels) };
}

/** A criterion that is off keeps its nominal value, which limits and plots still use. One with no nominal value is off. */
function criteriaOf(
  kind: Kind,
  written: WrittenCriteria,
  ofModel: Record<string, number | undefined>,
): Criteria {
  const entries = kind.criteria.flatMap(({ nominal, limit }) => {
    const [middle, reach] = [nominal, limit].map((setting) => {
      const own = setting && written[setting.key];
      return typeof own === 'number' ? own : setting && (ofModel[setting.key] ?? setting.fallback);
    });
    const isOff =
      [nominal, limit].some((setting) => setting && written[setting.key] === OFF) ||
      (nominal && middle === undefined);
    return [
      [nominal?.field, middle],
      [limit.field, isOff ? undefined : reach],
    ] as const;
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Criteria;
}

function checkLimits(
  kind: Kind,
  limits: Limits,
  criteria: Criteria,
  path: KeyPath,
  fail: Fail,
): void {
  for (const { key, metric, measure, floor } of kind.limits) {
    const value = limitOf(limits, key);
    if (value === undefined) continue;
    if (!limits.range)
      fail(path, `needs a range, such as "range: [880 MHz, 960 MHz]", over which to judge ${key}.`);
    if (typeof value !== 'number') continue;
    if (floor && value < floor.value)
      fail(path, `has a ${key} that no part can meet: ${floor.reason}`);
    if (measure === 'offset' && nominalOf(kind, metric, criteria) === undefined) {
      fail(
        path,
        `has ${key}, and the plan does not say what the ${metric.name.toLowerCase()} should be. Add it, as in "criteria: { phase: 90 }".`,
      );
    }
    const upper = kind.limits.find((other) => other.metric === metric && other.measure === 'max');
    if (measure === 'min' && upper && value > Number(limitOf(limits, upper.key))) {
      fail(
        path,
        `has ${key} above ${upper.key}.${metric.reading === 'loss' ? ' Both are positive dB, so the minimum is the stronger signal.' : ''}`,
      );
    }
  }
  if (
    (limits.minBandwidthPercent ?? limits.cover) !== undefined &&
    criteriaInForce(kind, criteria).length === 0
  ) {
    fail(path, 'has a limit on the passband, and every criterion is off, so there is none.');
  }
}

/** The limits with a loss as positive dB, and each port under the name of its role. */
function resolveLimits(written: Limits, subject: PartOfPlan, path: KeyPath, fail: Fail): Limits {
  const entries = Object.entries(written).map(
    ([key, value]: [string, unknown]): [string, unknown] => {
      if (key === 'maxInsertionLoss') return [key, Math.abs(Number(value))];
      if (typeof value !== 'object' || Array.isArray(value)) return [key, value];
      const byRole = Object.entries(value as ByPort).map(([name, limit]) => {
        const port = portNamed(name, subject, (message) => fail([...path, key, name], message));
        return [rolesOf(subject, port + 1)[port], limit] as const;
      });
      if (new Map(byRole).size < byRole.length) fail([...path, key], 'names one port twice.');
      return [key, Object.fromEntries(byRole)];
    },
  );
  return Object.fromEntries(entries);
}

/**
 * With no band, a criterion that the plan writes is a limit over the specs' ranges. A nominal value with no
 * tolerance is not one, if a spec has a limit of its own on that metric.
 */
export function resolveJudgedCriteria(
  file: PlanFile,
  plan: PartOfPlan & Pick<Plan, 'bands' | 'criteria' | 'specs'>,
): string[] {
  if (plan.bands.length > 0) return [];
  const kind = kindOf(plan);
  const isWritten = (key: string | undefined): boolean =>
    key !== undefined && typeof file.criteria?.[key] === 'number';
  const hasOwnLimit = ({ key }: Metric): boolean =>
    kind.limits.some(
      (rule) =>
        rule.metric.key === key &&
        rule.measure !== 'spread' &&
        plan.specs.some(({ limits }) => rule.key in limits),
    );
  return kind.criteria
    .filter(
      ({ limit, nominal, metric }) =>
        isWritten(limit.key) || (isWritten(nominal?.key) && !hasOwnLimit(metric)),
    )
    .filter(({ limit, nominal }) =>
      [limit, nominal].every((setting) => !setting || file.criteria?.[setting.key] !== OFF),
    )
    .map(({ key }) => key);
}

export function resolveBands(file: PlanFile, subject: PartOfPlan, fail: Fail): Band[] {
  const kind = kindOf(subject);
  checkKeys(file, kind, fail);
  if (kind.indicators.length === 0) return [];
  const bandsHz = designFrequenciesHz(file, subject, fail);
  return bandsHz.map((designHz, i) => {
    const own = file.bands.at(i);
    const ofModel = modelCriteria(file, subject, designHz, (message) =>
      fail(['bands', i, 'frequency'], message),
    );
    const criteria = criteriaOf(kind, { ...file.criteria, ...own?.criteria }, ofModel);
    const shared = resolveLimits(file.limits ?? {}, subject, ['limits'], fail);
    const ofBand = resolveLimits(own?.limits ?? {}, subject, ['bands', i, 'limits'], fail);
    const written = { ...shared, ...ofBand };
    checkLimits(
      kind,
      { ...written, range: written.range ?? written.cover },
      criteria,
      ['bands', i, 'limits'],
      fail,
    );
    const center =
      own?.center ?? file.center ?? formulaOf(subject.model)?.center ?? kind.indicators[0].key;
    return {
      designHz,
      center,
      criteria,
      ...placeRanges(shared, ofBand, bandsHz, i),
    };
  });
}

export function resolveCriteria(file: PlanFile, subject: PartOfPlan, fail: Fail): Criteria {
  return criteriaOf(
    kindOf(subject),
    file.criteria ?? {},
    modelCriteria(file, subject, undefined, (message) => fail(['model'], message)),
  );
}

/** With no bands, the limits at the top of the plan are one more range of the data sheet. */
export function resolveSpecs(
  file: PlanFile,
  plan: PartOfPlan & Pick<Plan, 'bands' | 'criteria'>,
  fail: Fail,
): Spec[] {
  const [kind, { bands }] = [kindOf(plan), plan];
  const written = file.specs.map((limits, i): [Limits, KeyPath] => [limits, ['specs', i]]);
  if (bands.length === 0 && file.limits) {
    const onBand = BAND_LIMITS.find((key) => key in (file.limits ?? {}));
    if (onBand)
      fail(
        ['limits', onBand],
        'needs a band, and the plan has none. Add a model, or "bands: [{ frequency: 2.4 GHz }]".',
      );
    written.push([file.limits, ['limits']]);
  }
  return written.flatMap(([asWritten, path]) => {
    const limits = resolveLimits(asWritten, plan, path, fail);
    const mayMeanGain =
      !kind.reciprocal && !isOneWay(kind) && (asWritten.maxInsertionLoss ?? 0) < 0;
    // A range that holds a band has that band's nominal values.
    const [lowHz, highHz] = limits.range ?? [0, 0];
    const { criteria } =
      bands.find(({ designHz }) => designHz >= lowHz && designHz <= highHz) ?? plan;
    checkLimits(kind, limits, criteria, path, fail);
    return limits.range
      ? [{ range: limits.range, criteria, limits, ...(mayMeanGain && { mayMeanGain }) }]
      : [];
  });
}
