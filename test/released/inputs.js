// The files that the command lines start from. They come from closed forms and stored data, never
// from the program, so every release is given the same bytes.
import fs from 'node:fs';
import path from 'node:path';

const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const over = (a, b) => times(a, [b[0], -b[1]]).map((part) => part / (b[0] ** 2 + b[1] ** 2));
const polar = (size, radians) => [size * Math.cos(radians), size * Math.sin(radians)];
const real = (value) => [value, 0];
const [ZERO, ONE] = [real(0), real(1)];

/** Every matrix here is symmetric, so the order of a two-port's terms does not matter. */
function touchstone([startGHz, stopGHz], points, matrixAt) {
  const rows = Array.from({ length: points }, (_, k) => {
    const ghz = startGHz + ((stopGHz - startGHz) * k) / (points - 1);
    const lines = matrixAt(ghz).map((row) =>
      row
        .flat()
        .map((value) => value.toFixed(9))
        .join(' '),
    );
    return `${ghz.toFixed(6)} ${lines.join(lines.length > 2 ? '\n' : ' ')}\n`;
  });
  return `# GHz S RI R 50\n${rows.join('')}`;
}

const twoPort = (reflection, transmission) => [
  [reflection, transmission],
  [transmission, reflection],
];

/** A four-port with two planes of symmetry, from its first column. */
const fourPort = (column) => column.map((_, i) => column.map((_, j) => column[i ^ j]));

/** A 20 dB quarter-wave coupler at 510 MHz, with a little loss and leakage. */
function coupledLine(ghz) {
  const [c, theta] = [0.1, ((Math.PI / 2) * ghz) / 0.51];
  const root = Math.sqrt(1 - c * c);
  const below = [root * Math.cos(theta), Math.sin(theta)];
  const through = over(real(0.985 * root), below);
  return fourPort([real(0.008), through, over([0, c * Math.sin(theta)], below), real(0.004)]);
}

/** Gauss-Jordan elimination. The matrices here need no pivoting. */
function inverse(matrix) {
  let rows = matrix.map((row, i) => [...row, ...row.map((_, j) => real(Number(i === j)))]);
  matrix.forEach((_, k) => {
    const pivot = rows[k].map((value) => over(value, rows[k][k]));
    rows = rows.map((row, i) =>
      i === k ? pivot : row.map((value, j) => minus(value, times(row[k], pivot[j]))),
    );
  });
  return rows.map((row) => row.slice(matrix.length));
}

/** S = 2(I + Y)⁻¹ − I. A branch is its two ports, its own admittance and its mutual one, over 1/50 Ω. */
function circuit(ports, branches) {
  const indices = Array.from({ length: ports }, (_, port) => port);
  const y = indices.map((i) => indices.map((j) => real(Number(i === j))));
  for (const [first, second, own, mutual] of branches)
    for (const i of [first - 1, second - 1])
      for (const j of [first - 1, second - 1]) y[i][j] = plus(y[i][j], i === j ? own : mutual);
  // Each port has 0.09 dB of loss, and a little mismatch that keeps every null finite.
  return inverse(y).map((row, i) =>
    row.map((z, j) => {
      const ideal = minus(plus(z, z), real(Number(i === j)));
      return plus(times(ideal, real(0.98)), real(i === j ? 0.005 : 0.002));
    }),
  );
}

function line(first, second, ohms, quarterWaves) {
  const theta = (Math.PI / 2) * quarterWaves;
  return [first, second, [0, -50 / ohms / Math.tan(theta)], [0, 50 / ohms / Math.sin(theta)]];
}

const [LOW_OHMS, HIGH_OHMS] = [50 / Math.SQRT2, 50 * Math.SQRT2];

const branchLine = (ghz) =>
  circuit(4, [
    line(1, 2, LOW_OHMS, ghz / 2.06),
    line(2, 3, 50, ghz / 2.06),
    line(3, 4, LOW_OHMS, ghz / 2.06),
    line(4, 1, 50, ghz / 2.06),
  ]);

const ring = (ghz) =>
  circuit(4, [
    line(1, 2, HIGH_OHMS, ghz / 2.06),
    line(1, 3, HIGH_OHMS, ghz / 2.06),
    line(3, 4, HIGH_OHMS, ghz / 2.06),
    line(2, 4, HIGH_OHMS, (3 * ghz) / 2.06),
  ]);

