// The part's data checks, for the files that it is measured against.
import { formatRange, largestStepHz, sameGrid, type RangeHz } from '../../network/sweep.js';
import { formatFrequency } from '../../network/units.js';
import { warningsOf, type Warning } from '../../network/warnings.js';
import { roleOrder, type Golden, type ReferenceFile } from '../../plan/plan.js';
import type { ModelledPlan } from '../reference.js';
import { isCoarse, narrowestBand, ownScale } from '../traces/coarseness.js';
import { wiringWarnings } from './port-order.js';

/** Each range comes with the band whose width says how fine the sweep must be. */
function sparseWarnings(
  { network: { frequenciesHz } }: ReferenceFile,
  partHz: Float64Array,
  ranges: readonly (readonly [RangeHz, RangeHz])[],
): Warning[] {
  const rangesHz = ranges
    .filter(([range, scale]) => isCoarse(frequenciesHz, range, scale))
    .map(([range]) => range);
  // On the part's own sweep nothing is interpolated, and the part's checks say what that sweep lacks.
  if (rangesHz.length === 0 || sameGrid(frequenciesHz, partHz)) return [];
  const step = formatFrequency(largestStepHz(frequenciesHz, rangesHz[0]), 3);
  const message = `it has a step of ${step} within ${formatRange(rangesHz[0], 4)}, which is too coarse to measure a part against. Sweep it as finely as the part.`;
  return [{ code: 'sparse-sweep', message, rangesHz }];
}

export function modelWarnings(plan: ModelledPlan, partHz: Float64Array): Warning[] {
  const { model } = plan;
  if (model.type !== 'file') return [];
  const ranges = plan.modelBands.map(({ nominalRange }) => [nominalRange, nominalRange] as const);
  return warningsOf('model', model.path, [
    ...model.warnings,
    ...sparseWarnings(model, partHz, ranges),
  ]);
}

export function goldenWarnings(
  golden: Golden,
  plan: ModelledPlan,
  partHz: Float64Array,
): Warning[] {
  const bands = plan.modelBands.filter(({ hasModel }) => hasModel);
  const ranges = golden.ranges.map(
    (range) => [range, narrowestBand(bands) ?? ownScale(range)] as const,
  );
  const swapped = wiringWarnings(golden.network, roleOrder(plan), bands)
    .slice(0, 1)
    .map(({ code }) => ({
      code,
      message: 'its ports look swapped. Give it "ports" of its own under "golden".',
    }));
  return warningsOf('golden', golden.path, [
    ...golden.warnings,
    ...swapped,
    ...sparseWarnings(golden, partHz, ranges),
  ]);
}
