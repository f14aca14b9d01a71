// The connections in which an analyzer takes a part that has more ports than it can drive, and how they are joined.
import { upTo } from '../../drivers/vna/ports.js';
import type { Calibration } from '../correction/calibration.js';
import { calibrated, calibratedPairs } from '../correction/correct.js';
import { assemblePairs } from '../formats/sets/pairs.js';
import type { PairFile } from '../formats/sets/readings.js';
import { inContext, VnaCompareError } from '../network/errors.js';
import { carrying, withLines, withSettingsOf } from '../network/header.js';
import { termsInState, type Network } from '../network/network.js';
import { provenanceOf } from '../network/provenance.js';
import { distinctWarnings, doubtOf, type Warning } from '../network/warnings.js';
import { kindOf } from '../parts/kinds.js';
import type { Plan } from '../plan/plan.js';
import type { Capture, OpenAnalyzer } from './analyzer.js';

export interface PartOnAnalyzer {
  readonly analyzer: Pick<OpenAnalyzer, 'ports' | 'isOnePath'>;
  /** Of the part. */
  readonly ports: number;
  readonly plan: Plan | undefined;
  /** The analyzer ports to use. */
  readonly wiring: readonly number[] | undefined;
  /** Pairs can be corrected only before they are put together. */
  readonly calibration: Calibration | null;
}

export interface PartConnection {
  readonly title: string;
  readonly instructions: readonly string[];
  /** The analyzer's ports, and the part's port on each. */
  readonly wiring: readonly number[];
  readonly ports: readonly number[];
  /** For each port of the part, the analyzer's port on it, or null for a load. */
  readonly cabling: readonly (number | null)[];
  /** Such as `_P1P3.s2p`. */
  readonly fileEnding: string;
}

/**
 * The part's roles on the analyzer's ports, by the ports of the part and of the analyzer. Those from
 * the input come first, as they hold all that a comparison needs. No two in a row are alike by
 * symmetry, so a cable that was not moved shows.
 */
const CONNECTIONS: Readonly<Record<string, readonly string[] | undefined>> = {
  '4 on 2': ['12', '13', '14', '24', '23', '43'],
  '4 on 3': ['123', '124', '134'],
  '3 on 2': ['12', '23', '13'],
  '3 on 3': ['123'],
  // A one-path analyzer takes each pair both ways round.
  '4 on one path': ['12', '13', '14', '21', '31', '41', '24', '23', '43', '42', '32', '34'],
  '3 on one path': ['12', '21', '23', '13', '31', '32'],
  '2 on one path': ['12', '21'],
};

/** Two sweeps of an untouched device differ by less than this, as an RMS over every value. */
const SAME_CONNECTION = 0.003;

/** Null if the analyzer takes the plan's part in one connection, or we have no connections for so many ports. */
export function partInSteps(
  analyzer: PartOnAnalyzer['analyzer'],
  plan: Plan,
  wiring: readonly number[] | undefined,
): PartOnAnalyzer | null {
  const ports = Math.max(...plan.ports);
  const isInSteps = ports > analyzer.ports && ports <= 4 && (wiring?.length ?? 0) < ports;
  return isInSteps ? { analyzer, ports, plan, wiring, calibration: plan.calibration } : null;
}

export function connectionsFor(part: PartOnAnalyzer): PartConnection[] {
  const { analyzer, plan } = part;
  const wiring = part.wiring ?? upTo(analyzer.ports === 3 && part.ports === 4 ? 3 : 2);
  const order = plan?.ports.length === part.ports ? plan.ports : upTo(part.ports);
  const all = rolesFor(part, wiring).map((roles) =>
    [...roles].map((role) => order[Number(role) - 1]),
  );
  return all.map((ports, i) => {
    const turned = all.slice(0, i).findIndex((earlier) => isTurned(earlier, ports));
    return {
      title: `Connection ${i + 1} of ${all.length}${turned < 0 ? '' : `: connection ${turned + 1} turned round`}`,
      instructions: instructions(ports, wiring, part),
      wiring,
      ports,
      cabling: upTo(part.ports).map((port) => wiring[ports.indexOf(port)] ?? null),
      fileEnding: `_P${ports.join('P')}.s${wiring.length}p`,
    };
  });
}

