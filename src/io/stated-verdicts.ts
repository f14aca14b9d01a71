// Whose verdicts an output of ours states. Its content says so, since the user chooses its name.
import path from 'node:path';
import { decodeText } from '../formats/text/text.js';
import { escapeMarkup } from '../report/markup.js';
import { readBytes, readHead } from './files.js';
import { isOurOutput } from './outputs.js';

/** A lot's CSV, JUnit and JSON, each of which gives its units' files. Another program's must not match. */
const TABLES = [
  /^name,verdict,file,simulated,measuredAt,/,
  /^<\?xml [^>]*>\n<testsuites [^>]*>\n {2}<testsuite name="[^>]* skipped="0" time="[\d.]+" timestamp=/,
  /^\{\s*"schemaVersion": 1,\s*"verdict": "\w+",\s*"plan":/,
];
const PDF_ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
};

/** pdfkit writes it as an object of its own, in UTF-16 unless it is ASCII. */
function pdfTitle(pdf: string): string {
  const object = /\/Title (\d+) 0 R/.exec(pdf)?.[1];
  const literal = new RegExp(`\\n${object} 0 obj\\n\\(([^\\n]*)\\)\\nendobj`).exec(pdf)?.[1] ?? '';
  const text = literal.replace(/\\(.)/g, (_, letter: string) => PDF_ESCAPES[letter] ?? letter);
  return text.startsWith('\xfe\xff')
    ? Buffer.from(text.slice(2), 'latin1').swap16().toString('utf16le')
    : text;
}

const plain = (text: string): string => text.normalize('NFC').toLowerCase();

/** A lot report or a binding of certificates is taken to hold every unit. A comparison, a figure or a study holds none. */
export function statesVerdictOf(
  output: string,
  units: readonly { readonly name: string; readonly file: string }[],
): boolean {
  const head = decodeText(readHead(output));
  const isTable = TABLES.some((start) => start.test(head));
  if (!(isTable || /^(%PDF|<!doctype)/.test(head)) || !isOurOutput(output)) return false;
  const bytes = Buffer.from(readBytes(output, Infinity));
  if (head.startsWith('%PDF')) {
    const title = plain(pdfTitle(bytes.toString('latin1')));
    return (
      title.startsWith('test certificates: ') ||
      units.some(({ name }) => title === plain(`Test certificate: ${name}`))
    );
  }
  const text = plain(bytes.toString());
  if (isTable)
    return units
      .map(({ file }) => path.basename(file))
      .flatMap((name) => [name, escapeMarkup(name)])
      .some((name) => [...'/\\",'].some((before) => text.includes(before + plain(name))));
  return (
    text.includes('<title>lot report: ') ||
    (/<p class="banner \w+">(pass|fail|inconclusive)</.test(text) &&
      units.some(({ name }) => text.includes(plain(`<title>${escapeMarkup(name)} against `))))
  );
}
