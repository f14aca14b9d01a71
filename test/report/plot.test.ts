import { expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { complex } from '../../src/network/complex.js';
import { addDelays } from '../../src/network/transform.js';
import { panelCharts } from '../../src/report/charts.js';
import { plotOf, simplified } from '../../src/report/plot.js';
import { altered, part, planWith } from '../support/parts.js';

const charts = (network, overlays = []) =>
  panelCharts(plotOf(compare(network, planWith(), { overlays })));

test('no line crosses a phase wrap', () => {
  const { data } = charts(addDelays(part({ stop: 1e9 }), [0, 0, 5.2e-9, 0]))[2].data.datasets[0];
  // A delay only ever lowers the phase, so a rise would be a line across a wrap.
  const steps = data.slice(1).map(({ y }, i) => y - data[i].y);
  // 90° less 360° f τ passes -180° at f τ = k + 0.75.
  expect(data.filter(({ y }) => Number.isNaN(y)).map(({ x }) => x)).toEqual(
    [1, 2, 3, 4].map((k) => expect.closeTo((k + 0.75) / 5.2, 2)),
  );
  expect(Math.max(...steps.filter(Number.isFinite))).toBeLessThanOrEqual(0);
});

test('an ideal null does not set the axis', () => {
  expect(charts(part())[0].options.scales.y).toMatchObject({ min: -50, max: 0 });
});

test('sources differ in their dashes, and simulated data says so in every panel', () => {
  for (const { data, options } of charts({ ...part(), comments: ['SIMULATED'] }, [
    { name: 'EM', network: part() },
  ])) {
    expect(options.plugins.title.text).toContain('SIMULATED');
    expect(
      new Set(data.datasets.filter(({ label }) => label).map(({ borderDash }) => borderDash.join()))
        .size,
    ).toBe(3);
  }
});

test('a long sweep is thinned, and keeps a spike of one point', () => {
  const network = part({ points: 20001 });
  const spiked = altered(network, 'S11', (value, hz) =>
    hz === network.frequenciesHz[5003] ? complex(0.5) : value,
  );
  const { data } = charts(spiked)[0].data.datasets[0];
  expect(data.length).toBeLessThanOrEqual(2000);
  expect(data).toContainEqual({
    x: network.frequenciesHz[5003] / 1e9,
    y: expect.closeTo(-6.02, 2),
  });
});

test('simplifying keeps the ends, the corners and the breaks of a line', () => {
  const points = [0, 1, 2, 3, 2, 1, NaN, 5, 5, 5].map((y, x) => ({ x, y }));
  expect(simplified(points, [0, 10]).map(({ x }) => x)).toEqual([0, 3, 5, 6, 7, 9]);
});
