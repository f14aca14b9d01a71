import type { Warning } from '../../network/warnings.js';
import { isNanWord, parseNumber } from '../text/decimal.js';
import {
  checkLimit,
  formatError,
  frequencyUnitOf,
  MIXED_MODE,
  quote,
  type FrequencyUnit,
  type ValueFormat,
} from '../reading.js';
import type { Scan, TextLine } from '../text/scan.js';

export type MatrixKind = 's' | 'y' | 'z' | 'g' | 'h';

/** The line that starts with `#`. It may leave anything out. */
export interface OptionLine {
  unit?: FrequencyUnit;
  parameter?: MatrixKind;
  format?: ValueFormat;
  referenceOhms?: number[];
}

/** All that a Touchstone file says in words. */
export interface Header {
  version: 1 | 2;
  option?: OptionLine;
  ports?: number;
  points?: number;
  referenceOhms?: number[];
  matrix: 'full' | 'lower' | 'upper';
  twoPortOrder?: '12_21' | '21_12';
  /** The network's numbers, as indexes into the scan. */
  from: number;
  to: number;
  readonly comments: string[];
  /** The comments that stand among the data. */
  readonly remarks: TextLine[];
  readonly warnings: Warning[];
}

/** The options, or the first word that is not one. */
export function parseOptionLine(text: string): OptionLine | string {
  const option: OptionLine = {};
  const spaced = text
    .slice(1)
    .replace(/\s+/g, ' ')
    .replace(/\bR ?=?(?= ?[\d.])/i, 'R ');
  for (const word of spaced.match(/[^\s;]+/g) ?? []) {
    const lower = word.toLowerCase().replace(/(?<!,),+$/, '');
    const unit = frequencyUnitOf(lower);
    const ohms = parseNumber(lower.replace(/(ohms?|ω)$/, ''));
    if (unit && !option.unit) option.unit = unit;
    else if (/^[syzgh]$/.test(lower) && !option.parameter) option.parameter = lower as MatrixKind;
    else if (/^(ri|ma|db)$/.test(lower) && !option.format) option.format = lower as ValueFormat;
    else if (lower === 'r' && !option.referenceOhms) option.referenceOhms = [];
    else if (option.referenceOhms && !Number.isNaN(ohms)) option.referenceOhms.push(ohms);
    else if (!/^(ohms?|ω|)$/.test(lower)) return word;
  }
  return option.referenceOhms?.length === 0 ? 'R' : option;
}

function keywordOf(text: string): { key: string; value: string } | null {
  const match = /^\[([^\]]*)\](.*)$/s.exec(text);
  if (match === null) return null;
  return { key: match[1].toLowerCase().replace(/[\s_-]/g, ''), value: match[2].trim() };
}

export function readHeader(scan: Scan, name: string): Header {
  const texts = withoutInformation(scan.texts, name);
  const find = (...keys: string[]): TextLine | undefined =>
    texts.find(({ text }) => keys.includes(keywordOf(text)?.key ?? ''));
  const optionLine = chooseOptionLine(texts, name);
  const opening = find('networkdata');
  const closing = find('noisedata', 'end');
  const header: Header = {
    version: (find('version') ?? opening) ? 2 : 1,
    option: optionLine?.option,
    matrix: 'full',
    // A number or two above the option line is a title, such as a serial number.
    from: opening?.at ?? (optionLine && optionLine.at < 3 ? optionLine.at : 0),
    to: closing?.at ?? scan.count,
    comments: [],
    remarks: [],
    warnings: [],
  };
  if (optionLine && optionLine.at > header.from) {
    throw formatError(
      `${name}:${optionLine.line}`,
      'the option line comes after some of the data. Move it above the first number.',
    );
  }
  const firstDataLine = scan.lines[scan.starts.findIndex((start) => start >= header.from)];
  const end = find('end');
  if (end && end.at < scan.count) {
    throw formatError(`${name}:${end.line}`, 'numbers follow [End]. Keep one network to a file.');
  }
  for (const entry of texts) {
    const { text, line } = entry;
    const place = `${name}:${line}`;
    const isAbove = !(line >= firstDataLine);
    const isTitle = isAbove && optionLine !== undefined && line < optionLine.line;
    if (end && line > end.line) break;
    if (text.startsWith('!')) {
      if (isAbove) header.comments.push(text.slice(1).trim());
      else header.remarks.push(entry);
    } else if (text.startsWith('#') && !isTitle) {
      if (line !== optionLine?.line) noteLaterOptionLine(header, text, place);
    } else if (keywordOf(text) && applyKeyword(header, entry, scan, place)) {
      continue;
    } else if (isTitle || (isAbove && !looksLikeData(text))) {
      header.comments.push(text);
    } else {
      const word =
        text.split(/\s+/).find((word) => Number.isNaN(parseNumber(word)) && !isNanWord(word)) ??
        text;
      throw formatError(
        place,
        `${quote(word)} is not a number. Correct it, or start the line with ! if it is a comment.`,
      );
    }
  }
  return header;
}

