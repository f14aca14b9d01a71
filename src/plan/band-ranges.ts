// A range applies only to the band that it lies in.
import type { RangeHz } from '../network/sweep.js';
import type { Band, Limits } from './plan.js';

/** As a ratio: 1 where the range holds the frequency. */
function distance([lowHz, highHz]: RangeHz, hz: number): number {
  return Math.max(1, lowHz / hz, hz / highHz);
}

/** A band is sought this far from its design frequency. */
const BAND_REACH = 1.2;

/**
 * The limits of one band, from those for every band and its own. A range for every band goes to the
 * nearest. A band's own may lie anywhere, such as in a stopband, but not in another band.
 */
export function placeRanges(
  shared: Limits,
  own: Limits,
  bandsHz: readonly number[],
  index: number,
): Pick<Band, 'limits' | 'misplaced'> {
  const placed = (range: RangeHz | undefined, reach = Infinity): RangeHz | undefined => {
    const distances = bandsHz.map((hz) => (range ? distance(range, hz) : 1));
    return Math.min(...distances) < Math.min(distances[index], reach) ? undefined : range;
  };
  const cover = own.cover ? placed(own.cover, BAND_REACH) : placed(shared.cover);
  const range =
    placed(own.range, BAND_REACH) ?? (own.range ? undefined : (placed(shared.range) ?? cover));
  const written = { ...shared, ...own };
  return {
    limits: Object.fromEntries(
      Object.entries({ ...written, cover, range }).filter(([, value]) => value !== undefined),
    ),
    misplaced: {
      cover: cover ? undefined : own.cover,
      range: range ? undefined : (written.range ?? written.cover),
    },
  };
}
