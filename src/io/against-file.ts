// The plan for a measurement and its simulation: the kind, the roles and the bands are found in the simulation.
import { matchedPorts } from '../analysis/alignment/port-match.js';
import { formulaOf } from '../model/ideal.js';
import { inContext, VnaCompareError } from '../network/errors.js';
import {
  allTerms,
  markBlankTerms,
  termState,
  type Network,
  type TermState,
} from '../network/network.js';
import { reorderPorts } from '../network/transform.js';
import { formatFrequency } from '../network/units.js';
import type { Warning, WarningCode } from '../network/warnings.js';
import { portNumbersUpTo, type Guess } from '../parts/guess-tools.js';
import { guessPart } from '../parts/guess.js';
import { aKind, type Trace } from '../parts/kind.js';
import { FAMILIES, kindOf } from '../parts/kinds.js';
import type { StatedKind, KindVariant } from '../parts/variant.js';
import { OFF } from '../plan/schema.js';
import { guessWarnings, settledGuess } from './guess.js';

export interface NamedData {
  readonly network: Network;
  readonly name: string;
}

/** What the user has said, which is then not guessed. */
export interface StatedPart extends StatedKind {
  readonly bandsHz?: readonly number[];
  /** The port that has each role. The first holds for both files, unless the second is given. */
  readonly ports?: readonly number[];
  readonly modelPorts?: readonly number[];
}

export interface FoundPart extends KindVariant {
  readonly part: string;
  readonly ports: readonly number[];
  readonly modelPorts: readonly number[];
  readonly bandsHz: readonly number[];
  readonly center?: string;
  readonly criteria: NonNullable<Guess['criteria']>;
  readonly reason: string;
}

/** The model with only as much of each term as the measurement has too. `ports` are the measurement's, for each of the model's. */
function sharedTerms(model: Network, measured: Network, ports: readonly number[]): Network {
  const stateOf = (row: number, column: number): TermState =>
    Math.max(ports[row], ports[column]) > measured.ports
      ? 'unmeasured'
      : termState(measured, ports[row] - 1, ports[column] - 1);
  const terms = allTerms(model.ports).map(([row, column], k) => {
    const own =
      stateOf(row, column) === 'unmeasured' && column === 0
        ? stateOf(column, row)
        : stateOf(row, column);
    return own === 'complex' || model.terms[k] === 'unmeasured' ? model.terms[k] : own;
  });
  return { ...model, terms };
}

/** A formula that the guess has named gives way to the file, and leaves its criteria and its centre. */
function withoutFormula({ model, ...guess }: Guess): Guess {
  const formula = model && formulaOf({ type: String(model.type) });
  const criteria = { ...formula?.criteria(model ?? {}), ...guess.criteria } as Record<
    string,
    number
  >;
  // The file's own level at the centre is more exact.
  delete criteria.coupling;
  return { ...guess, center: formula?.center, criteria };
}

/** The criteria that the two files cannot both show are off, and the centre is one that they can. Null if there is none. */
function onSharedTerms(guess: Guess, shared: Network): Guess | null {
  const kind = kindOf(guess);
  const isShown = ({ form, terms }: Trace): boolean =>
    terms.every(([row, column]) => {
      const state = termState(shared, guess.ports[row] - 1, guess.ports[column] - 1);
      return form === 'phase' ? state === 'complex' : state !== 'unmeasured';
    });
  const lacking = kind.criteria.filter(({ metric }) => !isShown(metric.trace));
  const usable = kind.indicators
    .filter((own) => isShown('trace' in own ? own.trace : kind.criteria[0].metric.trace))
    .map(({ key }) => key);
  if (guess.bandsHz.length === 0) return { ...guess, criteria: {} };
  if (usable.length === 0) return null;
  const center = usable.find((key) => key === guess.center) ?? usable[0];
  return {
    ...guess,
    center: center === kind.indicators[0].key ? undefined : center,
    criteria: { ...guess.criteria, ...Object.fromEntries(lacking.map(({ key }) => [key, OFF])) },
  };
}

