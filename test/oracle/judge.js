// A judge of its own. It is written from the docs, imports nothing of the product, and works from
// the truth: the circuit, read on a dense grid. A plan here has its numbers in Hz, dB and ns.
import { evenlySpaced, indices } from './maths.js';
import {
  commonTo,
  delayNs,
  eachWay,
  exactly,
  least,
  less,
  levelDb,
  lossDb,
  most,
} from './readings.js';
import { negated, orAnyOf, phaseDegrees, sizeOf, spread, stretchesOf, vswr } from './readings.js';

const DEFAULT_CRITERIA = {
  coupler: { couplingTolerance: 0.5, returnLoss: 15, isolation: 15, phaseTolerance: 5 },
  divider: { returnLoss: 15, isolation: 15, amplitudeBalance: 0.5, phase: 0, phaseTolerance: 5 },
  filter: { drop: 3 },
  antenna: { returnLoss: 10 },
};

const nameOf = ([i, j]) => `S${i + 1}${j + 1}`;
const termOf = (name) => [name[1] - 1, name[2] - 1];
const widthOf = ([lowHz, highHz]) => highHz - lowHz;
const middleOf = ([lowHz, highHz]) => (lowHz + highHz) / 2;
export const overlaps = (a, b) => a[0] < b[1] && b[0] < a[1];

/** The pairs of ports that should be isolated. The first is the one that is called "isolation". */
export function isolatedTerms({ part, roles }) {
  if (part !== 'coupler' && part !== 'divider') return [];
  return (roles.length === 4 ? ['S41', 'S32'] : ['S32']).map(termOf);
}

/** Each is a function of the frequency that gives a reading. */
function metricsOf(probe, kind, criteria) {
  const level = (term) => (hz) => levelDb(probe(hz, ...term));
  const loss = (term) => (hz) => lossDb(probe(hz, ...term));
  const isolation = loss(isolatedTerms(kind)[0]);
  const coupling = loss([2, 0]);
  return {
    level,
    loss,
    isolation,
    coupling,
    vswr: (term) => (hz) => vswr(probe(hz, ...term)),
    leastLoss: (terms) => (hz) => least(terms.map((term) => loss(term)(hz))),
    directivity: (hz) => less(isolation(hz), coupling(hz)),
    couplingError: (hz) => sizeOf(less(coupling(hz), exactly(criteria.coupling))),
    balance: (hz) => sizeOf(less(level([1, 0])(hz), level([2, 0])(hz))),
    phaseError: (hz) => sizeOf(phaseDegrees(probe(hz, 2, 0), probe(hz, 1, 0), criteria.phase)),
  };
}

function criteriaOf(plan, band) {
  const ofModel = plan.model?.coupling && { coupling: plan.model.coupling, phase: 90 };
  const all = { ...DEFAULT_CRITERIA[plan.part], ...ofModel, ...plan.criteria, ...band?.criteria };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== 'off'));
}

/** The criteria that are on, each as `[key, metric, bound, limit]`. */
function rulesOf(criteria, metrics) {
  return [
    ['coupling', metrics.couplingError, 'max', criteria.couplingTolerance],
    ['returnLoss', metrics.loss([0, 0]), 'min', criteria.returnLoss],
    ['isolation', metrics.isolation, 'min', criteria.isolation],
    ['phase', metrics.phaseError, 'max', criteria.phaseTolerance],
    ['amplitudeBalance', metrics.balance, 'max', criteria.amplitudeBalance],
  ].filter(([key]) => key in criteria);
}

const marginOf = (reading, bound, limit) =>
  bound === 'min' ? less(reading, exactly(limit)) : less(exactly(limit), reading);

function check(id, reading, bound, limit, more) {
  const margin = marginOf(reading, bound, limit);
  const verdict = margin.value >= 0 ? 'pass' : 'fail';
  return { id, verdict, value: reading.value, bound, limit, margin, ...more };
}

