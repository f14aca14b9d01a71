import { angleRad, conjugate, magnitude, multiply } from '../network/complex.js';
import { termState, valueAt, type Network } from '../network/network.js';
import type { RangeHz } from '../network/sweep.js';
import { DEGREES_PER_RADIAN, toDb } from '../network/units.js';

export interface Guess {
  readonly part: string;
  /** The port of the file that has each role. */
  readonly ports: readonly number[];
  /** As a plan writes them, with frequencies in Hz. */
  readonly model?: Readonly<Record<string, string | number>>;
  readonly criteria?: Readonly<Record<string, number>>;
  readonly bandsHz: readonly number[];
  /** Where it works: one range for each band, or one in all. */
  readonly rangesHz: readonly RangeHz[];
  /** What the guess rests on. */
  readonly reason: string;
}

/** A port that reflects less than this is working. */
export const MATCHED_DB = -10;

/** The first point and the last. */
export type IndexSpan = readonly [number, number];

/** A term that was not measured is taken from the other direction, and is otherwise NaN. */
export function levelsDb(network: Network, row: number, column: number): number[] {
  const term = [
    [row, column],
    [column, row],
  ].find(([i, j]) => termState(network, i, j) !== 'unmeasured');
  return Array.from(network.frequenciesHz, (_, point) =>
    term ? toDb(magnitude(valueAt(network, point, term[0], term[1]))) : NaN,
  );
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

/** Noise breaks a run up at its ends, so gaps of under this share of the frequency are closed. */
const SMALL_GAP = 0.005;

export function runsWhere(
  { frequenciesHz }: Network,
  test: (point: number) => boolean,
): IndexSpan[] {
  const runs: [number, number][] = [];
  frequenciesHz.forEach((hz, point) => {
    if (hz === 0 || !test(point)) return;
    const last = runs.at(-1);
    if (last && (last[1] === point - 1 || hz < (1 + SMALL_GAP) * frequenciesHz[last[1]]))
      last[1] = point;
    else runs.push([point, point]);
  });
  return runs;
}

export function lowestIn(values: readonly number[], [first, last]: IndexSpan): number {
  let lowest = first;
  for (let i = first; i <= last; i++) if (values[i] < values[lowest]) lowest = i;
  return lowest;
}

export function spanOfRun({ frequenciesHz }: Network, [first, last]: IndexSpan): RangeHz {
  return [frequenciesHz[first], frequenciesHz[last]];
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
