// The sign that a correction has taken off more delay than there was.
import type { Network } from '../network/network.js';
import { phaseOf, traceOf, typicalDelaySeconds } from '../network/trace.js';
import { hasTerm } from './standards.js';

/** An open end's fringing, or noise, can overshoot by less. */
const MAX_OVERSHOOT_SECONDS = 15e-12;
const STRONG_POWER = 0.1;

export function isNegativeDelay(seconds: number): boolean {
  return seconds <= -MAX_OVERSHOOT_SECONDS;
}

/** Nothing passive gives out a wave before it has come in. Null unless the strongest path does. */
export function negativeDelaySeconds(network: Network): number | null {
  const { frequenciesHz, ports, s } = network;
  const powerOf = (row: number): number => {
    let sum = 0;
    for (let i = 2 * row * ports; i < s.length; i += 2 * ports * ports)
      sum += s[i] ** 2 + s[i + 1] ** 2;
    return row > 0 && hasTerm(network, row, 0) ? sum / frequenciesHz.length : 0;
  };
  const powers = network.referenceOhms.map((_, row) => powerOf(row));
  if (Math.max(...powers) < STRONG_POWER) return null;
  const trace = traceOf(network, powers.indexOf(Math.max(...powers)), 0);
  if (!isNegativeDelay(typicalDelaySeconds(frequenciesHz, trace))) return null;
  const { delaySeconds } = phaseOf(frequenciesHz, trace);
  return isNegativeDelay(delaySeconds) ? delaySeconds : null;
}
