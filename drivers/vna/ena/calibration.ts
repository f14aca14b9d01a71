import { UNCORRECTED, type TermCalibration } from '../correction.js';

/** From a trace's reply to `CORR:TYPE?`, such as `SOLT4,1,2,3,4`; null where there is no such query. */
export function calibrationOf(name: string, type: string | null): TermCalibration {
  const [kind, ...fields] = (type ?? '').toUpperCase().split(/\s*,\s*/);
  const ports = fields.map(Number).filter((port) => port > 0);
  const covers = ports.length === 0 || [name[1], name[2]].every((p) => ports.includes(Number(p)));
  if (kind === 'NONE' || !covers) return UNCORRECTED;
  if (/^(SOLT|TRL)\d$/.test(kind)) return { state: 'full', kind };
  return { state: /^(RESP[OST]|ERES)$/.test(kind) ? 'response' : 'unknown', kind };
}
