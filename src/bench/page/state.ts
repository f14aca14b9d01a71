// What the page shows. Each control changes this, and asks for a redraw.
import type { Range } from '../../report/drawing/scale.js';
import type { Marker } from '../../report/figures/markers.js';
import type { PanelChoice } from '../../report/figures/terms.js';
import type { View } from '../protocol.js';

export interface Screen {
  /** The live trace, or with no analyzer one of the dropped parts. */
  lead: View | null;
  /** The query that names it to the server; empty for the live trace. */
  leadQuery: string;
  memory: View | null;
  lessMemory: boolean;
  /** By their queries. */
  readonly overlays: Map<string, View>;
  /** Panels beside the plan's own. */
  readonly added: PanelChoice[];
  /** The names of panels, the labels of traces, and `model`. */
  readonly hidden: Set<string>;
  xRange?: Range;
  timeRange?: Range;
  /** By the panel's name. */
  readonly yRanges: Map<string, Range>;
  markers: Marker[];
  activeMarker: number;
}

export const screen: Screen = {
  lead: null,
  leadQuery: '',
  memory: null,
  lessMemory: false,
  overlays: new Map(),
  added: [{ form: 'smith', terms: [[0, 0]], name: 'smith-S11', title: 'Smith chart' }],
  hidden: new Set(),
  yRanges: new Map(),
  markers: [],
  activeMarker: 1,
};

const listeners: (() => void)[] = [];

export function onRedraw(listener: () => void): void {
  listeners.push(listener);
}

export function redraw(): void {
  for (const listener of listeners) listener();
}
