// Fits a plan to the number of ports that a file has, or says why the two do not go together.
import { VnaCompareError } from '../network/errors.js';
import { termName, termState, type Network } from '../network/network.js';
import type { Kind } from '../parts/kind.js';
import { familyOf, kindOf } from '../parts/kinds.js';
import { allSpecs, type Plan } from './plan.js';

export function aKind({ noun }: Kind): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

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

/** The plan for a file of this many ports, where it has left that open: a three-port coupler, say. */
export function planFor(plan: Plan, { ports }: Network, name: string): Plan {
  const allowed = familyOf(plan.part).portCounts?.includes(ports) ?? true;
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
  const stray = allSpecs(plan)
    .flatMap(({ limits }) => kindOf(plan).limits.filter(({ key }) => key in limits))
    .find(({ key }) => !kindOf(own).limits.some((rule) => rule.key === key));
  if (beyond ?? stray) {
    throw new VnaCompareError(
      'data',
      `${name}: it has ${ports} port${ports === 1 ? '' : 's'}, too few for the plan's limit on ${beyond ? termName(...beyond.term) : stray?.name}.`,
    );
  }
  return own;
}

type Ported = Pick<Plan, 'part' | 'ports' | 'takesOtherPorts'>;

/** Those of the plan's kind. A kind that takes any number of ports has at least `count` of them. */
export function rolesOf(plan: Ported, count: number): readonly string[] {
  const { portCounts, kindWith } = familyOf(plan.part);
  const canGrow = !portCounts && plan.takesOtherPorts && count <= MAX_NAMED_PORT;
  return (canGrow && count > plan.ports.length ? kindWith(count) : kindOf(plan)).roles;
}

const MAX_NAMED_PORT = 64;

/** A port's place among the roles, from 0. It is named by its role, or by its number in their order. */
export function portNamed(name: string, plan: Ported, refuse: (message: string) => never): number {
  const roles = rolesOf(plan, Number(/\d+$/.exec(name)?.[0]));
  const port = roles.findIndex((role, k) => role === name || String(k + 1) === name);
  return port >= 0
    ? port
    : refuse(`must be one of ${roles.join(', ')}, or its number in that order.`);
}

/** How many ports a set of pairs stands for, if its names reach no higher. */
export function fewestPorts(plan: Plan): number {
  return plan.takesOtherPorts && !familyOf(plan.part).portCounts ? 1 : Math.max(...plan.ports);
}
