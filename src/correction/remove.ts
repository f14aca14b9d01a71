// Takes a fixture off a measurement, and checks that it was the measurement's own.
import { embed } from '../network/cascade.js';
import { VnaCompareError } from '../network/errors.js';
import { withApplied } from '../network/header.js';
import type { Network } from '../network/network.js';
import { median } from '../network/numeric.js';
import { provenanceOf } from '../network/provenance.js';
import { spanOf } from '../network/sweep.js';
import { phaseOf, traceOf, typicalDelaySeconds } from '../network/trace.js';
import type { Warning } from '../network/warnings.js';
import type { Fixture, RemovalError } from './fixture.js';
import { launchEcho } from './launch-echo.js';
import { placerOf, type Placement } from './placement.js';
import { mapError } from './removal-error.js';
import { hasTerm, onSweep, planeDifference, requireEveryTerm } from './standards.js';
import { misfitWarnings } from './thru.js';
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
  measured: Network,
  fixture: Fixture,
  place = placerOf(fixture),
): Removal {
  const problem = whyUnfit(measured, fixture) ?? planeConflict(measured, fixture);
  if (problem) throw new VnaCompareError('data', problem);
  if (fixture.method !== 'open') requireEveryTerm(measured, 'removing a fixture');
  const placement = place(measured);
  const { frequenciesHz } = measured;
  const switches = fixture.switchTerms?.map((network) =>
    onSweep({ name: 'the switch terms', network }, frequenciesHz),
  );
  const network = embed(
    switches ? withoutSwitchTerms(measured, switches) : measured,
    placement.inverses,
  );
  const echoes = placement.delaysSeconds.map(
    (seconds, port) => launchEcho(network, port, seconds, seconds) ?? 0,
  );
  const warnings = [
    ...fixture.warnings,
    ...misfitWarnings(fixture, spanOf(frequenciesHz)),
    ...(fixture.line ? conditionWarnings(fixture.line, spanOf(frequenciesHz)) : []),
    ...(overshootWarning(network) ?? echoWarning(echoes, placement) ?? []),
  ];
  const text =
    fixture.description + (placement.isMean ? '; each port gets the mean of the two halves' : '');
  // TRL on raw two-port data takes the analyzer's errors off together with the launches.
  const calibrates =
    fixture.method === 'trl' && measured.ports === 2 && (fixture.isRaw || switches !== undefined);
  const corrected = calibrates ? withApplied(network, 'calibration', 'TRL on the board') : network;
  return {
    network: withApplied(corrected, 'fixture', text, warnings),
    error: placement.error && withEcho(placement.error, Math.max(...echoes)),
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
function withEcho(error: RemovalError, echo: number): RemovalError {
  const [lowHz, highHz] = spanOf(error.frequenciesHz);
  return mapError(error.frequenciesHz, (column, hz, k) =>
    column === 'mismatch'
      ? Math.max(error.mismatch[k], (echo * 2 * hz) / (lowHz + highHz))
      : error[column][k],
  );
}

/** Launches of one kind cancel better than this, or than so many times the error that is expected. */
const MAX_ECHO = { size: 0.04, sigmas: 3 };

function echoWarning(echoes: readonly number[], { error }: Placement): Warning[] | null {
  const limit = Math.max(MAX_ECHO.size, error ? MAX_ECHO.sigmas * median(error.mismatch) : 0);
  const ports = echoes.flatMap((echo, k) => (echo > limit ? [k + 1] : []));
  if (ports.length === 0) return null;
  const place = `port${ports.length > 1 ? 's' : ''} ${ports.join(', ')}`;
  const message = `The fixture does not fit this board: at ${place}, an echo of ${Math.max(...echoes).toFixed(2)} from the connector is left after its removal. Check the soldering there, and that the coupon has the same connectors and feeds. Launches differ most at high frequencies, so a sweep that stops lower may fit.`;
  return [{ code: 'fixture-mismatch', message }];
}

/** An open end's fringing, or noise, can overshoot by less. */
const MAX_OVERSHOOT_SECONDS = 15e-12;
const STRONG_POWER = 0.1;

/** Nothing passive gives out a wave before it has come in. */
function overshootWarning(network: Network): Warning[] | null {
  const { frequenciesHz, ports, s } = network;
  const powerOf = (row: number): number => {
    let sum = 0;
    for (let i = 2 * row * ports; i < s.length; i += 2 * ports * ports)
      sum += s[i] ** 2 + s[i + 1] ** 2;
    return row > 0 && hasTerm(network, row, 0) ? sum / frequenciesHz.length : 0;
  };
  const powers = network.referenceOhms.map((_, row) => powerOf(row));
  if (Math.max(...powers) < STRONG_POWER) return null;
  const trace = traceOf(network, powers.indexOf(Math.max(...powers)), 0);
  if (typicalDelaySeconds(frequenciesHz, trace) > -MAX_OVERSHOOT_SECONDS) return null;
  const { delaySeconds } = phaseOf(frequenciesHz, trace);
  const message = `The fixture does not fit this board: with it removed, the part has a delay of ${(delaySeconds * 1e12).toFixed(0)} ps. The coupon's feeds are longer than the board's, or the data had none.`;
  return delaySeconds > -MAX_OVERSHOOT_SECONDS ? null : [{ code: 'fixture-mismatch', message }];
}
