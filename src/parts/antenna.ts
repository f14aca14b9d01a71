import { add, complex, divide, ONE, scale, subtract } from '../network/complex.js';
import { squareMatrix } from '../network/matrix.js';
import type { Device, Network } from '../network/network.js';
import { formatRange } from '../network/sweep.js';
import {
  atLeast,
  level,
  levelPanels,
  limit,
  loss,
  nullOf,
  PASSBAND_MIDPOINT,
  pathsAmong,
  portCountsFrom,
  RETURN_LOSS,
  RETURN_LOSS_LIMIT,
  vswr,
  VSWR_LIMIT,
} from './common.js';
import {
  bestBy,
  edgesOfRun,
  hasNullIn,
  levelsDb,
  LIKELIHOOD,
  lowestIn,
  MATCHED_DB,
  MAX_BANDS,
  oneWayDb,
  portNumbersUpTo,
  RIPPLE_DB,
  runsUnder,
  runsWhere,
  type Guess,
} from './guess-tools.js';
import { highestOf, type IndexSpan } from './humps.js';
import type { Family, Kind } from './kind.js';
import { detuning, LEAK, sampleDevice, type SampleOrder } from './sample-tools.js';

const ISOLATION = loss('isolationDb', 'Isolation', [1, 0], 'min');

function antenna(ports: number): Kind {
  const feeds = Array.from({ length: ports }, (_, k) => k);
  const isolated = pathsAmong(feeds);
  const ifSeveral = <T>(item: T): T[] => (ports > 1 ? [item] : []);
  return {
    noun: 'antenna',
    roles: feeds.map((k) => (k === 0 ? 'input' : `feed${k + 1}`)),
    outputs: [],
    isolated,
    passive: true,
    reciprocal: true,
    metrics: [RETURN_LOSS, vswr(0), ...ifSeveral(ISOLATION)],
    headlines: [...ifSeveral(ISOLATION), vswr(0), RETURN_LOSS],
    criteria: [
      atLeast('returnLoss', RETURN_LOSS, 10),
      ...ifSeveral(atLeast('isolation', ISOLATION)),
    ],
    indicators: [nullOf('match', [0, 0]), PASSBAND_MIDPOINT],
    limits: [
      RETURN_LOSS_LIMIT,
      VSWR_LIMIT,
      ...ifSeveral(limit('minIsolation', 'isolation', ISOLATION, 'min')),
    ],
    panels: [
      ...levelPanels(
        'Match',
        feeds.map((k) => level([k, k])),
      ).slice(0, 2),
      ...levelPanels('Isolation', isolated.map(level)).slice(0, 2),
    ],
    deviations: [RETURN_LOSS, ...ifSeveral(ISOLATION)].map(({ trace }) => trace),
    rewirings: [],
    definitions: [
      'Return loss is −|S11| in dB, and the VSWR is (1 + |S11|)/(1 − |S11|).',
      ...ifSeveral(
        'The bands are those of the first feed. Isolation is −|S21|, from the first feed to the second.',
      ),
    ],
  };
}

/** A dip to 6 dB, a VSWR of 3, is what a small antenna is held to. */
const RADIATING_DB = -6;
/** Feeds pass less than this to each other, and with the second there is little doubt. */
const COUPLING_DB = { most: -7, usual: -10 };
/** Where a feed is matched and passes less than this, the power is radiated. A filter would reflect it. */
const RADIATED_DB = -15;

/** The deepest few, each as the run in which it is matched, ripple and all. */
function matchedRuns(
  network: Network,
  db: readonly number[],
): { runs: IndexSpan[]; levelDb: number } {
  const deepestDb = db[lowestIn(db, [0, db.length - 1])];
  const levelDb = deepestDb < MATCHED_DB - RIPPLE_DB / 2 ? MATCHED_DB : RADIATING_DB;
  const joined = runsUnder(network, db, levelDb);
  const withNull = joined.filter((run) => hasNullIn(db, run, RIPPLE_DB));
  const deepest = (withNull.length > 0 ? withNull : joined)
    .toSorted((a, b) => db[lowestIn(db, a)] - db[lowestIn(db, b)])
    .slice(0, MAX_BANDS);
  return { runs: joined.filter((run) => deepest.includes(run)), levelDb };
}

/** A match that holds down to this share of the sweep's top is rather that of a line or a load. */
const LOW_END = 0.1;
/** The echo of a line makes at least this many nulls, whose spacings agree within this ratio. */
const COMB = { nulls: 4, ratio: 1.25 };

