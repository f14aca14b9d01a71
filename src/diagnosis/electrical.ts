// The fit that needs no layout: impedances, lengths, mode speeds, loss and feeds.
import { circuitColumn, type TransmissionLine, type Quarter } from '../model/circuit.js';
import { lowerBandAngleRad } from '../model/design.js';
import type { DualBandModel } from '../model/dual-band.js';
import { idealDevice } from '../model/ideal.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import { DB_PER_NEPER, DEGREES_PER_RADIAN } from '../network/units.js';
import { lossIndices } from './feeds.js';
import { fitCircuit, refitWithLaunches, type Circuit, type Fit } from './fit.js';
import type { ElectricalFit, Estimate } from './record.js';
import { roughAlignment } from './rough.js';
import { sampledValues, type Grid, type Samples } from './samples.js';

/**
 * In order: the logarithms, against the design, of Z0e1, Z0o1, Z0e2, Z0o2, both lengths and the
 * speed ratio; nepers per radian; and the junction, whose parts are in radians at mid-band.
 */
const SPREADS = [1, 1, 1, 1, 1, 1, 0.2, 0.05, 0.3, 0.15, 0.15, 0.15, 0.1];

export function electricalCircuit(grid: Grid, design: DualBandModel): Circuit {
  const { stub, main, z0Ohms } = design;
  const values = (x: readonly number[]): Float64Array => {
    const [z0e1, z0o1, z0e2, z0o2, stubLength, mainLength, speedRatio] = x.map(Math.exp);
    const [loss, padRad, shunt, evenSeries, oddSeries, transformer] = x.slice(7);
    const evenSlowness = Math.sqrt(speedRatio);
    return sampledValues(grid, (point) => {
      const ratio = grid.frequenciesHz[point] / grid.middleHz;
      const quarter = (isEven: boolean): Quarter => {
        const line = (ohms: number, middleRad: number): TransmissionLine => {
          const radians = middleRad * ratio * (isEven ? evenSlowness : 1 / evenSlowness);
          return { admittance: z0Ohms / ohms, radians, nepers: loss * radians };
        };
        const mainOhms = isEven ? z0e2 * main.evenOhms : z0o2 * main.oddOhms;
        const stubOhms = isEven ? z0e1 * stub.evenOhms : z0o1 * stub.oddOhms;
        return {
          halfMain: line(mainOhms, (mainLength * Math.PI) / 4),
          pad: line(mainOhms, padRad),
          // The pad counts as part of the stub's length.
          stub: line(stubOhms, (stubLength * Math.PI) / 2 - padRad),
          shuntSusceptance: shunt * ratio,
          admittanceRatio: isEven ? Math.exp(transformer * ratio ** 2) : 1,
          seriesReactance: (isEven ? evenSeries : oddSeries) * ratio,
        };
      };
      return circuitColumn({ even: quarter(true), odd: quarter(false) });
    });
  };
  return { spreads: SPREADS, values };
}

export function fitElectrical(samples: Samples, design: DualBandModel): Fit {
  const { stretch, feeds } = roughAlignment(samples, idealDevice(design));
  const parameters = SPREADS.map((_, k) => (k === 4 || k === 5 ? -Math.log(stretch) : 0));
  const circuit = electricalCircuit(samples, design);
  const plain = fitCircuit(samples, circuit, { parameters, feeds, sigma: 0.3 });
  return refitWithLaunches(samples, circuit, plain) ?? plain;
}

export function describeElectrical(fit: Fit, grid: Grid, design: DualBandModel): ElectricalFit {
  const { stub, main } = design;
  const x = [...fit.parameters, ...fit.feeds];
  const relative = (k: number, nominal: number): Estimate => {
    const estimate = nominal * Math.exp(x[k]);
    return { nominal, estimate, uncertainty: estimate * fit.uncertainties[k] };
  };
  const absolute = (k: number, unit: number): Estimate => ({
    nominal: 0,
    estimate: x[k] * unit,
    uncertainty: fit.uncertainties[k] * unit,
  });
  const thetaDegrees = lowerBandAngleRad(design.f1Hz, design.f2Hz) * DEGREES_PER_RADIAN;
  return {
    z0e1: relative(0, stub.evenOhms),
    z0o1: relative(1, stub.oddOhms),
    z0e2: relative(2, main.evenOhms),
    z0o2: relative(3, main.oddOhms),
    theta1Degrees: relative(4, thetaDegrees),
    theta2Degrees: relative(5, thetaDegrees),
    modeSpeedRatio: relative(6, 1),
    lossDbPerWavelength: absolute(7, 2 * Math.PI * DB_PER_NEPER),
    feedLossDb: feedLoss(fit),
    feedDelaysSeconds: [0, 1, 2, 3].map((port) =>
      grid.terms.some((term) => term.includes(port))
        ? absolute(SPREADS.length + port, 1 / (2 * Math.PI * grid.middleHz))
        : null,
    ),
    residual: fit.residual,
  };
}

function feedLoss({ feeds, feedCovariance }: Fit): Estimate {
  const parts = lossIndices(feeds);
  const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b);
  const variance = sum(parts.flatMap((i) => parts.map((j) => feedCovariance[i][j])));
  return {
    nominal: 0,
    estimate: sum(parts.map((k) => feeds[k])) * DB_PER_NEPER,
    uncertainty: COVERAGE_FACTOR * Math.sqrt(variance) * DB_PER_NEPER,
  };
}

/** In microstrip the odd mode is some percent faster; an error this small is the mark of a circuit, too. */
const IDEAL = { speedRatio: 0.01, systematic: 0.003 };

/** Whether the data is that of lines with one speed for both modes, as a circuit simulator gives it. */
export function isIdealCircuit({ parameters, systematic, converged }: Fit): boolean {
  return converged && systematic < IDEAL.systematic && Math.abs(parameters[6]) < IDEAL.speedRatio;
}
