// One term over the sweep, and what its phase says.
import { angleRad, conjugate, multiply, polar, type Complex } from './complex.js';
import { fitLine } from './linear-fit.js';
import { buildNetwork, offsetOf, valueAt, type Network, type Term } from './network.js';
import { median } from './numeric.js';

export function traceOf(network: Network, row: number, column: number): Complex[] {
  return Array.from(network.frequenciesHz, (_, point) => valueAt(network, point, row, column));
}

/** A two-port that passes the same both ways, from its S11, S21 and S22 at each point. */
export function reciprocalTwoPort(
  frequenciesHz: Float64Array,
  referenceOhms: number,
  termsAt: (hz: number, point: number) => readonly [Complex, Complex, Complex],
): Network {
  return buildNetwork(frequenciesHz, [referenceOhms, referenceOhms], (hz, point) => {
    const [s11, s21, s22] = termsAt(hz, point);
    return [
      [s11, s21],
      [s21, s22],
    ];
  });
}

/** The usual delay between neighbouring points. It needs no unwrapping, and ignores gaps and nulls. */
export function typicalDelaySeconds(
  frequenciesHz: Float64Array,
  trace: readonly Complex[],
): number {
  const delays = trace.slice(1).map((next, k) => {
    const stepHz = frequenciesHz[k + 1] - frequenciesHz[k];
    return -angleRad(multiply(next, conjugate(trace[k]))) / (2 * Math.PI * stepHz);
  });
  return delays.length > 0 ? median(delays) : 0;
}

export interface Phase {
  /** Unwrapped, with as many whole turns as bring it nearest to 0 at 0 Hz. */
  readonly radians: readonly number[];
  /** The straight line through it: its slope, and its value at 0 Hz, from −π to π. */
  readonly delaySeconds: number;
  readonly atZeroRad: number;
}

export function phaseOf(frequenciesHz: Float64Array, trace: readonly Complex[]): Phase {
  const slope = -2 * Math.PI * typicalDelaySeconds(frequenciesHz, trace);
  const wholeTurns = (rad: number): number => 2 * Math.PI * Math.round(rad / (2 * Math.PI));
  // With the typical delay taken out, the phase can be followed across a gap in the sweep.
  let followed = 0;
  const unwrapped = trace.map((value, k) => {
    const rest = angleRad(multiply(value, polar(1, -slope * frequenciesHz[k])));
    const near = rest - wholeTurns(rest - followed);
    // A running mean, so that one wild point does not slip all the later ones by a turn.
    followed += (near - followed) / Math.min(k + 1, 3);
    return near + slope * frequenciesHz[k];
  });
  const line = fitLine(Array.from(frequenciesHz), unwrapped);
  const radPerHz = trace.length > 1 ? line.slope : 0;
  const offsetRad = line.meanY - radPerHz * line.meanX;
  return {
    radians: unwrapped.map((rad) => rad - wholeTurns(offsetRad)),
    delaySeconds: -radPerHz / (2 * Math.PI),
    atZeroRad: offsetRad - wholeTurns(offsetRad),
  };
}

/** The phase of the second value less that of the first. */
export function turnRad(
  { s, ports }: Network,
  fromPoint: number,
  from: Term,
  toPoint: number,
  to: Term,
): number {
  const a = offsetOf(ports, fromPoint, from[0], from[1]);
  const b = offsetOf(ports, toPoint, to[0], to[1]);
  return Math.atan2(s[b + 1] * s[a] - s[b] * s[a + 1], s[b] * s[a] + s[b + 1] * s[a + 1]);
}
