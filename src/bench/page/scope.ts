// The charts, with their zoom, cursor and switches.
import {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Title,
} from 'chart.js';
import { orNull } from '../../analysis/series.js';
import { sampleAt } from '../../network/sweep.js';
import { formatFrequency, wrapDegrees } from '../../network/units.js';
import { nominalOf, unitOf, type Panel, type Trace } from '../../parts/kind.js';
import type { RangeHz } from '../../plan/plan.js';
import { figureKey, INK, panelCharts, type Line } from '../../report/charts.js';
import { frequencyAxisHz, plotOf, type Plot, type Point } from '../../report/plot.js';
import { fixed, signed } from '../../report/wording.js';
import type { View } from '../protocol.js';
import { byId, checkbox, element, setText } from './dom.js';
import { smithChart, smithLines } from './smith.js';

Chart.register(Filler, Legend, LinearScale, LineController, LineElement, PointElement, Title);

const ZOOM_STEP = 1.5;

/** Further traces to draw, by a key of the caller's. */
export const overlays = new Map<string, View>();
const hidden = new Set<string>();
const charts: Chart<'line', Point[]>[] = [];
const smith = new Chart(byId<HTMLCanvasElement>('smith'), smithChart());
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
    label: origin.simulated && !plot.simulated ? `${name} (simulated)` : name,
    traces: traces.measured,
  }));
  return { ...plot, zoomHz, series: [{ ...own, label: name }, ...model, ...extras] };
}

function axisHz(): RangeHz {
  return view ? frequencyAxisHz(plotOfView(view)) : [0, 1];
}

function cursorHz(): number {
  const [lowHz, highHz] = axisHz();
  return lowHz + Number(slider.value) * (highHz - lowHz);
}

export function redraw(): void {
  if (!view) return;
  const plot = plotOfView(view);
  const x = cursorHz() / 1e9;
  const modelIsHidden = hidden.has('model') && view.comparison.plan.modelKind !== 'none';
  panelCharts(plot).forEach(({ data, options = {} }, i) => {
    const { scale, traces } = plot.panels[i];
    const shown = data.datasets.filter(
      ({ trace }) => !trace || !(hidden.has(trace.key) || (trace.source === 1 && modelIsHidden)),
    );
    const axis = options.scales?.y ?? {};
    // With the stronger trace off, the axis closes in on the weaker one's nominal level.
    const weaker = plot.kind.metrics.find(
      ({ trace }) => trace.key === traces[traces.length - 1].key,
    );
    const levels = plot.bands.flatMap(
      ({ criteria }) => -((weaker && nominalOf(plot.kind, weaker, criteria)) ?? 0) || [],
    );
    if (scale === 'levels' && hidden.has(traces[0].key) && levels.length > 0) {
      Object.assign(axis, {
        min: Math.floor(Math.min(...levels) - 2),
        max: Math.ceil(Math.max(...levels) + 1),
      });
    }
    const cursor: Line = {
      data: [
        { x, y: Number(axis.min) },
        { x, y: Number(axis.max) },
      ],
      borderColor: INK,
      borderWidth: 1,
      borderDash: [2, 2],
    };
    const settings = { ...options, maintainAspectRatio: false, events: [] };
    charts[i].options = settings;
    update(charts[i], [...shown, cursor]);
  });
  setText('key', figureKey(plot));
  setText('smith-title', plot.simulated ? 'S11: SIMULATED' : 'S11');
  update(smith, smithLines(view, held, axisHz(), cursorHz()));
  showReadings(view);
}

/** Chart.js keeps a dataset's elements only while it is the same object. */
function update(chart: Chart<'line', Point[]>, lines: Line[]): void {
  const old = chart.data.datasets;
  const isAlike = (line: Line, k: number): boolean =>
    Object.keys(old[k] ?? {}).join() === Object.keys(line).join();
  chart.data.datasets = lines.map((line, k) =>
    isAlike(line, k) ? Object.assign(old[k], line) : line,
  );
  chart.update('none');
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
  for (const chart of charts.splice(0)) {
    chart.canvas.parentElement?.remove();
    chart.destroy();
  }
  for (const { title } of traces.panels) {
    const canvas = element('canvas', { role: 'img', ariaLabel: title });
    byId('detail').before(element('div', {}, canvas));
    const chart = new Chart<'line', Point[]>(canvas, {
      type: 'line',
      data: { datasets: [] },
      options: { animation: false, maintainAspectRatio: false, events: [] },
    });
    canvas.onpointerdown = canvas.onpointermove = ({ offsetX, buttons }) => {
      if (buttons === 0) return;
      slider.value = String((offsetX - chart.chartArea.left) / chart.chartArea.width);
      redraw();
    };
    charts.push(chart);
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
