// Every warning's code, and what it does to a verdict. docs/acceptance.md lists those that do something.
import type { RangeHz } from './sweep.js';

interface Rule {
  /** `no-pass` data can still fail a part. `no-verdict` data can neither ship nor scrap one. */
  readonly doubt?: { readonly effect: 'no-pass' | 'no-verdict'; readonly cause: string };
  /** The warnings that only follow from this one, and are left out beside it. */
  readonly explains?: readonly string[];
}

const NOTE: Rule = {};

function noPass(cause: string): Rule {
  return { doubt: { effect: 'no-pass', cause } };
}

function noVerdict(cause: string, explains?: readonly string[]): Rule {
  return { doubt: { effect: 'no-verdict', cause }, explains };
}

const OF_SHAPE = [
  'shape-changed',
  'shift-unconfirmed',
  'passband-split',
  'no-center',
  'launches-seen',
];

const RULES = {
  // The data
  'correction-off': noVerdict('error correction was off', [...OF_SHAPE, 'not-reciprocal']),
  'not-passive': noVerdict('the data is not passive, so its correction is suspect'),
  'repeats-disagree': noVerdict('two readings of one term disagree'),
  'connection-unchanged': noVerdict('two connections read alike, so a cable was not moved'),
  'ports-swapped': noVerdict('the ports look swapped', [
    ...OF_SHAPE,
    'phase-sign',
    'band-cut-off',
    'noisy',
    'port-extension-unknown',
  ]),
  'phase-sign': noVerdict('the phase has the opposite sign, so the outputs look swapped', OF_SHAPE),
  'sparse-sweep': noVerdict('the sweep has a gap or too few points where the part is judged'),
  'maybe-cut-short': noPass('the file may be cut short'),
  'not-reciprocal': noVerdict('the data is not reciprocal'),
  'kind-unstated': noPass('the plan does not say what kind of part this is'),
  'other-kind': noPass('the data looks like that of another kind of part'),
  'ports-unjudged': NOTE,
  'shape-assumed': NOTE,
  'guess-uncertain': NOTE,
  'ports-shared': { explains: ['unmeasured-terms'] },
  'ports-matched': NOTE,
  'mirrored-terms': NOTE,
  'unmeasured-terms': NOTE,
  'impedance-differs': NOTE,
  'by-reciprocity': NOTE,
  unmeasured: NOTE,
  'coarse-sweep': NOTE,
  // Its corrections
  'fixture-mismatch': noVerdict('the fixture that was removed does not fit this board'),
  'standards-disagree': noVerdict(
    'the standards that corrected the data do not agree with each other',
  ),
  'forward-only': noVerdict("the mismatch of the analyzer's port 2 is still in the data"),
  'thru-suspect': noVerdict('the thru of the calibration does not agree with its other standards'),
  'applied-twice': noVerdict('the analyzer and the plan both move the reference plane', OF_SHAPE),
  'half-turned': noVerdict('a half of the fixture looks turned round'),
  'switch-terms-missing': noVerdict('the calibration lacks its switch terms'),
  'standards-swapped': noVerdict('the short and the open of the calibration may be swapped'),
  'delay-unknown': NOTE,
  'standards-unchecked': NOTE,
  'method-guessed': NOTE,
  'thru-narrow': NOTE,
  'feed-differs': NOTE,
  'correction-skipped': NOTE,
  'line-impedance-unknown': NOTE,
  'trl-ill-conditioned': NOTE,
  'launches-seen': NOTE,
  'port-extension-estimated': NOTE,
  'port-extension-unknown': NOTE,
  // A band. Where these leave a check open, that check says so.
  'too-few-points': { explains: ['shape-changed'] },
  'band-outside-sweep': NOTE,
  'band-cut-off': NOTE,
  'not-judged': NOTE,
  'no-center': NOTE,
  'shape-changed': NOTE,
  'shift-unconfirmed': NOTE,
  noisy: NOTE,
  'passband-split': { explains: ['shape-changed'] },
  'model-misses-criteria': NOTE,
  'model-outside-sweep': NOTE,
  'overlay-outside-sweep': NOTE,
  // A lot
  'duplicate-data': noPass('another unit holds the very same sweep'),
  'later-attempt': noPass('a later attempt of this unit was not judged'),
  'check-overdue': noPass("the station's check standard was overdue"),
  'check-failed': noVerdict("the station's check standard was out of its limits"),
  'check-failed-since': NOTE,
  renamed: NOTE,
  retests: NOTE,
  'simulated-units': NOTE,
  'simulated-by-header': NOTE,
  'files-skipped': NOTE,
  'notes-unreadable': NOTE,
  'reports-left': NOTE,
  'reports-removed': NOTE,
  'report-held': NOTE,
  'units-missing': NOTE,
  'units-unexpected': NOTE,
  'coupons-unused': NOTE,
  'bench-folder': NOTE,
  voided: NOTE,
  // A gauge study
  'small-study': NOTE,
  'result-left-out': NOTE,
  // Files
  'columns-skipped': NOTE,
  'no-option-line': NOTE,
  'second-option-line': NOTE,
  'repeated-frequency': NOTE,
  extension: NOTE,
  renormalised: NOTE,
  'pairs-guessed': NOTE,
  'placed-by-name': NOTE,
  'name-disagrees': NOTE,
  'files-equal': NOTE,
  'label-refused': NOTE,
  'filler-written': NOTE,
  // A plot
  'not-drawn': NOTE,
  'tdr-extrapolated': NOTE,
  // An analyzer
  'receiver-overloaded': noVerdict("the analyzer's receiver was overloaded"),
  'source-unlocked': noVerdict("the analyzer's source was unlocked"),
  'source-unlevelled': noVerdict("the analyzer's source was unlevelled"),
  'setting-changed': NOTE,
  'correction-unknown': NOTE,
  'response-calibration': NOTE,
  'calibration-span': NOTE,
  'calibration-interpolated': NOTE,
  'calibration-settings': NOTE,
  'calibration-slot': NOTE,
  'analyzer-fixture': NOTE,
  'left-out': NOTE,
  'impedance-assumed': NOTE,
  'not-restored': NOTE,
  'link-lost': NOTE,
  'filler-played': NOTE,
  'system-impedance': NOTE,
  // A design or a diagnosis
  'hard-to-realise': NOTE,
  'too-fine-to-etch': NOTE,
  'no-layout': NOTE,
  'layout-falls-short': NOTE,
  'outside-formula-range': NOTE,
  'no-electrical-fit': NOTE,
  'no-reference': NOTE,
  'reference-unused': NOTE,
  'copper-thickness': NOTE,
  'coupon-permittivity': NOTE,
  'minor-cause': NOTE,
  'no-remedy': NOTE,
} satisfies Record<string, Rule>;

