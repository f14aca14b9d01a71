// The markers: placing them, searching with them, and the table of what they read.
import {
  formatFrequency,
  FREQUENCY,
  isTimeText,
  parseQuantity,
  SECONDS,
  wrapDegrees,
} from '../../network/units.js';
import { pointsWithin, curveValueAt, type Curve, type Graph } from '../../report/figures/graph.js';
import {
  curveName,
  markerName,
  markerPlace,
  readingText,
  valueText,
  type Marker,
} from '../../report/figures/markers.js';
import { NONE, signed } from '../../report/wording.js';
import { attempt } from './api.js';
import { button, byId, element, replaceIfChanged, setOptions, tableRow, fieldText } from './dom.js';
import type { Shown } from './graphs.js';
import { redraw, screen } from './state.js';

const MAX_MARKERS = 6;

/** One of the leading traces, with the model's beside it. */
interface MarkerColumn {
  readonly name: string;
  readonly graph: Graph;
  readonly curve: Curve;
  readonly model?: Curve;
}

let columns: MarkerColumn[] = [];

/** Moves the active one, or places the first. */
export function moveMarker(x: number, isTime = false, number = screen.activeMarker): void {
  const others = screen.markers.filter((marker) => marker.number !== number);
  screen.markers = [...others, { number, x, isTime }].sort((a, b) => a.number - b.number);
  screen.activeMarker = number;
}

function addMarker(): void {
  const free = Array.from({ length: MAX_MARKERS }, (_, k) => k + 1).find(
    (number) => !screen.markers.some((marker) => marker.number === number),
  );
  const [low, high] = columns.find(({ graph }) => graph.over !== 'time')?.graph.xRange ?? [0, 0];
  const isFree = (hz: number): boolean =>
    hz >= low && hz <= high && !screen.markers.some(({ x }) => x === hz);
  const bandHz = screen.lead?.comparison.bands.map(({ designHz }) => designHz).find(isFree);
  if (free !== undefined) moveMarker(bandHz ?? (low + high) / 2, false, free);
  redraw();
}

function removeMarker(number: number): void {
  screen.markers = screen.markers.filter((marker) => marker.number !== number);
  if (screen.activeMarker === number) screen.activeMarker = screen.markers.at(0)?.number ?? 1;
  redraw();
}

/** The highest or lowest point of the chosen trace, within what is in view. */
function search(sign: 1 | -1): void {
  const column = columns.find(({ name }) => name === fieldText('searched'));
  if (!column) return;
  const { graph, curve } = column;
  const [from, to] = pointsWithin(curve, graph.xRange);
  let best = -1;
  for (let i = from; i < to; i++)
    if (!Number.isNaN(curve.ys[i]) && !(sign * curve.ys[i] <= sign * curve.ys[best])) best = i;
  if (best >= 0) moveMarker(curve.xs[best], graph.over === 'time');
  redraw();
}

function markerColumns({ graphs, model }: Shown): MarkerColumn[] {
  const all = graphs
    .filter(({ name }) => !screen.hidden.has(name))
    .flatMap((graph) =>
      graph.curves
        .filter(({ contributor }) => contributor === 0)
        .map((curve) => ({
          name:
            graph.wraps && graph.terms[curve.term].includes('∠')
              ? 'Phase'
              : curveName(graph, curve),
          graph,
          curve,
          model: graph.curves.find(
            ({ contributor, term }) => contributor === model && term === curve.term,
          ),
        })),
    );
  return all.filter(({ name }, k) => all.findIndex((other) => other.name === name) === k);
}

const isOn = ({ graph }: MarkerColumn, { isTime = false }: Marker): boolean =>
  isTime === (graph.over === 'time');

function differenceText(
  { graph, curve }: MarkerColumn,
  marker: Marker,
  other: Curve | undefined,
  otherX: number,
): string {
  if (!other || curve.smith) return NONE;
  const [own, theirs] = [curveValueAt(graph, curve, marker.x), curveValueAt(graph, other, otherX)];
  if (valueText(graph, Math.min(own, theirs)).startsWith('<')) return NONE;
  return valueText(graph, graph.wraps ? wrapDegrees(own - theirs) : own - theirs, signed);
}

