// A part with more ports than the analyzer can drive, one connection at a time.
import fs from 'node:fs';
import type { Calibration } from '../../correction/calibration.js';
import type { PairFile } from '../../formats/sets/readings.js';
import type { Capture, OpenAnalyzer } from '../../io/analyzer.js';
import {
  connectionsFor,
  joinConnections,
  pairOf,
  requireFit,
  unmovedWarnings,
} from '../../io/connections.js';
import { onFile } from '../../io/files.js';
import { loadNetwork, saveNetwork } from '../../io/networks.js';
import { VnaCompareError } from '../../network/errors.js';
import type { Network } from '../../network/network.js';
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
  /** False for a command that has no `--resume`. */
  readonly canResume?: boolean;
}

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
  const { analyzer, operator, force, resume, calibration, canResume = true } = guide;
  const steps = connectionsFor(guide).map((connection) => ({
    ...connection,
    name: guide.out.replace(/\.\w+$/, '') + connection.fileEnding,
  }));
  for (const { name } of steps) refuseUnlessAsked(name, guide, 'device');
  const remedy = canResume ? 'delete it and capture again with --resume' : undefined;
  const pairs: PairFile[] = [];
  let isFinished = false;
  try {
    for (const step of steps) {
      const { name, ports } = step;
      if (resume && fs.existsSync(name)) {
        printNote(`Keeping ${name}.`);
        pairs.push({ name, ports, network: loadNetwork(name).network });
        continue;
      }
      if (isFinished) continue;
      const answer = await operator.offer(step.title, step.instructions);
      isFinished = answer === 'finish';
      if (answer !== 'measure') continue;
      analyzer.rewire?.(step.cabling);
      const pair = pairOf(name, step, await takeOn(guide, step.wiring));
      saveNetwork(name, pair.network, { replace: force });
      if (force && !resume && pairs.length === 0)
        removeOthers(
          steps.map((other) => other.name),
          name,
        );
      printNote(`Saved ${name}.`);
      operator.warn(unmovedWarnings(pairs.at(-1), pair, remedy));
      if (pairs.push(pair) === 1) requireFit(pair, calibration);
    }
    return joinConnections(pairs, guide, operator.warnings);
  } catch (error) {
    throw pairs.length === 0 || !canResume ? error : withResumeAdvice(error, 'connections');
  }
}
