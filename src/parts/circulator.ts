// A circulator passes from each port to the next. An isolator is one whose third port is loaded inside.
import { complex } from '../network/complex.js';
import { squareMatrix } from '../network/matrix.js';
import { termName, type Device, type Network, type Term } from '../network/network.js';
import {
  atLeast,
  GROUP_DELAY_LIMITS,
  INSERTION_LOSS,
  level,
  levelPanels,
  limit,
  loss,
  nullOf,
  PASSBAND_MIDPOINT,
  pathLimits,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  VSWR_LIMIT,
} from './common.js';
import {
  bestBy,
  EDGE_DB,
  hasGain,
  hasNullIn,
  LIKELIHOOD,
  lowestIn,
  oneWayDb,
  pointsIn,
  portNumbersUpTo,
  runsWhere,
  spanOfRun,
  type Guess,
} from './guess-tools.js';
import { highestOf } from './humps.js';
import type { Family, Kind } from './kind.js';
import { LEAK, sampleDevice, type SampleOrder } from './sample-tools.js';

const ROLES = ['input', 'output', 'third'];
const ISOLATION = loss('isolationDb', 'Isolation', [0, 1], 'min');

function forwardPaths(ports: number): Term[] {
  return ports === 2 ? [[1, 0]] : [0, 1, 2].map((port) => [(port + 1) % 3, port]);
}

function circulator(ports: number): Kind {
  const roles = ROLES.slice(0, ports);
  const outputs = forwardPaths(ports);
  const isolated = outputs.map(([to, from]): Term => [from, to]);
  const paths = outputs.map((term, k) =>
    k === 0
      ? INSERTION_LOSS
      : loss(`insertionLoss${k + 1}Db`, `Insertion loss, ${termName(...term)}`, term, 'max'),
  );
  return {
    noun: ports === 2 ? 'isolator' : 'circulator',
    roles,
    outputs,
    isolated,
    passive: true,
    reciprocal: false,
    metrics: [...paths, ISOLATION, RETURN_LOSS],
    headlines: [RETURN_LOSS, INSERTION_LOSS, ISOLATION],
    criteria: [atLeast('isolation', ISOLATION, 15), atLeast('returnLoss', RETURN_LOSS, 15)],
    indicators: [nullOf('isolation', [0, 1]), nullOf('match', [0, 0]), PASSBAND_MIDPOINT],
    limits: [
      ...outputs.flatMap(([to, from], k) => pathLimits(paths[k], `${roles[from]} to ${roles[to]}`)),
      limit('minIsolation', 'isolation', ISOLATION, 'min'),
      RETURN_LOSS_LIMIT,
      VSWR_LIMIT,
      ...GROUP_DELAY_LIMITS,
    ],
    panels: [
      ...levelPanels('Isolation', isolated.map(level)),
      ...levelPanels('Transmission', outputs.map(level)),
      ...levelPanels(
        'Match',
        roles.map((_, k) => level([k, k])),
      ),
    ],
    deviations: [INSERTION_LOSS, ISOLATION, RETURN_LOSS].map(({ trace }) => trace),
    // It looks alike from each port, so only the way round can be wrong.
    rewirings: [ports === 2 ? [2, 1] : [1, 3, 2]],
    definitions: [
      `Terms are named with the ports in the order ${roles.join(', ')}, which is the way that the signal goes. Insertion loss is −|S21|, isolation −|S12| and return loss −|S11|, in dB.`,
    ],
  };
}

/** Where it works, it loses less than the first, and passes at least the second less backwards. */
const ONE_WAY = { lossDb: 4, backDb: 10 };
/** No ferrite isolates so well throughout: such a term is the filler of a one-path analyzer. */
const FILLER_DB = -70;

function guessCirculator(network: Network): Guess | null {
  if (network.ports !== 2 && network.ports !== 3) return null;
  const orders = [portNumbersUpTo(network.ports), ...(circulator(network.ports).rewirings ?? [])];
  const readings = orders.flatMap((ports) => {
    const [first, ...others] = forwardPaths(network.ports).map(([to, from]) => ({
      forward: oneWayDb(network, ports[to] - 1, ports[from] - 1),
      back: oneWayDb(network, ports[from] - 1, ports[to] - 1),
    }));
    const works = ({ forward, back }: typeof first, i: number): boolean =>
      forward[i] > -ONE_WAY.lossDb && back[i] < forward[i] - ONE_WAY.backDb;
    const runs = runsWhere(
      network,
      (i) =>
        works(first, i) &&
        others.every((path) => works(path, i) || Number.isNaN(path.forward[i] + path.back[i])),
    );
    return highestOf(first.back) > FILLER_DB
      ? runs.map((run) => ({ ports, run, back: first.back }))
      : [];
  });
  const best = bestBy(readings, ({ run }) => pointsIn([run]));
  if (!best || hasGain(network)) return null;
  const { ports, run, back } = best;
  return {
    part: 'circulator',
    ports,
    bandsHz: hasNullIn(back, run, EDGE_DB) ? [network.frequenciesHz[lowestIn(back, run)]] : [],
    rangesHz: [spanOfRun(network, run)],
    reason: `it passes from port ${ports.join(' to port ')}, and not back`,
    // One stray point is a glitch of the measurement.
    likelihood: run[1] > run[0] + 1 ? LIKELIHOOD.certain : LIKELIHOOD.faint,
  };
}

/** A lossless junction is a rotation, by a third of a turn in its band and by more or less beside it. */
function sampleCirculator(order: SampleOrder): Device {
  return sampleDevice(order, (ratio) => {
    const errorRad = order.bandsHz.length > 0 ? Math.atan(3 * (ratio - 1)) : 0;
    return squareMatrix(order.ports, (i, j) =>
      complex(
        (0.97 * (1 + 2 * Math.cos(errorRad + ((j - i + 1) * 2 * Math.PI) / 3))) / 3,
        LEAK / 2,
      ),
    );
  });
}

export const CIRCULATOR: Family = {
  name: 'circulator',
  portCounts: [3, 2],
  kindWith: circulator,
  guess: guessCirculator,
  sample: sampleCirculator,
};
