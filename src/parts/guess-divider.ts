// A divider's input, its phase, and whether it has a band.
import type { Network } from '../network/network.js';
import { formatRange, type RangeHz } from '../network/sweep.js';
import { toDb } from '../network/units.js';
import {
  bestBy,
  edgesOfRun,
  hasNullIn,
  levelsDb,
  LIKELIHOOD,
  lowestIn,
  MATCHED_DB,
  phaseDegrees,
  pointsIn,
  portNumbersUpTo,
  runsUnder,
  runsWhere,
  spanOfRun,
  type Guess,
} from './guess-tools.js';
import type { IndexSpan } from './humps.js';

/** An output may get this much less than a resistive divider's. Two lie this close together, and more twice as far. */
const SPLIT = { spareDb: 3, apartDb: 1.5 };
/** The lowest port is the input, unless it works over less than this share of what another does. */
const LEAST_SHARE = 1 / 4;
/** A divider is built for this match and isolation. */
const GOOD_DB = -15;
/** One quarter-wave section holds them over about 2 to 1. */
const MAX_SECTION_RATIO = 3;
const NULL_RISE_DB = 6;
const PHASE_REACH_DEGREES = 45;

/** The ports in role order, where this one is the input. */
export function fedAt(input: number, ports: number): number[] {
  return [input, ...portNumbersUpTo(ports).filter((port) => port !== input)];
}

interface Feeding {
  readonly ports: readonly number[];
  readonly match: readonly number[];
  /** Where it is matched, and splits evenly. */
  readonly runs: readonly IndexSpan[];
}

function feedingOf(network: Network, ports: readonly number[]): Feeding {
  const [match, ...outputs] = ports.map((port) => levelsDb(network, port - 1, ports[0] - 1));
  const weakestDb = -toDb(outputs.length) - SPLIT.spareDb;
  const apartDb = (outputs.length > 2 ? 2 : 1) * SPLIT.apartDb;
  const runs = runsWhere(network, (i) => {
    const levels = outputs.map((db) => db[i]);
    const lowestDb = Math.min(...levels);
    return (
      !(match[i] > MATCHED_DB) && lowestDb > weakestDb && Math.max(...levels) - lowestDb < apartDb
    );
  });
  return { ports, match, runs };
}

const ratioOf = ([lowHz, highHz]: RangeHz): number => highHz / lowHz;

export function guessDivider(network: Network): Guess | null {
  if (network.ports < 3) return null;
  const feedings = portNumbersUpTo(network.ports).map((input) =>
    feedingOf(network, fedAt(input, network.ports)),
  );
  const mostPoints = Math.max(...feedings.map(({ runs }) => pointsIn(runs)));
  const feeding = feedings.find(({ runs }) => pointsIn(runs) > LEAST_SHARE * mostPoints);
  const run = feeding && bestBy(feeding.runs, (own) => pointsIn([own]));
  if (!feeding || !run) return null;
  const { ports, match } = feeding;
  const isTwoWay = ports.length === 3;
  const [input, first, second] = ports.map((port) => port - 1);
  // Over a wide range, outputs of unequal length drift apart in phase, so its low end tells.
  const point =
    ratioOf(spanOfRun(network, run)) > MAX_SECTION_RATIO ** 2 ? run[0] : (run[0] + run[1]) >> 1;
  const apartDegrees = Math.abs(phaseDegrees(network, point, second, first, input));
  const isBalun = isTwoWay && apartDegrees > 180 - PHASE_REACH_DEGREES;
  // With its outputs a quarter turn apart it is a hybrid.
  if (isTwoWay && !isBalun && apartDegrees > PHASE_REACH_DEGREES) return null;

  const isolation = levelsDb(network, second, first);
  const band = bandOf(network, feeding, isolation);
  const isIsolated = band !== null && !(isolation[band.point] > GOOD_DB);
  const matched = runsUnder(network, match, GOOD_DB).filter(
    ([first, last]) => first <= run[1] && last >= run[0],
  );
  const widest = bestBy(matched, (own) => pointsIn([own]));
  const range = widest ? edgesOfRun(network, match, widest, GOOD_DB) : spanOfRun(network, run);
  const bandsHz = band ? [network.frequenciesHz[band.point]] : [];
  const how = isBalun ? ', 180° apart' : apartDegrees < PHASE_REACH_DEGREES ? ', and in phase' : '';
  const rival = feedings.find(
    ({ runs }) => pointsIn(runs) === mostPoints && mostPoints > 1.5 * pointsIn(feeding.runs),
  );
  return {
    part: 'divider',
    ports,
    model: isTwoWay && !isBalun && isIsolated ? { type: 'wilkinson', f0: bandsHz[0] } : undefined,
    criteria: isBalun ? { phase: 180 } : undefined,
    bandsHz,
    rangesHz: [band?.range ?? range],
    reason: `port ${ports[0]} feeds the ${isTwoWay ? 'two' : ports.length - 1} others equally${how}${band ? '' : `; it is wideband, and ${widest ? `matched to about ${-GOOD_DB} dB` : 'splits evenly'} from ${formatRange(range, 3)}`}`,
    // Far from its band, a lossy hybrid may feed all its ports alike.
    likelihood:
      isTwoWay || pointsIn(feeding.runs) > LEAST_SHARE * match.length
        ? LIKELIHOOD.clear
        : LIKELIHOOD.possible,
    doubts: rival && [
      `Port ${ports[0]} was taken for the input, though port ${rival.ports[0]} splits evenly over more of the sweep.`,
    ],
  };
}

/** The null of a single section. Null for more sections, or resistors, which work over a wider range. */
function bandOf(
  network: Network,
  { match, runs }: Feeding,
  isolation: readonly number[],
): { point: number; range: RangeHz } | null {
  const splits = (i: number): boolean => runs.some(([first, last]) => i >= first && i <= last);
  const bestDb = Math.min(...runs.map((run) => match[lowestIn(match, run)]));
  const goodDb = Math.min(MATCHED_DB, Math.max(GOOD_DB, bestDb + NULL_RISE_DB));
  // Connectors ripple the match, so the isolation shows the band better, where there is any.
  const core = [
    runsWhere(network, (i) => splits(i) && isolation[i] < GOOD_DB),
    runsWhere(network, (i) => splits(i) && match[i] < goodDb),
  ]
    .map((own) => bestBy(own, (run) => ratioOf(spanOfRun(network, run))))
    .find(Boolean);
  if (!core) return null;
  const range = spanOfRun(network, core);
  const isOneSection = ratioOf(range) < MAX_SECTION_RATIO && hasNullIn(match, core, NULL_RISE_DB);
  return isOneSection ? { point: lowestIn(match, core), range } : null;
}
