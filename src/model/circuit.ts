// The dual-band coupler with lossy lines, a speed for each mode, and junctions of finite size.
import {
  add,
  complex,
  divide,
  multiply,
  scale,
  subtract,
  type Complex,
} from '../network/complex.js';
import type { Pair } from './microstrip.js';
import { columnFromModes, type Column } from './symmetric.js';

export interface Line {
  /** Times the system impedance. */
  readonly admittance: number;
  readonly radians: number;
  readonly nepers: number;
}

/** What one port sees in one mode, at one frequency. Lumped values are normalised. */
export interface Quarter {
  /** From the junction to the mirror plane. */
  readonly halfMain: Line;
  /** The piece of the main line that lies between the junction and the stub. */
  readonly pad: Line;
  readonly stub: Line;
  readonly shuntSusceptance: number;
  /** A transformer between the feed and the lines multiplies their admittance by this. */
  readonly admittanceRatio: number;
  /** In the feed. */
  readonly seriesReactance: number;
}

export function circuitColumn(quarters: Pair<Quarter>): Column {
  const [evenOpen, evenShort] = reflections(quarters.even);
  const [oddOpen, oddShort] = reflections(quarters.odd);
  return columnFromModes({ evenOpen, evenShort, oddOpen, oddShort });
}

function tanh({ nepers, radians }: Line): Complex {
  const [a, b] = [Math.tanh(nepers), Math.tan(radians)];
  return divide(complex(a, b), complex(1, a * b));
}

/** With the mirror plane open, and shorted. */
function reflections(quarter: Quarter): [Complex, Complex] {
  const { halfMain, pad, stub, admittanceRatio, seriesReactance } = quarter;
  const load = scale(tanh(stub), stub.admittance);
  const padTanh = tanh(pad);
  const throughPad = divide(
    add(load, scale(padTanh, pad.admittance)),
    add(complex(1), scale(multiply(load, padTanh), 1 / pad.admittance)),
  );
  const shunt = add(throughPad, complex(0, quarter.shuntSusceptance));
  // Voltage and current are kept apart, since a shorted line has no finite admittance at 0 Hz.
  const reflection = (voltage: Complex, mainCurrent: Complex): Complex => {
    const current = scale(add(mainCurrent, multiply(shunt, voltage)), admittanceRatio);
    const atPort = add(voltage, multiply(current, complex(0, seriesReactance)));
    return divide(subtract(atPort, current), add(atPort, current));
  };
  const mainTanh = tanh(halfMain);
  return [
    reflection(complex(1), scale(mainTanh, halfMain.admittance)),
    reflection(mainTanh, complex(halfMain.admittance)),
  ];
}
