// Which order of the ports makes the data look like the model.
import { angleRad, conjugate, magnitude, multiply } from '../network/complex.js';
import type { Warning } from '../network/errors.js';
import { termState, valueAt, type Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { sampleAt } from '../network/sweep.js';
import { indexRange } from '../network/transform.js';
import { DEGREES_PER_RADIAN, toDb, wrapDegrees } from '../network/units.js';
import { ROLES } from '../plan/plan.js';
import type { BandReference } from './reference.js';

const SAMPLES_PER_BAND = 9;
/** Anything this far under the coupling counts alike as isolated. */
const ISOLATED_DB = 12;
/** What a phase error of half a turn counts for; it alone tells a hybrid's outputs apart. */
const HALF_TURN_DB = 8;
const MIN_GAIN_DB = 3;

function samplePoints(network: Network, { nominalRange }: BandReference): number[] {
  const [from, to] = indexRange(network.frequenciesHz, ...nominalRange);
  const count = Math.min(SAMPLES_PER_BAND, to - from);
  return Array.from(
    { length: count },
    (_, k) => from + Math.floor(((k + 0.5) * (to - from)) / count),
  );
}

function phaseDegreesAt(
  network: Network,
  point: number,
  [input, through, coupled]: readonly number[],
): number {
  const rows = [through - 1, coupled - 1];
  if (rows.some((row) => termState(network, row, input - 1) !== 'complex')) return NaN;
  const [a, b] = rows.map((row) => valueAt(network, point, row, input - 1));
  return angleRad(multiply(b, conjugate(a))) * DEGREES_PER_RADIAN;
}

/** How far the outputs lie from the model's, in dB, with the ports in this order; NaN if unknown. */
export function misfitDb(
  network: Network,
  order: readonly number[],
  bands: readonly BandReference[],
): number {
  const misfits = bands.flatMap((reference) => {
    const { frequenciesHz, s21Db, s31Db, s41Db } = reference.survey.traces;
    const { couplingDb, phaseDegrees } = reference.band.criteria;
    const clip = (db: number): number => Math.max(db, -couplingDb - ISOLATED_DB);
    return samplePoints(network, reference).map((point) => {
      const hz = network.frequenciesHz[point];
      const levels = [s21Db, s31Db, s41Db].map((modelDb, k) => {
        const [row, column] = [order[k + 1] - 1, order[0] - 1];
        // A term that nobody measured is most likely the isolated one.
        const known = termState(network, row, column) !== 'unmeasured';
        const ownDb = known ? toDb(magnitude(valueAt(network, point, row, column))) : -Infinity;
        return known || k < 2
          ? Math.abs(clip(ownDb) - clip(sampleAt(frequenciesHz, (i) => modelDb[i], hz)))
          : 0;
      });
      const turn =
        Math.abs(wrapDegrees(phaseDegreesAt(network, point, order) - phaseDegrees)) / 180;
      return [...levels, HALF_TURN_DB * turn].reduce((sum, db) => sum + (db || 0), 0);
    });
  });
  return median(misfits);
}

/** A coupler looks the same from each port, so the input can stay and only the outputs move. */
function outputOrders([input, ...outputs]: readonly number[]): number[][] {
  return outputs.flatMap((through) => {
    const [a, b] = outputs.filter((port) => port !== through);
    return [
      [input, through, a, b],
      [input, through, b, a],
    ];
  });
}

/** `network` has the file's own port order, with any port extension removed. */
export function wiringWarnings(
  network: Network,
  ports: readonly number[],
  bands: readonly BandReference[],
): Warning[] {
  const warnings: Warning[] = [];
  const current = misfitDb(network, ports, bands);
  const [best] = (current > MIN_GAIN_DB ? outputOrders(ports) : [])
    .map((order) => ({ order, misfit: misfitDb(network, order, bands) }))
    .sort((a, b) => a.misfit - b.misfit);
  if (best && current - best.misfit > MIN_GAIN_DB && best.misfit < current / 2) {
    const roles = ROLES.map((role, k) => `${role}: ${best.order[k]}`).join(', ');
    warnings.push({
      code: 'ports-swapped',
      message: `The ports look swapped: the order ${best.order.join(',')} fits the model far better. Check the cables, or put "ports: { ${roles} }" in the plan.`,
    });
  }
  const isOpposite = (reference: BandReference): boolean[] => {
    const nominal = reference.band.criteria.phaseDegrees;
    const errors = (target: number): number[] =>
      samplePoints(network, reference).map((point) =>
        Math.abs(wrapDegrees(phaseDegreesAt(network, point, ports) - target)),
      );
    const [own, opposite] = [median(errors(nominal)), median(errors(-nominal))];
    return Number.isNaN(own) ? [] : [own > 90 && opposite < 30];
  };
  const signs = bands.flatMap(isOpposite);
  if (signs.length > 0 && signs.every(Boolean)) {
    const nominal = bands[0].band.criteria.phaseDegrees;
    warnings.push({
      code: 'phase-sign',
      message: `The phase difference has the opposite sign: it lies near ${-nominal}°, and the plan asks for ${nominal}°. Check the through and coupled ports, or set "phase: ${-nominal}" in the criteria.`,
    });
  }
  return warnings;
}
