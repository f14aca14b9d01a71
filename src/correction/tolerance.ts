// A board is never quite its coupon: what the difference between their feeds adds to a removal's error.
import { magnitude, multiply } from '../network/complex.js';
import { valueAt, type Network } from '../network/network.js';
import { mean, median } from '../network/numeric.js';
import { LIGHT_MM_PER_SECOND } from '../network/units.js';
import type { Fixture, RemovalError, Tolerance } from './fixture.js';
import { mapError, type ErrorKind } from './removal-error.js';

/** For a coupon from the board's own panel. */
export const SAME_PANEL: Tolerance = { impedance: 2, loss: 5, length: 0.05 };
export const SAME_FEEDS: Tolerance = { impedance: 0, loss: 0, length: 0 };

/** Of microstrip on FR-4, for where no TRL line has measured it. */
const USUAL_EPS_EFF = 3.3;
/** A value that may lie anywhere within a bound has this share of it as its RMS (GUM, 4.3.7). */
const RMS_PER_BOUND = 1 / Math.sqrt(3);

export function describeTolerance({ impedance, loss, length }: Tolerance): string {
  return `the board's feeds are taken to be within ${impedance} % of the coupon's in impedance, ${loss} % in loss and ${length} mm in length`;
}

/** The reflection of the step to a line whose impedance is off by the whole tolerance. */
export function stepOf({ impedance }: Tolerance): number {
  return impedance / 200;
}

/** The RMS mismatch of a feed with such a step at each end. The two cancel while it is short, and then may add. */
export function feedMismatch(step: number, hz: number, feedSeconds: number): number {
  return RMS_PER_BOUND * step * Math.min(2, 4 * Math.PI * hz * Math.abs(feedSeconds));
}

/** What the half absorbs. What it reflects is no loss of its line. */
function lossNepers(half: Network, point: number): number {
  const passed = magnitude(multiply(valueAt(half, point, 1, 0), valueAt(half, point, 0, 1)));
  const entered = 1 - magnitude(valueAt(half, point, 0, 0)) ** 2;
  return entered > passed ? Math.log(entered / passed) / 2 : 0;
}

/** `halves` have the points of `error`. */
export function withTolerance(
  error: RemovalError,
  { tolerance, line }: Fixture,
  halves: readonly Network[],
  feedSeconds: number,
): RemovalError {
  if (!tolerance) return error;
  const epsEff = line ? median(line.epsEff) : USUAL_EPS_EFF;
  const lengthSeconds = (tolerance.length * Math.sqrt(epsEff)) / LIGHT_MM_PER_SECOND;
  const added: Record<ErrorKind, (hz: number, point: number) => number> = {
    impedance: () => 0,
    mismatch: (hz) => feedMismatch(stepOf(tolerance), hz, feedSeconds),
    // The feeds share one laminate, so their losses add in full, where `termError` adds their squares.
    levelNepers: (_, point) =>
      Math.SQRT2 *
      RMS_PER_BOUND *
      (tolerance.loss / 100) *
      mean(halves.map((half) => lossNepers(half, point))),
    phaseRad: (hz) => RMS_PER_BOUND * 2 * Math.PI * hz * lengthSeconds,
  };
  return mapError(error.frequenciesHz, (column, hz, point) =>
    Math.hypot(error[column][point], added[column](hz, point)),
  );
}
