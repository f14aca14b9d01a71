// Which kind of part a plan is for, and which port has which role.
import { formulaOf } from '../model/ideal.js';
import { termLabel, termLabelled } from '../network/mixed-mode.js';
import { parseTerm, termName, type Network, type Term } from '../network/network.js';
import { reorderPorts } from '../network/transform.js';
import { portNumbersUpTo } from '../parts/guess-tools.js';
import { aKind, type Family, type Kind } from '../parts/kind.js';
import { FAMILIES, familyOf, kindOf } from '../parts/kinds.js';
import type { FilterShape } from '../parts/variant.js';
import type { Fail } from './fields.js';
import type { Plan } from './plan.js';
import { portsInUse } from './ports.js';
import { NO_PORT, type PlanFile } from './schema.js';

export type Wiring = Pick<
  Plan,
  | 'part'
  | 'shape'
  | 'differential'
  | 'ports'
  | 'takesOtherPorts'
  | 'namesPorts'
  | 'portExtensionSeconds'
>;

export interface OwnWiring {
  readonly ports?: PlanFile['ports'];
  readonly portExtension?: PlanFile['portExtension'];
}

/** The fewest ports at which a family has all these roles, trying its usual count first. */
function countWithRoles(
  { portCounts, kindWith }: Family,
  roles: readonly string[],
): number | undefined {
  const highest = Math.max(0, ...roles.map((role) => Number(/\d*$/.exec(role)?.[0])));
  return portCounts
    ?.filter((count, k) => k === 0 || count === highest || count === highest + 1)
    .find((count) => roles.every((role) => kindWith(count).roles.includes(role)));
}

function namedRoles({ ports }: PlanFile): string[] {
  return ports && !Array.isArray(ports) ? Object.keys(ports) : [];
}

/** As stated; or that of the formula; or the first kind that has the keys or roles named; or any, for a file model that is no coupler. */
function familyFor(written: PlanFile, file: Network | null, fail: Fail): Family {
  const { part, model, shape, differential } = written;
  const ofFormula = model && formulaOf(model)?.part;
  if (part && ofFormula && part !== ofFormula && familyOf(part).portCounts) {
    fail(['part'], `is ${part}, and a ${model.type} model is a ${ofFormula}.`);
  }
  const name = part ?? ofFormula;
  if (name) return familyOf(name);
  const named = namedRoles(written);
  const [usual] = FAMILIES;
  const fits = (family: Family): boolean => {
    if (shape) return family.shapes !== undefined;
    if (differential) return family.takesPairs === true;
    if (named.length > 0) return countWithRoles(family, named) !== undefined;
    return !family.portCounts || (family === usual && (file?.ports ?? 4) === 4);
  };
  return FAMILIES.find(fits) ?? usual;
}

/** Null where the plan leaves it to the data. */
function statedCount(written: PlanFile, family: Family, file: Network | null): number | null {
  const { ports, model, differential } = written;
  const { portCounts, kindWith } = family;
  if (Array.isArray(ports)) return ports.length;
  if (!portCounts) {
    const ofFormula = model && formulaOf(model)?.part;
    const ofPairs = differential ? Math.max(...differential.flat()) : null;
    return file?.ports ?? (ofFormula ? (familyOf(ofFormula).portCounts?.[0] ?? null) : ofPairs);
  }
  const count = countWithRoles(family, namedRoles(written)) ?? portCounts[0];
  const last = ports?.[kindWith(count).roles[count - 1]];
  if (portCounts.length === 1 || typeof last === 'number') return count;
  if (last === NO_PORT) return count - 1;
  return file && (portCounts.find((own) => own === portsInUse(file, family)) ?? count);
}

/** The usual count, unless the plan's terms or keys need more ports. */
function likelyCount(written: PlanFile, { portCounts, kindWith }: Family): number {
  const labels = [...written.limitLines.map(({ term }) => term), ...(written.golden?.terms ?? [])];
  const terms = labels.flatMap((label) => parseTerm(label) ?? []);
  const fewest = Math.max(1, ...terms.map((index) => index + 1));
  if (!portCounts) return Math.max(2, fewest);
  const keys = keysOfLimits(written);
  const lacked = keys.filter((key) => !keysOfKind(kindWith(portCounts[0])).includes(key));
  const hasKeys = (count: number): boolean =>
    keysOfKind(kindWith(count)).some((key) => lacked.includes(key));
  const larger = portCounts.filter((count) => count > portCounts[0]);
  return (
    larger.find((count) => count === fewest) ?? larger.slice(0, 1).find(hasKeys) ?? portCounts[0]
  );
}

/** The keys of all the criteria and limits that a plan writes. */
export function keysOfLimits({ criteria, limits, specs, bands }: PlanFile): string[] {
  const sections = [
    criteria,
    limits,
    ...specs,
    ...bands.flatMap((band) => [band.criteria, band.limits]),
  ];
  return sections.flatMap((own) => Object.keys(own ?? {}));
}

