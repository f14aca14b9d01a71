// Takes a fixture off a measurement, and checks that it was the measurement's own.
import { embed } from '../network/cascade.js';
import { VnaCompareError } from '../network/errors.js';
import { withApplied } from '../network/header.js';
import type { Network } from '../network/network.js';
import { COVERAGE_FACTOR } from '../network/numeric.js';
import { provenanceOf } from '../network/provenance.js';
import { overlaps, spanOf } from '../network/sweep.js';
import type { Warning } from '../network/warnings.js';
import type { Fixture, RemovalError, Tolerance } from './fixture.js';
import { launchEcho } from './launch-echo.js';
import { isNegativeDelay, negativeDelaySeconds } from './overshoot.js';
import { placerOf, type Placement } from './placement.js';
import { inUsualOhms, onSweep, planeDifference, requireEveryTerm } from './standards.js';
import { inModes } from './thru-pair.js';
import { misfitWarnings, narrowWarnings } from './thru.js';
import { describeTolerance, feedMismatch, SAME_FEEDS, stepOf } from './tolerance.js';
import { withoutSwitchTerms } from './trl-solve.js';
import { conditionWarnings } from './trl.js';

interface Removal {
  /** Its header records the removal, but not yet the error. */
  readonly network: Network;
  /** At the network's points. */
  readonly error: RemovalError | null;
  /** Of each port's half, one way. */
  readonly delaysSeconds: readonly number[];
  readonly warnings: readonly Warning[];
}

export function removeFixture(
  given: Network,
  fixture: Fixture,
  place = placerOf(fixture),
): Removal {
  const measured = fixture.method === 'trl' ? inUsualOhms(given) : given;
  const problem = whyUnfit(measured, fixture) ?? planeConflict(measured, fixture);
  if (problem) throw new VnaCompareError('data', problem);
  if (fixture.method !== 'open') requireEveryTerm(measured, 'removing a fixture');
  const placement = place(measured);
  const { frequenciesHz } = measured;
  const switches = fixture.switchTerms?.map((network) =>
    onSweep({ name: 'the switch terms', network }, frequenciesHz),
  );
  const { modePorts, tolerance } = fixture;
  const mixed = (own: Network): Network => (modePorts ? inModes(own, modePorts) : own);
  const network = mixed(
    embed(mixed(switches ? withoutSwitchTerms(measured, switches) : measured), placement.inverses),
  );
  const echoes = placement.delaysSeconds.map(
    (seconds, port) => launchEcho(network, port, seconds, seconds) ?? 0,
  );
  const step = unexplainedStep(Math.max(...echoes), placement, tolerance);
  const warnings = [
    ...fixture.warnings.filter(
      ({ rangesHz }) => !rangesHz || overlaps(rangesHz, [spanOf(frequenciesHz)]),
    ),
    ...delayWarnings(placement.delaysSeconds),
    ...misfitWarnings(fixture, spanOf(frequenciesHz)),
    ...narrowWarnings(fixture, spanOf(frequenciesHz)),
    ...(fixture.line ? conditionWarnings(fixture.line, spanOf(frequenciesHz)) : []),
    ...(overshootWarning(network) ??
      echoWarning(echoes, placement, tolerance) ??
      stepWarnings(step, tolerance)),
  ];
  const text = [
    fixture.description,
    ...(placement.isMean ? ['each port gets the mean of the two halves'] : []),
    ...(tolerance ? [describeTolerance(tolerance)] : []),
  ].join('; ');
  // TRL on raw two-port data takes the analyzer's errors off together with the launches.
  const calibrates =
    fixture.method === 'trl' && measured.ports === 2 && (fixture.isRaw || switches !== undefined);
  const corrected = calibrates ? withApplied(network, 'calibration', 'TRL on the board') : network;
  return {
    network: withApplied(corrected, 'fixture', text, warnings),
    error:
      placement.error &&
      withEcho(placement.error, Math.max(...echoes), step, Math.max(...placement.delaysSeconds)),
    delaysSeconds: placement.delaysSeconds,
    warnings,
  };
}

/** Why the fixture cannot be taken off data whose reference plane the analyzer has moved, if so. */
export function planeConflict(measured: Network, { planeShifts }: Fixture): string | null {
  return planeDifference(measured, planeShifts, "the fixture's files");
}

