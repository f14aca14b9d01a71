// From the state of the screen to its graphs. No drawing here.
import { offsetOf, parseTerm, type Network, type TermState } from '../../network/network.js';
import { sameGrid } from '../../network/sweep.js';
import { wrapDegrees } from '../../network/units.js';
import { roundedAxis } from '../../report/figures/axes.js';
import { plotGraphs } from '../../report/figures/comparison.js';
import {
  pointsWithin,
  curveValueAt,
  type Contributor,
  type Curve,
  type Graph,
} from '../../report/figures/graph.js';
import { frequencyAxisHz, plotOf, type Plot } from '../../report/figures/plot.js';
import { termGraph } from '../../report/figures/terms.js';
import { quantile } from '../../network/numeric.js';
import type { TermValues, View } from '../protocol.js';
import type { Screen } from './state.js';

export interface Shown {
  readonly plot: Plot;
  readonly contributors: readonly Contributor[];
  /** Hidden ones too. */
  readonly graphs: readonly Graph[];
  /** The place of the model among the contributors, or −1. */
  readonly model: number;
  readonly notDrawn: readonly string[];
}

// Overlays and the memory stay the same from sweep to sweep.
const networks = new WeakMap<TermValues, Network>();

function networkFromTerms(
  terms: TermValues,
  frequenciesHz: Float64Array,
  { comparison: { alignment } }: View,
): Network {
  const known = networks.get(terms);
  if (known) return known;
  const entries = Object.entries(terms).map(([name, own]) => ({
    term: parseTerm(name) ?? [0, 0],
    ...own,
  }));
  const ports = 1 + Math.max(0, ...entries.flatMap(({ term }) => term));
  const s = new Float64Array(2 * ports * ports * frequenciesHz.length);
  const states = new Array<TermState>(ports * ports).fill('unmeasured');
  for (const {
    term: [row, column],
    values,
    hasPhase,
  } of entries) {
    states[row * ports + column] = hasPhase ? 'complex' : 'magnitude';
    for (let i = 0; i < values.length; i++)
      s[offsetOf(ports, i >> 1, row, column) + (i & 1)] = values[i];
  }
  const network = {
    ports,
    frequenciesHz,
    s,
    terms: states,
    referenceOhms: new Array<number>(ports).fill(alignment.referenceOhms),
    comments: [],
  };
  networks.set(terms, network);
  return network;
}

/** So much of a difference, as at a null that has moved, may lie off its axis. */
const OFF_AXIS_SHARE = 0.05;

function lessMemory(graph: Graph, memory: number): Graph {
  const curves = graph.curves.flatMap((curve): Curve[] => {
    const kept = graph.curves.find(
      ({ contributor, term }) => contributor === memory && term === curve.term,
    );
    if (curve.contributor !== 0 || !kept) return [];
    const isAlike = sameGrid(curve.xs, kept.xs);
    const ys = curve.ys.map(
      (y, i) => y - (isAlike ? kept.ys[i] : curveValueAt(graph, kept, curve.xs[i])),
    );
    return [{ ...curve, ys: graph.wraps ? ys.map(wrapDegrees) : ys }];
  });
  const sizes = curves.map((curve) =>
    [...curve.ys.subarray(...pointsWithin(curve, graph.xRange))]
      .filter(Number.isFinite)
      .map(Math.abs),
  );
  const reach = Math.max(0.05, ...sizes.map((own) => quantile(own, 1 - OFF_AXIS_SHARE) || 0));
  return {
    ...graph,
    title: `Δ ${graph.title}`,
    quantity: `Δ ${graph.quantity}`,
    yRange: roundedAxis([-reach, reach]),
    curves,
    marks: undefined,
  };
}

export function shownOf(screen: Screen, lead: View): Shown {
  const { memory, overlays, hidden } = screen;
  const own = plotOf(lead.comparison);
  const others = [
    ...(memory ? [{ ...memory, name: 'Memory' }] : []),
    ...[...overlays].flatMap(([query, view]) => (query === screen.leadQuery ? [] : [view])),
  ];
  const [first, ...modelSeries] = own.series;
  const series = [
    { ...first, label: lead.name },
    ...modelSeries,
    ...others.map(({ name, comparison }) => ({
      label: name,
      simulated: comparison.origin.simulated,
      traces: comparison.traces.measured,
    })),
  ];
  const plot = { ...own, series, isLive: screen.leadQuery === '' };
  const sources = [
    networkFromTerms(lead.terms, first.traces.frequenciesHz, lead),
    ...modelSeries.map(({ traces }) =>
      networkFromTerms(lead.modelTerms, traces.frequenciesHz, lead),
    ),
    ...others.map((view) =>
      networkFromTerms(view.terms, view.comparison.traces.measured.frequenciesHz, view),
    ),
  ].map((network, k) => ({ name: series[k].label, network }));
  const xRange = screen.xRange ?? frequencyAxisHz(plot);
  const added = screen.added.map((choice) =>
    termGraph(sources, choice, { xRange, timeRange: screen.timeRange }),
  );
  const model = modelSeries.length > 0 ? 1 : -1;
  const graphs = [
    ...plotGraphs(plot).map((graph) => ({ ...graph, xRange })),
    ...added.map(({ graph }) => graph),
  ].map((whole) => {
    const graph =
      memory && screen.lessMemory && whole.over !== 'smith'
        ? lessMemory(whole, 1 + modelSeries.length)
        : whole;
    const isHidden = ({ contributor, term }: Curve): boolean =>
      hidden.has(graph.terms[term]) || (contributor === model && hidden.has('model'));
    return {
      ...graph,
      yRange: screen.yRanges.get(graph.name) ?? graph.yRange,
      curves: graph.curves.filter((curve) => !isHidden(curve)),
    };
  });
  const notDrawn = added
    .flatMap(({ warnings }) => warnings.map(({ message }) => message))
    .filter((message) => message.startsWith(`${lead.name}:`));
  return { plot, contributors: series, graphs, model, notDrawn };
}
