// Each launch's return loss from a fit, and which of them are bad connectors.
import { magnitude } from '../network/complex.js';
import { valueAt } from '../network/network.js';
import { COVERAGE_FACTOR, median } from '../network/numeric.js';
import { DB_PER_NEPER, toDb } from '../network/units.js';
import { COUPLER_ROLES } from '../parts/coupler.js';
import { feedHalf, hasLaunches, ownTerms, withOwnTerms, type Feeds } from './feeds.js';
import { misfitOf, type Circuit, type Fit } from './fit.js';
import type { Cause, Launch } from './record.js';
import type { Samples } from './samples.js';

/** A launch is bad under this return loss, or where it reflects so many times as much as the others, and so much more. */
const BAD = { returnLossDb: 15, times: 2, more: 0.05 };

/** A launch is known no better than this, as a reflection, however well it fits. */
const MIN_ERROR = 0.003;

/** Null if the fit has no launches. A port that was not measured is left out. `sharedError` is that of the baseline. */
export function launchesOf(
  fit: Fit,
  samples: Samples,
  designsHz: readonly number[],
  sharedError = 0,
): Launch[] | null {
  if (!hasLaunches(fit.feeds)) return null;
  const grid = { ...samples, frequenciesHz: Float64Array.from(designsHz) };
  const ports = [0, 1, 2, 3].filter((port) =>
    samples.terms.some(([row, column]) => row === port && column === port),
  );
  const readings = ports.map((port) =>
    designsHz.map((_, band) => {
      const sizeOf = (feeds: Feeds): number =>
        magnitude(valueAt(feedHalf(grid, feeds, port), band, 0, 0));
      return {
        size: sizeOf(fit.feeds),
        error: Math.hypot(errorIn(sizeOf, fit), MIN_ERROR, sharedError),
      };
    }),
  );
  return ports.map((port, k) => ({
    role: COUPLER_ROLES[port],
    bands: readings[k].map(({ size, error }, band) => {
      const others = readings.filter((_, other) => other !== k).map((own) => own[band].size);
      const usual = others.length > 0 ? median(others) : Infinity;
      const least = size - error;
      return {
        designHz: designsHz[band],
        returnLossDb: -toDb(size),
        uncertaintyDb: (DB_PER_NEPER * error) / size,
        isBad:
          -toDb(Math.max(0, least)) < BAD.returnLossDb ||
          (size > BAD.times * usual && least > usual + BAD.more),
      };
    }),
  }));
}

/** At 95 %, from the fit's covariance. */
function errorIn(valueOf: (feeds: Feeds) => number, { feeds, feedCovariance }: Fit): number {
  const step = 1e-6;
  const slopes = feeds.map(
    (value, k) => (valueOf(feeds.with(k, value + step)) - valueOf(feeds)) / step,
  );
  const variance = slopes.reduce(
    (sum, a, i) => slopes.reduce((inner, b, j) => inner + a * b * feedCovariance[i][j], sum),
    0,
  );
  return COVERAGE_FACTOR * Math.sqrt(variance);
}

/** `unchanged` is the fit of the nominal board with its launches, and `circuit` that board. */
export function connectorCauses(
  launches: readonly Launch[],
  unchanged: Fit,
  samples: Samples,
  circuit: Circuit,
): Cause[] {
  const sound = launches.filter(({ bands }) => !bands.some(({ isBad }) => isBad));
  const soundTerms = sound.map(({ role }) =>
    ownTerms(unchanged.feeds, COUPLER_ROLES.indexOf(role)),
  );
  const usual = ownTerms(unchanged.feeds, 0).map((_, k) =>
    sound.length > 0 ? median(soundTerms.map((terms) => terms[k])) : 0,
  );
  return launches.flatMap(({ role, bands }): Cause[] => {
    const [worst] = bands
      .filter(({ isBad }) => isBad)
      .sort((a, b) => a.returnLossDb - b.returnLossDb);
    if (!worst) return [];
    const mended = withOwnTerms(unchanged.feeds, COUPLER_ROLES.indexOf(role), usual);
    const deviation = misfitOf(samples, circuit, unchanged.parameters, mended);
    const others = sound.map((launch) => launch.bands[bands.indexOf(worst)].returnLossDb);
    return [
      {
        parameter: 'connector',
        role,
        frequencyHz: worst.designHz,
        nominal: others.length > 0 ? median(others) : BAD.returnLossDb,
        estimate: worst.returnLossDb,
        uncertainty: worst.uncertaintyDb,
        standing: 'likely',
        explainedPercent: 100 * Math.max(0, 1 - unchanged.misfit / deviation),
        togetherWith: [],
        confusedWith: [],
      },
    ];
  });
}
