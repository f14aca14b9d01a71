import { valuesOf } from './header-table.js';
import { isSaidSimulated, SIMULATED_MARK } from './simulated.js';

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
  return origin.simulated ? [SIMULATED_MARK, ...lines] : lines;
}

const IDENTITY = /^(Agilent|Keysight|Hewlett|Rohde|Anritsu|Copper|CMT|Siglent)[^,]*(,[^,]*){3}$/i;
/** An ENA lists the state of each term as it saves, such as `S21:SOLT4(ON)` or `S21:NONE(--)`. */
const ENA_TERM = /\b(S\d\d)\s*:\s*(\w+)\(([^)]{0,20})\)/g;
/** A PNA lists `S21(Full 2 Port(1,2))` or `S21(Off)`, from its `Correction:` line on. */
const PNA_TERM = /\b(S[dcs]{0,2}\d\d)\(((?:[^()]|\([^()]{0,40}\)){0,80})\)/g;
const BLANK_TERMS = 'Blank in the file as saved';
/** These lines name files and units, and a name says nothing sure about the data. */
const PART = /^(Ports [\d,]+ from |Unit: "|Carried warning:)/;

/** A FieldFox starts with `Agilent N9923A: A.05.17`, and gives its serial number on a line of its own. */
function handheldIdentity(lines: readonly string[]): string | null {
  const match = lines
    .map((line) => /^((?:Agilent|Keysight)[\w ]*?) (\w+): (\S+)$/.exec(line))
    .find(Boolean);
  const serial = lines
    .find((line) => line.startsWith('Serial:'))
    ?.slice('Serial:'.length)
    .trim();
  return match ? [match[1], match[2], serial ?? '', match[3]].join(',') : null;
}

interface TermCorrection {
  readonly term: string;
  readonly kind: string;
  readonly isOn: boolean;
}

function termCorrections(lines: readonly string[]): TermCorrection[] {
  let isInList = false;
  return lines.flatMap((line) => {
    const ena = [...line.matchAll(ENA_TERM)].map(([, term, kind, state]) => ({
      term,
      kind,
      isOn: /^on/i.test(state),
    }));
    isInList = line.startsWith('Correction:') || (isInList && /^S[dcs]{0,2}\d\d\(/.test(line));
    if (!isInList) return ena;
    const pna = [...line.matchAll(PNA_TERM)].map(([, term, kind]) => ({
      term,
      kind: kind.trim(),
      isOn: !/^\s*(off|none|no cor|uncor|-*\s*$)/i.test(kind),
    }));
    return [...ena, ...pna];
  });
}

/**
 * An analyzer lists a term that it never measured as uncorrected. This line, if one is needed, tells
 * `readOrigin` to pass over such terms. It uses the header's own port numbers, so it stays true when
 * the ports are reordered.
 */
export function blankTermComments(comments: readonly string[], blank: readonly string[]): string[] {
  if (blank.length === 0 || comments.some((line) => line.startsWith(BLANK_TERMS))) return [];
  const listed = termCorrections(comments).filter(
    ({ term, isOn }) => !isOn && blank.includes(term),
  );
  return listed.length > 0 ? [`${BLANK_TERMS}: ${listed.map(({ term }) => term).join(' ')}`] : [];
}

function overall(states: readonly string[]): Origin['correction'] {
  if (states.includes('off')) return 'off';
  return states.includes('on') && !states.includes('unknown') ? 'on' : 'unknown';
}

function distinct(values: readonly (string | null)[], separator: string): string | null {
  return [...new Set(values.filter((value) => value))].join(separator) || null;
}

/** Reads our own header lines, and those of Agilent, Keysight, Anritsu and R&S analyzers. */
export function readOrigin(comments: readonly string[]): Origin {
  const lines = comments.map((line) => line.trim()).filter((line) => !PART.test(line));
  const field = (key: string): string[] => valuesOf(lines, key);
  const blank = new Set(field(BLANK_TERMS).flatMap((names) => names.split(' ')));
  const terms = termCorrections(lines).filter(({ term }) => !blank.has(term));
  const states = [
    ...field('Correction').map((state) => state.toLowerCase()),
    ...terms.map(({ isOn }) => (isOn ? 'on' : 'off')),
    ...(lines.includes('CORRECTED.DATA') ? ['on'] : []),
    ...lines.flatMap((line) => /^RF\.CORRECTION\.(ON|OFF)$/.exec(line)?.[1].toLowerCase() ?? []),
    // A FieldFox's table has "CORRECTION1 ON U" for each trace.
    ...lines.flatMap((line) => /^CORRECTION\d* (ON|OFF)\b/.exec(line)?.[1].toLowerCase() ?? []),
    ...(lines.some((line) => /^(RAW|UNCORRECTED)\.DATA$/.test(line)) ? ['off'] : []),
  ];
  const kinds = [...field('Calibration'), ...field('RF.CORRECTION'), ...terms.map((t) => t.kind)];
  // Our own calibration comes after whatever the analyzer wrote.
  const ours = field('Applied calibration').at(0) ?? null;
  return {
    simulated: isSaidSimulated(lines),
    instrument:
      field('Instrument').at(0) ??
      lines.find((line) => IDENTITY.test(line)) ??
      handheldIdentity(lines),
    correction: ours === null ? overall(states) : 'on',
    calibration: ours ?? distinct(kinds, ', '),
    measuredAt: [...field('Date'), ...field('Created'), ...field('Date and time')].at(0) ?? null,
  };
}

/** The origin of data put together from parts, which is no better than that of its worst part. */
export function mergeOrigins(parts: readonly Origin[]): Origin {
  const all = (key: 'instrument' | 'calibration'): (string | null)[] => parts.map((p) => p[key]);
  return {
    simulated: parts.some((part) => part.simulated),
    instrument: distinct(all('instrument'), '; '),
    correction: overall(parts.map((part) => part.correction)),
    calibration: distinct(all('calibration'), ', '),
    measuredAt: parts.find((part) => part.measuredAt !== null)?.measuredAt ?? null,
  };
}
