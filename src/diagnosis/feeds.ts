// What lies between the analyzer and the board in a fit: matched feeds, or feeds with launches.
import { attachAt, embed, inverseOf } from '../network/cascade.js';
import { add, complex, multiply, polar } from '../network/complex.js';
import type { Network } from '../network/network.js';
import { reciprocalTwoPort } from '../network/trace.js';
import { remembering } from './remembering.js';
import type { Grid } from './samples.js';

/**
 * Each port's one-way phase at the middle frequency, then the loss there of any one feed, in nepers.
 * With launches, what they share follows, and then the three terms of each port's own reflection.
 */
export type Feeds = readonly number[];

/** Any delay is as likely as another; a feed's loss is some tenths of a dB. */
const MATCHED_SPREADS = [1000, 1000, 1000, 1000, 0.1];
/**
 * The substrate's loss; the feeds' dispersion, from the substrate and from their shape; the launch's
 * place; the feeds' own reflection; and the two parts of an echo from the connector's mating face.
 */
const SHARED_SPREADS = [0.1, 0.02, 0.02, 1, 0.03, 0.01, 0.01];
const OWN_SPREADS = [0.2, 0.1, 0.05];
const FIRST_OWN = MATCHED_SPREADS.length + SHARED_SPREADS.length;
const ALL_SPREADS = [
  ...MATCHED_SPREADS,
  ...SHARED_SPREADS,
  ...[0, 1, 2, 3].flatMap(() => OWN_SPREADS),
];
/** One way, from the calibration plane to the board's edge, in an SMA connector. */
const LAUNCH_SECONDS = 45e-12;

export function feedSpreads(feeds: Feeds): number[] {
  return ALL_SPREADS.slice(0, feeds.length);
}

export function hasLaunches(feeds: Feeds): boolean {
  return feeds.length > MATCHED_SPREADS.length;
}

/** Whether the way to the input is long enough to hold a connector, as that of an EM run is not. */
export function hasRoomForLaunches({ middleHz, removedSeconds }: Grid, feeds: Feeds): boolean {
  return feeds[0] / (2 * Math.PI * middleHz) + removedSeconds[0] > 1.5 * LAUNCH_SECONDS;
}

/** The same feeds, with launches that a fit can then shape. */
export function withLaunches(feeds: Feeds): Feeds {
  return ALL_SPREADS.map((_, k) => feeds.at(k) ?? 0);
}

export function ownTerms(feeds: Feeds, port: number): Feeds {
  return feeds.slice(FIRST_OWN + port * OWN_SPREADS.length).slice(0, OWN_SPREADS.length);
}

export function withOwnTerms(feeds: Feeds, port: number, terms: Feeds): Feeds {
  return feeds.toSpliced(FIRST_OWN + port * OWN_SPREADS.length, terms.length, ...terms);
}

/** The parts of a feed's loss at the middle frequency. */
export function lossIndices(feeds: Feeds): number[] {
  return hasLaunches(feeds) ? [4, 5] : [4];
}

/**
 * One port's launch and feed. The launch is a lossless echo of any shape, as a series in jω; the
 * feed is a line whose impedance may be off. Delay that alignment has removed is taken off outside.
 */
export function feedHalf(
  grid: Pick<Grid, 'frequenciesHz' | 'middleHz' | 'removedSeconds'>,
  feeds: Feeds,
  port: number,
): Network {
  const [copper, substrate, falling, rising, place, step, faceRe, faceIm] = feeds.slice(4);
  const [first, second, third] = ownTerms(feeds, port);
  const removedRad = 2 * Math.PI * grid.middleHz * grid.removedSeconds[port];
  const launchRad = 2 * Math.PI * grid.middleHz * LAUNCH_SECONDS * (1 + place);
  const lineRad = feeds[port] + removedRad - launchRad;
  const ratios = grid.frequenciesHz.map((hz) => hz / grid.middleHz);
  const half = reciprocalTwoPort(grid.frequenciesHz, 1, () => [
    complex(-step),
    complex(Math.sqrt(1 - step ** 2)),
    complex(step),
  ]);
  const launch = reciprocalTwoPort(grid.frequenciesHz, 1, (_, k) => {
    const x = ratios[k];
    const [re, im] = [step + second * x ** 2, first * x + third * x ** 3];
    const passes = 1 / Math.sqrt(1 + re * re + im * im);
    const outerRad = (removedRad - launchRad) * x;
    const innerRad = -lineRad * x * (1 + falling * Math.log(x) + rising * (x * x - 1));
    const gain = Math.exp(-copper * Math.sqrt(x) - substrate * x);
    const [size, rad] = [Math.sqrt(re * re + im * im) * passes, Math.atan2(im, re)];
    return [
      add(
        polar(size, rad + 2 * outerRad),
        multiply(complex(faceRe, faceIm * x), polar(1, 2 * removedRad * x)),
      ),
      polar(passes * gain, outerRad + innerRad),
      polar(-size * gain ** 2, 2 * innerRad - rad),
    ];
  });
  return embed(half, [launch, null]);
}

