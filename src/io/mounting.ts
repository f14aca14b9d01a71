import type { Coupon } from '../../drivers/simulator/launches.js';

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
