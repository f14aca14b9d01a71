// The figure of a comparison, after Figs. 8 and 9 of Wang et al.
import type { Comparison } from '../../analysis/comparison.js';
import { unitOf, type Panel } from '../../parts/kind.js';
import type { Range } from '../drawing/scale.js';
import { bandlessSummary } from '../range-tables.js';
import { resultsTable } from '../tables.js';
import { valueAxis, windowAxis } from './axes.js';
import type { Figure, Illustration } from './figure.js';
import type { Curve, Graph } from './graph.js';
import { marksKey, marksOf } from './marks.js';
import { frequencyAxisHz, metricOn, nominalPhases, plotOf, unwound, type Plot } from './plot.js';
import { curveStyle } from './styles.js';

function graphOf(plot: Plot, panel: Panel, yRange: Range): Graph {
  const { title, traces } = panel;
  const [first] = traces;
  const nominals = first.form === 'phase' ? nominalPhases(plot, panel) : null;
  const curves = plot.series.flatMap(({ traces: own }, contributor) =>
    traces.flatMap(({ key }, term): Curve[] => {
      // A unit that is laid over another may have other ports.
      if (!(key in own)) return [];
      const ys = nominals ? unwound(plot, nominals, own, own[key]) : own[key];
      return [{ contributor, term, xs: own.frequenciesHz, ys }];
    }),
  );
  return {
    name: title.split(' ')[0].toLowerCase(),
    title,
    over: 'frequency',
    xRange: frequencyAxisHz(plot),
    yRange,
    quantity: first.form === 'level' ? 'Magnitude' : first.label,
    unit: unitOf({ trace: first, reading: 'plain' }),
    wraps: nominals !== null,
    terms: traces.map(({ label }) => label),
    curves,
    marks: (axis) =>
      marksOf(plot, traces, axis, (term) => curveStyle({ contributors: plot.series }, 0, term)),
  };
}

/** A close look at a level whose window would be a sliver of its panel. */
function windowGraphs(plot: Plot): Graph[] {
  return plot.panels.flatMap(({ scale, traces }) => {
    const trace = traces[traces.length - 1];
    const axis = scale === 'levels' ? windowAxis(plot, trace) : null;
    if (!axis) return [];
    const title = `${metricOn(plot, trace)?.name} window`;
    const graph = graphOf(plot, { title, traces: [trace], scale }, axis);
    return [{ ...graph, quantity: trace.label }];
  });
}

/** A second panel of one name is `match2`, and so on. */
export function withDistinctNames(graphs: readonly Graph[]): Graph[] {
  return graphs.map((graph, k) => {
    const earlier = graphs.slice(0, k).filter(({ name }) => name === graph.name).length;
    return earlier > 0 ? { ...graph, name: `${graph.name}${earlier + 1}` } : graph;
  });
}

export function plotGraphs(plot: Plot): Graph[] {
  const own = plot.panels.map((panel) => graphOf(plot, panel, valueAxis(plot, panel)));
  const usual = plot.kind.panels.length;
  return withDistinctNames([...own.slice(0, usual), ...windowGraphs(plot), ...own.slice(usual)]);
}

/** Of the illustrations, a board is shown only where it is asked for. */
export function comparisonFigure(
  comparison: Comparison,
  title: string,
  illustrations: readonly Illustration[] = [],
): Figure {
  const plot = plotOf(comparison);
  const graphs = plotGraphs(plot);
  const ofReport = graphs.slice(plot.kind.panels.length).map(({ name }) => name);
  return {
    title,
    contributors: plot.series,
    parts: [...graphs, ...illustrations],
    optional: { report: ['board'], paper: ['board', ...ofReport] },
    key: marksKey(plot),
    results: (labels) =>
      comparison.bands.length > 0 ? resultsTable(comparison, labels) : bandlessSummary(comparison),
  };
}