/** The middle of the stretch that reaches `windowHz`. If that is split, it may lie anywhere in it. */
function midpointOf(stretches, windowHz) {
  const near = eachWay((way) => stretches[way].filter((stretch) => overlaps(stretch, windowHz)));
  if (near.value.length === 0) return undefined;
  const value = middleOf(near.value[0]);
  const outer = [near.high[0][0], near.high.at(-1)[1]];
  if (near.low.length !== 1 || near.high.length !== 1)
    return { value, low: outer[0], high: outer[1] };
  const [inner] = near.low;
  return { value, low: middleOf([outer[0], inner[1]]), high: middleOf([inner[0], outer[1]]) };
}

/** Any point that the error could make the deepest may be taken for the null. */
function nullOf(gridHz, levels, windowHz) {
  const inWindow = indices(gridHz.length).filter((k) => overlaps([gridHz[k], gridHz[k]], windowHz));
  if (inWindow.length === 0) return undefined;
  const deepest = least(inWindow.map((k) => levels[k]));
  const rivals = inWindow.filter((k) => levels[k].low <= deepest.high);
  return {
    value: gridHz[inWindow.find((k) => levels[k].value === deepest.value)],
    low: gridHz[rivals[0] - 1] ?? 0,
    high: gridHz[rivals.at(-1) + 1] ?? Infinity,
  };
}

/** A band's stretches that meet the criteria, its passband, and the mark that gives its centre. */
export function surveyBand({ plan, kind }, index, probe, gridHz) {
  const designHz = kind.bandsHz[index];
  const criteria = criteriaOf(plan, plan.bands[index]);
  const metrics = metricsOf(probe, kind, criteria);
  const windowHz = [0.8 * designHz, 1.2 * designHz];
  const coreHz = [0.9 * designHz, 1.1 * designHz];
  const stretchesWhere = (margins) =>
    eachWay((way) =>
      stretchesOf(
        gridHz,
        margins.map((margin) => margin[way]),
      ),
    );
  const underPeak = (term, dropDb) => {
    const levels = gridHz.map(metrics.level(term));
    const core = levels.filter((_, k) => overlaps([gridHz[k], gridHz[k]], coreHz));
    const floor = less(most([exactly(-200), ...core]), exactly(dropDb));
    return levels.map((level) => less(level, floor));
  };
  const margins = rulesOf(criteria, metrics).map(([, metric, bound, limit]) =>
    gridHz.map((hz) => marginOf(metric(hz), bound, limit)),
  );
  if (criteria.drop) margins.push(underPeak([1, 0], criteria.drop));
  const byCriterion = margins.map(stretchesWhere);
  const stretches = eachWay((way) => byCriterion.map((own) => own[way]).reduce(commonTo));
  const marks = {
    coupler: () => midpointOf(stretchesWhere(underPeak([2, 0], 1)), coreHz),
    filter: () => midpointOf(stretches, windowHz),
    other: () => nullOf(gridHz, gridHz.map(metrics.level([0, 0])), windowHz),
  };
  const markHz = (marks[plan.part] ?? marks.other)();
  const nullHz = plan.part in marks ? undefined : markHz;
  const passband = eachWay((way) => {
    const near = stretches[way]
      .filter((stretch) => overlaps(stretch, windowHz))
      .sort((a, b) => widthOf(b) - widthOf(a));
    // A band that is centred on a null has the stretch that holds it, wherever the error may put it.
    const placeHz = way === 'value' ? [nullHz?.value, nullHz?.value] : [nullHz?.low, nullHz?.high];
    const holding = near.filter((stretch) => overlaps(stretch, placeHz));
    return holding.at(way === 'low' ? -1 : 0) ?? near.at(0);
  });
  return { stretches, passband, markHz };
}

