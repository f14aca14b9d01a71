// The plotted numbers, as CSV.
import { csvRow } from '../../formats/tables/csv.js';
import { VnaCompareError } from '../../network/errors.js';
import { pointsWithin, type Contributor, type Graph } from './graph.js';
import { curveName } from './markers.js';
import { labelOf } from './styles.js';

/** A row for each frequency at which some curve has a point. Nothing is resampled, so other cells stay empty. */
export function graphsCsv(graphs: readonly Graph[], contributors: readonly Contributor[]): string {
  const overTime = graphs.filter(({ over }) => over === 'time');
  if (graphs.length === 0 || (overTime.length > 0 && overTime.length < graphs.length)) {
    throw new VnaCompareError(
      'usage',
      graphs.length === 0
        ? 'None of these panels has traces to write as CSV.'
        : 'A CSV file has one first column, and TDR runs over time. Give --split, or write it to a file of its own.',
    );
  }
  // A curve that two panels show is written once, over both their ranges.
  const columns = new Map<string, { heading: string; values: Map<number, number> }>();
  for (const graph of graphs) {
    for (const curve of graph.curves) {
      const whose = labelOf(contributors[curve.contributor]);
      const parts: [string, Float64Array][] = curve.smith
        ? [
            [`${graph.terms[curve.term]} real`, curve.ys],
            [`${graph.terms[curve.term]} imaginary`, curve.smith.imaginary],
          ]
        : [
            [
              curveName(graph, curve) +
                (graph.unit && ` (${graph.unit === '°' ? 'deg' : graph.unit})`),
              curve.ys,
            ],
          ];
      for (const [what, ys] of parts) {
        const key = `${curve.contributor} ${what}`;
        const column = columns.get(key) ?? {
          heading: `${whose}: ${what}`,
          values: new Map<number, number>(),
        };
        const [from, to] = pointsWithin(curve, graph.xRange);
        for (let i = from; i < to; i++) column.values.set(curve.xs[i], ys[i]);
        columns.set(key, column);
      }
    }
  }
  const all = [...columns.values()];
  const xs = Float64Array.from(new Set(all.flatMap(({ values }) => [...values.keys()]))).sort();
  const cell = (value = NaN): number | null =>
    Number.isFinite(value) ? Number(value.toPrecision(10)) : null;
  const rows = [
    [
      overTime.length > 0 ? 'Plotted time (s)' : 'Plotted frequency (Hz)',
      ...all.map(({ heading }) => heading),
    ],
    ...Array.from(xs, (x) => [x, ...all.map(({ values }) => cell(values.get(x)))]),
  ];
  return `\ufeff${rows.map((row) => csvRow(row)).join('\r\n')}\r\n`;
}