/** A row for each marker, for its distance from the first, and for the model at the active one. */
function rowsOf(): { marker?: Marker; head: string; cells: string[] }[] {
  const [first] = screen.markers;
  const cellsOf = (marker: Marker, text: (column: MarkerColumn) => string): string[] =>
    columns.map((column) => (isOn(column, marker) ? text(column) : NONE));
  return screen.markers.flatMap((marker) => {
    const { x, number } = marker;
    const distance = marker.isTime
      ? markerPlace({ ...marker, x: x - first.x })
      : formatFrequency(x - first.x, 5);
    const hasModel = number === screen.activeMarker && columns.some(({ model }) => model);
    return [
      {
        marker,
        head: markerPlace(marker),
        cells: cellsOf(marker, ({ graph, curve }) => readingText(graph, curve, x)),
      },
      ...(marker !== first && marker.isTime === first.isTime
        ? [
            {
              head: `less ${markerName(first)}: ${distance.replace('-', '−')}`,
              cells: cellsOf(marker, (column) =>
                differenceText(column, marker, column.curve, first.x),
              ),
            },
          ]
        : []),
      ...(hasModel
        ? [
            {
              head: 'model',
              cells: cellsOf(marker, ({ graph, model }) =>
                model ? readingText(graph, model, x) : NONE,
              ),
            },
            {
              head: 'less model',
              cells: cellsOf(marker, (column) => differenceText(column, marker, column.model, x)),
            },
          ]
        : []),
    ];
  });
}

function markerControls(marker: Marker): HTMLElement {
  const { number } = marker;
  const name = markerName(marker);
  const typed = (): void => {
    const isTime = isTimeText(place.value);
    // A bare number takes the unit that the field showed.
    const unit = /[a-z]/i.test(place.value) ? '' : place.defaultValue.replace(/^\S+/, '');
    const inTime = isTime || isTimeText(`1${unit}`);
    moveMarker(parseQuantity(place.value + unit, inTime ? SECONDS : FREQUENCY), inTime, number);
    redraw();
  };
  const place = element('input', {
    ariaLabel: `Where ${name} lies`,
    onchange: () => attempt(Promise.resolve().then(typed)),
  });
  const choice = element('input', {
    type: 'radio',
    name: 'marker',
    onchange: () => ((screen.activeMarker = number), redraw()),
  });
  return element(
    'span',
    {},
    element('label', {}, choice, name),
    ' ',
    place,
    ' ',
    button('×', () => removeMarker(number), `Remove ${name}`),
  );
}

export function showMarkers(shown: Shown): void {
  columns = markerColumns(shown);
  setOptions(
    'searched',
    columns.filter(({ curve }) => !curve.smith).map(({ name }) => [name, name]),
  );
  const rows = rowsOf();
  // The fields stay while only the readings change, so that one can type in them.
  replaceIfChanged(
    'readings',
    [columns.map(({ name }) => name), rows.map(({ marker }) => marker?.number)],
    () => [
      tableRow('th', ['Marker', ...columns.map(({ name }) => name)]),
      ...rows.map(({ marker, cells }) =>
        tableRow('td', [marker ? markerControls(marker) : '', ...cells], marker ? '' : 'derived'),
      ),
    ],
  );
  rows.forEach(({ marker, head, cells }, r) => {
    const { children } = byId('readings').children[r + 1];
    [...(marker ? [] : [head]), ...cells].forEach((text, c) => {
      const cell = children[c + (marker ? 1 : 0)];
      if (cell.textContent !== text) cell.textContent = text;
    });
    const [choice, place] = children[0].querySelectorAll('input');
    if (!marker) return;
    choice.checked = marker.number === screen.activeMarker;
    if (place.defaultValue !== head) place.value = place.defaultValue = head;
  });
}

byId('add-marker').onclick = addMarker;
byId('peak').onclick = () => search(1);
byId('null').onclick = () => search(-1);
