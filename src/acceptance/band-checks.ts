// Checks on where a band lies: that it exists, its shift, its width, and what it covers.
import { isSwept } from '../analysis/bands/band-reference.js';
import { criterionName } from '../analysis/bands/band-results.js';
import type { BandFindings } from '../analysis/bands/band.js';
import { isCut, type EdgeNoise, type Stretch, type Stretches } from '../analysis/bands/passband.js';
import type { BandComparison } from '../analysis/bands/record.js';
import { missesInWords } from '../analysis/bands/shortfall.js';
import type { Side } from '../analysis/budget/budget.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import { covers, gapWithin } from '../network/sweep.js';
import type { BandRequirement } from '../plan/requirement.js';
import { condition, decide, ONLY_INTERPOLATED, type Check, type Evidence } from './check.js';
import { coverageOf, TOO_FEW_POINTS } from './evidence.js';

const TOO_NOISY = 'the trace goes over a criterion, and is too noisy to tell whether the part does';
const UNSWEPT = 'the data does not cover the band';

export function bandCheck(
  { id, name, result, limit = NaN }: BandRequirement,
  findings: BandFindings,
): Check {
  const { band, possible } = findings;
  if (result === 'shift')
    return decide({ id, name, unit: '%', bound: 'within', limit }, shiftEvidence(findings));
  const check = {
    passband: () => existence(id, name, findings),
    bandwidth: () => decide({ id, name, unit: '%', bound: 'min', limit }, widthEvidence(findings)),
    lowEdge: () =>
      decide({ id, name, unit: 'Hz', bound: 'max', limit }, edgeEvidence(findings, -1)),
    highEdge: () =>
      decide({ id, name, unit: 'Hz', bound: 'min', limit }, edgeEvidence(findings, 1)),
  }[result]();
  const misses = missesInWords(band.misses);
  const hasNoPassband = possible.stretches.length === 0 && isWhole(findings) && !band.tooFewPoints;
  if (hasNoPassband)
    return {
      ...check,
      verdict: 'fail',
      reason: misses || 'no frequency near the band meets the criteria',
    };
  if (check.verdict !== 'fail') return check;
  if (result === 'bandwidth') return { ...check, reason: misses || null };
  const stretch = covering(findings.survey, band)?.stretch;
  const limitedBy = result === 'lowEdge' ? stretch?.lowLimitedBy : stretch?.highLimitedBy;
  return limitedBy
    ? { ...check, reason: misses || `the ${criterionName(limitedBy)} gives out there` }
    : check;
}

/** Whether the sweep holds all of where the passband could be. */
function isWhole({ survey: { traces }, reference, possible }: BandFindings): boolean {
  const { frequenciesHz } = traces;
  return (
    isSwept(frequenciesHz, reference) &&
    !possible.hasGaps &&
    !gapWithin(frequenciesHz, reference.nominalRange)
  );
}

function tooCoarse({ tooFewPoints }: BandComparison): string | null {
  return tooFewPoints ? TOO_FEW_POINTS : null;
}

function whyNoPass(band: BandComparison, mayHideFault = band.noise.mayHideFault): string | null {
  return tooCoarse(band) ?? band.reasons.passband ?? (mayHideFault ? TOO_NOISY : null);
}

function existence(id: string, name: string, { band, certain }: BandFindings): Check {
  const uncertain =
    certain.stretches.length === 0
      ? 'it meets the criteria only within the measurement uncertainty'
      : null;
  const reason = whyNoPass(band) ?? uncertain;
  return condition(id, name, reason ? 'inconclusive' : 'pass', reason);
}

function shiftEvidence({ band, survey, reference }: BandFindings): Evidence {
  const { shiftPercent: value, centerHz, uncertainty, noise } = band;
  // A band's uncertainty has the noise in it.
  const reach = uncertainty?.shiftPercent ?? noise.shiftPercent;
  // What was found may be another resonance, if the sweep does not reach where this one should be.
  const missesBand = !covers(survey.traces.frequenciesHz, [reference.centerHz, reference.centerHz]);
  const doubt = band.reasons.shiftPercent ?? tooCoarse(band);
  return {
    value,
    frequencyHz: centerHz,
    interval: value === null ? undefined : [value - reach, value + reach],
    noPass: doubt,
    noFail: doubt ?? (missesBand ? UNSWEPT : null),
  };
}

