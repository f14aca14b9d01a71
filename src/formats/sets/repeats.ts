// What the terms that were measured twice say of the errors of a set of pairs.
//
// A load of reflection Γ on the idle port k adds Sik·Γ·Skj to a reading of Sij. So two readings that
// differ give the least Γ that can explain them, and the error budget carries that to every term.
import { magnitude } from '../../network/complex.js';
import { tableLines } from '../../network/header-table.js';
import { allTerms, termName, valueAt, type Network, type Term } from '../../network/network.js';
import { GROSS_ERROR } from '../../network/physical.js';
import { REPEAT_ERROR } from '../../network/provenance.js';
import { rangesWhere, thinned } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { formatFrequency, fromDb, toDb } from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import { baseName } from '../reading.js';
import { stateOf, termValue, type TermOfPair } from './readings.js';

type RepeatCause = (typeof REPEAT_ERROR.columns)[number];

/** Where the idle ports have a weaker hold on two readings than this, their loads do not explain a difference. */
const MIN_HOLD = 0.25;
/** A transmission's difference is taken as a share of its size, or of this where noise would swamp that. */
const MIN_SIZE = 0.1;
/** A load of 30 dB is worth a word. */
const NOTABLE_ERROR = fromDb(-30);
/** An error holds for this share of the sweep to each side, as two loads can cancel at one frequency. */
const REACH = 1 / 40;

/** Two readings of one term, at one point. */
interface Repeat {
  readonly term: Term;
  readonly kept: TermOfPair;
  readonly other: TermOfPair;
  readonly point: number;
  readonly difference: number;
  readonly cause: RepeatCause;
  readonly error: number;
}

/** `readings` are those of each term of `network`, the kept one first. The lines are for its header. */
export function compareRepeats(
  network: Network,
  readings: readonly (readonly TermOfPair[])[],
): { lines: string[]; warnings: Warning[] } {
  const { frequenciesHz } = network;
  const byTerm = allTerms(network.ports).map((term, index) => {
    const [kept, ...others] = readings[index];
    return others.flatMap((other) =>
      Array.from(frequenciesHz, (_, point) => repeatAt(network, term, kept, other, point)),
    );
  });
  const repeats = byTerm.flat().filter(({ error }) => error > 0);
  if (repeats.length === 0) return { lines: [], warnings: [] };
  const gross = byTerm.flatMap((own) => warningOver(GROSS_ERROR, own, frequenciesHz) ?? []);
  const notable = warningOver(NOTABLE_ERROR, repeats, frequenciesHz);
  return {
    lines: tableLines(REPEAT_ERROR, errorTable(repeats, frequenciesHz)),
    warnings: gross.length > 0 || !notable ? gross : [{ ...notable, isOrdinary: true }],
  };
}

function repeatAt(
  network: Network,
  term: Term,
  kept: TermOfPair,
  other: TermOfPair,
  point: number,
): Repeat {
  const [row, column] = term;
  const [keptRe, keptIm] = termValue(kept, point);
  const [otherRe, otherIm] = termValue(other, point);
  const size = Math.hypot(keptRe, keptIm);
  const difference =
    stateOf(other) === 'complex'
      ? Math.hypot(keptRe - otherRe, keptIm - otherIm)
      : Math.abs(size - otherRe);
  const pathSize = (to: number, from: number): number =>
    magnitude(valueAt(network, point, to, from)) || magnitude(valueAt(network, point, from, to));
  let hold = 0;
  for (let port = 0; port < network.ports; port++) {
    const timesIdle =
      Number(!kept.pair.ports.includes(port + 1)) + Number(!other.pair.ports.includes(port + 1));
    if (timesIdle > 0) hold += timesIdle * pathSize(row, port) * pathSize(port, column);
  }
  const cause = hold >= MIN_HOLD ? 'load' : row === column ? 'reflection' : 'transmission';
  const scale = { load: hold, reflection: 1, transmission: Math.max(size, MIN_SIZE) }[cause];
  return { term, kept, other, point, difference, cause, error: difference / scale };
}

/** At evenly spread points of the sweep, the largest error of each cause out to the next such point. */
function errorTable(
  repeats: readonly Repeat[],
  sweepHz: Float64Array,
): { frequenciesHz: Float64Array } & Record<RepeatCause, number[]> {
  const frequenciesHz = thinned(sweepHz, 1 + 1 / REACH);
  const zeros = (): number[] => Array.from(frequenciesHz, () => 0);
  const table = { frequenciesHz, load: zeros(), reflection: zeros(), transmission: zeros() };
  for (const { point, cause, error } of repeats) {
    const [above, past] = indexRange(frequenciesHz, sweepHz[point], sweepHz[point]);
    for (const row of [past - 1, above]) table[cause][row] = Math.max(table[cause][row], error);
  }
  return table;
}

function warningOver(
  limit: number,
  repeats: readonly Repeat[],
  frequenciesHz: Float64Array,
): Warning | null {
  const over = repeats.filter(({ error }) => error > limit);
  if (over.length === 0) return null;
  const { term, kept, other, point, difference, cause, error } = over.reduce((a, b) =>
    b.error > a.error ? b : a,
  );
  const level = (reading: TermOfPair): string =>
    `${toDb(Math.hypot(...termValue(reading, point))).toFixed(1)} dB in ${baseName(reading.pair.name)}`;
  const found = `The readings of ${termName(...term)} differ by up to ${difference.toFixed(3)} as vectors: at ${formatFrequency(frequenciesHz[point])} it is ${level(kept)}, which is used, and ${level(other)}.`;
  const ofLoads =
    cause === 'load'
      ? `Loads with a return loss of ${(-toDb(error)).toFixed(0)} dB on the idle ports would do that. `
      : '';
  const advice =
    error > GROSS_ERROR
      ? 'Check the loads on the idle ports, the connectors, and which port is which.'
      : `${ofLoads}The intervals allow for it.`;
  const points = new Set(over.map((repeat) => repeat.point));
  return {
    code: 'repeats-disagree',
    message: `${found} ${advice}`,
    rangesHz: rangesWhere(frequenciesHz, (k) => points.has(k)),
  };
}
