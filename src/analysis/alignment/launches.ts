// Signs of launches and feed lines that are still in the data: delay, loss and the connector's echo.
import { launchEcho } from '../../correction/launch-echo.js';
import { hasTerm } from '../../correction/standards.js';
import type { Aligned } from '../../correction/steps.js';
import { angleRad } from '../../network/complex.js';
import {
  linearSweepHz,
  offsetOf,
  termState,
  valueAt,
  type Network,
} from '../../network/network.js';
import { mean } from '../../network/numeric.js';
import { covers, type RangeHz } from '../../network/sweep.js';
import { indexRange } from '../../network/transform.js';
import { toDb } from '../../network/units.js';
import type { Warning } from '../../network/warnings.js';
import { modelFile, planDevice } from '../../plan/model.js';
import type { BandResults } from '../bands/record.js';
import type { ModelledPlan } from '../reference.js';

/** What one band shows of the way from the input to the first output. */
export interface Path {
  /** The mean group delay. */
  readonly delaySeconds: number;
  /** Of all the power that goes into the input; NaN unless all of it was measured. */
  readonly lossDb: number;
  readonly centerHz: number;
  readonly centerRad: number;
}

const MIN_POINTS = 5;
const MODEL_POINTS = 201;

function pathOver(network: Network, range: RangeHz, centerHz: number): Path | null {
  const { frequenciesHz, s, ports } = network;
  const [from, to] = indexRange(frequenciesHz, ...range);
  if (to - from < MIN_POINTS || !hasTerm(network, 1, 0)) return null;
  let radians = 0;
  let power = 0;
  for (let point = from + 1; point < to; point++) {
    const a = offsetOf(ports, point - 1, 1, 0);
    const b = offsetOf(ports, point, 1, 0);
    radians += Math.atan2(s[a] * s[b + 1] - s[a + 1] * s[b], s[a] * s[b] + s[a + 1] * s[b + 1]);
    for (let row = 0; row < ports; row++) {
      const at = offsetOf(ports, point, row, 0);
      power += s[at] ** 2 + s[at + 1] ** 2;
    }
  }
  const hasAllPower = network.referenceOhms.every(
    (_, row) => termState(network, row, 0) !== 'unmeasured',
  );
  const center = Math.min(
    frequenciesHz.length - 1,
    indexRange(frequenciesHz, centerHz, Infinity)[0],
  );
  return {
    delaySeconds: -radians / (2 * Math.PI * (frequenciesHz[to - 1] - frequenciesHz[from])),
    lossDb: hasAllPower ? -toDb(Math.sqrt(power / (to - from - 1))) : NaN,
    centerHz: frequenciesHz[center],
    centerRad: angleRad(valueAt(network, center, 1, 0)),
  };
}

/** For each band of the model. */
export function modelPathsOf(plan: ModelledPlan): (Path | null)[] {
  return plan.modelBands.map(({ nominalRange, kind, atDesign }) => {
    // A path that carries no signal says nothing of the feeds.
    if (kind.outputs.length === 0 || kind.stopsItsBands) return null;
    const model = planDevice(plan)(linearSweepHz(...nominalRange, MODEL_POINTS));
    return pathOver(model, nominalRange, atDesign.frequenciesHz[0]);
  });
}

interface Paths {
  readonly own: Path;
  readonly model: Path;
}

const extraSeconds = ({ own, model }: Paths): number => (own.delaySeconds - model.delaySeconds) / 2;
const picoseconds = (seconds: number): string => `${Math.abs(seconds * 1e12).toFixed(0)} ps`;

