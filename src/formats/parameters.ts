import {
  add,
  angleRad,
  complex,
  divide,
  magnitude,
  multiply,
  polar,
  scale,
  subtract,
  type Complex,
} from '../network/complex.js';
import { divideRight, squareMatrix } from '../network/matrix.js';
import { buildNetwork, valueAt, type Network } from '../network/network.js';
import { formatFrequency } from '../network/units.js';
import { parseNumber } from './text/decimal.js';
import { CUT_SHORT, formatError, type Reading } from './reading.js';
import type { TextLine } from './text/scan.js';
import type { MatrixKind } from './touchstone/header.js';
import { checkReferences } from './values.js';

/** The voltage and the current at a port (row) under one of n independent drives (column). */
type Drive = (point: number, row: number, column: number) => [volts: Complex, amps: Complex];

/** With a = (V + R·I)/2√R and b = (V − R·I)/2√R for each drive, S = B·A⁻¹. */
function scatter(network: Network, ohms: readonly number[], drive: Drive, name: string): Network {
  const { s } = buildNetwork(network.frequenciesHz, ohms, (hz, point) => {
    const [b, a] = [-1, 1].map((sign) =>
      squareMatrix(network.ports, (row, column) => {
        const [volts, amps] = drive(point, row, column);
        return scale(add(volts, scale(amps, sign * ohms[row])), 1 / Math.sqrt(ohms[row]));
      }),
    );
    const matrix = divideRight(b, a);
    if (matrix?.every((row) => row.every((value) => magnitude(value) < 1e30))) return matrix;
    throw formatError(
      name,
      `at ${formatFrequency(hz)} the data has no finite S-parameters. Export S-parameters instead.`,
    );
  });
  return { ...network, s };
}

/** `network.s` holds Y, Z, G or H, which version 1 files normalise to the reference. */
export function toScattering(
  network: Network,
  parameter: Exclude<MatrixKind, 's'>,
  isNormalised: boolean,
  name: string,
): Network {
  if ('gh'.includes(parameter) && network.ports !== 2) {
    throw formatError(name, 'G and H parameters exist only for two-ports. Check the option line.');
  }
  const givesVolts = (row: number): boolean =>
    ({ z: true, y: false, h: row === 0, g: row === 1 })[parameter];
  const drive: Drive = (point, row, column) => {
    const pair = [valueAt(network, point, row, column), complex(row === column ? 1 : 0)];
    return givesVolts(row) ? [pair[0], pair[1]] : [pair[1], pair[0]];
  };
  const ohms = network.referenceOhms.map((value) => (isNormalised ? 1 : value));
  return scatter(network, ohms, drive, name);
}

/** The numbers of each `! Port Impedance` comment, which may run on over further comment lines. */
function impedanceBlocks(remarks: readonly TextLine[]): { line: number; numbers: number[] }[] {
  const blocks: { line: number; numbers: number[] }[] = [];
  let openUntil = -1;
  for (const { text, line } of remarks) {
    const label = /^!\s*port\s*impedance/i.exec(text)?.[0];
    if (label === undefined && line !== openUntil) continue;
    const numbers = (text.slice(label?.length).match(/[^\s!]+/g) ?? []).map(parseNumber);
    if (numbers.some(Number.isNaN)) continue;
    if (label !== undefined) blocks.push({ line, numbers: [] });
    for (const value of numbers) blocks[blocks.length - 1].numbers.push(value);
    openUntil = line + 1;
  }
  return blocks;
}

/**
 * HFSS can leave S referred to each port's own impedance, which it gives in a comment after every
 * point. Its waves are travelling waves: V = √Z·(a + b) and I = (a − b)/√Z.
 */
export function applyPortImpedances(
  network: Network,
  remarks: readonly TextLine[],
  name: string,
): Reading {
  const blocks = impedanceBlocks(remarks);
  const { ports, frequenciesHz, referenceOhms } = network;
  if (blocks.length === 0) return { network, warnings: [] };
  if (blocks.length !== frequenciesHz.length) {
    throw formatError(
      name,
      `it has ${frequenciesHz.length} points but ${blocks.length} Port Impedance comments. ${CUT_SHORT}`,
    );
  }
  const impedances = blocks.map(({ line, numbers }) => {
    const isMatrix = numbers.length === 2 * ports * ports;
    if (!isMatrix && numbers.length !== 2 * ports) {
      throw formatError(
        `${name}:${line}`,
        `this Port Impedance comment has ${numbers.length} numbers, where a ${ports}-port needs ${2 * ports} or ${2 * ports * ports}. Export it again.`,
      );
    }
    return referenceOhms.map((_, port) => {
      const at = 2 * port * (isMatrix ? ports + 1 : 1);
      if (numbers[at] > 0) return complex(numbers[at], numbers[at + 1]);
      throw formatError(
        `${name}:${line}`,
        `the port impedance of port ${port + 1} has no positive real part, as for a mode below cut-off. Export it again, renormalised to 50 Ω.`,
      );
    });
  });
  const first = impedances[0].map(({ re }) => re);
  checkReferences(first, ports, `${name}:${blocks[0].line}`);
  if (impedances.every((row) => row.every(({ re, im }, port) => re === first[port] && im === 0))) {
    return { network: { ...network, referenceOhms: first }, warnings: [] };
  }
  const drive: Drive = (point, row, column) => {
    const ohms = impedances[point][row];
    const root = polar(Math.sqrt(magnitude(ohms)), angleRad(ohms) / 2);
    const [a, b] = [complex(row === column ? 1 : 0), valueAt(network, point, row, column)];
    return [multiply(add(a, b), root), divide(subtract(a, b), root)];
  };
  const message = `${name}: its port impedances are complex or change with frequency, so it was renormalised to ${referenceOhms[0]} Ω.`;
  return {
    network: scatter(network, referenceOhms, drive, name),
    warnings: [{ code: 'renormalised', message }],
  };
}
