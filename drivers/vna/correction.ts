import type { Warning } from '../../src/network/warnings.js';
import type { Origin } from '../../src/network/origin.js';

export interface Correction extends Pick<Origin, 'correction' | 'calibration'> {
  readonly warnings: readonly Warning[];
}

/** A term by its name on the analyzer, with the reply to `CORR:TYPE?` for its trace. */
export interface TermType {
  readonly name: string;
  readonly type: string | null;
}

const KNOWN_KIND = /^(SOLT\d|TRL\d|RESP[OST]|ERES)$/;

/** The switch alone says nothing of which ports are covered, so each term's own type decides. */
export function judgeCorrection(isSwitchedOn: boolean, terms: readonly TermType[]): Correction {
  const parsed = terms.map(({ name, type }) => {
    const [kind, ...fields] = (type ?? '').toUpperCase().split(/\s*,\s*/);
    const ports = fields.map(Number).filter((port) => port > 0);
    const covers = ports.length === 0 || [name[1], name[2]].every((p) => ports.includes(Number(p)));
    return { name, kind, isCorrected: kind !== 'NONE' && covers };
  });
  const raw = parsed.filter(({ isCorrected }) => !isCorrected).map(({ name }) => name);
  const kinds = [...new Set(parsed.filter((term) => term.isCorrected).map(({ kind }) => kind))];
  const calibration = (isSwitchedOn && kinds.join(', ')) || null;
  if (!isSwitchedOn || raw.length > 0) {
    const scope = isSwitchedOn && raw.length < terms.length ? ` for ${raw.join(' ')}` : '';
    const message = `ERROR CORRECTION IS OFF${scope}: the data includes the cables and the analyzer's own errors. Calibrate every port that is used, and capture again.`;
    return { correction: 'off', calibration, warnings: [{ code: 'correction-off', message }] };
  }
  if (!kinds.every((kind) => KNOWN_KIND.test(kind))) {
    const message =
      'Correction is switched on, but the analyzer does not say which ports it covers. Check that on its screen.';
    return {
      correction: 'unknown',
      calibration,
      warnings: [{ code: 'correction-unknown', message }],
    };
  }
  const message = `The calibration (${calibration}) is in part a response calibration, which leaves mismatch in the data. A full SOLT or TRL calibration removes it.`;
  const isResponse = kinds.some((kind) => /^(RESP|ERES)/.test(kind));
  const warnings: Warning[] = isResponse ? [{ code: 'response-calibration', message }] : [];
  return { correction: 'on', calibration, warnings };
}
