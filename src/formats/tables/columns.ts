// Works out from the headings which columns make up which term.
import { type Term } from '../../network/network.js';
import type { Warning } from '../../network/warnings.js';
import { readHeading, type Heading, type Component } from './headings.js';
import { givenTerms, placeByName } from '../sets/names.js';
import { formatError, quote, type ReadOptions } from '../reading.js';

/** A column of a table, other than its frequencies. */
export interface Column {
  readonly heading: string;
  /** What it means, where other lines than its heading say so. */
  readonly meaning?: string;
  readonly frequenciesHz: readonly number[];
  readonly values: readonly number[];
  readonly lines: readonly number[];
  /** What to say, if the column is used, about a cell that is not a number. */
  readonly fault?: Error;
}

/** One part of one term. */
export interface TermColumn extends Column {
  readonly file: string;
  readonly term: Term;
  readonly part: Component | undefined;
  /** It holds the phase or the imaginary part. */
  readonly isSecond: boolean;
}

interface Understood extends Column, Heading {}

const TIME_HEADING: readonly (Component | undefined)[] = ['im', 'deg', 'rad', 'phase'];

/** Whole numbers that go up by one, from 0 or 1. */
export function isCounter(values: readonly number[]): boolean {
  return (
    values.length > 2 &&
    (values[0] === 0 || values[0] === 1) &&
    values.every((value, k) => value === values[0] + k)
  );
}

/** `Port2`, `P2`, `2:1` and `Trace_T2` are port 2, as long as no other name ends in that number. */
function portNumbers(columns: readonly Understood[]): Map<string, number> {
  const names = [...new Set(columns.flatMap(({ ports }) => ports ?? []))];
  const numbers = names.map((name) => Number(/(?<![:\d])(\d+)(?::1)?$/.exec(name)?.[1] ?? 0));
  return new Map(
    numbers.includes(0) || new Set(numbers).size < names.length
      ? []
      : names.map((name, k) => [name, numbers[k]]),
  );
}

/** A trace's columns: those that name the same ports, or a first part and the second part just after it. */
function groupsOf(
  columns: readonly Understood[],
  all: readonly Column[],
  options: ReadOptions,
): Understood[][] {
  const hasNames = columns.some(({ ports, usualTerm }) => ports ?? usualTerm);
  const isOneColumnEach = options.values !== 'ri' && options.terms?.length === columns.length;
  const groups = new Map<unknown, Understood[]>();
  const loose: (readonly [group: Understood[], second: Understood])[] = [];
  const places = new Map(all.map(({ values }, k) => [values, k]));
  let open: Understood[] | undefined;
  for (const column of columns) {
    const { ports, part, usualTerm } = column;
    const last = open?.at(-1);
    const follows =
      last?.lines === column.lines &&
      places.get(column.values) === (places.get(last.values) ?? NaN) + 1;
    const isTwin =
      follows &&
      !part &&
      !last.part &&
      String(ports) === String(last.ports) &&
      (hasNames || !isOneColumnEach);
    if (open && follows && !ports && TIME_HEADING.includes(part)) loose.push([open, column]);
    else if (open && isTwin) open.push(column);
    else if (ports ?? usualTerm ?? !(hasNames || TIME_HEADING.includes(part))) {
      const key = ports ? String(ports) : column;
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      group.push(column);
      open = TIME_HEADING.includes(part) ? undefined : group;
      continue;
    }
    open = undefined;
  }
  // One phase after several levels is as likely their difference as the phase of the last.
  if (loose.length === groups.size) for (const [group, second] of loose) group.push(second);
  return [...groups.values()];
}

export function termColumnsOf(
  columns: readonly Column[],
  name: string,
  options: ReadOptions,
): { used: TermColumn[]; warnings: Warning[] } {
  const readable = columns.flatMap((column): Understood[] => {
    const heading = readHeading(column.meaning ?? column.heading, name);
    // An empty column, or one of row numbers, holds no trace unless its heading says that it does.
    const isIdle =
      !heading?.ports &&
      !heading?.part &&
      (column.values.every(Number.isNaN) || isCounter(column.values));
    return heading && !isIdle ? [{ ...column, ...heading }] : [];
  });
  // A VSWR beside S-parameters only repeats one of them, with fewer digits.
  const understood = readable.filter(
    ({ part, lines }) =>
      part !== 'vswr' ||
      readable.every(
        (other) =>
          other.lines !== lines || other.part === 'vswr' || TIME_HEADING.includes(other.part),
      ),
  );
  const numbers = portNumbers(understood);
  const groups = groupsOf(understood, columns, options);
  const stated = groups.map(([{ ports, usualTerm }]): Term | undefined => {
    const [row, column] = (ports ?? []).map((port) => numbers.get(port));
    return row && column ? [row - 1, column - 1] : ports ? undefined : usualTerm;
  });
  const known = stated.filter((term) => term !== undefined);
  const given =
    known.length > 0 || groups.length === 0 ? [] : givenTerms(groups.length, name, options);
  const { moved, warnings } = placeByName(known, name, options);
  const used = groups.flatMap((group, k) => {
    const term = stated[k] ? (moved ?? stated[k]) : given.at(k);
    let bare = 0;
    return term
      ? group.map((column) => ({
          ...column,
          file: name,
          term,
          isSecond: column.part ? TIME_HEADING.includes(column.part) : bare++ % 2 === 1,
        }))
      : [];
  });
  const taken = new Set(used.map(({ values }) => values));
  const left = columns.filter(({ values }) => !taken.has(values) && !values.every(Number.isNaN));
  if (used.length === 0 && left.length > 0) {
    throw formatError(
      name,
      `it holds no S-parameter data that can be read. No heading is one part of one term, as "S21 (dB)" is: ${headingsOf(left)}.`,
    );
  }
  return { used, warnings: [...warnings, ...skippedWarnings(left, name)] };
}

function headingsOf(columns: readonly Column[]): string {
  return (
    columns
      .slice(0, 8)
      .map(({ heading }) => quote(heading))
      .join(', ') + (columns.length > 8 ? ` and ${columns.length - 8} more` : '')
  );
}

export function skippedWarnings(columns: readonly Column[], name: string): Warning[] {
  return columns.length > 0
    ? [
        {
          code: 'columns-skipped',
          message: `${name}: these columns were not used: ${headingsOf(columns)}.`,
        },
      ]
    : [];
}
