import { expect } from 'vitest';
import { readNetwork } from '../../src/formats/read.js';
import { polar } from '../../src/network/complex.js';
import { squareMatrix } from '../../src/network/matrix.js';
import { buildNetwork, linearSweepHz, valueAt } from '../../src/network/network.js';
import { seededRandom } from '../../src/network/random.js';

export function read(content, name = 'unit.s2p', options = {}) {
  return readNetwork(typeof content === 'string' ? Buffer.from(content) : content, name, options);
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** A term as [re, im], with ports counted from 1. */
export function term(network, row, column, point = 0) {
  const { re, im } = valueAt(network, point, row - 1, column - 1);
  return [re, im];
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  const gaps = Array.from(actual, (value, i) => Math.abs(value - expected[i]));
  expect(gaps.reduce((a, b) => Math.max(a, b), 0)).toBeLessThanOrEqual(tolerance);
}

/** No two terms are alike, so any mix-up of ports or points shows. */
export function randomNetwork(ports, points, seed = 1) {
  const random = seededRandom(seed);
  return buildNetwork(linearSweepHz(1e9, 2e9, points), new Array(ports).fill(50), () =>
    squareMatrix(ports, () => polar(0.3 * 10 ** (-3 * random()), 7 * random())),
  );
}

/** The same network with some terms, by index, lacking a phase or a value. */
export function withStates(network, states) {
  const terms = network.terms.map((state, i) => states[i] ?? state);
  const s = network.s.map((value, i) => {
    const state = terms[(i >> 1) % terms.length];
    if (state === 'complex') return value;
    return state === 'magnitude' && i % 2 === 0 ? Math.hypot(value, network.s[i + 1]) : 0;
  });
  return { ...network, terms, s };
}

/** The fields that hold data, without the header and its record. */
export function dataOf({ ports, frequenciesHz, s, referenceOhms, terms }) {
  return { ports, frequenciesHz, s, referenceOhms, terms };
}
