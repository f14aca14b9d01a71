// Networks for tests, by textbook matrix algebra and not by the cascade under test.
import {
  add,
  complex,
  divide,
  multiply,
  polar,
  scale,
  subtract,
} from '../../src/network/complex.js';
import { divideRight, matrixAt, squareMatrix } from '../../src/network/matrix.js';
import { buildNetwork } from '../../src/network/network.js';
import { seededRandom } from '../../src/network/random.js';

const ZERO = complex(0);
const product = (a, b) =>
  squareMatrix(a.length, (i, j) => a.map((_, k) => multiply(a[i][k], b[k][j])).reduce(add));

/** S' = H11 + H12·S·(I − H22·S)⁻¹·H21, with each H diagonal. */
export function behind(network, halves) {
  const size = network.ports;
  const { s } = buildNetwork(network.frequenciesHz, network.referenceOhms, (_, point) => {
    const h = (row, column) =>
      squareMatrix(size, (i, j) => (i === j ? matrixAt(halves[i], point)[row][column] : ZERO));
    const inner = matrixAt(network, point);
    const echo = product(h(1, 1), inner);
    const loop = squareMatrix(size, (i, j) => subtract(complex(Number(i === j)), echo[i][j]));
    const passed = product(divideRight(product(h(0, 1), inner), loop), h(1, 0));
    return squareMatrix(size, (i, j) => add(h(0, 0)[i][j], passed[i][j]));
  });
  return { ...network, s };
}

/** A two-port from a chain of ABCD matrices, normalised to 50 Ω. */
export function chain(hz, matricesAt) {
  return buildNetwork(hz, [50, 50], (f) => {
    const [[a, b], [c, d]] = matricesAt(f).reduce(product);
    const sum = [a, b, c, d].reduce(add);
    const through = divide(complex(2), sum);
    return [
      [divide(subtract(add(a, b), add(c, d)), sum), through],
      [through, divide(subtract(add(d, b), add(c, a)), sum)],
    ];
  });
}

export function lineAbcd(f, seconds, ohms = 50, nepers = 0) {
  const [up, down] = [1, -1].map((sign) =>
    polar(Math.exp(sign * nepers), sign * 2 * Math.PI * f * seconds),
  );
  const [cosh, sinh] = [scale(add(up, down), 0.5), scale(subtract(up, down), 0.5)];
  return [
    [cosh, scale(sinh, ohms / 50)],
    [scale(sinh, 50 / ohms), cosh],
  ];
}

export const MM_SECONDS = Math.sqrt(3) / 299_792_458e3;
const NEPERS_PER_MM_GHZ = 2e-4;
const feedAbcd = (f, mm, ohms) =>
  lineAbcd(f, mm * MM_SECONDS, ohms, (NEPERS_PER_MM_GHZ * mm * f) / 1e9);

/** A connector and a feed with an effective permittivity of 3. */
export function launch(hz, { nH = 0.3, pF = 0.17, mm = 45, ohms = 48 } = {}) {
  return chain(hz, (f) => [
    lineAbcd(f, 45e-12),
    [
      [complex(1), complex(0, (2e-9 * Math.PI * f * nH) / 50)],
      [ZERO, complex(1)],
    ],
    [
      [complex(1), ZERO],
      [complex(0, 2e-12 * Math.PI * f * pF * 50), complex(1)],
    ],
    feedAbcd(f, mm, ohms),
  ]);
}

export const reflect = (hz, value, ports = 2) =>
  buildNetwork(hz, new Array(ports).fill(50), () =>
    squareMatrix(ports, (i, j) => (i === j ? complex(value) : ZERO)),
  );

/** The coupons of two halves, by name. */
export function coupons(hz, halves, lineOhms = 48) {
  const line = (mm) =>
    behind(
      chain(hz, (f) => [feedAbcd(f, mm, lineOhms)]),
      halves,
    );
  return {
    thru: line(0),
    line: line(9),
    long: line(31),
    short: behind(reflect(hz, -1), halves),
    open: behind(reflect(hz, 1), halves),
    load: behind(reflect(hz, 0), halves),
  };
}

/** Not reciprocal. Each term has a size of its own, and turns at a rate of its own. */
export function randomNetwork(hz, ports, seed, sizeOf = () => 0.9 / ports) {
  const random = seededRandom(seed);
  const terms = squareMatrix(ports, (i, j) => [
    (0.5 + random() / 2) * sizeOf(i, j),
    random() * 0.3e-9,
  ]);
  return buildNetwork(hz, new Array(ports).fill(50), (f) =>
    terms.map((row) => row.map(([size, seconds]) => polar(size, -2 * Math.PI * f * seconds))),
  );
}

export const randomHalf = (hz, seed) =>
  randomNetwork(hz, 2, seed, (i, j) => (i === j ? 0.25 : 0.9));

export const largestDifference = (a, b) =>
  a.s.reduce((most, value, i) => Math.max(most, Math.abs(value - b.s[i])), 0);

/** Stands in for files: each path is a key of `networks`. */
export const readerOf = (networks) => (path) => ({
  network: networks[String(path)],
  sha256: String(path),
});
