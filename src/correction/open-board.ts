// Feeds that end open, on a board with no part: each one's echo gives its delay and its loss.
import { complex, distance, magnitude, multiply, polar } from '../network/complex.js';
import { fitCurves } from '../network/linear-fit.js';
import type { Network } from '../network/network.js';
import { mean } from '../network/numeric.js';
import { localRms, spanOf } from '../network/sweep.js';
import { phaseOf, reciprocalTwoPort, traceOf } from '../network/trace.js';
import { errorOf, repeatability, type Halves } from './fixture.js';
import { refuse, typicalSize, unlessAsNamed, type Standard } from './standards.js';

const MIN_POINTS = 3;
const MIN_ECHO = 0.3;
/** An open end also radiates, and that passes for loss of the feed: up to about this share of it. */
const RADIATED_SHARE = 0.25;
/** An open end's fringing field makes a feed look about this much longer. */
const FRINGE_SECONDS = 2e-12;

/** With fewer ripples than this over the sweep, a launch's mismatch passes for delay. */
const MIN_RIPPLES = 1.5;
const LAUNCH_SECONDS = 45e-12;

/** That of an ordinary SMA launch, for where the ripple cannot tell: 21 dB at 6 GHz. */
function usualMismatch(hz: number): number {
  return Math.min(0.2, 0.02 + (0.012 * hz) / 1e9);
}

interface Feed {
  readonly delaySeconds: number;
  readonly half: Network;
  readonly lossNepers: readonly number[];
  /** What a matched line leaves unexplained of the echo. */
  readonly ripple: readonly number[];
}

/** Each standard is a one-port, all on one sweep. */
export function openHalves(opens: readonly Standard[], asNamed?: boolean): Halves {
  const warnings = opens.flatMap((open) => unlessAsNamed(asNamed, () => requireOpen(open)));
  const feeds = opens.map(feedOf);
  const { frequenciesHz } = opens[0].network;
  const overFeeds = (value: (feed: Feed) => number): number => mean(feeds.map(value));
  const ripples = Array.from(frequenciesHz, (_, k) =>
    Math.sqrt(overFeeds(({ ripple }) => ripple[k] ** 2)),
  );
  const [lowHz, highHz] = spanOf(frequenciesHz);
  const showsRipple = feeds.every(
    ({ delaySeconds }) => 2 * (delaySeconds - LAUNCH_SECONDS) * (highHz - lowHz) >= MIN_RIPPLES,
  );
  // The launch's own reflection stays in the data. It shows twice in the ripple: from outside, and from inside.
  const mismatch = localRms(frequenciesHz, ripples, 1 / 6).map((ripple, k) =>
    Math.hypot(
      repeatability(frequenciesHz[k]),
      ripple / Math.SQRT2,
      showsRipple ? 0 : usualMismatch(frequenciesHz[k]),
    ),
  );
  return {
    method: 'open',
    description: "open feeds, for delay and loss only; the launches' mismatch stays in the data",
    halves: feeds.map(({ half }) => half),
    error: {
      ...errorOf(
        frequenciesHz,
        mismatch.map((size) => size / 2),
        mismatch,
      ),
      levelNepers: mismatch.map(
        (_, k) => RADIATED_SHARE * overFeeds(({ lossNepers }) => Math.abs(lossNepers[k])),
      ),
      phaseRad: mismatch.map((size, k) =>
        Math.hypot(size / 2, 2 * Math.PI * frequenciesHz[k] * FRINGE_SECONDS),
      ),
    },
    warnings,
  };
}

function requireOpen(open: Standard): void {
  const { network } = open;
  if (typicalSize(network, 0, 0) < MIN_ECHO) {
    refuse(
      open,
      'it is given as open feeds, but it hardly reflects. Measure the board with no part on it.',
    );
  }
  const { atZeroRad } = phaseOf(network.frequenciesHz, traceOf(network, 0, 0));
  if (Math.abs(atZeroRad) > (2 * Math.PI) / 3) {
    refuse(open, 'it is given as open feeds, but its phase is that of a short. Check the file.');
  }
}

function feedOf(open: Standard): Feed {
  const { network } = open;
  const { frequenciesHz } = network;
  if (frequenciesHz.length < MIN_POINTS)
    refuse(open, `an open feed needs ${MIN_POINTS} points or more.`);
  const echo = traceOf(network, 0, 0);
  const { radians, delaySeconds } = phaseOf(frequenciesHz, echo);
  const ratios = Array.from(frequenciesHz, (hz) => hz / spanOf(frequenciesHz)[1]);
  const [radiansAtTop] = fitCurves([ratios], radians);
  // Copper loses as √f, and the substrate as f.
  const [copper, substrate] = fitCurves(
    [ratios.map(Math.sqrt), ratios],
    echo.map((value) => -Math.log(magnitude(value))),
  );
  const lossNepers = ratios.map((ratio) => (copper * Math.sqrt(ratio) + substrate * ratio) / 2);
  const passes = ratios.map((ratio, k) =>
    polar(Math.exp(-lossNepers[k]), (radiansAtTop * ratio) / 2),
  );
  return {
    half: reciprocalTwoPort(frequenciesHz, network.referenceOhms[0], (_, k) => [
      complex(0),
      passes[k],
      complex(0),
    ]),
    delaySeconds: delaySeconds / 2,
    lossNepers,
    ripple: passes.map((pass, k) => distance(multiply(pass, pass), echo[k]) / magnitude(pass) ** 2),
  };
}
