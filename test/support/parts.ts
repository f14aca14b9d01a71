// Parts for tests, from the paper's own ABCD matrices and not from the model under test.
import { add, complex, divide, scale, subtract } from '../../src/network/complex.js';
import { buildNetwork, linearSweepHz, offsetOf } from '../../src/network/network.js';
import { gaussian, seededRandom } from '../../src/network/random.js';
import { parsePlan } from '../../src/plan/parse.js';

export const BOARDS = {
  'prototype-0p9-1p8': { f1: 0.9e9, f2: 1.8e9, couplingDb: 14.5, start: 0.3e9, stop: 2.7e9 },
  'prototype-2p4-5p8': { f1: 2.4e9, f2: 5.8e9, couplingDb: 9.5, start: 1e9, stop: 7.5e9 },
};

/** Eqs. 2, 6 and 7. */
function halfCircuit(theta, z1, z2) {
  const [sin, cos] = [Math.sin(theta), Math.cos(theta)];
  const a = cos - (z2 * sin ** 2) / (z1 * cos);
  const b = z2 * sin;
  const c = (2 * sin) / z1 + sin / z2 - (z2 * sin ** 3) / (z1 ** 2 * cos ** 2);
  const denominator = complex(2 * a, b + c);
  return [divide(complex(0, b - c), denominator), divide(complex(2), denominator)];
}

/** The 0.9/1.8 GHz board unless told otherwise. `noiseDb` is the RMS size of the complex noise. */
export function part(options = {}) {
  const { f1, f2, couplingDb, start, stop, points, stretch, noiseDb, seed, hz } = {
    ...BOARDS['prototype-0p9-1p8'],
    points: 801,
    stretch: 0,
    seed: 1,
    ...options,
  };
  const theta1 = Math.PI / (1 + f2 / f1);
  const c = 10 ** (-couplingDb / 20);
  const ratio = Math.sqrt((1 + c) / (1 - c));
  const [even, odd] = [ratio / Math.sin(theta1), 1 / ratio / Math.sin(theta1)];
  const k = Math.tan(theta1) ** 2;
  const network = buildNetwork(hz ?? linearSweepHz(start, stop, points), [50, 50, 50, 50], (f) => {
    const theta = (theta1 * f) / (f1 * (1 + stretch));
    const [[re, te], [ro, to]] = [
      halfCircuit(theta, k * even, even),
      halfCircuit(theta, k * odd, odd),
    ];
    const column = [add(re, ro), add(te, to), subtract(re, ro), subtract(te, to)];
    return column.map((_, i) => column.map((_, j) => scale(column[i ^ j], 0.5)));
  });
  if (noiseDb === undefined) return network;
  const random = seededRandom(seed);
  const sigma = 10 ** (noiseDb / 20) / Math.SQRT2;
  return { ...network, s: network.s.map((value) => value + sigma * gaussian(random)) };
}

/** A copy with `change(value, hz)` applied to the named terms, such as 'S41 S14'. */
export function altered(network, names, change) {
  const s = network.s.slice();
  for (const name of names.split(' ')) {
    network.frequenciesHz.forEach((hz, point) => {
      const at = offsetOf(4, point, Number(name[1]) - 1, Number(name[2]) - 1);
      const { re, im } = change(complex(s[at], s[at + 1]), hz);
      s.set([re, im], at);
    });
  }
  return { ...network, s };
}

/** With room for a fault that would give a lossless part gain. Only the main paths lose. */
export const lossy = (network) => altered(network, 'S21 S12 S43 S34', (value) => scale(value, 0.7));

export const MODEL = { type: 'dual-band', f1: 0.9e9, f2: 1.8e9, coupling: 15, overcouple: 0.5 };

/** A plan for the 0.9/1.8 GHz board. Any file that it names is `reference`. */
export function planWith(keys = {}, reference = undefined) {
  const read = () => ({ network: reference, sha256: '0' });
  return parsePlan(JSON.stringify({ model: MODEL, ...keys }), 'plan', read);
}

export const codes = ({ warnings }) => warnings.map(({ code }) => code);
