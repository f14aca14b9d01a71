// The kinds of value that a plan holds, each with a message that says what was expected.
import * as v from 'valibot';
import { messageOf } from '../network/errors.js';
import type { RangeHz } from '../network/sweep.js';
import { FREQUENCY, parseQuantity, PLAIN, SECONDS, type Quantity } from '../network/units.js';

type Field<T> = v.GenericSchema<unknown, T>;

export const UNKNOWN_KEY = 'is not a known key.';

export function quantity(kind: Quantity): Field<number> {
  return v.pipe(
    v.union([v.string(), v.number()], `must be ${kind.example}.`),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return parseQuantity(dataset.value, kind);
      } catch (error) {
        addIssue({ message: `cannot be read: ${messageOf(error)}` });
        return NEVER;
      }
    }),
  );
}

/** A level or tolerance whose sign means nothing: −15 dB of return loss is 15 dB. */
export function size(kind: Quantity): Field<number> {
  return v.pipe(quantity(kind), v.transform(Math.abs));
}

export function positive(kind: Quantity): Field<number> {
  return v.pipe(quantity(kind), v.gtValue(0, 'must be more than 0.'));
}

export function wholeNumber(min: number, max: number): Field<number> {
  const message = `must be a whole number from ${min} to ${max}.`;
  const inRange = (value: number): boolean =>
    Number.isInteger(value) && value >= min && value <= max;
  return v.pipe(quantity(PLAIN), v.check(inRange, message));
}

export function oneOf<const T extends readonly string[]>(words: T): Field<T[number]> {
  const message = `must be one of ${words.join(', ')}.`;
  return v.pipe(v.string(message), v.trim(), v.toLowerCase(), v.picklist(words, message));
}

export const text: Field<string> = v.pipe(
  v.union([v.string(), v.number()], 'must be text.'),
  v.transform(String),
);

export const flag: Field<boolean> = v.boolean('must be true or false.');

/** One path, or a list of them. */
export const paths: Field<string[]> = v.lazy((input) =>
  Array.isArray(input)
    ? v.pipe(list(text), v.minLength(1, 'is empty.'))
    : v.pipe(
        text,
        v.transform((path) => [path]),
      ),
);

export const delay: Field<number> = v.pipe(
  quantity(SECONDS),
  v.check((seconds) => Math.abs(seconds) < 1e-6, 'is over 1 µs. Give its unit, as in 120 ps.'),
);

/** A group delay, which is kept in ns. A bare number would be seconds. */
export const nanoseconds: Field<number> = v.pipe(
  v.unknown(),
  v.check(
    (input) => !(Math.abs(Number(input)) >= 1e-3),
    'is over 1 ms. Give its unit, as in 2.5 ns.',
  ),
  quantity(SECONDS),
  v.check((seconds) => Math.abs(seconds) < 0.1, 'is over 100 ms. Give its unit, as in 2.5 ns.'),
  v.transform((seconds) => Number((seconds * 1e9).toPrecision(12))),
);

/** As `1.3` or `1.3:1`. */
export const vswrField: Field<number> = v.pipe(
  v.unknown(),
  v.transform((input) => (typeof input === 'string' ? input.replace(/\s*:\s*1\s*$/, '') : input)),
  quantity(PLAIN),
  v.gtValue(1, 'must be more than 1, such as 1.3.'),
);

const IS_DC = /^\s*(dc|0+(\.0*)?\s*[kmg]?hz)\s*$/i;

/** No coupler works below 1 kHz, so so small a number has lost its unit. */
export const frequency: Field<number> = v.pipe(
  v.unknown(),
  v.check(
    (input) => !(typeof input === 'string' && IS_DC.test(input)),
    'is DC, which no analyzer measures. Give the lowest frequency of your sweep.',
  ),
  quantity(FREQUENCY),
  v.minValue(1e3, ({ input }) => `is only ${input} Hz. Give its unit, as in 2.4 GHz.`),
);

/** Of `[1710, 1880 MHz]` or `[1710 MHz, 1880]`, the bare end takes the other's unit, unless only hertz make sense of it. */
function withSharedUnit(ends: unknown[]): unknown[] {
  const texts = ends.map((end) =>
    typeof end === 'string' || typeof end === 'number' ? String(end).trim() : '',
  );
  const bare = texts.findIndex((end) => /^\d+(\.\d*)?$/.test(end));
  const unit = /[a-z]+$/i.exec(texts[1 - bare] ?? '')?.[0];
  if (bare < 0 || unit === undefined) return ends;
  const inUnit = (name: string): unknown[] =>
    ends.map((end, k) => (k === bare ? `${texts[k]} ${name}` : end));
  const rises = (pair: unknown[]): boolean => v.is(risingPair, pair);
  if (bare === 1) return rises(ends) ? ends : inUnit(unit);
  // No analyzer that we know of sweeps below 9 kHz.
  return [inUnit(unit), ...(Number(texts[0]) < 9e3 ? [inUnit('MHz')] : [])].find(rises) ?? ends;
}

const RANGE = 'must be two frequencies, the lower first, such as [880 MHz, 960 MHz].';
const risingPair = v.pipe(
  v.tuple([frequency, frequency]),
  v.check(([lowHz, highHz]) => lowHz <= highHz, RANGE),
);
export const range: Field<RangeHz> = v.pipe(
  v.array(v.unknown(), RANGE),
  v.length(2, RANGE),
  v.transform(withSharedUnit),
  risingPair,
);

export function list<T>(item: Field<T>): Field<T[]> {
  return v.array(item, 'must be a list.');
}

/** A mapping in which an unknown key is an error that names the nearest known one. */
export function section<const T extends v.ObjectEntries>(
  entries: T,
): v.StrictObjectSchema<T, (issue: v.StrictObjectIssue) => string> {
  const keys = Object.keys(entries);
  return v.strictObject(entries, (issue) => {
    if (issue.expected === 'Object') return `must hold keys, such as ${keys[0]}.`;
    if (issue.expected !== 'never') return 'is missing.';
    const key = String(issue.input).slice(0, 100).toLowerCase();
    // A key that was cut short is nearer than any misspelling.
    const distances = keys.map((known) =>
      key.length > 3 && known.toLowerCase().startsWith(key)
        ? 0
        : editDistance(key, known.toLowerCase()),
    );
    const nearest = keys[distances.indexOf(Math.min(...distances))];
    return `${UNKNOWN_KEY} The nearest is "${nearest}"; known here are ${keys.join(', ')}.`;
  });
}

/** Levenshtein's distance. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

export type KeyPath = readonly (string | number)[];
/** Throws an error that gives the line of the key; the message follows the key's name. */
export type Fail = (path: KeyPath, message: string) => never;
