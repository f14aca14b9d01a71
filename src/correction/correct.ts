// Applies a calibration: to a one-port, a two-port, or a set of pair files.
import type { Reading } from '../formats/reading.js';
import { assemblePairs } from '../formats/sets/pairs.js';
import type { PairFile } from '../formats/sets/readings.js';
import { deembed, embed } from '../network/cascade.js';
import { add, complex, divide, multiply, ONE, subtract } from '../network/complex.js';
import { inContext, VnaCompareError } from '../network/errors.js';
import { joinedRawHeader, withApplied } from '../network/header.js';
import { divideRight, matrixAt } from '../network/matrix.js';
import { buildNetwork, valueAt, type Network } from '../network/network.js';
import { provenanceOf, withHeader } from '../network/provenance.js';
import { sameGrid } from '../network/sweep.js';
import { reciprocalTwoPort, traceOf, typicalDelaySeconds } from '../network/trace.js';
import { toDb } from '../network/units.js';
import { distinctWarnings, type Warning } from '../network/warnings.js';
import type { Calibration, ErrorTerms } from './calibration.js';
import { negativeDelaySeconds } from './overshoot.js';
import {
  hasTerm,
  inImpedance,
  inUsualOhms,
  onSweep,
  planeDifference,
  refuse,
  requireEveryTerm,
  typicalSize,
  type Standard,
} from './standards.js';

/** Why the calibration must not be applied to this data, if so. */
function whyCalibrated(network: Network, { isSecondTier }: ErrorTerms): string | null {
  const { applied, origin } = provenanceOf(network);
  const earlier = applied.calibration ?? applied.fixture;
  if (earlier !== null) return `it has been corrected already (${earlier})`;
  return origin.correction === 'on' && !isSecondTier
    ? "its header says that the analyzer's own correction was on"
    : null;
}

/** Data that is corrected already is passed on as it is. */
export function calibrated(given: Network, terms: ErrorTerms): Reading {
  const raw = inUsualOhms(given);
  if (provenanceOf(raw).applied.calibration === terms.description)
    return { network: raw, warnings: [] };
  const reason = whyCalibrated(raw, terms);
  if (reason) {
    const message = `The calibration was not applied to the data, as ${reason}.`;
    return { network: raw, warnings: [{ code: 'correction-skipped', message }] };
  }
  const problem = whyUnfit(raw, terms) ?? planeDifference(raw, terms.planeShifts, 'the standards');
  if (problem) throw new VnaCompareError('data', problem);
  // The raw data has passed through the same cables, and through the part, which may add twice as much.
  const cableSeconds = typicalDelaySeconds(raw.frequenciesHz, traceOf(raw, 0, 0)) / 3;
  const atPoints = (network: Network): Network =>
    onSweep({ name: terms.name, network }, raw.frequenciesHz, cableSeconds);
  const sources = terms.directions.map(({ source }) => atPoints(source));
  const receivers = terms.directions.flatMap(({ receiver }) =>
    receiver ? [atPoints(receiver)] : [],
  );
  const isTwoPort = hasTerm(raw, 1, 0);
  const { s } = isTwoPort
    ? twelveTerm(raw, sources, receivers)
    : deembed(
        raw,
        raw.referenceOhms.map((_, k) =>
          hasTerm(raw, k, k) ? (sources.at(k) ?? sources[0]) : null,
        ),
      );
  const warnings = [
    ...terms.warnings,
    ...(isTwoPort && !hasTerm(raw, 0, 1) ? [forwardOnly(receivers[0])] : []),
    ...(isTwoPort ? longThruWarnings({ ...raw, s }) : []),
  ];
  return {
    network: withApplied({ ...raw, s }, 'calibration', terms.description, warnings),
    warnings,
  };
}

/** With one path, this is the only sign of an adapter that was taken for a flush thru. */
function longThruWarnings(corrected: Network): Warning[] {
  const seconds = negativeDelaySeconds(corrected);
  if (seconds === null) return [];
  const message = `The corrected part has a delay of ${(seconds * 1e12).toFixed(0)} ps, so the thru is longer than its definition. Give the thru's delay in a kit.`;
  return [{ code: 'thru-suspect', message }];
}

/** A raw file without the leftovers that a one-path analyzer has put in S12 and S22. */
export function asMeasured(raw: Network, terms: ErrorTerms): Network {
  if (!terms.ignoresReverse || raw.ports !== 2 || whyCalibrated(raw, terms)) return raw;
  const isReverse = (term: number): boolean => term % 2 === 1;
  return {
    ...raw,
    s: raw.s.map((value, i) => (isReverse(i >> 1) ? 0 : value)),
    terms: raw.terms.map((state, term) => (isReverse(term) ? 'unmeasured' : state)),
  };
}