/** The limits of a band or a spec on the worst value over a range. `path` leads to them in the plan. */
function rangeChecks(scene, prefix, limits, path, criteria) {
  const { plan, kind, probe, read, judgedPorts } = scene;
  const rangeHz = limits.range ?? limits.cover;
  const metrics = metricsOf(probe, kind, criteria);
  const one = (key, suffix, metric, role) => {
    const id = `${prefix}.${key}${suffix}`;
    const bound = key.slice(0, 3);
    const worst = /Flatness|Variation/.test(key) ? spread : { min: least, max: most }[bound];
    const limit = role ? limits[key][role] : limits[key];
    const where = { rangeHz, path: [...path, key, ...(role ? [role] : [])] };
    return check(id, worst(read(rangeHz, metric)), bound, limit, where);
  };
  const eachPort = (key, metricOf) =>
    judgedPorts.flatMap((port) => {
      const role = typeof limits[key] === 'object' ? kind.roles[port] : undefined;
      if (role && !(role in limits[key])) return [];
      return one(key, port > 0 ? `.${nameOf([port, port])}` : '', metricOf([port, port]), role);
    });
  const firstAndOthers = (key, first, others) => [
    one(key, '', metrics.loss(first)),
    ...(others.length > 0 ? [one(key, '.otherPorts', metrics.leastLoss(others))] : []),
  ];
  const eachOutput = (key, term) =>
    plan.part === 'divider'
      ? ['S21', 'S31'].map((name) => one(key, `.${name}`, metrics.loss(termOf(name))))
      : one(key, '', metrics.loss(term));
  const delay = (key) =>
    one(key, '', (hz) =>
      delayNs(probe, hz, scene.apertureHz(`${prefix}.${key}`, rangeHz), scene.spursHz),
    );
  const [firstPair] = isolatedTerms(kind);
  const otherPairs = scene.judgedPairs.filter((pair) => nameOf(pair) !== nameOf(firstPair));
  const builders = {
    minCoupling: (key) => one(key, '', metrics.coupling),
    maxCoupling: (key) => one(key, '', metrics.coupling),
    minDirectivity: (key) => one(key, '', metrics.directivity),
    maxPhaseError: (key) => one(key, '', metrics.phaseError),
    maxAmplitudeBalance: (key) => one(key, '', metrics.balance),
    minRejection: (key) => one(key, '', metrics.loss([1, 0])),
    maxInsertionLoss: (key) => eachOutput(key, [1, 0]),
    maxFlatness: (key) => eachOutput(key, plan.part === 'coupler' ? [2, 0] : [1, 0]),
    minIsolation: (key) => firstAndOthers(key, firstPair, otherPairs),
    minReturnLoss: (key) =>
      typeof limits[key] === 'object'
        ? eachPort(key, metrics.loss)
        : firstAndOthers(key, [0, 0], scene.judgedReflections.slice(1)),
    maxVswr: (key) => eachPort(key, metrics.vswr),
    minGroupDelay: delay,
    maxGroupDelay: delay,
    maxGroupDelayVariation: delay,
  };
  return Object.keys(limits).flatMap((key) => builders[key]?.(key) ?? []);
}

