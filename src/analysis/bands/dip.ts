// The null of a reflection or an isolated path.
import { fitPolynomial } from '../../network/linear-fit.js';
import { covers, type RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { fromDb } from '../../network/units.js';
import type { Series } from '../traces/series.js';
import { growSpan } from '../traces/span.js';
import type { Feature, Missing } from './feature.js';

/** Below this, a dip is the rounding error of a formula that is zero everywhere. */
const ROUNDING = 1e-9;
/** The slope of |S| in dB, times the distance from the null, where the power has doubled. */
const SKIRT_DB = 10 / Math.LN10;

/** The deepest null in the window that rises 3 dB, and clear of the noise, on both sides. */
export function findDip(
  frequenciesHz: Float64Array,
  db: Float64Array,
  noise: Series,
  window: RangeHz,
  name: string,
): Feature | Missing {
  const [from, to] = indexRange(frequenciesHz, ...window);
  if (from < to && db.subarray(from, to).every(Number.isNaN))
    return { reason: `${name} was not measured` };
  const none = {
    reason: `|${name}| has no distinct null near the band`,
    cut: !covers(frequenciesHz, window),
  };
  let deepest = -1;
  for (let i = from; i < to; i++) {
    // The end of the data counts as a minimum: the true null may lie past it.
    const isMinimum = !Number.isNaN(db[i]) && !(db[i - 1] < db[i]) && !(db[i + 1] < db[i]);
    if (isMinimum && (deepest < 0 || db[i] < db[deepest])) deepest = i;
  }
  if (deepest < 0) return none;

  const size = (i: number): number => fromDb(db[i]);
  const sigma = noise(deepest);
  const depth = size(deepest);
  const rim = Math.max(Math.SQRT2 * depth, depth + 10 * sigma, ROUNDING);
  const [first, last] = growSpan(
    [deepest, deepest],
    db.length,
    (i) => size(i) < rim && db[i] >= db[deepest],
  );
  if (!(size(first - 1) >= rim && size(last + 1) >= rim)) return none;

  // Near a null S runs along a straight line, so |S|² is a parabola, where |S| in dB is a cusp.
  const floor = growSpan(
    [deepest - 1, deepest + 1],
    db.length,
    (i) => size(i) < depth + 10 * sigma,
  );
  const power = fitPolynomial(frequenciesHz, (i) => size(i) ** 2, floor, 2);
  const [lowHz, highHz] = floor.map((i) => frequenciesHz[i]);
  const curvature = (power.slopeAt(highHz) - power.slopeAt(lowHz)) / (highHz - lowHz);
  const frequencyHz = lowHz - power.slopeAt(lowHz) / curvature;
  if (!(curvature > 0 && frequencyHz >= lowHz && frequencyHz <= highHz)) return none;
  const hzPerLinear = Math.sqrt(2 / curvature);
  // The parabola's slope at its middle is known to σ(|S|²)·√12/(width·√n), and σ(|S|²) is 2|S|σ.
  const slopeSigma =
    (2 * (depth + 7 * sigma) * sigma * Math.sqrt(12 / (floor[1] - floor[0] + 1))) /
    (highHz - lowHz);
  return {
    frequencyHz,
    hzPerLinear,
    hzPerDb: (depth * hzPerLinear) / SKIRT_DB / Math.SQRT2,
    noiseHz: slopeSigma / curvature,
  };
}
