// Checks on where a band lies: that it exists, its shift, its width, and what it covers.
import { isSwept } from '../analysis/bands/band-reference.js';
import { criterionName } from '../analysis/bands/band-results.js';
import type { BandFindings } from '../analysis/bands/band.js';
import { isCut } from '../analysis/bands/passband.js';
import type { BandComparison, Passband } from '../analysis/bands/record.js';
import { missesInWords } from '../analysis/bands/shortfall.js';
import type { BandRequirement } from '../plan/requirement.js';
import { condition, decide, type Check, type Evidence } from './check.js';

export const TOO_FEW_POINTS = 'the sweep has too few points there';
const TOO_NOISY = 'the trace goes over a criterion, and is too noisy to tell whether the part does';
const UNSWEPT = 'the data does not cover the band';

/** What is known of a band's passband. */
interface PassbandEvidence extends BandFindings {
  /** With every error against the part, and with every error in its favour. */
  readonly inner: Passband | null;
  readonly outer: Passband | null;
  /** Whether the sweep holds all of where the passband could be. */
  readonly isWhole: boolean;
  readonly tooCoarse: string | null;
  readonly noPass: string | null;
}

export function bandCheck(
  { id, name, result, limit = NaN }: BandRequirement,
  findings: BandFindings,
  frequenciesHz: Float64Array,
): Check {
  const { band, reference, possible } = findings;
  const { passband, partialPassband, uncertainty, noise } = band;
  const tooCoarse = band.tooFewPoints ? TOO_FEW_POINTS : null;
  if (result === 'shift')
    return decide({ id, name, unit: '%', bound: 'within', limit }, shiftEvidence(band, tooCoarse));
  const known = {
    ...findings,
    inner: uncertainty ? uncertainty.certainPassband : passband,
    outer: uncertainty ? uncertainty.possiblePassband : (passband ?? partialPassband),
    isWhole: isSwept(frequenciesHz, reference) && !possible.hasGaps,
    tooCoarse,
    noPass: tooCoarse ?? band.reasons.passband ?? (noise.mayHideFault ? TOO_NOISY : null),
  };
  const check = {
    passband: () => existence(id, name, known),
    bandwidth: () => decide({ id, name, unit: '%', bound: 'min', limit }, widthEvidence(known)),
    lowEdge: () => decide({ id, name, unit: 'Hz', bound: 'max', limit }, lowEdgeEvidence(known)),
    highEdge: () => decide({ id, name, unit: 'Hz', bound: 'min', limit }, highEdgeEvidence(known)),
  }[result]();
  const misses = missesInWords(band.misses);
  const hasNoPassband = possible.stretches.length === 0 && known.isWhole && !tooCoarse;
  if (hasNoPassband)
    return {
      ...check,
      verdict: 'fail',
      reason: misses || 'no frequency near the band meets the criteria',
    };
  if (check.verdict !== 'fail') return check;
  if (result === 'bandwidth') return { ...check, reason: misses || null };
  const limitedBy = result === 'lowEdge' ? passband?.lowLimitedBy : passband?.highLimitedBy;
  return limitedBy
    ? { ...check, reason: misses || `the ${criterionName(limitedBy)} gives out there` }
    : check;
}

function existence(id: string, name: string, { inner, noPass }: PassbandEvidence): Check {
  if (inner && !noPass) return condition(id, name, 'pass', null);
  const reason = noPass ?? 'it meets the criteria only within the measurement uncertainty';
  return condition(id, name, 'inconclusive', reason);
}

function eitherWay(reach: number): [number, number] {
  return [reach, reach];
}

function shiftEvidence(band: BandComparison, tooCoarse: string | null): Evidence {
  const { shiftPercent: value, centerHz, uncertainty, noise } = band;
  const reach = uncertainty?.shiftPercent ?? 0;
  const doubt = band.reasons.shiftPercent ?? tooCoarse;
  return {
    value,
    frequencyHz: centerHz,
    interval: value === null ? undefined : [value - reach, value + reach],
    // A band's uncertainty has the noise in it.
    noise: eitherWay(uncertainty ? 0 : noise.shiftPercent),
    noPass: doubt,
    noFail: doubt,
  };
}

function widthEvidence({
  band,
  possible,
  inner,
  outer,
  isWhole,
  tooCoarse,
  noPass,
}: PassbandEvidence): Evidence {
  const { passband, centerHz, designHz, noise } = band;
  const isCutOff = band.coverage !== 'full';
  const mayBeWider = possible.stretches.some(isCut) || (isCutOff && !isWhole);
  return {
    value: passband?.bandwidthPercent ?? null,
    frequencyHz: centerHz,
    interval: [inner?.bandwidthPercent ?? 0, outer?.bandwidthPercent ?? Infinity],
    noise: eitherWay((100 * Math.hypot(noise.lowEdgeHz, noise.highEdgeHz)) / designHz),
    // The width is over the centre, so a centre that the sweep cut off leaves it open.
    noPass: noPass ?? (isCutOff && centerHz === null ? UNSWEPT : null),
    noFail: tooCoarse ?? (mayBeWider ? UNSWEPT : null),
  };
}

function lowEdgeEvidence({ band, inner, outer, tooCoarse, noPass }: PassbandEvidence): Evidence {
  const { passband, noise } = band;
  return {
    value: passband?.lowHz ?? null,
    frequencyHz: passband?.lowHz,
    interval: [Math.min(outer?.lowHz ?? 0, passband?.lowHz ?? Infinity), inner?.lowHz ?? Infinity],
    noise: eitherWay(noise.lowEdgeHz),
    noPass,
    noFail: tooCoarse ?? (outer?.lowLimitedBy === 'sweep' ? UNSWEPT : null),
  };
}

function highEdgeEvidence({ band, inner, outer, tooCoarse, noPass }: PassbandEvidence): Evidence {
  const { passband, noise } = band;
  return {
    value: passband?.highHz ?? null,
    frequencyHz: passband?.highHz,
    interval: [
      inner?.highHz ?? -Infinity,
      Math.max(outer?.highHz ?? Infinity, passband?.highHz ?? 0),
    ],
    noise: eitherWay(noise.highEdgeHz),
    noPass,
    noFail: tooCoarse ?? (outer?.highLimitedBy === 'sweep' ? UNSWEPT : null),
  };
}
