// Seeded lots: a kind of part, an analyzer, a sweep, a plan, and as many units as are asked for.
import { drawAnalyzer, drawSweep, measure, plantedError, uncertaintyOf } from './analyzer.js';
import { truthOf } from './circuits.js';
import { denseView, isolatedTerms, judgeTruth, surveyBand, sweptView } from './judge.js';
import { KINDS } from './kinds.js';
import { evenlySpaced, indices, magnitude, randomFrom } from './maths.js';
import { draftPlan, withLimits } from './plans.js';

/** Each part of a lot has its own stream, so that one unit can be drawn again alone. */
const [LOT_STREAM, PLAN_STREAM, UNIT_STREAM] = [0, 1, 2];

const NO_ERROR = () => 0;

function probeOf(part, errorOf) {
  const truthAt = truthOf(part);
  const known = new Map();
  return (hz, i, j) => {
    let s = known.get(hz);
    if (!s) known.set(hz, (s = truthAt(hz)));
    return { z: s[i][j], error: errorOf(s, i, j) };
  };
}

/** Twice the error, planted or stated: a limit that lies outside this leaves nobody in doubt. */
function ampleError({ analyzer, kind, statesUncertainty }, s, i, j) {
  const planted = plantedError(analyzer, s, i, j);
  if (!statesUncertainty) return 2 * planted;
  const isIsolated = isolatedTerms(kind).some((pair) => pair.includes(i) && pair.includes(j));
  const leaked = i === j || isIsolated ? 2 * analyzer.residual : 0;
  const stated = (analyzer.tracking + 2 * analyzer.residual) * magnitude(s[i][j]) + leaked;
  return 2 * Math.max(planted, stated);
}

/** With no aperture stated, a delay is taken from each point's two neighbours. */
function usualApertureHz({ plan, sweepHz }, [lowHz, highHz]) {
  const [number, unit] = plan.groupDelayAperture?.split(' ') ?? [0];
  const statedHz = number * (unit === '%' ? (highHz - lowHz) / 100 : 1e6);
  return Math.max(statedHz, 2 * (sweepHz[1] - sweepHz[0]));
}

/**
 * The oracle's judgement of a part. `error` says which error to allow for, `swept`
 * reads only the sweep's points, and `reported` is the product's unit, which states its apertures.
 */
export function truthFor(lot, part, { error = 'planted', swept, reported } = {}) {
  const { kind, plan, analyzer, typical, sweepHz, models } = lot;
  const errorOf = {
    none: NO_ERROR,
    planted: (s, i, j) => plantedError(analyzer, s, i, j),
    ample: (s, i, j) => ampleError(lot, s, i, j),
  }[error];
  const spursHz = part.strays.flatMap(({ hz, widthHz }) =>
    widthHz ? evenlySpaced([hz - 2 * widthHz, hz + 2 * widthHz], 33) : [],
  );
  return judgeTruth({
    plan,
    kind,
    models,
    spursHz,
    probe: probeOf(part, errorOf),
    goldenProbe: probeOf(typical, errorOf),
    ...(swept ? sweptView(kind, sweepHz) : denseView(kind, [...sweepHz, ...spursHz])),
    apertureHz: (id, rangeHz) =>
      reported?.checks.find((own) => own.id === id)?.apertureHz ?? usualApertureHz(lot, rangeHz),
    hasCenter: (band) => reported?.bands[band]?.centerHz !== null,
  });
}

function surveyModel(kind, plan) {
  if (!plan.model) return [];
  const probe = probeOf(kind.ideal, NO_ERROR);
  return kind.bandSpansHz.map((spanHz, index) =>
    surveyBand({ kind, plan }, index, probe, evenlySpaced(spanHz, 601)),
  );
}

/** The lot's typical part, which is also its golden unit: some loss, and ripple on its weak terms. */
function drawTypical(random, kind, flawShare) {
  const terms = [...indices(kind.roles.length).map((port) => [port, port]), ...isolatedTerms(kind)];
  const strays = terms.map((term) => ({
    term,
    ...random.echo(flawShare * random.between(0.002, 0.015), 2),
  }));
  return { ...kind.ideal, lossDb: flawShare * random.between(0, 0.1), strays };
}