/** Why a reflection alone may not be an antenna's. */
function weakEvidence(network: Network, db: readonly number[], levelDb: number): string | null {
  const { frequenciesHz } = network;
  if (levelDb !== MATCHED_DB) return 'it is nowhere well matched';
  const runs = runsUnder(network, db, levelDb);
  const nullsHz = runs.map((run) => frequenciesHz[lowestIn(db, run)]);
  const gapsHz = nullsHz.slice(1).map((hz, k) => hz - nullsHz[k]);
  if (runs.length >= COMB.nulls && Math.max(...gapsHz) < COMB.ratio * Math.min(...gapsHz))
    return 'its nulls are evenly spaced, as those of a line are';
  const isWide = frequenciesHz[0] < LOW_END * frequenciesHz[db.length - 1];
  return isWide && db[0] < levelDb ? 'it is matched from the very start of a wide sweep' : null;
}

function guessAntenna(network: Network): Guess | null {
  const ports = portNumbersUpTo(network.ports);
  const couplingDb = highestOf(
    pathsAmong(ports).map(([to, from]) =>
      highestOf([...oneWayDb(network, to - 1, from - 1), ...oneWayDb(network, from - 1, to - 1)]),
    ),
  );
  if (couplingDb > COUPLING_DB.most) return null;
  // A load is matched everywhere, and so is an attenuator but for its highest frequencies.
  const worstDb = couplingDb > -Infinity ? RADIATING_DB : MATCHED_DB;
  const feeds = ports
    .map((port) => ({ port, db: oneWayDb(network, port - 1, port - 1) }))
    .filter(({ db }) => highestOf(db) > worstDb)
    .map((feed) => ({ ...feed, ...matchedRuns(network, feed.db) }))
    .filter(({ runs }) => runs.length > 0);
  if (feeds.length === 0) return null;
  const [{ db, runs, levelDb }] = feeds;
  const rangesHz = runs.map((run) => {
    const unbroken = runsWhere(network, (i) => db[i] < levelDb && i >= run[0] && i <= run[1]);
    const deepest = bestBy(unbroken, (own) => -db[lowestIn(db, own)]);
    return edgesOfRun(network, db, deepest ?? run, levelDb);
  });
  const radiates =
    feeds.length > 1 &&
    levelDb === MATCHED_DB &&
    runs.some(
      (run) =>
        levelsDb(network, feeds[1].port - 1, feeds[0].port - 1)[lowestIn(db, run)] < RADIATED_DB,
    );
  const weakness = feeds.length === 1 && weakEvidence(network, db, levelDb);
  return {
    part: 'antenna',
    doubts: weakness
      ? [
          `The kind is uncertain: ${weakness}, so it may be no antenna, but a line, a stub or one port of a larger part. If so, its kind is "any".`,
        ]
      : [],
    ports: feeds.map(({ port }) => port),
    criteria: levelDb === MATCHED_DB ? undefined : { returnLoss: -levelDb },
    bandsHz: runs.map((run) => network.frequenciesHz[lowestIn(db, run)]),
    rangesHz,
    reason: `${feeds.length > 1 ? `it has ${feeds.length} feeds that pass little to each other, and the first` : 'it has one feed, which'} is matched from ${rangesHz.map((range) => formatRange(range, 3)).join(' and from ')}`,
    likelihood:
      radiates || couplingDb < COUPLING_DB.usual ? LIKELIHOOD.likely : LIKELIHOOD.possible,
  };
}

const SAMPLE_Q = 12;

/** Each feed is a series resonance whose resistance is a tenth over the system's. */
function sampleAntenna(order: SampleOrder): Device {
  const others = order.ports - 1;
  return sampleDevice(order, (ratio) => {
    const impedance = complex(1.1, 1.1 * SAMPLE_Q * detuning(ratio));
    const reflection = divide(subtract(impedance, ONE), add(impedance, ONE));
    return squareMatrix(order.ports, (i, j) =>
      i === j ? scale(reflection, others > 0 ? 1 - LEAK : 1) : complex(LEAK / others),
    );
  });
}

export const ANTENNA: Family = {
  name: 'antenna',
  portCounts: portCountsFrom(1),
  kindWith: antenna,
  guess: guessAntenna,
  sample: sampleAntenna,
};
