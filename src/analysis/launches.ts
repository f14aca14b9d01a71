// Signs of launches and feed lines that are still in the data: delay, loss and the connector's echo.
import { launchEcho } from '../correction/launch-echo.js';
import { hasTerm } from '../correction/standards.js';
import type { Aligned } from '../correction/steps.js';
import type { Warning } from '../network/errors.js';
import { linearSweepHz, offsetOf, type Network } from '../network/network.js';
import { mean } from '../network/numeric.js';
import { covers, type RangeHz } from '../network/sweep.js';
import { indexRange } from '../network/transform.js';
import { toDb } from '../network/units.js';
import { planDevice } from '../plan/model.js';
import { type Plan } from '../plan/plan.js';
import { wholeModel, type BandReference } from './reference.js';

/** What one band shows of the way from the input to the output. */
interface Path {
  readonly delaySeconds: number;
  /** Of all the power that goes into the input. */
  readonly lossDb: number;
}

const MIN_POINTS = 5;
const MODEL_POINTS = 41;
/** A part's own delay differs from the model's by less: so much a port, or this share of the whole. */
const OWN_DELAY = { seconds: 40e-12, share: 0.15 };
/** A port extension leaves these, and less of either does little harm. */
const MAX_LOSS_DB = 0.3;
const MAX_ECHO = 0.03;

function pathOver(network: Network, range: RangeHz): Path | null {
  const { frequenciesHz, s, ports } = network;
  const [from, to] = indexRange(frequenciesHz, ...range);
  if (to - from < MIN_POINTS || !hasTerm(network, 1, 0)) return null;
  let [radians, power] = [0, 0];
  for (let point = from + 1; point < to; point++) {
    const [a, b] = [offsetOf(ports, point - 1, 1, 0), offsetOf(ports, point, 1, 0)];
    radians += Math.atan2(s[a] * s[b + 1] - s[a + 1] * s[b], s[a] * s[b] + s[a + 1] * s[b + 1]);
    for (let row = 0; row < ports; row++) {
      const at = offsetOf(ports, point, row, 0);
      power += s[at] ** 2 + s[at + 1] ** 2;
    }
  }
  return {
    delaySeconds: -radians / (2 * Math.PI * (frequenciesHz[to - 1] - frequenciesHz[from])),
    lossDb: -toDb(Math.sqrt(power / (to - from - 1))),
  };
}

// The parts of a lot share one model.
const modelPaths = new WeakMap<BandReference, Path | null>();

function modelPath(plan: Plan, reference: BandReference): Path | null {
  const { nominalRange } = reference;
  if (!modelPaths.has(reference)) {
    const model = planDevice(plan)(linearSweepHz(...nominalRange, MODEL_POINTS));
    modelPaths.set(reference, pathOver(model, nominalRange));
  }
  return modelPaths.get(reference) ?? null;
}

export function launchWarnings({ network, alignment, error }: Aligned, plan: Plan): Warning[] {
  const excesses = wholeModel(plan).flatMap((reference) => {
    const [own, model] = [pathOver(network, reference.nominalRange), modelPath(plan, reference)];
    if (!own || !model || !covers(network.frequenciesHz, reference.nominalRange)) return [];
    return {
      feedSeconds: (own.delaySeconds - model.delaySeconds) / 2,
      ownSeconds: Math.max(OWN_DELAY.seconds, OWN_DELAY.share * model.delaySeconds),
      lossDb: own.lossDb - model.lossDb,
    };
  });
  if (excesses.length === 0) return [];
  const isFeed = (sign: number, removedSeconds: number): boolean =>
    excesses.every(
      ({ feedSeconds, ownSeconds }) => sign * (feedSeconds + removedSeconds) > ownSeconds,
    );
  const feedSeconds = mean(excesses.map((band) => band.feedSeconds));
  const picoseconds = (seconds: number): string => `${Math.abs(seconds * 1e12).toFixed(0)} ps`;
  // Only a fixture from coupons has an error, and it is meant to reach right up to the part.
  if (error) {
    const message = `The fixture does not fit this board: the board's feeds are about ${picoseconds(feedSeconds)} ${feedSeconds > 0 ? 'longer' : 'shorter'} than the coupon's. A thru must be two of the board's own feeds, back to back.`;
    return isFeed(1, 0) || isFeed(-1, 0) ? [{ code: 'fixture-mismatch', message }] : [];
  }
  const removedSeconds = mean(alignment.portExtensionSeconds.slice(0, 2));
  if (!isFeed(1, removedSeconds)) return [];
  const lossDb = Math.max(...excesses.map((band) => band.lossDb));
  const echo =
    launchEcho(network, 0, alignment.portExtensionSeconds[0], feedSeconds + removedSeconds) ?? 0;
  const signs = [
    isFeed(1, 0) && `about ${picoseconds(feedSeconds)} more delay at each port than the model has`,
    lossDb > MAX_LOSS_DB && `up to ${lossDb.toFixed(1)} dB more loss`,
    echo > MAX_ECHO &&
      `ripple from an echo ${(-toDb(echo)).toFixed(0)} dB down at the input's connector`,
  ].filter(Boolean);
  const message = `The data shows launches or feed lines: ${signs.join('; ')}. They are judged as if they were the part. To take them out, measure a 2x-thru (two of the board's feeds back to back), and give it as "fixture: { thru: thru.s2p }" in the plan. A TRL kit does better still.`;
  return signs.length > 0 ? [{ code: 'launches-seen', message }] : [];
}