const judgedRangesHz = ({ bands = [], specs = [], limitLines = [] }) =>
  [...bands.map(({ limits }) => limits), ...specs, ...limitLines].flatMap((own) =>
    (own.range ?? own.cover) ? [own.range ?? own.cover] : [],
  );

function drawSettings(random, kind, plain) {
  const isCalibratedWell = !plain && random.chance(0.4);
  const isInPairs = kind.roles.length > 2 && random.chance(0.3);
  return {
    noiseDb: random.between(-110, plain ? -80 : -58),
    residualDb: isCalibratedWell ? -Infinity : random.pick([-40, -46, -55]),
    trackingDb: isCalibratedWell ? 0 : random.pick([0.01, 0.03, 0.05]),
    loadDb: isInPairs ? random.pick([25, 35]) : undefined,
    // A part with next to no loss is the first to read as not passive.
    flawShare: random.pick([0.1, 1, 1]),
    statesUncertainty: random.chance(0.5) && !isCalibratedWell,
    sweepType: plain ? 'usual' : random.pick(['usual', 'usual', 'coarse', 'gapped', 'partial']),
  };
}

/**
 * A `recipe` fixes whatever should not be drawn: `kinds`, any of the settings, a `draft(kind)` of
 * the plan, and `plain`, which keeps every limit well clear of the good parts.
 */
function drawLot(seed, recipe = {}) {
  const { plain = false, kinds = Object.keys(KINDS) } = recipe;
  const random = randomFrom(seed, LOT_STREAM);
  const kindName = random.pick(kinds);
  const kind = KINDS[kindName](random, random.pick([433e6, 900e6, 2440e6]));
  const settings = { ...drawSettings(random, kind, plain), ...recipe };
  const inOrder = indices(kind.roles.length).map((port) => port + 1);
  const wiring = random.chance(0.25) ? random.shuffled(inOrder) : inOrder;
  const analyzer = drawAnalyzer(random, kind.roles.length, settings);
  const typical = drawTypical(random, kind, settings.flawShare);

  const planRandom = randomFrom(seed, PLAN_STREAM);
  const draft = recipe.draft?.(kind) ?? draftPlan(planRandom, kind, plain);
  if (settings.statesUncertainty) draft.uncertainty = uncertaintyOf(analyzer);
  const rangesHz = judgedRangesHz(draft);
  const aimHz = random.between(...random.pick(rangesHz.length > 0 ? rangesHz : kind.workingHz));
  const sweepHz = drawSweep(random, settings.sweepType, kind.spanHz, kind.points, aimHz);
  const models = surveyModel(kind, draft);
  const lot = { ...settings, seed, plain, kindName, kind, wiring, analyzer, typical, models };
  const drafted = { ...lot, aimHz, sweepHz, plan: draft };

  const { checks } = truthFor(drafted, typical, { error: 'ample' });
  const plan = withLimits(planRandom, draft, checks, plain ? 0 : planRandom.pick([0, 1, 1, 2]));
  // A golden unit is always a full file.
  const goldenSweeps =
    plan.golden && measure({ ...analyzer, load: 0 }, random, truthOf(typical), sweepHz);
  return { ...drafted, plan, goldenSweeps };
}

/** From a fifth of the usual step to five steps wide. It lies where a gap would. */
function drawSpur(random, { kind, aimHz }) {
  const port = random.pick(indices(kind.roles.length));
  const terms = [[port, port], ...isolatedTerms(kind), ...(kind.stopBandsHz ? [[1, 0]] : [])];
  const stepHz = (kind.spanHz[1] - kind.spanHz[0]) / kind.points;
  return {
    term: random.pick(terms),
    ...random.echo(random.between(0.03, 0.5), 0),
    hz: aimHz * (1 + random.normal(0.005)),
    widthHz: stepHz * 5 ** random.between(-1, 1),
  };
}

