// A part with more ports than the analyzer can drive, one connection at a time.
import fs from 'node:fs';
import { upTo } from '../../../drivers/vna/ports.js';
import type { Calibration } from '../../correction/calibration.js';
import { calibrated, calibratedPairs } from '../../correction/correct.js';
import { assemblePairs } from '../../formats/sets/pairs.js';
import type { PairFile } from '../../formats/sets/readings.js';
import type { Capture, OpenAnalyzer } from '../../io/analyzer.js';
import { onFile } from '../../io/files.js';
import { loadNetwork, saveNetwork } from '../../io/networks.js';
import { inContext, VnaCompareError } from '../../network/errors.js';
import { carrying, withLines, withSettingsOf } from '../../network/header.js';
import { termsInState, type Network } from '../../network/network.js';
import { provenanceOf } from '../../network/provenance.js';
import { distinctWarnings, doubtOf, type Warning } from '../../network/warnings.js';
import { kindOf } from '../../parts/kinds.js';
import type { Plan, Sweep } from '../../plan/plan.js';
import { printNote, progressBar } from '../output.js';
import type { Operator } from './operator.js';

/** What every guided measurement needs. */
export interface Guide {
  readonly analyzer: OpenAnalyzer;
  readonly operator: Operator;
  readonly force: boolean;
  readonly resume: boolean;
  readonly sweep: Sweep;
  /** The analyzer ports to use. */
  readonly wiring: readonly number[] | undefined;
  readonly signal: AbortSignal;
}

