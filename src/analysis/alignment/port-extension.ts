// Estimates the feed lines' delays from the slope of each term's phase against the model's.
import {
  add,
  angleRad,
  complex,
  conjugate,
  magnitude,
  multiply,
  polar,
  type Complex,
} from '../../network/complex.js';
import { fitCurves, fitLine } from '../../network/linear-fit.js';
import { termState, valueAt, type Device, type Network } from '../../network/network.js';
import { median } from '../../network/numeric.js';
import { indexRange, renormalize } from '../../network/transform.js';
import { toDb } from '../../network/units.js';
import { shouldBeZero, type Kind } from '../../parts/kind.js';

interface Residual {
  readonly point: number;
  readonly hz: number;
  /** The measured term times the conjugate of the model's. */
  readonly value: Complex;
}

const MIN_POINTS = 8;
const MAX_LEVEL_ERROR_DB = 3;
/** The model's |S11| tells the bands, where transmission phase is trusted, from what lies between. */
const MATCHED = 0.3;

/**
 * One-way delay of each role's feed, or null if the data has too little phase. `scale` is the
 * measured stretch, which would otherwise pass for delay. Only slopes are used, so a constant
 * phase error stays in the data.
 */
export function estimateDelaysSeconds(
  network: Network,
  device: Device,
  scale: number,
  kind: Kind,
): number[] | null {
  const stretchedHz = network.frequenciesHz.map((hz) => hz / scale);
  const model = device(stretchedHz);
  if (model.frequenciesHz.length === 0) return null;
  // The feeds are lines of the data's own impedance, so the model is taken there.
  const seen = renormalize(model, network.referenceOhms);
  const isInBand = (k: number): boolean => magnitude(valueAt(model, k, 0, 0)) < MATCHED;
  const [offset] = indexRange(stretchedHz, model.frequenciesHz[0], Infinity);
  const indices = kind.roles.map((_, k) => k);
  const curves = indices.map((): number[] => []);
  const sumsSeconds: number[] = [];
  const paths = new Set<string>();
  const equation = (weight: number, coefficients: number[], seconds: number): void => {
    coefficients.forEach((coefficient, port) => curves[port].push(weight * coefficient));
    sumsSeconds.push(weight * seconds);
  };
  for (const row of indices) {
    for (const column of indices) {
      const seconds =
        row !== column && shouldBeZero(kind, [row, column])
          ? null
          : delaySeconds(residuals(network, seen, isInBand, offset, row, column));
      if (seconds === null) continue;
      paths.add([row, column].sort().join());
      // Transmissions fix every sum that a result depends on; reflections only share them out.
      const ports = indices.map((port) => Number(port === row) + Number(port === column));
      equation(row === column ? 0.01 : 1, ports, seconds);
    }
  }
  if (paths.size === 0 || !kind.outputs.every((term) => paths.has([...term].sort().join())))
    return null;
  // Where nothing else decides, the feeds are taken as equal.
  for (const port of indices)
    equation(
      1e-5,
      indices.map((k) => Number(k === port) - 1 / indices.length),
      0,
    );
  return fitCurves(curves, sumsSeconds);
}

function residuals(
  network: Network,
  model: Network,
  isInBand: (k: number) => boolean,
  offset: number,
  row: number,
  column: number,
): Residual[] {
  if ([network, model].some((n) => termState(n, row, column) !== 'complex')) return [];
  return [...model.frequenciesHz.keys()].flatMap((k) => {
    const point = k + offset;
    const [own, ideal] = [valueAt(network, point, row, column), valueAt(model, k, row, column)];
    const agrees = Math.abs(toDb(magnitude(own) / magnitude(ideal))) < MAX_LEVEL_ERROR_DB;
    if (!agrees || isInBand(k) === (row === column)) return [];
    return [{ point, hz: network.frequenciesHz[point], value: multiply(own, conjugate(ideal)) }];
  });
}

function delaySeconds(points: readonly Residual[]): number | null {
  // Neighbouring points give a first value with no unwrapping.
  const steps = points.slice(1).flatMap((next, k) => {
    const { point, hz, value } = points[k];
    const turnRad = angleRad(multiply(next.value, conjugate(value)));
    return next.point === point + 1 ? [-turnRad / (2 * Math.PI * (next.hz - hz))] : [];
  });
  if (steps.length < MIN_POINTS) return null;
  let seconds = median(steps);
  const weights = points.map(({ value }) => magnitude(value));
  const pointsHz = points.map(({ hz }) => hz);
  // Then a weighted straight line through what is left.
  for (let round = 0; round < 4; round++) {
    const left = points.map(({ hz, value }) =>
      multiply(value, polar(1, 2 * Math.PI * hz * seconds)),
    );
    const mean = conjugate(left.reduce(add, complex(0)));
    const leftRad = left.map((value) => angleRad(multiply(value, mean)));
    seconds -= fitLine(pointsHz, leftRad, weights).slope / (2 * Math.PI);
  }
  return seconds;
}
