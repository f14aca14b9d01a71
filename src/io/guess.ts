// A first plan for a measurement, from a guess at what the part is.
import { align } from '../analysis/alignment/align.js';
import { bareComparison } from '../analysis/compare.js';
import type { Comparison } from '../analysis/comparison.js';
import { prepare } from '../analysis/prepared.js';
import type { Network } from '../network/network.js';
import type { Warning } from '../network/warnings.js';
import { movedTo, type Guess } from '../parts/guess-tools.js';
import { guessPart } from '../parts/guess.js';
import { kindOf } from '../parts/kinds.js';
import { parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';
import { OFF } from '../plan/schema.js';
import { guessLines, suggestedLines } from '../report/plan-text.js';

/** A return loss, an isolation or a rejection that is missed falls back to the first of these that is met. */
const LESSER_LEVELS_DB = [10, 6];
const SPARE_DB = 1;

function eased(guess: Guess, { bands }: Comparison): Guess {
  const misses = bands
    .filter((band) => !band.passband && !band.partialPassband)
    .flatMap((band) => band.misses);
  const entries = kindOf(guess).criteria.flatMap(({ key, rule }) => {
    const values = misses.filter(({ criterion }) => criterion === key).map(({ value }) => value);
    if (values.length === 0 || rule === 'nearBest') return [];
    const lesser = LESSER_LEVELS_DB.find(
      (db) => rule === 'atLeast' && Math.min(...values) > db + SPARE_DB,
    );
    return [[key, lesser ?? OFF] as const];
  });
  return entries.length > 0
    ? { ...guess, criteria: { ...guess.criteria, ...Object.fromEntries(entries) } }
    : guess;
}

function triedGuess(
  guess: Guess,
  network: Network,
  place: string,
): { plan: Plan; comparison: Comparison } {
  const plan = parsePlan(
    guessLines(guess, place, network.referenceOhms[guess.ports[0] - 1]).join('\n'),
  );
  // The roles of a guess are ports of this very data, whatever other ports it has.
  return { plan, comparison: bareComparison(network, { ...plan, namesPorts: true }, place) };
}

/** The guess with its bands where a comparison finds their centres, and with criteria that the part meets. */
export function settledGuess(guess: Guess, network: Network, place: string): Guess {
  if (guess.bandsHz.length === 0) return guess;
  const { comparison } = triedGuess(guess, network, place);
  // A model's band is lopsided, so the frequency that the part is built for is not its lobe's middle.
  const centersHz = comparison.bands.map((band) => band.centerHz ?? band.designHz);
  return movedTo(eased(guess, comparison), centersHz);
}

export function guessWarnings({ doubts = [] }: Guess, place: string): Warning[] {
  return doubts.map((doubt) => ({ code: 'guess-uncertain', message: `${place}: ${doubt}` }));
}

/** `name` becomes the plan's, and `place` is what errors call the measurement. */
export function guessPlan(
  network: Network,
  name: string,
  place = name,
): { guess: Guess; text: string } {
  const guess = settledGuess(guessPart(network), network, place);
  const { plan, comparison } = triedGuess(guess, network, place);
  const part = align(network, prepare({ ...plan, namesPorts: true }), place).network;
  const lines = [
    ...guessLines(guess, name, plan.model.z0Ohms),
    ...suggestedLines(guess, comparison, part, plan.criteria),
  ];
  return { guess, text: `${lines.join('\n')}\n` };
}
