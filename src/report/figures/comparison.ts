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
import {
  closeUpHz,
  frequencyAxisHz,
  metricOn,
  nominalPhases,
  plotOf,
  unwound,
  type Plot,
} from './plot.js';
import { curveStyle } from './styles.js';

function graphOf(plot: Plot, panel: Panel, yRange: Range): Graph {
  const { title, traces } = panel;
  const [first] = traces;
  const nominals = first.form === 'phase' ? nominalPhases(plot, panel) : null;
  const curves = plot.series.flatMap(({ traces: own }, contributor) =>
    traces.flatMap(({ key }, term): Curve[] => {
      // A unit that is laid over another may have other ports.
      if (!(key in own) || own[key].every(Number.isNaN)) return [];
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

/** A panel is left out if the part has none of its traces, unless that leaves none. */
function shownPanels({ panels, series: [{ traces: own }] }: Plot): readonly Panel[] {
  const shown = panels.filter(({ traces }) =>
    traces.some(({ key }) => key in own && !own[key].every(Number.isNaN)),
  );
  return shown.length > 0 ? shown : panels.slice(0, 1);
}

/** The kind's own panels, and those that its limits add. */
function graphsByPurpose(plot: Plot): [usual: Graph[], further: Graph[]] {
  const isUsual = (panel: Panel): boolean => plot.panels.indexOf(panel) < plot.kind.panels.length;
  const shown = shownPanels(plot);
  const [usual, others] = [true, false].map((wanted) =>
    shown
      .filter((panel) => isUsual(panel) === wanted)
      .map((panel) => graphOf(plot, panel, valueAxis(plot, panel))),
  );
  return [usual, [...windowGraphs({ ...plot, panels: shown }), ...others]];
}

export function plotGraphs(plot: Plot): Graph[] {
  return withDistinctNames(graphsByPurpose(plot).flat());
}

/** Bands that lie far apart, or far from a range with limits, are slivers of their common axis. */
function closeUps(plot: Plot, first: Graph): Graph[] {
  return plot.bands.flatMap((band, k) => {
    const xRange = closeUpHz(plot, band, first.xRange);
    return xRange
      ? { ...first, name: `band${k + 1}`, title: `Band ${k + 1}, close up`, xRange }
      : [];
  });
}

/** Of the illustrations, a board is shown only where it is asked for. */
export function comparisonFigure(
  comparison: Comparison,
  title: string,
  illustrations: readonly Illustration[] = [],
): Figure {
  const plot = plotOf(comparison);
  const [usual, further] = graphsByPurpose(plot);
  const graphs = withDistinctNames([
    ...usual,
    ...further,
    ...closeUps(plot, usual.at(0) ?? further[0]),
  ]);
  const ofReport = graphs.slice(usual.length).map(({ name }) => name);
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
