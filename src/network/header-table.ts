// A table over frequency in a header: a line a row, such as `KEY: 1000000000 0.012 0.0034`.

interface TableFormat<Column extends string = string> {
  readonly key: string;
  readonly columns: readonly Column[];
}

/** Its values are sizes, so none is negative. */
type HeaderTable<Column extends string> = { readonly frequenciesHz: Float64Array } & Readonly<
  Record<Column, readonly number[]>
>;

/** Null if the header has no such lines. A damaged table is an error only for the code that needs it. */
export type RecordedTable<Format extends TableFormat> =
  HeaderTable<Format['columns'][number]> | 'damaged' | null;

/** The text after `KEY:`, for each such line. */
export function valuesOf(lines: readonly string[], key: string): string[] {
  const start = `${key}:`;
  return lines
    .map((line) => line.trim())
    .filter((line) => line.startsWith(start))
    .map((line) => line.slice(start.length).trim());
}

/** A new row is written once some value has changed by this factor. */
const STEP_FACTOR = 1.2;

export function tableLines<Column extends string>(
  { key, columns }: TableFormat<Column>,
  table: HeaderTable<NoInfer<Column>>,
): string[] {
  const last = table.frequenciesHz.length - 1;
  let written = 0;
  return Array.from(table.frequenciesHz).flatMap((hz, point) => {
    const hasChanged = (column: Column): boolean =>
      Math.abs(Math.log(table[column][point] / table[column][written])) > Math.log(STEP_FACTOR);
    if (point > 0 && point < last && !columns.some(hasChanged)) return [];
    written = point;
    return `${key}: ${[hz, ...columns.map((column) => table[column][point].toPrecision(2))].join(' ')}`;
  });
}

export function readHeaderTable<Column extends string>(
  { key, columns }: TableFormat<Column>,
  lines: readonly string[],
): RecordedTable<TableFormat<Column>> {
  const rows = valuesOf(lines, key).map((text) => text.split(/\s+/).map(Number));
  if (rows.length === 0) return null;
  const isSound = (row: number[], k: number): boolean =>
    row.length === 1 + columns.length &&
    row.every((value) => value >= 0) &&
    (k === 0 || row[0] > rows[k - 1][0]);
  if (!rows.every(isSound)) return 'damaged';
  const values = Object.fromEntries(
    columns.map((column, k) => [column, rows.map((row) => row[k + 1])]),
  ) as Record<Column, number[]>;
  return { frequenciesHz: Float64Array.from(rows, ([hz]) => hz), ...values };
}
