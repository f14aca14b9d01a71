// Group delay as an analyzer gives it: the turn of the phase across an aperture, over that aperture.
import { BLANK_MAGNITUDE, type Network, type Term } from '../../network/network.js';
import { isGap } from '../../network/sweep.js';
import { turnRad } from '../../network/trace.js';
import { toDb } from '../../network/units.js';

export const BLANK_DB = toDb(BLANK_MAGNITUDE);

/** A step that turns further is a null, or a sweep too coarse to follow the phase. */
const MAX_TURN_RAD = Math.PI / 2;

/** So far under a term's highest level, its delay is mostly noise. */
const STOPBAND_DB = 30;

export interface GroupDelay {
  /** NaN where the phase cannot be followed. */
  readonly ns: Float64Array;
  /** The two ends of each point's aperture. It is cut short at the ends of the sweep, and at a gap. */
  readonly below: Int32Array;
  readonly above: Int32Array;
}

/** `db` is the term's level. The aperture ends at the nearest points, and takes in both neighbours at least. */
export function groupDelayOf(
  network: Network,
  term: Term,
  db: Float64Array,
  apertureHz = 0,
): GroupDelay {
  const { frequenciesHz } = network;
  const count = db.length;
  const floorDb = Math.max(
    BLANK_DB,
    db.reduce((most, value) => (value > most ? value : most), -Infinity) - STOPBAND_DB,
  );
  // For the step up to each point: whether the sweep goes on, and whether the phase can be followed.
  const isSwept = new Uint8Array(count + 1);
  const isFollowed = new Uint8Array(count + 1);
  const phaseRad = new Float64Array(count);
  for (let i = 1; i < count; i++) {
    const rad = turnRad(network, i - 1, term, i, term);
    isSwept[i] = Number(!isGap(frequenciesHz, i));
    isFollowed[i] = Number(
      isSwept[i] && Math.abs(rad) < MAX_TURN_RAD && db[i - 1] > floorDb && db[i] > floorDb,
    );
    phaseRad[i] = phaseRad[i - 1] + (isFollowed[i] ? rad : 0);
  }
  const middleHz = (step: number): number => (frequenciesHz[step - 1] + frequenciesHz[step]) / 2;
  const delay = {
    ns: new Float64Array(count),
    below: new Int32Array(count),
    above: new Int32Array(count),
  };
  for (let i = 0, below = 0, above = 0; i < count; i++) {
    if (!isFollowed[i]) below = i;
    while (below < i - 1 && middleHz(below + 1) < frequenciesHz[i] - apertureHz / 2) below++;
    above = Math.max(above, i);
    while (
      isFollowed[above + 1] &&
      (above === i || middleHz(above + 1) <= frequenciesHz[i] + apertureHz / 2)
    )
      above++;
    const isLost = isSwept[i] > isFollowed[i] || isSwept[i + 1] > isFollowed[i + 1];
    const slope =
      (phaseRad[above] - phaseRad[below]) / (frequenciesHz[above] - frequenciesHz[below]);
    delay.ns[i] = isLost ? NaN : (-1e9 * slope) / (2 * Math.PI);
    delay.below[i] = below;
    delay.above[i] = above;
  }
  return delay;
}
