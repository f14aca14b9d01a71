// The figures of a design: its ideal response, and the design curves of Wang et al.
import type { Comparison } from '../../analysis/comparison.js';
import type { Board } from '../../model/board.js';
import { couplingDbOf, designDualBand, equivalentOhms, PCB } from '../../model/design.js';
import type { DualBandModel } from '../../model/dual-band.js';
import { linearSweepHz } from '../../network/network.js';
import type { Panel } from '../../parts/kind.js';
import { chartCell, type Chart } from '../drawing/chart.js';
import type { LegendItem } from '../drawing/legend.js';
import type { Line, LineStyle } from '../drawing/lines.js';
import type { Range } from '../drawing/scale.js';
import { cornersOf, INK, type Point } from '../drawing/shapes.js';
import { fixed } from '../wording.js';
import { boardPart } from './board.js';
import { plotGraphs } from './comparison.js';
import type { Figure, Illustration } from './figure.js';
import { marksKey } from './marks.js';
import { plotOf } from './plot.js';
import { curveStyle } from './styles.js';

const ON_PCB: LineStyle = { colour: INK, width: 0, fill: '#5a7896', opacity: 0.16 };
const THIS_DESIGN: LineStyle = { colour: INK, width: 0, symbol: 'circle', inside: INK };
const POINTS = 400;

function sampled([from, to]: Range, at: (x: number) => number): Point[] {
  return Array.from(linearSweepHz(from, to, POINTS), (x) => ({ x, y: at(x) }));
}

function shaded([left, right]: Range, [bottom, top]: Range): Line {
  return {
    ...ON_PCB,
    points: cornersOf({ x: left, y: bottom, width: right - left, height: top - bottom }),
  };
}

type Curves = (styleOf: (k: number) => LineStyle) => Chart & { readonly legend: LegendItem[] };

function designPart(name: string, title: string, curves: Curves): Illustration {
  return {
    name,
    title,
    cellFor: ({ blackAndWhite, yRange, yLabel }) => {
      const palette = { contributors: [{ label: '', simulated: false }], blackAndWhite };
      const { legend, ...chart } = curves((k) => curveStyle(palette, 0, k));
      const y = { ...chart.y, range: yRange ?? chart.y.range, label: yLabel ?? chart.y.label };
      return {
        legend: [
          ...legend,
          { text: 'fits a PCB', style: ON_PCB },
          { text: 'this design', style: THIS_DESIGN },
        ],
        ...chartCell({ ...chart, y }),
      };
    },
  };
}

/** Fig. 4. The impedances do not depend on the coupling. */
export function impedanceCurves(model: DualBandModel): Curves {
  const ratio = model.f2Hz / model.f1Hz;
  const sections = ['stub', 'main'] as const;
  const own = sections.map((section) => ({
    x: ratio,
    y: equivalentOhms(model[section]) / model.z0Ohms,
  }));
  const x = [Math.min(1.5, (1 + ratio) / 2), Math.max(5, Math.ceil(1.1 * ratio))] as const;
  const y = [0, Math.max(5, ...own.map((point) => Math.ceil(1.2 * point.y)))] as const;
  return (styleOf) => ({
    x: { label: 'Frequency ratio, f2/f1', range: x },
    y: { label: 'Zeq/Z0', range: y },
    lines: [
      shaded(x, [PCB.minOhms / model.z0Ohms, PCB.maxOhms / model.z0Ohms]),
      ...sections.map((section, k) => ({
        ...styleOf(k),
        points: sampled(x, (f2) => equivalentOhms(designDualBand(1, f2, 10, 1)[section])),
      })),
      { ...THIS_DESIGN, points: own },
    ],
    notes: own.map((point) => ({ ...point, text: fixed(point.y * model.z0Ohms, 0, ' Ω') })),
    legend: ['Zeq1 (stubs)', 'Zeq2 (main line)'].map((text, k) => ({ text, style: styleOf(k) })),
  });
}

/** Fig. 5. */
export function couplingCurve({ main }: DualBandModel): Curves {
  const ratio = main.evenOhms / main.oddOhms;
  const own = { x: ratio, y: -couplingDbOf(ratio) };
  const x = [1, Math.max(8, Math.ceil(1.1 * ratio))] as const;
  const y = [Math.min(-30, 10 * Math.floor(own.y / 10 - 0.2)), 0] as const;
  // Half the power is a voltage ratio of 1/√2, and (1 + C)/(1 − C) is then 3 + 2√2.
  const half = { x: 3 + 2 * Math.SQRT2, y: -10 * Math.log10(2) };
  return (styleOf) => ({
    x: { label: 'Z0e/Z0o', range: x },
    y: { label: 'Coupling (dB)', range: y },
    lines: [
      shaded([1, PCB.maxModeRatio], y),
      {
        ...styleOf(0),
        // The curve is steep near 1, so its points lie closer there.
        points: sampled([0.001, 1], (share) => 1 + (x[1] - 1) * share ** 2).map(({ y: at }) => ({
          x: at,
          y: -couplingDbOf(at),
        })),
      },
      { colour: INK, width: 0, symbol: 'circle', points: [half] },
      { ...THIS_DESIGN, points: [own] },
    ],
    notes: [
      { ...own, text: `${fixed(own.x, 2)}, ${fixed(own.y, 1, ' dB')}` },
      { ...half, text: `${fixed(half.x, 2)}, half power` },
    ],
    legend: [],
  });
}

/** The response is as in Fig. 6: all the magnitudes in one panel, and the phase beside them. */
export function designFigure(
  comparison: Comparison,
  model: DualBandModel,
  board: Board | null,
): Figure {
  const whole = plotOf(comparison);
  const withScale = (scale: Panel['scale']): Panel[] =>
    whole.panels.filter((panel) => panel.scale === scale);
  const traces = [
    ...withScale('levels').flatMap((panel) => panel.traces.toReversed()),
    ...withScale('nulls').flatMap((panel) => panel.traces),
  ];
  const plot = {
    ...whole,
    series: [{ label: 'Ideal circuit', simulated: true, traces: comparison.traces.model }],
    panels: [{ title: 'Response', traces, scale: 'nulls' } as const, ...withScale('phase')],
  };
  return {
    title: `${comparison.plan.name}: the ideal circuit`,
    contributors: plot.series,
    parts: [
      ...plotGraphs(plot),
      designPart('impedances', 'Equivalent impedances', impedanceCurves(model)),
      designPart('coupling', 'Coupling against mode ratio', couplingCurve(model)),
      ...(board ? [boardPart(board, model.z0Ohms)] : []),
    ],
    key: marksKey(plot),
  };
}
