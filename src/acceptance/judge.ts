import { align, alignedGolden } from '../analysis/align.js';
import { compareAligned } from '../analysis/compare.js';
import type { BandComparison, Comparison } from '../analysis/comparison.js';
import { isCut } from '../analysis/passband.js';
import { bandsFor } from '../analysis/reference.js';
import { errorsOf, possibleStretches } from '../analysis/uncertainty.js';
import type { Aligned, Alignment } from '../correction/steps.js';
import { VnaCompareError, warningsOf, type Warning } from '../network/errors.js';
import type { Network } from '../network/network.js';
import type { Origin } from '../network/origin.js';
import { formatRange, overlaps } from '../network/sweep.js';
import { kindOf } from '../parts/kinds.js';
import type { Plan, RangeHz, Spec } from '../plan/plan.js';
import { planFor } from '../plan/ports.js';
import { bandChecks } from './band-checks.js';
import { condition, worstVerdict, type Check, type Verdict } from './check.js';
import { rangeChecks } from './range-checks.js';
import { goldenChecks, limitLineCheck } from './term-checks.js';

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
  'uncertainty',
  'reasons',
] as const;

/** A band's headline figures; a lot holds thousands of them. */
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
  readonly warnings?: readonly Warning[];
}

/** Warnings under which no part passes. */
const DOUBTS: Readonly<Record<string, string>> = {
  'correction-off': 'error correction was off',
  'not-passive': 'the data is not passive, so its correction is suspect',
  'maybe-cut-short': 'the file may be cut short',
  'fixture-mismatch': 'the fixture that was removed does not fit this board',
  'standards-disagree': 'the standards that corrected the data do not agree with each other',
  'forward-only': "the mismatch of the analyzer's port 2 is still in the data",
  'golden-fixture-mismatch': 'the fixture that was removed does not fit the golden unit',
};

/** Data that shows the cables, or the wrong fixture, as much as the part cannot scrap one either. */
function whyUnfit(warnings: readonly Warning[], { fixture }: Alignment): string | null {
  const unfit = [
    'correction-off',
    'fixture-mismatch',
    'standards-disagree',
    'forward-only',
    ...(fixture === null ? [] : ['not-passive']),
  ];
  const warning = warnings.find(({ code }) => unfit.includes(code));
  return warning ? DOUBTS[warning.code] : null;
}

export function hasLimits(plan: Plan): boolean {
  const inBands = plan.bands.some(({ limits }) =>
    Object.keys(limits).some((key) => key !== 'range'),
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
export function judge(
  network: Network,
  given: Plan,
  { name = 'unit', warnings: earlier = [] }: JudgeOptions = {},
): Judgement {
  requireLimits(given);
  const plan = planFor(given, network, name);
  const aligned = align(network, plan, name);
  const compared = compareAligned(aligned, plan);
  const own = new Set(compared.warnings.map(({ code }) => code));
  const warnings = [
    ...earlier.filter(({ code }) => !own.has(code)),
    ...compared.warnings,
    ...(plan.golden
      ? warningsOf(
          'golden',
          plan.golden.path,
          plan.golden.warnings.filter(({ code }) => code === 'fixture-mismatch'),
        )
      : []),
  ];
  const comparison = { ...compared, warnings };

  const judged = judgedSpans(comparison);
  const matters = ({ rangesHz }: Warning): boolean => !rangesHz || overlaps(rangesHz, judged);
  const doubts = new Set(
    warnings
      .filter(matters)
      .map(({ code }) => code)
      .filter((code) => Object.hasOwn(DOUBTS, code)),
  );
  const unfit = whyUnfit(compared.warnings.filter(matters), aligned.alignment);
  const checks = [
    ...[...doubts].map((code) =>
      condition(`data.${code}`, 'Sound data', 'inconclusive', DOUBTS[code]),
    ),
    ...checksOf(aligned, comparison, plan).map((check): Check => {
      const reason =
        unfit ??
        (check.id.startsWith('golden') && doubts.has('golden-fixture-mismatch')
          ? DOUBTS['golden-fixture-mismatch']
          : null);
      return reason ? { ...check, verdict: 'inconclusive', reason } : check;
    }),
  ];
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
    comparison,
  };
}

/** Every range with a limit, and each band: where it should be, and where its edges were found. */
function judgedSpans({ bands, traces }: Comparison): RangeHz[] {
  const ofBands = bands.flatMap(({ designHz, passband, modelPassband, lobe }) => {
    const extents = [modelPassband, lobe, passband && !isCut(passband) ? passband : null].filter(
      (extent) => extent !== null,
    );
    return extents.length > 0
      ? extents.map(({ lowHz, highHz }): RangeHz => [lowHz, highHz])
      : [[0.9 * designHz, 1.1 * designHz] as const];
  });
  return [...ofBands, ...traces.judged];
}

function checksOf(aligned: Aligned, comparison: Comparison, plan: Plan): Check[] {
  const [kind, errors] = [kindOf(plan), errorsOf(aligned, plan)];
  const traces = comparison.traces.measured;
  const references = bandsFor(plan, traces);
  const overRange = (
    id: string,
    name: string,
    spec: Spec,
    nominalRange: RangeHz | undefined,
  ): Check[] =>
    rangeChecks({
      id,
      name,
      kind,
      spec,
      traces,
      errors,
      frequenciesHz: traces.frequenciesHz,
      range: spec.range,
      nominalRange,
    });
  const inBands = comparison.bands.flatMap((band, i) => {
    const [id, name, reference] = [`band${i + 1}`, `Band ${i + 1}`, references[i]];
    const { range } = band.limits;
    return [
      ...bandChecks(
        { id, name, band, reference, traces },
        possibleStretches(traces, reference, errors),
      ),
      ...(range ? overRange(id, name, { ...band, range }, reference.nominalRange) : []),
    ];
  });
  const nominalRange = references
    .map((reference) => reference.nominalRange)
    .sort((a, b) => a[1] - a[0] - (b[1] - b[0]))
    .at(0);
  const context = { network: aligned.network, nominalRange, errors };
  return [
    ...inBands,
    ...plan.specs.flatMap((spec, i) =>
      overRange(`spec${i + 1}`, `${formatRange(spec.range)},`, spec, nominalRange),
    ),
    ...plan.limitLines.map((line, i) => limitLineCheck(context, line, i)),
    ...(plan.golden ? goldenChecks(context, alignedGolden(plan.golden, plan)) : []),
  ];
}
