// The one way to write a report, a table or a figure. Only what we wrote is replaced, and it is kept in `superseded`.
import fs from 'node:fs';
import { decodeText } from '../formats/text/text.js';
import { messageOf, VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import {
  isNetworkName,
  isStream,
  moveAside,
  onFile,
  readBytes,
  readHead,
  SUPERSEDED,
  writeAtomically,
  type Content,
} from './files.js';

/** How each kind of output starts, in this release and in those before it. */
const OUR_STARTS = [
  /^<!doctype html>\s<html lang="en">\s[^]{0,300}content="default-src 'none';/,
  /^\{\s*"schemaVersion"/,
  /^<\?xml [^>]*>\s<testsuites tests="\d+" failures="\d+" errors="\d+"/,
  /^<svg xmlns=[^>]*("'DejaVu Sans', Verdana|>\s<svg x="0" y="0")/,
  /^name,verdict,file,/,
  /^"?Plotted (frequency|time) \(/,
];
/** The chunks that our canvas puts after a PNG's header. */
const OUR_PNG = /^.PNG[^]{29}([^]{4}pHYs[^]{13})?[^]{4}sBIT[^]{11,12}sRGB/;

/** By its content, so that folders of earlier releases need no list of what is ours. */
export function isOurOutput(file: string): boolean {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  const head = readHead(file);
  const start = Buffer.from(head).toString('latin1', 0, 100);
  if (start.startsWith('%PDF')) {
    const bytes = Buffer.from(readBytes(file, Infinity));
    return bytes.includes('(PDFKit)') && bytes.includes('+DejaVuSans');
  }
  const text = decodeText(head);
  return OUR_PNG.test(start) || OUR_STARTS.some((pattern) => pattern.test(text));
}

function obstacleAt(file: string): string | null {
  if (isNetworkName(file)) return 'that is the name of a measurement, and this is a report';
  if (isStream(file)) return null;
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return 'it is a folder, not a file';
  if (!stats || stats.size === 0 || isOurOutput(file)) return null;
  return 'it is not a report that vna-compare wrote, so it is left as it is';
}

/** A command calls this with all its outputs, before it touches any. */
export function checkOutputs(files: readonly (string | undefined)[]): void {
  for (const file of files) {
    const obstacle = file !== undefined && onFile(file, 'write', () => obstacleAt(file));
    if (obstacle) throw new VnaCompareError('usage', `${file}: ${obstacle}. Choose another name.`);
  }
}

export function writeOutput(file: string, content: Content): void {
  checkOutputs([file]);
  writeAtomically(file, content, { replace: true });
}

export interface Withdrawal {
  readonly moved: readonly string[];
  /** One for each that could not be moved, and so is still on show. */
  readonly warnings: readonly Warning[];
}

const MAX_NAMED = 12;

/** The one way to count and name what was moved. */
export function movedInWords(moved: readonly string[]): string {
  const more = moved.length > MAX_NAMED ? `, and ${moved.length - MAX_NAMED} more` : '';
  return `Earlier output has been moved to ${SUPERSEDED} (${moved.length} ${moved.length === 1 ? 'file' : 'files'}): ${moved.slice(0, MAX_NAMED).join(', ')}${more}.`;
}

/** Moves aside those of these files that we wrote. One that is held does not keep the others on show. */
export function withdraw(files: readonly string[]): Withdrawal {
  const moved: string[] = [];
  const warnings: Warning[] = [];
  for (const file of files) {
    try {
      if (isStream(file) || !isOurOutput(file)) continue;
      moveAside(file);
      moved.push(file);
    } catch (error) {
      const message = `${messageOf(error)} It still shows an earlier verdict, which may no longer hold.`;
      warnings.push({ code: 'report-held', message });
    }
  }
  return { moved, warnings };
}
