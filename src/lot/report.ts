import { figuresOf } from '../acceptance/statistics.js';
import { idealComparison } from '../analysis/ideal.js';
import { layoutOf } from '../analysis/panels.js';
import { fingerprintOf } from '../io/plans.js';
import { kindOf } from '../parts/kinds.js';
import { hasModel } from '../plan/model.js';
import { judgedRanges, type Plan } from '../plan/plan.js';
import { toPng } from '../report/canvas.js';
import type { LineChart } from '../report/charts.js';
import { toHtml } from '../report/html.js';
import { driftChart, envelopeCharts, histogramChart } from '../report/lot-charts.js';
import { lotDocument } from '../report/lot-document.js';
import { plotOf, type Plot } from '../report/plot.js';
import type { Lot } from './lot.js';
import { VERSION } from '../io/version.js';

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

/** The model alone, if there is one, with the plan's criteria and limits. */
function modelPlot(plan: Plan): Omit<Plot, 'simulated'> {
  const { panels, limits } = layoutOf(plan);
  const marks = { kind: kindOf(plan), panels, limits, judged: judgedRanges(plan) };
  const unfound = { passband: null, centerHz: null };
  if (!hasModel(plan)) {
    return {
      ...marks,
      series: [],
      bands: plan.bands.map((band) => ({
        ...band,
        ...unfound,
        modelPassband: null,
        atCenter: { frequencyHz: band.designHz },
      })),
    };
  }
  const { series, bands } = plotOf(idealComparison(plan));
  return {
    ...marks,
    series: series.slice(1),
    bands: bands.map((band) => ({ ...band, ...unfound })),
  };
}

/** `links` lead to the units' own reports, in their order. */
export async function lotHtml(lot: Lot, links: readonly (string | null)[] = []): Promise<string> {
  const simulated = lot.units.some(({ origin }) => origin?.simulated);
  const model = { ...modelPlot(lot.plan), simulated };
  const charts = figuresOf(lot.units)
    .filter(({ samples }) => samples.length > 1)
    .slice(0, MAX_CHARTED_FIGURES)
    .flatMap((figure) => [histogramChart(figure, simulated), driftChart(figure, simulated)]);
  const [figures, envelope] = await Promise.all([
    twoColumns(charts, 190),
    twoColumns(envelopeCharts(lot.envelope, model), 380),
  ]);
  return toHtml(
    lotDocument(
      lot,
      { figures, envelope },
      { version: VERSION, fingerprint: fingerprintOf(lot.plan), issuedAt: new Date(), links },
    ),
  );
}
