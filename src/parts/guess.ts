// What a measurement looks like: its kind, the roles of its ports, and its bands. All of it is a guess.
import { termState, type Network } from '../network/network.js';
import type { RangeHz } from '../network/sweep.js';
import { guessCoupler } from './guess-coupler.js';
import {
  levelsDb,
  lowestIn,
  MATCHED_DB,
  midHz,
  phaseDegrees,
  runsWhere,
  spanOfRun,
  type Guess,
} from './guess-tools.js';

const MAX_BANDS = 4;

/** The contest between the kinds, by the number of ports. What fits none is `any`. */
export function guessPart(network: Network): Guess {
  const isOnePort =
    network.ports === 1 || (network.ports === 2 && termState(network, 1, 0) === 'unmeasured');
  const guess = isOnePort
    ? guessAntenna(network)
    : network.ports === 2
      ? guessFilter(network)
      : network.ports <= 4
        ? (guessDivider(network) ?? guessCoupler(network))
        : null;
  const ports = isOnePort ? [1] : network.referenceOhms.map((_, k) => k + 1);
  return (
    guess ?? {
      part: 'any',
      ports,
      bandsHz: [],
      rangesHz: [],
      reason: 'it has the pattern of no other kind',
    }
  );
}

/** A dip to 6 dB, a VSWR of 3, is what a small antenna is held to. */
const RADIATING_DB = -6;

function guessAntenna(network: Network): Guess | null {
  const s11 = levelsDb(network, 0, 0);
  const runs = [MATCHED_DB, RADIATING_DB]
    .map((db) => runsWhere(network, (i) => s11[i] < db))
    .find((found) => found.length > 0);
  // A load is matched everywhere, and has no band.
  if (!runs || s11.every((db) => db < MATCHED_DB)) return null;
  const deepest = runs
    .toSorted((a, b) => s11[lowestIn(s11, a)] - s11[lowestIn(s11, b)])
    .slice(0, MAX_BANDS);
  const kept = runs.filter((run) => deepest.includes(run));
  return {
    part: 'antenna',
    ports: [1],
    bandsHz: kept.map((run) => network.frequenciesHz[lowestIn(s11, run)]),
    rangesHz: kept.map((run) => spanOfRun(network, run)),
    reason: 'it has one port, which is matched only in places',
  };
}

/** A filter rejects by at least this much somewhere. */
const STOP_DB = 20;
const EDGE_DB = 3;

function guessFilter(network: Network): Guess | null {
  const s21 = levelsDb(network, 1, 0);
  const peakDb = s21.reduce((a, b) => Math.max(a, b));
  if (!(peakDb > -STOP_DB) || !s21.some((db) => db < peakDb - STOP_DB)) return null;
  const [[first, last]] = runsWhere(network, (i) => s21[i] >= peakDb - EDGE_DB)
    .filter(([from, to]) => s21.slice(from, to + 1).includes(peakDb))
    .concat([[0, 0]]);
  const isStopped = (levels: number[]): boolean => levels.some((db) => db < peakDb - STOP_DB / 2);
  const isBandPass = isStopped(s21.slice(0, first)) && isStopped(s21.slice(last));
  const range: RangeHz = spanOfRun(network, [first, last]);
  return {
    part: 'filter',
    ports: [1, 2],
    bandsHz: isBandPass ? [midHz(range)] : [],
    rangesHz: [range],
    reason: `it has two ports, and passes ${isBandPass ? 'one band' : 'a range that the sweep does not enclose'}`,
  };
}

/** Each output of a divider gets about half, within this of the other. */
const SPLIT = { weakestDb: -7, apartDb: 1.5 };

function guessDivider(network: Network): Guess | null {
  if (network.ports !== 3) return null;
  const candidates = [
    [1, 2, 3],
    [2, 1, 3],
    [3, 1, 2],
  ].map((ports) => {
    const [input, a, b] = ports.map((port) => port - 1);
    const [match, toA, toB] = [input, a, b].map((row) => levelsDb(network, row, input));
    const runs = runsWhere(
      network,
      (i) =>
        match[i] < MATCHED_DB &&
        Math.min(toA[i], toB[i]) > SPLIT.weakestDb &&
        Math.abs(toA[i] - toB[i]) < SPLIT.apartDb,
    );
    const [run] = runs.toSorted((x, y) => y[1] - y[0] - (x[1] - x[0]));
    return { ports, match, run: run };
  });
  const { ports, match, run } = candidates.find((candidate) => candidate.run) ?? candidates[0];
  if (!run) return null;
  const best = lowestIn(match, run);
  const hz = network.frequenciesHz[best];
  // One section has one null, from which the match worsens both ways; more sections, or resistors, have not.
  const hasOneNull =
    run.every((end) => match[end] > match[best] + 6) &&
    runsWhere(network, (i) => match[i] < match[best] + 6).length <= 1;
  const phase = phaseDegrees(network, best, ports[2] - 1, ports[1] - 1, ports[0] - 1);
  if (Math.abs(phase) > 45) return null;
  return {
    part: 'divider',
    ports,
    model: hasOneNull ? { type: 'wilkinson', f0: hz } : undefined,
    bandsHz: hasOneNull ? [hz] : [],
    rangesHz: [spanOfRun(network, run)],
    reason: `port ${ports[0]} feeds the two others equally, and in phase`,
  };
}