function bandChecks(scene, band, index) {
  const { plan, kind, probe } = scene;
  const prefix = `band${index + 1}`;
  const designHz = kind.bandsHz[index];
  const limits = { ...plan.limits, ...band.limits };
  const criteria = criteriaOf(plan, band);
  const { stretches, passband, markHz } = surveyBand(scene, index, probe, scene.bandGridHz(index));
  const modelMarkHz = scene.models[index]?.markHz.value ?? designHz;
  const centerHz = eachWay((way) => (designHz * (markHz?.[way] ?? designHz)) / modelMarkHz);
  const usedCenterHz = scene.hasCenter(index) ? centerHz : orAnyOf(centerHz, exactly(designHz));
  const widthHz = eachWay((way) => (passband[way] ? widthOf(passband[way]) : -Infinity));
  const opposite = { value: 'value', low: 'high', high: 'low' };
  const insideHz = ([lowHz, highHz]) => Math.min(limits.cover[0] - lowHz, highHz - limits.cover[1]);
  const readings = {
    maxShiftPercent: () => sizeOf(eachWay((way) => 100 * (centerHz[way] / designHz - 1))),
    minBandwidthPercent: () => eachWay((way) => (100 * widthHz[way]) / usedCenterHz[opposite[way]]),
  };
  const pathOf = (key) => (key in band.limits ? ['bands', index, 'limits', key] : ['limits', key]);
  const checks = [check(`${prefix}.passband`, widthHz, 'min', 0)];
  for (const key of Object.keys(readings).filter((own) => own in limits)) {
    const more = { path: pathOf(key) };
    checks.push(check(`${prefix}.${key}`, readings[key](), key.slice(0, 3), limits[key], more));
  }
  if (limits.cover) {
    const spareHz = eachWay((way) => Math.max(...stretches[way].map(insideHz)));
    checks.push(check(`${prefix}.cover`, spareHz, 'min', 0, { path: pathOf('cover') }));
  }
  const rangeHz = limits.range ?? limits.cover;
  const allPorts = { returnLoss: scene.judgedReflections, isolation: scene.judgedPairs };
  for (const [key, terms] of Object.entries(allPorts)) {
    if (!(key in criteria) || terms.length === 0) continue;
    const metric = metricsOf(probe, kind, criteria).leastLoss(terms);
    const reading = rangeHz
      ? least(scene.read(rangeHz, metric))
      : orAnyOf(
          metric(centerHz.value),
          ...scene.read([usedCenterHz.low, usedCenterHz.high], metric),
        );
    checks.push(check(`${prefix}.ports.${key}`, reading, 'min', criteria[key], { rangeHz }));
  }
  checks.push(...rangeChecks(scene, prefix, limits, ['bands', index, 'limits'], criteria));
  return checks.map((own) => ({ ...own, band: index }));
}

function specChecks(scene, spec, index) {
  const { plan, kind, probe, read } = scene;
  const prefix = `spec${index + 1}`;
  const criteria = criteriaOf(plan);
  const checks = rangeChecks(scene, prefix, spec, ['specs', index], criteria);
  if (plan.bands || !plan.criteria) return checks;
  const metrics = metricsOf(probe, kind, criteria);
  const allPorts = { returnLoss: scene.judgedReflections, isolation: scene.judgedPairs };
  const ofCriteria = rulesOf(criteria, metrics).flatMap(([key, metric, bound, limit]) => {
    const one = (suffix, own) =>
      check(
        `${prefix}.criteria.${key}${suffix}`,
        (bound === 'min' ? least : most)(read(spec.range, own)),
        bound,
        limit,
        { rangeHz: spec.range },
      );
    const first = key === 'returnLoss' ? 'S11' : nameOf(isolatedTerms(kind)[0] ?? [0, 0]);
    const others = (allPorts[key] ?? []).filter((term) => nameOf(term) !== first);
    return [
      one('', metric),
      ...(others.length > 0 ? [one('.otherPorts', metrics.leastLoss(others))] : []),
    ];
  });
  return [...checks, ...ofCriteria];
}

/** The value is how far the trace lies beyond the line, in dB. A line here has one bound. */
function lineCheck({ probe, read }, line, index) {
  const bound = 'min' in line ? 'min' : 'max';
  const [startDb, stopDb = startDb] = [line[bound]].flat();
  const lineDb = (hz) =>
    startDb + ((stopDb - startDb) * (hz - line.range[0])) / widthOf(line.range);
  const aboveDb = (hz) => less(levelDb(probe(hz, ...termOf(line.term))), exactly(lineDb(hz)));
  const beyondDb = (hz) => (bound === 'max' ? aboveDb(hz) : negated(aboveDb(hz)));
  const where = { rangeHz: line.range, path: ['limitLines', index, bound] };
  return check(`limitLine${index + 1}`, most(read(line.range, beyondDb)), 'max', 0, where);
}

