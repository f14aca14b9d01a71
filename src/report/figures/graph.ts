// A panel's numbers, and what is known of them, before any size or style is chosen.
import { complex, divide, type Complex } from '../../network/complex.js';
import { sampleAt } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { wrapDegrees } from '../../network/units.js';
import type { Line } from '../drawing/lines.js';
import type { Range } from '../drawing/scale.js';

/** Whose data a curve shows. */
export interface Contributor {
  readonly label: string;
  readonly simulated: boolean;
}

export interface Curve {
  /** Indexes into the figure's contributors and the graph's terms. */
  readonly contributor: number;
  readonly term: number;
  /** In Hz, or in seconds. */
  readonly xs: Float64Array;
  /** NaN where there is no value. On a Smith chart, the real part. */
  readonly ys: Float64Array;
  readonly smith?: { readonly imaginary: Float64Array; readonly referenceOhms: number };
}

export interface Graph {
  /** What flags and plans call it. */
  readonly name: string;
  readonly title: string;
  readonly over: 'frequency' | 'time' | 'smith';
  readonly xRange: Range;
  readonly yRange: Range;
  readonly quantity: string;
  readonly unit: string;
  /** Whether it is a phase that jumps by a turn. */
  readonly wraps?: boolean;
  readonly terms: readonly string[];
  readonly curves: readonly Curve[];
  /** Passbands, criteria and limits. They depend on the height of the axis. */
  readonly marks?: (yRange: Range) => Line[];
}

/** NaN outside the data. Across a wrap, a phase is read on the side of the nearer point. */
export function curveValueAt({ wraps, over }: Graph, { xs, ys }: Curve, x: number): number {
  if (over === 'time') {
    const at = ((x - xs[0]) / (xs[xs.length - 1] - xs[0])) * (xs.length - 1);
    const below = Math.floor(at);
    return ys[below] + (at - below) * (ys[Math.ceil(at)] - ys[below]);
  }
  const [above] = indexRange(xs, x, x);
  const near = ys[x - xs[above - 1] < xs[above] - x ? above - 1 : above];
  return sampleAt(xs, (i) => (wraps ? near + wrapDegrees(ys[i] - near) : ys[i]), x);
}

/** On a Smith chart: Γ, and the impedance Z0 (1 + Γ)/(1 − Γ). */
export function smithValueAt(
  { xs, ys, smith }: Curve,
  hz: number,
): { gamma: Complex; ohms: Complex } {
  const [re, im] = [ys, smith?.imaginary ?? []].map((part) => sampleAt(xs, (i) => part[i], hz));
  const z0 = smith?.referenceOhms ?? NaN;
  return {
    gamma: complex(re, im),
    ohms: divide(complex(z0 * (1 + re), z0 * im), complex(1 - re, -im)),
  };
}

/** The points whose x lies in the range. */
export function pointsWithin({ xs }: Curve, [min, max]: Range): [from: number, to: number] {
  // A time may be negative, where the tolerance of a frequency would point the wrong way.
  const [from, to] = indexRange(xs, min, max);
  return [min < 0 && xs[from - 1] >= min ? from - 1 : from, to];
}
