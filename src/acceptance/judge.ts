import { align, alignedGolden } from '../analysis/alignment/align.js';
import { compareAligned } from '../analysis/compare.js';
import type { BandComparison, Comparison } from '../analysis/comparison.js';
import { goldenWarnings } from '../analysis/alignment/reference-warnings.js';
import { provenanceOf } from '../network/provenance.js';
import { addDelays } from '../network/transform.js';
import { distinctWarnings, doubtOf } from '../network/warnings.js';
import { dataCheck, withDoubts, withFittedExtension, type Grounded } from './doubts.js';
import { planChecks } from './plan-checks.js';
import { withFailedPorts } from './shown-ports.js';
import type { Aligned } from '../correction/steps.js';
import { VnaCompareError } from '../network/errors.js';
import { type Warning } from '../network/warnings.js';
import type { Network } from '../network/network.js';
import type { Origin } from '../network/origin.js';
import type { Plan } from '../plan/plan.js';
import { planFor } from '../plan/ports.js';
import { worstVerdict, type Check, type Verdict } from './check.js';

const UNIT_BAND_KEYS = [
  'designHz',
  'centerHz',
  'shiftPercent',
  'peakCouplingDb',
  'passband',
  'modelPassband',
  'coverage',
  'tooFewPoints',
  'shapeChanged',
  'noise',
  'uncertainty',
  'reasons',
] as const;

/** A band's headline results; a lot holds thousands of them. */
export type UnitBand = Pick<BandComparison, (typeof UNIT_BAND_KEYS)[number]>;

export interface Unit {
  readonly name: string;
  readonly verdict: Verdict;
  readonly bands: readonly UnitBand[];
  readonly checks: readonly Check[];
  readonly warnings: readonly Warning[];
  /** Null if the file could not be read; `error` then says why. */
  readonly origin: Origin | null;
  readonly error?: { readonly code: string; readonly message: string };
}

export interface Judgement {
  readonly unit: Unit;
  readonly comparison: Comparison;
}

export interface JudgeOptions {
  readonly name?: string;
  /** From reading or capturing the data. */
  readonly warnings?: readonly Warning<string>[];
}

export function hasLimits(plan: Plan): boolean {
  const inBands = plan.bands.some(
    ({ limits, misplaced }) =>
      misplaced.cover ?? Object.keys(limits).some((key) => key !== 'range'),
  );
  return inBands || plan.specs.length > 0 || plan.limitLines.length > 0 || plan.golden !== null;
}

export function requireLimits(plan: Plan): void {
  if (hasLimits(plan)) return;
  throw new VnaCompareError(
    'plan',
    `${plan.name}: the plan has no limits, so there is nothing to pass. Give a band some, such as "limits: { maxShiftPercent: 6 }", or list ranges under "specs".`,
  );
}

/** Compares one part with the plan's model, and holds it to the plan's limits. */
export function judge(network: Network, given: Plan, options: JudgeOptions = {}): Judgement {
  requireLimits(given);
  const { name = 'unit' } = options;
  const plan = planFor(given, network, name);
  return judgeAligned(network, align(network, plan, name), plan, options);
}

export function judgeAligned(
  network: Network,
  aligned: Aligned,
  plan: Plan,
  { name = 'unit', warnings: earlier = [] }: JudgeOptions,
): Judgement {
  const compared = compareAligned(aligned, plan);
  const own = new Set(compared.warnings.map(({ code }) => code));
  const warnings = [
    ...distinctWarnings([
      ...(earlier as readonly Warning[]),
      ...provenanceOf(network).carriedWarnings,
    ]).filter(({ code }) => !own.has(code)),
    ...compared.warnings,
    ...(plan.golden
      ? goldenWarnings(alignedGolden(plan.golden, plan), plan, aligned.network.frequenciesHz)
      : []),
  ];
  const comparison = { ...compared, warnings };
  const checks = withDoubts(checksOf(aligned, comparison, plan), comparison);
  const bands = comparison.bands.map(
    (band) => Object.fromEntries(UNIT_BAND_KEYS.map((key) => [key, band[key]])) as UnitBand,
  );
  return {
    unit: {
      name,
      verdict: worstVerdict(checks),
      bands,
      checks,
      warnings,
      origin: comparison.origin,
    },
    comparison: withFailedPorts(comparison, checks, aligned.network),
  };
}

function checksOf(aligned: Aligned, comparison: Comparison, plan: Plan): Grounded[] {
  const checks = planChecks(
    aligned,
    comparison,
    plan,
    plan.golden && alignedGolden(plan.golden, plan),
  );
  const { portExtensionEstimated, portExtensionSeconds: delays } = aligned.alignment;
  if (!portExtensionEstimated) return checks;
  const network = addDelays(aligned.network, delays);
  const asMeasured = { ...aligned, network };
  return withFittedExtension(
    checks,
    planChecks(asMeasured, compareAligned(asMeasured, plan), plan, plan.golden),
  );
}

/** The unit with a warning that only its lot could show. */
export function withWarning<T extends Unit>(unit: T, warning: Warning): T {
  const doubt = unit.error ? null : doubtOf(warning);
  const checks = doubt ? [dataCheck(doubt), ...unit.checks] : unit.checks;
  return {
    ...unit,
    verdict: doubt ? worstVerdict(checks) : unit.verdict,
    checks,
    warnings: [warning, ...unit.warnings],
  };
}
