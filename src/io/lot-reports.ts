import { figuresOf } from '../acceptance/statistics.js';
import { idealComparison } from '../analysis/ideal.js';
import { toPng } from '../report/canvas.js';
import type { LineChart } from '../report/charts.js';
import { toHtml } from '../report/html.js';
import { driftChart, envelopeCharts, histogramChart } from '../report/lot-charts.js';
import { lotDocument } from '../report/lot-document.js';
import { plotOf } from '../report/plot.js';
import type { Lot } from './lot.js';
import { VERSION } from './version.js';

const COLUMN_WIDTH = 550;
const MAX_CHARTED_FIGURES = 30;

function twoColumns(charts: readonly LineChart[], height: number): Promise<Uint8Array> | undefined {
  if (charts.length === 0) return undefined;
  return toPng({
    width: 2 * COLUMN_WIDTH,
    height: Math.ceil(charts.length / 2) * height,
    charts: charts.map((chart, i) => ({
      chart,
      box: { x: (i % 2) * COLUMN_WIDTH, y: (i >> 1) * height, width: COLUMN_WIDTH, height },
    })),
  });
}

/** Its size does not grow with the lot. */
export async function lotHtml(lot: Lot): Promise<string> {
  const simulated = lot.units.some(({ origin }) => origin?.simulated);
  const { series, bands } = plotOf(idealComparison(lot.plan));
  const model = {
    series: series.slice(1),
    bands: bands.map((band) => ({ ...band, passband: null, centerHz: null })),
    simulated,
  };
  const charts = figuresOf(lot.units)
    .filter(({ samples }) => samples.length > 1)
    .slice(0, MAX_CHARTED_FIGURES)
    .flatMap((figure) => [histogramChart(figure, simulated), driftChart(figure, simulated)]);
  const [figures, envelope] = await Promise.all([
    twoColumns(charts, 190),
    twoColumns(envelopeCharts(lot.envelope, model), 380),
  ]);
  return toHtml(lotDocument(lot, { figures, envelope }, VERSION));
}
