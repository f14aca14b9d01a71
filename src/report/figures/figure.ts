// From what a figure could show, and the settings, to the sheets that show it.
import { VnaCompareError } from '../../network/errors.js';
import { formatRange } from '../../network/sweep.js';
import { wrapDegrees } from '../../network/units.js';
import type { FigureSettings } from '../../plan/figure-settings.js';
import { chartHeight } from '../drawing/chart.js';
import type { LegendItem } from '../drawing/legend.js';
import type { Bitmap } from '../drawing/shapes.js';
import type { Cell, Sheet } from '../drawing/sheet.js';
import type { Table } from '../tables.js';
import { graphCell, type Look } from './graph-cell.js';
import { pointsWithin, type Contributor, type Graph } from './graph.js';
import { markerName, markerPlace, markerTable, type Marker } from './markers.js';
import { contributorLegend, labelOf, termLegend } from './styles.js';

/** A panel that shows no traces: a photograph, a drawing of the board, or design curves. */
export interface Illustration {
  readonly name: string;
  readonly title: string;
  readonly cellFor: (
    settings: Pick<FigureSettings, 'blackAndWhite' | 'xLabel'> & PanelSettings,
  ) => Cell;
}

interface PanelSettings {
  readonly yRange?: Graph['yRange'];
  readonly xLabel?: string;
  readonly yLabel?: string;
}

type PanelContent = Graph | Illustration;

export interface Figure {
  readonly title: string;
  readonly contributors: readonly Contributor[];
  readonly parts: readonly PanelContent[];
  /** The names of parts that are left out unless they are asked for: always, or in a paper. */
  readonly optional?: { readonly report: readonly string[]; readonly paper: readonly string[] };
  readonly columns?: number;
  readonly markers?: readonly Marker[];
  /** These are for a report alone. */
  readonly key?: readonly LegendItem[];
  readonly results?: (labels: string[]) => Table;
}

export const isGraph = (part: PanelContent): part is Graph => 'curves' in part;

/** `a`, `b` and so on. */
function letterOf(index: number): string {
  return index < 26 ? String.fromCharCode(97 + index) : String(index + 1);
}

export function photoPart(bitmap: Bitmap): Illustration {
  const draw: Cell['draw'] = (_, box) => {
    const zoom = Math.min(box.width / bitmap.width, box.height / bitmap.height);
    const [width, height] = [bitmap.width * zoom, bitmap.height * zoom];
    const area = {
      x: box.x + (box.width - width) / 2,
      y: box.y + (box.height - height) / 2,
      width,
      height,
    };
    return { shapes: [{ kind: 'bitmap', box: area, bitmap }], area: box };
  };
  return { name: 'photo', title: 'Photograph', cellFor: () => ({ heightAt: chartHeight, draw }) };
}

/** By name, or by the letter that it has among these. */
function partNamed(parts: readonly PanelContent[], given: string, known = parts): PanelContent {
  const name = given.trim().toLowerCase();
  const part = known.find((own) => own.name === name) ?? parts.find((_, k) => letterOf(k) === name);
  if (part) return part;
  throw new VnaCompareError(
    'usage',
    `The figure has no panel "${given}". Its panels are ${known.map((own) => own.name).join(', ')}.`,
  );
}

/** A figure with its panels chosen and its ranges set. */
export interface Arranged extends Omit<Figure, 'parts'> {
  readonly panels: readonly (PanelSettings & { readonly part: PanelContent })[];
}

function withRanges(graph: Graph, settings: FigureSettings, yRange?: Graph['yRange']): Graph {
  const given = graph.over === 'time' ? settings.timeRange : settings.xRange;
  const [low, high] = given ?? graph.xRange;
  if (
    given &&
    graph.curves.every((curve) => curve.xs[0] > high || curve.xs[curve.xs.length - 1] < low)
  ) {
    const range = graph.over === 'time' ? 'of time' : formatRange(given);
    throw new VnaCompareError(
      'usage',
      `The figure's range ${range} lies outside the data. Choose another.`,
    );
  }
  const firstPositive = Math.min(
    ...graph.curves.map((curve) => curve.xs[pointsWithin(curve, [1e-9, high])[0]]),
  );
  const start =
    settings.logFrequency && graph.over === 'frequency' && low <= 0 ? firstPositive : low;
  const middle = yRange && graph.wraps ? (yRange[0] + yRange[1]) / 2 : null;
  const curves = graph.curves.map((curve) =>
    middle === null
      ? curve
      : { ...curve, ys: curve.ys.map((degrees) => middle + wrapDegrees(degrees - middle)) },
  );
  return { ...graph, xRange: [start, high], yRange: yRange ?? graph.yRange, curves };
}

