// What sets a real part and a real measurement apart from the ideal. All pure.
import { interpolate } from '../../src/network/interpolate.js';
import type { Device, Network } from '../../src/network/network.js';
import { gaussian } from '../../src/network/random.js';
import { addDelays } from '../../src/network/transform.js';
import { fromDb } from '../../src/network/units.js';

export interface Impairments {
  /** Every feature moves up in frequency by this much. */
  readonly stretchPercent?: number;
  /** Of every path, in and out, at 1 GHz. It grows as √f, like conductor loss. */
  readonly lossDb?: number;
  /** One way, at each port. */
  readonly feedDelaySeconds?: number;
}

/**
 * A good part, though not a perfect one. An overcoupled design peaks at the very top of its coupling
 * window, so the loss also keeps noise from breaking the passband there.
 */
export const TYPICAL_PART: Required<Impairments> = {
  stretchPercent: 2,
  lossDb: 0.08,
  feedDelaySeconds: 25e-12,
};

export function impair(device: Device, impairments: Impairments): Device {
  const { stretchPercent = 0, lossDb = 0, feedDelaySeconds = 0 } = impairments;
  return (frequenciesHz) => {
    const ideal = device(frequenciesHz.map((hz) => hz / (1 + stretchPercent / 100)));
    const stride = ideal.ports ** 2 * 2;
    const gains = frequenciesHz.map((hz) => fromDb(-lossDb * Math.sqrt(hz / 1e9)));
    const s = ideal.s.map((value, i) => value * gains[Math.floor(i / stride)]);
    const delays = ideal.referenceOhms.map(() => feedDelaySeconds);
    return addDelays({ ...ideal, frequenciesHz, s }, delays);
  };
}

/** A file as a device. It holds its end values beyond its span, where a stretch may reach. */
export function networkDevice(network: Network): Device {
  const [lowHz, highHz] = [network.frequenciesHz[0], network.frequenciesHz.at(-1) ?? 0];
  return (frequenciesHz) => {
    const within = frequenciesHz.map((hz) => Math.min(highHz, Math.max(lowHz, hz)));
    return { ...interpolate(network, within), frequenciesHz };
  };
}

/** Real and imaginary parts with Gaussian noise. `floorDb` is the RMS magnitude of the complex noise. */
export function noisyValues(
  values: Float64Array,
  floorDb: number,
  random: () => number,
): Float64Array {
  const sigma = fromDb(floorDb) / Math.SQRT2;
  return values.map((value) => value + sigma * gaussian(random));
}

/** `random` is a `seededRandom`. Terms that are not complex stay as they are. */
export function addNoise(network: Network, floorDb: number, random: () => number): Network {
  const { s, terms } = network;
  const isComplex = (i: number): boolean => terms[(i >> 1) % terms.length] === 'complex';
  const noisy = noisyValues(s, floorDb, random);
  return { ...network, s: noisy.map((value, i) => (isComplex(i) ? value : s[i])) };
}
