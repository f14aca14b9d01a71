// An amplifier's gain, told from the gain that a wrong correction adds, which is alike both ways.
import { magnitude } from './complex.js';
import { valueAt, type Network } from './network.js';
import { fromDb } from './units.js';

/** An amplifier has at least 3 dB of gain one way, and 6 dB less the other. */
const AMPLIFIER = { gain: fromDb(3), oneWay: fromDb(6) };

/** The ports whose wave is amplified. All outputs count together, as a pair shares its gain between two. */
export function amplifiedInputs(network: Network, point: number): number[] {
  const ports = Array.from({ length: network.ports }, (_, k) => k);
  const size = (row: number, column: number): number =>
    row === column ? 0 : magnitude(valueAt(network, point, row, column));
  return ports.filter((input) => {
    const forward = Math.hypot(...ports.map((output) => size(output, input)));
    const back = Math.hypot(...ports.map((output) => size(input, output)));
    return forward > Math.max(AMPLIFIER.gain, AMPLIFIER.oneWay * back);
  });
}

/** Whether the gain at most of these points is an amplifier's. */
export function amplifies(network: Network, pointsWithGain: readonly number[]): boolean {
  const oneWay = pointsWithGain.filter((point) => amplifiedInputs(network, point).length > 0);
  return oneWay.length > pointsWithGain.length / 2;
}
