// A four-port 2x-thru: two lines side by side, each split on its own, or a coupled pair, split by its modes.
import { add, magnitude, scale, subtract, type Complex } from '../network/complex.js';
import { matrixAt, squareMatrix } from '../network/matrix.js';
import { buildNetwork, valueAt, type Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { localRms } from '../network/sweep.js';
import { reorderPorts } from '../network/transform.js';
import { errorOf, repeatability, type Halves, type ModePorts } from './fixture.js';
import { typicalSize, type Standard } from './standards.js';
import { requireThru, splitThru } from './thru.js';

/** The ports at the ends of each line, from 0. */
type Lines = readonly (readonly [number, number])[];

const NUMBERINGS: readonly Lines[] = [
  [
    [0, 1],
    [2, 3],
  ],
  [
    [0, 2],
    [1, 3],
  ],
  [
    [0, 3],
    [1, 2],
  ],
];

/** Each pair of ports becomes its even and its odd mode, both in one port's impedance. Done twice, it undoes itself. */
export function inModes(network: Network, pairs: ModePorts): Network {
  const mixed = (values: readonly Complex[]): Complex[] => {
    const modes = [...values];
    for (const [a, b] of pairs) {
      modes[a] = scale(add(values[a], values[b]), Math.SQRT1_2);
      modes[b] = scale(subtract(values[a], values[b]), Math.SQRT1_2);
    }
    return modes;
  };
  const { s } = buildNetwork(network.frequenciesHz, network.referenceOhms, (_, point) => {
    const rows = matrixAt(network, point).map(mixed);
    const columns = rows.map((_row, j) => mixed(rows.map((row) => row[j])));
    return squareMatrix(network.ports, (i, j) => columns[j][i]);
  });
  return { ...network, s };
}

/** The most that passes from one line to the other, at each point. */
function crosstalkOf(network: Network, [one, other]: Lines): number[] {
  return Array.from(network.frequenciesHz, (_, point) =>
    Math.max(...one.flatMap((i) => other.map((j) => magnitude(valueAt(network, point, i, j))))),
  );
}

/** The modes are taken once they leave under this share of the crosstalk that single lines would. */
const WORTH_MODES = 0.5;

/** A half for each port of the thru, in its order. */
export function splitThruPair(thru: Standard, asNamed?: boolean): Halves {
  const { frequenciesHz } = thru.network;
  const passed = (lines: Lines): number =>
    Math.min(...lines.map(([near, far]) => typicalSize(thru.network, far, near)));
  const lines = NUMBERINGS.reduce((a, b) => (passed(b) > passed(a) ? b : a));
  const modePorts = [0, 1].map((end) => [lines[0][end], lines[1][end]] as const);
  const modes = inModes(thru.network, modePorts);
  const isCoupled =
    median(crosstalkOf(modes, lines)) < WORTH_MODES * median(crosstalkOf(thru.network, lines));
  const network = isCoupled ? modes : thru.network;
  const twoPorts = lines.map((ports) => ({
    ...thru,
    network: reorderPorts(
      network,
      ports.map((port) => port + 1),
    ),
  }));
  const warnings = twoPorts.flatMap((own) => requireThru(own, 'the thru', asNamed));
  const splits = twoPorts.map(splitThru);
  const largest = (of: (split: Halves) => readonly number[] | undefined): number[] =>
    Array.from(frequenciesHz, (_, k) => Math.max(...splits.map((split) => of(split)?.[k] ?? 0)));
  const crosstalk = localRms(frequenciesHz, crosstalkOf(network, lines), 1 / 8);
  const paths = lines.map(([near, far]) => `${near + 1} to ${far + 1}`).join(' and ');
  const halves = splits.flatMap((split) => split.halves);
  return {
    ...splits[0],
    description: `four-port ${splits[0].description}, ${isCoupled ? 'in the even and odd modes of' : 'with separate lines from'} ports ${paths}`,
    halves: halves.map((_, port) => halves[lines.flat().indexOf(port)]),
    modePorts: isCoupled ? modePorts : undefined,
    error: errorOf(
      frequenciesHz,
      largest(({ error }) => error?.impedance),
      crosstalk.map((size, k) => Math.hypot(size, repeatability(frequenciesHz[k]))),
    ),
    misfit: largest(({ misfit }) => misfit).map((size, k) => Math.hypot(size, crosstalk[k])),
    warnings,
  };
}
