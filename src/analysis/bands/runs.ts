// Runs of points that meet a set of limits, on traces that have noise and sweeps that have gaps.
import { fitLine } from '../../network/linear-fit.js';
import { EXPLAINED_SIGMAS } from '../../network/noise.js';
import { isGap } from '../../network/sweep.js';
import { crossingHz, type Series } from '../traces/series.js';

/** Limits are included; this absorbs the rounding of a response that just touches one. */
export const LIMIT_SLACK = 1e-9;

export interface Margin {
  readonly criterion: string;
  /** How far each point lies on the good side of the limit. */
  readonly series: Series;
  /** The standard deviation of its noise. */
  readonly sigma: Series;
  /** With more noise than this, a fault that matters could hide in it. */
  readonly maxSigma: number;
}

/** Null where no margin fails and one is not known. */
export function meets(margins: readonly Margin[], point: number): boolean | null {
  let known = true;
  for (const { series } of margins) {
    const margin = series(point);
    if (margin < -LIMIT_SLACK) return false;
    if (Number.isNaN(margin)) known = false;
  }
  return known || null;
}

type Way = -1 | 1;

export interface RunEnd {
  /** The outermost point that meets the limits. */
  readonly point: number;
  /** Whether an excursion was put down to noise that could as well hide a fault. */
  readonly isRough: boolean;
}

function continues(frequenciesHz: Float64Array, point: number, direction: Way): boolean {
  const next = point + direction;
  return next >= 0 && next < frequenciesHz.length && !isGap(frequenciesHz, Math.max(point, next));
}

/** The first good point past an excursion, if the noise explains that. */
function acrossExcursion(
  frequenciesHz: Float64Array,
  margins: readonly Margin[],
  inside: number,
  direction: Way,
): RunEnd | null {
  const excursions = new Map<Margin, { sigma: number; sum: number; count: number }>();
  for (let point = inside; continues(frequenciesHz, point, direction);) {
    point += direction;
    const state = meets(margins, point);
    if (state === null) return null;
    if (state)
      return {
        point,
        isRough: [...excursions].some(([{ maxSigma }, { sigma }]) => sigma > maxSigma),
      };
    for (const margin of margins) {
      const depth = -margin.series(point);
      if (!(depth > LIMIT_SLACK)) continue;
      const { sigma, sum, count } = excursions.get(margin) ?? {
        sigma: margin.sigma(inside),
        sum: 0,
        count: 0,
      };
      if (Math.max(depth, (sum + depth) / Math.sqrt(count + 1)) > EXPLAINED_SIGMAS * sigma)
        return null;
      excursions.set(margin, { sigma, sum: sum + depth, count: count + 1 });
    }
  }
  return null;
}

/** From a point that meets the limits, outwards. */
export function runEnd(
  frequenciesHz: Float64Array,
  margins: readonly Margin[],
  start: number,
  direction: Way,
): RunEnd {
  let [point, isRough] = [start, false];
  while (continues(frequenciesHz, point, direction)) {
    if (meets(margins, point + direction)) {
      point += direction;
      continue;
    }
    const beyond = acrossExcursion(frequenciesHz, margins, point, direction);
    if (!beyond) break;
    [point, isRough] = [beyond.point, isRough || beyond.isRough];
  }
  return { point, isRough };
}

export interface Edge {
  readonly hz: number;
  /** A criterion, or `sweep` where the data ends first. */
  readonly limitedBy: string;
  /** The standard deviation due to noise. */
  readonly noiseHz: number;
}

/** A margin of this many standard deviations is clear of its noise. */
const CLEAR_SIGMAS = 3;

const MIN_FITTED = 4;
/** More points than this lessen the noise, but not the error of taking a curve for a line. */
const MAX_AVERAGED = 16;

/** By least squares. Null for too few points, or a line that does not cross zero among them. */
function lineThrough(
  frequenciesHz: Float64Array,
  series: Series,
  a: number,
  b: number,
): { zeroHz: number; slope: number } | null {
  const [from, to] = [Math.min(a, b), Math.max(a, b)];
  if (to - from + 1 < MIN_FITTED) return null;
  const xs = [...frequenciesHz.subarray(from, to + 1)];
  const ys = xs.map((_, k) => series(from + k));
  const { slope, meanX, meanY } = fitLine(xs, ys);
  const zeroHz = meanX - meanY / slope;
  return zeroHz > frequenciesHz[from] && zeroHz < frequenciesHz[to] ? { zeroHz, slope } : null;
}

/** Of the criteria that fail at the next point, the one that gives out first sets the edge. */
export function edgeOf(
  frequenciesHz: Float64Array,
  margins: readonly Margin[],
  inside: number,
  otherEnd: number,
  direction: Way,
): Edge {
  const [insideHz, outside] = [frequenciesHz[inside], inside + direction];
  const failing = continues(frequenciesHz, inside, direction)
    ? margins.filter(({ series }) => series(outside) < -LIMIT_SLACK)
    : [];
  const edges = failing.map(({ criterion, series, sigma }): Edge => {
    const noise = sigma(inside);
    let [inner, outer] = [inside, outside];
    while (series(inner) < CLEAR_SIGMAS * noise && inner !== otherEnd) inner -= direction;
    while (
      series(outer) > -CLEAR_SIGMAS * noise &&
      continues(frequenciesHz, outer, direction) &&
      series(outer + direction) < 0
    )
      outer += direction;
    // The outermost of several crossings would flatter the part.
    const line = inner === otherEnd ? null : lineThrough(frequenciesHz, series, inner, outer);
    const slope =
      line?.slope ??
      (series(inner) - series(outer)) / (frequenciesHz[inner] - frequenciesHz[outer]);
    const averaged = Math.min(MAX_AVERAGED, line ? Math.abs(outer - inner) + 1 : 1);
    return {
      hz: line?.zeroHz ?? crossingHz(frequenciesHz, series, [inside, outside], 0),
      limitedBy: criterion,
      noiseHz: Math.abs(noise / slope) / Math.sqrt(averaged) || 0,
    };
  });
  edges.sort((a, b) => direction * (a.hz - b.hz));
  return edges.at(0) ?? { hz: insideHz, limitedBy: 'sweep', noiseHz: 0 };
}
