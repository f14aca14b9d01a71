// A coupler's roles, and the model that it is most like.
import type { Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { wrapDegrees } from '../network/units.js';
import { isFlatTop } from './flatness.js';
import {
  levelsDb,
  LIKELIHOOD,
  lowestIn,
  MATCHED_DB,
  phaseDegrees,
  pointsIn,
  runsWhere,
  spanOfRun,
  type Guess,
} from './guess-tools.js';
import type { IndexSpan } from './humps.js';

/** Where a coupler works, its main path loses less than this, and it has this much directivity. */
const WORKING = { throughDb: -7, directivityDb: 5 };
/** Outputs this close make a hybrid. */
const HYBRID_DB = 3;
/** A path this weak, with less directivity than this, is a leak, as at the open port of a switch. */
const LEAK = { coupledDb: -35, directivityDb: 10 };
/** Two leaks may differ by chance over this share of a sweep. */
const SLIVER = 0.1;

interface CandidateWiring {
  readonly ports: readonly number[];
  readonly through: readonly number[];
  readonly coupled: readonly number[];
  readonly isolated: readonly number[];
  readonly runs: readonly IndexSpan[];
}

function wiringOf(network: Network, ports: readonly number[]): CandidateWiring {
  const [input, output, side, idle] = ports.map((port) => port - 1);
  const [match, through, coupled] = [input, output, side].map((row) =>
    levelsDb(network, row, input),
  );
  const isolated =
    ports.length === 4 ? levelsDb(network, idle, input) : levelsDb(network, side, output);
  // What was not measured does not speak against it.
  const works = (i: number): boolean =>
    !(match[i] > MATCHED_DB) &&
    through[i] > WORKING.throughDb &&
    coupled[i] < through[i] + HYBRID_DB &&
    !(isolated[i] > coupled[i] - WORKING.directivityDb);
  return { ports, through, coupled, isolated, runs: runsWhere(network, works) };
}

/** A four-port looks alike from each port, so port 1 is taken for the input. A three-port does not. */
const ORDERS: Readonly<Record<number, readonly string[]>> = {
  3: ['123', '132', '213', '231', '312', '321'],
  4: ['1234', '1243', '1324', '1342', '1423', '1432'],
};

function isLeak({ coupled, isolated }: CandidateWiring, [first, last]: IndexSpan): boolean {
  const within = coupled.slice(first, last + 1);
  return (
    median(within) < LEAK.coupledDb &&
    median(within.map((db, k) => db - isolated[first + k])) < LEAK.directivityDb
  );
}

export function guessCoupler(network: Network): Guess | null {
  if (!(network.ports in ORDERS)) return null;
  const wirings = ORDERS[network.ports].map((order) => wiringOf(network, [...order].map(Number)));
  const best = wirings.reduce((a, b) => (pointsIn(b.runs) > pointsIn(a.runs) ? b : a));
  if (best.runs.length === 0) return null;
  const widest = best.runs.reduce((a, b) => (pointsIn([b]) > pointsIn([a]) ? b : a));
  if (isLeak(best, widest)) return null;
  const ring = guessRing(network, best, widest);
  if (ring) return ring;

  const peaks = best.runs.flatMap((run) => lobeIn(network, best, run) ?? []);
  const main = peaks.reduce<Peak | undefined>(
    (a, b) => (a && pointsIn([a.run]) >= pointsIn([b.run]) ? a : b),
    undefined,
  );
  const bands = peaks.filter(
    ({ db, run }) =>
      main && Math.abs(db - main.db) < 2 && pointsIn([run]) > pointsIn([main.run]) / 5,
  );
  const [input, output, side] = best.ports.map((port) => port - 1);
  const phase = phaseDegrees(
    network,
    main?.point ?? (widest[0] + widest[1]) >> 1,
    side,
    output,
    input,
  );
  const coupling = Number(
    (-median(
      main ? bands.map(({ db }) => db) : best.coupled.slice(widest[0], widest[1] + 1),
    )).toFixed(1),
  );
  const bandsHz = bands.map(({ point }) => network.frequenciesHz[point]);
  const common = {
    part: 'coupler',
    likelihood: LIKELIHOOD.likely,
    ports: best.ports,
    reason: `port ${best.ports[0]} feeds port ${best.ports[1]}, and port ${best.ports[2]} gets a share that depends on the direction`,
    doubts:
      pointsIn(best.runs) < SLIVER * network.frequenciesHz.length
        ? [
            'The kind is uncertain: it works as a coupler over under a tenth of the sweep, so it may be a switch or a pair of lines. If so, its kind is "any".',
          ]
        : [],
  };
  const ofPhase: Guess['criteria'] = Number.isNaN(phase) ? {} : { phase: usualPhase(phase) };
  if (bands.length === 0 || bands.length > 2) {
    return {
      ...common,
      criteria: { coupling },
      bandsHz: [],
      rangesHz: [spanOfRun(network, widest)],
    };
  }
  return {
    ...common,
    model:
      bands.length === 2
        ? { type: 'dual-band', f1: bandsHz[0], f2: bandsHz[1], coupling }
        : { type: 'coupled-line', f0: bandsHz[0], coupling },
    criteria: ofPhase.phase === 90 ? undefined : ofPhase,
    bandsHz,
    rangesHz: bands.map(({ lobe }) => spanOfRun(network, lobe)),
  };
}

/** A quarter turn where it is near one. */
function usualPhase(degrees: number): number {
  const quarter = 90 * Math.round(degrees / 90);
  return Math.abs(degrees - quarter) > 20
    ? Math.round(degrees)
    : quarter === -180
      ? 180
      : quarter + 0;
}

interface Peak {
  readonly run: IndexSpan;
  readonly lobe: IndexSpan;
  /** The middle of the lobe, and its highest level. */
  readonly point: number;
  readonly db: number;
}

function lobeIn(network: Network, { coupled, runs }: CandidateWiring, run: IndexSpan): Peak | null {
  const top = lowestIn(
    coupled.map((db) => -db),
    run,
  );
  const lobe = runsWhere(network, (i) => coupled[i] > coupled[top] - 1).find(
    ([first, last]) => first <= top && top <= last,
  );
  if (!lobe || lobe[0] === 0 || lobe[1] === coupled.length - 1) return null;
  const [lowHz, highHz] = spanOfRun(network, lobe);
  // The first run may hold a lower band, so only that one is sure to fall away below.
  if (
    isFlatTop(
      network.frequenciesHz,
      coupled,
      [lowHz, highHz],
      coupled[top],
      run === runs[0] ? (lowHz + highHz) / 2 : 0,
    )
  )
    return null;
  const point = network.frequenciesHz.findIndex((hz) => hz >= (lowHz + highHz) / 2);
  return { run, lobe, point, db: coupled[top] };
}

/** Coupled lines stay matched far below their band, where nearly all goes through. */
const LINES_APART_DB = 6;
/** A ring of lines is isolated over less than this ratio of frequencies. */
const MAX_RING_RATIO = 1.7;

/** A branch-line or a rat-race. Its outputs are equal, so the one that the wave reaches first is the through port. */
function guessRing(network: Network, wiring: CandidateWiring, run: IndexSpan): Guess | null {
  const { ports, through, coupled, isolated } = wiring;
  const point = lowestIn(isolated, run);
  const [lowHz, highHz] = spanOfRun(network, run);
  const apart = through.map((db, i) => Math.abs(db - coupled[i]));
  const phase = phaseDegrees(network, point, ports[2] - 1, ports[1] - 1, ports[0] - 1);
  // With no phase to tell, it is taken for the more common ring.
  const isQuadrature = Number.isNaN(phase) || Math.abs(Math.abs(phase) - 90) < 45;
  const isLines =
    apart.slice(run[0], run[1] + 1).some((db) => db > LINES_APART_DB) ||
    highHz > MAX_RING_RATIO * lowHz;
  if (!(apart[point] < HYBRID_DB) || (isQuadrature && isLines)) return null;
  const isOpposed = !isQuadrature && Math.abs(wrapDegrees(phase - 180)) < 90;
  // From a rat-race's difference port, the long way round falls behind as the frequency rises.
  const turn = wrapDegrees(
    phaseDegrees(network, run[1], ports[2] - 1, ports[1] - 1, ports[0] - 1) - phase,
  );
  const isSwapped = isQuadrature ? phase > 0 : isOpposed ? turn > 0 : ports[1] > ports[2];
  const apartInWords = isQuadrature
    ? 'a quarter turn apart'
    : isOpposed
      ? 'in opposite phase'
      : 'in phase';
  const f0 = network.frequenciesHz[point];
  return {
    part: 'coupler',
    likelihood: LIKELIHOOD.likely,
    ports: isSwapped ? [ports[0], ports[2], ports[1], ...ports.slice(3)] : ports,
    model: isQuadrature
      ? { type: 'branch-line', f0 }
      : { type: 'rat-race', f0, drive: isOpposed ? 'difference' : 'sum' },
    criteria: { coupling: Number((-(isSwapped ? through : coupled)[point]).toFixed(1)) },
    bandsHz: [f0],
    rangesHz: [[lowHz, highHz]],
    reason: `port ${ports[0]} feeds two others about equally${Number.isNaN(phase) ? '' : `, ${apartInWords}`}`,
  };
}
