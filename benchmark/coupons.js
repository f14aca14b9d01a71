// How often the intervals of a 2x-thru hold, and how wide they are, from a narrow sweep to a whole one.
// The simulated feeds are lumped circuits that the fit has no model of. The measured thrus come from ../shared.
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { buildFixture } from '../dist/src/correction/build-fixture.js';
import { termError } from '../dist/src/correction/removal-error.js';
import { removeFixture } from '../dist/src/correction/remove.js';
import { loadNetwork } from '../dist/src/index.js';
import { embed } from '../dist/src/network/cascade.js';
import * as z from '../dist/src/network/complex.js';
import { linearSweepHz, valueAt } from '../dist/src/network/network.js';
import { median } from '../dist/src/network/numeric.js';
import { gaussian, seededRandom } from '../dist/src/network/random.js';
import { reciprocalTwoPort } from '../dist/src/network/trace.js';
import { crop } from '../dist/src/network/transform.js';

const TRIALS = Number(process.argv[2] ?? 200);
const SPANS = [0.02, 0.05, 0.1, 0.2, 0.5, 1];
const NOISE = 1e-4;

const line = (hz, seconds, ohms, tangent = 0) =>
  reciprocalTwoPort(hz, 50, (f) => {
    const rad = 2 * Math.PI * f * seconds * (1 + (tangent && 0.002 * f) / 1e9);
    const pass = z.exp(z.complex((-rad * tangent) / 2, -rad));
    const step = (ohms - 50) / (ohms + 50);
    const twice = z.multiply(pass, pass);
    const loop = z.subtract(z.ONE, z.scale(twice, step ** 2));
    const echo = z.divide(z.scale(z.subtract(z.ONE, twice), step), loop);
    return [echo, z.divide(z.scale(pass, 1 - step ** 2), loop), echo];
  });
const lumped = (hz, seconds, sign) =>
  reciprocalTwoPort(hz, 50, (f) => {
    const x = z.complex(0, Math.PI * f * seconds);
    const echo = z.divide(z.scale(x, sign), z.add(z.ONE, x));
    return [echo, z.divide(z.ONE, z.add(z.ONE, x)), echo];
  });
const series = (hz, nH) => lumped(hz, (nH * 1e-9) / 50, 1);
const shunt = (hz, pF) => lumped(hz, pF * 1e-12 * 50, -1);
const cascade = (parts) => parts.reduceRight((rest, first) => embed(rest, [first, null]));

const KINDS = ['neck', 'pad', 'via', 'adapter', 'plain'];

/** A coupon and a board whose feeds differ by anything within the default tolerance, and whose launches all differ. */
function simulated(random, share, kind) {
  const between = (low, high) => low + (high - low) * random();
  const topHz = between(3e9, 10e9);
  const startHz = between(0.01, Math.max(0.01, 1 - share)) * topHz;
  const hz = linearSweepHz(startHz, startHz + share * topHz, 121);
  const [pF, nH, ohms] = [between(0.03, 0.25), between(0.05, 0.6), between(46, 54)];
  const [seconds, tangent, place] = [between(80e-12, 350e-12), between(0.002, 0.02), random()];
  const [coaxSeconds, size] = [between(30e-12, 55e-12), between(0.3, 1)];
  const only = (own, parts) => (own === kind ? parts : []);
  const feed = (ownOhms, ownTangent, extraSeconds) =>
    cascade([
      ...only('adapter', [line(hz, 30e-12, 50), shunt(hz, 0.04 * size), line(hz, 70e-12, 51)]),
      line(hz, coaxSeconds, 50),
      shunt(hz, pF + 0.005 * gaussian(random)),
      series(hz, nH + 0.012 * gaussian(random)),
      line(hz, seconds * place, ownOhms, ownTangent),
      ...only('via', [series(hz, 0.4 * size), shunt(hz, 0.08 * size)]),
      line(hz, seconds * (1 - place) + extraSeconds, ownOhms, ownTangent),
      ...only('neck', [line(hz, 10e-12 * size, 70)]),
      ...only('pad', [shunt(hz, 0.12 * size)]),
    ]);
  const noisy = (network) => ({
    ...network,
    s: network.s.map((value) => value + NOISE * gaussian(random)),
  });
  const thru = embed(line(hz, 0, 50), [feed(ohms, tangent, 0), feed(ohms, tangent, 0)]);
  const fixture = fixtureOf(noisy(thru));
  const { impedance, loss, length } = fixture.tolerance;
  const off = (percent) => 1 + (between(-1, 1) * percent) / 100;
  const own = [ohms * off(impedance), tangent * off(loss)];
  const feeds = [0, 1].map(() => feed(...own, between(-1, 1) * length * 6e-12));
  const truth = partOn(hz, random);
  return { fixture, truth, board: noisy(embed(truth, feeds)) };
}

