// What a report draws behind the traces: passbands, criteria, limits and centres.
import type { RangeHz } from '../../network/sweep.js';
import { bandNoun, criteriaInForce, type Trace } from '../../parts/kind.js';
import type { LegendItem } from '../drawing/legend.js';
import type { Line, LineStyle } from '../drawing/lines.js';
import type { Range } from '../drawing/scale.js';
import { INK, type Point } from '../drawing/shapes.js';
import { centerNoun } from '../wording.js';
import { criterionLevels } from './axes.js';
import type { Plot } from './plot.js';
import { LIMIT_COLOUR } from './styles.js';

const PASSBAND: LineStyle = { colour: INK, width: 0, fill: '#5a7896', opacity: 0.16 };
const CRITERION: LineStyle = { colour: LIMIT_COLOUR, width: 0.2 };
const LIMIT: LineStyle = { colour: LIMIT_COLOUR, width: 0.13, dash: [0.4, 0.16], symbol: 'bar' };
const BRACKET: LineStyle = { colour: LIMIT_COLOUR, width: 0.08, symbol: 'bar' };
const DESIGN: LineStyle = { colour: INK, width: 0, symbol: 'down' };
const CENTRE: LineStyle = { ...DESIGN, inside: INK };

export function marksKey({ kind, bands, limits }: Plot): LegendItem[] {
  const has = (test: (band: Plot['bands'][number]) => unknown): boolean => bands.some(test);
  const brackets = [
    ...(has((band) => band.limits.cover) ? ['to cover (top)'] : []),
    ...(has((band) => band.limits.maxShiftPercent !== undefined) ? ['shift allowed (bottom)'] : []),
  ];
  const items = [
    [has((band) => band.passband), bandNoun(kind), PASSBAND],
    [
      has(({ criteria }) =>
        criteriaInForce(kind, criteria).some(({ rule }) => rule !== 'nearBest'),
      ),
      'criteria',
      CRITERION,
    ],
    [limits.length > 0, 'limits', LIMIT],
    [bands.length > 0, 'design frequency', DESIGN],
    [has((band) => band.centerHz), `${centerNoun(kind)} found`, CENTRE],
    [brackets.length > 0, brackets.join(', '), { ...BRACKET, symbol: undefined }],
  ] as const;
  return items.flatMap(([isDrawn, text, style]) => (isDrawn ? [{ text, style }] : []));
}

function level([lowHz, highHz]: RangeHz, y: number): Point[] {
  return [
    { x: lowHz, y },
    { x: highHz, y },
  ];
}

function bandMarks(
  plot: Plot,
  band: Plot['bands'][number],
  traces: readonly Trace[],
  [bottom, top]: Range,
): Line[] {
  const { centerHz, passband, modelPassband, criteria } = band;
  const designHz = band.model?.centerHz ?? band.designHz;
  const { cover, maxShiftPercent } = band.limits;
  const [foot, head] = [0.03, 0.97].map((share) => bottom + share * (top - bottom));
  const pointer = (x: number, style: LineStyle): Line[] => [
    {
      points: [
        { x, y: top },
        { x, y: foot },
      ],
      colour: '#999999',
      width: 0.06,
    },
    { ...style, points: [{ x, y: foot }] },
  ];
  const edgesHz = [passband, modelPassband].flatMap((own) => (own ? [own.lowHz, own.highHz] : []));
  const extent = [
    Math.min(0.95 * designHz, ...edgesHz),
    Math.max(1.05 * designHz, ...edgesHz),
  ] as const;
  const allowed = (percent: number): RangeHz => [
    designHz * (1 - percent / 100),
    designHz * (1 + percent / 100),
  ];
  return [
    ...(passband
      ? [
          {
            ...PASSBAND,
            points: [
              ...level([passband.lowHz, passband.highHz], top),
              ...level([passband.highHz, passband.lowHz], bottom),
            ],
          },
        ]
      : []),
    ...traces
      .flatMap((trace) => criterionLevels(plot, trace, criteria))
      .map((y) => ({ ...CRITERION, points: level(extent, y) })),
    ...(cover ? [{ ...BRACKET, points: level(cover, head) }] : []),
    ...(maxShiftPercent === undefined
      ? []
      : [{ ...BRACKET, points: level(allowed(maxShiftPercent), foot) }]),
    ...pointer(designHz, DESIGN),
    ...(centerHz === null ? [] : pointer(centerHz, CENTRE)),
  ];
}

/** In a panel of several traces, a limit ends in the symbol of its own. */
export function marksOf(
  plot: Plot,
  traces: readonly Trace[],
  axis: Range,
  styleOf: (term: number) => LineStyle,
): Line[] {
  const limits = plot.limits.flatMap(({ key, range, levels, via = [] }): Line[] => {
    const term = traces.findIndex((trace) => trace.key === key);
    if (term < 0) return [];
    const ends = [0, 1].map((k) => ({ x: range[k], y: levels[k] }));
    const { symbol = 'bar', colour } = styleOf(term);
    const points = [ends[0], ...via.map(([x, y]) => ({ x, y })), ends[1]];
    return [{ ...LIMIT, points, dots: ends, symbol, inside: colour }];
  });
  return [...plot.bands.flatMap((band) => bandMarks(plot, band, traces, axis)), ...limits];
}
