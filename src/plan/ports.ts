// Fits a plan to the number of ports that a file has, or says why the two do not go together.
import { formulaOf } from '../model/ideal.js';
import { VnaCompareError } from '../network/errors.js';
import { markBlankTerms, termName, termState, type Network } from '../network/network.js';
import { reorderPorts } from '../network/transform.js';
import { aKind, criteriaInForce, type Criteria, type Family } from '../parts/kind.js';
import { familyOf, kindOf } from '../parts/kinds.js';
import type { FilterShape } from '../parts/variant.js';
import { allSpecs, type Plan } from './plan.js';

/** Ports beyond the part's are harmless if the plan names its own, or nothing was measured on them. */
export function requirePorts(
  network: Network,
  plan: Pick<Plan, 'part' | 'ports' | 'namesPorts'>,
  name: string,
): void {
  const { ports } = network;
  const isIdle = network.referenceOhms.every(
    (_, k) => plan.ports.includes(k + 1) || termState(network, k, k) === 'unmeasured',
  );
  if (
    ports >= Math.max(...plan.ports) &&
    (ports === plan.ports.length || plan.namesPorts || (isIdle && ports === 2))
  )
    return;
  const advice =
    ports === 2 && plan.ports.length > 2
      ? ' Give the .s2p files of all its port pairs together.'
      : '';
  throw new VnaCompareError(
    'data',
    `${name}: it has ${ports} port${ports === 1 ? '' : 's'}, and ${aKind(kindOf(plan))} has ${plan.ports.length}.${advice} For another kind of part, "vna-compare init" writes a plan.`,
  );
}

/** A one-path analyzer saves a one-port as a two-port whose second reflection was never measured. */
export function portsInUse(network: Network, { portCounts }: Family): number {
  const isOnePort =
    network.ports === 2 &&
    portCounts?.[0] === 1 &&
    termState(markBlankTerms(network), 1, 1) === 'unmeasured';
  return isOnePort ? 1 : network.ports;
}

/** The plan for a part of this many ports, where it has left that open: a three-port coupler, say. */
export function planFor(plan: Plan, ports: number, name: string): Plan {
  const isOverFormula = formulaOf(plan.model) !== undefined && ports > plan.ports.length;
  const allowed = (familyOf(plan.part).portCounts?.includes(ports) ?? true) && !isOverFormula;
  if (!plan.takesOtherPorts || ports === plan.ports.length || !allowed) return plan;
  const { portExtensionSeconds: delays } = plan;
  const own = {
    ...plan,
    ports: Array.from({ length: ports }, (_, k) => plan.ports.at(k) ?? k + 1),
    portExtensionSeconds:
      delays === 'auto'
        ? delays
        : Array.from({ length: ports }, (_, k) => delays.at(k) ?? delays[0]),
  };
  const beyond = plan.limitLines.find(({ term }) => Math.max(...term) >= ports);
  const asked = [
    ...allSpecs(plan).flatMap(({ limits }) =>
      kindOf(plan).limits.filter(({ key }) => key in limits),
    ),
    ...[plan, ...plan.bands].flatMap(({ criteria }) => criteriaInForce(kindOf(plan), criteria)),
  ];
  const kept = [...kindOf(own).limits, ...kindOf(own).criteria];
  const stray = asked.find(({ key }) => !kept.some((rule) => rule.key === key));
  if (beyond ?? stray) {
    throw new VnaCompareError(
      'data',
      `${name}: it has ${ports} port${ports === 1 ? '' : 's'}, too few for the plan's limit on ${beyond ? termName(...beyond.term) : stray?.name}.`,
    );
  }
  return own;
}

/** The shape that a part's data shows, where its plan has bands and leaves the shape open. */
export function shapeInData(plan: Plan, network: Network): FilterShape | null {
  const { shapeShown } = familyOf(plan.part);
  if (
    plan.shape ||
    !shapeShown ||
    plan.bands.length === 0 ||
    Math.max(...plan.ports) > network.ports
  )
    return null;
  const bandsHz = plan.bands.map(({ designHz }) => designHz);
  return shapeShown(reorderPorts(markBlankTerms(network), plan.ports), bandsHz);
}

/** The plan for a part of this shape. A criterion that only this shape has gets its default. */
export function planInShape(plan: Plan, shape: FilterShape | null): Plan {
  if (!shape) return plan;
  const [usual, own] = [kindOf(plan), kindOf({ ...plan, shape })];
  const criteriaFor = (values: Criteria): Criteria =>
    Object.fromEntries(
      own.criteria.flatMap(({ key, limit: { field, fallback } }) => {
        const value = usual.criteria.some((other) => other.key === key) ? values[field] : fallback;
        return value === undefined ? [] : [[field, value]];
      }),
    );
  return {
    ...plan,
    shape,
    isShapeAssumed: own !== usual,
    bands: plan.bands.map((band) => ({
      ...band,
      center: own.indicators[0].key,
      criteria: criteriaFor(band.criteria),
    })),
  };
}

type Ported = Pick<Plan, 'part' | 'ports' | 'takesOtherPorts'>;

/** Those of the plan's kind. A kind that takes any number of ports has at least `count` of them. */
export function rolesOf(plan: Ported, count: number): readonly string[] {
  const { portCounts, kindWith } = familyOf(plan.part);
  const canGrow = plan.takesOtherPorts && (portCounts?.includes(count) ?? count <= MAX_NAMED_PORT);
  return (canGrow && count > plan.ports.length ? kindWith(count) : kindOf(plan)).roles;
}

const MAX_NAMED_PORT = 64;

/** A port's place among the roles, from 0. It is named by its role, or by its number in their order. */
export function portNamed(name: string, plan: Ported, refuse: (message: string) => never): number {
  const number = Number(/\d+$/.exec(name)?.[0]);
  // The first output is the second role.
  const roles =
    [number + 1, number].map((count) => rolesOf(plan, count)).find((own) => own.includes(name)) ??
    rolesOf(plan, number);
  const port = roles.findIndex((role, k) => role === name || String(k + 1) === name);
  return port >= 0
    ? port
    : refuse(`must be one of ${roles.join(', ')}, or its number in that order.`);
}

/** How many ports a set of pairs stands for, if its names reach no higher. */
export function fewestPorts(plan: Plan): number {
  return plan.takesOtherPorts && !familyOf(plan.part).portCounts ? 1 : Math.max(...plan.ports);
}
