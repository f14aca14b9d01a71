// Holds a part to each of its plan's requirements.
import type { Analysis } from '../analysis/compare.js';
import type { PreparedPlan } from '../analysis/prepared.js';
import { interpolate } from '../network/interpolate.js';
import type { RangeHz } from '../network/sweep.js';
import type { Golden } from '../plan/plan.js';
import {
  rangeRequirements,
  type Ground,
  type RangeRequirement,
  type Requirement,
} from '../plan/requirement.js';
import { bandCheck } from './band-checks.js';
import { condition, type Check } from './check.js';
import { portAdvice, worstOfTerms } from './port-reasons.js';
import { termChecks } from './range-checks.js';

/** A check, and what it rests on besides the part's own levels. */
export interface Grounded {
  readonly check: Check;
  readonly restsOn: readonly Ground[];
  /** Null where it has none of its own, as for a band's shift. */
  readonly range: RangeHz | null;
}

function groundsOf(requirement: Requirement): readonly Ground[] {
  const isOfPaths =
    requirement.form === 'range' &&
    requirement.metrics.every(({ trace }) => trace.terms.every(([row, column]) => row !== column));
  return isOfPaths ? requirement.restsOn : [...requirement.restsOn, 'reflection'];
}

/** `golden` is the plan's, with or without a port extension of its own. */
export function evaluate(
  analysis: Analysis,
  plan: PreparedPlan,
  golden: Golden | null,
): Grounded[] {
  const { frequenciesHz } = analysis.aligned.network;
  const { requirements, kind, goldenBudget: budget } = plan;
  const onSweep = golden &&
    budget && {
      network: interpolate(golden.network, frequenciesHz),
      ownHz: golden.network.frequenciesHz,
      budget,
    };
  const ofRanges = rangeRequirements(requirements).map((requirement) => ({
    requirement,
    terms: termChecks(requirement, { analysis, plan, golden: onSweep }),
  }));
  const rangeCheck = (requirement: RangeRequirement): Check | null => {
    const { isOfLikeTerms, shared } = requirement;
    const terms = ofRanges.find((own) => own.requirement === requirement)?.terms ?? [];
    if (terms.length === 0) return null;
    const check = isOfLikeTerms ? worstOfTerms(terms, kind) : terms[0].check;
    if (!shared || check.verdict !== 'fail') return check;
    const alike = ofRanges.filter((own) => own.requirement.shared?.id === shared.id);
    const advice = portAdvice(
      shared,
      alike.flatMap((own) => own.terms),
      kind,
    );
    const cause = check.reason ?? 'another port misses the limit';
    return advice ? { ...check, reason: `${cause}. ${advice}` } : check;
  };
  const checkOf = (requirement: Requirement): Check | null => {
    if (requirement.form === 'range') return rangeCheck(requirement);
    if (requirement.form === 'band')
      return bandCheck(requirement, analysis.bands[requirement.band]);
    return condition(requirement.id, requirement.name, 'inconclusive', requirement.reason);
  };
  return requirements.flatMap((requirement) => {
    const check = checkOf(requirement);
    const range = requirement.form === 'range' ? requirement.range : null;
    return check ? { check, restsOn: groundsOf(requirement), range } : [];
  });
}
