import { SIMULATED_MARK } from '../../network/simulated.js';
import type { Warning } from '../../network/warnings.js';
import { checkLimit, CUT_SHORT, formatError, type Reading, type ReadOptions } from '../reading.js';
import { stampedPoints, stampedReferences } from '../stamp.js';
import { checkLastNumber, MIXED_MARKS, parseNumber } from '../text/decimal.js';
import { linesOf } from '../text/text.js';
import { networkFromTraces } from '../traces.js';
import { withAnritsuTerms } from './anritsu.js';
import { termColumnsOf, type TermColumn } from './columns.js';
import { fieldFoxHeading } from './fieldfox.js';
import { columnsOf } from './frequencies.js';
import { LTSPICE_HEADING, withLtspiceColumns } from './ltspice.js';
import {
  addRow,
  cellsOf,
  isHeading,
  isRow,
  mayBeThousands,
  settleThousands,
  startBlock,
  type RowBlock,
} from './rows.js';
import { withTermOfSettings } from './settings.js';
import { tracesInColumns } from './traces.js';

/** A table whose columns have been given their terms. */
export interface TableFile {
  readonly name: string;
  readonly comments: readonly string[];
  readonly columns: readonly TermColumn[];
  readonly warnings: readonly Warning[];
  readonly choices: readonly string[];
}

/** One network from one table, or from those of its levels and of its phases. */
export function networkOfTables(tables: readonly TableFile[], options: ReadOptions): Reading {
  const comments =
    tables.length === 1
      ? tables[0].comments
      : [...new Set(tables.flatMap((table) => table.comments))];
  const { traces, warnings, choices } = tracesInColumns(
    tables.flatMap(({ columns }) => columns),
    options,
  );
  const name = tables.map((table) => table.name).join(' and ');
  const read = networkFromTraces(
    traces,
    { name, comments, referenceOhms: stampedReferences(comments) },
    options,
  );
  return {
    network: read.network,
    warnings: [...tables.flatMap((table) => table.warnings), ...warnings, ...read.warnings],
    choices: [...new Set([...tables.flatMap((table) => table.choices), ...choices])],
  };
}

/** Analyzers write no such functions. Imported data could be plotted so too, so the user may say otherwise. */
function simulatorMarks(blocks: readonly RowBlock[], { label }: ReadOptions): string[] {
  const isOfSimulator = blocks.some(({ headings }) =>
    headings.some((heading) => /^\w+\(St?\([^()]*\)\)/.test(heading)),
  );
  const isOfCst = blocks.some(
    ({ headings }) =>
      /^Frequency \/ \w?Hz$/.test(headings[0]) &&
      headings.some((heading) => /^S\d[\d()]*,\d/.test(heading)),
  );
  const isOfPalace = blocks.some(({ headings }) =>
    headings.some((heading) => /\|S\[\d+\]\[\d+\]\| \(dB\)/.test(heading)),
  );
  const isOfLtspice = blocks.some(
    ({ headings }) => headings[0] === 'Freq.' && LTSPICE_HEADING.test(headings[1]),
  );
  const solver = isOfCst ? 'CST' : isOfPalace ? 'Palace' : isOfLtspice ? 'LTspice' : 'HFSS or ADS';
  return (isOfSimulator || isOfCst || isOfPalace || isOfLtspice) && label !== 'measured'
    ? [`${SIMULATED_MARK} (its headings are those of ${solver})`]
    : [];
}

/** The lines that describe a block stand this close above it. */
const FIELDFOX_LINES = 8;

/** Reads the trace files of analyzers, the exports of simulators, and our own CSV. */
export function readTable(text: string, name: string, options: ReadOptions): TableFile {
  const blocks: RowBlock[] = [];
  const comments: string[] = [];
  const marks = new Map<string, number>();
  const ends: string[] = [];
  let block: RowBlock | undefined;
  let heading: string | undefined;
  let above: string | undefined;
  let begunAt = 0;
  let numbers = 0;
  for (const [whole, number] of linesOf(withLtspiceColumns(text), name)) {
    // A tab at the start is an empty cell, such as the heading of a column of row numbers.
    const line = whole.replace(/^[^\S\t]+/, '').trimEnd();
    if (/^[\s,;"]*$/.test(line) || /^"?sep=/.test(line)) continue;
    if (/^["\s,;]*(BEGIN|END)\b/.test(line)) {
      begunAt = line.includes('BEGIN') ? number : 0;
      [block, heading] = [
        undefined,
        begunAt > 0 ? fieldFoxHeading(comments.slice(-FIELDFOX_LINES)) : undefined,
      ];
    } else if (isHeading(line)) [block, heading] = [undefined, line];
    else if (isComment(line, block !== undefined, heading !== undefined)) {
      const comment = commentIn(line);
      // CST heads each further trace as it does the first.
      if ((block ? line.startsWith('#"') : !heading) && /^[#%]/.test(line) && isHeading(comment))
        [block, heading] = [undefined, comment];
      else checkLimit(name, 'lines of text', comments.push(comment));
      above = /^"?!/.test(line) ? undefined : line.replace(/^[#%]\s*/, '');
    } else {
      if (!block)
        checkLimit(
          name,
          'columns',
          blocks.push((block = startBlock(heading, above, line, `${name}:${number}`))),
        );
      const cells = cellsOf(line, block.delimiter);
      const { frequencyColumn } = block;
      addRow(block, cells, name, number);
      checkLimit(name, 'numbers', (numbers += block.headings.length));
      for (const mark of ['.', ',']) {
        const hasMark = (cell: string, column: number): boolean =>
          cell.includes(mark) &&
          !Number.isNaN(parseNumber(cell)) &&
          !(column === frequencyColumn && mayBeThousands(cell));
        if (!marks.has(mark) && cells.some(hasMark)) marks.set(mark, number);
      }
      if (ends.push(cells.at(-1) ?? '') > 16) ends.shift();
    }
  }
  if (begunAt > 0) throw formatError(`${name}:${begunAt}`, `this block has no END. ${CUT_SHORT}`);
  if (heading !== undefined && block === undefined) {
    throw formatError(name, `no data follows its last headings. ${CUT_SHORT}`);
  }
  for (const { mark, line } of blocks.flatMap(settleThousands))
    marks.set(mark, Math.min(line, marks.get(mark) ?? line));
  if (marks.size === 2) throw formatError(`${name}:${marks.get(',')}`, MIXED_MARKS);
  const last = ends.pop();
  const ending: Warning[] =
    block && last && text.endsWith(last) && !Number.isNaN(parseNumber(last))
      ? checkLastNumber(`${name}:${block.lines.at(-1)}`, last, ends)
      : [];
  const [points, written = 0] = [block?.lines.length ?? 0, stampedPoints(comments)];
  if (points < written) {
    const message = `${name}: it has ${points} of the ${written} points that it was written with. Unless it was trimmed on purpose, it is cut short.`;
    ending.push({ code: 'maybe-cut-short', message });
  }
  const swept = blocks
    .filter(({ lines }) => lines.length > 0)
    .map((each) => columnsOf(each, name, options));
  const columns = swept.flatMap((each) => each.columns);
  checkLimit(name, 'columns', columns.length);
  const named = withTermOfSettings(withAnritsuTerms(columns, comments), comments, name, options);
  const { used, warnings } = termColumnsOf(named, name, options);
  return {
    name,
    comments: [...comments, ...simulatorMarks(blocks, options)],
    columns: used,
    warnings: [...ending, ...warnings],
    choices: swept.map(({ choice }) => choice),
  };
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
