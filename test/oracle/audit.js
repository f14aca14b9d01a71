// Holds the product's verdicts against the oracle's.
//
// A verdict that is contrary to the truth is WRONG, with two exceptions that are counted apart:
//
// - CLOSE: the truth is so near the limit that the planted error (residuals, idle loads and five
//   standard deviations of noise) could carry it across. If the plan states an `uncertainty` that
//   covers the residuals, its intervals are 95 %, so at most 5 % of such close calls may go astray.
//   If it states none, nothing was promised. Nor was it where a definition leaves the value open,
//   as for the middle of a lobe that a spur has split.
// - UNSEEN: the sweep is fine enough by the documented rule, and its points, read without any
//   error, bear the verdict out. Nobody can see a spur that lies between them.
//
// Two more faults are counted, whatever the truth is. A pass is UNFOUNDED if the sweep does not
// show its range, and a check is DROPPED if the plan asks for it and the product gives none.
import { overlaps } from './judge.js';
import { drawUnit, lotNamed, truthFor } from './lots.js';
import { indices } from './maths.js';
import { inScratchFolder, judgeFiles, writeUnits } from './product.js';

export const FAULTS = ['wrong', 'unfounded', 'dropped', 'error'];

/** The two edges of a cover, and the ranges of a golden unit, are each one check to the oracle. */
const oracleIdOf = (id) => id.replace(/cover(Low|High)$/, 'cover').replace(/^golden\d*/, 'golden');

const RANKS = ['fail', 'inconclusive', 'pass'];
const byWorst = (a, b) =>
  RANKS.indexOf(a.verdict) - RANKS.indexOf(b.verdict) || a.margin - b.margin;

const reportedCheck = ({ checks }, id) =>
  checks.filter((own) => oracleIdOf(own.id) === id).sort(byWorst)[0];

/** The documented rule: a point in the range, no gap, and no step over `longestStepHz`. */
function sweepShows(sweepHz, rangeHz, longestStepHz) {
  const isCovered = sweepHz[0] <= rangeHz[0] && rangeHz[1] <= sweepHz.at(-1);
  const hasPoint = sweepHz.some((hz) => hz >= rangeHz[0] && hz <= rangeHz[1]);
  const steps = sweepHz.slice(1).map((hz, k) => [sweepHz[k], hz]);
  const usualStepHz = Math.min(...steps.map(([lowHz, highHz]) => highHz - lowHz));
  const isFine = ([lowHz, highHz]) => highHz - lowHz <= Math.min(longestStepHz, 5 * usualStepHz);
  return isCovered && hasPoint && steps.filter((step) => overlaps(step, rangeHz)).every(isFine);
}

/** Where the rule can be read in two ways, the one that allows the longer step is taken. */
function isShown({ sweepHz, models, kind }, { rangeHz, rangesHz, band }, truth, reported) {
  const passbandsHz = [
    ...models.map(({ passband: { value } }) => (value ? value[1] - value[0] : 0)),
    // With no model the rule goes by the passband as measured, which a spur between two points does not split.
    ...reported.bands.map(({ passband }) =>
      passband && models.length === 0 ? passband.highHz - passband.lowHz : 0,
    ),
    ...truth.checks.filter(({ id }) => id.endsWith('.passband')).map(({ margin }) => margin.high),
  ];
  // The passbands are found on another grid than the product's, so they may differ a little.
  const bandStepHz = (1.02 * Math.max(0, ...passbandsHz)) / 10;
  const shows = (own) =>
    sweepShows(sweepHz, own, Math.max(bandStepHz, (own[1] - own[0]) / 10, own[1] / 100));
  return (rangesHz ?? [rangeHz ?? kind.workingHz[band]]).every(shows);
}

/** Whether the error could give that verdict. */
const allows = ({ margin }, verdict) => (verdict === 'pass' ? margin.high >= 0 : margin.low < 0);
const isCloseCall = (own) => allows(own, 'pass') && allows(own, 'fail');
const hasRange = ({ rangeHz, rangesHz }) => Boolean(rangeHz ?? rangesHz);

function outcomeOf(own, verdict, isOwnShown, sweptCheck) {
  if (verdict === undefined) return 'dropped';
  if (verdict === 'inconclusive') return 'undecided';
  if (verdict === own.verdict)
    return verdict === 'pass' && hasRange(own) && !isOwnShown() ? 'unfounded' : 'right';
  if (allows(own, verdict)) return 'close';
  // The points of a range are among its truth, so they cannot excuse a fail.
  const mayBeUnseen = verdict === 'pass' || !hasRange(own);
  return mayBeUnseen && isOwnShown() && allows(sweptCheck(), verdict) ? 'unseen' : 'wrong';
}

/** The unit's verdict is as good as the checks that it rests on. */
function unitOutcomeOf(truth, { verdict }, checks) {
  if (verdict === 'error') return 'error';
  if (verdict === 'inconclusive') return 'undecided';
  if (verdict === truth.verdict) return 'right';
  const has = (...outcomes) => checks.some(({ outcome }) => outcomes.includes(outcome));
  const isExcused =
    verdict === 'pass'
      ? checks.every((own) => allows(own, 'pass') || own.outcome === 'unseen')
      : has('close', 'unseen');
  if (!isExcused) return 'wrong';
  return has('unseen') ? 'unseen' : 'close';
}

