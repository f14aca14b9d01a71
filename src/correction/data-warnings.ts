// Signs that the measurement, not the part, is at fault.
import { distance } from '../network/complex.js';
import { amplifies } from '../network/gain.js';
import { termName, termsInState, valueAt, type Network } from '../network/network.js';
import type { Noise } from '../network/noise.js';
import { drivenGain, excessGains, GROSS_ERROR, type Asymmetry } from '../network/physical.js';
import { provenanceOf } from '../network/provenance.js';
import { rangesWhere } from '../network/sweep.js';
import { crop } from '../network/transform.js';
import { formatFrequency, fromDb, toDb } from '../network/units.js';
import type { Warning } from '../network/warnings.js';
import { disagreementOf, type Disagreement } from './disagreement.js';
import type { RemovalError } from './fixture.js';
import { explainedGain } from './removal-error.js';

/** A disagreement of this size is worth a word, though it only widens the intervals. */
const NOTABLE = fromDb(0.2) - 1;
/** A poor calibration, with 30 dB of directivity and 26 dB of match, can show this much gain. More is no measurement of a passive part. */
const GROSS_GAIN = fromDb(-30) + fromDb(-26);

/** `network` is in role order, and so are the names of its terms. */
export function dataWarnings(
  network: Network,
  error: RemovalError | null,
  { noise, gains, asymmetries }: Disagreement,
  isReciprocal: boolean,
): Warning[] {
  const warnings: Warning[] = [];
  const { origin } = provenanceOf(network);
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
  return [
    ...warnings,
    ...mirrorWarnings(network, noise),
    ...passivityWarnings(network, error, gains),
    ...reciprocityWarnings(network, asymmetries, isReciprocal),
  ];
}

/** Rounding leaves less noise than this in a computed file. */
const MEASURED_NOISE = 1e-5;

/** Some programs for one-path analyzers fill in the reverse terms with copies. No two measurements have the same noise. */
function mirrorWarnings(network: Network, noise: Noise): Warning[] {
  if (network.ports !== 2 || provenanceOf(network).origin.simulated) return [];
  const isCopy = network.frequenciesHz.every(
    (_, k) => distance(valueAt(network, k, 0, 0), valueAt(network, k, 1, 1)) === 0,
  );
  if (!isCopy || !(noise([0, 0])(0) > MEASURED_NOISE)) return [];
  const message =
    'S22 is an exact copy of S11, so the second port was probably not measured, and a check on it only repeats that of the first.';
  return [{ code: 'mirrored-terms', message }];
}

export function passivityWarnings(
  network: Network,
  error: RemovalError | null,
  gains = disagreementOf(network, true).gains,
): Warning[] {
  const { frequenciesHz } = network;
  const unexplained = (point: number): number => gains[point] - explainedGain(error, point);
  // Gain that only the phases show is common where terms were measured apart, and leaves the levels sound.
  const isGross = (point: number): boolean =>
    unexplained(point) > GROSS_ERROR ||
    (gains[point] > 0 && drivenGain(network, point) - explainedGain(error, point) > GROSS_GAIN);
  let worst = -1;
  for (let point = 0; point < gains.length; point++) {
    const isWorse = gains[point] > (worst < 0 ? NOTABLE : gains[worst]);
    if (isWorse && unexplained(point) > NOTABLE) worst = point;
  }
  if (worst < 0) return [];
  const worstHz = frequenciesHz[worst];
  const [gain] = excessGains(crop(network, worstHz, worstHz), () => 0, 1e-6);
  const { applied } = provenanceOf(network);
  const advice =
    applied.fixture !== null
      ? 'Suspect that the fixture that was removed has more loss than the feeds of this board, or else the calibration.'
      : 'Suspect the calibration.';
  const found = `The data is not passive: at ${formatFrequency(worstHz, 4)} it gives out up to ${toDb(1 + gain).toFixed(2)} dB more than it takes in.`;
  const grossHz = rangesWhere(frequenciesHz, isGross);
  if (grossHz.length > 0) {
    const isCorrected = applied.fixture !== null || applied.calibration !== null;
    const withGain = [...gains.keys()].filter((point) => gains[point] > NOTABLE);
    const isAmplifier = amplifies(network, withGain);
    if (isAmplifier && network.ports > 2) {
      const message = `${found} The gain is one way, as an amplifier's is, and no kind of part fits an amplifier of more than two ports. To judge one path, save it as a two-port and write "part: amplifier" in the plan.`;
      return [{ code: 'not-passive', message, rangesHz: grossHz }];
    }
    const asAmplifier =
      network.ports === 2 && (!isCorrected || isAmplifier)
        ? ' If the part is meant to have gain, write "part: amplifier" in the plan.'
        : '';
    return [
      { code: 'not-passive', message: `${found} ${advice}${asAmplifier}`, rangesHz: grossHz },
    ];
  }
  const message = `${found} The intervals there are widened by that. ${advice}`;
  const rangesHz = rangesWhere(frequenciesHz, (point) => unexplained(point) > NOTABLE);
  return [{ code: 'not-passive', message, rangesHz, isOrdinary: true }];
}

function reciprocityWarnings(
  { frequenciesHz }: Network,
  asymmetries: readonly Asymmetry[],
  isReciprocal: boolean,
): Warning[] {
  const notable = asymmetries.filter(({ difference }) => difference > NOTABLE);
  if (notable.length === 0) return [];
  const { row, column, difference, point } = notable.reduce((a, b) =>
    b.difference > a.difference ? b : a,
  );
  const message = `The data is not reciprocal: ${termName(row, column)} and ${termName(column, row)} differ by ${difference.toFixed(3)} at ${formatFrequency(frequenciesHz[point], 4)}. Suspect the calibration, or a cable that moved.`;
  const gross = new Set(
    notable.filter((own) => own.difference > GROSS_ERROR).map((own) => own.point),
  );
  if (gross.size === 0) return [{ code: 'not-reciprocal', message, isOrdinary: true }];
  // No calibration is that far off, so a part that may be one-way is one.
  return isReciprocal
    ? [
        {
          code: 'not-reciprocal',
          message,
          rangesHz: rangesWhere(frequenciesHz, (k) => gross.has(k)),
        },
      ]
    : [];
}
