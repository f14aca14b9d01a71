// A lobe: a peak of a level, and where the trace first lies 1 dB under it on each side.
import { fitPolynomial } from '../../network/linear-fit.js';
import { median } from '../../network/numeric.js';
import { covers, type RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { fromDb, toDb } from '../../network/units.js';
import { humpsOf } from '../../parts/humps.js';
import { crossingHz, type Series } from '../traces/series.js';
import { growSpan, type Span } from '../traces/span.js';
import type { Feature, Missing } from './feature.js';

export interface Lobe extends Feature {
  readonly lowHz: number;
  readonly highHz: number;
  readonly peakDb: number;
}

const DROP_DB = 1;
/** Above this, noise alone makes 1 dB lobes even after smoothing. */
const MAX_NOISE_DB = 0.25;
/** The edges lie lower, so they are noisier in dB, and the peak's error adds (by Monte Carlo). */
const EDGE_NOISE_FACTOR = 1.2;
/** The search runs on a trace that is averaged down to this much noise. */
const SEARCH_NOISE_DB = 0.05;
/** A fit takes the points within this many σ of its level, so on clean data there is no fit. */
const FIT_SIGMAS = 25;
const MAX_FIT_DB = 0.5;
const MIN_FIT_POINTS = 9;

interface Candidate {
  readonly peak: number;
  /** The points that lie less than 1 dB under the peak. */
  readonly span: Span;
  /** 0 and infinity stand for an edge that the data does not reach. */
  readonly range: RangeHz;
}

interface SmoothedLevels {
  readonly frequenciesHz: Float64Array;
  readonly rawDb: Float64Array;
  readonly smoothDb: Float64Array;
  readonly sigmaDb: number;
}

export function findLobe(
  frequenciesHz: Float64Array,
  rawDb: Float64Array,
  noise: Series,
  designHz: number,
  window: RangeHz,
  name: string,
): Lobe | Missing {
  const [from, to] = indexRange(frequenciesHz, ...window);
  if (from === to) return { reason: 'the sweep has no point near the band', cut: true };
  if (rawDb.subarray(from, to).every(Number.isNaN)) return { reason: `${name} was not measured` };
  const sigmaDb = typicalNoiseDb(rawDb, noise, from, to);
  if (sigmaDb > MAX_NOISE_DB)
    return { reason: `${name} is too noisy, or too coarsely swept, to show a lobe` };
  const reach = Math.min((sigmaDb / SEARCH_NOISE_DB) ** 2 / 2, (to - from) / 40);
  const smoothDb = runningMean(rawDb, Math.floor(reach));

  const distanceHz = ({ range }: Candidate): number =>
    Math.max(0, range[0] - designHz, designHz - range[1]);
  const nearest = candidates(frequenciesHz, smoothDb)
    .filter(({ range }) => range[0] <= window[1] && range[1] >= window[0])
    .sort((a, b) => distanceHz(a) - distanceHz(b))
    .at(0);
  // A nearer lobe could lie in what was not swept.
  const searched: RangeHz = nearest
    ? [designHz - distanceHz(nearest), designHz + distanceHz(nearest)]
    : window;
  if (
    !covers(frequenciesHz, searched) ||
    nearest?.range[0] === 0 ||
    nearest?.range[1] === Infinity
  ) {
    return {
      reason: `the data ends before |${name}| has fallen 1 dB on both sides of its peak`,
      cut: true,
    };
  }
  if (!nearest) return { reason: `|${name}| has no peak near the design frequency` };
  return refine({ frequenciesHz, rawDb, smoothDb, sigmaDb }, nearest);
}

function typicalNoiseDb(db: Float64Array, noise: Series, from: number, to: number): number {
  const points = [1, 2, 3].map((quarter) => Math.floor(from + ((to - from) * quarter) / 4));
  return median(points.map((i) => toDb(1 + noise(i) / fromDb(db[i])) || 0));
}

function runningMean(values: Float64Array, reach: number): Float64Array {
  if (reach === 0) return values;
  return values.map((_, i) => {
    const own = Math.min(reach, i, values.length - 1 - i);
    return (
      values.subarray(i - own, i + own + 1).reduce((sum, value) => sum + value) / (2 * own + 1)
    );
  });
}

function candidates(frequenciesHz: Float64Array, db: Float64Array): Candidate[] {
  return humpsOf(db, DROP_DB).map(({ peak, span }) => {
    const [below, above] = [span[0] - 1, span[1] + 1];
    const range: RangeHz = [
      db[below] < db[peak] ? frequenciesHz[below] || Number.MIN_VALUE : 0,
      db[above] < db[peak] ? frequenciesHz[above] : Infinity,
    ];
    return { peak, span, range };
  });
}

/**
 * On a noisy trace the highest point is too high and the first crossing comes too early, most of
 * all on the gentler skirt. Least-squares fits around the peak and each edge have neither bias.
 */
function refine(trace: SmoothedLevels, { peak, span }: Candidate): Lobe {
  const peakDb = fitPeakDb(trace, peak);
  const levelDb = peakDb - DROP_DB;
  const plainDb = trace.smoothDb[peak] - DROP_DB;
  const low = fitEdge(trace, [span[0], span[0] - 1], plainDb, levelDb);
  const high = fitEdge(trace, [span[1], span[1] + 1], plainDb, levelDb);
  return {
    lowHz: low.hz,
    highHz: high.hz,
    peakDb,
    frequencyHz: (low.hz + high.hz) / 2,
    // An error at the peak moves the two edges in opposite directions.
    hzPerDb: Math.hypot(low.hzPerDb, high.hzPerDb, low.hzPerDb - high.hzPerDb) / 2,
    hzPerLinear: 0,
    noiseHz: (EDGE_NOISE_FACTOR * Math.hypot(low.noiseHz, high.noiseHz)) / 2,
  };
}

function fitSpan({ smoothDb, sigmaDb }: SmoothedLevels, seed: Span, levelDb: number): Span {
  const reachDb = Math.min(MAX_FIT_DB, FIT_SIGMAS * sigmaDb);
  return growSpan(seed, smoothDb.length, (i) => Math.abs(smoothDb[i] - levelDb) <= reachDb);
}

function fitPeakDb(trace: SmoothedLevels, peak: number): number {
  const { frequenciesHz, rawDb, smoothDb } = trace;
  const [first, last] = fitSpan(trace, [peak, peak], smoothDb[peak]);
  if (last - first + 1 < MIN_FIT_POINTS) return smoothDb[peak];
  const curve = fitPolynomial(frequenciesHz, (i) => rawDb[i], [first, last], 4);
  let peakDb = -Infinity;
  for (let i = first; i <= last; i++) peakDb = Math.max(peakDb, curve.at(frequenciesHz[i]));
  return peakDb;
}

function fitEdge(
  trace: SmoothedLevels,
  [inside, outside]: readonly [number, number],
  plainDb: number,
  levelDb: number,
): { hz: number; hzPerDb: number; noiseHz: number } {
  const { frequenciesHz, rawDb, smoothDb, sigmaDb } = trace;
  const [first, last] = fitSpan(
    trace,
    [Math.min(inside, outside), Math.max(inside, outside)],
    levelDb,
  );
  const count = last - first + 1;
  const plainHz = crossingHz(frequenciesHz, (i) => smoothDb[i], [inside, outside], plainDb);
  const curve = fitPolynomial(
    frequenciesHz,
    (i) => rawDb[i],
    [first, last],
    count < MIN_FIT_POINTS ? 1 : 2,
  );
  let hz = plainHz;
  for (let step = 0; step < 8; step++) hz -= (curve.at(hz) - levelDb) / curve.slopeAt(hz);
  // On a shoulder the fit may not cross the level at all; the plain edge then stands.
  const crosses = Math.abs(curve.at(hz) - levelDb) < 1e-6;
  if (!(crosses && hz >= frequenciesHz[first] && hz <= frequenciesHz[last])) hz = plainHz;
  const hzPerDb = 1 / Math.abs(curve.slopeAt(hz));
  // At the middle of a fitted parabola, the variance is 9/4 of that of a mean.
  return { hz, hzPerDb, noiseHz: (1.5 * sigmaDb * hzPerDb) / Math.sqrt(count) };
}
