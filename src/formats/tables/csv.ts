import { offsetOf, termName, type Network } from '../../network/network.js';
import type { ValueFormat } from '../reading.js';
import { headerLines, referencesLine } from '../stamp.js';
import { fromRectangular } from '../values.js';

/** One row, without a line end. A spreadsheet takes no text in it for a formula. */
export function csvRow(cells: readonly (string | number | null)[]): string {
  return cells.map(csvCell).join(',');
}

function csvCell(cell: string | number | null): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  // Some locales split rows at semicolons or tabs, where a new cell, and a formula, could start.
  const text = cell.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@])/g, "$1'");
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const HEADINGS = { ri: ['re', 'im'], ma: ['mag', 'deg'], db: ['dB', 'deg'] } as const;

/** A row a frequency. What was not measured has no column, so no filler can be plotted as data. */
export function writeCsv(network: Network, values: ValueFormat = 'db'): string {
  const { ports, s } = network;
  const columns = network.terms.flatMap((state, term) => {
    if (state === 'unmeasured') return [];
    const [row, column] = [Math.floor(term / ports), term % ports];
    const format = state === 'magnitude' && values === 'ri' ? 'ma' : values;
    const width = state === 'magnitude' ? 1 : 2;
    const headings = HEADINGS[format].map((part) => `${termName(row, column)} (${part})`);
    return [{ row, column, format, width, headings: headings.slice(0, width) }];
  });
  const comments = [...headerLines(network), referencesLine(network)];
  const lines = [
    ...comments.map((line) => csvRow([`! ${line}`.trimEnd()])),
    csvRow(['Frequency (Hz)', ...columns.flatMap(({ headings }) => headings)]),
  ];
  network.frequenciesHz.forEach((hz, point) => {
    const cells = columns.flatMap(({ row, column, format, width }) => {
      const at = offsetOf(ports, point, row, column);
      return fromRectangular(s[at], s[at + 1], format).slice(0, width);
    });
    lines.push(csvRow([hz, ...cells]));
  });
  return `${lines.join('\n')}\n`;
}
