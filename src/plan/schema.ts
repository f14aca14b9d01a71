// The plan file, format version 1. docs/plans.md describes it.
import * as v from 'valibot';
import {
  DECIBELS,
  DEGREES,
  FREQUENCY,
  MILLIMETRES,
  OHMS,
  PERCENT,
  PLAIN,
  POWER,
} from '../network/units.js';
import { calibration, fixture } from './correction-schema.js';
import {
  delay,
  flag,
  frequency,
  list,
  oneOf,
  paths,
  positive,
  quantity,
  range,
  section,
  size,
  text,
  wholeNumber,
} from './fields.js';
import { INDICATORS, ROLES, type Term } from './plan.js';

const level = v.optional(size(DECIBELS));
const ohms = v.optional(positive(OHMS));
const points = wholeNumber(2, 1_000_000);

const port = wholeNumber(1, 4);
const ports = v.pipe(
  section({
    input: v.optional(port, 1),
    through: v.optional(port, 2),
    coupled: v.optional(port, 3),
    isolated: v.optional(port, 4),
  }),
  v.transform((roles) => ROLES.map((role) => roles[role])),
  v.check((order) => new Set(order).size === 4, 'must use each of the ports 1 to 4 once.'),
);

const roleDelay = v.optional(delay, 0);
const delayByRole = v.pipe(
  section({ input: roleDelay, through: roleDelay, coupled: roleDelay, isolated: roleDelay }),
  v.transform((roles) => ROLES.map((role) => roles[role])),
);
const sameDelay = v.pipe(
  delay,
  v.transform((seconds) => ROLES.map(() => seconds)),
);
const delays = v.lazy((input) => (typeof input === 'object' ? delayByRole : sameDelay));

const referenceFile = {
  ports: v.optional(ports),
  portExtension: v.optional(delays),
  likePart: v.optional(flag),
};

const model = v.variant(
  'type',
  [
    section({
      type: v.literal('dual-band'),
      f1: frequency,
      f2: frequency,
      coupling: level,
      overcouple: v.optional(quantity(DECIBELS)),
      z0: ohms,
      z0e1: ohms,
      z0o1: ohms,
      z0e2: ohms,
      z0o2: ohms,
    }),
    section({
      type: v.literal('coupled-line'),
      f0: frequency,
      coupling: size(DECIBELS),
      overcouple: v.optional(quantity(DECIBELS)),
      z0: ohms,
    }),
    section({ type: v.literal('branch-line'), f0: frequency, z0: ohms }),
    section({ type: v.literal('file'), path: paths, z0: ohms, ...referenceFile }),
  ],
  'must name a model: type is one of dual-band, coupled-line, branch-line, file.',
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

const criteria = section({
  coupling: level,
  couplingTolerance: level,
  returnLoss: level,
  isolation: level,
  phase: v.optional(quantity(DEGREES)),
  phaseTolerance: v.optional(size(DEGREES)),
});

/** The limits on the worst value over a range. */
export const RANGE_LIMITS = {
  minCoupling: level,
  maxCoupling: level,
  maxFlatness: level,
  maxInsertionLoss: level,
  minReturnLoss: level,
  minIsolation: level,
  minDirectivity: level,
  maxPhaseError: v.optional(size(DEGREES)),
};

const limits = section({
  maxShiftPercent: v.optional(size(PERCENT)),
  minBandwidthPercent: v.optional(size(PERCENT)),
  cover: v.optional(range),
  range: v.optional(range),
  ...RANGE_LIMITS,
});

const TERM = 'must be a term from S11 to S44.';
const term = v.pipe(
  v.string(TERM),
  v.regex(/^S[1-4][1-4]$/i, TERM),
  v.transform((name): Term => [Number(name[1]) - 1, Number(name[2]) - 1]),
);

// A line at +15 dB would pass every passive part, so a lost minus sign is refused.
const lineLevel = v.pipe(
  quantity(DECIBELS),
  v.maxValue(0, ({ input }) => `is a level as plotted, 0 dB or less. Did you mean -${input}?`),
);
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
    terms: v.optional(v.pipe(list(term), v.minLength(1, 'needs a term.')), ['S21', 'S31']),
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

const bandSettings = {
  center: v.optional(oneOf(INDICATORS)),
  criteria: v.optional(criteria),
  limits: v.optional(limits),
};

export const planSchema = section({
  model,
  version: v.optional(v.picklist([1, '1'], 'is not 1, the only one that this vna-compare reads.')),
  name: v.nullish(text),
  calibration: v.optional(calibration),
  fixture: v.optional(fixture),
  ports: v.optional(ports, {}),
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
  limitLines: v.optional(list(limitLine), []),
  golden: v.optional(golden),
  uncertainty: v.optional(
    section({ magnitude: level, phase: v.optional(size(DEGREES)), directivity: level }),
  ),
  board: v.optional(board),
});

export type PlanFile = v.InferOutput<typeof planSchema>;

/** `calibrate` and `deembed` take any part, so they read these keys alone. */
export const correctionsSchema = v.partial(
  v.pick(v.object(planSchema.entries), ['version', 'calibration', 'fixture']),
);