/** `good` or `bad` if twice the error leaves no doubt of it. */
function plainnessOf(lot, part) {
  const { checks } = truthFor(lot, part, { error: 'ample', swept: true });
  if (checks.some((own) => !allows(own, 'pass'))) return 'bad';
  return checks.some((own) => allows(own, 'fail')) ? undefined : 'good';
}

function auditUnit(lot, { index, part }, reported) {
  const truth = truthFor(lot, part, { reported });
  let swept, exact;
  const checks = truth.checks.map((own, k) => {
    const given = reportedCheck(reported, own.id);
    const sweptCheck = () => (swept ??= truthFor(lot, part, { reported, swept: true })).checks[k];
    const exactCheck = () => (exact ??= truthFor(lot, part, { reported, error: 'none' })).checks[k];
    const isCloseByError = isCloseCall(own) && !isCloseCall(exactCheck());
    const outcome = outcomeOf(
      own,
      given?.verdict,
      () => isShown(lot, own, truth, reported),
      sweptCheck,
    );
    return { ...own, given, outcome, isCloseByError };
  });
  return {
    name: `${lot.name}/${index}`,
    setting: `${lot.kindName}, ${lot.sweepType} sweep, ${lot.loadDb ? 'pairs' : 'full file'}`,
    sweepType: lot.sweepType,
    isInPairs: Boolean(lot.loadDb),
    statesUncertainty: lot.statesUncertainty,
    plainness: lot.plain ? plainnessOf(lot, part) : undefined,
    truth: truth.verdict,
    verdict: reported.verdict,
    warnings: reported.error ? [reported.error.message] : reported.warnings.map(({ code }) => code),
    outcome: unitOutcomeOf(truth, reported, checks),
    checks: reported.error ? [] : checks,
  };
}

/** Writes some units of a lot and its plan into `folder`, and audits them. */
export async function auditIn(folder, lot, unitIndices) {
  const units = unitIndices.map((index) => drawUnit(lot, index));
  const reported = await judgeFiles(folder, lot, writeUnits(folder, lot, units));
  return units.map((unit, k) => auditUnit(lot, unit, reported[k]));
}

/** Lots 1 to `lots`, at random or of a plain recipe. */
export async function auditLots(lots, unitsInLot, recipeName) {
  const audits = [];
  for (let seed = 1; seed <= lots; seed++) {
    const lot = lotNamed(recipeName ? `${recipeName}:${seed}` : `${seed}`);
    audits.push(...(await inScratchFolder((folder) => auditIn(folder, lot, indices(unitsInLot)))));
  }
  return audits;
}

const short = (value) => (typeof value === 'number' ? Number(value.toPrecision(5)) : value);

export function checkInWords({ id, outcome, verdict, value, bound, limit, margin, given }) {
  const truth = `${verdict}, ${short(value)} against ${bound} ${limit}, margin ${short(margin.value)} (${short(margin.low)} to ${short(margin.high)})`;
  const interval = JSON.stringify(given?.interval ?? null, (_, own) => short(own));
  const product = given
    ? `${given.verdict}, ${short(given.value)} in ${interval} ${given.reason ?? ''}`
    : 'no such check';
  return `${outcome} ${id}: truth ${truth}; product ${product}`.trim();
}

export const unitInWords = ({ name, setting, outcome, truth, verdict, warnings }) =>
  `${name} (${setting}): ${outcome}; truth ${truth}, product ${verdict} [${warnings}]`;

const inWords = (audit, outcomes) =>
  [
    unitInWords(audit),
    ...audit.checks.filter(({ outcome }) => outcomes.includes(outcome)).map(checkInWords),
  ].join('\n    ');

/** Each unit with one of these outcomes, in words. */
export const faultsOf = (audits, outcomes = FAULTS) =>
  audits
    .filter((audit) => [audit, ...audit.checks].some(({ outcome }) => outcomes.includes(outcome)))
    .map((audit) => inWords(audit, outcomes));

/** The plainly good and plainly bad units, and in words those that got no verdict. */
export function plainTally(audits) {
  const [good, bad] = ['good', 'bad'].map((own) => audits.filter((it) => it.plainness === own));
  const undecided = [...good, ...bad].filter(
    ({ verdict }) => verdict !== 'pass' && verdict !== 'fail',
  );
  return {
    good: good.length,
    bad: bad.length,
    undecided: undecided.map((audit) => inWords(audit, ['undecided'])),
  };
}

/** The close calls under a stated uncertainty, and in words those that went astray. */
export function closeCallTally(audits) {
  const stated = audits.filter(({ statesUncertainty }) => statesUncertainty);
  const calls = stated.flatMap(({ name, checks }) =>
    checks.filter(({ isCloseByError }) => isCloseByError).map((own) => ({ name, ...own })),
  );
  const astray = calls.filter(({ outcome }) => outcome === 'close');
  return { calls: calls.length, astray: astray.map((own) => `${own.name} ${checkInWords(own)}`) };
}
