// What the simulator plays for a plan that has no model: a plain part of the plan's kind, at its bands.
import { designCoupledLine } from '../model/design.js';
import { idealDevice } from '../model/ideal.js';
import {
  add,
  complex,
  divide,
  multiply,
  ONE,
  polar,
  scale,
  subtract,
  type Complex,
} from '../network/complex.js';
import { squareMatrix, type Matrix } from '../network/matrix.js';
import { buildNetwork, type Device } from '../network/network.js';
import { mean } from '../network/numeric.js';
import { reorderPorts } from '../network/transform.js';
import { DEGREES_PER_RADIAN, fromDb } from '../network/units.js';
import { suggestedSweep } from '../plan/model.js';
import { allSpecs, roleOrder, type Plan } from '../plan/plan.js';

const ANTENNA_Q = 12;
const AMPLIFIER_GAIN = fromDb(15);
const FILTER_BANDWIDTH = 0.1;
/** Of the terms that should be zero, in a wideband part. */
const LEAK = fromDb(-35);

export function samplePart(plan: Plan): Device {
  const { z0Ohms } = plan.model;
  const { startHz, stopHz } = suggestedSweep(plan);
  const bandsHz = plan.bands.map(({ designHz }) => designHz);
  const nearestHz = (hz: number): number =>
    bandsHz.reduce(
      (a, b) => (Math.abs(Math.log(b / hz)) < Math.abs(Math.log(a / hz)) ? b : a),
      bandsHz.at(0) ?? (startHz + stopHz) / 2,
    );
  /** f/f0 − f0/f, which is what a resonator sees. */
  const detuning = (hz: number): number =>
    Math.max(hz, 1) / nearestHz(hz) - nearestHz(hz) / Math.max(hz, 1);
  const deviceOf =
    (matrixAt: (hz: number) => Matrix): Device =>
    (frequenciesHz) =>
      buildNetwork(
        frequenciesHz,
        plan.ports.map(() => z0Ohms),
        matrixAt,
      );

  if (plan.part === 'antenna') return deviceOf((hz) => [[resonator(detuning(hz))]]);
  if (plan.part === 'filter') return deviceOf((hz) => butterworth(detuning(hz) / FILTER_BANDWIDTH));
  if (plan.part === 'amplifier') {
    const leak = complex(LEAK);
    const gainAt = (hz: number): Complex =>
      divide(complex(AMPLIFIER_GAIN), complex(1, detuning(hz)));
    return deviceOf((hz) => [
      [leak, leak],
      [gainAt(hz), leak],
    ]);
  }
  if (plan.part === 'divider') {
    return bandsHz.length === 1
      ? idealDevice({ type: 'wilkinson', f0Hz: bandsHz[0], z0Ohms })
      : deviceOf(() => FLAT_DIVIDER);
  }
  if (plan.part !== 'coupler')
    return deviceOf(() =>
      squareMatrix(plan.ports.length, (i, j) =>
        complex(i === (j ^ 1) ? 1 - LEAK * plan.ports.length : LEAK),
      ),
    );

  const { criteria, limits } = plan.bands.at(0) ??
    allSpecs(plan).at(0) ?? { criteria: {}, limits: {} };
  const stated = [limits.minCoupling, limits.maxCoupling].filter((db) => db !== undefined);
  const { couplingDb = stated.length > 0 ? mean(stated) : 20, phaseDegrees = 90 } =
    criteria as Partial<Record<string, number>>;
  const whole =
    bandsHz.length === 1
      ? idealDevice({
          type: 'coupled-line',
          f0Hz: bandsHz[0],
          main: designCoupledLine(couplingDb, z0Ohms),
          z0Ohms,
        })
      : (frequenciesHz: Float64Array) =>
          buildNetwork(frequenciesHz, [z0Ohms, z0Ohms, z0Ohms, z0Ohms], () =>
            flatCoupler(couplingDb, phaseDegrees),
          );
  return (frequenciesHz) => reorderPorts(whole(frequenciesHz), roleOrder(plan));
}

/** A series resonance whose resistance is a tenth over the system's. */
function resonator(detuning: number): Complex {
  const impedance = complex(1.1, 1.1 * ANTENNA_Q * detuning);
  return divide(subtract(impedance, ONE), add(impedance, ONE));
}

/** Third order: S21 = 1/(p³ + 2p² + 2p + 1), and S11 = p³ times that. */
function butterworth(x: number): Matrix {
  const through = divide(ONE, complex(1 - 2 * x * x, 2 * x - x ** 3));
  const reflection = multiply(complex(0, -(x ** 3)), through);
  return [
    [reflection, through],
    [through, reflection],
  ];
}

const FLAT_DIVIDER = squareMatrix(3, (i, j) => complex((i === 0) !== (j === 0) ? 0.69 : LEAK));

function flatCoupler(couplingDb: number, phaseDegrees: number): Matrix {
  const coupled = polar(fromDb(-couplingDb), phaseDegrees / DEGREES_PER_RADIAN);
  const column = [
    complex(LEAK),
    complex(0.98 * Math.sqrt(1 - fromDb(-2 * couplingDb))),
    coupled,
    scale(coupled, LEAK),
  ];
  // A lossless coupler's other line turns its phase the other way.
  return squareMatrix(4, (i, j) =>
    (i ^ j) === 2 && i % 2 === 1 ? complex(-coupled.re, coupled.im) : column[i ^ j],
  );
}
