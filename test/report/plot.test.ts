import { expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { complex } from '../../src/network/complex.js';
import { addDelays, reorderPorts } from '../../src/network/transform.js';
import { placeOn } from '../../src/report/drawing/chart.js';
import { comparisonFigure, plotGraphs } from '../../src/report/figures/comparison.js';
import { simplified } from '../../src/report/figures/curve-points.js';
import { arranged, sheetOf } from '../../src/report/figures/figure.js';
import { chartOf } from '../../src/report/figures/graph-cell.js';
import { curveValueAt } from '../../src/report/figures/graph.js';
import { plotOf } from '../../src/report/figures/plot.js';
import { curveStyle } from '../../src/report/figures/styles.js';
import { altered, part, planWith } from '../support/parts.js';

const graphs = (network) => plotGraphs(plotOf(compare(network, planWith())));

/** The part's first trace in a panel. */
function drawn(graph) {
  const curves = graph.curves.slice(0, 1);
  return chartOf({ ...graph, curves, marks: undefined }, { contributors: [] }).lines[0].points;
}

test('no line crosses a phase wrap', () => {
  const points = drawn(graphs(addDelays(part({ stop: 1e9 }), [0, 0, 5.2e-9, 0]))[2]);
  // A delay only ever lowers the phase, so a rise would be a line across a wrap.
  const steps = points.slice(1).map(({ y }, i) => y - points[i].y);
  // 90° less 360° f τ lies half a turn from 90° at f τ = k + 0.5.
  expect(points.filter(({ y }) => Number.isNaN(y)).map(({ x }) => x / 1e9)).toEqual(
    [2, 3, 4].map((k) => expect.closeTo((k + 0.5) / 5.2, 2)),
  );
  expect(Math.max(...steps.filter(Number.isFinite))).toBeLessThanOrEqual(0);
});

test.each([
  ['outputs that are swapped', addDelays(reorderPorts(part(), [1, 3, 2, 4]), [0, 1e-12, 0, 0])],
  ['a long coupled arm', addDelays(part(), [0, 0, 0.7e-9, 0])],
])('with %s, the plot shows the phase that the table gives', (_, network) => {
  const comparison = compare(network, planWith());
  const graph = plotGraphs(plotOf(comparison))[2];
  for (const { atCenter } of comparison.bands) {
    const plotted = curveValueAt(graph, graph.curves[0], atCenter.frequencyHz);
    expect(plotted).toBeCloseTo(atCenter.phaseDegrees, 3);
    expect(plotted).toBeGreaterThan(graph.yRange[0]);
    expect(plotted).toBeLessThan(graph.yRange[1]);
  }
});

test('an ideal null does not set the axis, and the coupling window fills a third of its own', () => {
  const [match, , , window] = graphs(part());
  expect(match.yRange).toEqual([-50, 0]);
  expect(window.name).toBe('coupling');
  expect(window.yRange[1] - window.yRange[0]).toBeLessThanOrEqual(3);
});

test.each([1, 2, 3, 6])(
  'with %i sets of traces, no two curves look alike, even in black and white',
  (count) => {
    const contributors = new Array(count).fill({ label: '', simulated: false });
    for (const blackAndWhite of [false, true]) {
      const looks = contributors.flatMap((_, k) =>
        [0, 1, 2, 3].map((term) =>
          JSON.stringify({ ...curveStyle({ contributors, blackAndWhite }, k, term), width: 0 }),
        ),
      );
      expect(new Set(looks).size).toBe(4 * count);
    }
  },
);

test.each([
  [{}],
  [{ style: 'paper' }],
  [{ style: 'paper', labels: ['Measured', 'Circuit', 'Solver'] }],
  [{ style: 'paper', labels: ['Not simulated', '', 'Solver'], legend: 'none' }],
  [{ style: 'paper', labels: ['Measured', '', 'Solver'], legend: 'bottom-left' }],
])('simulated traces keep their mark under %j', (settings) => {
  const simulated = { ...part(), comments: ['SIMULATED'] };
  const comparison = compare(simulated, planWith(), {
    overlays: [{ name: 'Solver', network: simulated }],
  });
  const { legend, remark, cells } = sheetOf(
    arranged(comparisonFigure(comparison, ''), settings),
    settings,
    60,
  );
  const words = [...legend, ...cells[0].legend].map(({ text }) => text).join('; ') + remark;
  expect(words).toMatch(
    /(Simulated part|(Measured|Not simulated) \(simulated\));.*Solver \(simulated\)/,
  );
});

test('a long sweep is thinned, and keeps a spike of one point', () => {
  const network = part({ points: 20001 });
  const spiked = altered(network, 'S11', (value, hz) =>
    hz === network.frequenciesHz[5003] ? complex(0.5) : value,
  );
  const points = drawn(graphs(spiked)[0]);
  expect(points.length).toBeLessThanOrEqual(2000);
  expect(points).toContainEqual({ x: network.frequenciesHz[5003], y: expect.closeTo(-6.02, 2) });
});

test('simplifying keeps the ends, the corners and the breaks of a line', () => {
  const points = [0, 1, 2, 3, 2, 1, NaN, 5, 5, 5].map((y, x) => ({ x, y }));
  expect(simplified(points, [0, 10], 1 / 3000).map(({ x }) => x)).toEqual([0, 3, 5, 6, 7, 9]);
});

test('a trace that runs far off its axis is still drawn where it lies', () => {
  const area = { x: 0, y: 0, width: 100, height: 100 };
  const drawnAt = (x, points, range) => {
    const place = placeOn({ x: { range: [0, 100] }, y: { range } }, area);
    const kept = simplified(points, range, 1 / 3000).map(place);
    const k = kept.findIndex((point) => point.x >= x);
    const [a, b] = [kept[k - 1], kept[k]];
    return a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x);
  };
  const curve = (y) => Array.from({ length: 101 }, (_, x) => ({ x, y: y(x) }));
  // An unwrapped phase on a narrow axis, and a VSWR that is infinite at one point.
  expect(
    drawnAt(
      20.5,
      curve((x) => -10 * x),
      [-250, -150],
    ),
  ).toBeCloseTo(55, 6);
  expect(
    drawnAt(
      50.5,
      curve((x) => (x === 10 ? Infinity : 2)),
      [1, 5],
    ),
  ).toBeCloseTo(75, 6);
});
