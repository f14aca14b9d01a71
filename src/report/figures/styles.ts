// Which colour, dashes and symbol each curve gets, so that they stay apart in print and in grey too.
import type { LegendItem } from '../drawing/legend.js';
import type { LineStyle } from '../drawing/lines.js';
import { INK } from '../drawing/shapes.js';
import type { Contributor, Graph } from './graph.js';

export const LIMIT_COLOUR = '#a50f15';
/** Dark and light in turn. */
export const COLOURS = [
  '#0b3c7a',
  '#e08214',
  '#1b7837',
  '#b07cc6',
  '#7f3b08',
  '#2aa9d2',
  '#c51b7d',
  '#8c8c8c',
];
/** In ems. There is one fewer than there are colours, so that a pair comes round again only after 56. */
const DASHES = [
  [],
  [0.6, 0.3],
  [0.13, 0.2],
  [0.75, 0.22, 0.13, 0.22],
  [0.3, 0.3],
  [1.2, 0.3],
  [0.6, 0.2, 0.13, 0.2, 0.13, 0.2],
];
const SYMBOLS = [undefined, 'circle', 'square', 'up', 'diamond', 'down', 'star', 'bar'] as const;
const [LEADING_WIDTH, OTHER_WIDTH] = [0.16, 0.125];

export interface Palette {
  readonly contributors: readonly Contributor[];
  readonly blackAndWhite?: boolean;
  /** No panel has a second term, so the colours are free for the contributors. */
  readonly hasLoneTerms?: boolean;
}

/** With more, dashes alone cannot tell contributors apart, so they get the colours and terms keep the symbols. */
const MAX_BY_DASHES = 2;

function colourGivesTerm({ contributors, hasLoneTerms }: Palette): boolean {
  return contributors.length <= (hasLoneTerms ? 1 : MAX_BY_DASHES);
}

export function curveStyle(palette: Palette, contributor: number, term: number): LineStyle {
  const { contributors, blackAndWhite } = palette;
  const byTerm = colourGivesTerm(palette);
  const colour = blackAndWhite ? INK : COLOURS[(byTerm ? term : contributor) % COLOURS.length];
  const isAlone = contributors.length === 1;
  return {
    colour,
    width: contributor === 0 ? LEADING_WIDTH : OTHER_WIDTH,
    dash: DASHES[(isAlone ? term : contributor) % DASHES.length],
    symbol:
      isAlone || (contributor > 0 && byTerm && !blackAndWhite)
        ? undefined
        : SYMBOLS[term % SYMBOLS.length],
  };
}

/** Simulated data says so, whatever it is called. */
export function labelOf({ label, simulated }: Contributor): string {
  return simulated && !/(?<!not |non-?|un)simulat/i.test(label) ? `${label} (simulated)` : label;
}

export function termLegend(palette: Palette, { terms, curves }: Graph): LegendItem[] {
  return terms.flatMap((text, term) => {
    const style = curveStyle(palette, 0, term);
    const isShown = curves.some((curve) => curve.term === term);
    return isShown
      ? [{ text, style: colourGivesTerm(palette) ? style : { ...style, colour: INK } }]
      : [];
  });
}

export function contributorLegend(palette: Palette, graphs: readonly Graph[]): LegendItem[] {
  const hasOneColour = !colourGivesTerm(palette);
  return palette.contributors.flatMap((own, contributor) => {
    const style = curveStyle(palette, contributor, 0);
    const isShown = graphs.some(({ curves }) =>
      curves.some((curve) => curve.contributor === contributor),
    );
    return isShown
      ? [{ text: labelOf(own), style: hasOneColour ? style : { ...style, colour: INK } }]
      : [];
  });
}
