// What the standards of a calibration kit truly are: ideal, a data sheet's coefficients, or a file.
import { embed } from '../network/cascade.js';
import {
  add,
  complex,
  divide,
  exp,
  multiply,
  ONE,
  subtract,
  type Complex,
} from '../network/complex.js';
import { buildNetwork, type Network } from '../network/network.js';
import { reciprocalTwoPort } from '../network/trace.js';
import { inImpedance, onSweep, requireTerms, TWO_PORT_TERMS, type Standard } from './standards.js';

export const REFLECTS = ['short', 'open', 'load'] as const;
export type Reflect = (typeof REFLECTS)[number];

/** In the units of a kit's data sheet, which docs/calibration.md lists. What is left out is ideal. */
export interface Coefficients {
  /** The offset line: one-way delay in seconds, loss in GΩ/s, and impedance. */
  readonly delay?: number;
  readonly loss?: number;
  readonly z0?: number;
  readonly c0?: number;
  readonly c1?: number;
  readonly c2?: number;
  readonly c3?: number;
  readonly l0?: number;
  readonly l1?: number;
  readonly l2?: number;
  readonly l3?: number;
  readonly resistance?: number;
}

/** Each standard's coefficients, or the path of its S-parameters. */
export type Kit = Readonly<Partial<Record<Reflect | 'thru', Coefficients | string>>>;

function reflectionOf(own: Complex, reference: Complex): Complex {
  return divide(subtract(own, reference), add(own, reference));
}

/** Keysight's model of an offset: αl = loss·delay·√(f/GHz)/2Z0, βl = ω·delay + αl, Zc = Z0 + (1 − j)·loss·√(f/GHz)/2ω. */
function offsetLine(
  { delay = 0, loss = 0, z0 }: Coefficients,
  frequenciesHz: Float64Array,
  ohms: number,
): Network {
  const lineOhms = z0 ?? ohms;
  return reciprocalTwoPort(frequenciesHz, ohms, (hz) => {
    const omega = 2 * Math.PI * hz;
    const ohmsPerSecond = delay === 0 ? 0 : loss * 1e9 * Math.sqrt(hz / 1e9);
    const nepers = (ohmsPerSecond * delay) / (2 * lineOhms);
    const skinOhms = hz > 0 ? ohmsPerSecond / (2 * omega) : 0;
    const step = reflectionOf(complex(lineOhms + skinOhms, -skinOhms), complex(ohms));
    const pass = exp(complex(-nepers, -omega * delay - nepers));
    const [stepSquared, passSquared] = [multiply(step, step), multiply(pass, pass)];
    const loop = subtract(ONE, multiply(stepSquared, passSquared));
    const reflection = divide(multiply(step, subtract(ONE, passSquared)), loop);
    return [reflection, divide(multiply(pass, subtract(ONE, stepSquared)), loop), reflection];
  });
}

function terminationAt(kind: Reflect, given: Coefficients, hz: number, ohms: number): Complex {
  const omega = 2 * Math.PI * hz;
  if (kind === 'load') return reflectionOf(complex(given.resistance ?? ohms), complex(ohms));
  // With f in GHz, the data sheet's units make each later coefficient a thousandth of the first.
  const cubic = (terms: (number | undefined)[]): number =>
    terms.reduce<number>(
      (sum, term = 0, k) => sum + (k > 0 ? term / 1000 : term) * (hz / 1e9) ** k,
      0,
    );
  if (kind === 'short') {
    const henries = 1e-12 * cubic([given.l0, given.l1, given.l2, given.l3]);
    return reflectionOf(complex(0, omega * henries), complex(ohms));
  }
  const farads = 1e-15 * cubic([given.c0, given.c1, given.c2, given.c3]);
  return reflectionOf(ONE, complex(0, omega * farads * ohms));
}

/** A one-port, or for the thru a two-port. */
export function definedStandard(
  kind: Reflect | 'thru',
  given: Coefficients | Standard,
  frequenciesHz: Float64Array,
  ohms: number,
): Network {
  if ('network' in given) {
    // A term that is 0 throughout reads as unmeasured, but an ideal load or thru reflects exactly that.
    const { ports, terms } = given.network;
    const network = {
      ...given.network,
      terms: terms.map((state, term) =>
        state === 'unmeasured' && term % (ports + 1) === 0 ? 'complex' : state,
      ),
    };
    const definition = { ...given, network };
    requireTerms(
      definition,
      `the definition of the ${kind}`,
      kind === 'thru' ? TWO_PORT_TERMS : [[0, 0]],
    );
    return inImpedance(onSweep(definition, frequenciesHz), ohms);
  }
  const offset = offsetLine(given, frequenciesHz, ohms);
  if (kind === 'thru') return offset;
  return embed(
    buildNetwork(frequenciesHz, [ohms], (hz) => [[terminationAt(kind, given, hz, ohms)]]),
    [offset],
  );
}
