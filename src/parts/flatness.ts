import { median } from '../network/numeric.js';
import type { RangeHz } from '../network/sweep.js';
import { indexRange } from '../network/transform.js';

/** From edge to edge, a quarter-wave coupler's lobe is under 2.5 to 1. */
const MAX_LOBE_RATIO = 3.2;
/** Under this share of its frequency, such a coupler is 10 dB down; a flat one is within this of its peak. */
const FAR_BELOW = { share: 0.2, db: 5 };
/** A trace that rises again before it has fallen this far is rippling. */
const SKIRT_DB = 2;

/** Whether what looks like a lobe is only the top of a wideband response, or a ripple on one. */
export function isFlatTop(
  frequenciesHz: Float64Array,
  db: ArrayLike<number>,
  [lowHz, highHz]: RangeHz,
  peakDb: number,
  /** That of the lowest band. */
  lowestHz: number,
): boolean {
  const [from, to] = indexRange(frequenciesHz, lowHz, highHz);
  const recovers = (start: number, step: number): boolean => {
    let lowestDb = peakDb;
    for (let i = start; db[i] > peakDb - SKIRT_DB; i += step) {
      lowestDb = Math.min(lowestDb, db[i]);
      if (db[i] > Math.max(lowestDb + SKIRT_DB / 4, peakDb - SKIRT_DB / 4)) return true;
    }
    return false;
  };
  const farBelow = Array.from(
    { length: indexRange(frequenciesHz, 0, FAR_BELOW.share * lowestHz)[1] },
    (_, i) => db[i],
  );
  return (
    highHz > MAX_LOBE_RATIO * lowHz ||
    median(farBelow) > peakDb - FAR_BELOW.db ||
    (recovers(from - 1, -1) && recovers(to, 1))
  );
}
