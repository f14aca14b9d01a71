// The pieces that the kinds' sample parts are built from.
import type { Matrix } from '../network/matrix.js';
import { buildNetwork, type Device } from '../network/network.js';
import { fromDb } from '../network/units.js';
import { bestBy } from './guess-tools.js';
import type { KindVariant } from './variant.js';

/** What a plan says of the part that the simulator is to play. */
export interface SampleOrder extends KindVariant {
  readonly ports: number;
  readonly z0Ohms: number;
  readonly bandsHz: readonly number[];
  /** Stands for a band where there is none. */
  readonly middleHz: number;
  /** Those of the first band or range: the criteria by their fields, and the limits by their keys. */
  readonly criteria: Partial<Record<string, number>>;
  readonly limitOf: (key: string) => number | undefined;
}

/** Of the terms that should be zero, in a wideband part. */
export const LEAK = fromDb(-35);

/** `matrixFor` is given the frequency over that of the nearest band. */
export function sampleDevice(
  { ports, z0Ohms, bandsHz, middleHz }: SampleOrder,
  matrixFor: (ratio: number) => Matrix,
): Device {
  const ratioAt = (hz: number): number =>
    hz / (bestBy(bandsHz, (bandHz) => -Math.abs(Math.log(bandHz / hz))) ?? middleHz);
  return (frequenciesHz) =>
    buildNetwork(frequenciesHz, new Array<number>(ports).fill(z0Ohms), (hz) =>
      matrixFor(ratioAt(Math.max(hz, 1))),
    );
}

/** f/f0 − f0/f, which is what a resonator sees. */
export function detuning(ratio: number): number {
  return ratio - 1 / ratio;
}
