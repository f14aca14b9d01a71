// Which half of a fixture goes on which port, at the part's own frequencies.
import { inverseOf } from '../network/cascade.js';
import { angleRad, distance, divide, magnitude, midpoint } from '../network/complex.js';
import { VnaCompareError } from '../network/errors.js';
import { valueAt, type Network } from '../network/network.js';
import { mean, median } from '../network/numeric.js';
import { rememberingLast } from '../network/remember.js';
import { localRms, sameGrid } from '../network/sweep.js';
import { phaseOf, reciprocalTwoPort, traceOf } from '../network/trace.js';
import type { Fixture, RemovalError } from './fixture.js';
import { errorOnSweep, mapError } from './removal-error.js';
import { inImpedance, onSweep } from './standards.js';
import { transmissionOf } from './thru.js';
import { withTolerance } from './tolerance.js';

export interface Placement {
  /** For each port of the file: its half, the two-port that undoes it, and its one-way delay. */
  readonly halves: readonly Network[];
  readonly inverses: readonly Network[];
  readonly delaysSeconds: readonly number[];
  readonly isMean: boolean;
  readonly error: RemovalError | null;
  /** The usual RMS difference of one launch from the next, with no tolerance of the feeds in it. */
  readonly launchMismatch: number;
}

type Ports = Pick<Network, 'frequenciesHz' | 'referenceOhms'>;

export type Placer = (ports: Ports) => Placement;

/** The parts of a lot share one sweep, so the last answer nearly always serves again. */
export function placerOf(fixture: Fixture): Placer {
  return rememberingLast(
    (ports: Ports) => placementOf(fixture, ports),
    (a, b) =>
      sameGrid(a.frequenciesHz, b.frequenciesHz) &&
      a.referenceOhms.join() === b.referenceOhms.join(),
  );
}

export function placementOf(fixture: Fixture, { frequenciesHz, referenceOhms }: Ports): Placement {
  const ports = referenceOhms.length;
  const isMean =
    !fixture.assignment && fixture.method !== 'files' && fixture.halves.length === 2 && ports !== 2;
  const given = isMean ? [meanOf(fixture.halves)] : fixture.halves;
  const assignment =
    fixture.assignment ??
    (given.length === 1 ? referenceOhms.map(() => 1) : given.map((_, k) => k + 1));
  if (assignment.length !== ports) {
    throw new VnaCompareError(
      'data',
      `the fixture has halves for ${assignment.length} ports, and the data has ${ports}. Give one half for all ports, or one for each.`,
    );
  }
  const onPorts = assignment.map((half, port) => {
    const network = inImpedance(
      onSweep({ name: fixture.name, network: given[half - 1] }, frequenciesHz),
      referenceOhms[port],
    );
    // A difference between the two directions is the analyzer's, so it holds only between its own two ports.
    return ports > 2 && fixture.method === 'trl' ? meanOf([network, network]) : network;
  });
  const ofCoupons = fixture.error && errorOnSweep(fixture.error, frequenciesHz);
  const error = ofCoupons && isMean ? withScatter(ofCoupons, fixture) : ofCoupons;
  const delaysSeconds = assignment.map(
    (half) => phaseOf(given[half - 1].frequenciesHz, traceOf(given[half - 1], 1, 0)).delaySeconds,
  );
  const exact = fixture.tolerance && mapError(frequenciesHz, () => 0);
  const known = error ?? exact;
  return {
    halves: onPorts,
    inverses: onPorts.map(inverseOf),
    delaysSeconds,
    isMean,
    error: known && withTolerance(known, fixture, onPorts, Math.max(...delaysSeconds)),
    launchMismatch: error ? median(error.mismatch) : 0,
  };
}

function meanOf([left, right]: readonly Network[]): Network {
  const passes = [left, right].map(transmissionOf);
  return reciprocalTwoPort(left.frequenciesHz, left.referenceOhms[0], (_, point) => {
    const [outer, inner] = [0, 1].map((k) =>
      midpoint(valueAt(left, point, k, k), valueAt(right, point, k, k)),
    );
    return [outer, midpoint(passes[0][point], passes[1][point]), inner];
  });
}

/** Two launches differ by √2 σ, and a third differs from their mean by √1.5 σ. */
const SCATTER_PER_DIFFERENCE = Math.sqrt(3) / 2;

/** The coupon's two launches show how much one launch differs from the next. */
function withScatter(error: RemovalError, { halves: [left, right] }: Fixture): RemovalError {
  const { frequenciesHz } = left;
  const [passes, others] = [left, right].map(transmissionOf);
  const ratios = passes.map((pass, k) => divide(pass, others[k]));
  const apart = (port: number, k: number): number =>
    distance(valueAt(left, k, port, port), valueAt(right, k, port, port));
  const mismatch = passes.map((pass, k) =>
    Math.sqrt(mean([(apart(0, k) / magnitude(pass) ** 2) ** 2, apart(1, k) ** 2])),
  );
  const differences = {
    impedance: mismatch.map(() => 0),
    mismatch,
    levelNepers: ratios.map((ratio) => Math.log(magnitude(ratio))),
    phaseRad: ratios.map(angleRad),
  };
  const smooth = Object.entries(differences).map(
    ([key, values]) => [key, localRms(frequenciesHz, values, 1 / 20)] as const,
  );
  const seen = errorOnSweep(
    { ...differences, ...Object.fromEntries(smooth), frequenciesHz },
    error.frequenciesHz,
  );
  return mapError(error.frequenciesHz, (column, _, k) =>
    Math.max(error[column][k], SCATTER_PER_DIFFERENCE * seen[column][k]),
  );
}
