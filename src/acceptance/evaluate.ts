// Holds a part to each of its plan's requirements.
import type { Analysis } from '../analysis/compare.js';
import { interpolate } from '../network/interpolate.js';
import type { Golden } from '../plan/plan.js';
import type { Ground, Requirement } from '../plan/requirement.js';
import { bandCheck } from './band-checks.js';
import { condition, type Check } from './check.js';
import { rangeCheck } from './range-checks.js';

/** A check, and what it rests on besides the part's own levels. */
export interface Grounded {
  readonly check: Check;
  readonly restsOn: readonly Ground[];
}

export function evaluate(
  requirements: readonly Requirement[],
  analysis: Analysis,
  golden: Golden | null,
): Grounded[] {
  const { frequenciesHz } = analysis.aligned.network;
  const onSweep = golden && interpolate(golden.network, frequenciesHz);
  const checkOf = (requirement: Requirement): Check | null => {
    if (requirement.form === 'range') return rangeCheck(requirement, analysis, onSweep);
    if (requirement.form === 'band')
      return bandCheck(requirement, analysis.bands[requirement.band], frequenciesHz);
    return condition(requirement.id, requirement.name, 'inconclusive', requirement.reason);
  };
  return requirements.flatMap((requirement) => {
    const check = checkOf(requirement);
    return check ? { check, restsOn: requirement.restsOn } : [];
  });
}