function looksLikeData(text: string): boolean {
  const words = text.split(/[\s,;]+/, 99);
  const numbers = words.filter((word) => !Number.isNaN(parseNumber(word)));
  return /^[+-]?\.?\d/.test(text) || numbers.length * 2 > words.length;
}

function withoutInformation(texts: readonly TextLine[], name: string): TextLine[] {
  let opened: TextLine | undefined;
  const kept: TextLine[] = [];
  for (const entry of texts) {
    const key = keywordOf(entry.text)?.key;
    if (key === 'begininformation') opened = entry;
    else if (key === 'endinformation') opened = undefined;
    else if (!opened) kept.push(entry);
  }
  if (opened) {
    throw formatError(`${name}:${opened.line}`, 'this block has no [End Information]. Add one.');
  }
  return kept;
}

/** The first that says something: people also use `#` for titles and rules above the real one. */
function chooseOptionLine(
  texts: readonly TextLine[],
  name: string,
): (TextLine & { option: OptionLine }) | undefined {
  const marked = texts.filter(({ text }) => text.startsWith('#'));
  const candidates = marked
    .filter(({ at }) => at === marked[0].at)
    .map((entry) => ({ ...entry, option: parseOptionLine(entry.text) }));
  const chosen =
    candidates.find(({ option }) => typeof option !== 'string' && Object.keys(option).length > 0) ??
    candidates.findLast(({ option }) => typeof option === 'string') ??
    candidates.at(0);
  if (chosen === undefined) return undefined;
  const { option, line } = chosen;
  if (typeof option !== 'string') return { ...chosen, option };
  throw formatError(
    `${name}:${line}`,
    `${quote(option)} does not fit in the option line, which should read like "# GHz S MA R 50".`,
  );
}

function noteLaterOptionLine(header: Header, text: string, place: string): void {
  const option = parseOptionLine(text);
  if (typeof option === 'string' || header.warnings.length > 0) return;
  const differs = (Object.keys(option) as (keyof OptionLine)[]).some(
    (key) => String(option[key]) !== String(header.option?.[key]),
  );
  if (!differs) return;
  const message = `${place}: this option line differs from the first. As the standard asks, the first one holds for the whole file.`;
  header.warnings.push({ code: 'second-option-line', message });
}

/** False for a keyword that a version 1 file may have as a title. */
function applyKeyword(header: Header, entry: TextLine, scan: Scan, place: string): boolean {
  const { key, value } = keywordOf(entry.text) ?? { key: '', value: '' };
  const expect = (pattern: RegExp, what: string): string => {
    if (pattern.test(value)) return value.toLowerCase();
    throw formatError(place, `${quote(entry.text)} should give ${what}.`);
  };
  const count = (what: 'ports' | 'points'): number => {
    const claimed = Number(expect(/^0*[1-9]\d*$/, 'a whole number above 0'));
    checkLimit(place, what, claimed);
    return claimed;
  };
  if (key === 'version') expect(/^2([.,][01])?$/, 'version 2.0 or 2.1');
  else if (key === 'numberofports') header.ports = count('ports');
  else if (key === 'numberoffrequencies') header.points = count('points');
  else if (key === 'twoportdataorder') {
    header.twoPortOrder = expect(/^(12_21|21_12)$/, '12_21 or 21_12') as Header['twoPortOrder'];
  } else if (key === 'matrixformat') {
    header.matrix = expect(/^(full|lower|upper)$/i, 'Full, Lower or Upper') as Header['matrix'];
  } else if (key === 'mixedmodeorder') throw formatError(place, MIXED_MODE);
  else if (key === 'reference') {
    // The list may run on over the next lines, up to the next keyword.
    const next = scan.texts.find(({ text, line }) => line > entry.line && /^[[#]/.test(text));
    if (header.referenceOhms) throw formatError(place, '[Reference] is given twice. Keep one.');
    header.referenceOhms = [
      ...(value.match(/[^\s;]+/g) ?? []).map(parseNumber),
      ...scan.numbers.subarray(entry.at, Math.min(next?.at ?? entry.at, entry.at + 99)),
    ];
    if (header.from < (next?.at ?? 0) && next?.at !== header.to) header.from = next?.at ?? 0;
  } else if (!['networkdata', 'noisedata', 'numberofnoisefrequencies', 'end'].includes(key)) {
    if (header.version === 1) return false;
    throw formatError(place, `the keyword in ${quote(entry.text)} is not one that can be read.`);
  }
  return true;
}
