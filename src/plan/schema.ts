// The plan file, format version 1. docs/plans.md describes it.
import * as v from 'valibot';
import type { KeyKind } from '../model/formula.js';
import { FORMULAS } from '../model/ideal.js';
import { isTermLabel } from '../network/mixed-mode.js';
import {
  DECIBELS,
  DEGREES,
  FREQUENCY,
  MILLIMETRES,
  OHMS,
  PERCENT,
  PLAIN,
  POWER,
  type Quantity,
} from '../network/units.js';
import { ACCEPTABLE } from '../network/warnings.js';
import { unitOf, type LimitRule } from '../parts/kind.js';
import { FAMILIES, USUAL_KINDS } from '../parts/kinds.js';
import { SHAPES } from '../parts/variant.js';
import { calibration, fixture } from './correction-schema.js';
import {
  delay,
  flag,
  frequency,
  list,
  nanoseconds,
  oneOf,
  paths,
  positive,
  quantity,
  range,
  section,
  size,
  text,
  vswrField,
  wholeNumber,
} from './fields.js';
import { figureSchema } from './figure-settings.js';
import { RECORD_LABELS } from './plan.js';

/** Switches a criterion off, and leaves a role out. */
export const OFF = 'off' as const;
export const NO_PORT = 'none';

const level = v.optional(size(DECIBELS));
const ohms = v.optional(positive(OHMS));
const points = wholeNumber(2, 1_000_000);

const everyKey = <T>(
  keys: readonly string[],
  field: v.GenericSchema<unknown, T>,
): Record<string, v.OptionalSchema<v.GenericSchema<unknown, T>, undefined>> =>
  Object.fromEntries(keys.map((key) => [key, v.optional(field)]));

/** Editors are told the roles of a part of up to this many ports. */
const LISTED_PORTS = 5;
const ROLES = FAMILIES.flatMap(({ portCounts, kindWith }) =>
  portCounts ? kindWith(Math.min(LISTED_PORTS, Math.max(...portCounts))).roles : [],
);

/** A role that has a number may have any, as `output12` does. */
function byRole<T>(
  input: unknown,
  field: v.GenericSchema<unknown, T>,
): v.GenericSchema<unknown, Record<string, T | undefined>> {
  const numbered = Object.keys(input ?? {}).filter((key) =>
    ROLES.includes(key.replace(/\d+$/, '2')),
  );
  return section(everyKey([...ROLES, ...numbered], field));
}

/** By role, or as a list in the order of the roles. */
const port = wholeNumber(1, 64);
const portOrNone = v.lazy((input) => (input === NO_PORT ? v.literal(NO_PORT) : port));
const ports = v.lazy((input) => (Array.isArray(input) ? list(port) : byRole(input, portOrNone)));

/** The same, or one for all. */
const delays = v.lazy((input) =>
  Array.isArray(input) ? list(delay) : typeof input === 'object' ? byRole(input, delay) : delay,
);

const PAIRS = 'must list pairs of ports, such as [[1, 2], [3, 4]].';
const differential = v.pipe(
  v.array(v.strictTuple([port, port], PAIRS), PAIRS),
  v.minLength(1, PAIRS),
  v.check((pairs) => new Set(pairs.flat()).size === 2 * pairs.length, 'names a port twice.'),
);

const referenceFile = {
  ports: v.optional(ports),
  portExtension: v.optional(delays),
  likePart: v.optional(flag),
};

function modelKey(kind: KeyKind): v.GenericSchema<unknown, number | string> {
  if (typeof kind !== 'string') return oneOf(kind);
  return { frequency, level: size(DECIBELS), decibels: quantity(DECIBELS), ohms: positive(OHMS) }[
    kind
  ];
}

const fileModel = section({ type: v.literal('file'), path: paths, z0: ohms, ...referenceFile });
const formulaModels = FORMULAS.map(({ type, required, optional }) =>
  section({
    type: v.literal(type),
    ...Object.fromEntries(Object.entries(required).map(([key, kind]) => [key, modelKey(kind)])),
    ...Object.fromEntries(
      Object.entries(optional).map(([key, kind]) => [key, v.optional(modelKey(kind))]),
    ),
    z0: ohms,
  }),
);
const MODEL_TYPES = [...FORMULAS.map(({ type }) => type), 'file'];
const model = v.variant(
  'type',
  [...formulaModels, fileModel],
  `must name a model: type is one of ${MODEL_TYPES.join(', ')}.`,
);

const rises = ({ start, stop }: { start?: number; stop?: number }): boolean =>
  start === undefined || stop === undefined || start < stop;
const RISES = 'must have its start below its stop.';

