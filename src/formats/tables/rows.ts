import { isNanWord, parseNumber } from '../text/decimal.js';
import { isFrequencyHeading } from './headings.js';
import {
  checkLimit,
  CUT_SHORT,
  formatError,
  frequencyUnitOf,
  HZ_PER_UNIT,
  quote,
} from '../reading.js';
import { toHz } from '../values.js';

/** Rows under one line of headings. */
export interface RowBlock {
  readonly headings: string[];
  readonly delimiter: string;
  readonly frequencyColumn: number;
  /** Column by column; NaN where a cell is not a number. */
  readonly values: number[][];
  /** For each column, its first such cell. That matters only if the column is used. */
  readonly faults: (Error | undefined)[];
  /** Whether a column has held only `nan` so far. */
  readonly allNan: boolean[];
  readonly lines: number[];
  /** Whether each frequency comes with a unit of its own, and so is stored in Hz. */
  hasUnits: boolean;
  /** The mark that some frequency has between its thousands, beyond doubt. */
  thousandsMark?: string;
  /** The frequencies, such as 300,000, whose one mark could be either. */
  readonly doubtful: { readonly row: number; readonly mark: string }[];
}

const WITH_UNIT = /^(.{1,40}?)\s?([kmgt]?hz)$/i;
const FREQUENCY_WORD = /^["\s]*(?:f|freq|frequency|frequenz|stimulus)(?![a-z])["\s]*/i;
/** The next column, a unit, a bracket, or a term. */
const AFTER_FREQUENCY = /^(?:[,;\t]|[\W_]{0,2}[kmgt]?hz\b|\S*\s*[[(]|\S*s\W?\d)/i;
const LATER_FREQUENCY = /[,;\t][" ]*freq(?:uency)?(?![a-z])/i;
const OF_A_TRACE = /s\W?\d\W?\d|formatted|db|mag|phase|loss|real/i;

/** Whether a line gives column headings, one of which is the frequency. */
export function isHeading(line: string): boolean {
  const start = line.slice(0, 1000).normalize('NFKC');
  const word = FREQUENCY_WORD.exec(start)?.[0];
  if (word !== undefined)
    return word.includes('\t') || AFTER_FREQUENCY.test(start.slice(word.length));
  return !/^"?[!#%]/.test(start) && LATER_FREQUENCY.test(start) && OF_A_TRACE.test(start);
}

/** With no headings it is the first. */
function frequencyColumnOf(headings: readonly string[], place: string): number {
  const column = headings.findIndex(isFrequencyHeading);
  if (column >= 0 || headings.every((heading) => heading === '')) return Math.max(0, column);
  throw formatError(
    place,
    `no column is headed as the frequency, as "Frequency (GHz)" is. The first is ${quote(headings[0])}.`,
  );
}

/** Whether a line starts with two numbers, as a row of data does. */
export function isRow(line: string): boolean {
  return /^["\s]*[+\-−]?[.,]?\d[\d.,]*(?:[ed][+\-−]?\d+)?(?:\s?[kmgt]?hz)?["\s,;]+[+\-−]?(?:[.,]?\d|inf|nan)/i.test(
    line.slice(0, 100),
  );
}

/** `above` is the line of text just above the rows. It is their heading if it has a cell for each column. */
export function startBlock(
  heading: string | undefined,
  above: string | undefined,
  row: string,
  place: string,
): RowBlock {
  // Judged by the data, since a heading such as dB(S(2,1)) has a comma of its own.
  const bare = row.replace(/"[^"]*"/g, '0');
  const hasCommas = /,\s|\s,/.test(bare) || !/\s/.test(bare.replace(/\s[kmgt]?hz/i, ''));
  const guess = hasCommas || /^[^\s,]*\.[^\s,]*,|,[^\s,]*,/.test(bare) ? ',' : ' ';
  const delimiter = [';', '\t'].find((mark) => bare.includes(mark)) ?? guess;
  const headingsIn = (line: string): string[] =>
    cellsOf(
      line
        .normalize('NFKC')
        .replace(/(?<=s\s?\d\d?),(?=\s?\d\d?(?!\d))|(?<=st?[([{]\s?[\w:.]{1,40}\s?),/gi, '\0'),
      delimiter,
    ).map((cell) => cell.replaceAll('\0', ','));
  const blank = cellsOf(row, delimiter).fill('');
  const unknown = headingsIn(above ?? '');
  // A title may have as many words as a row has numbers.
  const fits =
    unknown.length === blank.length && (delimiter !== ' ' || unknown.some(isFrequencyHeading));
  // CST aligns its headings with runs of spaces, and has single ones within them.
  const aligned = delimiter === ' ' ? (heading?.trim().split(/ {2,}|\t/) ?? []) : [];
  const stated =
    heading &&
    (aligned.length === blank.length
      ? aligned.map((own) => own.replaceAll('"', ''))
      : headingsIn(heading));
  const headings = stated || (fits ? unknown : blank);
  const frequencyColumn = frequencyColumnOf(headings, place);
  const values = headings.map(() => []);
  return {
    headings,
    delimiter,
    frequencyColumn,
    values,
    faults: [],
    allNan: headings.map(() => true),
    lines: [],
    hasUnits: false,
    doubtful: [],
  };
}

/** Without the empty cells at the end. */
export function cellsOf(line: string, delimiter: string): string[] {
  if (delimiter === ' ') {
    // A unit belongs to the word before it.
    const joined = line.replace(/\s+/g, ' ').replace(/ (?=[([]|[kmgt]?hz\b)/gi, '');
    return (joined.match(/"[^"]*"|[^ ]+/g) ?? []).map((cell) => cell.replaceAll('"', ''));
  }
  const pieces: string[] = [];
  let isQuoted = false;
  for (const piece of line.split(delimiter)) {
    if (isQuoted) pieces[pieces.length - 1] += delimiter + piece;
    else pieces.push(piece);
    if (piece.includes('"') && piece.split('"').length % 2 === 0) isQuoted = !isQuoted;
  }
  const cells = pieces.map((cell) => cell.replaceAll('"', '').trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

export function addRow(
  block: RowBlock,
  cells: readonly string[],
  name: string,
  line: number,
): void {
  const { headings, frequencyColumn, lines } = block;
  const place = `${name}:${line}`;
  checkLimit(place, 'columns', headings.length);
  const frequency = cells[frequencyColumn] ?? '';
  if (cells.length > headings.length) {
    throw formatError(
      place,
      `this row has ${cells.length} values for ${headings.length} columns. Give each column one heading and one value.`,
    );
  }
  if (lines.length === 0 && isRowOfUnits(cells, frequencyColumn)) {
    cells.forEach(
      (unit, i) => (headings[i] += /[a-z°]/i.test(unit) && !NO_UNIT.test(unit) ? ` (${unit})` : ''),
    );
    return;
  }
  if (lines.length === 0) block.hasUnits = WITH_UNIT.test(frequency);
  checkLimit(name, 'points', lines.push(line));
  block.values.forEach((values, i) => {
    const cell = cells[i] ?? '';
    const value = i === frequencyColumn ? frequencyIn(cell, block) : parseNumber(cell);
    values.push(value);
    block.allNan[i] &&= Number.isNaN(value) && isNanWord(cell);
    if (!Number.isNaN(value)) return;
    const fault = (block.faults[i] ??= formatError(
      place,
      i < cells.length
        ? `${quote(cell)} is not a number. Write it plainly, as -1234.5, or remove the row.`
        : `this row has ${cells.length} values for ${headings.length} columns. ${CUT_SHORT}`,
    ));
    if (i === frequencyColumn) throw fault;
  });
}

const NO_UNIT = /^\W?(?:units?|n\/?a|none)\W?$/i;

/** It has no number, and under the frequency a unit or nothing. */
function isRowOfUnits(cells: readonly string[], frequencyColumn: number): boolean {
  const own = cells[frequencyColumn] ?? '';
  return (
    /^\W?[kmgt]?hz\W?$/i.test(own) ||
    ((/^\W?$/.test(own) || NO_UNIT.test(own)) && cells.every((cell) => !/\d/.test(cell)))
  );
}

/** Two groups of three digits, or one that a different mark follows, can only be thousands. A space or an apostrophe is no decimal mark. */
const THOUSANDS = /^[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

export function mayBeThousands(cell: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
}

function frequencyIn(cell: string, block: RowBlock): number {
  if (block.hasUnits) return hzIn(cell);
  const mark = THOUSANDS.exec(cell)?.[1];
  if (mark === undefined) return parseNumber(cell);
  if (mayBeThousands(cell)) {
    block.doubtful.push({ row: block.lines.length - 1, mark });
    return parseNumber(cell);
  }
  block.thousandsMark = mark;
  return parseNumber(cell.replaceAll(mark, ''));
}

/** Reads the doubtful frequencies as the rest of their column shows, and returns those whose mark is a decimal one. */
export function settleThousands({
  doubtful,
  thousandsMark,
  values,
  frequencyColumn,
  lines,
}: RowBlock): { mark: string; line: number }[] {
  const own = values[frequencyColumn];
  for (const { row, mark } of doubtful)
    if (mark === thousandsMark) own[row] = Math.round(1000 * own[row]);
  return doubtful
    .filter(({ mark }) => mark !== thousandsMark)
    .map(({ row, mark }) => ({ mark, line: lines[row] }));
}

function hzIn(cell: string): number {
  const [, digits = '', unit = ''] = WITH_UNIT.exec(cell) ?? [];
  return toHz(parseNumber(digits), HZ_PER_UNIT[frequencyUnitOf(unit) ?? 'hz']);
}
