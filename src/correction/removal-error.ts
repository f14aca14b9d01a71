// Carries what a removal leaves uncertain through to each term.
import { VnaCompareError } from '../network/errors.js';
import { offsetOf, type Network } from '../network/network.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import { FIXTURE_ERROR, provenanceOf } from '../network/provenance.js';
import { sameGrid, sampleAt, spanOf } from '../network/sweep.js';
import type { RemovalError } from './fixture.js';

const ERROR_KINDS = FIXTURE_ERROR.columns;
export type ErrorKind = (typeof ERROR_KINDS)[number];

export function mapError(
  frequenciesHz: Float64Array,
  value: (column: ErrorKind, hz: number, point: number) => number,
): RemovalError {
  const [impedance, mismatch, levelNepers, phaseRad] = ERROR_KINDS.map((column) =>
    Array.from(frequenciesHz, (hz, point) => value(column, hz, point)),
  );
  return { frequenciesHz, impedance, mismatch, levelNepers, phaseRad };
}

export function errorOnSweep(error: RemovalError, frequenciesHz: Float64Array): RemovalError {
  if (sameGrid(error.frequenciesHz, frequenciesHz)) return error;
  const [lowHz, highHz] = spanOf(error.frequenciesHz);
  return mapError(frequenciesHz, (column, hz) =>
    sampleAt(error.frequenciesHz, (k) => error[column][k], Math.min(highHz, Math.max(lowHz, hz))),
  );
}

/** 95 % bounds on one term at each point, as linear errors: along the term, and across it. */
export interface TermError {
  readonly along: (point: number) => number;
  readonly across: (point: number) => number;
}

/** Several times quicker than `** 2`, which a live trace with a fixture feels. */
const square = (value: number): number => value * value;

/** A term that was not measured counts as this large where it mixes into another. */
const UNKNOWN_POWER = 0.3;

/**
 * A term within this many sigmas of 0 may be all error, whichever way that points. The size of an
 * error is under 2.45 σ as often as one of its parts is under 1.96 σ (Rayleigh).
 */
const NULL_SIGMAS = 5;
const RAYLEIGH_POWER = (2.45 / COVERAGE_FACTOR) ** 2;

/**
 * To first order, a wrong reference impedance adds Γ·(I − S²), and a launch that differs from the
 * coupon's adds a to its own port's reflection and Sik·b·Skj to every term. `error` has the network's points.
 */
export function termError(
  network: Network,
  error: RemovalError,
  row: number,
  column: number,
): TermError {
  const { s, ports, terms, frequenciesHz } = network;
  const along = new Float64Array(frequenciesHz.length);
  const across = new Float64Array(frequenciesHz.length);
  const own = Number(row === column);
  const isKnown = terms.map((state) => state !== 'unmeasured');
  const power = (at: number): number => s[at] * s[at] + s[at + 1] * s[at + 1];
  // Most terms are judged at only a few points, so each is worked out when it is first asked for.
  const fillIn = (point: number): void => {
    let re = own;
    let im = 0;
    let echoes = own;
    for (let k = 0; k < ports; k++) {
      const a = offsetOf(ports, point, row, k);
      const b = offsetOf(ports, point, k, column);
      re -= s[a] * s[b] - s[a + 1] * s[b + 1];
      im -= s[a] * s[b + 1] + s[a + 1] * s[b];
      echoes +=
        (isKnown[row * ports + k] ? power(a) : UNKNOWN_POWER) *
        (isKnown[k * ports + column] ? power(b) : UNKNOWN_POWER);
    }
    // These errors have any phase, so half of their power lies each way.
    const circular =
      (square(error.impedance[point]) * (re * re + im * im) +
        square(error.mismatch[point]) * echoes) /
      2;
    // A reflection passes one launch twice, and any other term two launches once.
    const termPower = power(offsetOf(ports, point, row, column));
    const passed = (2 + 2 * own) * termPower;
    const nearNull = 1 / (1 + square(termPower / (NULL_SIGMAS ** 2 * circular)));
    const lengthwise = circular * (1 + (RAYLEIGH_POWER - 1) * (nearNull || 0));
    along[point] =
      COVERAGE_FACTOR * Math.sqrt(lengthwise + passed * square(error.levelNepers[point]));
    across[point] = COVERAGE_FACTOR * Math.sqrt(circular + passed * square(error.phaseRad[point]));
  };
  const reader = (values: Float64Array) => (point: number) => {
    if (values[point] === 0) fillIn(point);
    return values[point];
  };
  return { along: reader(along), across: reader(across) };
}

/** Beyond this a TRL kit is so near to singular that its error has no first-order bound. */
const SINGULAR_ERROR = 0.03;

/** The gain that the removal's own error can account for, which is no sign of a fault. */
export function explainedGain(error: RemovalError | null, point: number): number {
  if (!error) return 0;
  if (error.impedance[point] > SINGULAR_ERROR) return Infinity;
  const sigma = Math.hypot(error.impedance[point], error.mismatch[point], error.levelNepers[point]);
  return COVERAGE_FACTOR * Math.SQRT2 * sigma;
}

/** The error that the header records, at the network's points. */
export function recordedError(network: Network): RemovalError | null {
  const table = provenanceOf(network).fixtureError;
  if (table !== 'damaged') return table && errorOnSweep(table, network.frequenciesHz);
  throw new VnaCompareError(
    'format',
    `its "${FIXTURE_ERROR.key}" lines are damaged. Remove the fixture from the raw data again.`,
  );
}
