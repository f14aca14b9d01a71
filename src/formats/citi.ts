import { linearSweepHz } from '../network/network.js';
import { parseNumber } from './text/decimal.js';
import {
  checkLimit,
  CUT_SHORT,
  formatError,
  quote,
  type Reading,
  type ReadOptions,
  type ValueFormat,
} from './reading.js';
import { linesOf } from './text/text.js';
import { givenTerms, placeByName, termIn } from './sets/names.js';
import { networkFromTraces, type FileTrace } from './traces.js';

/** The rows between a BEGIN and its END. */
interface Rows {
  readonly first: number[];
  readonly second: number[];
  readonly lines: number[];
}

/** A file may hold several packages. Each declares its arrays, whose blocks follow in that order. */
interface Package {
  points: number;
  frequenciesHz: number[];
  readonly arrays: { readonly label: string; readonly kind: string; readonly place: string }[];
  readonly blocks: Rows[];
}

const FORMATS: Readonly<Record<string, ValueFormat | undefined>> = {
  RI: 'ri',
  MAGANGLE: 'ma',
  DBANGLE: 'db',
  MAG: 'ma',
  DB: 'db',
};

export function readCiti(text: string, name: string, options: ReadOptions): Reading {
  const { packages, comments } = parse(text, name);
  const arrays = packages.flatMap(({ points, frequenciesHz, arrays, blocks }) => {
    if (frequenciesHz.length !== points || points === 0) {
      throw formatError(
        name,
        `it lists ${frequenciesHz.length} frequencies for ${points} points. Save it again, with its frequency list.`,
      );
    }
    if (blocks.length !== arrays.length) {
      throw formatError(
        name,
        `it has ${blocks.length} blocks for ${arrays.length} DATA lines. ${CUT_SHORT}`,
      );
    }
    return arrays.map((array, i) => {
      if (blocks[i].lines.length === points) return { ...array, ...blocks[i], frequenciesHz };
      throw formatError(
        array.place,
        `${quote(array.label)} has ${blocks[i].lines.length} of its ${points} points. Save the file again.`,
      );
    });
  });
  // An 8753 calls the trace on its screen just S.
  const unnamed = arrays.filter(({ label }) => label === 'S');
  const given = unnamed.length > 0 ? givenTerms(unnamed.length, name, options) : [];
  const traces = arrays.flatMap((array): FileTrace[] => {
    const { label, kind, place } = array;
    const term = label === 'S' ? given[unnamed.indexOf(array)] : termIn(label, place);
    if (term === null) return [];
    const format = FORMATS[kind];
    const isScalar = kind === 'MAG' || kind === 'DB';
    if (format && array.second.length === (isScalar ? 0 : array.first.length)) {
      return [{ ...array, term, format, second: isScalar ? null : array.second }];
    }
    throw formatError(
      place,
      `the values of ${label} cannot be read as ${quote(kind)}. Save them as RI.`,
    );
  });
  const referenceOhms: number[] = [];
  for (const { label, first, second, place } of arrays) {
    const port = /^PORTZ\[(\d\d?)\]$/.exec(label)?.[1];
    if (port === undefined) continue;
    if (first.some((ohms) => ohms !== first[0]) || second.some((part) => part !== 0)) {
      throw formatError(
        place,
        'this port impedance is complex or changes with frequency. Export the data renormalised to 50 Ω.',
      );
    }
    referenceOhms[Number(port) - 1] = first[0];
  }
  const stated = referenceOhms.length > 0 ? Array.from(referenceOhms) : undefined;
  const { moved, warnings } = placeByName(
    unnamed.length > 0 ? [] : traces.map(({ term }) => term),
    name,
    options,
  );
  const placed = traces.map((trace) => ({ ...trace, term: moved ?? trace.term }));
  const read = networkFromTraces(
    placed,
    { name, comments, referenceOhms: moved ? undefined : stated },
    { ...options, referenceOhms: stated?.[0] ?? options.referenceOhms },
  );
  return { network: read.network, warnings: [...warnings, ...read.warnings] };
}

function parse(text: string, name: string): { packages: Package[]; comments: string[] } {
  const packages: Package[] = [];
  const comments: string[] = [];
  let rows: Rows | undefined;
  let numbers = 0;
  for (const [whole, number] of linesOf(text, name)) {
    const line = whole.trim();
    if (line === '') continue;
    const place = `${name}:${number}`;
    const [keyword, ...words] = line.toUpperCase().split(/\s+/);
    const current = packages.at(-1);
    if (keyword === 'CITIFILE') {
      const fresh = { points: 0, frequenciesHz: [], arrays: [], blocks: [] };
      checkLimit(name, 'columns', packages.push(fresh));
    } else if (current === undefined || /^(?:[!#]|COMMENT|CONSTANT)/.test(keyword)) {
      checkLimit(name, 'lines of text', comments.push(line.replace(/^[!#]\s*/, '')));
    } else if (keyword === 'BEGIN' || keyword === 'VAR_LIST_BEGIN') {
      rows = { first: [], second: [], lines: [] };
      if (keyword === 'BEGIN') checkLimit(name, 'columns', current.blocks.push(rows));
      else current.frequenciesHz = rows.first;
    } else if (keyword === 'END' || keyword === 'VAR_LIST_END') rows = undefined;
    else if (rows) {
      checkLimit(name, 'numbers', (numbers += 2));
      addRow(rows, line, place);
      checkLimit(name, 'points', rows.lines.push(number));
    } else declare(current, keyword, words, place);
  }
  if (rows) throw formatError(name, `its last block has no END. ${CUT_SHORT}`);
  return { packages, comments };
}

function addRow(rows: Rows, line: string, place: string): void {
  const values = line.split(/[,\s]+/, 3).map(parseNumber);
  if (values.length > 2 || values.some(Number.isNaN)) {
    throw formatError(place, `${quote(line)} is not a number or a pair of numbers. Correct it.`);
  }
  rows.first.push(values[0]);
  if (values.length === 2) rows.second.push(values[1]);
}

function declare(current: Package, keyword: string, words: readonly string[], place: string): void {
  const count = (word: string | undefined): number => {
    if (!/^[1-9]\d*$/.test(word ?? '')) {
      throw formatError(place, `${keyword} should end with a count of points. Correct it.`);
    }
    checkLimit(place, 'points', Number(word));
    return Number(word);
  };
  if (keyword === 'VAR') {
    if (!/^FREQ/.test(words[0] ?? '') || current.points > 0) {
      throw formatError(
        place,
        'it sweeps something other than frequency. Save one frequency sweep to a file.',
      );
    }
    current.points = count(words[2]);
  } else if (keyword === 'DATA') {
    const array = { label: words.slice(0, -1).join(''), kind: words.at(-1) ?? '', place };
    checkLimit(place, 'columns', current.arrays.push(array));
  } else if (keyword === 'SEG') {
    const [startHz, stopHz] = [words[0], words[1]].map((word) => parseNumber(word ?? ''));
    const points = count(words[2]);
    checkLimit(place, 'points', current.frequenciesHz.length + points);
    for (const hz of linearSweepHz(startHz, stopHz, points)) current.frequenciesHz.push(hz);
  } else if (!['NAME', 'SEG_LIST_BEGIN', 'SEG_LIST_END'].includes(keyword)) {
    throw formatError(place, `${quote(keyword)} is not a CITIfile keyword. Correct it.`);
  }
}
