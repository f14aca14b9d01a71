import { inPieces, kernels } from '../network/kernels.js';
import type { Warning } from '../network/warnings.js';
import type { Network } from '../network/network.js';
import { DEGREES_PER_RADIAN, formatFrequency, toDb } from '../network/units.js';
import { polarToRectangular } from './polar.js';
import { formatError, type Reading, type ReadOptions, type ValueFormat } from './reading.js';

/** Names the file and line that a point, or one of its numbers, came from. */
export type PlaceOf = (index: number) => string;

/** Far above any real value, and low enough that products of values stay finite. */
const LARGEST = 1e30;

/** 1.1 GHz is a whole number of hertz, which the product of 1.1 and 1e9 just misses. */
export function toHz(value: number, hzPerUnit: number): number {
  if (hzPerUnit === 1) return value;
  const hz = value * hzPerUnit;
  return Math.abs(Math.round(hz) - hz) <= hz * 2 * Number.EPSILON ? Math.round(hz) : hz;
}

/** Turns pairs of numbers into real and imaginary parts, in place. */
export function toRectangular(pairs: Float64Array, format: ValueFormat, placeOf: PlaceOf): void {
  for (let i = 0; format === 'ma' && i < pairs.length; i += 2) {
    if (pairs[i] < 0) {
      throw formatError(
        placeOf(i),
        `the magnitude ${pairs[i]} is negative, so the values cannot be magnitudes and angles. Correct the header: they may be in dB, or real and imaginary parts.`,
      );
    }
  }
  if (format !== 'ri') polarToRectangular(pairs, format === 'db');
  inPieces(pairs, 2, (at, end) => {
    if (kernels.areSmaller(at, end, LARGEST)) return;
    const i = pairs.findIndex((value) => !(Math.abs(value) < LARGEST));
    throw formatError(
      placeOf(i),
      `a value here is ${Number.isNaN(pairs[i]) ? 'not a number' : 'infinite or far too large'}. Measure it again.`,
    );
  });
}

/** The pair of numbers that stands for a value in a file. */
export function fromRectangular(re: number, im: number, format: ValueFormat): [number, number] {
  if (format === 'ri') return [re, im];
  const size = Math.hypot(re, im);
  return [format === 'db' ? toDb(size) : size, Math.atan2(im, re) * DEGREES_PER_RADIAN];
}

/** Makes the frequencies strictly rising: a falling sweep is turned, and a join's repeat dropped. */
export function orderSweep(network: Network, placeOf: PlaceOf, options: ReadOptions): Reading {
  const hz = network.frequenciesHz;
  let isRising = true;
  for (let i = 0; i < hz.length; i++) {
    if (!(hz[i] >= 0 && hz[i] < LARGEST)) {
      throw formatError(placeOf(i), `${hz[i]} Hz cannot be a frequency. Correct the file.`);
    }
    if (i > 0 && hz[i] <= hz[i - 1]) isRising = false;
  }
  if (isRising) return { network, warnings: [] };

  const direction = Math.sign((hz.find((value) => value !== hz[0]) ?? hz[0]) - hz[0]);
  const turn = hz.findIndex((value, i) => i > 0 && (value - hz[i - 1]) * direction < 0);
  if (turn > 0 && !options.sortFrequencies) {
    throw formatError(
      placeOf(turn),
      `the frequency turns back from ${formatFrequency(hz[turn - 1])} to ${formatFrequency(hz[turn])}. If the file holds several sweeps of one device, give --sort-frequencies to merge them.`,
    );
  }
  const stride = network.ports ** 2 * 2;
  const kept: number[] = [];
  const repeats: number[] = [];
  let difference = 0;
  for (const point of [...hz.keys()].sort((a, b) => hz[a] - hz[b])) {
    const last = kept.at(-1);
    if (last === undefined || hz[last] !== hz[point]) {
      kept.push(point);
      continue;
    }
    repeats.push(point);
    for (let i = 0; i < stride; i += 2) {
      const [a, b] = [last * stride + i, point * stride + i];
      const gap = Math.hypot(network.s[a] - network.s[b], network.s[a + 1] - network.s[b + 1]);
      difference = Math.max(difference, gap);
    }
  }
  if (repeats.length >= kept.length && !options.sortFrequencies) {
    throw formatError(
      placeOf(repeats[0]),
      `${repeats.length} of the ${hz.length} frequencies are repeats, as in a time or power sweep, or where too few digits were saved. Save a frequency sweep, or give --sort-frequencies to keep the first of each.`,
    );
  }
  const s = new Float64Array(kept.length * stride);
  kept.forEach((point, i) => {
    s.set(network.s.subarray(point * stride, (point + 1) * stride), i * stride);
  });
  const warnings: Warning[] = repeats.slice(0, 1).map((point) => ({
    code: 'repeated-frequency',
    message: `${placeOf(point)}: ${formatFrequency(hz[point])} is repeated${repeats.length > 1 ? ` (one of ${repeats.length} repeats)` : ''}. The first reading is kept; the other differs by up to ${Number(difference.toPrecision(2))}.`,
  }));
  const frequenciesHz = Float64Array.from(kept, (point) => hz[point]);
  return { network: { ...network, frequenciesHz, s }, warnings };
}

export function checkReferences(ohms: readonly number[], ports: number, place: string): void {
  if (ohms.length === ports && ohms.every((value) => value > 1e-9 && value < 1e12)) return;
  throw formatError(
    place,
    `the reference impedance reads ${ohms.slice(0, 8).join(', ') || 'nothing'}, but each of the ${ports} ports needs one above 0 Ω. Correct it.`,
  );
}
