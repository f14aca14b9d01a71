import path from 'node:path';
import { loadNetwork } from '../../src/io/networks.js';
import { loadPlan } from '../../src/io/plans.js';
import { boardDevice, feedOn } from '../../src/model/board.js';
import { linearSweepHz } from '../../src/network/network.js';
import { gaussian, seededRandom } from '../../src/network/random.js';
import { addDelays } from '../../src/network/transform.js';
import { ROOT } from '../support/cli.js';

export const LOW = loadPlan('prototype-0p9-1p8');
export const HIGH = loadPlan('prototype-2p4-5p8');

export const sweepOf = ({ sweep }, points = 101) =>
  linearSweepHz(sweep.startHz, sweep.stopHz, points);

/** The feeds stay as drawn, whatever the laminate. */
const FEED_MM = feedOn(LOW.board, 50).widthMm;

/** The plan's board with some changes, by our own model. */
export function built(plan, changes = {}, points = 101) {
  return boardDevice({ ...plan.board, feedWidth: FEED_MM, ...changes }, 50)(sweepOf(plan, points));
}

export const FEEDS_SECONDS = [140e-12, 155e-12, 148e-12, 162e-12];

/** Behind unequal feeds, with Gaussian noise on every real and imaginary part. */
export function measured(network, sigma, seed = 1) {
  const random = seededRandom(seed);
  const fed = addDelays(network, FEEDS_SECONDS);
  return { ...fed, s: fed.s.map((value) => value + sigma * gaussian(random)) };
}

export const emFile = (name) => path.join(ROOT, `measurements/prototype-${name}_em-simulated.s4p`);
export const em = (name) => loadNetwork(emFile(name)).network;
export const faultFile = (name) =>
  path.join(ROOT, `measurements/faults/prototype-${name}_em-simulated.s4p`);
export const fault = (name) => loadNetwork(faultFile(name)).network;
