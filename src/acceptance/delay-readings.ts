// The group delay that a limit is held against: its aperture, its noise, and whether the sweep can show it.
import type { Analysis } from '../analysis/compare.js';
import type { PreparedPlan } from '../analysis/prepared.js';
import { groupDelayOf } from '../analysis/traces/group-delay.js';
import type { Series } from '../analysis/traces/series.js';
import { termDb } from '../analysis/traces/traces.js';
import { termState } from '../network/network.js';
import { mean, median } from '../network/numeric.js';
import type { RangeHz } from '../network/sweep.js';
import { FREQUENCY_TOLERANCE, indexRange } from '../network/transform.js';
import { formatFrequency, fromDb } from '../network/units.js';
import type { Metric } from '../parts/kind.js';
import type { Plan } from '../plan/plan.js';
import { rangeRequirements } from '../plan/requirement.js';
import type { Readings } from './evidence.js';

export interface DelayReadings extends Readings {
  readonly apertureHz: number;
  /** Why the delay could as well be another. */
  readonly aliasing: string | null;
  /** Why it is not taken as the plan asks. */
  readonly noPass: string | null;
}

/** By default the aperture brings the noise down to this share of the delay, and of a limit on its variation. */
const NOISE_SHARE = { ofDelay: 1 / 400, ofVariation: 1 / 20 };
/** As analyzers limit their smoothing. */
const MAX_APERTURE_SHARE = 0.2;
/** Too long a port extension turns the phase backwards by far less than this at each step. */
const BACKWARD_TURNS = 1 / 360;

const nsOf = (rad: number, spanHz: number): number => (1e9 * rad) / (2 * Math.PI * spanHz);

export function delayReadings(
  metric: Metric,
  range: RangeHz,
  { aligned: { network }, budget }: Analysis,
  plan: PreparedPlan,
): DelayReadings {
  const { frequenciesHz } = network;
  const [term] = metric.trace.terms;
  const db = termDb(network, ...term);
  const hasPhase = termState(network, ...term) === 'complex';
  const noiseRad: Series = (i) => budget.noise(term)(i) / fromDb(db[i]);
  const [from, to] = indexRange(frequenciesHz, ...range);
  const plain = groupDelayOf(network, term, db);
  // With the two points about it, so that a narrow range has some.
  const points = [...plain.ns.keys()].filter(
    (i) => i >= from - 1 && i <= to && Number.isFinite(plain.ns[i]),
  );
  const stepHz = median(
    points.map(
      (i) =>
        (frequenciesHz[plain.above[i]] - frequenciesHz[plain.below[i]]) /
        (plain.above[i] - plain.below[i]),
    ),
  );
  const meanNs = mean(points.map((i) => plain.ns[i]));
  const siblings = rangeRequirements(plan.requirements).filter(
    (own) => own.metrics[0].key === metric.key && String(own.range) === String(range),
  );

  const statedHz = statedApertureHz(plan, range);
  const quietNs = Math.min(
    NOISE_SHARE.ofDelay * Math.abs(meanNs),
    ...siblings
      .filter(({ measure }) => measure === 'spread')
      .map(({ limits }) => NOISE_SHARE.ofVariation * limits[0]),
  );
  const quietHz = nsOf(Math.SQRT2 * median(points.map(noiseRad)), quietNs);
  const apertureHz = Math.max(2 * stepHz, statedHz ?? roundedAperture(quietHz, stepHz, range)) || 0;
  const { ns, below, above } = groupDelayOf(network, term, db, apertureHz);
  const sigmaNs: Series = (i) =>
    nsOf(
      Math.hypot(noiseRad(below[i]), noiseRad(above[i])),
      frequenciesHz[above[i]] - frequenciesHz[below[i]],
    );
  const value: Series = (i) => (hasPhase ? ns[i] : NaN);
  const longestNs = Math.max(...siblings.map(({ limits }) => limits[0]));
  return {
    value,
    // The stated errors say nothing of how fast a phase error changes, so only the noise counts.
    bound: (side, sigmas) => (i) => value(i) + side * sigmas * sigmaNs(i),
    dbSign: 0,
    whyMissing: hasPhase
      ? 'its phase cannot be followed over the whole range: the steps are too coarse for its delay, or the signal is too weak'
      : undefined,
    apertureHz,
    aliasing: hasPhase ? whyAliased(stepHz, meanNs, longestNs) : null,
    noPass:
      statedHz !== null && stepHz > statedHz
        ? `the steps are wider than the plan's aperture of ${formatFrequency(statedHz, 3)}`
        : null,
  };
}

function statedApertureHz(
  { groupDelayAperture: stated }: Plan,
  [lowHz, highHz]: RangeHz,
): number | null {
  if (!stated) return null;
  return 'hz' in stated ? stated.hz : (stated.percent * (highHz - lowHz)) / 100 || null;
}

/** A power of two of the steps, so that the units of a lot get the same one. */
function roundedAperture(wantedHz: number, stepHz: number, [lowHz, highHz]: RangeHz): number {
  const wanted = 2 ** Math.ceil(Math.log2(wantedHz / stepHz)) || 0;
  const most =
    2 * Math.floor((MAX_APERTURE_SHARE * (highHz - lowHz)) / (2 * stepHz) + FREQUENCY_TOLERANCE);
  return stepHz * Math.min(wanted, most);
}

/** Delays that differ by 1/step give the very same points. */
function whyAliased(stepHz: number, meanNs: number, longestNs: number): string | null {
  const turnsOf = (ns: number): number => 1e-9 * ns * stepHz;
  const steps = (): string => `steps of ${formatFrequency(stepHz, 3)}`;
  if (turnsOf(longestNs) >= 1 / 2)
    return `${steps()} cannot show a delay of ${longestNs} ns. Use steps of ${formatFrequency(1e9 / (5 * longestNs), 2)} or less`;
  return turnsOf(meanNs) < -BACKWARD_TURNS
    ? `the delay reads negative, as it does where ${steps()} are too coarse for it`
    : null;
}
