// Markers, and what the curves read at them.
import { formatFrequency } from '../../network/units.js';
import type { Table } from '../tables.js';
import { fixed, NONE } from '../wording.js';
import { smithValueAt, curveValueAt, type Contributor, type Curve, type Graph } from './graph.js';
import { labelOf } from './styles.js';

export interface Marker {
  /** From 1. */
  readonly number: number;
  /** In Hz, or in seconds. */
  readonly x: number;
  readonly isTime?: boolean;
}

export function markerName({ number }: Marker): string {
  return `M${number}`;
}

export function markerPlace({ x, isTime }: Marker): string {
  return isTime ? `${Number((x * 1e9).toPrecision(5))} ns` : formatFrequency(x);
}

export function markersOn({ over, xRange }: Graph, markers: readonly Marker[]): Marker[] {
  return markers.filter(
    ({ x, isTime = false }) => isTime === (over === 'time') && x >= xRange[0] && x <= xRange[1],
  );
}

/** A level this low is the rounding error of an ideal null. */
const DEEP_DB = -150;

export function valueText({ unit }: Graph, value: number, format = fixed): string {
  if (!Number.isFinite(value)) return NONE;
  if (unit === 'dB' && value < DEEP_DB) return `< ${fixed(DEEP_DB, 0, ' dB')}`;
  return format(
    value,
    unit === 'ns' ? 3 : unit === '°' || unit === 'Ω' ? 1 : 2,
    unit === '°' || !unit ? unit : ` ${unit}`,
  );
}

export function readingText(graph: Graph, curve: Curve, x: number): string {
  if (!curve.smith) return valueText(graph, curveValueAt(graph, curve, x));
  const { re, im } = smithValueAt(curve, x).ohms;
  return Number.isFinite(re + im)
    ? `${fixed(re, 1)} ${im < 0 ? '−' : '+'} j${fixed(Math.abs(im), 1)} Ω`
    : NONE;
}

/** Such as `|S21|`, or `S21 phase` where the term's own label does not say what is shown. */
export function curveName({ terms, quantity, over, wraps }: Graph, { term }: Curve): string {
  const what =
    over === 'time' ? 'TDR' : quantity.replace(/[A-Z][a-z]/, (start) => start.toLowerCase());
  return /^S[\d,]+$/.test(terms[term])
    ? `${terms[term]} ${what}`
    : `${wraps ? 'phase ' : ''}${terms[term]}`;
}

/** A row a curve, and a column a marker. */
export function markerTable(
  graphs: readonly Graph[],
  contributors: readonly Contributor[],
  markers: readonly Marker[],
): Table {
  const rows = graphs.flatMap((graph) => {
    const own = markers.filter(({ isTime = false }) => isTime === (graph.over === 'time'));
    return (own.length > 0 ? graph.curves : []).map((curve) => [
      [
        ...(contributors.length > 1 ? [labelOf(contributors[curve.contributor])] : []),
        curveName(graph, curve),
      ].join(': '),
      ...markers.map((marker) =>
        own.includes(marker) ? readingText(graph, curve, marker.x) : NONE,
      ),
    ]);
  });
  return [
    ['', ...markers.map((marker) => `${markerName(marker)}: ${markerPlace(marker)}`)],
    ...rows,
  ];
}
