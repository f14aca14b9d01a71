// Which kind of part a plan is for, and which port has which role.
import { formulaOf } from '../model/ideal.js';
import { termName, type Network } from '../network/network.js';
import type { Family, Kind } from '../parts/kind.js';
import { FAMILIES, familyOf } from '../parts/kinds.js';
import type { Fail } from './fields.js';
import type { Plan } from './plan.js';
import { aKind } from './ports.js';
import { NO_PORT, type PlanFile } from './schema.js';

export type Wiring = Pick<
  Plan,
  'part' | 'ports' | 'takesOtherPorts' | 'namesPorts' | 'portExtensionSeconds'
>;

export interface OwnWiring {
  readonly ports?: PlanFile['ports'];
  readonly portExtension?: PlanFile['portExtension'];
}

/** As stated; or that of the formula; or the first kind that has the roles named; or any, for a file model that is no coupler. */
function familyFor({ part, model, ports }: PlanFile, file: Network | null, fail: Fail): Family {
  const ofFormula = model && formulaOf(model)?.part;
  if (part && ofFormula && part !== ofFormula && familyOf(part).portCounts) {
    fail(['part'], `is ${part}, and a ${model.type} model is a ${ofFormula}.`);
  }
  const name = part ?? ofFormula;
  if (name) return familyOf(name);
  const named = ports && !Array.isArray(ports) ? Object.keys(ports) : [];
  const [usual] = FAMILIES;
  const fits = ({ portCounts, kindWith }: Family): boolean =>
    named.length > 0
      ? portCounts !== null && named.every((role) => kindWith(portCounts[0]).roles.includes(role))
      : portCounts === null || (file?.ports ?? portCounts[0]) === portCounts[0];
  return (
    (named.length > 0
      ? FAMILIES
      : [usual, ...FAMILIES.filter(({ portCounts }) => !portCounts)]
    ).find(fits) ?? usual
  );
}

/** Null where the plan leaves it to the data. */
function statedCount(
  { ports, model }: PlanFile,
  { portCounts, kindWith }: Family,
  file: Network | null,
): number | null {
  if (Array.isArray(ports)) return ports.length;
  if (!portCounts) {
    const ofFormula = model && formulaOf(model)?.part;
    return file?.ports ?? (ofFormula ? (familyOf(ofFormula).portCounts?.[0] ?? null) : null);
  }
  const [usual] = portCounts;
  const last = ports?.[kindWith(usual).roles[usual - 1]];
  if (portCounts.length === 1 || typeof last === 'number') return usual;
  if (last === NO_PORT) return usual - 1;
  return file && (portCounts.includes(file.ports) ? file.ports : usual);
}

export function resolveWiring(written: PlanFile, file: Network | null, fail: Fail): Wiring {
  const family = familyFor(written, file, fail);
  const terms = [...written.limitLines.map(({ term }) => term), ...(written.golden?.terms ?? [])];
  const stated = statedCount(written, family, file);
  const count =
    stated ?? family.portCounts?.[0] ?? Math.max(2, ...terms.flat().map((index) => index + 1));
  if (count === 0 || (family.portCounts && !family.portCounts.includes(count))) {
    fail(
      ['ports'],
      `lists ${count} ports, and a part of kind ${family.name} has ${family.portCounts?.join(' or ') ?? 'at least one'}.`,
    );
  }
  const beyond = terms.findIndex((term) => Math.max(...term) >= count);
  if (beyond >= 0) {
    const path =
      beyond < written.limitLines.length ? ['limitLines', beyond, 'term'] : ['golden', 'terms'];
    fail(
      path,
      `must be a term from S11 to ${termName(count - 1, count - 1)}, as the part has ${count} port${count > 1 ? 's' : ''}.`,
    );
  }
  const asNumbered = Array.from({ length: count }, (_, k) => k + 1);
  const plain = {
    part: family.name,
    ports: asNumbered,
    takesOtherPorts: stated === null,
    namesPorts: false,
    portExtensionSeconds: asNumbered.map(() => 0),
  };
  return ownWiring(written, plain, fail);
}

/** One value for each role, from a list, from a mapping by role, or the same for all. */
function byRole(
  given: number | readonly number[] | Readonly<Record<string, number | typeof NO_PORT | undefined>>,
  kind: Kind,
  fallback: (k: number) => number,
  refuse: (message: string) => never,
): number[] {
  const { roles } = kind;
  if (typeof given === 'number') return roles.map(() => given);
  if (Array.isArray(given)) {
    return given.length === roles.length
      ? (given as number[])
      : refuse(`must list ${roles.length} values, one for each of ${roles.join(', ')}.`);
  }
  const named = given as Readonly<Record<string, number | typeof NO_PORT | undefined>>;
  const stray = Object.keys(named).find(
    (role) => roles.includes(role) === (named[role] === NO_PORT),
  );
  if (stray !== undefined)
    refuse(
      `cannot have ${stray}: ${named[stray]}, as the ports of ${aKind(kind)} are ${roles.join(', ')}.`,
    );
  return roles.map((role, k) => (named[role] as number | undefined) ?? fallback(k));
}

/** `wiring`, with whatever `own` states in its place. */
export function ownWiring(own: OwnWiring, wiring: Wiring, fail: Fail): Wiring {
  const count = wiring.ports.length;
  const kind = familyOf(wiring.part).kindWith(count);
  const ports = own.ports
    ? byRole(
        own.ports,
        kind,
        (k) => k + 1,
        (message) => fail(['ports'], message),
      )
    : wiring.ports;
  // A four-port part fills its file, so a higher number is a slip.
  if (
    new Set(ports).size < count ||
    (count === 4 && Math.max(...ports) > 4 && familyOf(wiring.part).portCounts)
  ) {
    fail(
      ['ports'],
      count === 4
        ? 'must use each of the ports 1 to 4 once.'
        : 'must give each role a port of its own.',
    );
  }
  const { portExtension } = own;
  return {
    part: wiring.part,
    ports,
    takesOtherPorts: wiring.takesOtherPorts && ports[count - 1] === count,
    namesPorts: own.ports ? count < 4 && Object.keys(own.ports).length >= count : wiring.namesPorts,
    portExtensionSeconds:
      portExtension === undefined
        ? wiring.portExtensionSeconds
        : portExtension === 'auto'
          ? portExtension
          : byRole(
              portExtension,
              kind,
              () => 0,
              (message) => fail(['portExtension'], message),
            ),
  };
}
