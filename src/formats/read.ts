import { provenanceOf } from '../network/provenance.js';
import { readCiti } from './citi.js';
import { labelled } from './label.js';
import { readMdif } from './mdif.js';
import {
  checkLimit,
  formatError,
  portsFromExtension,
  type Reading,
  type ReadOptions,
} from './reading.js';
import { FIELDFOX_MARK } from './tables/fieldfox.js';
import { isFrequencyHeading } from './tables/headings.js';
import { isHeading, isRow } from './tables/rows.js';
import { networkOfTables, readTable } from './tables/table.js';
import { decodeLine, lineEnd, narrowBytes } from './text/text.js';
import { parseOptionLine } from './touchstone/header.js';
import { readTouchstone } from './touchstone/read.js';

export type { Reading, ReadOptions } from './reading.js';

/**
 * Reads a file of any format that we know. Its content decides; its name only breaks a tie. Borrowed
 * values last only until the next call, which spares a lot of files the cost of fresh memory.
 */
export function readNetwork(
  bytes: Uint8Array,
  name: string,
  options: ReadOptions = {},
  isBorrowed = false,
): Reading {
  checkLimit(name, 'bytes', bytes.length);
  const text = narrowBytes(bytes);
  if (text.length === 0) throw formatError(name, 'it is empty. Save it again.');
  const format = formatOf(text, name, options);
  if (format === 'touchstone')
    return finished(readTouchstone(text, name, options, isBorrowed), name, options);
  if (format === 'table')
    return finished(
      networkOfTables([readTable(decodeLine(text), name, options)], options),
      name,
      options,
    );
  return finished(
    (format === 'citi' ? readCiti : readMdif)(decodeLine(text), name, options),
    name,
    options,
  );
}

function finished(reading: Reading, name: string, options: ReadOptions): Reading {
  return labelled(
    {
      ...reading,
      warnings: [...provenanceOf(reading.network).carriedWarnings, ...reading.warnings],
    },
    name,
    options,
  );
}

/** HFSS exports one plot to a file, so levels and phases may come apart. Null for any other set of files. */
export function readSplitTables(
  files: readonly {
    readonly name: string;
    readonly bytes: Uint8Array;
    readonly options: ReadOptions;
  }[],
  options: ReadOptions,
): Reading | null {
  const texts = files.map(({ bytes }) => narrowBytes(bytes));
  if (
    !files.every(
      (file, k) => texts[k].length > 0 && formatOf(texts[k], file.name, file.options) === 'table',
    )
  )
    return null;
  const tables = files.map((file, k) => readTable(decodeLine(texts[k]), file.name, file.options));
  const isSplit = tables.some(
    ({ columns }) => columns.length > 0 && columns.every(({ isSecond }) => isSecond),
  );
  return isSplit ? finished(networkOfTables(tables, options), files[0].name, options) : null;
}

function formatOf(
  text: Uint8Array,
  name: string,
  options: ReadOptions,
): 'touchstone' | 'citi' | 'mdif' | 'table' {
  const isNamedTouchstone = portsFromExtension(name) !== undefined || /\.ts$/i.test(name);
  let isTable = !isNamedTouchstone && (options.terms !== undefined || /\.[ct]sv$/i.test(name));
  let hasBegun = false;
  for (let start = 0, count = 1; start < text.length; count++) {
    checkLimit(name, 'lines of text', count);
    const end = lineEnd(text, start);
    const line = decodeLine(text.subarray(start, Math.min(end, start + 1000))).trim();
    start = end + 1;
    if (line.split('!')[0].includes('\0') || (count === 1 && /^(?:%PDF|.PNG|<)/.test(line))) {
      throw formatError(
        name,
        'it is not a Touchstone, CSV, CITI or MDIF text file. Save the S-parameters in one of those forms; a workbook, an archive, a picture or an instrument state cannot be read.',
      );
    }
    if (FIELDFOX_MARK.test(line)) return 'table';
    if (/^CITIFILE\b/i.test(line)) return 'citi';
    if (/^\[version\]/i.test(line)) return 'touchstone';
    hasBegun ||= /^BEGIN\b/i.test(line);
    if (hasBegun && /^(%|#\s*AC\b)/i.test(line)) return 'mdif';
    const option = line.startsWith('#') ? parseOptionLine(line.split('!')[0]) : '';
    if (typeof option !== 'string' && Object.keys(option).length > 0)
      return hasBegun ? 'mdif' : 'touchstone';
    if (isHeading(isNamedTouchstone ? line : line.replace(/^[#%]/, ''))) isTable = true;
    if (!isNamedTouchstone && isFrequencyHeading(line.split(/[,;\t]/)[0])) isTable = true;
    if (isRow(line)) break;
  }
  return isTable ? 'table' : 'touchstone';
}