/** Its ports are the model's. */
function guessInModel(
  model: NamedData,
  shared: Network,
  stated: StatedPart,
  hasRoles: boolean,
): Guess {
  const { bandsHz = [] } = stated;
  const { network, name } = model;
  // As in a plan, a four-port whose bands are given is a coupler, with its ports in their roles' order.
  const isCoupler = bandsHz.length > 0 && network.ports === 4 && !stated.differential;
  const part = stated.part ?? (isCoupler ? FAMILIES[0].name : undefined);
  const read = (data: Network): Guess => {
    const own = withoutFormula(guessPart(data, { ...stated, part }));
    const keepsOrder = hasRoles || (part !== undefined && bandsHz.length > 0);
    const guess = keepsOrder ? { ...own, ports: portNumbersUpTo(own.ports.length) } : own;
    if (bandsHz.length === 0) return settledGuess(guess, data, name);
    return { ...guess, bandsHz, shape: stated.shape, criteria: {}, center: undefined, doubts: [] };
  };
  const whole = read(network);
  const onShared = onSharedTerms(whole, shared);
  if (onShared || part !== undefined) return onShared ?? whole;
  const reason = `it is ${aKind(kindOf(whole))}, but the two files share too few of its terms, so its bands are those of its match`;
  const ofShared = read(shared);
  return { ...(onSharedTerms(ofShared, shared) ?? ofShared), reason };
}

export function findPart(
  measurement: NamedData,
  simulation: NamedData,
  stated: StatedPart = {},
): { found: FoundPart; warnings: Warning[] } {
  const measured = markBlankTerms(measurement.network);
  const roles = stated.modelPorts ?? stated.ports;
  const modelOrder = roles ?? portNumbersUpTo(simulation.network.ports);
  const network = inContext(simulation.name, () =>
    reorderPorts(markBlankTerms(simulation.network), modelOrder),
  );
  // With the part and its bands given, other numbering is warned of as for a plan.
  const isMatched = !roles && stated.part !== 'any' && !stated.bandsHz?.length;
  const ports = stated.ports ?? (isMatched ? matchedPorts(measured, network) : modelOrder);
  if (ports.length !== modelOrder.length)
    throw new VnaCompareError(
      'usage',
      '--ports and --model-ports must list as many ports as each other.',
    );
  const shared = sharedTerms(network, measured, ports);
  const guess = guessInModel({ ...simulation, network }, shared, stated, roles !== undefined);
  const { part, shape, differential, bandsHz, center, criteria = {}, reason } = guess;
  const inRoles = (order: readonly number[]): number[] =>
    guess.ports.map((port) => order[port - 1] ?? port);
  const found = {
    part,
    shape,
    differential,
    ports: inRoles(ports),
    modelPorts: inRoles(modelOrder),
    bandsHz,
    center,
    criteria,
    reason,
  };
  const moved = ports.flatMap((port, k) =>
    isMatched && port !== k + 1 && port <= measured.ports
      ? `its port ${port} for the model's port ${k + 1}`
      : [],
  );
  const notes: [applies: boolean, code: WarningCode, message: string][] = [
    [
      moved.length > 0,
      'ports-matched',
      `${measurement.name} fits the model far better with its ports in another order, so it takes ${moved.join(', and ')}. Give --ports to settle it.`,
    ],
    [
      measured.ports > found.ports.length,
      'ports-shared',
      `${measurement.name} has ${measured.ports} ports, and the model gives a role only to ${found.ports.length > 1 ? 'ports' : 'port'} ${found.ports.join(', ')}, so the others are left out.`,
    ],
  ];
  const warnings = notes
    .filter(([applies]) => applies)
    .map(([, code, message]) => ({ code, message }));
  return { found, warnings: [...guessWarnings(guess, simulation.name), ...warnings] };
}

/** As a plan writes them. */
export function keysOfFound(
  found: FoundPart,
  path: string | readonly string[],
  z0?: number,
): Record<string, unknown> {
  const { part, shape, differential, ports, modelPorts, bandsHz, center, criteria } = found;
  return {
    name: [path].flat()[0].replace(/^.*[\\/]/, ''),
    part,
    shape: shape ?? undefined,
    differential: differential ?? undefined,
    ports: [...ports],
    model: { type: 'file', path, z0, ports: [...modelPorts] },
    bands:
      bandsHz.length > 0
        ? bandsHz.map((hz) => ({ frequency: formatFrequency(hz, 12) }))
        : undefined,
    center,
    criteria: Object.keys(criteria).length > 0 ? criteria : undefined,
  };
}
