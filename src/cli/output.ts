import { jsonText } from '../io/json.js';
import type { Warning } from '../network/warnings.js';

/** File names, comments and instrument replies must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ');
}

/** A result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Anything that is not the result, on standard error. */
export function printNote(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printError(message: string): void {
  printNote(`error: ${message}`);
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { code, message } of warnings) printNote(`warning: ${message} [${code}]`);
}

export function printJson<T extends { readonly warnings: readonly Warning[] }>(document: T): void {
  process.stdout.write(jsonText(document));
}

/** Waits for a slow reader, so that a long text is never held whole. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    await new Promise((resolve) => process.stdout.write(piece, resolve));
  }
}

/** How every command ends: warnings on standard error, then the JSON or the text. */
export function printResult<T extends { readonly warnings: readonly Warning[] }>(
  document: T,
  json: boolean | undefined,
  text: () => string,
): void {
  printWarnings(document.warnings);
  if (json) printJson(document);
  else print(text());
}

/** Rows as columns of plain text. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  }
  const line = (row: readonly string[]): string =>
    row.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

/** A bar on a terminal; in a log, a line for each quarter of the work. */
export function progressBar(): (done: number, total: number, label: string) => void {
  const steps = process.stderr.isTTY ? 200 : 4;
  let shown = -1;
  return (done, total, label) => {
    const step = Math.floor((steps * done) / total);
    if (step === shown) return;
    shown = step;
    if (!process.stderr.isTTY) return printNote(`${label} (${done}/${total})`);
    const bar = '#'.repeat(Math.round((24 * done) / total)).padEnd(24, '-');
    const line = done < total ? `[${bar}] ${done}/${total} ${printable(label)}` : '';
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  };
}
