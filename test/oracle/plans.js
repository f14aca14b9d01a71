// Seeded random plans. A draft says what is judged and where; the limits are then set from a part.
import { indices } from './maths.js';

/** Limits for each port, `groupDelayAperture` and `accept`. Turn it off to try an older build. */
const DRAWS_NEWER_KEYS = true;

const DELAY_KEY = /GroupDelay/;

export const valueAt = (plan, path) => path.reduce((holder, key) => holder?.[key], plan);

export function withValue(holder, [key, ...rest], value) {
  const copy = Array.isArray(holder) ? [...holder] : { ...holder };
  copy[key] = rest.length > 0 ? withValue(holder[key], rest, value) : value;
  return copy;
}

/** Most are wide. Unless the lot is `plain`, a few are so narrow that they may hold no point. */
function drawRange(random, [lowHz, highHz], plain) {
  const share =
    !plain && random.chance(0.08) ? random.between(0.005, 0.05) : random.between(0.5, 1);
  const startHz = lowHz + random.between(0, 1 - share) * (highHz - lowHz);
  return [startHz, startHz + share * (highHz - lowHz)].map(Math.round);
}

function draftLimits(random, keys, roles) {
  const chosen = random.shuffled(keys).slice(0, random.pick([1, 2, 3, 4]));
  const draft = (key) => {
    // Drawn either way, so that a seed gives the same lot with the newer keys and without them.
    const named = random.shuffled(roles).slice(0, 1 + random.pick(indices(roles.length)));
    const isByPort = random.chance(0.5) && /ReturnLoss|Vswr/.test(key) && DRAWS_NEWER_KEYS;
    return isByPort ? Object.fromEntries(named.map((role) => [role, 0])) : 0;
  };
  return Object.fromEntries(chosen.map((key) => [key, draft(key)]));
}

function draftBand(random, kind, index, roles, plain) {
  const where = random.pick([['cover'], ['range'], ['cover', 'range'], []]);
  const ranges = where.map((key) => [key, drawRange(random, kind.workingHz[index], plain)]);
  const ofShape = ['maxShiftPercent', 'minBandwidthPercent'].filter(() => random.chance(0.6));
  const limits = {
    ...Object.fromEntries([...ranges, ...ofShape.map((key) => [key, 0])]),
    ...(where.length > 0 && draftLimits(random, kind.keys, roles)),
  };
  return { limits, ...(random.chance(0.2) && { criteria: { returnLoss: 11 } }) };
}

function draftLine(random, kind, plain) {
  const port = 1 + random.pick(indices(kind.roles.length));
  const term = random.pick([`S${port}${port}`, `S${port}1`, `S1${port}`]);
  const isPath = kind.outputs.includes(term) && kind.roles.length > 1;
  const range = drawRange(random, random.pick(kind.workingHz), plain);
  return { term, range, [isPath ? 'min' : 'max']: random.pick([0, [0, -1], [-2, 0]]) };
}

function draftGolden(random, kind, needsRange, plain) {
  const range = drawRange(random, random.pick(kind.workingHz), plain);
  return {
    path: `golden.s${kind.roles.length}p`,
    maxDeviationDb: 0,
    ...(random.chance(0.5) && { maxDeviationDegrees: 0 }),
    ...(random.chance(0.3) && { terms: [random.pick(kind.outputs)] }),
    ...((random.chance(0.3) || needsRange) && { range }),
  };
}

/** A plan whose limits are all 0. The input is always among its judged ports. */
export function draftPlan(random, kind, plain) {
  const plan = { part: kind.part };
  const some = (counts, draw) => indices(random.pick(counts)).map(draw);
  const isChoosy = kind.roles.length > 1 && random.chance(0.25);
  const roles = kind.roles.filter((_, port) => !isChoosy || port === 0 || random.chance(0.5));
  if (isChoosy) plan.judgedPorts = roles;

  const hasBands = kind.bandsHz.length > 0 && random.chance(0.6);
  if (hasBands) {
    if (kind.model && (kind.needsModel || random.chance(0.7))) plan.model = kind.model;
    plan.criteria = kind.criteria;
    plan.bands = kind.bandsHz.map((frequency, index) => ({
      ...(!plan.model && { frequency }),
      ...draftBand(random, kind, index, roles, plain),
    }));
    const needsShift = plan.bands.some(({ limits }) => !('maxShiftPercent' in limits));
    if (needsShift) plan.limits = { maxShiftPercent: 0 };
  } else if (kind.criteria && random.chance(0.4)) {
    plan.criteria = { ...kind.criteria, ...(kind.criteria.drop && { drop: 'off' }) };
  }

  // Only a criterion says what a coupler's phase should be.
  const knowsPhase = kind.part !== 'coupler' || plan.criteria;
  const keys = kind.keys.filter((key) => knowsPhase || key !== 'maxPhaseError');
  plan.specs = some(hasBands ? [0, 0, 1] : [1, 2], () => ({
    range: drawRange(random, random.pick(kind.workingHz), plain),
    ...draftLimits(random, keys, roles),
  }));
  if (kind.stopBandsHz && (hasBands || !plan.criteria)) {
    const range = drawRange(random, random.pick(kind.stopBandsHz), plain);
    plan.specs.push({ range, minRejection: 0 });
  }
  plan.limitLines = some([0, 0, 1, 2], () => draftLine(random, kind, plain));

  const lacksRange = plan.bands?.some(({ limits }) => !limits.range && !limits.cover);
  if (random.chance(0.3)) plan.golden = draftGolden(random, kind, lacksRange && !plan.model, plain);

  const aperture = random.pick([undefined, `${Math.round(kind.ideal.f0Hz / 50e6)} MHz`, '20 %']);
  const accepts = random.chance(0.15);
  if (DRAWS_NEWER_KEYS && aperture) plan.groupDelayAperture = aperture;
  if (DRAWS_NEWER_KEYS && accepts) plan.accept = ['not-passive'];
  return plan;
}

