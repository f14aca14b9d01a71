// The frequency stretch that best lays a model's magnitudes on a part's. Delays do not change those.
import { offsetOf, type Network, type Term } from '../../network/network.js';
import { median } from '../../network/numeric.js';
import { spanOf } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';

/** The magnitudes of the terms that two networks share, point after point. */
export interface Magnitudes {
  readonly frequenciesHz: Float64Array;
  readonly terms: number;
  readonly values: Float64Array;
}

export function magnitudesOf(
  { frequenciesHz, s, ports }: Network,
  terms: readonly Term[],
): Magnitudes {
  const values = new Float64Array(frequenciesHz.length * terms.length);
  for (let point = 0, k = 0; point < frequenciesHz.length; point++) {
    for (const [row, column] of terms) {
      const at = offsetOf(ports, point, row, column);
      values[k++] = Math.sqrt(s[at] ** 2 + s[at + 1] ** 2);
    }
  }
  return { frequenciesHz, terms: terms.length, values };
}

export const MAX_STRETCH_RATIO = 1.5;
const SCAN_STEPS = 150;
/** The best stretch must fit this much better than most, or the response has no feature that shows one. */
const CLEARLY_BETTER = { ratio: 1.25, rms: 3e-4 };
/** Keeps the loss from sloping steeply across a narrow sweep. */
const SLOPE_RIDGE = 1e-4;
export const MIN_FIT_POINTS = 5;

/**
 * The mean square that is left with the model stretched by exp(`logScale`), and given the best loss. That loss
 * may grow as √f, or a lossier line would pass for a stretched one. Past its ends, the model keeps its last values.
 */
function misfitOf(
  part: Magnitudes,
  model: Magnitudes,
  logScale: number,
  [from, to]: readonly [number, number],
): number {
  const { terms, frequenciesHz } = part;
  const own = model.frequenciesHz;
  const shrink = Math.exp(-logScale);
  const middleHz = frequenciesHz[(from + to) >> 1];
  let [mm, mmu, mmuu, my, myu, yy] = [0, 0, 0, 0, 0, 0];
  for (let point = from, below = 0; point < to; point++) {
    const hz = frequenciesHz[point] * shrink;
    while (below < own.length - 2 && own[below + 1] < hz) below++;
    const share = Math.min(1, Math.max(0, (hz - own[below]) / (own[below + 1] - own[below])));
    let [power, product] = [0, 0];
    for (let term = 0, at = below * terms; term < terms; term++, at++) {
      const m = model.values[at] + share * (model.values[at + terms] - model.values[at]);
      const y = part.values[point * terms + term];
      power += m * m;
      product += m * y;
      yy += y * y;
    }
    const u = Math.sqrt(frequenciesHz[point] / middleHz) - 1;
    mm += power;
    mmu += power * u;
    mmuu += power * (u * u + SLOPE_RIDGE);
    my += product;
    myu += product * u;
  }
  const fitted = (mmuu * my * my - 2 * mmu * my * myu + mm * myu * myu) / (mm * mmuu - mmu * mmu);
  return Math.max(0, yy - (fitted || 0)) / ((to - from) * terms);
}

/** Steps downhill from `start`, halving the step wherever neither side is lower. */
function descend(
  cost: (x: number) => number,
  start: number,
  firstStep: number,
  reach: number,
): number {
  let [x, least] = [start, cost(start)];
  for (let step = firstStep; step > 1e-4 * firstStep;) {
    const better = [x - step, x + step]
      .filter((own) => Math.abs(own) <= reach)
      .map((own) => [own, cost(own)])
      .find(([, value]) => value < least);
    if (better) [x, least] = better;
    else step /= 2;
  }
  return x;
}

/** The part's frequencies over the model's, or null where the magnitudes do not show it. The `hints` are tried too. */
export function fitScale(
  part: Magnitudes,
  model: Magnitudes,
  hints: readonly number[],
): number | null {
  const { frequenciesHz } = part;
  const [lowHz, highHz] = spanOf(frequenciesHz);
  // At least half of the two sweeps must still overlap.
  const reach = Math.min(Math.log(MAX_STRETCH_RATIO), Math.log(highHz / lowHz) / 2);
  const step = reach / SCAN_STEPS;
  const scan = [
    ...hints.map(Math.log),
    ...Array.from({ length: 2 * SCAN_STEPS + 1 }, (_, k) => (k - SCAN_STEPS) * step),
  ];
  const misfits = scan.map((logScale) =>
    misfitOf(part, model, logScale, [0, frequenciesHz.length]),
  );
  const least = Math.min(...misfits);
  if (!isClearlyWorse(median(misfits), least)) return null;
  // The points that need the model past its ends bias the fit, so they are left out once it is roughly known.
  const [startHz, stopHz] = spanOf(model.frequenciesHz);
  const pointsFor = (...logScales: number[]): [number, number] =>
    indexRange(
      frequenciesHz,
      startHz * Math.exp(Math.max(...logScales)),
      stopHz * Math.exp(Math.min(...logScales)),
    );
  let logScale = scan[misfits.indexOf(least)];
  for (let round = 0; round < 2; round++) {
    const points = pointsFor(logScale - step, logScale + step);
    if (points[1] - points[0] < MIN_FIT_POINTS) return null;
    logScale = descend((own) => misfitOf(part, model, own, points), logScale, step / 2, reach);
  }
  // Those points alone can also make a featureless slope look placed.
  const isPlaced = [logScale - reach / 2, logScale + reach / 2].some((other) => {
    const points = pointsFor(logScale, other);
    return isClearlyWorse(
      misfitOf(part, model, other, points),
      misfitOf(part, model, logScale, points),
    );
  });
  return isPlaced && Math.abs(logScale) < reach - step ? Math.exp(logScale) : null;
}

function isClearlyWorse(misfit: number, least: number): boolean {
  return misfit > CLEARLY_BETTER.ratio * least + CLEARLY_BETTER.rms ** 2;
}
