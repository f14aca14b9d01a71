// The charts, with their zoom, cursor and switches.
import { orNull } from '../../analysis/series.js';
import { sampleAt } from '../../network/sweep.js';
import { formatFrequency, wrapDegrees } from '../../network/units.js';
import { unitOf, type Panel, type Trace } from '../../parts/kind.js';
import type { RangeHz } from '../../plan/plan.js';
import { drawSheet } from '../../report/drawing/sheet.js';
import { plotGraphs } from '../../report/figures/comparison.js';
import { sheetOf } from '../../report/figures/figure.js';
import type { Graph } from '../../report/figures/graph.js';
import { frequencyAxisHz, plotOf, type Plot } from '../../report/figures/plot.js';
import { paintOn, PEN } from './canvas.js';
import { fixed, signed } from '../../report/wording.js';
import type { View } from '../protocol.js';
import { byId, checkbox, element, setText } from './dom.js';

const ZOOM_STEP = 1.5;

/** Further traces to draw, by a key of the caller's. */
export const overlays = new Map<string, View>();
const hidden = new Set<string>();
const charts: HTMLCanvasElement[] = [];
const slider = byId<HTMLInputElement>('cursor');
let view: View | null = null;
let held: View | null = null;
let zoomHz: RangeHz | undefined;

export function showTraces(next: View): void {
  const layoutOf = (of: View | null): string =>
    JSON.stringify([of?.comparison.bands.length, of?.comparison.traces.panels]);
  if (layoutOf(view) !== layoutOf(next)) {
    addZoomButtons(next);
    addPanels(next);
  }
  view = next;
  redraw();
}

function plotOfView({ comparison, name }: View): Plot {
  const {
    series: [own, ...model],
    ...plot
  } = plotOf(comparison);
  const others = [
    ...(held ? [{ ...held, name: 'Held' }] : []),
    ...[...overlays.values()].filter((other) => other !== view),
  ];
  const extras = others.map(({ name, comparison: { origin, traces } }) => ({
    label: name,
    simulated: origin.simulated,
    traces: traces.measured,
  }));
  return { ...plot, series: [{ ...own, label: name }, ...model, ...extras] };
}

function axisHz(): RangeHz {
  return zoomHz ?? (view ? frequencyAxisHz(plotOfView(view)) : [0, 1]);
}

function cursorHz(): number {
  const [lowHz, highHz] = axisHz();
  return lowHz + Number(slider.value) * (highHz - lowHz);
}

export function redraw(): void {
  if (!view) return;
  const plot = plotOfView(view);
  const modelIsHidden = hidden.has('model') && view.comparison.plan.modelKind !== 'none';
  const show = (canvas: HTMLCanvasElement, graph: Graph): void => {
    const panels = [{ part: { ...graph, xRange: axisHz() } }];
    const markers = [{ number: 1, x: cursorHz() }];
    const sheet = sheetOf({ title: '', contributors: plot.series, panels, markers }, {}, 1);
    const { clientWidth, clientHeight } = canvas.parentElement as HTMLElement;
    paintOn(canvas, drawSheet(PEN, { ...sheet, tables: [] }, clientWidth, clientHeight));
  };
  const hiddenLabels = listedTraces(plot.panels).flatMap(({ key, label }) =>
    hidden.has(key) ? [label] : [],
  );
  plotGraphs(plot)
    .slice(0, charts.length)
    .forEach((graph, i) => {
      const curves = graph.curves.filter(
        ({ term, contributor }) =>
          !hiddenLabels.includes(graph.terms[term]) && !(contributor === 1 && modelIsHidden),
      );
      show(charts[i], { ...graph, curves });
    });
  const [ys, imaginary] = [0, 1].map((part) => (view as View).s11.filter((_, i) => i % 2 === part));
  const xs = view.comparison.traces.measured.frequenciesHz;
  show(byId('smith'), {
    name: 'smith',
    title: 'Smith chart',
    over: 'smith',
    xRange: axisHz(),
    yRange: [-1, 1],
    quantity: 'Impedance',
    unit: 'Ω',
    terms: ['S11'],
    curves: [
      {
        contributor: 0,
        term: 0,
        xs,
        ys,
        smith: { imaginary, referenceOhms: view.comparison.alignment.referenceOhms },
      },
    ],
  });
  setText('smith-title', plot.series[0].simulated ? 'S11: SIMULATED' : 'S11');
  showReadings(view);
}

