// MDIF, as ADS and AWR write it: blocks between BEGIN and END, each with the values of its VAR lines.
// A block has Touchstone's option line, and lines that start with % to name its columns.
import { VnaCompareError } from '../network/errors.js';
import { withHeader } from '../network/provenance.js';
import { isNanWord, parseNumber } from './text/decimal.js';
import { isFrequencyHeading, portsNamedIn, readHeading } from './tables/headings.js';
import {
  checkLimit,
  CUT_SHORT,
  formatError,
  frequencyUnitOf,
  HZ_PER_UNIT,
  quote,
  type Reading,
  type ReadOptions,
  type ValueFormat,
} from './reading.js';
import { termColumnsOf, type Column } from './tables/columns.js';
import { tracesInColumns } from './tables/traces.js';
import { linesOf } from './text/text.js';
import { parseOptionLine, type OptionLine } from './touchstone/header.js';
import { readTouchstone } from './touchstone/read.js';
import { networkFromTraces } from './traces.js';
import { toHz } from './values.js';

interface MdifBlock {
  readonly title: string;
  readonly line: number;
  readonly variables: string[];
  readonly names: string[];
  readonly rows: (readonly [text: string, line: number])[];
  option?: string;
}

function blocksOf(text: string, name: string): { blocks: MdifBlock[]; comments: string[] } {
  const [blocks, comments]: [MdifBlock[], string[]] = [[], []];
  let variables: string[] = [];
  let open: MdifBlock | undefined;
  let isContinued = false;
  for (const [whole, number] of linesOf(text, name)) {
    const [line] = whole
      .trim()
      .split('!', 1)
      .map((part) => part.trim());
    if (/^\s*(!|REM\b)/i.test(whole))
      checkLimit(name, 'lines of text', comments.push(whole.replace(/^\s*(!|REM)/i, '').trim()));
    else if (line === '') continue;
    else if (/^VAR\b/i.test(line)) (open?.variables ?? variables).push(line.slice(3).trim());
    else if (/^BEGIN\b/i.test(line) && !open) {
      open = { title: line.slice(5).trim(), line: number, variables, names: [], rows: [] };
      checkLimit(name, 'lines of text', blocks.push(open));
      variables = [];
    } else if (!open)
      throw formatError(
        `${name}:${number}`,
        `${quote(line)} stands outside BEGIN and END. Start it with ! if it is a comment.`,
      );
    else if (/^END\b/i.test(line)) open = undefined;
    else if (line.startsWith('#'))
      open.option = line.replace(/^#\s*AC\s*\(|\bFC\b.*|\)/gi, ' ').replace(/^#?/, '#');
    else if (line.startsWith('%') || isContinued) {
      for (const [word] of line.matchAll(/[^\s%\\]+/g))
        checkLimit(name, 'columns', open.names.push(word));
      isContinued = line.endsWith('\\');
    } else open.rows.push([line, number]);
  }
  if (open) throw formatError(`${name}:${open.line}`, `this block has no END. ${CUT_SHORT}`);
  return {
    blocks: blocks.filter(
      ({ title, rows }) => rows.length > 0 && !/^(NDATA|NOISE|GCOMP|IMT)/i.test(title),
    ),
    comments,
  };
}

function chosen(
  blocks: readonly MdifBlock[],
  name: string,
  { block: number }: ReadOptions,
): MdifBlock {
  if (blocks.length === 0)
    throw formatError(name, 'it holds no block of S-parameters. Save it again.');
  const block = number === undefined && blocks.length > 1 ? undefined : blocks[(number ?? 1) - 1];
  if (block) return block;
  const listed = blocks
    .slice(0, 5)
    .map(({ variables }, k) => `${k + 1} for ${quote(variables.join(', '))}`);
  throw new VnaCompareError(
    'usage',
    `${name}: it holds ${blocks.length} block${blocks.length > 1 ? 's' : ''} of data. Choose one with --block: ${listed.join('; ')}${blocks.length > 5 ? '; and so on' : ''}.`,
  );
}

const PARTS: Readonly<Record<ValueFormat, readonly string[]>> = {
  ri: ['re', 'im'],
  ma: ['lin', 'deg'],
  db: ['dB', 'deg'],
};

/** What each number under a name means: one, or for a complex value two. */
function meaningsOf(word: string, format: ValueFormat, place: string): string[] {
  const [, bare, type = ''] = /^(.*?)(?:\((real|complex|int|\d)\))?$/is.exec(word) ?? [];
  const half = /^[ns](\d)_?(\d)([xyri])$/i.exec(bare);
  if (half)
    return [
      `S${half[1]}${half[2]} ${PARTS[/[ri]/i.test(half[3]) ? 'ri' : format][/[xr]/i.test(half[3]) ? 0 : 1]}`,
    ];
  const isWholeTerm =
    portsNamedIn(bare).length === 1 && type === '' && readHeading(bare, place)?.part === undefined;
  return /^(complex|3)$/i.test(type) || isWholeTerm
    ? PARTS[format].map((part) => `${bare} ${part}`)
    : [bare];
}

function optionOf({ option = '#', line }: MdifBlock, name: string): OptionLine {
  const parsed = parseOptionLine(option);
  if (typeof parsed === 'string')
    throw formatError(
      `${name}:${line}`,
      `${quote(parsed)} does not fit in this block's option line.`,
    );
  if ((parsed.parameter ?? 's') !== 's')
    throw formatError(
      `${name}:${line}`,
      'this block holds no S-parameters. Save it as Touchstone.',
    );
  return parsed;
}

export function readMdif(text: string, name: string, options: ReadOptions): Reading {
  const { blocks, comments } = blocksOf(text, name);
  const block = chosen(blocks, name, options);
  const header = [...comments, ...block.variables.map((variable) => `VAR ${variable}`)];
  const ofBlock = `Block: ${blocks.indexOf(block) + 1} of ${blocks.length}`;
  if (block.names.length === 0) {
    const lines = [block.option ?? '', ...block.rows.map(([row]) => row), ''];
    const { network, warnings } = readTouchstone(
      new TextEncoder().encode(lines.join('\n')),
      `${name}, in the block of line ${block.line}`,
      options,
    );
    return { network: withHeader(network, header), warnings, choices: [ofBlock] };
  }

  const [option, place] = [optionOf(block, name), `${name}:${block.line}`];
  // With an option line the defaults are Touchstone's. With none, values are real and imaginary, and in hertz.
  const [usualUnit, usualFormat] =
    block.option === undefined ? (['hz', 'ri'] as const) : (['ghz', 'ma'] as const);
  const named = block.names.flatMap((heading) =>
    meaningsOf(heading, option.format ?? usualFormat, place).map((meaning) => ({
      heading,
      meaning,
    })),
  );
  if (!isFrequencyHeading(named[0].meaning))
    throw formatError(
      place,
      `this block is swept over ${quote(named[0].heading)}, not over frequency.`,
    );
  const { table, lines } = numbersOf(block, named.length, name);
  const unit =
    frequencyUnitOf(/[kmgt]?hz/i.exec(named[0].meaning)?.[0] ?? '') ?? option.unit ?? usualUnit;
  const frequenciesHz = table[0].map((value) => toHz(value, HZ_PER_UNIT[unit]));
  const columns = named
    .map((own, k): Column => ({ ...own, frequenciesHz, values: table[k], lines }))
    .slice(1);
  const isPortZ = ({ heading }: Column): boolean => /^portz/i.test(heading);
  const { used, warnings } = termColumnsOf(
    columns.filter((column) => !isPortZ(column)),
    name,
    options,
  );
  const read = tracesInColumns(used, options);
  const stated = option.referenceOhms ?? [];
  const referenceOhms =
    portOhms(columns.filter(isPortZ), place) ?? (stated.length > 1 ? stated : undefined);
  const whole = networkFromTraces(
    read.traces,
    { name, comments: header, referenceOhms },
    { ...options, referenceOhms: stated.at(0) ?? options.referenceOhms },
  );
  return {
    network: whole.network,
    warnings: [...warnings, ...read.warnings, ...whole.warnings],
    choices: [ofBlock, ...read.choices],
  };
}

/** A point may run over several lines, and the next one starts on a line of its own. */
function numbersOf(
  { rows }: MdifBlock,
  width: number,
  name: string,
): { table: number[][]; lines: number[] } {
  const table = Array.from({ length: width }, (): number[] => []);
  const lines: number[] = [];
  let count = 0;
  for (const [text, line] of rows) {
    const words = text.split(/[\s,]+/).filter(Boolean);
    if ((count % width) + words.length > width)
      throw formatError(
        `${name}:${line}`,
        `the point here does not have the ${width} numbers that the block names. Save it again.`,
      );
    if (count % width === 0) checkLimit(name, 'points', lines.push(line));
    for (const word of words) {
      const value = parseNumber(word);
      if (Number.isNaN(value) && !isNanWord(word))
        throw formatError(`${name}:${line}`, `${quote(word)} is not a number. Correct it.`);
      table[count++ % width].push(value);
    }
    checkLimit(name, 'numbers', count);
  }
  if (count % width !== 0)
    throw formatError(
      `${name}:${lines.at(-1)}`,
      `the last point has ${count % width} of its ${width} numbers. ${CUT_SHORT}`,
    );
  return { table, lines };
}

/** From the columns `PortZ[1]` and so on, which come in pairs of parts. */
function portOhms(columns: readonly Column[], place: string): number[] | undefined {
  if (columns.length === 0) return undefined;
  const isPlain = columns.every(
    ({ values, meaning = '' }, k) =>
      /re$|im$/.test(meaning) && values.every((value) => value === (k % 2 === 0 ? values[0] : 0)),
  );
  if (!isPlain)
    throw formatError(
      place,
      'its port impedances are complex, or change with frequency. Renormalise it, and save it again.',
    );
  return columns.filter((_, k) => k % 2 === 0).map(({ values }) => values[0]);
}