/** The files beside the part's. Their warnings start with these words, so that none is taken for the part's own. */
const COMPANIONS = ['overlay', 'reference', 'golden', 'model'] as const;
type Companion = (typeof COMPANIONS)[number];

type OwnCode = keyof typeof RULES;
export type WarningCode = OwnCode | `${Companion}-${OwnCode}`;

/** Something that the user should know, which does not stop the work. Codes are stable. */
export interface Warning<Code extends string = WarningCode> {
  readonly code: Code;
  readonly message: string;
  /** Where it holds, if that is only a part of the sweep. */
  readonly rangesHz?: readonly RangeHz[];
  /** The data disagrees with itself no more than ordinary data does. That widens intervals, and voids nothing. */
  readonly isOrdinary?: boolean;
}

function ruleOf(code: string): Rule | undefined {
  return Object.hasOwn(RULES, code) ? RULES[code as OwnCode] : undefined;
}

export interface Doubt extends NonNullable<Rule['doubt']> {
  readonly code: WarningCode;
  /** Whose data is in doubt. */
  readonly of: 'part' | Companion;
  readonly rangesHz?: readonly RangeHz[];
}

/** Null for a warning that leaves every verdict as it is. */
export function doubtOf({ code, isOrdinary, rangesHz }: Omit<Warning, 'message'>): Doubt | null {
  if (isOrdinary) return null;
  const of = ruleOf(code) ? undefined : COMPANIONS.find((name) => code.startsWith(`${name}-`));
  const doubt = ruleOf(of ? code.slice(of.length + 1) : code)?.doubt;
  return doubt ? { ...doubt, code, of: of ?? 'part', rangesHz } : null;
}

/** A cut that has a frequency is in a Touchstone file's last number, which is a reflection's. */
export function doubtsOnlyReflection({ code, rangesHz }: Warning): boolean {
  return code === 'maybe-cut-short' && rangesHz !== undefined;
}

/** Only a lot can show these, and they are about whose data it is, or the state of the station. */
const OF_A_LOT = ['duplicate-data', 'later-attempt', 'check-overdue', 'check-failed'];

/** The doubts that a plan's `accept` may name. */
export const ACCEPTABLE = Object.entries<Rule>(RULES)
  .filter(([code, { doubt }]) => doubt && !OF_A_LOT.includes(code))
  .flatMap(([code]) => [code, `golden-${code}`, `model-${code}`]) as WarningCode[];

/** One fault has one message. */
export function withoutEchoes(warnings: readonly Warning[]): Warning[] {
  const explained = warnings.flatMap(({ code }) => ruleOf(code)?.explains ?? []);
  return warnings.filter(({ code }) => !explained.includes(code));
}

/** One of each, where several files or steps have said the same. */
export function distinctWarnings(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

export function warningsOf(
  companion: Companion,
  name: string,
  warnings: readonly Warning[],
): Warning[] {
  return warnings.map((warning) => ({
    ...warning,
    code: `${companion}-${warning.code as OwnCode}`,
    message: `${name}: ${warning.message}`,
  }));
}