/** From a matched line to one that reflects half of the wave. */
const partOn = (hz, random) =>
  line(hz, (50 + 200 * random()) * 1e-12, random() < 0.5 ? 50 : 28 + 50 * random(), 0.01);

const fixtureOf = (network, tolerance) =>
  buildFixture({ thru: 'thru', tolerance }, () => ({ network, sha256: '' }), null);

const shared = (name) =>
  loadNetwork(fileURLToPath(new URL(`../../shared/fixtures/microstrip/${name}`, import.meta.url)))
    .network;
/** Steps of 5 MHz are as fine as a coupon needs. */
const everyFifth = (network) => ({
  ...network,
  frequenciesHz: network.frequenciesHz.filter((_, point) => point % 5 === 0),
  s: network.s.filter((_, i) => (i >> 3) % 5 === 0),
});
const [short, long, stepped] = ['thru_100', 'thru_200', 'stepped_140'].map((name) =>
  everyFifth(shared(`${name}.s2p`)),
);
const SAME_FEEDS = { impedance: 0, loss: 0, length: 0 };
/** The truth is what the gate makes of the whole sweep, 1 MHz to 10 GHz. */
const MEASURED = [
  [short, long],
  [short, stepped],
  [long, null],
].map(([thru, board]) => {
  const whole = fixtureOf(thru, SAME_FEEDS);
  const own = board ?? embed(line(thru.frequenciesHz, 100e-12, 50), whole.halves);
  return { thru, board: own, truth: removeFixture(own, whole).network };
});

/** The board is the same in both, so no tolerance widens these. */
function measured(random, share, k) {
  const startHz = 0.1e9 + random() * 9.9e9 * (1 - share);
  const cut = (network) => crop(network, startHz, startHz + share * 9.9e9);
  const { thru, board, truth } = MEASURED[k % MEASURED.length];
  return { fixture: fixtureOf(cut(thru), SAME_FEEDS), board: cut(board), truth: cut(truth) };
}

/** At 20 points: whether the interval of each magnitude holds, its half-width, and the error. */
function scored({ fixture, board, truth }) {
  const { network, error } = removeFixture(board, fixture);
  const count = network.frequenciesHz.length;
  return [0, 1].map((row) => {
    const { along } = termError(network, error, row, 0);
    return Array.from({ length: 20 }, (_, k) => {
      const point = Math.floor(((k + 0.5) * count) / 20);
      const [found, real] = [network, truth].map((own) => z.magnitude(valueAt(own, point, row, 0)));
      return { miss: Math.abs(found - real), reach: along(point) };
    });
  });
}

function summary(trials) {
  return ['S11', 'S21']
    .map((name, term) => {
      const all = trials.flatMap((trial) => trial[term]);
      const held = (100 * all.filter(({ miss, reach }) => miss <= reach).length) / all.length;
      const usual = (key) => median(all.map((one) => one[key])).toFixed(3);
      return `|${name}| holds ${held.toFixed(1)} %, ±${usual('reach')}, off by ${usual('miss')}`;
    })
    .join('; ');
}

const random = seededRandom(Number(process.argv[3] ?? 1));
const byKind = KINDS.map(() => []);
console.log(`Simulated feeds, ${TRIALS} at each span; widths and errors are medians`);
for (const share of SPANS) {
  const trials = Array.from({ length: TRIALS }, (_, k) =>
    scored(simulated(random, share, KINDS[k % KINDS.length])),
  );
  trials.forEach((trial, k) => byKind[k % KINDS.length].push(trial));
  console.log(`  ${100 * share} %: ${summary(trials)}`);
}
KINDS.forEach((kind, k) => console.log(`  ${kind}: ${summary(byKind[k])}`));
console.log('Measured thrus');
for (const share of SPANS) {
  const count = share === 1 ? MEASURED.length : Math.ceil(TRIALS / 4);
  const trials = Array.from({ length: count }, (_, k) => scored(measured(random, share, k)));
  console.log(`  ${100 * share} %: ${summary(trials)}`);
}
