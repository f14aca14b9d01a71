// The truth: passive, reciprocal parts in closed form. Each gives its S matrix at any frequency.
import { ONE, ZERO, complex, echoAt, fromDb, indices, magnitude, matrixOf } from './maths.js';
import { minus, over, plus, polar, scaled, times } from './maths.js';

/** A coupler with two planes of symmetry is fixed by its first column. */
const symmetric = (column) => matrixOf(4, (i, j) => column[i ^ j]);

/** Wang, Yin and Wu's coupler for f2 = 2·f1, from the reflections of its four modes. */
function dualBand(hz, { f0Hz, couplingDb }) {
  const k = fromDb(-couplingDb);
  const evenRatio = Math.sqrt((1 + k) / (1 - k));
  const lineImpedance = 1 / Math.sin(Math.PI / 3);
  const rad = ((Math.PI / 3) * hz) / f0Hz;
  const half = Math.tan(rad / 2);
  const reflection = (ratio, line) =>
    polar(0.25, -2 * Math.atan((Math.tan(rad) / 3 + line) / lineImpedance / ratio));
  const [evenOpen, evenShort, oddOpen, oddShort] = [
    reflection(evenRatio, half),
    reflection(evenRatio, -1 / half),
    reflection(1 / evenRatio, half),
    reflection(1 / evenRatio, -1 / half),
  ];
  const even = [plus(evenOpen, evenShort), minus(evenOpen, evenShort)];
  const odd = [plus(oddOpen, oddShort), minus(oddOpen, oddShort)];
  return symmetric([
    plus(even[0], odd[0]),
    plus(even[1], odd[1]),
    minus(even[0], odd[0]),
    minus(even[1], odd[1]),
  ]);
}

function coupledLine(hz, { f0Hz, couplingDb }) {
  const k = fromDb(-couplingDb);
  const through = Math.sqrt(1 - k * k);
  const rad = ((Math.PI / 2) * hz) / f0Hz;
  const divisor = complex(through * Math.cos(rad), Math.sin(rad));
  const coupled = complex(0, k * Math.sin(rad));
  return symmetric([ZERO, over(complex(through), divisor), over(coupled, divisor), ZERO]);
}

function wilkinson(hz, { f0Hz }) {
  const rad = ((Math.PI / 2) * hz) / f0Hz;
  const [cos, sin] = [Math.cos(rad), Math.sin(rad)];
  const divisor = complex(3 * cos, 2 * Math.SQRT2 * sin);
  const input = over(complex(-cos), divisor);
  const split = over(complex(2), divisor);
  const odd = over(complex(-cos), complex(cos, 2 * Math.SQRT2 * sin));
  const output = scaled(minus(odd, input), 0.5);
  const leak = scaled(plus(odd, input), -0.5);
  return [
    [input, split, split],
    [split, output, leak],
    [split, leak, output],
  ];
}

/** Five poles, 0.05 dB of ripple, 10 % wide. The ladder is symmetric, so S22 is S11. */
function chebyshev(hz, { f0Hz, q }) {
  const p = complex(10 / q, 10 * (hz / f0Hz - f0Hz / hz));
  let [volts, amps] = [ONE, ONE];
  [0.9984, 1.3745, 1.8283, 1.3745, 0.9984].forEach((g, k) => {
    if (k % 2 === 0) volts = plus(volts, times(scaled(p, g), amps));
    else amps = plus(amps, times(scaled(p, g), volts));
  });
  const incident = plus(volts, amps);
  const terms = [over(minus(volts, amps), incident), over(complex(2), incident)];
  return matrixOf(2, (i, j) => terms[i ^ j]);
}

/** Series resonators in parallel. Each has its frequency as a multiple of f0. */
function resonators(hz, { f0Hz, modes }) {
  const admittanceOf = ({ at, ohms, q }) =>
    over(complex(50 / ohms), complex(1, q * (hz / (at * f0Hz) - (at * f0Hz) / hz)));
  const admittance = modes.map(admittanceOf).reduce(plus);
  return [[over(minus(ONE, admittance), plus(ONE, admittance))]];
}

/** A line with a mismatch at each end, which ripples. */
function cable(hz, { f0Hz, turns, mismatch }) {
  const line = polar(0.9, (-2 * Math.PI * turns * hz) / f0Hz);
  const roundTrip = times(line, line);
  const divisor = minus(ONE, scaled(roundTrip, mismatch ** 2));
  const terms = [scaled(minus(ONE, roundTrip), mismatch), scaled(line, 1 - mismatch ** 2)];
  return matrixOf(2, (i, j) => over(terms[i ^ j], divisor));
}

function resistiveTee(hz, { f0Hz, turns }) {
  const path = polar(0.5, (-2 * Math.PI * turns * hz) / f0Hz);
  return matrixOf(3, (i, j) => (i === j ? ZERO : path));
}

const CIRCUITS = { dualBand, coupledLine, wilkinson, chebyshev, resonators, cable, resistiveTee };

/** The waves that leave each port, when `reflection` sends some of one port's back in. */
export function withReflection(s, port, reflection) {
  const loop = over(reflection, minus(ONE, times(reflection, s[port][port])));
  return s.map((row) => {
    const returned = times(row[port], loop);
    return row.map((term, j) => plus(term, times(returned, s[port][j])));
  });
}

/** A capacitor across one port; `susceptance` is normalised to 50 Ω. */
function withShunt(s, port, susceptance) {
  const reflection = over(complex(0, -susceptance), complex(2, susceptance));
  const passed = plus(ONE, reflection);
  const result = withReflection(s, port, reflection);
  for (const k of indices(s.length)) {
    result[port][k] = times(result[port][k], passed);
    result[k][port] = times(result[k][port], passed);
  }
  result[port][port] = plus(result[port][port], reflection);
  return result;
}

function strayAt(stray, hz) {
  if (!stray.widthHz) return echoAt(stray, hz);
  const detuned = complex(1, (2 * (hz - stray.hz)) / stray.widthHz);
  return over(polar(stray.size, stray.rad), times(detuned, detuned));
}

/**
 * A part is a circuit with flaws: a loss, a capacitor across a port, and strays. A stray adds to
 * one term: a ripple, or a spur if it has a width. The circuit gives up as much as the strays add
 * at any port, so that the part stays passive.
 */
export function truthOf(part) {
  const { circuit, ports, lossDb = 0, strays = [], shunt } = part;
  return (hz) => {
    const ideal = CIRCUITS[circuit](hz, part);
    const waves = strays.map((stray) => strayAt(stray, hz));
    const addedByPort = indices(ports).fill(0);
    strays.forEach(({ term: [i, j] }, k) => {
      addedByPort[i] += magnitude(waves[k]);
      if (i !== j) addedByPort[j] += magnitude(waves[k]);
    });
    const kept = fromDb(-lossDb) * (1 - Math.max(...addedByPort));
    const s = matrixOf(ports, (i, j) => scaled(ideal[i][j], kept));
    strays.forEach(({ term: [i, j] }, k) => (s[i][j] = s[j][i] = plus(s[i][j], waves[k])));
    return shunt ? withShunt(s, shunt.port, (shunt.susceptance * hz) / part.f0Hz) : s;
  };
}
