// What a network shows against itself, beyond its noise: gain, and paths that differ each way.
import { termState, type Network } from '../network/network.js';
import { EXPLAINED_SIGMAS, noiseOf, type Noise } from '../network/noise.js';
import { asymmetries, excessGains, type Asymmetry } from '../network/physical.js';
import { fromDb } from '../network/units.js';

export interface Disagreement {
  readonly noise: Noise;
  /** At each point, how far the gain lies above 1; mostly 0. */
  readonly gains: Float64Array;
  readonly asymmetries: readonly Asymmetry[];
}

/** A share of a term that no report could show: half of 0.01 dB. */
export const NEGLIGIBLE_SHARE = fromDb(0.005) - 1;

export function disagreementOf(network: Network, isPassive: boolean): Disagreement {
  const noise = noiseOf(network);
  // The main path has the most trace noise, so it stands for all the terms.
  const hasPath = network.ports > 1 && termState(network, 1, 0) !== 'unmeasured';
  const sigma = noise([hasPath ? 1 : 0, 0]);
  // Noise alone lifts the largest singular value of n ports by about 2√n standard deviations.
  const gainSigmas = EXPLAINED_SIGMAS + 2 * Math.sqrt(network.ports);
  // What the quieter of two places explains needs no closer look, which spares a lot most of its estimates.
  const count = network.frequenciesHz.length;
  const quietSigma = Math.min(sigma(count >> 2), sigma((3 * count) >> 2));
  return {
    noise,
    gains: isPassive
      ? excessGains(network, (point) => Math.max(NEGLIGIBLE_SHARE, gainSigmas * sigma(point)))
      : new Float64Array(network.frequenciesHz.length),
    // A difference has the noise of two terms, and of two parts of each.
    asymmetries: asymmetries(
      network,
      (point) => 2 * EXPLAINED_SIGMAS * sigma(point),
      2 * EXPLAINED_SIGMAS * quietSigma,
    ),
  };
}
