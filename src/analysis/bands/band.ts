// One band of the measurement, beside the model's and the overlays', and how far to trust it.
import type { Noise } from '../../network/noise.js';
import { COVERAGE_FACTOR } from '../../network/numeric.js';
import { covers, formatRange, type RangeHz } from '../../network/sweep.js';
import { formatFrequency } from '../../network/units.js';
import type { Warning, WarningCode } from '../../network/warnings.js';
import { criteriaInForce, cutoffOf, type Kind } from '../../parts/kind.js';
import type { Budget } from '../budget/budget.js';
import { isCoarse, longestStepHz } from '../traces/coarseness.js';
import type { Traces } from '../traces/traces.js';
import { isSwept, type BandReference } from './band-reference.js';
import { bandResultsOf, criterionName } from './band-results.js';
import { found, isMissing } from './feature.js';
import { deviationFrom } from './levels.js';
import { CLEAN_EDGES, isCut, limitedBy, widthHz, type Stretch } from './passband.js';
import type { BandComparison, BandResults } from './record.js';
import { lobeWidthRatio, shiftsOf } from './shift.js';
import { shortfallOf } from './shortfall.js';
import { surveyBand, type Survey } from './survey.js';
import { bandUncertainty, guardedStretches, type GuardedStretches } from './uncertainty.js';

/** An overlay on its own grid, which gives its results, and on the measured one. */
export interface OverlayTraces {
  readonly own: Traces;
  readonly noise: Noise;
  readonly onGrid: Traces;
}

/** A band's record, and what else its checks need. */
export interface BandFindings extends GuardedStretches {
  readonly band: BandComparison;
  readonly reference: BandReference;
  readonly survey: Survey;
  readonly warnings: readonly Warning[];
}

export const MAX_DISAGREEMENT_POINTS = 2;
const MAX_LOBE_WIDTH_RATIO = 1.5;
const NOISY_SHIFT_POINTS = 0.15;

export function compareBand(
  measured: Traces,
  model: Traces,
  overlays: readonly OverlayTraces[],
  reference: BandReference,
  modelResults: BandResults,
  budget: Budget,
): BandFindings {
  const { kind, band, nominalRange } = reference;
  const resultsFor = (
    survey: Survey,
    onGrid: Traces,
    shifts = shiftsOf(survey, reference),
  ): BandResults =>
    bandResultsOf(survey, shifts, reference, deviationFrom(model, onGrid, kind, nominalRange));
  const survey = surveyBand(measured, budget.noise, reference);
  const ownShifts = shiftsOf(survey, reference);
  const results = resultsFor(survey, measured, ownShifts);
  const guarded = guardedStretches(survey, reference, budget);
  const edgeNoise = survey.edgeNoises.at(0) ?? CLEAN_EDGES;
  const shift = ownShifts[band.center];

  const { frequenciesHz } = measured;
  const widest = survey.stretches.at(0);
  const reaches =
    frequenciesHz[0] < nominalRange[1] && frequenciesHz[frequenciesHz.length - 1] > nominalRange[0];
  const whole = widest
    ? showsEdges(widest, kind)
    : isSwept(frequenciesHz, reference) && !survey.hasGaps;
  const isOutside = !reaches && !widest;
  const isCutOff = !whole || (isMissing(shift) && shift.cut);
  const extents = [modelResults.passband, widest, results.lobe].flatMap((e) =>
    e ? [e.lowHz, e.highHz] : [],
  );
  const examined: RangeHz = [
    Math.min(nominalRange[0], ...extents),
    Math.max(nominalRange[1], ...extents),
  ];
  const shifts = Object.values(results.shiftsPercent).filter((percent) => percent !== null);
  const widthRatio = lobeWidthRatio(survey, reference) ?? 1;
  const shortfall = shortfallOf(survey, results, reference);
  // On a sound microstrip board the nulls lie points away from the lobe, so that alone says nothing.
  const disagrees =
    Math.max(...shifts) - Math.min(...shifts) > MAX_DISAGREEMENT_POINTS &&
    shortfall.misses.length > 0 &&
    !shortfall.ownLevel;
  const result: BandComparison = {
    ...results,
    ...shortfall,
    center: band.center,
    criteria: band.criteria,
    limits: band.limits,
    coverage: isOutside ? 'outside' : isCutOff ? 'cut' : 'full',
    tooFewPoints: isCoarse(frequenciesHz, examined, nominalRange),
    shapeChanged: disagrees || Math.max(widthRatio, 1 / widthRatio) > MAX_LOBE_WIDTH_RATIO,
    noise: {
      shiftPercent: COVERAGE_FACTOR * (found(shift)?.noisePercent ?? 0),
      lowEdgeHz: COVERAGE_FACTOR * edgeNoise.lowHz,
      highEdgeHz: COVERAGE_FACTOR * edgeNoise.highHz,
      mayHideFault: edgeNoise.isRough,
    },
    uncertainty: bandUncertainty(survey, guarded, results, found(shift), reference, budget),
    modelPassband: modelResults.passband,
    model: modelResults,
    overlays: overlays.map(({ own, noise, onGrid }) =>
      resultsFor(surveyBand(own, noise, reference), onGrid),
    ),
  };
  return {
    band: result,
    reference,
    survey,
    ...guarded,
    warnings: bandWarnings(result, found(shift)?.noisePercent ?? 0, reference, frequenciesHz),
  };
}