export function arranged(figure: Figure, settings: FigureSettings): Arranged {
  const { style = 'report', labels = [] } = settings;
  const usual = figure.parts.filter(({ name }) => !figure.optional?.[style].includes(name));
  const parts = settings.panels?.map((name) => partNamed(usual, name, figure.parts)) ?? usual;
  const settingFor = <T>(
    values: Readonly<Record<string, T>> = {},
    part: PanelContent,
  ): T | undefined =>
    Object.entries(values).findLast(
      ([name]) => name !== 'all' && partNamed(parts, name, figure.parts) === part,
    )?.[1] ?? values.all;
  if (labels.length > figure.contributors.length) {
    throw new VnaCompareError(
      'usage',
      `There are ${labels.length} labels, and the figure has only ${figure.contributors.map(labelOf).join(', ')}.`,
    );
  }
  return {
    ...figure,
    contributors: figure.contributors.map((own, k) => ({ ...own, label: labels[k] || own.label })),
    panels: parts.map((part) => {
      const [yRange, yLabel] = [
        settingFor(settings.yRange, part),
        settingFor(settings.yLabel, part),
      ];
      return { part: isGraph(part) ? withRanges(part, settings, yRange) : part, yRange, yLabel };
    }),
  };
}

export function graphsOf({ panels }: Arranged): Graph[] {
  return panels.map(({ part }) => part).filter(isGraph);
}

/** In ems. A narrower chart has no room for its labels. */
const MIN_COLUMN_WIDTH = 20;

function columnsFor(
  { panels, columns }: Arranged,
  cells: readonly Cell[],
  widthInEms: number,
): number {
  const count = cells.filter(({ isWide }) => !isWide).length;
  const most = Math.max(
    1,
    Math.floor(widthInEms / (columns ? 0.7 * MIN_COLUMN_WIDTH : MIN_COLUMN_WIDTH)),
  );
  const liked = columns ?? (count === 3 || panels.length > 6 ? 3 : 2);
  return Math.max(1, Math.min(most, liked, count));
}

export function sheetOf(figure: Arranged, settings: FigureSettings, widthInEms: number): Sheet {
  const { contributors, panels, markers = [] } = figure;
  const { legend = 'above' } = settings;
  const isPaper = settings.style === 'paper';
  const graphs = graphsOf(figure);
  const hasLoneTerms = graphs.every(({ terms }) => terms.length === 1);
  const look: Look = { ...settings, contributors, markers, hasLoneTerms, yLabel: undefined };
  const whose = contributorLegend(look, graphs);
  const corner = legend === 'above' || legend === 'none' ? undefined : legend;
  const simulated = contributors.filter(
    (own, k) =>
      own.simulated && graphs.some(({ curves }) => curves.some((curve) => curve.contributor === k)),
  );
  const mark = contributors.at(0)?.simulated ? ': SIMULATED' : '';

  const cells = panels.map(({ part, yRange, yLabel, xLabel = look.xLabel }, k): Cell => {
    const letter = panels.length > 1 ? `(${letterOf(k)})` : '';
    const heading = isPaper
      ? { caption: letter }
      : { title: `${letter} ${part.title}${isGraph(part) ? mark : ''}`.trim() };
    if (!isGraph(part)) {
      const cell = part.cellFor({ ...settings, yRange, yLabel });
      return { ...cell, ...heading, corner, legend: legend === 'none' ? [] : cell.legend };
    }
    const isNamedByAxis = part.terms.length === 1 && part.quantity.endsWith(part.terms[0]);
    const terms = isNamedByAxis ? [] : termLegend(look, part);
    return {
      ...graphCell(isPaper ? { ...part, marks: undefined } : part, { ...look, xLabel, yLabel }),
      ...heading,
      corner: part.over === 'smith' ? undefined : corner,
      legend:
        legend === 'none' ? [] : [...terms, ...(corner && contributors.length > 1 ? whose : [])],
    };
  });
  const hasLegend = contributors.length > 1 && legend !== 'none';
  const tables = [
    ...(figure.results
      ? [{ title: `Results${mark}`, table: figure.results(contributors.map(labelOf)) }]
      : []),
    ...(markers.length > 0
      ? [{ title: `Markers${mark}`, table: markerTable(graphs, contributors, markers) }]
      : []),
  ];
  return {
    title: settings.title ?? (isPaper ? undefined : figure.title),
    legend: hasLegend && !corner ? whose : [],
    // With no legend to say so, the mark on simulated data needs a line of its own.
    remark:
      hasLegend || (!isPaper && contributors.length === 1) ? '' : simulated.map(labelOf).join('; '),
    cells,
    columns: settings.columns ?? columnsFor(figure, cells, widthInEms),
    ...(isPaper
      ? {
          footnote: markers
            .map((marker) => `${markerName(marker)}: ${markerPlace(marker)}`)
            .join('; '),
        }
      : { key: graphs.some(({ marks }) => marks) ? figure.key : [], tables }),
  };
}
