import type { PortPairs } from '../network/mixed-mode.js';

export const SHAPES = ['bandpass', 'lowpass', 'highpass', 'bandstop'] as const;
export type FilterShape = (typeof SHAPES)[number];

/** What a plan says of its kind of part, besides the name and the ports. */
export interface KindVariant {
  readonly shape?: FilterShape | null;
  readonly differential?: PortPairs | null;
}

/** As much of a kind as the user has named. */
export interface StatedKind extends KindVariant {
  readonly part?: string;
}
