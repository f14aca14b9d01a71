import { add, complex, multiply, polar, scale } from './complex.js';
import { VnaCompareError } from './errors.js';
import { divideRight, matrixAt, squareMatrix } from './matrix.js';
import { allTerms, buildNetwork, offsetOf, termState, valueAt, type Network } from './network.js';
import { formatFrequency } from './units.js';

/** Port k of the result is port `order[k]` of the network, counted from 1. It may drop ports. */
export function reorderPorts(network: Network, order: readonly number[]): Network {
  const isPort = (port: number): boolean =>
    Number.isInteger(port) && port >= 1 && port <= network.ports;
  if (order.length === 0 || !order.every(isPort) || new Set(order).size !== order.length) {
    throw new VnaCompareError(
      'usage',
      `The port order ${order.join(',')} does not fit: use ports 1 to ${network.ports}, each once at most.`,
    );
  }
  if (order.length === network.ports && order.every((port, k) => port === k + 1)) return network;
  const cells = order.flatMap((row) => order.map((column) => [row - 1, column - 1]));
  const sources = cells.map(([row, column]) => offsetOf(network.ports, 0, row, column));
  const s = new Float64Array(network.frequenciesHz.length * cells.length * 2);
  let offset = 0;
  for (let base = 0; base < network.s.length; base += network.ports ** 2 * 2) {
    for (const source of sources) {
      s[offset++] = network.s[base + source];
      s[offset++] = network.s[base + source + 1];
    }
  }
  return {
    ...network,
    ports: order.length,
    s,
    referenceOhms: order.map((port) => network.referenceOhms[port - 1]),
    terms: cells.map(([row, column]) => termState(network, row, column)),
  };
}

/** The network with further ports, at which nothing was measured. */
export function withUnmeasuredPorts(network: Network, ports: number): Network {
  const isOwn = (row: number, column: number): boolean => Math.max(row, column) < network.ports;
  const ohms = Array.from(
    { length: ports },
    (_, k) => network.referenceOhms.at(k) ?? network.referenceOhms[0],
  );
  const wider = buildNetwork(network.frequenciesHz, ohms, (_, point) =>
    squareMatrix(ports, (i, j) => (isOwn(i, j) ? valueAt(network, point, i, j) : complex(0))),
  );
  const terms = allTerms(ports).map((term) =>
    isOwn(...term) ? termState(network, ...term) : 'unmeasured',
  );
  return { ...network, ports, s: wider.s, referenceOhms: ohms, terms };
}

/**
 * The same device seen from other real reference impedances. With r = (Z' − Z)/(Z' + Z) and
 * k = 1/√(1 − r²) at each port, the waves are a' = k(a − r·b) and b' = k(b − r·a), so
 * S' = K(S − R)(I − R·S)⁻¹K⁻¹. Unlike the way through Z, this holds for an ideal through.
 */
export function renormalize(network: Network, referenceOhms: readonly number[]): Network {
  const r = referenceOhms.map((to, i) => {
    const from = network.referenceOhms[i];
    return (to - from) / (to + from);
  });
  if (r.every((value) => Math.abs(value) < 1e-12)) return network;
  if (network.terms.some((state) => state !== 'complex')) {
    throw new VnaCompareError(
      'data',
      `The data cannot be renormalised from ${network.referenceOhms.join('/')} Ω to ${referenceOhms.join('/')} Ω: that needs every term in magnitude and phase. Measure the rest, or work in the data's own impedance.`,
    );
  }
  const k = r.map((value) => 1 / Math.sqrt(1 - value * value));
  const size = network.ports;
  const result = buildNetwork(network.frequenciesHz, referenceOhms, (frequencyHz, point) => {
    const s = matrixAt(network, point);
    const quotient = divideRight(
      squareMatrix(size, (i, j) => add(s[i][j], complex(i === j ? -r[i] : 0))),
      squareMatrix(size, (i, j) => add(complex(i === j ? 1 : 0), scale(s[i][j], -r[i]))),
    );
    if (quotient === null) {
      throw new VnaCompareError(
        'data',
        `The data cannot be renormalised at ${formatFrequency(frequencyHz)}: the result is infinite there.`,
      );
    }
    return squareMatrix(size, (i, j) => scale(quotient[i][j], k[i] / k[j]));
  });
  return { ...network, s: result.s, referenceOhms, terms: result.terms };
}

/** Adds a matched line of the given one-way delay to each port. A negative delay removes one. */
export function addDelays(network: Network, delaysSeconds: readonly number[]): Network {
  if (delaysSeconds.every((delay) => delay === 0)) return network;
  const { s } = buildNetwork(network.frequenciesHz, network.referenceOhms, (hz, point) => {
    const turns = delaysSeconds.map((delay) => polar(1, -2 * Math.PI * hz * delay));
    return squareMatrix(network.ports, (i, j) => {
      const value = valueAt(network, point, i, j);
      const hasPhase = termState(network, i, j) === 'complex';
      return hasPhase ? multiply(value, multiply(turns[i], turns[j])) : value;
    });
  });
  return { ...network, s };
}

/** Files round their frequencies, so two that agree to this fraction are the same. */
export const FREQUENCY_TOLERANCE = 1e-9;

/** The first index, and the one past the last, of the frequencies within a range. */
export function indexRange(
  frequenciesHz: Float64Array,
  lowHz: number,
  highHz: number,
): [from: number, to: number] {
  const from = countBelow(frequenciesHz, lowHz * (1 - FREQUENCY_TOLERANCE));
  const to = countBelow(frequenciesHz, highHz * (1 + FREQUENCY_TOLERANCE) + Number.MIN_VALUE);
  return [from, Math.max(from, to)];
}

function countBelow(frequenciesHz: Float64Array, limitHz: number): number {
  let low = 0;
  for (let high = frequenciesHz.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (frequenciesHz[middle] < limitHz) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The points from `lowHz` to `highHz`, which may be none. */
export function crop(network: Network, lowHz: number, highHz: number): Network {
  const [from, to] = indexRange(network.frequenciesHz, lowHz, highHz);
  const stride = network.ports ** 2 * 2;
  return {
    ...network,
    frequenciesHz: network.frequenciesHz.slice(from, to),
    s: network.s.slice(from * stride, to * stride),
  };
}
