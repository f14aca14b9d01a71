// A first plan for a measurement, from a guess at what the part is.
import { align } from '../analysis/alignment/align.js';
import { compare } from '../analysis/compare.js';
import type { Comparison } from '../analysis/comparison.js';
import { prepare } from '../analysis/prepared.js';
import type { Network } from '../network/network.js';
import { movedTo, type Guess } from '../parts/guess-tools.js';
import { guessPart } from '../parts/guess.js';
import { parsePlan } from '../plan/parse.js';
import type { Plan } from '../plan/plan.js';
import { guessLines, suggestedLines } from '../report/plan-text.js';

/** `name` becomes the plan's, and `place` is what errors call the measurement. */
export function guessPlan(
  network: Network,
  name: string,
  place = name,
): { guess: Guess; text: string } {
  const tried = (
    guess: Guess,
  ): { guess: Guess; lines: string[]; plan: Plan; comparison: Comparison } => {
    const lines = guessLines(guess, name, network.referenceOhms[guess.ports[0] - 1]);
    const plan = parsePlan(lines.join('\n'));
    return { guess, lines, plan, comparison: compare(network, plan, { name: place }) };
  };
  // A model's band is lopsided, so the frequency that the part is built for is not its lobe's middle.
  const first = tried(guessPart(network));
  const centersHz = first.comparison.bands.map((band) => band.centerHz ?? band.designHz);
  const { guess, lines, plan, comparison } = tried(movedTo(first.guess, centersHz));
  return {
    guess,
    text: [
      ...lines,
      ...suggestedLines(
        guess,
        comparison,
        align(network, prepare(plan), place).network,
        plan.criteria,
      ),
      '',
    ].join('\n'),
  };
}
