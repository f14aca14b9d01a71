import type { Warning } from '../../network/warnings.js';
import type { Network, TermState } from '../../network/network.js';
import { checkLastNumber, parseNumber } from '../text/decimal.js';
import { applyPortImpedances, toScattering } from '../parameters.js';
import {
  checkLimit,
  CUT_SHORT,
  formatError,
  HZ_PER_UNIT,
  MIXED_MODE,
  portsFromExtension,
  type Reading,
  type ReadOptions,
  type ValueFormat,
} from '../reading.js';
import { rowOf, scanTouchstone, type Scan } from '../text/scan.js';
import { applyStamp, stampedPoints } from '../stamp.js';
import { decodeLine, narrowBytes } from '../text/text.js';
import { readHeader, type Header } from './header.js';
import { findLayout, type DataLayout } from './layout.js';
import { checkReferences, orderSweep, toHz, toRectangular } from '../values.js';

/** Reads Touchstone 1.x, 2.0 or 2.1. `name` is for messages, and its extension is a hint. */
export function readTouchstone(
  bytes: Uint8Array,
  name: string,
  options: ReadOptions = {},
  isBorrowed = false,
): Reading {
  checkLimit(name, 'bytes', bytes.length);
  const text = narrowBytes(bytes);
  const scan = scanTouchstone(text, name);
  const header = readHeader(scan, name);
  if (header.to <= header.from) {
    throw formatError(name, 'it holds no data. Save it again.');
  }
  if (namesMixedModes(header.comments)) throw formatError(name, MIXED_MODE);
  const assumed = missingOptionLine(header, name, options);
  const option = header.option ?? {
    unit: options.frequencyUnit,
    format: options.values === 'vswr' ? undefined : options.values,
  };
  const hzPerUnit = HZ_PER_UNIT[option.unit ?? 'ghz'];
  const layout = findLayout(scan, header, name, hzPerUnit, options);
  const { ports, stride, width } = layout;
  const ending = checkEnding(text, scan, header, layout, name);

  const placeOf = (index: number): string =>
    `${name}:${scan.lines[rowOf(scan, header.from + index)]}`;
  const { frequenciesHz, values } = splitPoints(scan.numbers, header.from, layout, hzPerUnit);
  const pairs = isBorrowed ? values : values.slice();
  const [format, placeOfValue] = [
    option.format ?? 'ma',
    (i: number) => placeOf(Math.floor(i / width) * stride + 1 + (i % width)),
  ];
  if (scan.hasNan && (option.parameter ?? 's') === 's') blankNanTerms(pairs, width, format);
  toRectangular(pairs, format, placeOfValue);
  const stated = header.referenceOhms ?? option.referenceOhms ?? [50];
  const isShared = stated.length === 1 && header.referenceOhms === undefined;
  const referenceOhms = isShared ? new Array<number>(ports).fill(stated[0]) : stated;
  checkReferences(referenceOhms, ports, name);
  const raw: Network = {
    ports,
    frequenciesHz,
    s: toRowOrder(pairs, header, layout, name),
    referenceOhms,
    terms: new Array<TermState>(ports * ports).fill('complex'),
    comments: header.comments,
  };

  const parameter = option.parameter ?? 's';
  const converted =
    parameter === 's'
      ? applyPortImpedances(raw, header.remarks, name)
      : { network: toScattering(raw, parameter, header.version === 1, name), warnings: [] };
  const stamped = applyStamp(converted.network, name);
  const ordered = orderSweep(stamped, (point) => placeOf(point * stride), options);
  const steps = [header, layout, converted, ordered];
  // The last number is the last port's reflection, at the last frequency.
  const lastHz = frequenciesHz[frequenciesHz.length - 1];
  const ofEnding = ending.map((warning): Warning =>
    parameter === 's' ? { ...warning, rangesHz: [[lastHz, lastHz]] } : warning,
  );
  return {
    network: ordered.network,
    warnings: [...assumed, ...ofEnding, ...steps.flatMap((step) => step.warnings)],
  };
}

/** A PNA saves balanced terms in an ordinary file, and only its comments say so. */
function namesMixedModes(comments: readonly string[]): boolean {
  if (stampedPoints(comments) !== undefined) return false;
  const term = /(?:\b|re|im|db|mag|ang)S(?:[dc][dcs]|s[dc])_?\d\d/gi;
  const listed = comments.filter((line) => /Measurements?:|^Correction:|^Freq/i.test(line));
  return listed.join(' ').search(term) >= 0 || new Set(comments.join(' ').match(term)).size >= 4;
}

