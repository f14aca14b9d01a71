import { kernels, perPoint } from './kernels.js';
import { allTerms, offsetOf, termState, type Network, type Term } from './network.js';
import { reorderPorts } from './transform.js';
import { fromDb } from './units.js';

/**
 * The largest singular value of S at one point: the most that the device amplifies any set of
 * incident waves. It is at most 1 for a passive device. Found by squaring SᴴS repeatedly, which
 * converges also where the singular values nearly coincide, as they do for a low-loss part.
 */
export function largestSingularValue(network: Network, point: number): number {
  const size = network.ports;
  const base = offsetOf(size, point, 0, 0);
  let matrix: Float64Array = network.s.slice(base, base + size * size * 2);
  let logValue = 0;
  // The norm overstates the top eigenvalue by √size at most, and that error halves each round.
  for (let round = 1; round <= 32; round++) {
    const norm = Math.sqrt(matrix.reduce((sum, value) => sum + value * value, 0));
    if (norm === 0) return 0;
    logValue += Math.log(norm) / 2 ** (round - 1);
    matrix = gram(matrix, size, 1 / (norm * norm));
  }
  return Math.exp(logValue);
}

/** factor · MᴴM */
function gram(m: Float64Array, size: number, factor: number): Float64Array {
  const result = new Float64Array(m.length);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < size; k++) {
        const a = (k * size + i) * 2;
        const b = (k * size + j) * 2;
        re += m[a] * m[b] + m[a + 1] * m[b + 1];
        im += m[a] * m[b + 1] - m[a + 1] * m[b];
      }
      result[(i * size + j) * 2] = re * factor;
      result[(i * size + j) * 2 + 1] = im * factor;
    }
  }
  return result;
}

/**
 * At each point, by how much the gain that the data proves lies above 1, to within `precision` of that;
 * 0 where it is no more than `allowance`. Zeros in place of missing terms could fake a gain, so
 * incomplete data is judged by each driven port and each complete pair.
 */
export function excessGains(
  network: Network,
  allowance: (point: number) => number,
  precision = 0.05,
): Float64Array {
  const { ports, frequenciesHz } = network;
  const excess = new Float64Array(frequenciesHz.length);
  const isComplete = ({ terms }: Network): boolean => terms.every((state) => state === 'complex');
  const numbers = Array.from({ length: ports }, (_, k) => k + 1);
  const parts = isComplete(network)
    ? [network]
    : numbers
        .flatMap((a) => numbers.slice(a).map((b) => reorderPorts(network, [a, b])))
        .filter(isComplete);
  for (const part of parts) {
    const scratch = new Float64Array(part.ports ** 2 * 2);
    // This bound on the squared gain settles nearly every point of a lot.
    const bounds = perPoint(kernels.boundGains, part);
    for (let point = 0; point < frequenciesHz.length; point++) {
      if (bounds[point] <= 1) continue;
      let low = allowance(point);
      let high = Math.min(Math.sqrt(bounds[point]), MAX_GAIN) - 1;
      if (high <= low || isGainBelow(part, point, 1 + low, scratch)) continue;
      while (high - low > precision * high) {
        const middle = (low + high) / 2;
        if (isGainBelow(part, point, 1 + middle, scratch)) high = middle;
        else low = middle;
      }
      excess[point] = Math.max(excess[point], (low + high) / 2);
    }
  }
  for (let point = 0; !isComplete(network) && point < frequenciesHz.length; point++) {
    const gain = drivenGain(network, point);
    if (gain > excess[point] && gain > allowance(point)) excess[point] = gain;
  }
  return excess;
}

/** How far the gain lies above 1 with one port driven at a time, which the levels alone prove. */
export function drivenGain({ ports, s }: Network, point: number): number {
  let most = 1;
  for (let column = 0; column < ports; column++) {
    let power = 0;
    for (let row = 0; row < ports; row++) {
      const at = offsetOf(ports, point, row, column);
      power += s[at] ** 2 + s[at + 1] ** 2;
    }
    most = Math.max(most, power);
  }
  return Math.sqrt(most) - 1;
}

/** Where the bound is infinite, the search starts from 200 dB. */
const MAX_GAIN = 1e10;

/** Whether limit²·I − SᴴS has a Cholesky factor, which is far quicker than finding the gain. */
function isGainBelow(
  { ports, s }: Network,
  point: number,
  limit: number,
  factor: Float64Array,
): boolean {
  const base = offsetOf(ports, point, 0, 0);
  for (let i = 0; i < ports; i++) {
    for (let j = 0; j <= i; j++) {
      let re = i === j ? limit * limit : 0;
      let im = 0;
      for (let k = 0; k < ports; k++) {
        const a = base + (k * ports + i) * 2;
        const b = base + (k * ports + j) * 2;
        re -= s[a] * s[b] + s[a + 1] * s[b + 1];
        im -= s[a] * s[b + 1] - s[a + 1] * s[b];
      }
      for (let k = 0; k < j; k++) {
        const a = (i * ports + k) * 2;
        const b = (j * ports + k) * 2;
        re -= factor[a] * factor[b] + factor[a + 1] * factor[b + 1];
        im -= factor[a + 1] * factor[b] - factor[a] * factor[b + 1];
      }
      if (i === j && re <= 0) return false;
      const pivot = i === j ? Math.sqrt(re) : factor[(j * ports + j) * 2];
      factor[(i * ports + j) * 2] = re / pivot;
      factor[(i * ports + j) * 2 + 1] = im / pivot;
    }
  }
  return true;
}

/** No load, cable or calibration is off by 10 dB under full scale. A port is open, or a file is misnamed. */
export const GROSS_ERROR = fromDb(-10);

export interface Asymmetry {
  readonly difference: number;
  readonly point: number;
  readonly row: number;
  readonly column: number;
}

/** Whether a path was measured both ways, and both alike: with a phase, or without. */
export function isMeasuredBothWays(network: Network, [row, column]: Term): boolean {
  const state = termState(network, row, column);
  return row !== column && state !== 'unmeasured' && state === termState(network, column, row);
}

/** For each point where it is over `allowance`: the largest |Sij − Sji| among the paths that were measured both ways. */
export function asymmetries(
  network: Network,
  allowance: (point: number) => number,
  leastAllowance = 0,
): Asymmetry[] {
  const { ports, s } = network;
  const pairs = allTerms(ports).filter(
    (term) => term[1] < term[0] && isMeasuredBothWays(network, term),
  );
  // It takes in the pairs that were not measured too, so it only tells which points can be passed over.
  const bounds = perPoint(kernels.squareAsymmetries, network);
  const found: Asymmetry[] = [];
  for (let point = 0; pairs.length > 0 && point < bounds.length; point++) {
    if (bounds[point] <= leastAllowance * leastAllowance) continue;
    let most = allowance(point) ** 2;
    if (bounds[point] <= most) continue;
    let worst: Asymmetry | null = null;
    for (const [row, column] of pairs) {
      const a = offsetOf(ports, point, row, column);
      const b = offsetOf(ports, point, column, row);
      const square = (s[a] - s[b]) ** 2 + (s[a + 1] - s[b + 1]) ** 2;
      if (square > most) worst = { difference: Math.sqrt((most = square)), point, row, column };
    }
    if (worst) found.push(worst);
  }
  return found;
}