function widthEvidence(findings: BandFindings): Evidence {
  const { band, possible } = findings;
  const { passband, partialPassband, uncertainty, centerHz, designHz, noise } = band;
  const inner = uncertainty ? uncertainty.certainPassband : passband;
  const outer = uncertainty ? uncertainty.possiblePassband : (passband ?? partialPassband);
  const noisePercent = (100 * Math.hypot(noise.lowEdgeHz, noise.highEdgeHz)) / designHz;
  const isCutOff = band.coverage !== 'full';
  const mayBeWider = possible.stretches.some(isCut) || (isCutOff && !isWhole(findings));
  return {
    value: passband?.bandwidthPercent ?? null,
    frequencyHz: centerHz,
    interval: [
      Math.max(0, (inner?.bandwidthPercent ?? 0) - noisePercent),
      (outer?.bandwidthPercent ?? Infinity) + noisePercent,
    ],
    // The width is over the centre, so a centre that the sweep cut off leaves it open.
    noPass: whyNoPass(band) ?? (isCutOff && centerHz === null ? UNSWEPT : null),
    noFail: tooCoarse(band) ?? (mayBeWider ? UNSWEPT : null),
  };
}

/** The stretch that holds the most of the band's `cover`, or lies nearest to it. It need not be the widest. */
function covering(
  { stretches, edgeNoises }: Stretches,
  { limits }: BandComparison,
): { stretch: Stretch; noise: EdgeNoise } | undefined {
  const [lowHz, highHz] = limits.cover ?? [0, Infinity];
  const overlapHz = (stretch: Stretch): number =>
    Math.min(stretch.highHz, highHz) - Math.max(stretch.lowHz, lowHz);
  return stretches
    .map((stretch, k) => ({ stretch, noise: edgeNoises[k] }))
    .sort((a, b) => overlapHz(b.stretch) - overlapHz(a.stretch))
    .at(0);
}

/** Of the lower edge (−1) or the upper (+1). */
function edgeEvidence({ band, survey, certain, possible }: BandFindings, side: Side): Evidence {
  const edge = side < 0 ? 'lowHz' : 'highHz';
  const own = band.passband ? covering(survey, band) : undefined;
  const inner = band.passband ? covering(certain, band)?.stretch : undefined;
  const outer = covering(possible, band)?.stretch;
  const value = own?.stretch[edge] ?? null;
  const noiseHz = COVERAGE_FACTOR * (own?.noise[edge] ?? 0);
  const endsHz = [
    (inner?.[edge] ?? -side * Infinity) - side * noiseHz,
    (outer?.[edge] ?? side * Infinity) + side * noiseHz,
    ...(value === null ? [] : [value]),
  ];
  return {
    value,
    frequencyHz: value,
    interval: [Math.max(0, Math.min(...endsHz)), Math.max(...endsHz)],
    noPass: whyNoPass(band, own?.noise.isRough),
    noFail:
      tooCoarse(band) ??
      (outer ? whyUnproven(survey.traces.frequenciesHz, outer, band, side) : null),
  };
}

/** An edge is interpolated. It fails a part only if a measured point of the cover, or both points about it, lie beyond that edge. */
function whyUnproven(
  frequenciesHz: Float64Array,
  outer: Stretch,
  { limits }: BandComparison,
  side: Side,
): string | null {
  const cover = limits.cover ?? [0, 0];
  const { from, to, noPass } = coverageOf(frequenciesHz, cover);
  const isCutThere = (side < 0 ? outer.lowLimitedBy : outer.highLimitedBy) === 'sweep';
  const isUnswept =
    from === to && (!covers(frequenciesHz, cover) || gapWithin(frequenciesHz, cover));
  if (isCutThere || isUnswept) return UNSWEPT;
  const missesAt = (hz: number): boolean => (side < 0 ? hz < outer.lowHz : hz > outer.highHz);
  const isOnlyInterpolated =
    side < 0
      ? missesAt(cover[0]) && !missesAt(frequenciesHz[from])
      : missesAt(cover[1]) && !missesAt(frequenciesHz[to - 1]);
  return isOnlyInterpolated ? (noPass ?? ONLY_INTERPOLATED) : null;
}
