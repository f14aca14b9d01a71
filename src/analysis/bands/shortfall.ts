// Why a band has no passband, or a narrow one.
import type { Noise } from '../../network/noise.js';
import { sampleAt, type RangeHz } from '../../network/sweep.js';
import { formatFrequency } from '../../network/units.js';
import { unitOf } from '../../parts/kind.js';
import { extremes, type ValueAtFrequency } from '../traces/series.js';
import { metricOf, type Traces } from '../traces/traces.js';
import type { BandReference } from './band-reference.js';
import { toPassband } from './band-results.js';
import { conditionsOf, findStretches, isCut, widthHz, type Condition } from './passband.js';
import type { BandResults, Miss, OwnLevel, Passband, Shortfall } from './record.js';
import { LIMIT_SLACK } from './runs.js';
import type { Survey } from './survey.js';

/** A passband under this share of the model's is narrow. */
const NARROW_SHARE = 0.7;
/** Moving the window must widen the passband by this factor, or the level is not all that is off. */
const WORTH_MOVING = 1.2;

export function shortfallOf(
  { traces, noise }: Survey,
  results: BandResults,
  reference: BandReference,
): Shortfall {
  const { kind, band, nominalRange, survey } = reference;
  const passband = results.passband ?? results.partialPassband;
  const { minBandwidthPercent = 0 } = band.limits;
  const model = survey.stretches.at(0);
  const isNarrow = (own: Passband): boolean =>
    !isCut(own) &&
    (widthHz(own) < NARROW_SHARE * (model ? widthHz(model) : 0) ||
      own.bandwidthPercent < minBandwidthPercent);
  if (passband && !isNarrow(passband)) return { misses: [], ownLevel: null };

  const middleHz = results.atCenter.frequencyHz;
  const scale = 1 + (results.shiftPercent ?? 0) / 100;
  const reachHz = (middleHz * minBandwidthPercent) / 200;
  const wanted: RangeHz = model
    ? [nominalRange[0] * scale, nominalRange[1] * scale]
    : [middleHz - reachHz, middleHz + reachHz];
  const conditions = conditionsOf(traces, reference);
  const misses = conditions.flatMap((condition) => {
    const { key, metric } = condition.criterion;
    const series = metricOf(traces, metric, kind, band.criteria);
    if (!passband)
      return missOf(condition, [
        { value: sampleAt(traces.frequenciesHz, series, middleHz), frequencyHz: middleHz },
      ]);
    const both = [passband.lowLimitedBy, passband.highLimitedBy].includes(key)
      ? extremes(traces.frequenciesHz, series, wanted)
      : null;
    return both ? missOf(condition, [both.min, both.max]) : [];
  });
  const level = conditions.find(
    ({ criterion }) => criterion.nominal && criterion.metric.reading === 'loss',
  );
  const isLevelOff = level && misses.some(({ criterion }) => criterion === level.criterion.key);
  const moved = isLevelOff
    ? ownLevelOf(traces, noise, results, reference, conditions, level)
    : null;
  const helps =
    moved && widthHz(moved.passband) > WORTH_MOVING * (passband ? widthHz(passband) : 0);
  return { misses, ownLevel: helps ? moved : null };
}

function missOf({ criterion, min, max }: Condition, readings: readonly ValueAtFrequency[]): Miss[] {
  const by = ({ value }: ValueAtFrequency): number => Math.max(min - value, value - max);
  const worst = readings.reduce((a, b) => (by(b) > by(a) ? b : a));
  if (!(by(worst) > LIMIT_SLACK)) return [];
  const [least, most] = [min, max].map((end) => (Number.isFinite(end) ? end : null));
  return [
    {
      criterion: criterion.key,
      name: criterion.name,
      unit: unitOf(criterion.metric),
      ...worst,
      min: least,
      max: most,
      missedBy: by(worst),
    },
  ];
}

/** A lobe's peak goes to the top of the window, which gives the widest band, as Wang et al. place it. */
function ownLevelOf(
  traces: Traces,
  noise: Noise,
  results: BandResults,
  reference: BandReference,
  conditions: readonly Condition[],
  level: Condition,
): OwnLevel | null {
  const toleranceDb = (level.max - level.min) / 2;
  const { peakCouplingDb, atCenter, centerHz, designHz, notJudged } = results;
  const hasLobe = peakCouplingDb !== null && Object.keys(reference.tooFlat).length === 0;
  const nominalDb = hasLobe ? peakCouplingDb + toleranceDb : atCenter[level.criterion.metric.key];
  if (nominalDb === null || notJudged.length > 0) return null;
  // Only noise lies above the peak.
  const own = {
    ...level,
    min: hasLobe ? -Infinity : nominalDb - toleranceDb,
    max: nominalDb + toleranceDb,
  };
  const { stretches } = findStretches(
    traces,
    noise,
    reference,
    undefined,
    conditions.map((condition) => (condition === level ? own : condition)),
  );
  const passband = toPassband(stretches.at(0), centerHz ?? designHz);
  return passband && { criterion: level.criterion.key, nominalDb, toleranceDb, passband };
}

function missInWords({ name, unit, value, frequencyHz, min, max, missedBy }: Miss): string {
  const text = (number: number): string =>
    String(Number(number.toFixed(unit === '°' ? 1 : 2))).replace('-', '−');
  const symbol = unit === '°' ? unit : ` ${unit}`;
  const wanted =
    min !== null && max !== null
      ? `window ${text(min)} to ${text(max)}${unit === '°' ? ` (${text((min + max) / 2)}° nominal)` : ''}`
      : `${min === null ? 'at most' : 'at least'} ${text(min ?? max ?? NaN)} asked`;
  return `${name} ${text(value)}${symbol} at ${formatFrequency(frequencyHz, 4)}, ${wanted}, missed by ${text(missedBy)}${symbol}`;
}

/** A phase this far off is another kind of part, more likely than a faulty one. */
const OTHER_PHASE_DEGREES = 20;

/** The misses as one clause, with the way out where the criterion may be the wrong one. */
export function missesInWords(misses: readonly Miss[]): string {
  const other = misses.find(({ unit, missedBy }) => unit === '°' && missedBy > OTHER_PHASE_DEGREES);
  const advice = other
    ? ` (if the part is not meant to hold that, set "criteria: { ${other.criterion}: off }" in the plan)`
    : '';
  return misses.map(missInWords).join('; ') + advice;
}
