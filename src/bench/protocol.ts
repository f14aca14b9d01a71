// What the server and its page say to each other.
import type { Verdict } from '../acceptance/check.js';
import type { UnitBand } from '../acceptance/judge.js';
import type { Comparison } from '../analysis/comparison.js';

/** One set of traces, ready to show. */
export interface View {
  readonly name: string;
  readonly comparison: Comparison;
  /** Real and imaginary parts in turn; empty if S11 has no phase. */
  readonly s11: Float64Array;
  /** Null if the plan has no limits. */
  readonly verdict: Verdict | null;
  readonly causes: readonly string[];
}

export interface LinkState {
  readonly status: 'none' | 'connecting' | 'live' | 'measuring' | 'lost';
  readonly instrument: string | null;
  readonly link: string | null;
  /** Why it is lost. */
  readonly problem: string | null;
}

export interface Frame {
  /** Rises with each sweep, and with each change of state. */
  readonly sequence: number;
  readonly state: LinkState;
  /** The newest sweep, if there has been one. */
  readonly view: View | null;
  /** Changes when the tray does, or the server restarts. */
  readonly trayVersion: string;
}

export interface Row {
  /** The name of its file in the folder. */
  readonly id: string;
  readonly serial: string;
  readonly attempt: number | null;
  readonly isLatest: boolean;
  readonly verdict: Verdict | null;
  readonly causes: readonly string[];
  readonly bands: readonly Pick<UnitBand, 'shiftPercent' | 'passband'>[];
  readonly measuredAt: string | null;
  readonly operator: string;
  readonly notes: string;
}

export interface Tray {
  readonly planName: string;
  readonly hasLimits: boolean;
  readonly notices: readonly string[];
  /** The newest first. */
  readonly rows: readonly Row[];
}

/** JSON has no NaN, and is slow for long traces, so they travel as their bytes. */
export function encodeMessage(message: unknown): string {
  return JSON.stringify(message, (_, value: unknown) =>
    value instanceof Float64Array
      ? {
          float64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64'),
        }
      : value,
  );
}

export function decodeMessage<T>(text: string): T {
  return JSON.parse(text, (_, value: { float64?: string } | null) => {
    if (value?.float64 === undefined) return value;
    const characters = atob(value.float64);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
    return new Float64Array(bytes.buffer);
  }) as T;
}
