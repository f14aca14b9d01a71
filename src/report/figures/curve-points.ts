// From a curve to the few points that draw it.
import { isGap } from '../../network/sweep.js';
import { shareOf, type Range, type Scale } from '../drawing/scale.js';
import type { Point } from '../drawing/shapes.js';
import { pointsWithin, type Curve, type Graph } from './graph.js';

/** More points than a figure has pixels add nothing. */
const MAX_BUCKETS = 1000;

/** `Array.from` is too slow for each frame of a live trace. */
function everyPoint(from: number, to: number): number[] {
  const points: number[] = [];
  for (let i = from; i < to; i++) points.push(i);
  return points;
}

/** Every point of a usual sweep; of a long one each bucket's ends and extremes, so that no spike is lost. */
function keptPoints({ xs, ys }: Curve, scale: Scale, from: number, to: number): number[] {
  if (to - from <= 2 * MAX_BUCKETS) return everyPoint(from, to);
  const bucketOf = (i: number): number =>
    Number.isNaN(ys[i]) ? -Infinity : Math.floor(MAX_BUCKETS * shareOf(scale, xs[i]));
  const kept = new Set<number>();
  for (let start = from, end = from; start < to; start = end) {
    let [low, high] = [start, start];
    for (const bucket = bucketOf(start); end < to && Object.is(bucketOf(end), bucket); end++) {
      if (ys[end] < ys[low]) low = end;
      if (ys[end] > ys[high]) high = end;
    }
    for (const i of [start, Math.min(low, high), Math.max(low, high), end - 1]) kept.add(i);
  }
  return [...kept];
}

/** A NaN breaks the line: at missing data, at a gap, and at each phase wrap. */
export function linePoints(graph: Graph, curve: Curve, scale: Scale): Point[] {
  const { xs, ys, smith } = curve;
  const [min, max] = graph.yRange;
  const [from, to] = pointsWithin(curve, graph.xRange);
  const shown = smith
    ? everyPoint(from, to)
    : keptPoints(curve, scale, Math.max(0, from - 1), Math.min(xs.length, to + 1));
  // A wrap turns the phase by 360°, and a pass through a null by 180° within a few points.
  const jump = graph.wraps ? Math.min(90, (max - min) / 3) : Infinity;
  const points: Point[] = [];
  const hasGaps = graph.over !== 'time';
  shown.forEach((i, k) => {
    const isBroken =
      k > 0 && ((hasGaps && isGap(xs, i)) || Math.abs(ys[i] - ys[shown[k - 1]]) > jump);
    if (isBroken) points.push({ x: xs[i], y: NaN });
    points.push(smith ? { x: ys[i], y: smith.imaginary[i] } : { x: xs[i], y: ys[i] });
  });
  return points;
}

/** The share of an axis that is a quarter of a pixel or so. */
export const UNSEEN_SHARE = { inPrint: 1 / 3000, onScreen: 1 / 900 };

/** Drops each point that a straight line passes too closely to see, which saves most of the drawing. */
export function simplified(
  points: readonly Point[],
  [min, max]: Range,
  unseenShare: number,
): Point[] {
  const tolerance = unseenShare * (max - min);
  // A chart pulls a point that is this far off towards itself, which would bend a long line that ends there.
  const sideOf = ({ y }: Point): number => (y > 2 * max - min ? 1 : y < 2 * min - max ? -1 : 0);
  const kept = points.slice(0, 1);
  // The slopes from the last kept point that pass all the points dropped since.
  let lowest = -Infinity;
  let highest = Infinity;
  for (let i = 1; i < points.length; i++) {
    const from = kept[kept.length - 1];
    const point = points[i];
    const next = i + 1 < points.length && points[i + 1];
    lowest = Math.max(lowest, (point.y - tolerance - from.y) / (point.x - from.x));
    highest = Math.min(highest, (point.y + tolerance - from.y) / (point.x - from.x));
    const slope = next ? (next.y - from.y) / (next.x - from.x) : NaN;
    const isOnOneSide = next && sideOf(from) === sideOf(point) && sideOf(point) === sideOf(next);
    if (isOnOneSide && (sideOf(point) !== 0 || (slope >= lowest && slope <= highest))) continue;
    kept.push(point);
    lowest = -Infinity;
    highest = Infinity;
  }
  return kept;
}

/** The same for a Smith chart, where a curve can turn back: it drops the points that lie close to the last. */
export function withoutClosePoints(points: readonly Point[], unseenShare: number): Point[] {
  const kept = points.slice(0, 1);
  for (let i = 1; i < points.length; i++) {
    const from = kept[kept.length - 1];
    const { x, y } = points[i];
    const isClose = Math.abs(x - from.x) + Math.abs(y - from.y) < 20 * unseenShare;
    if (!isClose || i + 1 === points.length) kept.push(points[i]);
  }
  return kept;
}
