/** Where data came from, as far as its header says. */
export interface Origin {
  readonly simulated: boolean;
  /** The analyzer's reply to `*IDN?`. */
  readonly instrument: string | null;
  /** `off` also where only some of the measured terms were corrected. */
  readonly correction: 'on' | 'off' | 'unknown';
  /** The kind of calibration, in the analyzer's words. */
  readonly calibration: string | null;
  /** ISO 8601 for our own captures; otherwise as the file has it. */
  readonly measuredAt: string | null;
}

/** The header lines that `readOrigin` turns back into the same record. */
export function originComments(origin: Origin): string[] {
  const fields = {
    Instrument: origin.instrument,
    Date: origin.measuredAt,
    Correction: origin.correction,
    Calibration: origin.calibration,
  };
  const lines = Object.entries(fields).flatMap(([key, value]) =>
    value === null ? [] : [`${key}: ${value}`],
  );
  return origin.simulated ? ['SIMULATED data, not a measurement', ...lines] : lines;
}

const SIMULATED = /\b(simulated|openEMS|HFSS|CST (microwave )?studio|Sonnet|IE3D|Momentum)\b/i;
const IDENTITY = /^(Agilent|Keysight|Hewlett|Rohde|Anritsu|Copper|CMT|Siglent)[^,]*(,[^,]*){3}$/i;
/** An ENA lists the state of each term as it saves, such as `S21:SOLT4(ON)` or `S21:NONE(--)`. */
const TERM_CORRECTION = /\bS\d\d\s*:\s*(\w+)\(([^)]*)\)/g;

/** Reads our own header lines, and those that Agilent and Keysight analyzers write. */
export function readOrigin(comments: readonly string[]): Origin {
  const lines = comments.map((line) => line.trim());
  const field = (key: string): string[] =>
    lines.flatMap((line) =>
      line.startsWith(`${key}:`) ? [line.slice(key.length + 1).trim()] : [],
    );
  const terms = lines.flatMap((line) => [...line.matchAll(TERM_CORRECTION)]);
  const states = [
    ...field('Correction').map((state) => state.toLowerCase()),
    ...terms.map(([, , state]) => (/^on/i.test(state) ? 'on' : 'off')),
  ];
  const isOn = states.includes('on') && !states.includes('unknown');
  const kinds = [...new Set([...field('Calibration'), ...terms.map(([, kind]) => kind)])];
  return {
    simulated: lines.some((line) => SIMULATED.test(line) && !/\bnot simulated\b/i.test(line)),
    instrument: field('Instrument').at(0) ?? lines.find((line) => IDENTITY.test(line)) ?? null,
    correction: states.includes('off') ? 'off' : isOn ? 'on' : 'unknown',
    calibration: kinds.length > 0 ? kinds.join(', ') : null,
    measuredAt: field('Date').at(0) ?? null,
  };
}
