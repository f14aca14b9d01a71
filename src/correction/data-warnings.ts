// Signs that the measurement, not the part, is at fault.
import type { RemovalError } from './fixture.js';
import { passivityWarnings, SOUND_DATA_TOLERANCE } from './removal-error.js';
import type { Warning } from '../network/warnings.js';
import { termName, termsInState, type Network } from '../network/network.js';
import type { Origin } from '../network/origin.js';
import { worstAsymmetry } from '../network/physical.js';
import { formatFrequency } from '../network/units.js';

/** `network` is in role order, and so are the names of its terms. */
export function dataWarnings(
  network: Network,
  origin: Origin,
  error: RemovalError | null,
): Warning[] {
  const warnings: Warning[] = [];
  const at = (point: number): string => formatFrequency(network.frequenciesHz[point], 4);
  if (origin.correction === 'off') {
    warnings.push({
      code: 'correction-off',
      message:
        'Error correction was off, so the data includes the cables and the analyzer. Calibrate and measure again.',
    });
  }
  const unmeasured = termsInState(network, 'unmeasured');
  if (unmeasured.length > 0) {
    warnings.push({
      code: 'unmeasured-terms',
      message: `Never measured: ${unmeasured.join(', ')}. Zeros or -200 dB are taken as missing, not as perfect isolation or match.`,
    });
  }
  warnings.push(...passivityWarnings(network, error));
  const asymmetry = worstAsymmetry(network);
  if (asymmetry && asymmetry.difference > SOUND_DATA_TOLERANCE) {
    const { row, column, difference, point } = asymmetry;
    warnings.push({
      code: 'not-reciprocal',
      message: `The data is not reciprocal: ${termName(row, column)} and ${termName(column, row)} differ by ${difference.toFixed(3)} at ${at(point)}. Suspect the calibration, or a cable that moved.`,
    });
  }
  return warnings;
}
