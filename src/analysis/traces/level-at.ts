import { VnaCompareError } from '../../network/errors.js';
import { markBlankTerms, termNamed, type Network } from '../../network/network.js';
import { sampleAt } from '../../network/sweep.js';
import { orNull } from './series.js';
import { levelSeries } from './traces.js';

/** A term such as `S21` in dB, linear in dB between points. Null where it was not measured. */
export function dbAt(network: Network, term: string, frequencyHz: number): number | null {
  const found = termNamed(network, term.toUpperCase());
  if (!found)
    throw new VnaCompareError(
      'usage',
      `"${term}" is not a term of this ${network.ports}-port. Give one such as S11.`,
    );
  return orNull(
    sampleAt(network.frequenciesHz, levelSeries(markBlankTerms(network), found), frequencyHz),
  );
}
