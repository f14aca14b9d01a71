// Finds the fewest changes to the board that explain the data, and their rivals.
import type { Board } from '../model/board.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import { evidenceAgainst, fitCircuit, flawOf, type Fit, type Start } from './fit.js';
import { valueAfter, withFree, type BoardModel } from './physical.js';
import { PARAMETERS, type Cause, type Parameter } from './record.js';
import type { Rough } from './rough.js';
import type { Samples } from './samples.js';

interface Explanation extends Fit {
  readonly free: readonly Parameter[];
}

type BoardCause = Cause & { readonly parameter: Parameter };

export interface Search {
  /** The nominal board, with only its feeds and extras fitted. */
  readonly unchanged: Explanation;
  readonly singles: readonly Explanation[];
  /** The best explanation, then those of as many causes that fit about as well. */
  readonly rivals: readonly Explanation[];
}

/** The χ² that one more cause must gain. Noise gives that to one of nine under 1 % of the time. */
const NEEDED = 11;
/** An explanation within this χ² of the best is not ruled out. */
const RIVAL = 6;
const MAX_CAUSES = 3;
/** How many of the best explanations are tried with one cause more. */
const BEAM = [1, 4, 2];

export function searchCauses(samples: Samples, model: BoardModel, rough: Rough): Search {
  const explain = (free: readonly Parameter[], start: Start): Explanation => ({
    ...fitCircuit(samples, withFree(model, free), start),
    free,
  });
  // A worse fit weighs its data less, so a close one is fitted again with the weight of the better.
  const evidence = (worse: Explanation, better: Fit): number => {
    const first = evidenceAgainst(worse, better);
    if (first < RIVAL || first > 100 * NEEDED) return first;
    const start = { ...worse, sigma: better.sigma };
    return evidenceAgainst(fitCircuit(samples, withFree(model, worse.free), start, 1), better);
  };
  const extras = model.extraSpreads.map(() => 0);
  const fresh = { feeds: rough.feeds, sigma: 0.3 };
  const unchanged = explain([], { ...fresh, parameters: extras });
  const startFor = (key: Parameter): Start =>
    flawOf(unchanged, 'It')
      ? { ...fresh, parameters: [key === 'epsR' ? epsRStart(model, rough.stretch) : 0, ...extras] }
      : { ...unchanged, parameters: [0, ...unchanged.parameters] };
  const singles = ranked(PARAMETERS.map((key) => explain([key], startFor(key))));
  let chosen = [unchanged];
  let level = singles;
  for (let size = 1; ; size++) {
    const gain = evidence(chosen[0], level[0]);
    if (gain > NEEDED * (size - chosen[0].free.length)) chosen = level;
    // Two faults may show only together, so pairs are tried even where no single one helps.
    const isDone = size > 1 && chosen !== level;
    if (isDone || size === MAX_CAUSES) break;
    level = ranked(
      extensions(level.slice(0, BEAM[size])).map(([free, start]) => explain(free, start)),
    );
  }
  const rivals = chosen.filter((other) => evidence(other, chosen[0]) < RIVAL);
  return { unchanged, singles, rivals: rivals.length > 0 ? rivals : chosen };
}

/** The wrong laminate moves the bands too far for a fit that starts at the nominal one. */
export function epsRStart({ nominal }: BoardModel, stretch: number): number {
  return Math.max(-2 * Math.log(stretch), -Math.log(nominal.epsR) / 2);
}

function ranked(explanations: Explanation[]): Explanation[] {
  const sigma = Math.min(...explanations.map((fit) => fit.sigma));
  const cost = ({ misfit, strain }: Fit): number => misfit / sigma ** 2 + strain;
  return explanations.sort((a, b) => cost(a) - cost(b));
}

/** Every set with one more cause than one of these, and where its fit starts. */
function extensions(parents: readonly Explanation[]): [Parameter[], Fit][] {
  const sets = new Map<string, [Parameter[], Fit]>();
  for (const parent of parents) {
    for (const key of PARAMETERS.filter((other) => !parent.free.includes(other))) {
      const free = [key, ...parent.free];
      const name = [...free].sort().join();
      if (!sets.has(name))
        sets.set(name, [free, { ...parent, parameters: [0, ...parent.parameters] }]);
    }
  }
  return [...sets.values()];
}

/** Noise is no part of the deviation: nothing could explain it. */
export function explainedPercent({ unchanged, rivals: [best] }: Search, fit: Fit): number {
  const noise = best.misfit * (1 - (best.systematic / best.residual) ** 2 || 0);
  const share = (unchanged.misfit - fit.misfit) / (unchanged.misfit - noise);
  return 100 * Math.min(1, Math.max(0, share || 0));
}

function sizeIn(
  fit: Explanation,
  key: Parameter,
  board: Board,
): { estimate: number; uncertainty: number } {
  const k = fit.free.indexOf(key);
  const { value, slope } = valueAfter(board, key, fit.parameters[k]);
  return { estimate: value, uncertainty: slope * fit.uncertainties[k] };
}

export function rankCauses(search: Search, board: Board): BoardCause[] {
  const { singles, rivals } = search;
  const rivalOf = (key: Parameter): number => rivals.findIndex(({ free }) => free.includes(key));
  const isSure = (key: Parameter): boolean => rivals.every(({ free }) => free.includes(key));
  const doubtful = PARAMETERS.filter((key) => rivalOf(key) >= 0 && !isSure(key));
  const causes = singles.flatMap((single): BoardCause[] => {
    const [parameter] = single.free;
    const fit = rivals[rivalOf(parameter)] ?? single;
    if (!fit.converged) return [];
    const isDoubtful = doubtful.includes(parameter);
    return [
      {
        parameter,
        nominal: board[parameter] ?? 0,
        ...sizeIn(fit, parameter, board),
        standing: isSure(parameter) ? 'likely' : isDoubtful ? 'possible' : 'unlikely',
        explainedPercent: explainedPercent(search, single),
        togetherWith: fit.free.filter((key) => key !== parameter),
        confusedWith: isDoubtful ? doubtful.filter((key) => !fit.free.includes(key)) : [],
      },
    ];
  });
  const order = ({ parameter, standing }: BoardCause): number =>
    standing === 'likely' ? -1 : standing === 'possible' ? rivalOf(parameter) : rivals.length;
  return causes.sort((a, b) => order(a) - order(b));
}

/** The change of each parameter that would just have counted as a cause. */
export function detectableChanges(
  { singles }: Search,
  board: Board,
): Partial<Record<Parameter, number>> {
  return Object.fromEntries(
    PARAMETERS.flatMap((key) => {
      const fit = singles.find(({ free, converged }) => converged && free[0] === key);
      return fit
        ? [[key, (sizeIn(fit, key, board).uncertainty * Math.sqrt(NEEDED)) / COVERAGE_FACTOR]]
        : [];
    }),
  );
}
