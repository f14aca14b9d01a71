import type { Origin } from '../../src/network/origin.js';
import type { Warning } from '../../src/network/warnings.js';

/** How the analyzer has corrected one term. */
export interface TermCalibration {
  /** `unknown` where correction is on, but may not cover this term. */
  readonly state: 'full' | 'response' | 'none' | 'unknown';
  /** In the analyzer's words, such as `SOLT4`. */
  readonly kind: string | null;
}

export const UNCORRECTED: TermCalibration = { state: 'none', kind: null };

interface CorrectionState extends Pick<Origin, 'correction' | 'calibration'> {
  readonly warnings: readonly Warning[];
}

/** A switch says nothing of which ports are covered, so each term's own state decides. */
export function judgeCorrection(
  terms: readonly (TermCalibration & { readonly name: string })[],
): CorrectionState {
  const inState = (wanted: TermCalibration['state']): string[] =>
    terms.filter(({ state }) => state === wanted).map(({ name }) => name);
  const raw = inState('none');
  const kinds = terms.flatMap(({ state, kind }) => (state !== 'none' && kind ? [kind] : []));
  const calibration = [...new Set(kinds)].join(', ') || null;
  if (raw.length > 0) {
    const scope = raw.length < terms.length ? ` for ${raw.join(' ')}` : '';
    const message = `ERROR CORRECTION IS OFF${scope}: the data includes the cables and the analyzer's own errors. Calibrate every port that is used, and capture again.`;
    return { correction: 'off', calibration, warnings: [{ code: 'correction-off', message }] };
  }
  if (inState('unknown').length > 0) {
    const message =
      'Correction is switched on, but the analyzer does not say which ports it covers. Check that on its screen.';
    return {
      correction: 'unknown',
      calibration,
      warnings: [{ code: 'correction-unknown', message }],
    };
  }
  const message = `The calibration (${calibration}) is in part a response calibration, which leaves mismatch in the data. A full SOLT or TRL calibration removes it.`;
  const isResponse = inState('response').length > 0;
  const warnings: Warning[] = isResponse ? [{ code: 'response-calibration', message }] : [];
  return { correction: 'on', calibration, warnings };
}
