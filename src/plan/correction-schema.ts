// The plan's `calibration` and `fixture`. docs/calibration.md and docs/fixtures.md describe them.
import * as v from 'valibot';
import type { PlaneShift } from '../correction/build-fixture.js';
import { METHODS } from '../correction/calibration.js';
import type { Coefficients } from '../correction/kit.js';
import { isTimeText, MILLIMETRES, OHMS, PERCENT, PLAIN } from '../network/units.js';
import {
  delay,
  flag,
  list,
  oneOf,
  paths,
  positive,
  quantity,
  section,
  size,
  text,
  wholeNumber,
} from './fields.js';

const filled = <T>(item: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T[]> =>
  v.pipe(list(item), v.minLength(1, 'is empty.'));

const extraLength = v.pipe(
  quantity(MILLIMETRES),
  v.check((mm) => mm !== 0, 'must not be 0.'),
);

const shift: v.GenericSchema<unknown, PlaneShift> = v.lazy((input) =>
  isTimeText(String(input))
    ? v.pipe(
        delay,
        v.transform((seconds): PlaneShift => ({ seconds })),
      )
    : v.pipe(
        quantity(MILLIMETRES),
        v.transform((mm): PlaneShift => ({ mm })),
      ),
);

export const fixture = section({
  thru: v.optional(text),
  lines: v.optional(filled(section({ path: text, extraLength }))),
  short: v.optional(paths),
  open: v.optional(paths),
  switchTerms: v.optional(paths),
  lineImpedance: v.optional(positive(OHMS)),
  files: v.optional(paths),
  halves: v.optional(filled(wholeNumber(1, 64))),
  reflectOffset: v.optional(quantity(MILLIMETRES)),
  shift: v.optional(shift),
  tolerance: v.optional(
    section({
      impedance: v.optional(size(PERCENT)),
      loss: v.optional(size(PERCENT)),
      length: v.optional(size(MILLIMETRES)),
    }),
  ),
  asNamed: v.optional(flag),
});

/** A value in farads or henries would read as next to nothing, and pass for an ideal standard. */
const coefficient = (unit: string): v.OptionalSchema<v.GenericSchema<unknown, number>, undefined> =>
  v.optional(
    v.pipe(
      quantity(PLAIN),
      v.check(
        (value) => value === 0 || Math.abs(value) > 1e-6,
        `is in units of ${unit}, as on a kit's data sheet.`,
      ),
    ),
  );

const offset = {
  delay: v.optional(delay),
  loss: v.optional(v.pipe(size(PLAIN), v.maxValue(1000, 'is in GΩ/s, such as 2.2.'))),
  z0: v.optional(positive(OHMS)),
};

/** A standard is defined by its coefficients, or by a file. */
function standard(
  coefficients: v.GenericSchema<unknown, Coefficients>,
): v.OptionalSchema<v.GenericSchema<unknown, Coefficients | string>, undefined> {
  return v.optional(v.lazy((input) => (typeof input === 'string' ? text : coefficients)));
}

export const kit = section({
  short: standard(
    section({
      ...offset,
      l0: coefficient('10⁻¹² H'),
      l1: coefficient('10⁻²⁴ H/Hz'),
      l2: coefficient('10⁻³³ H/Hz²'),
      l3: coefficient('10⁻⁴² H/Hz³'),
    }),
  ),
  open: standard(
    section({
      ...offset,
      c0: coefficient('10⁻¹⁵ F'),
      c1: coefficient('10⁻²⁷ F/Hz'),
      c2: coefficient('10⁻³⁶ F/Hz²'),
      c3: coefficient('10⁻⁴⁵ F/Hz³'),
    }),
  ),
  load: standard(section({ ...offset, resistance: v.optional(positive(OHMS)) })),
  thru: standard(section(offset)),
});

export const calibration = section({
  short: v.optional(paths),
  open: v.optional(paths),
  load: v.optional(paths),
  thru: v.optional(text),
  kit: v.optional(kit),
  method: v.optional(oneOf(METHODS)),
  switchTerms: v.optional(paths),
  asNamed: v.optional(flag),
  idleLoads: v.optional(paths),
});
