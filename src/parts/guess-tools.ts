import { angleRad, conjugate, magnitude, multiply } from '../network/complex.js';
import { allTerms, termState, valueAt, type Network } from '../network/network.js';
import { spanOf, type RangeHz } from '../network/sweep.js';
import { DEGREES_PER_RADIAN, toDb } from '../network/units.js';
import { highestOf, type IndexSpan } from './humps.js';
import type { KindVariant } from './variant.js';

export interface Guess extends KindVariant {
  readonly part: string;
  /** The port of the file that has each role. */
  readonly ports: readonly number[];
  /** As a plan writes them, with frequencies in Hz. */
  readonly model?: Readonly<Record<string, string | number>>;
  readonly criteria?: Readonly<Record<string, number | 'off'>>;
  readonly center?: string;
  readonly bandsHz: readonly number[];
  /** Where it works: one range for each band, or one in all. */
  readonly rangesHz: readonly RangeHz[];
  /** What the guess rests on. */
  readonly reason: string;
  readonly likelihood: number;
  /** Sentences on what else the data could mean. */
  readonly doubts?: readonly string[];
}

/** The likeliest guess wins, and another within one step of it is named. */
export const LIKELIHOOD = { none: 0, faint: 2, possible: 3, likely: 4, clear: 6, certain: 8 };

/** A port that reflects less than this is working. */
export const MATCHED_DB = -10;

/** Where a band's level has fallen this far, it ends. */
export const EDGE_DB = 3;

export const MAX_BANDS = 4;

export function portNumbersUpTo(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k + 1);
}

/** NaN for a term that was not measured. */
export function oneWayDb(network: Network, row: number, column: number): number[] {
  const isMeasured = termState(network, row, column) !== 'unmeasured';
  const db: number[] = [];
  for (let point = 0; point < network.frequenciesHz.length; point++)
    db.push(isMeasured ? toDb(magnitude(valueAt(network, point, row, column))) : NaN);
  return db;
}

/** A term that was not measured is taken from the other direction, and is otherwise NaN. */
export function levelsDb(network: Network, row: number, column: number): number[] {
  return termState(network, row, column) === 'unmeasured'
    ? oneWayDb(network, column, row)
    : oneWayDb(network, row, column);
}

/** The phase at one output less that at another; NaN where either has none. */
export function phaseDegrees(
  network: Network,
  point: number,
  output: number,
  other: number,
  input: number,
): number {
  if ([output, other].some((row) => termState(network, row, input) !== 'complex')) return NaN;
  return (
    angleRad(
      multiply(
        valueAt(network, point, output, input),
        conjugate(valueAt(network, point, other, input)),
      ),
    ) * DEGREES_PER_RADIAN
  );
}

/** Noise breaks a run up at its ends, so gaps of under this share of the frequency and of the sweep are closed. */
const SMALL_GAP = 0.005;

export function runsWhere(
  { frequenciesHz }: Network,
  test: (point: number) => boolean,
): IndexSpan[] {
  const runs: [number, number][] = [];
  const [startHz, stopHz] = spanOf(frequenciesHz);
  frequenciesHz.forEach((hz, point) => {
    if (hz === 0 || !test(point)) return;
    const last = runs.at(-1);
    if (
      last &&
      (last[1] === point - 1 ||
        hz - frequenciesHz[last[1]] < SMALL_GAP * Math.min(hz, stopHz - startHz))
    )
      last[1] = point;
    else runs.push([point, point]);
  });
  return runs;
}

/** Ripple lifts a match by less than this, so a smaller hump does not part two bands. */
export const RIPPLE_DB = 2.5;

/** The runs in which a level lies under `levelDb`, ripple and all. */
export function runsUnder(network: Network, db: readonly number[], levelDb: number): IndexSpan[] {
  const strict = runsWhere(network, (i) => db[i] < levelDb);
  return runsWhere(network, (i) => db[i] < levelDb + RIPPLE_DB).flatMap(
    ([first, last]): IndexSpan[] => {
      const within = strict.filter((run) => run[0] >= first && run[1] <= last);
      return within.length > 0 ? [[within[0][0], within[within.length - 1][1]]] : [];
    },
  );
}

export function lowestIn(values: readonly number[], [first, last]: IndexSpan): number {
  let lowest = first;
  for (let i = first; i <= last; i++) if (values[i] < values[lowest]) lowest = i;
  return lowest;
}

export function spanOfRun({ frequenciesHz }: Network, [first, last]: IndexSpan): RangeHz {
  return [frequenciesHz[first], frequenciesHz[last]];
}

/** A poor calibration shows less gain than this in a passive part. */
export const LEAST_GAIN_DB = 2;

export function hasGain(network: Network): boolean {
  return allTerms(network.ports).some(
    ([row, column]) => row !== column && highestOf(oneWayDb(network, row, column)) > LEAST_GAIN_DB,
  );
}

export function pointsIn(runs: readonly IndexSpan[]): number {
  return runs.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

/** The first of those that score highest. */
export function bestBy<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(highestOf(scores))];
}

/** The run about a point in which a level stays above `edgeDb`. */
export function runAbout(db: readonly number[], point: number, edgeDb: number): IndexSpan {
  let [first, last] = [point, point];
  while (db[first - 1] >= edgeDb) first--;
  while (db[last + 1] >= edgeDb) last++;
  return [first, last];
}

/** The frequencies at which a level crosses `edgeDb`, just outside a run. */
export function edgesOfRun(
  { frequenciesHz }: Network,
  db: readonly number[],
  [first, last]: IndexSpan,
  edgeDb: number,
): RangeHz {
  const crossing = (inside: number, outside: number): number => {
    const share = (edgeDb - db[inside]) / (db[outside] - db[inside]);
    const stepHz = frequenciesHz[outside] - frequenciesHz[inside];
    return frequenciesHz[inside] + (share >= 0 && share <= 1 ? share * stepHz : 0);
  };
  return [crossing(first, first - 1), crossing(last, last + 1)];
}

/** Whether a level rises by this much from its lowest point in a run, on both sides. */
export function hasNullIn(db: readonly number[], run: IndexSpan, riseDb: number): boolean {
  const lowest = lowestIn(db, run);
  return [db.slice(0, lowest), db.slice(lowest)].every(
    (side) => highestOf(side) > db[lowest] + riseDb,
  );
}

export function midHz([lowHz, highHz]: RangeHz): number {
  return (lowHz + highHz) / 2;
}

/** The same guess with its bands at other frequencies. */
export function movedTo(guess: Guess, bandsHz: readonly number[]): Guess {
  const moved = Object.entries(guess.model ?? {}).map(
    ([key, value]) => [key, bandsHz[guess.bandsHz.indexOf(Number(value))] ?? value] as const,
  );
  return { ...guess, bandsHz, model: guess.model && Object.fromEntries(moved) };
}

/** Noise may put the peak of a rising level this share of the sweep before its end. */
const END_SHARE = 0.05;

export function risesToEnd(db: readonly number[], peak: number): boolean {
  return peak >= (1 - END_SHARE) * (db.length - 1);
}
