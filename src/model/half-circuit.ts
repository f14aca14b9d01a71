// The half of a circuit with one mirror plane: a line, with a shunt part at each end.
import { add, complex, divide, scale, subtract, type Complex } from '../network/complex.js';

/** At 0 Hz a shorted stub has no finite admittance, so the circuit is taken a hair above. */
export const MIN_ANGLE_RAD = 1e-9;

export interface HalfCircuit {
  readonly near: Complex;
  readonly through: Complex;
  readonly far: Complex;
}

/** A lossless line, with a susceptance at each end. Impedances are in units of the far port's. */
export function halfCircuit(
  angleRad: number,
  lineImpedance: number,
  [nearSusceptance, farSusceptance]: readonly [number, number],
  nearImpedance = 1,
): HalfCircuit {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  const a = cos - farSusceptance * lineImpedance * sin;
  const d = cos - nearSusceptance * lineImpedance * sin;
  const b = lineImpedance * sin;
  const c = sin / lineImpedance + nearSusceptance * a + farSusceptance * cos;
  const sum = complex(a + d * nearImpedance, b + c * nearImpedance);
  return {
    near: divide(complex(a - d * nearImpedance, b - c * nearImpedance), sum),
    through: divide(complex(2 * Math.sqrt(nearImpedance)), sum),
    far: divide(complex(d * nearImpedance - a, b - c * nearImpedance), sum),
  };
}

/** A term between two ports on the same side of the mirror, and that between opposite sides. */
export function sameAndOpposite(even: Complex, odd: Complex): [Complex, Complex] {
  return [scale(add(even, odd), 0.5), scale(subtract(even, odd), 0.5)];
}