// Most steps of a fit leave most of the launches as they were.
const knownHalves = new WeakMap<Grid, ((key: readonly number[]) => Network)[]>();

function halvesOf(grid: Grid, feeds: Feeds): Network[] {
  const ports = [0, 1, 2, 3];
  const known =
    knownHalves.get(grid) ?? ports.map((port) => remembering((own) => feedHalf(grid, own, port)));
  knownHalves.set(grid, known);
  const isOthers = (port: number, k: number): boolean =>
    k < 4
      ? k !== port
      : k >= FIRST_OWN && Math.floor((k - FIRST_OWN) / OWN_SPREADS.length) !== port;
  return ports.map((port) => known[port](feeds.map((value, k) => (isOthers(port, k) ? 0 : value))));
}

/** A term that was not measured is taken from its mirror image. */
function behindHalves(
  grid: Grid,
  values: Float64Array,
  halves: readonly Network[],
  result: Float64Array,
): Float64Array {
  const { terms } = grid;
  const sources = Array.from({ length: 16 }, (_, cell) => {
    const [i, j] = [cell >> 2, cell & 3];
    const own = terms.findIndex(
      ([row, column]) => row === Math.max(i, j) && column === Math.min(i, j),
    );
    return own >= 0 ? own : terms.findIndex(([row, column]) => (row ^ column) === (i ^ j));
  });
  const cells = terms.map(([row, column]) => (row * 4 + column) * 2);
  const s = new Float64Array(32);
  for (let point = 0; point < grid.frequenciesHz.length; point++) {
    const base = point * terms.length * 2;
    for (let cell = 0; cell < 16; cell++) {
      s[2 * cell] = sources[cell] < 0 ? 0 : values[base + 2 * sources[cell]];
      s[2 * cell + 1] = sources[cell] < 0 ? 0 : values[base + 2 * sources[cell] + 1];
    }
    for (let port = 0; port < 4; port++) attachAt(s, 0, 4, port, halves[port].s, point * 8);
    for (let k = 0; k < cells.length; k++) {
      result[base + 2 * k] = s[cells[k]];
      result[base + 2 * k + 1] = s[cells[k] + 1];
    }
  }
  return result;
}

export function throughFeeds(
  grid: Grid,
  values: Float64Array,
  feeds: Feeds,
  result: Float64Array = new Float64Array(values.length),
): Float64Array {
  return hasLaunches(feeds)
    ? behindHalves(grid, values, halvesOf(grid, feeds), result)
    : throughMatched(grid, values, feeds, result);
}

export function withoutFeeds(grid: Grid, values: Float64Array, feeds: Feeds): Float64Array {
  const result = new Float64Array(values.length);
  return hasLaunches(feeds)
    ? behindHalves(grid, values, halvesOf(grid, feeds).map(inverseOf), result)
    : throughMatched(
        grid,
        values,
        feeds.map((value) => -value),
        result,
      );
}

/** The values as seen through matched feeds, whose loss grows as √f. Negated feeds remove them. */
function throughMatched(
  grid: Grid,
  values: Float64Array,
  feeds: Feeds,
  result: Float64Array,
): Float64Array {
  const [cos, sin] = [new Float64Array(4), new Float64Array(4)];
  let at = 0;
  for (const hz of grid.frequenciesHz) {
    const ratio = hz / grid.middleHz;
    const gain = Math.exp(-feeds[4] * Math.sqrt(ratio));
    for (let port = 0; port < 4; port++) {
      cos[port] = gain * Math.cos(feeds[port] * ratio);
      sin[port] = -gain * Math.sin(feeds[port] * ratio);
    }
    for (let k = 0; k < grid.terms.length; k++, at += 2) {
      const i = grid.terms[k][0];
      const j = grid.terms[k][1];
      const re = cos[i] * cos[j] - sin[i] * sin[j];
      const im = cos[i] * sin[j] + sin[i] * cos[j];
      result[at] = values[at] * re - values[at + 1] * im;
      result[at + 1] = values[at] * im + values[at + 1] * re;
    }
  }
  return result;
}
