// Every kind of figure, at every width: no label overlaps another, or leaves the page.
import { describe, expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { idealComparison } from '../../src/analysis/ideal.js';
import { drawFigure } from '../../src/io/figures.js';
import { loadPlan } from '../../src/io/plans.js';
import { reorderPorts } from '../../src/network/transform.js';
import { penOf } from '../../src/report/drawing/raster.js';
import { boxOf, boxesOverlap, wrapped } from '../../src/report/drawing/shapes.js';
import { boardPart } from '../../src/report/figures/board.js';
import { comparisonFigure, plotGraphs } from '../../src/report/figures/comparison.js';
import { couplingCurve, designFigure, impedanceCurves } from '../../src/report/figures/design.js';
import { networksFigure } from '../../src/report/figures/networks.js';
import { plotOf } from '../../src/report/figures/plot.js';
import { parsePlan } from '../../src/plan/parse.js';
import { part, planWith } from '../support/parts.js';

const LONG = 'a_very_long_name_of_a_simulation_run_2026-03-14_final_v7_with_connectors';
const overlays = [LONG, 'EM', 'B', 'C'].map((name, k) => ({
  name,
  network: part({ stretch: 0.01 * k }),
}));
const blame = {
  causes: [{ parameter: 'G2' }, { parameter: 'connector', role: 'coupled' }],
  words: `Likely: ${LONG}`,
};
const markers = [0.9e9, 0.91e9, 1.8e9, 2.7e9].map((x, k) => ({ number: k + 1, x }));
const plotted = (networks, request) => networksFigure(networks, request, {}).figure;
const designed = (name) => {
  const plan = loadPlan(name);
  const figure = designFigure(idealComparison(plan), plan.model, plan.board);
  return { ...figure, parts: [...figure.parts, boardPart(plan.board, 50, blame)] };
};

const FIGURES = {
  comparison: () => comparisonFigure(compare(part(), planWith()), LONG.repeat(3)),
  'six sets of traces': () => comparisonFigure(compare(part(), planWith(), { overlays }), 'unit'),
  'the 0.9/1.8 GHz design': () => designed('prototype-0p9-1p8'),
  'the 2.4/5.8 GHz design': () => designed('prototype-2p4-5p8'),
  'a whole matrix': () => plotted(overlays.slice(0, 1), {}),
  'two matrices': () => plotted(overlays.slice(0, 2), {}),
  'a one-port': () => plotted([{ name: 'a', network: reorderPorts(part(), [1]) }], { markers }),
  'every form': () =>
    plotted(overlays.slice(0, 2), {
      terms: [
        [0, 0],
        [1, 0],
      ],
      forms: ['db', 'phase', 'unwrapped', 'delay', 'vswr', 'smith'],
      markers,
    }),
};

describe.each(Object.entries(FIGURES))('%s', (_, figureOf) => {
  test.each([
    { style: 'report' },
    { style: 'paper', width: 252 },
    { style: 'paper', width: 515.52 },
    { style: 'paper', width: 252, logFrequency: true, legend: 'none' },
    { style: 'paper', width: 400, fontSize: 10 },
  ])('%j', (settings) => {
    const { width, height, shapes } = drawFigure(figureOf(), settings);
    const size = settings.fontSize ?? 8;
    const labels = shapes.filter(({ kind }) => kind === 'text');
    const boxes = labels.map((label) => boxOf(penOf(size), label));
    expect(new Set(labels.map((label) => label.size))).toEqual(new Set([size]));
    const faults = boxes.flatMap((box, k) => [
      ...(box.x < 0 || box.y < 0 || box.x + box.width > width || box.y + box.height > height
        ? [`${labels[k].text} is cut off`]
        : []),
      ...boxes
        .slice(0, k)
        .flatMap((other, j) =>
          boxesOverlap(box, other) ? [`${labels[k].text} lies on ${labels[j].text}`] : [],
        ),
    ]);
    expect(faults).toEqual([]);
  });
});

/** Linear between the points of a drawn curve. */
function at({ points }, x) {
  const k = points.findIndex((point) => point.x >= x);
  const [a, b] = [points[k - 1], points[k]];
  return a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x);
}

test("Fig. 5 passes through the paper's ratio of 5.83 at half power", () => {
  const { lines, notes } = couplingCurve(loadPlan('prototype-0p9-1p8').model)(() => ({}));
  expect(at(lines[1], 5.83)).toBeCloseTo(-3.01, 2);
  expect(notes[0].y).toBeCloseTo(-14.5, 6);
});

test('in Fig. 4 the two sections meet at √2 for a ratio of 3, where θ is 45°', () => {
  const { lines } = impedanceCurves(loadPlan('prototype-0p9-1p8').model)(() => ({}));
  expect([at(lines[1], 3), at(lines[2], 3)]).toEqual([
    expect.closeTo(Math.SQRT2, 3),
    expect.closeTo(Math.SQRT2, 3),
  ]);
  // At a ratio of 2, θ is 60°: tan²θ / sin θ and 1 / sin θ.
  expect(lines[3].points.map(({ y }) => y)).toEqual([
    expect.closeTo(3.4641, 4),
    expect.closeTo(1.1547, 4),
  ]);
});

test('the board is drawn to scale, with its cause marked', () => {
  const { board } = loadPlan('prototype-2p4-5p8');
  const { shapes } = boardPart(board, 50, blame)
    .cellFor({})
    .draw(penOf(8), { x: 0, y: 0, width: 500, height: 300 });
  const strips = shapes.filter(({ fill, runs }) => fill && runs[0].length === 5).slice(1);
  const sizes = strips.map(({ runs: [[a, , c]] }) => [Math.abs(c.x - a.x), Math.abs(c.y - a.y)]);
  const perMm = sizes[0][0] / board.L1;
  expect([sizes[0][1] / perMm, sizes[4][1] / perMm]).toEqual([
    expect.closeTo(board.W1, 6),
    expect.closeTo(board.W2, 6),
  ]);
  expect((sizes[4][0] - 2 * sizes[1][0]) / perMm).toBeCloseTo(board.L2, 6);
  expect(shapes.filter(({ isBold }) => isBold)[0].text).toBe('G2 = 0.36');
});

test('a range that is too wide for its column breaks between its numbers', () => {
  const pen = { em: 1, widthOf: (text) => text.length };
  expect(wrapped(pen, '1.0545–1.8645 GHz', 12)).toEqual(['1.0545–', '1.8645 GHz']);
});

test("an ideal model's infinite directivity does not set the axis", () => {
  const plan = parsePlan(
    'model: { type: coupled-line, f0: 900 MHz, coupling: 15 }\nspecs: [{ range: [800 MHz, 1 GHz], minDirectivity: 15 }]',
  );
  const graphs = plotGraphs(plotOf(compare(part({ stretch: 0.013 }), plan)));
  expect(graphs.find(({ name }) => name === 'directivity').yRange[1]).toBeLessThan(100);
});
