// How a figure is to look: the plan's `figure`, and the flags that override it. docs/plotting.md describes them.
import * as v from 'valibot';
import { PLAIN, type Quantity } from '../network/units.js';
import { flag, list, oneOf, quantity, range, section, text, wholeNumber } from './fields.js';

export const STYLES = ['paper', 'report'] as const;
export const LEGENDS = [
  'above',
  'top-left',
  'top-right',
  'bottom-left',
  'bottom-right',
  'none',
] as const;

/** IEEE's widths of 3.5 and 7.16 inches, in points. */
export const [ONE_COLUMN, TWO_COLUMNS] = [252, 515.52];

/** In points. A bare number is refused, as 8.9 could be centimetres as well as inches. */
const PAGE_LENGTH: Quantity = {
  example: 'a length with its unit, such as 3.5in, 89mm or 252pt',
  units: { pt: 0, in: 0, inch: 0, inches: 0, '"': 0, mm: 0, cm: 1 },
  factors: { in: 72, inch: 72, inches: 72, '"': 72, mm: 72 / 25.4, cm: 72 / 25.4 },
};
const TYPE_SIZE: Quantity = { example: 'a size of type such as 8 or 8pt', units: { '': 0, pt: 0 } };

function between(
  kind: Quantity,
  min: number,
  max: number,
  words: string,
): v.GenericSchema<unknown, number> {
  return v.pipe(
    quantity(kind),
    v.check((value) => value >= min && value <= max, `must be from ${words}.`),
  );
}

const pageLength = between(PAGE_LENGTH, 72, 72 * 50, '1 to 50 inches');
const LEVELS = 'must be two numbers, such as [-40, 0].';
const levels = v.pipe(
  v.array(v.unknown(), LEVELS),
  v.length(2, LEVELS),
  v.tuple([quantity(PLAIN), quantity(PLAIN)]),
  v.transform(([a, b]) => [Math.min(a, b), Math.max(a, b)] as const),
  v.check(
    ([min, max]) => max - min > 1e-9 * Math.max(1, -min, max) && max - min < 1e12,
    'must be two different numbers.',
  ),
);

/** One value for every panel, or one for each by its name or letter. */
function byPanel<T>(
  field: v.GenericSchema<unknown, T>,
): v.GenericSchema<unknown, Readonly<Record<string, T>>> {
  const forAll = v.pipe(
    field,
    v.transform((value) => ({ all: value })),
  );
  const isMap = (input: unknown): boolean => typeof input === 'object' && !Array.isArray(input);
  return v.lazy((input) => (isMap(input) ? v.record(v.string(), field) : forAll));
}

export const figureSchema = section({
  style: v.optional(oneOf(STYLES)),
  width: v.optional(pageLength),
  height: v.optional(pageLength),
  fontSize: v.optional(between(TYPE_SIZE, 4, 48, '4 to 48 points')),
  dpi: v.optional(wholeNumber(36, 2400)),
  blackAndWhite: v.optional(flag),
  panels: v.optional(v.pipe(list(text), v.minLength(1, 'needs a panel.'))),
  columns: v.optional(wholeNumber(1, 8)),
  split: v.optional(flag),
  title: v.optional(text),
  labels: v.optional(list(text)),
  legend: v.optional(oneOf(LEGENDS)),
  xRange: v.optional(
    v.pipe(
      range,
      v.check(
        ([lowHz, highHz]) => highHz > lowHz * (1 + 1e-9),
        'must be two different frequencies.',
      ),
    ),
  ),
  xLabel: v.optional(text),
  logFrequency: v.optional(flag),
  yRange: v.optional(byPanel(levels)),
  yLabel: v.optional(byPanel(text)),
});

/** Sizes are in points, and `xRange` in Hz. */
export type FigureSettings = Readonly<v.InferOutput<typeof figureSchema>> & {
  /** The live page draws fewer points than print needs. */
  readonly isOnScreen?: boolean;
  /** Of a TDR panel, in seconds. */
  readonly timeRange?: readonly [number, number];
};