function goldenChecks({ plan, kind, probe, goldenProbe, read, models }) {
  const { golden, bands = [], specs = [] } = plan;
  const ofBands = bands.map(
    ({ limits }, k) => limits.range ?? limits.cover ?? models[k]?.passband.value,
  );
  const rangesHz = golden.range ? [golden.range] : [...ofBands, ...specs.map(({ range }) => range)];
  const deviations = {
    maxDeviationDb: (own, other) => less(levelDb(own), levelDb(other)),
    maxDeviationDegrees: phaseDegrees,
  };
  const keys = Object.keys(deviations).filter((key) => key in golden);
  return (golden.terms ?? kind.outputs).flatMap((name) =>
    keys.map((key) => {
      const term = termOf(name);
      const metric = (hz) => sizeOf(deviations[key](probe(hz, ...term), goldenProbe(hz, ...term)));
      const worst = most(rangesHz.flatMap((rangeHz) => read(rangeHz, metric)));
      const where = { rangesHz, path: ['golden', key] };
      return check(`golden.${name}.${key}`, worst, 'max', golden[key], where);
    }),
  );
}

/** Reads the whole of each range and band. `alsoHz` are places that must not be missed. */
export function denseView({ bandSpansHz }, alsoHz = []) {
  const gridHz = (rangeHz, count) =>
    [...evenlySpaced(rangeHz, count), ...alsoHz.filter((hz) => overlaps([hz, hz], rangeHz))].sort(
      (a, b) => a - b,
    );
  return {
    read: (rangeHz, metric) => gridHz(rangeHz, 41).map(metric),
    bandGridHz: (index) => gridHz(bandSpansHz[index], 200),
  };
}

/** Reads only the points of a sweep, and each end of a range from the two points about it. */
export function sweptView({ bandSpansHz }, sweepHz) {
  const within = ([lowHz, highHz]) => sweepHz.filter((hz) => hz >= lowHz && hz <= highHz);
  const between = (hz, metric) => {
    const above =
      Math.max(
        sweepHz.findLastIndex((own) => own < hz),
        0,
      ) + 1;
    const [lowHz, highHz = lowHz + 1] = sweepHz.slice(above - 1, above + 1);
    const share = Math.min(Math.max((hz - lowHz) / (highHz - lowHz), 0), 1);
    return eachWay((way) => (1 - share) * metric(lowHz)[way] + share * metric(highHz)[way]);
  };
  return {
    read: (rangeHz, metric) => [
      ...within(rangeHz).map(metric),
      ...rangeHz.map((hz) => between(hz, metric)),
    ],
    bandGridHz: (index) => within(bandSpansHz[index]),
  };
}

/**
 * Gives the unit's verdict, and each check's verdict, value and margin. The scene has the `plan`,
 * the `kind`, a `probe` and a `goldenProbe`, a survey of each band of the `models`, `spursHz`, a
 * view, and two things that the product is free to choose: `apertureHz` and `hasCenter`.
 */
export function judgeTruth(given) {
  const { plan, kind } = given;
  const isJudged = (port) => plan.judgedPorts?.includes(kind.roles[port]) ?? true;
  const judgedPorts = indices(kind.roles.length).filter(isJudged);
  const scene = {
    ...given,
    judgedPorts,
    judgedReflections: judgedPorts.map((port) => [port, port]),
    judgedPairs: isolatedTerms(kind).filter((pair) => pair.every(isJudged)),
  };
  const checks = [
    ...(plan.bands ?? []).flatMap((band, k) => bandChecks(scene, band, k)),
    ...(plan.specs ?? []).flatMap((spec, k) => specChecks(scene, spec, k)),
    ...(plan.limitLines ?? []).map((line, k) => lineCheck(scene, line, k)),
    ...(plan.golden ? goldenChecks(scene) : []),
  ];
  return { verdict: checks.every(({ verdict }) => verdict === 'pass') ? 'pass' : 'fail', checks };
}