/** For data that is one network already. Idle loads can be removed only from the pairs themselves. */
export function calibratedNetwork(raw: Network, { terms, idleLoads }: Calibration): Reading {
  const { network, warnings } = terms
    ? calibrated(asMeasured(raw, terms), terms)
    : { network: raw, warnings: [] };
  if (idleLoads.length === 0 || provenanceOf(raw).applied['idle loads'] !== null)
    return { network, warnings };
  const message =
    'The data was not corrected for the idle loads, as that needs the files of its port pairs.';
  return { network, warnings: [...warnings, { code: 'correction-skipped', message }] };
}

/** For a command whose whole job is to correct: there, passing over a correction would be a lie. */
export function requireUncorrected(network: Network, { terms, idleLoads }: Calibration): void {
  const hasHadLoads = idleLoads.length > 0 && provenanceOf(network).applied['idle loads'] !== null;
  const reason =
    (terms && whyCalibrated(network, terms)) ??
    (hasHadLoads ? 'it has been corrected for its idle loads already' : null);
  if (reason)
    throw new VnaCompareError(
      'data',
      `${reason}, and no correction is applied twice. Give the raw data.`,
    );
}

function whyUnfit(
  raw: Network,
  { directions: [forward], isSecondTier }: ErrorTerms,
): string | null {
  const [ohms] = forward.source.referenceOhms;
  if (raw.ports > 2) {
    return `a calibration corrects one- and two-port data, and this has ${raw.ports} ports. Give the raw files of its port pairs, as "vna-compare calibrate" and "compare" take them.`;
  }
  if (raw.terms.includes('magnitude') || !hasTerm(raw, 0, 0)) {
    return 'a calibration needs S11, and every term that it corrects, in magnitude and phase.';
  }
  if (raw.ports === 2 && hasTerm(raw, 0, 1) && !(hasTerm(raw, 1, 0) && hasTerm(raw, 1, 1))) {
    return 'it has S12, so a calibration needs S21 and S22 as well.';
  }
  if (hasTerm(raw, 1, 0) && !forward.receiver) {
    return 'it has an S21, and the calibration has no thru to correct that with. Add the thru.';
  }
  if (raw.referenceOhms.some((own) => own !== ohms)) {
    return `it is referred to ${raw.referenceOhms.join('/')} Ω, and the standards to ${ohms} Ω.`;
  }
  return isSecondTier && provenanceOf(raw).origin.correction === 'off'
    ? "the standards were measured with the analyzer's correction on, and the data with it off. Measure both the same way."
    : null;
}

function forwardOnly(receiver: Network): Warning {
  const matchDb = -toDb(typicalSize(receiver, 0, 0));
  return {
    code: 'forward-only',
    message: `A path was measured in one direction only, so the mismatch of the analyzer's port 2 (about ${matchDb.toFixed(0)} dB of return loss) stays in the data. Turn the part round, and give that file too.`,
  };
}

/**
 * The twelve-term correction. With one direction of error terms, the part was turned round, so they
 * serve twice. Reverse readings that are missing count as 0, which leaves an enhanced response.
 */
function twelveTerm(
  raw: Network,
  sources: readonly Network[],
  receivers: readonly Network[],
): Network {
  const hasReverse = hasTerm(raw, 0, 1);
  return buildNetwork(raw.frequenciesHz, raw.referenceOhms, (_, point) => {
    const measured = matrixAt(raw, point);
    // For each direction, the waves that leave the part and those that enter it, at the near and far port.
    const [forward, reverse] = [0, 1].map((side) => {
      const [[directivity, tracking], [, match]] = matrixAt(sources.at(side) ?? sources[0], point);
      const [[farMatch], [transmission]] = matrixAt(receivers.at(side) ?? receivers[0], point);
      const near =
        side === 0 || hasReverse
          ? divide(subtract(measured[side][side], directivity), tracking)
          : complex(0);
      const far = divide(measured[1 - side][side], transmission);
      return { near, far, nearIn: add(ONE, multiply(match, near)), farIn: multiply(farMatch, far) };
    });
    const leaving = [
      [forward.near, reverse.far],
      [forward.far, reverse.near],
    ];
    const entering = [
      [forward.nearIn, reverse.farIn],
      [forward.farIn, reverse.nearIn],
    ];
    return divideRight(leaving, entering) ?? leaving;
  });
}