function missingOptionLine(header: Header, name: string, options: ReadOptions): Warning[] {
  if (header.option || (options.frequencyUnit && options.values)) return [];
  const problem = 'it has no option line, such as "# GHz S MA R 50"';
  if (portsFromExtension(name) === undefined && header.version === 1) {
    throw formatError(
      name,
      `${problem}, and no column headings. Add one, or give --frequency-unit and --values.`,
    );
  }
  const message = `${name}: ${problem}, so those defaults were taken. If they are wrong, give --frequency-unit and --values.`;
  return [{ code: 'no-option-line', message }];
}

/** A cut between points, or within the last number, leaves a file that is still well formed. */
function checkEnding(
  text: Uint8Array,
  scan: Scan,
  header: Header,
  { points, stride }: DataLayout,
  name: string,
): Warning[] {
  const line = scan.lines[scan.lines.length - 1];
  const endsInText = (scan.texts.at(-1)?.line ?? 0) >= line;
  if (endsInText || header.from + points * stride < scan.count) return [];
  const isOpen = text[text.length - 1] > 0x20;
  const written = stampedPoints(header.comments);
  if (written !== undefined && (isOpen || points < written)) {
    throw formatError(
      `${name}:${line}`,
      `it stops at point ${points} of ${written}, before its closing line. ${CUT_SHORT} If you trimmed it, delete its "vna-compare: format" line.`,
    );
  }
  if (!isOpen) return [];
  const tail = decodeLine(text.subarray(-4096)).split(/[\r\n]+/);
  const rows = tail
    .slice(text.length > 4096 && tail.length > 1 ? 1 : 0)
    .map((row) => row.split('!')[0].trim().split(/\s+/))
    .filter((words) => !Number.isNaN(parseNumber(words[0])));
  // The last column is the best guide: frequencies, magnitudes and angles may each have a layout.
  const ends = rows.map((words) => words[words.length - 1]);
  const last = ends.pop() ?? '';
  const above = ends.length >= 3 ? ends : rows.flatMap((words) => words.slice(1)).slice(0, -1);
  return checkLastNumber(`${name}:${line}`, last, above);
}

/** Moves the values together, in place. */
function splitPoints(
  numbers: Float64Array,
  from: number,
  { points, stride, width }: DataLayout,
  hzPerUnit: number,
): { frequenciesHz: Float64Array; values: Float64Array } {
  const frequenciesHz = new Float64Array(points);
  for (let point = 0, source = from; point < points; point++, source += stride) {
    frequenciesHz[point] = toHz(numbers[source], hzPerUnit);
    numbers.copyWithin(point * width, source + 1, source + 1 + width);
  }
  return { frequenciesHz, values: numbers.subarray(0, points * width) };
}

/** A term that is `nan` at every point was not measured. One that is so at some points is left to be refused. */
function blankNanTerms(pairs: Float64Array, width: number, format: ValueFormat): void {
  for (let term = 0; term < width; term += 2) {
    let isBlank = true;
    for (let i = term; i < pairs.length && isBlank; i += width) isBlank = Number.isNaN(pairs[i]);
    for (let i = term; i < pairs.length && isBlank; i += width)
      pairs.set([format === 'db' ? -Infinity : 0, 0], i);
  }
}

/** Fills in a triangle, and undoes the column order (11, 21, 12, 22) of two-ports. */
function toRowOrder(
  pairs: Float64Array,
  { matrix, twoPortOrder, version }: Header,
  { ports, points, width }: DataLayout,
  name: string,
): Float64Array {
  if (matrix === 'full' && (ports !== 2 || twoPortOrder === '12_21')) return pairs;
  if (matrix === 'full' && version === 2 && twoPortOrder === undefined) {
    throw formatError(
      name,
      'it does not say whether S21 or S12 comes first. Add "[Two-Port Data Order] 21_12", or 12_21, above the data.',
    );
  }
  const sources = Array.from({ length: ports * ports }, (_, term) => {
    const [row, column] = [Math.floor(term / ports), term % ports];
    const [low, high] = [Math.min(row, column), Math.max(row, column)];
    if (matrix === 'lower') return (high * (high + 1)) / 2 + low;
    if (matrix === 'upper') return low * ports - (low * (low + 1)) / 2 + high;
    return column * ports + row;
  });
  const s = new Float64Array(points * sources.length * 2);
  for (let base = 0, target = 0; base < pairs.length; base += width) {
    for (const source of sources) {
      s[target++] = pairs[base + 2 * source];
      s[target++] = pairs[base + 2 * source + 1];
    }
  }
  return s;
}