export function keysOfKind({ limits, criteria }: Kind): string[] {
  return [
    ...limits.map(({ key }) => key),
    ...criteria.flatMap(({ key, limit }) => [key, limit.key]),
  ];
}

/** A term of the plan, by its name there. */
export function resolveTerm(
  label: string,
  wiring: Wiring,
  refuse: (message: string) => never,
): Term {
  const { modes } = kindOf(wiring);
  const count = wiring.ports.length;
  const term = termLabelled(modes, label);
  if (term && Math.max(...term) < count) return term;
  if (modes)
    refuse(`must be a mixed-mode term of these pairs, such as ${termLabel(modes, [1, 0])}.`);
  if (!term)
    refuse(
      'is a mixed-mode term, so the plan needs its pairs, as in "differential: [[1, 2], [3, 4]]".',
    );
  return refuse(
    `must be a term from S11 to ${termName(count - 1, count - 1)}, as the part has ${count} port${count > 1 ? 's' : ''}.`,
  );
}

/** As stated; or the one shape that has the keys of the plan; or that of the model's file. Null leaves it to the data. */
function shapeFor(
  written: PlanFile,
  wiring: Wiring,
  file: Network | null,
  fail: Fail,
): FilterShape | null {
  const { shapes, shapeShown } = familyOf(wiring.part);
  if (written.shape && !shapes) fail(['shape'], `does not apply to ${aKind(kindOf(wiring))}.`);
  if (written.shape || !shapes) return written.shape ?? null;
  const keys = keysOfLimits(written);
  const usualKeys = keysOfKind(kindOf(wiring));
  const byKeys = shapes.find((shape) =>
    keysOfKind(kindOf({ ...wiring, shape })).some(
      (key) => keys.includes(key) && !usualKeys.includes(key),
    ),
  );
  const { ports } =
    written.model?.type === 'file' ? ownWiring(written.model, wiring, fail) : wiring;
  if (byKeys || !file || !shapeShown || Math.max(...ports) > file.ports) return byKeys ?? null;
  return shapeShown(
    reorderPorts(file, ports),
    written.bands.flatMap(({ frequency }) => frequency ?? []),
  );
}

function checkPairs(
  { differential, model, portExtension }: PlanFile,
  family: Family,
  count: number,
  fail: Fail,
): void {
  if (!differential) return;
  const refuse = (message: string): never => fail(['differential'], message);
  if (!family.takesPairs)
    refuse(`does not apply to a part of kind ${family.name}. Write "part: any".`);
  if (Math.max(...differential.flat()) > count)
    refuse(`names a port that the part lacks: it has ${count}.`);
  if (model && formulaOf(model)) refuse('takes a file for its model, or none.');
  if (portExtension === 'auto')
    refuse('cannot have its port extension estimated. State the delays.');
}

export function resolveWiring(written: PlanFile, file: Network | null, fail: Fail): Wiring {
  const family = familyFor(written, file, fail);
  const stated = statedCount(written, family, file);
  const count = stated ?? likelyCount(written, family);
  const { portCounts } = family;
  if (count === 0 || (portCounts && !portCounts.includes(count))) {
    const allowed = !portCounts
      ? 'at least one'
      : portCounts.length > 2
        ? `at least ${portCounts[0]}`
        : portCounts.join(' or ');
    fail(['ports'], `lists ${count} ports, and a part of kind ${family.name} has ${allowed}.`);
  }
  const formula = written.model && formulaOf(written.model);
  if (formula && portCounts && count > portCounts[0])
    fail(['ports'], `has ${count} ports, and a ${formula.type} model has ${portCounts[0]}.`);
  checkPairs(written, family, count, fail);
  const asNumbered = portNumbersUpTo(count);
  const plain = {
    part: family.name,
    differential: written.differential,
    ports: asNumbered,
    takesOtherPorts: stated === null,
    namesPorts: false,
    portExtensionSeconds: asNumbered.map(() => 0),
  };
  const wiring = ownWiring(written, plain, fail);
  return { ...wiring, shape: shapeFor(written, wiring, file, fail) };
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
  const kind = kindOf(wiring);
  const ports = own.ports
    ? byRole(
        own.ports,
        kind,
        (k) => k + 1,
        (message) => fail(['ports'], message),
      )
    : wiring.ports;
  // A part that usually has four ports fills its file, so a higher number is a slip.
  const fillsFile = count === 4 && familyOf(wiring.part).portCounts?.[0] === 4;
  if (new Set(ports).size < count || (fillsFile && Math.max(...ports) > 4)) {
    fail(
      ['ports'],
      fillsFile
        ? 'must use each of the ports 1 to 4 once.'
        : 'must give each role a port of its own.',
    );
  }
  const { portExtension } = own;
  const namesPorts = own.ports
    ? !fillsFile && Object.keys(own.ports).length >= count
    : wiring.namesPorts;
  return {
    part: wiring.part,
    shape: wiring.shape,
    differential: wiring.differential,
    ports,
    takesOtherPorts: wiring.takesOtherPorts && ports[count - 1] === count && !namesPorts,
    namesPorts,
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
