// Edge-launch connectors and feed lines, as a circuit, and the coupons that go with them. All pure.
import { embed } from '../../src/network/cascade.js';
import { complex, divide, exp, ONE, polar, scale, subtract } from '../../src/network/complex.js';
import { buildNetwork, type Device, type Network } from '../../src/network/network.js';
import { reciprocalTwoPort } from '../../src/network/trace.js';
import { renormalize } from '../../src/network/transform.js';
import { DB_PER_NEPER, LIGHT_MM_PER_SECOND } from '../../src/network/units.js';

/** A connector's coax, its pin, the pad that the pin lies on, and then the feed. */
interface LaunchCircuit {
  readonly coaxSeconds: number;
  readonly pinHenries: number;
  readonly padFarads: number;
  readonly feedMm: number;
}

/** What all the lines on one board share. */
interface Laminate {
  readonly epsEff: (hz: number) => number;
  /** The lines' impedance over the system's. */
  readonly impedanceRatio: number;
  /** At 1 GHz: the copper's grows as √f, and the substrate's as f. */
  readonly copperDbPerMetre: number;
  readonly substrateDbPerMetre: number;
}

export const TYPICAL_LAMINATE: Laminate = {
  epsEff: () => 2,
  impedanceRatio: 0.98,
  copperDbPerMetre: 0.8,
  substrateDbPerMetre: 0.6,
};

/** SMA launches of about 18 dB return loss at 6 GHz. No two are soldered quite alike. */
export const TYPICAL_LAUNCHES: readonly LaunchCircuit[] = [1.02, 0.97, 0.99, 1.03].map(
  (factor) => ({
    coaxSeconds: 40e-12,
    pinHenries: 0.2e-9 * factor,
    padFarads: 0.2e-12 / factor,
    feedMm: 40,
  }),
);

/** A pin that stands off its pad. */
export const BAD_JOINT_HENRIES = 1e-9;

export interface Coupon {
  readonly kind: 'thru' | 'line' | 'short' | 'open';
  /** Of a line, beyond the thru. */
  readonly extraLengthMm?: number;
}

function line(frequenciesHz: Float64Array, ohms: number, laminate: Laminate, mm: number): Network {
  const matched = reciprocalTwoPort(frequenciesHz, ohms * laminate.impedanceRatio, (hz) => {
    const dbPerMetre =
      laminate.copperDbPerMetre * Math.sqrt(hz / 1e9) + (laminate.substrateDbPerMetre * hz) / 1e9;
    const radians = (2 * Math.PI * hz * mm * Math.sqrt(laminate.epsEff(hz))) / LIGHT_MM_PER_SECOND;
    return [
      complex(0),
      exp(complex((-dbPerMetre * mm) / 1000 / DB_PER_NEPER, -radians)),
      complex(0),
    ];
  });
  return renormalize(matched, [ohms, ohms]);
}

/** Port 1 faces the analyzer. */
function launchHalf(
  launch: LaunchCircuit,
  laminate: Laminate,
  frequenciesHz: Float64Array,
  ohms: number,
): Network {
  /** A series reactance (sign 1) or a shunt susceptance (−1), given by its time constant with both ports. */
  const lumped = (seconds: number, sign: number): Network =>
    reciprocalTwoPort(frequenciesHz, ohms, (hz) => {
      const passes = divide(ONE, complex(1, 2 * Math.PI * hz * seconds));
      const reflection = scale(subtract(ONE, passes), sign);
      return [reflection, passes, reflection];
    });
  const outwards = [
    lumped((launch.padFarads * ohms) / 2, -1),
    lumped(launch.pinHenries / ohms / 2, 1),
    reciprocalTwoPort(frequenciesHz, ohms, (hz) => [
      complex(0),
      polar(1, -2 * Math.PI * hz * launch.coaxSeconds),
      complex(0),
    ]),
  ];
  return outwards.reduce(
    (inner, outer) => embed(inner, [outer, null]),
    line(frequenciesHz, ohms, laminate, launch.feedMm),
  );
}

/** A port for which there is no launch stays bare. */
export function behindLaunches(
  device: Device,
  launches: readonly LaunchCircuit[],
  laminate: Laminate,
): Device {
  return (frequenciesHz) => {
    const network = device(frequenciesHz);
    return embed(
      network,
      network.referenceOhms.map((ohms, k) =>
        launches[k] ? launchHalf(launches[k], laminate, frequenciesHz, ohms) : null,
      ),
    );
  };
}

/** What lies between a coupon's feeds. The open is the bare board, so it has all four. */
export function couponDevice(
  { kind, extraLengthMm = 0 }: Coupon,
  laminate: Laminate,
  ohms: number,
): Device {
  return (frequenciesHz) => {
    if (kind === 'thru' || kind === 'line')
      return line(frequenciesHz, ohms, laminate, extraLengthMm);
    const ports = new Array<number>(kind === 'open' ? 4 : 2).fill(ohms);
    const reflection = kind === 'open' ? 1 : -1;
    return buildNetwork(frequenciesHz, ports, () =>
      ports.map((_, i) => ports.map((_, j) => complex(i === j ? reflection : 0))),
    );
  };
}