const divider = (ghz) =>
  circuit(3, [
    line(1, 2, HIGH_OHMS, ghz / 1.02),
    line(1, 3, HIGH_OHMS, ghz / 1.02),
    [2, 3, real(0.5), real(-0.5)],
  ]);

/** A series resonator's impedance over 50 Ω. */
const resonator = (ghz, centerGHz, loss, slope) => [
  loss,
  slope * (ghz / centerGHz - centerGHz / ghz),
];

function antenna(ghz) {
  const z = resonator(ghz, 2.46, 1.1, 12);
  return [[over(minus(z, ONE), plus(z, ONE))]];
}

function filter(ghz) {
  const z = resonator(ghz, 1.02, 0.1, 10);
  return twoPort(over(z, plus(z, real(2))), over(real(2), plus(z, real(2))));
}

/** One feed of a fixture: 400 ps, a little loss and a little mismatch. */
function feed(ghz) {
  const pass = polar(Math.exp(-0.02 * ghz), -2 * Math.PI * ghz * 0.4);
  return twoPort(times(pass, [0, 0.01 * ghz]), pass);
}

/** A symmetric two-port between two feeds, by its even and odd modes. */
function betweenFeeds(partAt) {
  return (ghz) => {
    const [[[reflection, transmission]], [[mismatch, pass]]] = [partAt(ghz), feed(ghz)];
    const [even, odd] = [plus, minus].map((join) => {
      const mode = join(reflection, transmission);
      return plus(
        mismatch,
        over(times(times(pass, pass), mode), minus(ONE, times(mismatch, mode))),
      );
    });
    return twoPort(times(plus(even, odd), real(0.5)), times(minus(even, odd), real(0.5)));
  };
}

const filterSweep = (matrixAt) => touchstone([0.5, 2.5], 401, matrixAt);
const standard = (reflection, transmission) =>
  filterSweep(betweenFeeds(() => twoPort(real(reflection), real(transmission))));

const MADE = {
  'coupled.s4p': touchstone([0.05, 0.95], 181, coupledLine),
  'short-sweep.s4p': touchstone([0.05, 0.6], 111, coupledLine),
  'hybrid.s4p': touchstone([1, 3], 201, branchLine),
  'ring.s4p': touchstone([1.6, 2.5], 181, ring),
  'divider.s3p': touchstone([0.5, 1.5], 201, divider),
  'antenna.s1p': touchstone([2, 3], 401, antenna),
  'filter.s2p': filterSweep(filter),
  'half.s2p': filterSweep(feed),
  'raw.s2p': filterSweep(betweenFeeds(filter)),
  'raw-short.s2p': standard(-1, 0),
  'raw-open.s2p': standard(1, 0),
  'raw-load.s2p': standard(0, 0),
  'raw-thru.s2p': standard(0, 1),
  'raw-line.s2p': filterSweep(
    betweenFeeds((ghz) => twoPort(ZERO, polar(0.995, -2 * Math.PI * ghz * 0.16))),
  ),
  'matched.s1p': filterSweep(() => [[real(1e-4)]]),
  'idle.s1p': touchstone([0.1, 3], 30, () => [[real(0.02)]]),
  'bare.csv': '1000,-22,40\n800,-18,20\n900,-20,30\n',
  'cut.s2p': '# GHz S RI R 50\n1 0 0 1 0 1 0 0 0\n2 0 0 1\n',
};

const COPIED = {
  'em.s4p': '../../measurements/prototype-0p9-1p8_em-simulated.s4p',
  'em-2p4.s4p': '../../measurements/prototype-2p4-5p8_em-simulated.s4p',
  'fault.s4p': '../../measurements/faults/prototype-2p4-5p8_eps-2p2_em-simulated.s4p',
  cases: '../cases',
  plans: 'plans',
  'library-08c8974.mjs': '08c8974/library.mjs',
  'library-c63e6db.mjs': 'c63e6db/library.mjs',
};

export function writeInputs(folder) {
  for (const [name, text] of Object.entries(MADE)) fs.writeFileSync(path.join(folder, name), text);
  for (const [name, source] of Object.entries(COPIED))
    fs.cpSync(new URL(source, import.meta.url), path.join(folder, name), { recursive: true });
}
