// Control limits and capability indices.
import { mean } from '../network/numeric.js';

/** The mean range of two normal values, in standard deviations (d2). */
const RANGE_OF_TWO = 1.128;
/** Neighbouring steps share a value, so each is worth only this many degrees of freedom. */
export const FREEDOM_PER_STEP = 0.62;
const ONE_SIDED_95 = 1.645;

export interface ControlLimits {
  readonly center: number;
  readonly low: number;
  readonly high: number;
  /** The short-term standard deviation, from the steps between neighbours. */
  readonly sigma: number;
}

/** Of a chart of individuals (NIST/SEMATECH e-Handbook, 6.3.2.2). The values are in the order of measurement. */
export function controlLimitsOf(values: readonly number[]): ControlLimits {
  const center = mean(values);
  const sigma = mean(values.slice(1).map((value, k) => Math.abs(value - values[k]))) / RANGE_OF_TWO;
  return { center, low: center - 3 * sigma, high: center + 3 * sigma, sigma };
}

export interface CapabilityIndex {
  readonly value: number;
  /** The true index is above this, with 95 % confidence. */
  readonly lowerBound: number;
}

/** `margin` is the mean's distance from the limit. The bound is Bissell's approximation. */
export function capabilityIndex(
  margin: number,
  sigma: number,
  count: number,
  freedom: number,
): CapabilityIndex {
  const value = margin / (3 * sigma);
  return {
    value,
    lowerBound: value - ONE_SIDED_95 * Math.sqrt(1 / (9 * count) + value ** 2 / (2 * freedom)),
  };
}
