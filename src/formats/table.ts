import type { Warning } from '../network/errors.js';
import { checkLastNumber, MIXED_MARKS, parseNumber } from './decimal.js';
import {
  checkLimit,
  CUT_SHORT,
  formatError,
  frequencyUnitOf,
  HZ_PER_UNIT,
  quote,
  type Reading,
  type ReadOptions,
} from './reading.js';
import { stampedPoints, stampedReferences } from './stamp.js';
import { tracesOf, type Column } from './table-columns.js';
import { linesOf } from './text.js';
import { networkOf } from './traces.js';
import { toHz } from './values.js';

/** Rows of numbers under one line of headings. */
interface Block {
  readonly headings: readonly string[];
  readonly delimiter: string;
  /** Column by column, the frequencies first. */
  readonly columns: number[][];
  readonly lines: number[];
  /** Whether each frequency came with a unit of its own, and is in Hz already. */
  readonly hasUnits: boolean;
}

const WITH_UNIT = /^(.{1,40}?)\s?([kmgt]?hz)$/i;

const FREQUENCY_WORD = /^["\s]*(?:f|freq|frequency|frequenz|stimulus)(?![a-z])["\s]*/i;
/** The next column, a unit, a bracket, or a term. */
const AFTER_FREQUENCY = /^(?:[,;\t]|[\W_]{0,2}[kmgt]?hz\b|\S*\s*[[(]|\S*s\W?\d)/i;

/** Whether a line gives column headings, the first of which is the frequency. */
export function isHeading(line: string): boolean {
  const start = line.slice(0, 200);
  const word = FREQUENCY_WORD.exec(start)?.[0];
  return (
    word !== undefined && (word.includes('\t') || AFTER_FREQUENCY.test(start.slice(word.length)))
  );
}

/** Whether a line starts with a number that stands alone, as a row of data does. */
export function isRow(line: string): boolean {
  return /^["\s]*[+\-−]?[.,]?\d[\d.,]*(?:[ed][+\-−]?\d+)?(?:\s?[kmgt]?hz)?["\s,;]+[+\-−]?(?:[.,]?\d|inf|nan)/i.test(
    line.slice(0, 100),
  );
}

/** Reads ENA and PNA trace files, ADS and HFSS exports, and our own CSV. */
export function readTable(text: string, name: string, options: ReadOptions): Reading {
  const blocks: Block[] = [];
  const comments: string[] = [];
  const marks = new Map<string, number>();
  const ends: string[] = [];
  let block: Block | undefined;
  let heading: string | undefined;
  let begunAt = 0;
  let numbers = 0;
  for (const [line, number] of linesOf(text, name)) {
    const place = `${name}:${number}`;
    if (/^[\s,;"]*$/.test(line) || /^"?sep=/.test(line)) continue;
    if (/^"?(BEGIN|END)\b/.test(line)) {
      [block, heading, begunAt] = [undefined, undefined, line.includes('BEGIN') ? number : 0];
    } else if (isHeading(line)) [block, heading] = [undefined, line];
    else if (isComment(line, block !== undefined, heading !== undefined)) {
      const comment = commentIn(line);
      if (!block && !heading && /^[#%]/.test(line) && isHeading(comment)) heading = comment;
      else checkLimit(name, 'lines of text', comments.push(comment));
    } else {
      if (!block) checkLimit(name, 'columns', blocks.push((block = startBlock(heading, line))));
      const cells = addRow(block, line, place);
      checkLimit(name, 'points', block.lines.push(number));
      checkLimit(name, 'numbers', (numbers += cells.length));
      for (const mark of ['.', ',']) {
        if (!marks.has(mark) && cells.some((cell) => cell.includes(mark))) marks.set(mark, number);
      }
      if (ends.push(cells[cells.length - 1]) > 16) ends.shift();
    }
  }
  if (begunAt > 0) throw formatError(`${name}:${begunAt}`, `this block has no END. ${CUT_SHORT}`);
  if (heading !== undefined && block === undefined) {
    throw formatError(name, `no data follows its last headings. ${CUT_SHORT}`);
  }
  if (marks.size === 2) throw formatError(`${name}:${marks.get(',')}`, MIXED_MARKS);
  const last = ends.pop();
  const ending: Warning[] =
    block && last && text.endsWith(last)
      ? checkLastNumber(`${name}:${block.lines.at(-1)}`, last, ends)
      : [];
  const [points, written = 0] = [block?.lines.length ?? 0, stampedPoints(comments)];
  if (points < written) {
    const message = `${name}: it has ${points} of the ${written} points that it was written with. Unless it was trimmed on purpose, it is cut short.`;
    ending.push({ code: 'maybe-cut-short', message });
  }
  const columns = blocks.flatMap((each) => columnsOf(each, name, options));
  checkLimit(name, 'columns', columns.length);
  const { traces, warnings } = tracesOf(columns, name, options);
  const file = { name, comments, referenceOhms: stampedReferences(comments) };
  const read = networkOf(traces, file, options);
  return { network: read.network, warnings: [...ending, ...warnings, ...read.warnings] };
}

/** Under headings, all that has no comment mark is data, so a damaged row is never passed over. */
function isComment(line: string, isAmongRows: boolean, isUnderHeadings: boolean): boolean {
  const isSpreadsheetError = /^#(?:[A-Z/0]+!|N\/A|NAME\?)/.test(line);
  if (/^"?[!#%]/.test(line) || /^[-=_\s]+$/.test(line)) return !isSpreadsheetError;
  return !isAmongRows && !isUnderHeadings && !isRow(line);
}

/** Without its mark, its quotes, or the empty cells that a spreadsheet pads it with. */
function commentIn(line: string): string {
  const quoted = /^"(.*)"[,;\t]*$/s.exec(line)?.[1].replaceAll('""', '"');
  let end = line.length;
  while (',;\t'.includes(line[end - 1])) end--;
  return (quoted ?? line.slice(0, end)).replace(/^[!#%]/, '').trim();
}

function startBlock(heading: string | undefined, row: string): Block {
  // Judged by the data, since a heading such as dB(S(2,1)) has a comma of its own.
  const bare = row.replace(/"[^"]*"/g, '0');
  const spacedWords = bare.replace(/\s[kmgt]?hz/i, '');
  const hasCommas = /,\s|\s,/.test(bare) || !/\s/.test(spacedWords);
  const delimiter = [';', '\t'].find((mark) => bare.includes(mark)) ?? (hasCommas ? ',' : ' ');
  const cells = cellsOf(row, delimiter);
  const headings = heading === undefined ? cells.map(() => '') : headingsOf(heading, delimiter);
  const hasUnits = WITH_UNIT.test(cells[0]);
  return { headings, delimiter, columns: headings.map(() => []), lines: [], hasUnits };
}

function headingsOf(line: string, delimiter: string): string[] {
  const guarded = line.replace(/(?<=s[([{]?\s?\d\d?),(?=\s?\d\d?(?!\d))/gi, '_');
  return cellsOf(guarded, delimiter);
}

function cellsOf(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  if (delimiter === ' ') {
    // A unit belongs to the word before it.
    const joined = line.replace(/\s+/g, ' ').replace(/ (?=[([]|[kmgt]?hz\b)/gi, '');
    return (joined.match(/"[^"]*"|[^ ]+/g) ?? []).map((cell) => cell.replaceAll('"', ''));
  }
  let isQuoted = false;
  for (const piece of line.split(delimiter)) {
    if (isQuoted) cells[cells.length - 1] += delimiter + piece;
    else cells.push(piece);
    if (piece.includes('"') && piece.split('"').length % 2 === 0) isQuoted = !isQuoted;
  }
  const plain = cells.map((cell) => cell.replaceAll('"', '').trim());
  while (plain.at(-1) === '') plain.pop();
  return plain;
}

function addRow(block: Block, line: string, place: string): string[] {
  const cells = cellsOf(line, block.delimiter);
  const width = block.headings.length;
  checkLimit(place, 'columns', width);
  if (cells.length !== width) {
    const advice = cells.length < width ? CUT_SHORT : 'Give each column one heading and one value.';
    throw formatError(place, `this row has ${cells.length} values for ${width} columns. ${advice}`);
  }
  cells.forEach((cell, i) => {
    const [, digits = '', unit = 'hz'] =
      i === 0 && block.hasUnits ? (WITH_UNIT.exec(cell) ?? []) : [cell, cell];
    const value = toHz(parseNumber(digits), HZ_PER_UNIT[frequencyUnitOf(unit) ?? 'hz']);
    if (Number.isNaN(value)) {
      throw formatError(place, `${quote(cell)} is not a number. Correct it, or remove the row.`);
    }
    block.columns[i].push(value);
  });
  return cells;
}

function columnsOf(block: Block, name: string, options: ReadOptions): Column[] {
  const { headings, columns, lines } = block;
  const stated = frequencyUnitOf(/[kmgt]?hz/i.exec(headings[0])?.[0] ?? '');
  // Analyzers and ADS write bare hertz. Smaller numbers could as well be in MHz or GHz.
  const evident = columns[0].some((value) => value >= 1e6) ? 'hz' : undefined;
  const unit = block.hasUnits ? 'hz' : (stated ?? options.frequencyUnit ?? evident);
  if (unit === undefined) {
    throw formatError(
      `${name}:${lines[0]}`,
      `the frequency ${columns[0][0]} has no unit. Give --frequency-unit, such as --frequency-unit GHz.`,
    );
  }
  const frequenciesHz = columns[0].map((value) => toHz(value, HZ_PER_UNIT[unit]));
  return headings
    .slice(1)
    .map((heading, i) => ({ heading, frequenciesHz, values: columns[i + 1], lines }));
}
