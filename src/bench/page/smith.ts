import { EXACT_LINE, TERM_COLOURS, type Line, type LineChart } from '../../report/charts.js';
import { complex, divide } from '../../network/complex.js';
import { indexRange } from '../../network/transform.js';
import type { RangeHz } from '../../plan/plan.js';
import type { Point } from '../../report/plot.js';
import type { View } from '../protocol.js';

const STEPS = Array.from({ length: 49 }, (_, k) => (k / 48 - 0.5) * 0.9999 * Math.PI);

/** Γ = (z − 1)/(z + 1) */
function reflection(resistance: number, reactance: number): Point {
  const { re, im } = divide(complex(resistance - 1, reactance), complex(resistance + 1, reactance));
  return { x: re, y: im };
}

const GRID = [
  ...[0, 0.2, 0.5, 1, 2, 5].map((r) =>
    STEPS.map((angle) => reflection(r, (1 + r) * Math.tan(angle))),
  ),
  ...[0, 0.5, 1, 2, -0.5, -1, -2].map((x) =>
    STEPS.slice(24).map((angle) => reflection(Math.tan(angle), x)),
  ),
].flatMap((curve) => [...curve, { x: NaN, y: NaN }]);

export function smithLines(
  view: View,
  held: View | null,
  rangeHz: RangeHz,
  cursorHz: number,
): Line[] {
  const points = ({ s11, comparison }: View, lowHz: number, highHz: number): Point[] => {
    const [from, to] =
      s11.length > 0 ? indexRange(comparison.traces.measured.frequenciesHz, lowHz, highHz) : [0, 0];
    return Array.from({ length: to - from }, (_, k) => ({
      x: s11[2 * (from + k)],
      y: s11[2 * (from + k) + 1],
    }));
  };
  const [colour] = TERM_COLOURS;
  return [
    {
      data: points(view, cursorHz, rangeHz[1]).slice(0, 1),
      pointRadius: 4,
      pointBackgroundColor: TERM_COLOURS[1],
    },
    { data: points(view, ...rangeHz), borderColor: colour, borderWidth: 2, ...EXACT_LINE },
    {
      data: held ? points(held, ...rangeHz) : [],
      borderColor: colour,
      borderWidth: 1.4,
      borderDash: [1.5, 2.5],
    },
    { data: GRID, borderColor: '#ccc', borderWidth: 1, ...EXACT_LINE },
  ];
}

export function smithChart(): LineChart {
  const axis = { type: 'linear', min: -1.03, max: 1.03, display: false } as const;
  return {
    type: 'line',
    data: { datasets: [] },
    options: {
      animation: false,
      aspectRatio: 1,
      events: [],
      plugins: { legend: { display: false } },
      elements: { point: { radius: 0 } },
      scales: { x: axis, y: axis },
    },
  };
}
