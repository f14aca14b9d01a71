// The error budget: one error for each term at each frequency. docs/acceptance.md has the rule.
import { NEGLIGIBLE_SHARE, type Disagreement } from '../../correction/disagreement.js';
import { termError, type TermError } from '../../correction/removal-error.js';
import type { Aligned } from '../../correction/steps.js';
import { magnitude } from '../../network/complex.js';
import { VnaCompareError } from '../../network/errors.js';
import { BLANK_MAGNITUDE, valueAt, type Network, type Term } from '../../network/network.js';
import type { Noise } from '../../network/noise.js';
import type { Asymmetry } from '../../network/physical.js';
import { provenanceOf, REPEAT_ERROR } from '../../network/provenance.js';
import { DEGREES_PER_RADIAN, fromDb, toDb } from '../../network/units.js';
import { shouldBeZero } from '../../parts/kind.js';
import { kindOf } from '../../parts/kinds.js';
import type { Plan, Uncertainty } from '../../plan/plan.js';
import type { Series } from '../traces/series.js';
import { asymmetryError, gainError, repeatError, type RepeatTable } from './shown-errors.js';

export type Side = -1 | 1;

/** What a budget can hold besides noise. */
export type ErrorSource = 'stated' | 'fixture' | 'repeats' | 'gain' | 'reciprocity';

interface TermBudget {
  /** The part of the error that does not shrink with the term, along it. */
  readonly added: Series;
  /** The lower or upper bound of a level, with so many standard deviations of the noise in it. */
  readonly boundDb: (point: number, db: number, side: Side, sigmas: number) => number;
  /** How far the phase of a term of this level may be off. */
  readonly errorDegrees: (point: number, db: number, sigmas: number) => number;
}

export interface Budget {
  readonly sources: readonly ErrorSource[];
  readonly stated: Uncertainty;
  readonly noise: Noise;
  readonly of: (term: Term) => TermBudget;
}

const NOTHING_STATED: Uncertainty = { magnitudeDb: 0, phaseDegrees: 0, directivityDb: null };
const NO_ERROR: TermError = { along: () => 0, across: () => 0 };

/** A doubt that the plan accepts is left out. `whose` is what its code starts with. */
export function budgetOf(
  { network, error }: Pick<Aligned, 'network' | 'error'>,
  { noise, gains, asymmetries }: Disagreement,
  plan: Plan,
  whose: '' | 'golden-' = '',
): Budget {
  const kind = kindOf(plan);
  const stated = plan.uncertainty ?? NOTHING_STATED;
  const counts = (code: string): boolean => !plan.accept.some((own) => own === whose + code);
  const repeats = counts('repeats-disagree') ? repeatTableOf(network) : null;
  const hasGain = counts('not-passive') && gains.some(Boolean);
  const isAsymmetric = new Uint8Array(network.frequenciesHz.length);
  const seen =
    kind.reciprocal && counts('not-reciprocal')
      ? asymmetries.filter((own) => isSeen(own, network))
      : [];
  for (const { point } of seen) isAsymmetric[point] = 1;
  const has = {
    stated: plan.uncertainty !== null,
    fixture: error !== null,
    repeats: repeats !== null,
    gain: hasGain,
    reciprocity: seen.length > 0,
  };
  const termBudget = (term: Term): TermBudget => {
    // Residual directivity adds to the terms that should be zero: reflections and isolated paths.
    const leak =
      shouldBeZero(kind, term) && stated.directivityDb !== null ? fromDb(-stated.directivityDb) : 0;
    const removal = error ? termError(network, error, ...term) : NO_ERROR;
    const loads = repeats ? repeatError(network, kind, repeats, term) : NO_ERROR.along;
    const gain = hasGain ? gainError(network, gains, term) : NO_ERROR;
    const asymmetry = (has.reciprocity && asymmetryError(network, isAsymmetric, term)) || NO_ERROR;
    const known =
      (way: keyof TermError): Series =>
      (i) =>
        rootSumOfSquares(leak, removal[way](i), loads(i));
    const shown =
      (way: keyof TermError): Series =>
      (i) =>
        Math.max(gain[way](i), asymmetry[way](i));
    return combined(
      stated,
      { along: known('along'), across: known('across') },
      { along: shown('along'), across: shown('across') },
      noise(term),
    );
  };
  const byTerm: TermBudget[] = [];
  return {
    sources: (Object.keys(has) as ErrorSource[]).filter((source) => has[source]),
    stated,
    noise,
    of: (term) => (byTerm[term[0] * network.ports + term[1]] ??= termBudget(term)),
  };
}

function isSeen({ difference, point, row, column }: Asymmetry, network: Network): boolean {
  return (
    difference >
    Math.max(BLANK_MAGNITUDE, NEGLIGIBLE_SHARE * magnitude(valueAt(network, point, row, column)))
  );
}

function repeatTableOf(network: Network): RepeatTable | null {
  const table = provenanceOf(network).repeatError;
  if (table !== 'damaged') return table;
  throw new VnaCompareError(
    'format',
    `The file's "${REPEAT_ERROR.key}" lines are damaged. Put it together from its pairs again.`,
  );
}

/** Several times quicker than `Math.hypot`. */
function rootSumOfSquares(a: number, b: number, c = 0): number {
  return Math.sqrt(a * a + b * b + c * c);
}

/**
 * Independent errors add as squares. What the data has `shown` is no further error, but a sign of
 * the `known` ones, so it counts only where it is larger than they are.
 */
function combined(
  stated: Uncertainty,
  known: TermError,
  shown: TermError,
  noise: Series,
): TermBudget {
  const shareUp = fromDb(stated.magnitudeDb) - 1;
  const shareDown = 1 - fromDb(-stated.magnitudeDb);
  // An error as large as the term leaves its phase wholly open.
  const turnDegrees = (error: number, size: number): number =>
    error >= size ? 180 : Math.asin(error / size) * DEGREES_PER_RADIAN;
  return {
    added: (point) => Math.max(known.along(point), shown.along(point)),
    // Errors add to the term itself, so near the floor a bound is far from symmetric in dB.
    boundDb: (point, db, side, sigmas) => {
      const size = fromDb(db);
      const ofStated = size * (side > 0 ? shareUp : shareDown);
      const steady = Math.max(rootSumOfSquares(ofStated, known.along(point)), shown.along(point));
      const error = rootSumOfSquares(steady, sigmas && sigmas * noise(point));
      return error === 0 ? db : toDb(Math.max(0, size + side * error));
    },
    errorDegrees: (point, db, sigmas) => {
      const size = fromDb(db);
      const steady = Math.max(
        rootSumOfSquares(stated.phaseDegrees, turnDegrees(known.across(point), size)),
        turnDegrees(shown.across(point), size),
      );
      return rootSumOfSquares(steady, turnDegrees(sigmas && sigmas * noise(point), size));
    },
  };
}