/** A passband that has a cut-off is meant to run off the sweep at its other end. */
function showsEdges(stretch: Stretch, kind: Kind): boolean {
  const edge = cutoffOf(kind)?.edge;
  return edge ? limitedBy(stretch, edge) !== 'sweep' : !isCut(stretch);
}

function bandWarnings(
  band: BandComparison,
  noisePercent: number,
  { nominalRange, hasModel, kind }: BandReference,
  frequenciesHz: Float64Array,
): Warning[] {
  // A part that is wider than its model runs off any sweep, and that is no fault of the sweep.
  const isWellSwept =
    hasModel && covers(frequenciesHz, [0.75 * nominalRange[0], 1.25 * nominalRange[1]]);
  const warnings: Warning[] = [];
  const warn = (code: WarningCode, message: string): void =>
    void warnings.push({ code, message: `The ${formatFrequency(band.designHz)} band ${message}` });
  const span = formatRange(nominalRange, 4);
  if (band.coverage === 'outside') {
    warn('band-outside-sweep', `(${span}) lies outside the sweep. Check the plan, or sweep wider.`);
    return warnings;
  }
  if (band.coverage === 'cut' && !isWellSwept) {
    warn(
      'band-cut-off',
      `is cut off: the data ends within it or on its skirt. Sweep well past ${span}.`,
    );
  }
  if (band.tooFewPoints) {
    const stepHz = longestStepHz(nominalRange);
    warn(
      'too-few-points',
      `has too few points to be judged. Use steps of ${formatFrequency(stepHz * 0.95, 2)} or less.`,
    );
  }
  if (band.notJudged.length > 0) {
    const names = band.notJudged.map(criterionName).join(' and ');
    warn(
      'not-judged',
      `is not judged on ${names}, which the data lacks, so no passband can be given.`,
    );
  }
  if (band.centerHz === null && (band.coverage === 'full' || isWellSwept)) {
    warn('no-center', `has no centre: ${band.reasons.centerHz}.`);
  }
  if (band.shapeChanged) {
    warn(
      'shape-changed',
      `has changed shape, not simply moved: it is narrow and its shift indicators disagree by over ${MAX_DISAGREEMENT_POINTS} points, or its lobe is far from the model's width.`,
    );
  }
  if (noisePercent > NOISY_SHIFT_POINTS) {
    warn(
      'noisy',
      `is noisy: its shift is good to about ±${(COVERAGE_FACTOR * noisePercent).toFixed(1)} points. Narrow the IF bandwidth, or average.`,
    );
  }
  const { passband, otherStretches } = band;
  const otherHz = otherStretches.reduce((sum, stretch) => sum + widthHz(stretch), 0);
  if (passband && otherHz > 0.1 * widthHz(passband)) {
    warn(
      'passband-split',
      `meets the criteria in ${otherStretches.length + 1} separate stretches; only the ${otherStretches.some((other) => widthHz(other) > widthHz(passband)) ? 'one that holds its centre' : 'widest'} counts. A trace that grazes a limit does this.`,
    );
  }
  if (
    hasModel &&
    criteriaInForce(kind, band.criteria).length > 0 &&
    band.modelPassband === null &&
    band.model.notJudged.length === 0
  ) {
    warn(
      'model-misses-criteria',
      'has criteria that the model itself does not meet. Check the plan.',
    );
  }
  return warnings;
}