/** A coupon that a one-path analyzer has measured one way is taken to be the same turned round. */
export function asSymmetric(coupon: Network): Network {
  return isForwardOnly(coupon) ? bothWays(coupon, coupon) : coupon;
}

function isForwardOnly(network: Network): boolean {
  return network.ports === 2 && hasTerm(network, 1, 0) && !hasTerm(network, 0, 1);
}

function bothWays(forward: Network, turned: Network): Network {
  const network = buildNetwork(forward.frequenciesHz, forward.referenceOhms, (_, point) => [
    [valueAt(forward, point, 0, 0), valueAt(turned, point, 1, 0)],
    [valueAt(forward, point, 1, 0), valueAt(turned, point, 0, 0)],
  ]);
  return withHeader(network, joinedRawHeader([forward, turned]));
}

/** Each forward-only file joined with the one that has the same two ports turned round. */
function joinTurned(pairs: readonly PairFile[], terms: ErrorTerms): PairFile[] {
  const isOpen = ({ network }: PairFile): boolean =>
    terms.directions.length === 1 &&
    isForwardOnly(network) &&
    hasTerm(network, 0, 0) &&
    !whyCalibrated(network, terms);
  const joined = new Set<PairFile>();
  return pairs.flatMap((pair) => {
    if (joined.has(pair)) return [];
    const turned = pairs.find(
      (other) =>
        isOpen(pair) &&
        isOpen(other) &&
        !joined.has(other) &&
        other.ports.join() === pair.ports.toReversed().join() &&
        sameGrid(other.network.frequenciesHz, pair.network.frequenciesHz),
    );
    if (!turned) return [pair];
    joined.add(pair).add(turned);
    return [{ ...pair, network: bothWays(pair.network, turned.network) }];
  });
}

/** One network from its pairs, each corrected before they are put together. */
export function calibratedPairs(
  raw: readonly PairFile[],
  portCount: number,
  { terms, idleLoads }: Calibration,
): Reading {
  const readings = (
    terms
      ? joinTurned(
          raw.map((pair) => ({ ...pair, network: asMeasured(pair.network, terms) })),
          terms,
        )
      : raw
  ).map((pair) => ({
    ...pair,
    ...(terms ? inContext(pair.name, () => calibrated(pair.network, terms)) : { warnings: [] }),
  }));
  const loads = idleLoads.map((load) => ({
    ...load,
    network: terms
      ? inContext(load.name, () => calibrated(load.network, terms).network)
      : load.network,
  }));
  const whole =
    loads.length > 0
      ? withoutIdleLoads(readings, portCount, loads)
      : assemblePairs(readings, portCount);
  return {
    ...whole,
    warnings: [
      ...distinctWarnings(readings.flatMap(({ warnings }) => warnings)),
      ...whole.warnings,
    ],
  };
}

/** A load that reflects more than this is not one; most likely its file is another standard's. */
const MAX_LOAD_REFLECTION = 0.7;

/**
 * Tippet and Speciale (1982): referred to the loads, every pair was measured with its idle ports
 * matched. So each pair is taken there, the pairs are put together, and the whole is taken back.
 */
function withoutIdleLoads(
  pairs: readonly PairFile[],
  portCount: number,
  loads: readonly Standard[],
): Reading {
  const plain = assemblePairs(pairs, portCount);
  if (loads.length !== 1 && loads.length !== portCount) {
    throw new VnaCompareError(
      'usage',
      `There are ${loads.length} idle loads. Give one for all ports, or one for each of the ${portCount}.`,
    );
  }
  for (const { name, network } of [...pairs, { name: pairs[0].name, ...plain }]) {
    inContext(name, () => requireEveryTerm(network, 'a correction for the idle loads'));
  }
  const { frequenciesHz, referenceOhms } = plain.network;
  const echoes = referenceOhms.map((ohms, port) => {
    const load = loads.at(port) ?? loads[0];
    if (typicalSize(load.network, 0, 0) > MAX_LOAD_REFLECTION)
      refuse(load, 'it is given as an idle load, but it reflects nearly everything.');
    const reflection = inImpedance(onSweep(load, frequenciesHz), ohms);
    return reciprocalTwoPort(frequenciesHz, ohms, (_, point) => [
      complex(0),
      ONE,
      valueAt(reflection, point, 0, 0),
    ]);
  });
  const { network, warnings } = assemblePairs(
    pairs.map((pair) => ({
      ...pair,
      network: embed(
        pair.network,
        pair.ports.map((port) => echoes[port - 1]),
      ),
    })),
    portCount,
  );
  const text = 'their measured reflection is removed';
  return { network: withApplied(deembed(network, echoes), 'idle loads', text), warnings };
}