export function launchWarnings(
  aligned: Aligned,
  plan: ModelledPlan,
  modelPaths: readonly (Path | null)[],
  bands: readonly BandResults[],
): Warning[] {
  const { network } = aligned;
  const paths = plan.modelBands.flatMap((reference, i) => {
    const model = modelPaths[i];
    if (!model) return [];
    const scale = 1 + (bands[i].shiftPercent ?? 0) / 100;
    const range: RangeHz = [reference.nominalRange[0] * scale, reference.nominalRange[1] * scale];
    const own = pathOver(network, range, reference.atDesign.frequenciesHz[0] * scale);
    return own && covers(network.frequenciesHz, range) ? { own, model } : [];
  });
  if (paths.length === 0) return [];
  // Only a fixture from coupons has an error, and it is meant to reach right up to the part.
  return aligned.error
    ? lengthWarnings(paths, modelFile(plan) === null)
    : feedWarnings(paths, aligned);
}

/** How far a part's own phase strays from its model's, in turns at each port. A formula lacks the junctions, which add delay. */
const OWN_TURNS = { less: 0.06, more: 0.06, junctions: 0.1 };

/**
 * A part's group delay changes with its shape, but its phase at the centre hardly does. So the
 * group delay only counts the whole turns, from the lowest band up, and the phase gives the length.
 */
function lengthWarnings(paths: readonly Paths[], isFormula: boolean): Warning[] {
  const roughSeconds = mean(paths.map(extraSeconds));
  const seconds = paths.reduce((guess, { own, model }) => {
    const turns = (model.centerRad - own.centerRad) / (2 * Math.PI);
    return (turns + Math.round(2 * guess * own.centerHz - turns)) / (2 * own.centerHz);
  }, roughSeconds);
  const turns = seconds * paths[paths.length - 1].own.centerHz;
  const isOff =
    turns < -OWN_TURNS.less || turns > OWN_TURNS.more + (isFormula ? OWN_TURNS.junctions : 0);
  // A part may also differ from its model by a constant phase, which has no group delay.
  const isDelay = paths.some((path) => extraSeconds(path) / seconds > 0.5);
  const [more, longer] = seconds > 0 ? ['more', 'longer'] : ['less', 'shorter'];
  const message = `The fixture does not fit this board: with it removed, each port has about ${picoseconds(seconds)} ${more} delay than the model, so the board's feeds look ${longer} than the coupon's. A thru must be two of the board's own feeds, back to back.`;
  return isOff && isDelay ? [{ code: 'fixture-mismatch', message }] : [];
}

/** A part's group delay differs from the model's by less: so much a port, or this share of the whole. */
const OWN_DELAY = { seconds: 50e-12, share: 0.15 };
/** A port extension leaves these, and less of either does little harm. */
const MAX_LOSS_DB = 0.3;
const MAX_ECHO = 0.03;

function feedWarnings(paths: readonly Paths[], { network, alignment }: Aligned): Warning[] {
  const hasFeeds = (removedSeconds: number): boolean =>
    paths.every(
      (path) =>
        extraSeconds(path) + removedSeconds >
        Math.max(OWN_DELAY.seconds, OWN_DELAY.share * path.model.delaySeconds),
    );
  const removedSeconds = mean(alignment.portExtensionSeconds.slice(0, 2));
  if (!hasFeeds(removedSeconds)) return [];
  const feedSeconds = mean(paths.map(extraSeconds));
  const lossDb = Math.max(...paths.map(({ own, model }) => own.lossDb - model.lossDb));
  const echo =
    launchEcho(network, 0, alignment.portExtensionSeconds[0], feedSeconds + removedSeconds) ?? 0;
  const signs = [
    hasFeeds(0) && `about ${picoseconds(feedSeconds)} more delay at each port than the model has`,
    lossDb > MAX_LOSS_DB && `up to ${lossDb.toFixed(1)} dB more loss`,
    echo > MAX_ECHO &&
      `ripple from an echo ${(-toDb(echo)).toFixed(0)} dB down at the input's connector`,
  ].filter(Boolean);
  const message = `The data shows launches or feed lines: ${signs.join('; ')}. They are judged as if they were the part. To take them out, measure a 2x-thru (two of the board's feeds back to back), and give it with --thru, or as "fixture: { thru: thru.s2p }" in the plan. A TRL kit does better still.`;
  return signs.length > 0 ? [{ code: 'launches-seen', message }] : [];
}
