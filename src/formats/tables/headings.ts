// What a column's heading says. A heading is understood whole, or its column is not used.
import type { Term } from '../../network/network.js';
import { formatError, MIXED_MODE } from '../reading.js';

/** `level` is a magnitude whose scale is not stated, `loss` one in dB of either sign, and `phase` an angle with no unit. */
export type Component =
  'db' | 'ma' | 'level' | 'loss' | 'ri' | 'im' | 'deg' | 'rad' | 'phase' | 'vswr';

export interface Heading {
  /** The names or numbers of its term's ports, the receiving one first. */
  readonly ports: readonly [string, string] | null;
  /** Undefined where it does not say. */
  readonly part: Component | undefined;
  /** The term that a return loss or an insertion loss is, unless something says otherwise. */
  readonly usualTerm?: Term;
}

const MAX_LENGTH = 300;
const MIXED = /(?:^|[^a-z]|re|im|db|mag|ang)s(?:[dc][dcs]|s[dc])[_([]?\d/i;
const NOT_IN_A_WORD = String.raw`(?<=^|[^a-z]|re|im|real|imag|db|mag|ang|deg|phase)`;
/** `S(2,1)`, `S[2;1]`, `S[2][1]`, `St(Port2,Port1)`; `S2,1`, `S(2 1)`; and `S21`. */
const TERMS = new RegExp(
  String.raw`${NOT_IN_A_WORD}s(?:t?_?[([{]\s*([\w:.]+)\s*(?:[,;]|[)\]}]\s*[([{](?=\s*(?:port)?\d))\s*([\w:.]+)\s*[)\]}]|_?[([{]\s*(\d\d?) +(\d\d?)\s*[)\]}]|_?[([{]?\s*(\d\d?)\s*[,_]\s*(\d\d?)(?!\d)|_?[([{]?(\d)(\d)(?!\d))`,
  'gi',
);
/** HFSS ends a heading with the design's variables, or the solution's name. */
const VARIATION = /(?<=\]) - (?:\w+='[^']*' ?|\w+ : \w+ ?)+$/;

/** AWR ends one with its schematic's name, and people with a temperature. ADS may start a term with its dataset. */
const SOURCE = /(?<=\)) : [\w ]+$| @ ?-?\d+ ?°?[CFK]$|(?<=\()\w+\.\.(?=s\()/gi;

/** CST may follow each port with its first mode, and a term with the number of its run. */
const CST_COUNTERS = /(?<=^S\d\d?(?:(?:\(1\))?,\d\d?)?)\(1\)|(?<=^S[\d(),]+) \(\d+\)(?= \[|\/|$)/g;
/** HFSS writes `VSWR(1)`, and CST `VSWR1`. */
const VSWR_OF_PORT = /^vswr\(?(?:port)?(\d)\)?(?!\d)/i;

const WORDS: readonly (readonly [Component | 'linear' | 'nothing', RegExp])[] = [
  ['db', /^(db|db20|log|logmag|logm|mlog|magdb|dbmag)$/],
  ['linear', /^(lin|linear|linmag|mlin|u)$/],
  ['level', /^(abs|betrag|mag|magn|magnitude|ampl|amplitude|modulus)$/],
  ['loss', /^(loss|rl|il|returnloss|insertionloss|coupling|isolation)$/],
  ['vswr', /^v?swr$/],
  ['ri', /^(re|real)$/],
  ['im', /^(im|imag|imaginary)$/],
  ['deg', /^(°|deg|degs|degrees?|grad|phasedeg)$/],
  ['rad', /^(rad|radians?|phaserad)$/],
  ['phase', /^(phase|phas|ph|ang|angle|arg|cang|unwrap|unwrapped)$/],
  [
    'nothing',
    /^((trc|tr|trace|ch|channel|dut)\d*|gain|level|formatted|data|values?|part|in|of|meas|measured|sim|simulated|return|insertion|reflection|transmission|through|thru)$/,
  ],
];

export function refuseMixedMode(text: string, place: string): void {
  if (MIXED.test(text)) throw formatError(place, MIXED_MODE);
}

/** The ports of each term that a text names. */
export function portsNamedIn(text: string): (readonly [string, string])[] {
  return [...text.slice(0, MAX_LENGTH).matchAll(TERMS)].map((match) => {
    const [row, column] = match.slice(1).filter(Boolean);
    return [row, column];
  });
}

/** Null for anything but one part of one term: an expression, a counter, a delay, or a word that we do not know. */
export function readHeading(heading: string, place: string): Heading | null {
  if (heading.length > MAX_LENGTH) return null;
  refuseMixedMode(heading, place);
  const text = heading
    .replace(VARIATION, '')
    .replace(SOURCE, '')
    .replace(CST_COUNTERS, '')
    .replace(VSWR_OF_PORT, 'vswr s$1,$1')
    .toLowerCase();
  const named = portsNamedIn(text);
  const rest = text
    .replace(TERMS, ' \0 ')
    .replace(/^20 ?\*? ?log(10)?/, 'db')
    .replace(/\b(trace|channel) (?=\d)/g, '$1')
    .replace(
      /\/ ?(?=db\b|deg|rad|°|abs\b|arg\b|re\b|real|im\b|imag)|(?<=[a-z\0] ?)-(?= ?[a-z\0])/g,
      ' ',
    )
    .replaceAll('°', ' ° ');
  const words = rest.split(/[\s\0_:.,()[\]{}|]+/).filter(Boolean);
  const kinds = words.map((word) => WORDS.find(([, pattern]) => pattern.test(word))?.[0]);
  // A hyphen between two functions is a minus.
  if (named.length > 1 || kinds.includes(undefined) || /\) ?-/.test(text)) return null;
  const has = (kind: (typeof kinds)[number]): boolean => kinds.includes(kind);
  if (has('vswr')) {
    const isPlain = kinds.every((kind) =>
      ['vswr', 'nothing', 'linear', 'level'].includes(kind ?? ''),
    );
    const [row, column] = named.at(0) ?? [];
    return isPlain && row === column
      ? { ports: named.at(0) ?? null, part: 'vswr', usualTerm: [0, 0] }
      : null;
  }
  const groups = [
    has('ri'),
    has('im'),
    has('deg') || has('rad') || has('phase'),
    has('db') || has('linear') || has('level') || has('loss'),
  ];
  if (groups.filter(Boolean).length > 1 || (has('linear') && (has('db') || has('loss'))))
    return null;
  const ports = named.at(0) ?? null;
  // Of `ang_rad(S(2,1)) [deg]`, the unit at the end holds.
  if (groups[2])
    return { ports, part: kinds.findLast((kind) => kind === 'deg' || kind === 'rad') ?? 'phase' };
  if (has('loss'))
    return {
      ports,
      part: 'loss',
      usualTerm: /return|\brl\b/.test(rest)
        ? [0, 0]
        : /insertion|transmission|\bil\b/.test(rest)
          ? [1, 0]
          : undefined,
    };
  if (has('db')) return { ports, part: 'db' };
  // As a function or as a unit, `mag` is linear in every program that writes it.
  if (has('linear') || /\b(mag|abs) ?\(|[([]mag[)\]]/.test(text)) return { ports, part: 'ma' };
  return {
    ports,
    part:
      has('level') || text.includes('|')
        ? 'level'
        : kinds.find((kind) => kind === 'ri' || kind === 'im'),
  };
}

const FREQUENCY_HEADING =
  /^(?:(?:f|freq|frequency|frequencies|frequenz|stimulus)\d* ?(?:in |real ?)?(?:[kmgt]?hz)?|[kmgt]?hz)$/;

export function isFrequencyHeading(heading: string): boolean {
  return (
    heading.length <= MAX_LENGTH &&
    FREQUENCY_HEADING.test(
      heading
        .toLowerCase()
        .replace(/[\s_:./()[\]{}#%-]+/g, ' ')
        .trim(),
    )
  );
}