export interface PartGuide extends Guide {
  readonly out: string;
  /** Of the part. */
  readonly ports: number;
  readonly plan: Plan | undefined;
  /** The plan's. Pairs can be corrected only before they are put together. */
  readonly calibration: Calibration | null;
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

/** One capture on these analyzer ports, whose warnings go to the operator. */
export async function takeOn(guide: Guide, wiring: readonly number[]): Promise<Network> {
  const { analyzer, operator, sweep, signal } = guide;
  const { network, warnings } = await analyzer.capture(sweep, {
    signal,
    wiring,
    onProgress: progressBar(),
  });
  operator.warn(warnings);
  return network;
}

/** Found out before the first connection, not after the last. */
export function refuseUnlessAsked(
  file: string,
  { force, resume }: Pick<Guide, 'force' | 'resume'>,
  what: string,
): void {
  if (force || resume || !fs.existsSync(file)) return;
  throw new VnaCompareError(
    'file',
    `${file}: it already exists. Pass --resume if it is of this same ${what}, or --force to measure it again.`,
  );
}

/** What is left of an earlier run must not be mixed in by a later `--resume`. */
export function removeOthers(files: readonly string[], kept: string): void {
  for (const file of files.filter((other) => other !== kept))
    onFile(file, 'write', () => fs.rmSync(file, { force: true }));
}

export function withResumeAdvice(error: unknown, what: string): unknown {
  if (!(error instanceof VnaCompareError)) return error;
  const message = `${error.message} The ${what} so far are saved; add --resume to go on.`;
  return new VnaCompareError(error.code, message, { cause: error });
}

export async function guidedCapture(guide: PartGuide): Promise<Capture> {
  const { analyzer, operator, force, resume, calibration } = guide;
  const wiring = guide.wiring ?? upTo(analyzer.ports === 3 && guide.ports === 4 ? 3 : 2);
  const steps = stepsFor(guide, wiring);
  const pairs: PairFile[] = [];
  let isFinished = false;
  try {
    for (const [i, { name, ports }] of steps.entries()) {
      if (resume && fs.existsSync(name)) {
        printNote(`Keeping ${name}.`);
        pairs.push({ name, ports, network: loadNetwork(name).network });
        continue;
      }
      if (isFinished) continue;
      const turned = steps.slice(0, i).findIndex((step) => isTurned(step.ports, ports));
      const title = `Connection ${i + 1} of ${steps.length}${turned < 0 ? '' : `: connection ${turned + 1} turned round`}`;
      const answer = await operator.offer(title, instructions(ports, wiring, guide));
      isFinished = answer === 'finish';
      if (answer !== 'measure') continue;
      analyzer.rewire?.(upTo(guide.ports).map((port) => wiring[ports.indexOf(port)] ?? null));
      const taken = await takeOn(guide, wiring);
      const pair = {
        name,
        ports,
        network: withLines(taken, [`Device ports: ${ports.join(',')}`]),
      };
      saveNetwork(name, pair.network, { replace: force });
      if (force && !resume && pairs.length === 0)
        removeOthers(
          steps.map((step) => step.name),
          name,
        );
      printNote(`Saved ${name}.`);
      operator.warn(unmovedWarnings(pairs.at(-1), pair));
      // A calibration that does not fit this sweep should not wait for the last connection to say so.
      const terms = pairs.push(pair) === 1 && calibration?.terms;
      if (terms) inContext(name, () => calibrated(pair.network, terms));
    }
    return assemble(pairs, guide);
  } catch (error) {
    throw pairs.length === 0 ? error : withResumeAdvice(error, 'connections');
  }
}

function isTurned(one: readonly number[], other: readonly number[]): boolean {
  return one.join() === other.toReversed().join();
}

function stepsFor(guide: PartGuide, wiring: readonly number[]): Pick<PairFile, 'name' | 'ports'>[] {
  const { isOnePath } = guide.analyzer;
  if (isOnePath && wiring.join() !== '1,2')
    throw new VnaCompareError(
      'usage',
      'This analyzer measures only from its port 1 to its port 2, so leave --wiring out.',
    );
  const connections = CONNECTIONS[`${guide.ports} on ${isOnePath ? 'one path' : wiring.length}`];
  if (connections === undefined) {
    throw new VnaCompareError(
      'usage',
      guide.ports < 3
        ? `This analyzer takes a ${guide.ports}-port in one connection, so leave out --guided and --resume.`
        : 'With --guided, --wiring names two or three analyzer ports.',
    );
  }
  const order = guide.plan?.ports.length === guide.ports ? guide.plan.ports : upTo(guide.ports);
  return connections.map((roles) => {
    const ports = [...roles].map((role) => order[Number(role) - 1]);
    const name = `${guide.out.replace(/\.\w+$/, '')}_P${ports.join('P')}.s${wiring.length}p`;
    refuseUnlessAsked(name, guide, 'device');
    return { name, ports };
  });
}

function instructions(
  ports: readonly number[],
  wiring: readonly number[],
  guide: PartGuide,
): string[] {
  const { plan } = guide;
  const named = (port: number): string =>
    `device port ${port}${plan?.ports.includes(port) ? ` (${kindOf(plan).roles[plan.ports.indexOf(port)]})` : ''}`;
  const idle = upTo(guide.ports).filter((port) => !ports.includes(port));
  return [
    ...ports.map((port, k) => `Connect analyzer port ${wiring[k]} to ${named(port)}.`),
    ...(idle.length > 0 ? [`Put a matched load on ${idle.map(named).join(' and on ')}.`] : []),
  ];
}

/** A symmetric part reads the same when it is turned round. */
function unmovedWarnings(
  before: PairFile | undefined,
  { name, ports, network: { s } }: PairFile,
): Warning[] {
  if (before?.network.s.length !== s.length || isTurned(before.ports, ports)) return [];
  const squares = before.network.s.reduce((sum, value, i) => sum + (value - s[i]) ** 2, 0);
  if (Math.sqrt(squares / s.length) >= SAME_CONNECTION) return [];
  const message = `${name} reads the same as ${before.name}. If the cables were not moved, delete it and capture again with --resume.`;
  return [{ code: 'connection-unchanged', message }];
}

function assemble(
  pairs: readonly PairFile[],
  { ports, calibration, operator }: PartGuide,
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
    ...operator.warnings,
    ...parts.flatMap((part) => provenanceOf(part).carriedWarnings),
    ...whole.warnings,
  ]);
  // The header states the correction by itself.
  const doubts = warnings.filter(
    (warning) => doubtOf(warning) && warning.code !== 'correction-off',
  );
  return { network: carrying(network, doubts), warnings: [...warnings, ...filler] };
}