function showReadings({ comparison: { traces } }: View): void {
  const hz = cursorHz();
  const row = (tag: 'th' | 'td', ...cells: string[]): HTMLElement =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const rows = listedTraces(traces.panels).map((trace) => {
    const { key, form, label } = trace;
    const isPhase = form === 'phase';
    const [own, model] = [traces.measured, traces.model].map(({ frequenciesHz, [key]: values }) => {
      // Across a wrap, the phase is read on the side of the nearer point.
      const near =
        values[
          Math.max(
            0,
            frequenciesHz.findIndex((f) => f >= hz),
          )
        ];
      return sampleAt(
        frequenciesHz,
        (i) => (isPhase ? near + wrapDegrees(values[i] - near) : values[i]),
        hz,
      );
    });
    const isNull = (value: number): boolean => form === 'level' && value < -100;
    const difference = isPhase ? wrapDegrees(own - model) : own - model;
    return row(
      'td',
      `${isPhase ? 'Phase' : label}, ${unitOf({ trace, reading: 'plain' })}`,
      ...[own, model].map((value) => (isNull(value) ? '< −100' : fixed(orNull(value), 2))),
      signed(isNull(own) || isNull(model) ? null : orNull(difference), 2),
    );
  });
  setText('cursor-at', formatFrequency(hz, 5));
  byId('readings').replaceChildren(row('th', '', 'Part', 'Model', 'Diff.'), ...rows);
}

function zoomTo(rangeHz: RangeHz | undefined): void {
  zoomHz = rangeHz;
  redraw();
}

/** About the cursor, which keeps its place. */
function zoomBy(factor: number): void {
  if (!view) return;
  const { startHz, stopHz } = view.comparison.sweep;
  const [lowHz, highHz] = axisHz().map((hz) => cursorHz() + (hz - cursorHz()) / factor);
  if (highHz - lowHz > (stopHz - startHz) / 500)
    zoomTo([Math.max(startHz, lowHz), Math.min(stopHz, highHz)]);
}

function addZoomButtons({ comparison }: View): void {
  const button = (label: string, rangeHz?: RangeHz): HTMLElement =>
    element('button', { onclick: () => ((slider.value = '0.5'), zoomTo(rangeHz)) }, label);
  const bands = comparison.bands.map(({ designHz }, i) =>
    button(`Band ${i + 1}`, [0.75 * designHz, 1.25 * designHz]),
  );
  byId('zooms').replaceChildren(button('All'), ...bands);
}

/** Each trace once: the levels by their names, then the others. */
function listedTraces(panels: readonly Panel[]): Trace[] {
  const all = [
    ...new Map(panels.flatMap(({ traces }) => traces).map((trace) => [trace.key, trace])).values(),
  ];
  const levels = all
    .filter(({ form }) => form === 'level')
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  return [...levels, ...all.filter(({ form }) => form !== 'level')];
}

/** A chart for each panel of this kind of part, and a switch for each trace. */
function addPanels({ comparison: { traces, plan } }: View): void {
  for (const canvas of charts.splice(0)) canvas.parentElement?.remove();
  for (const { title } of traces.panels) {
    const canvas = element('canvas', { role: 'img', ariaLabel: title });
    byId('detail').before(element('div', {}, canvas));
    charts.push(canvas);
  }
  const switches = [
    ...listedTraces(traces.panels).map(({ key, form, label }) => [
      key,
      form === 'phase' ? 'Phase' : label,
    ]),
    ...(plan.modelKind === 'none' ? [] : [['model', 'Model']]),
  ];
  byId('toggles').replaceChildren(
    ...switches.map(([key, label]) =>
      checkbox(label, !hidden.has(key), (isOn) => {
        hidden[isOn ? 'delete' : 'add'](key);
        redraw();
      }),
    ),
  );
}

slider.oninput = redraw;
byId('zoom-in').onclick = () => zoomBy(ZOOM_STEP);
byId('zoom-out').onclick = () => zoomBy(1 / ZOOM_STEP);
byId('hold').onclick = () => {
  held = held ? null : view;
  byId('hold').ariaPressed = String(held !== null);
  redraw();
};