const sweep = v.pipe(
  section({
    start: v.optional(frequency),
    stop: v.optional(frequency),
    points: v.optional(points),
    ifBandwidth: v.optional(positive(FREQUENCY)),
    power: v.optional(quantity(POWER)),
    averages: v.optional(wholeNumber(1, 999)),
    type: v.optional(oneOf(['linear', 'log'])),
    segments: v.optional(
      list(
        v.pipe(
          section({ start: frequency, stop: frequency, points }),
          v.check((s) => rises(s), RISES),
        ),
      ),
    ),
  }),
  v.check((s) => rises(s), RISES),
  v.check(
    (s) => !s.segments || (s.start ?? s.stop ?? s.points ?? s.type) === undefined,
    'has segments, so it takes no start, stop, points or type of its own.',
  ),
);

const SIZES = { dB: size(DECIBELS), '°': size(DEGREES), ns: nanoseconds, '': vswrField };

function orOff(
  field: v.GenericSchema<unknown, number>,
): v.GenericSchema<unknown, number | typeof OFF> {
  const isOff = (input: unknown): boolean =>
    input === false || (typeof input === 'string' && input.trim().toLowerCase() === OFF);
  return v.lazy((input) =>
    isOff(input)
      ? v.pipe(
          v.unknown(),
          v.transform(() => OFF),
        )
      : field,
  );
}

const criteria = section(
  Object.fromEntries(
    USUAL_KINDS.flatMap((kind) => kind.criteria).flatMap(({ metric, nominal, limit }) => {
      const field = SIZES[unitOf(metric)];
      // Of the nominal values, only a phase has a sign.
      const middle = nominal
        ? [[nominal.key, unitOf(metric) === '°' ? quantity(DEGREES) : field] as const]
        : [];
      return [...middle, [limit.key, field] as const].map(
        ([key, own]) => [key, v.optional(orOff(own))] as const,
      );
    }),
  ),
);

function limitField({ metric, atPort }: LimitRule): v.GenericSchema<unknown, unknown> {
  const isGain = metric.trace.form === 'level' && metric.reading === 'plain';
  if (isGain) return quantity(DECIBELS);
  const field = SIZES[unitOf(metric)];
  if (!atPort) return field;
  const byPort = v.pipe(
    v.record(v.string(), field),
    v.check((ports) => Object.keys(ports).length > 0, 'needs a port, as in { input: 20 }.'),
  );
  const isByPort = (input: unknown): boolean =>
    typeof input === 'object' && input !== null && !Array.isArray(input);
  return v.lazy((input) => (isByPort(input) ? byPort : field));
}

/** The limits on the worst value over a range. */
const rangeLimits = {
  ...(Object.fromEntries(
    USUAL_KINDS.flatMap((kind) => kind.limits).map((rule) => [
      rule.key,
      v.optional(limitField(rule)),
    ]),
  ) as Record<never, never>),
  // Its sign is kept for now, as it may show that a gain was meant.
  maxInsertionLoss: v.optional(quantity(DECIBELS)),
};

const aperture = v.lazy((input) =>
  typeof input === 'string' && input.includes('%')
    ? v.pipe(
        positive(PERCENT),
        v.maxValue(100, 'is over 100 % of the range.'),
        v.transform((percent) => ({ percent })),
      )
    : v.pipe(
        positive(FREQUENCY),
        v.minValue(101, 'needs its unit, as in 10 MHz or 5 %.'),
        v.transform((hz) => ({ hz })),
      ),
);

const DOUBT = `must be one of ${ACCEPTABLE.filter((code) => !/^(golden|model)-/.test(code)).join(', ')}, or one of those with golden- or model- in front.`;

const limits = section({
  maxShiftPercent: v.optional(size(PERCENT)),
  minBandwidthPercent: v.optional(size(PERCENT)),
  cover: v.optional(range),
  range: v.optional(range),
  ...rangeLimits,
});

const spec = v.pipe(
  section({ range, ...rangeLimits }),
  v.check((keys) => Object.keys(keys).length > 1, 'has a range and no limit.'),
);

const TERM = 'must be a term, such as S21.';
const term = v.pipe(v.string(TERM), v.check(isTermLabel, TERM));

const lineLevel = quantity(DECIBELS);
const flatLine = v.pipe(
  lineLevel,
  v.transform((db): [number, number] => [db, db]),
);
const slopedLine = v.strictTuple([lineLevel, lineLevel], 'must be one level, or one for each end.');
const line = v.optional(v.lazy((input) => (Array.isArray(input) ? slopedLine : flatLine)));

const limitLine = v.pipe(
  section({ term, range, min: line, max: line }),
  v.check(({ min, max }) => (min ?? max) !== undefined, 'needs a min or a max.'),
);

