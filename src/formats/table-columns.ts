import type { Warning } from '../network/warnings.js';
import { termName } from '../network/network.js';
import { DEGREES_PER_RADIAN } from '../network/units.js';
import { formatError, quote, type ReadOptions, type ValueFormat } from './reading.js';
import { givenTerms, sweepDifference, termIn, type Term, type Trace } from './traces.js';

/** A column of a table, other than its frequencies. */
export interface Column {
  readonly heading: string;
  readonly frequenciesHz: readonly number[];
  readonly values: readonly number[];
  readonly lines: readonly number[];
  /** What to say, if the column is used, about a cell that is not a number. */
  readonly fault?: Error;
}

/** The first that matches decides, so that `Log Mag(dB)` is dB and `Phase(rad)` radians. */
const PARTS = [
  ['other', /delay|swr|ohm|Ω|dbm|loss|\bmem|\btemp|(?:°|deg) ?[CF]\b/i],
  ['rad', /\brad/i],
  ['deg', /deg|phase|\bang|\barg|°/i],
  ['db', /db|log/i],
  ['im', /\bim(ag|aginary)?\b/i],
  ['ri', /\bre(al)?\b/i],
  ['ma', /mag|\blin|\babs|\bampl/i],
] as const;

type Part = (typeof PARTS)[number][0];

interface Labelled extends Column {
  readonly term: Term | null;
  readonly part: Part | undefined;
}

/** A term's first column, and the one with its phase or imaginary part. */
interface Group {
  readonly first: Labelled;
  second?: Labelled;
}

function label(column: Column, name: string): Labelled {
  const words = column.heading.replace(/s_?\d\d|[_\d]/gi, ' ');
  const part = PARTS.find(([, pattern]) => pattern.test(words))?.[0];
  return { ...column, term: termIn(column.heading, name), part };
}

/** Works out from the headings which columns make up which term. */
export function tracesOf(
  columns: readonly Column[],
  name: string,
  options: ReadOptions,
): { traces: Trace[]; warnings: Warning[] } {
  // A column of remarks, or an empty one, holds no trace unless its heading says that it does.
  const labelled = columns
    .map((column) => label(column, name))
    .filter(({ term, part, values }) => term ?? part ?? !values.every(Number.isNaN));
  const hasNames = labelled.some(({ term }) => term !== null);
  const isOneColumnEach = options.values !== 'ri' && options.terms?.length === labelled.length;
  const groups: Group[] = [];
  const skipped: Labelled[] = [];
  const seconds: Labelled[] = [];
  labelled.forEach((column, i) => {
    const { term, part } = column;
    const last = groups.at(-1);
    const isOpen =
      last !== undefined && last.first === labelled[i - 1] && last.first.lines === column.lines;
    const isSecond = part === 'im' || part === 'deg' || part === 'rad';
    const isTwin = isOpen && !part && !last.first.part && String(term) === String(last.first.term);
    if (isOpen && ((isSecond && !term) || (isTwin && (hasNames || !isOneColumnEach)))) {
      last.second = column;
    } else if (part === 'other' || (!term && (hasNames || isSecond))) skipped.push(column);
    else if (isSecond) seconds.push(column);
    else groups.push({ first: column });
  });
  // A named phase may stand anywhere, even in a block of its own.
  for (const column of seconds) {
    const group = groups.find(
      ({ first, second }) =>
        !second &&
        String(first.term) === String(column.term) &&
        (first.part === undefined || (first.part === 'ri') === (column.part === 'im')),
    );
    if (group) group.second = column;
    else skipped.push(column);
  }
  const given = hasNames || groups.length === 0 ? [] : givenTerms(groups.length, name, options);
  const message = `${name}: these columns were not used: ${skipped
    .slice(0, 8)
    .map(({ heading }) => quote(heading))
    .join(', ')}.`;
  return {
    traces: groups.map((group, i) => traceOf(group, group.first.term ?? given[i], name, options)),
    warnings: skipped.length > 0 ? [{ code: 'columns-skipped', message }] : [],
  };
}

function traceOf({ first, second }: Group, term: Term, name: string, options: ReadOptions): Trace {
  const stated = (first.part ?? (second?.part === 'im' ? 'ri' : undefined)) as
    ValueFormat | undefined;
  const format = stated ?? options.values;
  const fault = first.fault ?? second?.fault;
  if (fault) throw fault;
  const what = termName(...term);
  if (format === undefined) {
    throw formatError(
      name,
      `it does not say what the values of ${what} are. Give --values db for a Log Mag trace, ma for Lin Mag, or ri for real and imaginary parts.`,
    );
  }
  // An ENA fills the second column of a scalar trace with zeros.
  const isFiller = second?.part === undefined && second?.values.every((value) => value === 0);
  const partner = isFiller ? undefined : second;
  if (format === 'ri' ? !partner || /deg|rad/.test(partner.part ?? '') : partner?.part === 'im') {
    throw formatError(
      name,
      `${what} needs both a real and an imaginary part, or a magnitude, and has neither. Check --values, or save the trace in another format.`,
    );
  }
  if (partner && !first.part && format !== 'ri' && first.values.every((value) => value === 0)) {
    throw formatError(
      name,
      `the first column of ${what}, where its magnitude should be, is all zeros. Give the columns headings such as "${what} (dB)".`,
    );
  }
  if (partner && sweepDifference(first.frequenciesHz, partner.frequenciesHz) !== null) {
    throw formatError(
      `${name}:${partner.lines[0]}`,
      `the two parts of ${what} are not at the same frequencies. Save the file again.`,
    );
  }
  const factor = partner?.part === 'rad' ? DEGREES_PER_RADIAN : 1;
  const values = partner?.values.map((value) => value * factor) ?? null;
  const { frequenciesHz, lines } = first;
  return { term, format, frequenciesHz, first: first.values, second: values, lines };
}
