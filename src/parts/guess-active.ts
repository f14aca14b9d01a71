// An amplifier of more than two ports, for which there is no kind.
import { amplifiedInputs, amplifies } from '../network/gain.js';
import type { PortPairs } from '../network/mixed-mode.js';
import type { Network } from '../network/network.js';
import { toDb } from '../network/units.js';
import { magnitude } from '../network/complex.js';
import { valueAt } from '../network/network.js';
import { LEAST_GAIN_DB, LIKELIHOOD, portNumbersUpTo, type Guess } from './guess-tools.js';
import { highestOf } from './humps.js';

export function guessActive(network: Network): Guess | null {
  if (network.ports <= 2) return null;
  const ports = portNumbersUpTo(network.ports);
  const size = (point: number, to: number, from: number): number =>
    to === from ? 0 : magnitude(valueAt(network, point, to - 1, from - 1));
  const gainsDb = Array.from(network.frequenciesHz, (_, point) =>
    highestOf(ports.map((from) => toDb(Math.hypot(...ports.map((to) => size(point, to, from)))))),
  );
  const withGain = [...gainsDb.keys()].filter((point) => gainsDb[point] > LEAST_GAIN_DB);
  if (!amplifies(network, withGain)) return null;
  const peak = gainsDb.indexOf(highestOf(gainsDb));
  const inputs = amplifiedInputs(network, peak).map((input) => input + 1);
  const outputs = ports
    .filter((port) => !inputs.includes(port))
    .sort((a, b) => size(peak, b, inputs[0] ?? 1) - size(peak, a, inputs[0] ?? 1));
  const differential: PortPairs | undefined =
    inputs.length === 2 && outputs.length === 2 && !network.terms.includes('magnitude')
      ? [
          [inputs[0], inputs[1]],
          [outputs[0], outputs[1]],
        ]
      : undefined;
  return {
    part: 'any',
    ports,
    differential,
    bandsHz: [],
    rangesHz: [],
    reason: differential
      ? `it is a differential or a dual amplifier, with gain from ports ${differential.join(' to ports ')}`
      : `it is an amplifier with ${network.ports} ports`,
    likelihood: LIKELIHOOD.certain,
    doubts: [
      'No kind fits an amplifier of more than two ports, so it was taken as "any". Its gain shows as a negative insertion loss.',
    ],
  };
}