function drawDefect(random, lot, part) {
  const port = random.pick(indices(part.ports));
  const size = lot.plain ? random.between(1, 1.5) : random.between(0.1, 1);
  const defects = [
    () => ({ lossDb: part.lossDb + 3 * size }),
    () => ({ f0Hz: part.f0Hz * (1 + random.pick([-0.06, 0.06]) * size) }),
    () => ({ shunt: { port, susceptance: 0.7 * size } }),
  ];
  const spur = () => ({ strays: [...part.strays, drawSpur(random, lot)] });
  return random.pick(lot.plain ? defects : [...defects, spur, spur, spur])();
}

/** The odd units of a lot have a defect. Gives the `part`, and the `sweeps` that measure it. */
export function drawUnit(lot, index) {
  const random = randomFrom(lot.seed, UNIT_STREAM, index);
  const { typical } = lot;
  const sound = {
    ...typical,
    f0Hz: typical.f0Hz * (1 + random.normal(lot.plain ? 0.0003 : 0.002)),
    lossDb: Math.abs(typical.lossDb + random.normal(0.04 * lot.flawShare)),
    strays: typical.strays.map((own) => ({ ...own, size: own.size * random.between(0.8, 1.2) })),
  };
  const defect = lot.defect ?? drawDefect;
  const part = index % 2 === 1 ? { ...sound, ...defect(random, lot, sound) } : sound;
  return { index, part, sweeps: measure(lot.analyzer, random, truthOf(part), lot.sweepHz) };
}

const coreSpec = ({ workingHz }, limits) => ({ range: workingHz[0].map(Math.round), ...limits });
const sheetOf = (limits) => (kind) => ({ part: kind.part, specs: [coreSpec(kind, limits)] });
const MATCH_AND_LOSS = { maxInsertionLoss: 0, minReturnLoss: 0, minIsolation: 0 };
const PLAIN = { plain: true, residualDb: -40, trackingDb: 0.05, loadDb: undefined };
const ON_A_SHEET = { ...PLAIN, flawShare: 0.1, defect: () => ({ lossDb: 3 }) };
const COUPLERS = {
  ...ON_A_SHEET,
  kinds: ['coupler'],
  draft: sheetOf({ minCoupling: 0, maxCoupling: 0, ...MATCH_AND_LOSS }),
};
const DIVIDERS = {
  ...ON_A_SHEET,
  kinds: ['divider'],
  draft: sheetOf({ maxAmplitudeBalance: 0, ...MATCH_AND_LOSS }),
};
const FILTERS = {
  ...ON_A_SHEET,
  kinds: ['filter'],
  defect: () => ({ q: 100 }),
  draft: (kind) => ({
    part: 'filter',
    specs: [
      coreSpec(kind, { maxInsertionLoss: 0 }),
      { range: kind.stopBandsHz[0].map(Math.round), minRejection: 0 },
    ],
  }),
};

/** Lots of plainly good and plainly bad parts, on a usual sweep, with residuals of −40 dB. */
export const PLAIN_RECIPES = {
  'full-files': PLAIN,
  'pairs-25dB': { ...PLAIN, kinds: ['coupler', 'three-port coupler', 'divider'], loadDb: 25 },
  'couplers-25dB': { ...COUPLERS, loadDb: 25 },
  'couplers-35dB': { ...COUPLERS, loadDb: 35 },
  'dividers-25dB': { ...DIVIDERS, loadDb: 25 },
  'dividers-35dB': { ...DIVIDERS, loadDb: 35 },
  filters: FILTERS,
};

/** A lot by its name: a seed, as in `17`, or a plain recipe and a seed, as in `filters:17`. */
export function lotNamed(name) {
  const [seed, recipeName] = name.split(':').reverse();
  const recipe = PLAIN_RECIPES[recipeName];
  if (!/^\d+$/.test(seed) || (recipeName && !recipe)) throw new Error(`There is no lot ${name}.`);
  // Every other plain lot states an uncertainty.
  return {
    name,
    ...drawLot(Number(seed), recipe && { ...recipe, statesUncertainty: seed % 2 === 0 }),
  };
}
