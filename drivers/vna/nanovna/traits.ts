// How the firmwares that share the NanoVNA's shell differ.
import { isOlderThan } from '../identity.js';

export interface Traits {
  /** Of one scan. */
  readonly minPoints: number;
  readonly maxPoints: number;
  readonly scanMask: number;
  /** `cal` lists the standards that were measured, and never the error terms. */
  readonly listsStandards: boolean;
  /** A scan or a change of sweep puts the saved calibration in place of the one in use. */
  readonly reloadsCalibration: boolean;
  /** Its `scan` prints no data. */
  readonly isTooOld: boolean;
}

/** Every model takes this many in one scan. Those that take more say so in `info`. */
const USUAL_POINTS = 101;
/** Frequency, S11 and S21. */
const DATA_BITS = 1 | 2 | 4;
/** No electrical delay and no S21 offset, on firmware that knows these bits. The open firmwares ignore them otherwise. */
const PLAIN_BITS = 16 | 32;

/** The -F V2 and V3 have closed firmware with version numbers of its own, which we know only from recordings. */
export function traitsOf(model: string, version: string, info: string): Traits {
  const generation = /-F[ _-]?V([23])/i.exec(model)?.[1];
  const isClosed = generation !== undefined;
  return {
    minPoints: isClosed ? (generation === '2' ? 11 : 51) : 2,
    maxPoints: Math.max(USUAL_POINTS, Number(/\bp:(\d+)/.exec(info)?.[1] ?? 0)),
    scanMask: isClosed ? DATA_BITS : DATA_BITS | PLAIN_BITS,
    listsStandards: isClosed,
    reloadsCalibration: isOlderThan(version, [1, 0, 45]),
    isTooOld: !/-F/i.test(model) && isOlderThan(version, [0, 7, 1]),
  };
}