/** A margin that an engineer would call comfortable, in the check's own unit. */
function comfortOf({ id, value }) {
  if (/Vswr/.test(id)) return 0.1 + 0.3 * (value - 1);
  if (/Coupling|InsertionLoss|Balance|Flatness|DeviationDb/.test(id)) return 0.6;
  if (/Phase|Degrees/.test(id)) return 4;
  if (DELAY_KEY.test(id)) return 0.05 + 0.1 * Math.abs(value);
  return /Shift|limitLine/.test(id) ? 1.5 : 0.15 * Math.abs(value);
}

/** The least that a plan takes for a key. */
function floorOf(plan, key) {
  if (key === 'maxVswr') return 1.001;
  return plan.part === 'divider' && key === 'maxInsertionLoss' ? 3.001 : 0.001;
}

const rounded = (value) => Number(value.toPrecision(5));

/** Moves the limit of a check so that its margin grows by `amount`, as far as a plan allows. */
function loosened(plan, { path }, amount) {
  const key = path.findLast((own) => /^(min|max)/.test(own));
  const step = key.startsWith('max') ? amount : -amount;
  const move =
    path[0] === 'limitLines'
      ? (db) => rounded(Math.min(db + step, 0))
      : (limit) => rounded(Math.max(limit + step, floorOf(plan, key)));
  const limit = valueAt(plan, path);
  return withValue(plan, path, Array.isArray(limit) ? limit.map(move) : move(limit));
}

/** One check for each number in the plan that is a limit: the one with the least margin. */
export function limitsOf(checks) {
  const byPath = new Map();
  const worstLast = checks.toSorted((a, b) => b.margin.low - a.margin.low);
  for (const own of worstLast) if (own.path) byPath.set(own.path.join('.'), own);
  return [...byPath.keys()].sort().map((path) => byPath.get(path));
}

export const isCover = ({ id }) => id.endsWith('.cover');

/** Sets each limit well clear of the `checks` of a typical part, but for `tightCount` of them. */
export function withLimits(random, draft, checks, tightCount) {
  return random.shuffled(limitsOf(checks)).reduce((plan, own, k) => {
    const { margin, path } = own;
    if (!Number.isFinite(margin.value)) return plan;
    if (isCover(own)) {
      const outwardHz = Math.max(margin.value * random.between(0.8, 1.1), 0);
      const [lowHz, highHz] = valueAt(plan, path);
      const wider = [lowHz - outwardHz, highHz + outwardHz].map(Math.round);
      // With no `range`, a wider cover would move the other limits' range too.
      const hasRange = valueAt(plan, [...path.slice(0, -1), 'range']);
      return k < tightCount && hasRange ? withValue(plan, path, wider) : plan;
    }
    const safeMargin = Number.isFinite(margin.low) ? margin.low : margin.value;
    return k < tightCount
      ? loosened(plan, own, random.normal(0.3) * comfortOf(own) - margin.value)
      : loosened(plan, own, random.between(0.7, 1.5) * comfortOf(own) - safeMargin);
  }, draft);
}

/** A lot's plan, as a file. Its `wiring` has each role's port number. */
export function planText({ plan, kind: { roles }, wiring, loadDb }) {
  const byRole = Object.fromEntries(roles.map((role, k) => [role, wiring[k]]));
  // Pairs of ports 1 to 3 could as well be a four-port coupler, measured in part.
  if (plan.part === 'coupler' && roles.length === 3 && loadDb) byRole.isolated = 'none';
  const isUsual = Object.values(byRole).every((port, k) => port === k + 1);
  const ports = isUsual ? undefined : plan.part === 'any' ? wiring : byRole;
  const withUnit = (key, value) => (DELAY_KEY.test(key) ? `${value} ns` : value);
  return JSON.stringify({ ...plan, ports }, withUnit, 2);
}
