// What the server and its page say to each other.
import type { Check, Verdict } from '../acceptance/check.js';
import type { UnitBand } from '../acceptance/judge.js';
import type { Comparison } from '../analysis/comparison.js';
import type { Sweep } from '../plan/plan.js';
import type { Voiding } from '../report/record.js';

/** Some terms of a network in role order, each by its name, as real and imaginary parts in turn. */
export type TermValues = Readonly<
  Record<string, { readonly values: Float64Array; readonly hasPhase: boolean }>
>;

/** One set of traces, ready to show. */
export interface View {
  readonly name: string;
  readonly comparison: Comparison;
  /** Real and imaginary parts in turn; empty if S11 has no phase. */
  readonly s11: Float64Array;
  /** The part's and the model's, on the frequencies of their traces. */
  readonly terms: TermValues;
  readonly modelTerms: TermValues;
  /** Null if there is none, and `whyNoVerdict` then says why. */
  readonly verdict: Verdict | null;
  readonly whyNoVerdict: string | null;
  readonly checks: readonly Check[];
  readonly causes: readonly string[];
  /** What is inconclusive in a part that fails. */
  readonly doubts: readonly string[];
}

export interface LinkState {
  readonly status: 'none' | 'connecting' | 'live' | 'paused' | 'measuring' | 'lost';
  readonly instrument: string | null;
  readonly link: string | null;
  /** Why it is lost, or why a sweep was not taken. */
  readonly problem: string | null;
  /** While a unit is being measured in several connections, the one to make now. */
  readonly connection?: ConnectionPrompt;
}

export interface ConnectionPrompt {
  readonly id: string;
  readonly serial: string;
  readonly title: string;
  readonly instructions: readonly string[];
  /** What already stands in the way of a verdict. */
  readonly cautions: readonly string[];
}

export const CONNECTION_ANSWERS = ['measure', 'skip', 'finish', 'cancel'] as const;
export type ConnectionAnswer = (typeof CONNECTION_ANSWERS)[number];

/** The settings of a sweep that the page can change. */
export type TuningSweep = Pick<
  Sweep,
  'startHz' | 'stopHz' | 'points' | 'ifBandwidthHz' | 'averages'
>;

export interface Tuning {
  /** As the analyzer has swept last. */
  readonly sweep: TuningSweep;
  readonly isPlanSweep: boolean;
  /** Null if the plan has no fixture. */
  readonly removesFixture: boolean | null;
}

export interface Frame {
  /** Rises with each sweep, and with each change of state. */
  readonly sequence: number;
  readonly state: LinkState;
  readonly tuning: Tuning;
  /** The newest sweep, if there has been one. */
  readonly view: View | null;
  /** Changes when the tray, the files or the plan do, or the server restarts. */
  readonly trayVersion: string;
}

export interface TrayRow {
  /** The name of its file in the folder. */
  readonly id: string;
  readonly serial: string;
  readonly attempt: number | null;
  /** Whether it counts. */
  readonly isLatest: boolean;
  readonly voiding: Voiding | null;
  readonly verdict: Verdict | null;
  readonly causes: readonly string[];
  readonly doubts: readonly string[];
  readonly bands: readonly Pick<UnitBand, 'shiftPercent' | 'passband'>[];
  readonly measuredAt: string | null;
  readonly operator: string;
  readonly notes: string;
}

export interface Tray {
  readonly planName: string;
  readonly hasLimits: boolean;
  readonly notices: readonly string[];
  /** How many units passed at their first attempt. */
  readonly firstPasses: number;
  /** The newest first. */
  readonly rows: readonly TrayRow[];
  /** The newest of each kind. */
  readonly coupons: readonly string[];
}

/** One part among the dropped files: a file, or a set of pairs or traces. */
export interface DroppedPart {
  readonly name: string;
  readonly files: readonly string[];
}

export interface Desk {
  readonly parts: readonly DroppedPart[];
  /** Those that the plan names. */
  readonly planFiles: readonly string[];
  readonly planText: string;
  /** A plan of the command line is `fixed` where there is an analyzer or a folder. */
  readonly planKind: 'none' | 'guessed' | 'given' | 'fixed';
  readonly planProblem: { readonly line: number | null; readonly message: string } | null;
}

export interface Advice {
  readonly sections: readonly { readonly heading: string; readonly items: readonly string[] }[];
}

/** Arrays that the page has already, such as the model's, by their names. */
export type HeldArrays = Map<string, Float64Array>;

interface EncodedArray {
  readonly float64?: string;
  readonly held?: string;
}

/** JSON has no NaN, and is slow for long traces, so they travel as their bytes. `shorten` may leave those out. */
export function encodeMessage(
  message: unknown,
  shorten: (array: Float64Array) => { held: string; isKnown: boolean } | null = () => null,
): string {
  const encoded = (array: Float64Array): EncodedArray => {
    const { held, isKnown } = shorten(array) ?? {};
    if (isKnown) return { held };
    return {
      held,
      float64: Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64'),
    };
  };
  return JSON.stringify(message, (_, value: unknown) =>
    value instanceof Float64Array ? encoded(value) : value,
  );
}

function bytesOf(base64: string): Uint8Array {
  // Newer browsers have this, which is many times quicker.
  const { fromBase64 } = Uint8Array as { fromBase64?: (text: string) => Uint8Array };
  if (fromBase64) return fromBase64(base64);
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** `arrays` is left holding those of this message. */
export function decodeMessage<T>(text: string, arrays: HeldArrays = new Map()): T {
  const earlier = new Map(arrays);
  arrays.clear();
  return JSON.parse(text, (_, value: EncodedArray | null) => {
    if (typeof value !== 'object' || value === null) return value;
    const { float64, held } = value;
    const array =
      float64 === undefined ? held && earlier.get(held) : new Float64Array(bytesOf(float64).buffer);
    if (array && held) arrays.set(held, array);
    return array || value;
  }) as T;
}
