// Where a fit starts. Both searches are exhaustive, as a fit only finds the minimum nearest to it.
import type { Device } from '../network/network.js';
import type { Feeds } from './feeds.js';
import { samplesOf, type Samples } from './samples.js';

export interface Rough {
  /** The part's frequencies over the device's. */
  readonly stretch: number;
  readonly feeds: Feeds;
}

/** A feed's phase at the middle frequency is sought from −10 to 80 rad: some 12 wavelengths. */
const FIRST_RAD = -10;
const STEP_RAD = 0.1;
const MAX_STEPS = 900;

/** The stretch comes from magnitudes alone, which a delay does not change. */
export function roughAlignment(samples: Samples, device: Device): Rough {
  const size = (values: Float64Array, i: number): number =>
    Math.sqrt(values[i] ** 2 + values[i + 1] ** 2);
  const trials = Array.from({ length: 25 }, (_, k) => {
    const stretch = 1.03 ** (k - 12);
    const { values } = samplesOf(device(samples.frequenciesHz.map((hz) => hz / stretch)), samples);
    let distance = 0;
    for (let i = 0; i < values.length; i += 2)
      distance += Math.abs(size(values, i) - size(samples.values, i));
    return { stretch, values, distance };
  });
  const { stretch, values } = trials.reduce((a, b) => (b.distance < a.distance ? b : a));
  return { stretch, feeds: [...feedPhasesRad(samples, values), 0] };
}

/** The phases that best line the data up with the model, for one line's two ports at a time. */
function feedPhasesRad(samples: Samples, model: Float64Array): number[] {
  const { frequenciesHz, middleHz, terms } = samples;
  // A longer feed would turn a whole cycle between points, and pass for a short one.
  const spacingHz =
    (frequenciesHz[frequenciesHz.length - 1] - frequenciesHz[0]) / (frequenciesHz.length - 1);
  const steps = Math.min(MAX_STEPS, Math.floor((0.9 * Math.PI * middleHz) / spacingHz / STEP_RAD));
  const tables = terms.map((_, k) => agreement(samples, model, k, 2 * steps));
  const unmeasured = new Float64Array(2 * steps);
  const table = (row: number, column: number): Float64Array =>
    tables[terms.findIndex((term) => term[0] === row && term[1] === column)] ?? unmeasured;
  const found: number[] = [];
  for (const port of [0, 2]) {
    const [near, far] = [port, port + 1].map((own) => {
      const [reflection, toFound] = [table(own, own), found.map((_, other) => table(own, other))];
      return Float64Array.from({ length: steps }, (_, a) =>
        found.reduce((sum, b, other) => sum + toFound[other][a + b], reflection[2 * a]),
      );
    });
    const through = table(port + 1, port);
    let [best, most] = [[0, 0], -Infinity];
    for (let a = 0; a < steps; a++) {
      for (let b = 0; b < steps; b++) {
        const score = near[a] + far[b] + through[a + b];
        if (score > most) [best, most] = [[a, b], score];
      }
    }
    found.push(...best);
  }
  return found.map((step) => FIRST_RAD + step * STEP_RAD);
}

/** One term's correlation with the model, for each sum of its two ports' steps. */
function agreement(
  samples: Samples,
  model: Float64Array,
  term: number,
  length: number,
): Float64Array {
  const { frequenciesHz, middleHz, terms, values, weights } = samples;
  const scores = new Float64Array(length);
  frequenciesHz.forEach((hz, point) => {
    const at = (point * terms.length + term) * 2;
    const ratio = hz / middleHz;
    const size =
      weights[term] ** 2 *
      Math.hypot(values[at], values[at + 1]) *
      Math.hypot(model[at], model[at + 1]);
    const firstRad =
      Math.atan2(values[at + 1], values[at]) -
      Math.atan2(model[at + 1], model[at]) +
      2 * FIRST_RAD * ratio;
    // cos(x + d) = 2 cos d cos x − cos(x − d)
    const twiceCos = 2 * Math.cos(STEP_RAD * ratio);
    let before = size * Math.cos(firstRad - STEP_RAD * ratio);
    let now = size * Math.cos(firstRad);
    for (let n = 0; n < length; n++) {
      scores[n] += now;
      const next = twiceCos * now - before;
      before = now;
      now = next;
    }
  });
  return scores;
}