function isTurned(one: readonly number[], other: readonly number[]): boolean {
  return one.join() === other.toReversed().join();
}

function rolesFor(
  { analyzer: { isOnePath }, ports }: PartOnAnalyzer,
  wiring: readonly number[],
): readonly string[] {
  if (isOnePath && wiring.join() !== '1,2')
    throw new VnaCompareError(
      'usage',
      'This analyzer measures only from its port 1 to its port 2, so leave --wiring out.',
    );
  const roles = CONNECTIONS[`${ports} on ${isOnePath ? 'one path' : wiring.length}`];
  if (roles) return roles;
  throw new VnaCompareError(
    'usage',
    ports < 3
      ? `This analyzer takes a ${ports}-port in one connection, so leave out --guided and --resume.`
      : 'For a part that is taken in several connections, --wiring names two or three analyzer ports.',
  );
}

function instructions(
  ports: readonly number[],
  wiring: readonly number[],
  part: PartOnAnalyzer,
): string[] {
  const { plan } = part;
  const named = (port: number): string =>
    `device port ${port}${plan?.ports.includes(port) ? ` (${kindOf(plan).roles[plan.ports.indexOf(port)]})` : ''}`;
  const idle = upTo(part.ports).filter((port) => !ports.includes(port));
  return [
    ...ports.map((port, k) => `Connect analyzer port ${wiring[k]} to ${named(port)}.`),
    ...(idle.length > 0 ? [`Put a matched load on ${idle.map(named).join(' and on ')}.`] : []),
  ];
}

export function pairOf(name: string, { ports }: PartConnection, taken: Network): PairFile {
  return { name, ports, network: withLines(taken, [`Device ports: ${ports.join(',')}`]) };
}

/** A calibration that does not fit this sweep should not wait for the last connection to say so. */
export function requireFit({ name, network }: PairFile, calibration: Calibration | null): void {
  const terms = calibration?.terms;
  if (terms) inContext(name, () => calibrated(network, terms));
}

/** A symmetric part reads the same when it is turned round. */
export function unmovedWarnings(
  before: PairFile | undefined,
  { name, ports, network: { s } }: PairFile,
  remedy = 'measure the unit again',
): Warning[] {
  if (before?.network.s.length !== s.length || isTurned(before.ports, ports)) return [];
  const squares = before.network.s.reduce((sum, value, i) => sum + (value - s[i]) ** 2, 0);
  if (Math.sqrt(squares / s.length) >= SAME_CONNECTION) return [];
  const message = `${name} reads the same as ${before.name}. If the cables were not moved, ${remedy}.`;
  return [{ code: 'connection-unchanged', message }];
}

/** `raised` are the warnings that came up while the pairs were taken. */
export function joinConnections(
  pairs: readonly PairFile[],
  { ports, calibration }: PartOnAnalyzer,
  raised: readonly Warning[],
): Capture {
  if (pairs.length === 0) throw new VnaCompareError('usage', 'No connection was measured.');
  const whole = calibration
    ? calibratedPairs(pairs, ports, calibration)
    : assemblePairs(pairs, ports);
  const parts = pairs.map((pair) => pair.network);
  const network = withSettingsOf(whole.network, parts);
  const lacking = termsInState(network, 'unmeasured');
  const message = `${lacking.join(' ')} were not measured. The header says so, but other programs will take the zeros in their place for data.`;
  const filler: Warning[] = lacking.length > 0 ? [{ code: 'filler-written', message }] : [];
  const warnings = distinctWarnings([
    ...raised,
    ...parts.flatMap((part) => provenanceOf(part).carriedWarnings),
    ...whole.warnings,
  ]);
  // The header states the correction by itself.
  const doubts = warnings.filter(
    (warning) => doubtOf(warning) && warning.code !== 'correction-off',
  );
  return { network: carrying(network, doubts), warnings: [...warnings, ...filler] };
}
