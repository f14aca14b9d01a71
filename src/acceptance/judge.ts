import { align } from '../analysis/alignment/align.js';
import { goldenWarnings } from '../analysis/alignment/reference-warnings.js';
import type { BandComparison } from '../analysis/bands/record.js';
import type { ErrorSource } from '../analysis/budget/budget.js';
import { compareAligned, type Analysis } from '../analysis/compare.js';
import type { Comparison } from '../analysis/comparison.js';
import { preparerOf, type PreparedPlan, type Preparer } from '../analysis/prepared.js';
import { VnaCompareError } from '../network/errors.js';
import type { Network } from '../network/network.js';
import type { Origin } from '../network/origin.js';
import { provenanceOf } from '../network/provenance.js';
import { addDelays } from '../network/transform.js';
import { distinctWarnings, doubtOf, type Warning } from '../network/warnings.js';
import type { Plan } from '../plan/plan.js';
import { requirementsOf } from '../plan/requirements.js';
import { worstVerdict, type Check, type Verdict } from './check.js';
import {
  acceptedDoubts,
  dataCheck,
  withDoubts,
  withFittedExtension,
  type Accepted,
} from './doubts.js';
import { evaluate, type Grounded } from './evaluate.js';
import { asJudged } from './judged-figure.js';
import { unjudgedWarnings } from './unjudged-ports.js';

const UNIT_BAND_KEYS = [
  'designHz',
  'centerHz',
  'shiftPercent',
  'peakCouplingDb',
  'passband',
  'modelPassband',
  'stopband',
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
  /** What its intervals allow for, besides noise. */
  readonly errorSources?: readonly ErrorSource[];
  /** The doubts in its data that the plan has taken on. */
  readonly accepted?: readonly Accepted[];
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
  return plan.golden !== null || requirementsOf(plan).some(({ isImplied }) => !isImplied);
}

export function requireLimits(plan: Plan): void {
  if (hasLimits(plan)) return;
  throw new VnaCompareError(
    'plan',
    `${plan.name}: the plan has no limits, so there is nothing to pass. Give a band some, such as "limits: { maxShiftPercent: 6 }", or list ranges under "specs".`,
  );
}

/** Compares one part with the plan's model, and holds it to the plan's limits. */
export function judge(network: Network, plan: Plan, options: JudgeOptions = {}): Judgement {
  requireLimits(plan);
  return judgePrepared(network, preparerOf(plan), options);
}

export function judgePrepared(
  network: Network,
  preparer: Preparer,
  options: JudgeOptions,
): Judgement {
  const { name = 'unit' } = options;
  const plan = preparer(network, name);
  return judgeAnalysis(network, compareAligned(align(network, plan, name), plan), plan, options);
}

export function judgeAnalysis(
  network: Network,
  analysis: Analysis,
  plan: PreparedPlan,
  { name = 'unit', warnings: earlier = [] }: JudgeOptions,
): Judgement {
  const { aligned, comparison: compared } = analysis;
  const own = new Set(compared.warnings.map(({ code }) => code));
  const warnings = [
    ...distinctWarnings([
      ...(earlier as readonly Warning[]),
      ...provenanceOf(network).carriedWarnings,
    ]).filter(({ code }) => !own.has(code)),
    ...compared.warnings,
    ...unjudgedWarnings(network, plan),
    ...(plan.extendedGolden
      ? goldenWarnings(plan.extendedGolden, plan, aligned.network.frequenciesHz)
      : []),
  ];
  const comparison = { ...compared, warnings };
  const checks = withDoubts(checksOf(analysis, plan), comparison, plan.accept);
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
      errorSources: analysis.budget.sources,
      accepted: acceptedDoubts(warnings, plan.accept),
    },
    comparison: asJudged(comparison, checks, aligned.network),
  };
}

function checksOf(analysis: Analysis, plan: PreparedPlan): Grounded[] {
  const { aligned } = analysis;
  const checks = evaluate(analysis, plan, plan.extendedGolden);
  const { portExtensionEstimated, portExtensionSeconds: delays } = aligned.alignment;
  if (!portExtensionEstimated) return checks;
  const network = addDelays(aligned.network, delays);
  const asMeasured = { ...aligned, network };
  return withFittedExtension(checks, evaluate(compareAligned(asMeasured, plan), plan, plan.golden));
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
