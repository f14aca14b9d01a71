import { lotResultsOf } from '../acceptance/statistics.js';
import { idealComparison } from '../analysis/ideal.js';
import { prepare } from '../analysis/prepared.js';
import { drawFigure, drawReportSheet, reportPng } from '../io/figures.js';
import { fingerprintOf } from '../io/plans.js';
import { VERSION } from '../io/version.js';
import { kindOf } from '../parts/kinds.js';
import { hasModel } from '../plan/model.js';
import { judgedRanges, type Plan } from '../plan/plan.js';
import {
  driftCell,
  envelopeFigure,
  histogramCell,
  MAX_CHARTED_RESULTS,
} from '../report/figures/lot.js';
import { plotOf, type Plot } from '../report/figures/plot.js';
import { toHtml } from '../report/html.js';
import { lotDocument } from '../report/lot-document.js';
import type { Lot } from './lot.js';

/** The model alone, if there is one, with the plan's criteria and limits. */
function modelPlot(plan: Plan): Plot {
  const { panels, limits } = prepare(plan).panelSet;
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
  const spread = envelopeFigure(lot.envelope, modelPlot(lot.plan), simulated);
  const cells = lotResultsOf(lot.units)
    .filter(({ samples }) => samples.length > 1)
    .slice(0, MAX_CHARTED_RESULTS)
    .flatMap((result) => [histogramCell(result, simulated), driftCell(result, simulated)]);
  const [figures, envelope] = await Promise.all([
    cells.length > 0 ? reportPng(drawReportSheet({ cells, columns: 2 })) : undefined,
    spread ? reportPng(drawFigure(spread)) : undefined,
  ]);
  return toHtml(
    lotDocument(
      lot,
      { figures, envelope },
      { version: VERSION, fingerprint: fingerprintOf(lot.plan), issuedAt: new Date(), links },
    ),
  );
}
