import { carriedWarnings } from '../network/carried.js';
import { readCiti } from './citi.js';
import {
  checkLimit,
  formatError,
  portsFromExtension,
  type Reading,
  type ReadOptions,
} from './reading.js';
import { isHeading, isRow } from './table-rows.js';
import { readTable } from './table.js';
import { decodeLine, lineEnd, narrowBytes } from './text.js';
import { parseOptionLine } from './touchstone-header.js';
import { readTouchstone } from './touchstone-read.js';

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
  const { network, warnings } =
    format === 'touchstone'
      ? readTouchstone(text, name, options, isBorrowed)
      : (format === 'citi' ? readCiti : readTable)(decodeLine(text), name, options);
  return { network, warnings: [...carriedWarnings(network.comments), ...warnings] };
}

function formatOf(
  text: Uint8Array,
  name: string,
  options: ReadOptions,
): 'touchstone' | 'citi' | 'table' {
  const isNamedTouchstone = portsFromExtension(name) !== undefined || /\.ts$/i.test(name);
  let isTable = !isNamedTouchstone && (options.terms !== undefined || /\.[ct]sv$/i.test(name));
  for (let start = 0, count = 1; start < text.length; count++) {
    checkLimit(name, 'lines of text', count);
    const end = lineEnd(text, start);
    const line = decodeLine(text.subarray(start, Math.min(end, start + 1000))).trim();
    start = end + 1;
    if (line.split('!')[0].includes('\0') || (count === 1 && /^(?:%PDF|.PNG|<)/.test(line))) {
      throw formatError(
        name,
        'it is not a Touchstone, CSV or CITI text file. Save the S-parameters in one of those forms; a workbook, an archive, a picture or an instrument state cannot be read.',
      );
    }
    if (/^CITIFILE\b/i.test(line)) return 'citi';
    if (/^\[version\]/i.test(line)) return 'touchstone';
    const option = line.startsWith('#') ? parseOptionLine(line.split('!')[0]) : '';
    if (typeof option !== 'string' && Object.keys(option).length > 0) return 'touchstone';
    if (isHeading(isNamedTouchstone ? line : line.replace(/^[#%]/, ''))) isTable = true;
    if (isRow(line)) break;
  }
  return isTable ? 'table' : 'touchstone';
}
