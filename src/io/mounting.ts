import type { Coupon } from '../../drivers/simulator/launches.js';
import { VnaCompareError } from '../network/errors.js';
import { MILLIMETRES, parseQuantity } from '../network/units.js';

/** How the simulator's device is connected. */
export interface Mounting {
  readonly launches?: boolean;
  /** The port whose launch has a bad joint. */
  readonly badLaunch?: number;
  /** Played in place of the device. */
  readonly coupon?: Coupon;
}

export function asksForLaunches({ launches, badLaunch, coupon }: Mounting): boolean {
  return Boolean(launches) || (badLaunch ?? coupon) !== undefined;
}

/** `thru`, `short`, `open`, or a line with its extra length, such as `line=9mm`. */
export function parseCoupon(text: string): Coupon {
  const [kind, length] = text.toLowerCase().split('=') as [string, string?];
  if ((kind === 'thru' || kind === 'short' || kind === 'open') && length === undefined)
    return { kind };
  const extraLengthMm =
    kind === 'line' && length !== undefined ? parseQuantity(length, MILLIMETRES) : 0;
  if (extraLengthMm > 0) return { kind: 'line', extraLengthMm };
  throw new VnaCompareError(
    'usage',
    'Give thru, short, open, or a line with its extra length, as in line=9mm.',
  );
}