function whyUnfit(measured: Network, { switchTerms, isRaw }: Fixture): string | null {
  const { ports } = measured;
  const { applied, origin } = provenanceOf(measured);
  if (applied.fixture !== null)
    return `a fixture has been removed from it already (${applied.fixture}). Start from the raw data.`;
  if (switchTerms && ports !== 2) {
    return `switch terms correct raw two-port data, and this has ${ports} port${ports === 1 ? '' : 's'}. Calibrate the analyzer, and measure the part and the coupons with its correction on.`;
  }
  return isRaw && origin.correction === 'on'
    ? 'it was measured with error correction, and the coupons without. Measure both the same way.'
    : null;
}

/** What is left of the connectors' echoes is a mismatch of this very board, so the error is no less. */
function withEcho(
  error: RemovalError,
  echo: number,
  step: number,
  feedSeconds: number,
): RemovalError {
  const { frequenciesHz } = error;
  const [lowHz, highHz] = spanOf(frequenciesHz);
  const mismatch = error.mismatch.map((size, k) =>
    Math.max(
      size,
      (echo * 2 * frequenciesHz[k]) / (lowHz + highHz),
      feedMismatch(step, frequenciesHz[k], feedSeconds),
    ),
  );
  return { ...error, mismatch };
}

/** A feed of another impedance leaves its step as an echo. This is 0 unless the echo is more than the launches and the tolerance explain. */
function unexplainedStep(
  echo: number,
  { launchMismatch }: Placement,
  tolerance: Tolerance | null,
): number {
  return tolerance && echo > Math.hypot(stepOf(tolerance), COVERAGE_FACTOR * launchMismatch)
    ? echo
    : 0;
}

function stepWarnings(step: number, tolerance: Tolerance | null): Warning[] {
  if (!tolerance || step === 0) return [];
  const message = `An echo of ${step.toFixed(3)} is left at a connector, as from a launch that differs, or a feed whose impedance is ${(200 * step).toFixed(1)} % off the coupon's, where the tolerance is ${tolerance.impedance} %. The intervals are widened to cover it. If the coupon is from another panel, state a wider tolerance.`;
  return [{ code: 'feed-differs', message }];
}

/** Launches of one kind cancel better than this, or than so many times the error that is expected. */
const MAX_ECHO = { size: 0.04, sigmas: 3 };

function echoWarning(
  echoes: readonly number[],
  { launchMismatch }: Placement,
  tolerance: Tolerance | null,
): Warning[] | null {
  const limit = Math.max(
    MAX_ECHO.size,
    MAX_ECHO.sigmas * launchMismatch + stepOf(tolerance ?? SAME_FEEDS),
  );
  const ports = echoes.flatMap((echo, k) => (echo > limit ? [k + 1] : []));
  if (ports.length === 0) return null;
  const place = `port${ports.length > 1 ? 's' : ''} ${ports.join(', ')}`;
  const message = `The fixture does not fit this board: at ${place}, an echo of ${Math.max(...echoes).toFixed(2)} from the connector is left after its removal. Check the soldering there, and that the coupon has the same connectors and feeds. Launches differ most at high frequencies, so a sweep that stops lower may fit.`;
  return [{ code: 'fixture-mismatch', message }];
}

/** A phase shows a delay only up to whole turns between points, and raw data only against the analyzer's own paths. */
function delayWarnings(delaysSeconds: readonly number[]): Warning[] {
  if (!delaysSeconds.some(isNegativeDelay)) return [];
  const message =
    "The fixture's delays are not known, as a half comes out with a negative one. Either the sweep's steps are too coarse to follow its phase, or the data is raw or has a port extension. The removal works point by point, and does not need them.";
  return [{ code: 'delay-unknown', message }];
}

function overshootWarning(network: Network): Warning[] | null {
  const seconds = negativeDelaySeconds(network);
  if (seconds === null) return null;
  const message = `The fixture does not fit this board: with it removed, the part has a delay of ${(seconds * 1e12).toFixed(0)} ps. The coupon's feeds are longer than the board's, or the data had none.`;
  return [{ code: 'fixture-mismatch', message }];
}
