// The delay at each port that best turns a model's phases into a part's.
import { angleRad, conjugate, magnitude, multiply } from '../../network/complex.js';
import { fitCurves } from '../../network/linear-fit.js';
import { valueAt, type Network, type Term } from '../../network/network.js';
import { isGap, spanOf } from '../../network/sweep.js';
import { bestBy, midHz } from '../../parts/guess-tools.js';

/** One term of the part times the conjugate of the model's. Its angle is what the delays must explain. */
interface Product {
  readonly term: Term;
  readonly sizes: Float64Array;
  readonly radians: Float64Array;
}

/** What one term says of the sum of its two ports' delays, and how much that counts. */
interface DelaySum {
  readonly term: Term;
  readonly ps: number;
  readonly weight: number;
}

const RAD_PER_HZ_PS = 2 * Math.PI * 1e-12;
/** The phase repeats with each cycle, so a cycle to each side is searched, in this many steps. */
const STEPS_PER_CYCLE = 12;
const ROUNDS = 8;

function productOf(part: Network, model: Network, term: Term): Product {
  const values = Array.from(part.frequenciesHz, (_, point) =>
    multiply(valueAt(part, point, ...term), conjugate(valueAt(model, point, ...term))),
  );
  return {
    term,
    sizes: Float64Array.from(values, magnitude),
    radians: Float64Array.from(values, angleRad),
  };
}

/** Where the sums leave it open, the ports get equal shares. */
function sharedOut(sums: readonly DelaySum[], ports: number): number[] {
  const total = sums.reduce((sum, { weight }) => sum + weight, 0);
  const indices = Array.from({ length: ports }, (_, k) => k);
  const curves = indices.map((port) => [
    ...sums.map(({ term }) => Number(term[0] === port) + Number(term[1] === port)),
    ...indices.map((k) => Number(k === port) - 1 / ports),
  ]);
  const weights = [...sums.map(({ weight }) => weight / total), ...indices.map(() => 1e-7)];
  return fitCurves(curves, [...sums.map(({ ps }) => ps), ...indices.map(() => 0)], weights).map(
    (ps) => ps || 0,
  );
}

/** From the turn between neighbouring points, which needs no unwrapping. */
function bySlope({ term, sizes, radians }: Product, frequenciesHz: Float64Array): DelaySum {
  let [turned, weight] = [0, 0];
  for (let i = 1; i < sizes.length; i++) {
    const size = isGap(frequenciesHz, i) ? 0 : Math.min(sizes[i - 1], sizes[i]);
    const turnRad = radians[i] - radians[i - 1];
    turned += size * (turnRad - 2 * Math.PI * Math.round(turnRad / (2 * Math.PI)));
    weight += size * (frequenciesHz[i] - frequenciesHz[i - 1]);
  }
  return { term, ps: -turned / (RAD_PER_HZ_PS * weight) || 0, weight };
}

/** A Gauss-Newton step: the further delay that would take out the angle that is left. */
function byAngleLeft(
  { term, sizes, radians }: Product,
  frequenciesHz: Float64Array,
  delaysPs: readonly number[],
): DelaySum {
  const ps = delaysPs[term[0]] + delaysPs[term[1]];
  let [pull, weight] = [0, 0];
  for (let i = 0; i < sizes.length; i++) {
    const radPerPs = RAD_PER_HZ_PS * frequenciesHz[i];
    pull -= sizes[i] * radPerPs * Math.sin(radians[i] + radPerPs * ps);
    weight += sizes[i] * radPerPs ** 2;
  }
  return { term, ps: pull / weight || 0, weight };
}

/** The squared distance between the part and the delayed model falls as this rises. */
function agreement(
  products: readonly Product[],
  frequenciesHz: Float64Array,
  delaysPs: readonly number[],
): number {
  let sum = 0;
  for (const { term, sizes, radians } of products) {
    const radPerHz = RAD_PER_HZ_PS * (delaysPs[term[0]] + delaysPs[term[1]]);
    for (let i = 0; i < sizes.length; i++)
      sum += sizes[i] * Math.cos(radians[i] + radPerHz * frequenciesHz[i]);
  }
  return sum;
}

/** One way, in ps. The two networks have the same points, and a phase in each of these terms. */
export function fitDelaysPs(part: Network, model: Network, terms: readonly Term[]): number[] {
  const { frequenciesHz, ports } = part;
  const products = terms.map((term) => productOf(part, model, term));
  const stepPs = 1e12 / (STEPS_PER_CYCLE * midHz(spanOf(frequenciesHz)));
  const stepsPs = Array.from(
    { length: 2 * STEPS_PER_CYCLE + 1 },
    (_, k) => (k - STEPS_PER_CYCLE) * stepPs,
  ).sort((a, b) => Math.abs(a) - Math.abs(b));
  const refined = (startPs: number[]): number[] => {
    let delaysPs = startPs;
    for (let round = 0; round < ROUNDS; round++) {
      const morePs = sharedOut(
        products.map((own) => byAngleLeft(own, frequenciesHz, delaysPs)),
        ports,
      );
      delaysPs = delaysPs.map((ps, port) => ps + morePs[port]);
    }
    return delaysPs;
  };
  const searched = (startPs: number[]): number[] =>
    startPs.reduce((delaysPs, _, port) => {
      const own = products.filter(({ term }) => term.includes(port));
      const trials = stepsPs.map((ps) => delaysPs.with(port, delaysPs[port] + ps));
      return bestBy(trials, (trial) => agreement(own, frequenciesHz, trial)) ?? delaysPs;
    }, startPs);
  const bySlopes = sharedOut(
    products.map((own) => bySlope(own, frequenciesHz)),
    ports,
  );
  const fits = [bySlopes.map(() => 0), bySlopes, searched(bySlopes)].map(refined);
  return bestBy(fits, (delaysPs) => agreement(products, frequenciesHz, delaysPs)) ?? bySlopes;
}
