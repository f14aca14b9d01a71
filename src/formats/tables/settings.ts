// Some analyzers list their settings above the table, and name the term only there.
import type { ReadOptions } from '../reading.js';
import type { Column } from './columns.js';
import { readHeading } from './headings.js';

const TERM = /^(?:meas(?:urement)?(?: type)?|(?:s-)?parameter) ?[,;:=\t] ?(S\d\d)$/i;
const FORMAT = /^format ?[,;:=\t] ?(.+)$/i;

/** Names a lone trace after a line such as `Meas Type,S21`, unless its heading or the user names it. */
export function withTermOfSettings(
  columns: readonly Column[],
  comments: readonly string[],
  name: string,
  options: ReadOptions,
): readonly Column[] {
  const [terms, formats] = [TERM, FORMAT].map((pattern) =>
    comments.flatMap((line) => pattern.exec(line)?.[1] ?? []),
  );
  if (options.terms || columns.length !== 1 || terms.length !== 1) return columns;
  const [column] = columns;
  // With a term of its own in it, or a format that we do not know, this is no heading.
  const meaning = [...terms, ...formats, column.meaning ?? column.heading].join(' ');
  return readHeading(meaning, name) ? [{ ...column, meaning }] : columns;
}
