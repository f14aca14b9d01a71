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
  readonly apertureHzAt: (hz: number) => number;
  /** Why the delay could as well be another. */
  readonly aliasing: string | null;
  /** Why it is not taken as the plan asks. */
  readonly noPass: string | null;
}

/** At each point of the sweep. */
interface Smoothed {
  readonly ns: Float64Array;
  readonly sigmasNs: Float64Array;
  readonly aperturesHz: Float64Array;
}

/** By default the aperture brings the noise down to this share of the delay, and of a limit on its variation. */
const NOISE_SHARE = { ofDelay: 1 / 400, ofVariation: 1 / 20 };
/** As analyzers limit their smoothing. */
const MAX_APERTURE_SHARE = 0.2;
/** Too long a port extension turns the phase backwards by far less than this at each step. */
const BACKWARD_TURNS = 1 / 360;

export function delayReadings(
  metric: Metric,
  range: RangeHz,
  { aligned: { network }, budget }: Analysis,
  plan: PreparedPlan,
): DelayReadings {
  const { frequenciesHz } = network;
  const [term] = metric.trace.terms;
  const hasPhase = termState(network, ...term) === 'complex';
  const db = termDb(network, ...term);
  const noise = budget.noise(term);
  const noisesRad = db.map((own, i) => noise(i) / fromDb(own));
  const smoothed = (apertureHz: number): Smoothed => {
    const { ns, below, above } = groupDelayOf(network, term, db, apertureHz);
    const spansHz = ns.map((_, i) => frequenciesHz[above[i]] - frequenciesHz[below[i]]);
    return {
      ns,
      sigmasNs: spansHz.map(
        (hz, i) =>
          (1e9 * Math.hypot(noisesRad[below[i]], noisesRad[above[i]])) / (2 * Math.PI * hz),
      ),
      aperturesHz: spansHz.map((hz) => Math.max(hz, apertureHz)),
    };
  };
  const plain = smoothed(0);
  const [from, to] = indexRange(frequenciesHz, ...range);
  // With the two points about it, so that a narrow range has some.
  const points = [...db.keys()].filter(
    (i) => i >= from - 1 && i <= to && Number.isFinite(plain.ns[i]),
  );
  const stepHz = median(points.map((i) => plain.aperturesHz[i] / 2));
  const meanNs = mean(points.map((i) => plain.ns[i]));
  const siblings = rangeRequirements(plan.requirements).filter(
    (own) => own.metrics[0].key === metric.key && String(own.range) === String(range),
  );
  const quietNs = Math.min(
    NOISE_SHARE.ofDelay * Math.abs(meanNs),
    ...siblings
      .filter(({ measure }) => measure === 'spread')
      .map(({ limits }) => NOISE_SHARE.ofVariation * limits[0]),
  );
  const statedHz = statedApertureHz(plan, range);
  const { ns, sigmasNs, aperturesHz } = statedHz
    ? smoothed(statedHz)
    : justWideEnough(plain, smoothed, points, quietNs, MAX_APERTURE_SHARE * (range[1] - range[0]));
  const value: Series = (i) => (hasPhase ? ns[i] : NaN);
  return {
    value,
    // The stated errors say nothing of how fast a phase error changes, so only the noise counts.
    bound: (side, sigmas) => (i) => value(i) + side * sigmas * sigmasNs[i],
    dbSign: 0,
    whyMissing: hasPhase
      ? 'its phase cannot be followed over the whole range: the steps are too coarse for its delay, or the signal is too weak'
      : undefined,
    apertureHzAt: (hz) => aperturesHz[indexRange(frequenciesHz, hz, hz)[0]],
    aliasing: hasPhase
      ? whyAliased(stepHz, meanNs, Math.max(...siblings.map(({ limits }) => limits[0])))
      : null,
    noPass:
      statedHz && stepHz > statedHz
        ? `the steps are wider than the plan's aperture of ${formatFrequency(statedHz, 3)}`
        : null,
  };
}

function statedApertureHz(
  { groupDelayAperture: stated }: Plan,
  [lowHz, highHz]: RangeHz,
): number | null {
  if (!stated) return null;
  return 'hz' in stated ? stated.hz : (stated.percent * (highHz - lowHz)) / 100;
}

/** Of thousands of points, none moves so far by chance, even where its noise is estimated too low. */
const SMOOTHING_SIGMAS = 6;

/**
 * Doubles each point's aperture until its noise is under `quietNs`. It stops sooner where that would move
 * the value by more than noise explains: there it would flatten a peak, or reach one that lies beside the point.
 */
function justWideEnough(
  plain: Smoothed,
  smoothed: (apertureHz: number) => Smoothed,
  points: readonly number[],
  quietNs: number,
  widestHz: number,
): Smoothed {
  const best = {
    ns: plain.ns.slice(),
    sigmasNs: plain.sigmasNs.slice(),
    aperturesHz: plain.aperturesHz.slice(),
  };
  let noisy = points.filter((i) => best.sigmasNs[i] > quietNs);
  const narrowestHz = noisy.reduce((least, i) => Math.min(least, best.aperturesHz[i]), Infinity);
  for (
    let hz = 2 * narrowestHz;
    noisy.length > 0 && hz <= widestHz * (1 + FREQUENCY_TOLERANCE);
    hz *= 2
  ) {
    const wider = smoothed(hz);
    const steady = noisy.filter(
      (i) => Math.abs(wider.ns[i] - best.ns[i]) <= SMOOTHING_SIGMAS * best.sigmasNs[i],
    );
    for (const i of steady) {
      best.ns[i] = wider.ns[i];
      best.sigmasNs[i] = wider.sigmasNs[i];
      best.aperturesHz[i] = wider.aperturesHz[i];
    }
    noisy = steady.filter((i) => best.sigmasNs[i] > quietNs);
  }
  return best;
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