const golden = v.pipe(
  section({
    path: v.optional(paths),
    terms: v.optional(v.pipe(list(term), v.minLength(1, 'needs a term.'))),
    range: v.optional(range),
    maxDeviationDb: level,
    maxDeviationDegrees: v.optional(size(DEGREES)),
    ...referenceFile,
  }),
  v.check(
    (g) => (g.maxDeviationDb ?? g.maxDeviationDegrees) !== undefined,
    'needs maxDeviationDb or maxDeviationDegrees.',
  ),
);

const length = positive(MILLIMETRES);
const board = v.pipe(
  section({
    epsR: v.pipe(quantity(PLAIN), v.minValue(1, 'must be 1 or more.')),
    height: length,
    L1: length,
    L2: length,
    W1: length,
    W2: length,
    G1: length,
    G2: length,
    thickness: v.optional(size(MILLIMETRES)),
    lossTangent: v.optional(size(PLAIN)),
    feedWidth: v.optional(length),
    etch: v.optional(quantity(MILLIMETRES)),
  }),
  v.check(
    ({ W1, W2, G1, G2, etch = 0 }) => 2 * etch < Math.min(W1, W2) && -2 * etch < Math.min(G1, G2),
    'has an etch that leaves no line or no gap. It is in mm, from each edge.',
  ),
);

export const CENTERS = [
  ...new Set(USUAL_KINDS.flatMap(({ indicators }) => indicators.map(({ key }) => key))),
];

const bandSettings = {
  center: v.optional(oneOf(CENTERS)),
  criteria: v.optional(criteria),
  limits: v.optional(limits),
};

const HOURS: Quantity = {
  example: 'a time with its unit, such as 30 min, 8 h or 7 days',
  units: { min: 0, h: 0, hour: 0, hours: 0, d: 0, day: 0, days: 0 },
  factors: { min: 1 / 60, d: 24, day: 24, days: 24 },
};

const checkStandard = v.pipe(
  section({
    serial: v.pipe(text, v.trim(), v.nonEmpty('is empty.')),
    every: positive(HOURS),
    part: v.optional(oneOf(FAMILIES.map(({ name }) => name)), 'any'),
    ports: v.optional(ports),
    golden: v.optional(golden),
    specs: v.optional(list(spec), []),
    limitLines: v.optional(list(limitLine), []),
  }),
  v.check(
    (own) => own.golden !== undefined || own.specs.length + own.limitLines.length > 0,
    'needs limits: give it golden, specs or limitLines.',
  ),
);

/** `low-pass` is `lowpass`. */
const shape = v.pipe(
  v.unknown(),
  v.transform((input) => (typeof input === 'string' ? input.replace(/[- ]/g, '') : input)),
  oneOf(SHAPES),
);

export const planSchema = section({
  model: v.optional(model),
  part: v.optional(oneOf(FAMILIES.map(({ name }) => name))),
  shape: v.optional(shape),
  differential: v.optional(differential),
  version: v.optional(v.picklist([1, '1'], 'is not 1, the only one that this vna-compare reads.')),
  name: v.nullish(text),
  z0: ohms,
  calibration: v.optional(calibration),
  fixture: v.optional(fixture),
  ports: v.optional(ports),
  portExtension: v.optional(
    v.lazy((input) => (input === 'auto' ? v.literal('auto') : delays)),
    0,
  ),
  sweep: v.optional(sweep, {}),
  ...bandSettings,
  bands: v.optional(
    list(v.nullable(section({ frequency: v.optional(frequency), ...bandSettings }), {})),
    [],
  ),
  judgedPorts: v.optional(v.pipe(list(text), v.minLength(1, 'needs a port.'))),
  specs: v.optional(list(spec), []),
  limitLines: v.optional(list(limitLine), []),
  golden: v.optional(golden),
  uncertainty: v.optional(
    section({ magnitude: level, phase: v.optional(size(DEGREES)), directivity: level }),
  ),
  groupDelayAperture: v.optional(aperture),
  accept: v.optional(list(v.picklist(ACCEPTABLE, DOUBT)), []),
  checkStandard: v.optional(checkStandard),
  board: v.optional(board),
  figure: v.optional(figureSchema, {}),
  record: v.optional(
    section(Object.fromEntries(Object.keys(RECORD_LABELS).map((key) => [key, v.optional(text)]))),
    {},
  ),
});

export type PlanFile = v.InferOutput<typeof planSchema>;

/** `calibrate` and `deembed` take any part, so they read these keys alone. */
export const correctionsSchema = v.partial(
  v.pick(v.object(planSchema.entries), ['version', 'calibration', 'fixture']),
);
