// Reports can be made again, so an earlier one is replaced. A measurement or a plan never is.
import fs from 'node:fs';
import { decodeText } from '../formats/text/text.js';
import { VnaCompareError } from '../network/errors.js';
import {
  isNetworkName,
  isPlanName,
  isStream,
  onFile,
  readHead,
  writeAtomically,
  type Content,
} from './files.js';

/** How our pages, XML, PDFs, pictures, lot tables and plotted numbers start. */
const REPORT_START = /^(<|%PDF|.PNG|name,verdict,|Plotted (frequency|time) \()/;
const PLAN_KEY = /^[\s{]*["']?(model|bands|specs|limitLines|golden)["']?\s*:\s*(?!\[$)/m;
const OUR_JSON = /^\{\s*"schemaVersion"/;
const ROW_OF_NUMBERS = /^[ \t"]*[-+.\d][-+.\deE]*([ \t,;"]+[-+.\d][-+.\deE]*)+[ \t,;"]*\r?$/m;

function whatItHolds(file: string): string | null {
  if (isNetworkName(file)) return 'that is the name of a measurement';
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile() || isStream(file)) return null;
  if (isPlanName(file)) return 'it is a plan';
  const head = decodeText(readHead(file));
  if (REPORT_START.test(head) || OUR_JSON.test(head)) return null;
  if (PLAN_KEY.test(head)) return 'it holds a plan';
  return ROW_OF_NUMBERS.test(head) ? 'it looks like a measurement' : null;
}

function requireReportFile(file: string): void {
  const holds = onFile(file, 'write', () => whatItHolds(file));
  if (holds)
    throw new VnaCompareError(
      'usage',
      `${file}: ${holds}, and this is a report. Choose another name.`,
    );
}

export function writeOutput(file: string, content: Content): void {
  requireReportFile(file);
  writeAtomically(file, content, { replace: true });
}

export function clearOutput(file: string): void {
  requireReportFile(file);
  if (fs.existsSync(file) && !isStream(file)) onFile(file, 'write', () => fs.unlinkSync(file));
}
