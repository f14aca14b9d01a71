// A part with more ports than the analyzer, one connection at a time.
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { interrupted } from '../../drivers/transport/failures.js';
import { upTo } from '../../drivers/vna/ports.js';
import { assemblePairs, type Pair } from '../formats/pairs.js';
import type { Analyzer, Capture, Route } from '../io/analyzer.js';
import { onFile } from '../io/files.js';
import { loadNetwork, saveNetwork } from '../io/networks.js';
import { carrying } from '../network/carried.js';
import { doubtOf } from '../network/warnings.js';
import { VnaCompareError } from '../network/errors.js';
import type { Warning } from '../network/warnings.js';
import { termsInState, type Network } from '../network/network.js';
import { kindOf } from '../parts/kinds.js';
import type { Plan, Sweep } from '../plan/plan.js';
import { printNote, printWarnings, progressBar } from './output.js';

interface Guide {
  readonly out: string;
  /** Of the part. */
  readonly ports: number;
  readonly force: boolean;
  readonly resume: boolean;
  readonly plan: Plan | undefined;
  readonly sweep: Sweep;
  /** The analyzer ports to use. */
  readonly wiring: readonly number[] | undefined;
  readonly signal: AbortSignal;
}

/**
 * Device ports, by the number of analyzer ports. Those from the input come first, as they hold all
 * that a comparison needs. One cable moves at a time, and no two in a row are alike by symmetry.
 */
const CONNECTIONS: Readonly<Record<number, readonly string[] | undefined>> = {
  2: ['12', '13', '14', '24', '23', '43'],
  3: ['123', '124', '134'],
};

/** Two sweeps of an untouched device differ by less than this, as an RMS over every value. */
const SAME_CONNECTION = 0.003;

export async function guidedCapture(
  analyzer: Analyzer & Pick<Route, 'rewire'>,
  guide: Guide,
): Promise<Capture> {
  const { sweep, signal, force, resume } = guide;
  const wiring = guide.wiring ?? upTo(analyzer.ports === 3 && guide.ports === 4 ? 3 : 2);
  const steps = stepsFor(guide, wiring.length);
  const pairs: Pair[] = [];
  const warnings: Warning[] = [];
  const lines = createInterface({ input: process.stdin, terminal: false, signal });
  const answers = lines[Symbol.asyncIterator]();
  let isFinished = false;
  try {
    for (const [i, { name, ports }] of steps.entries()) {
      if (resume && fs.existsSync(name)) {
        printNote(`Keeping ${name}.`);
        pairs.push({ name, ports, network: loadNetwork(name).network });
        continue;
      }
      if (isFinished) continue;
      printNote(`\nConnection ${i + 1} of ${steps.length}\n${instructions(ports, wiring, guide)}`);
      const answer = await ask(answers, signal);
      isFinished = answer === 'q';
      if (answer !== '') continue;
      analyzer.rewire?.(upTo(guide.ports).map((port) => wiring[ports.indexOf(port)] ?? null));
      const taken = await analyzer.capture(sweep, { signal, wiring, onProgress: progressBar() });
      const comments = [...taken.network.comments, `Device ports: ${ports.join(',')}`];
      const pair = { name, ports, network: { ...taken.network, comments } };
      saveNetwork(name, pair.network, { replace: force });
      if (force && !resume && pairs.length === 0) removeOthers(steps, name);
      printNote(`Saved ${name}.`);
      const news = [...taken.warnings, ...unmovedWarnings(pairs.at(-1), pair)].filter(
        ({ message }) => !warnings.some((known) => known.message === message),
      );
      // Said at once as well as at the end, while the operator can still act on it.
      printWarnings(news);
      warnings.push(...news);
      pairs.push(pair);
    }
    return assemble(pairs, guide.ports, warnings);
  } catch (error) {
    if (!(error instanceof VnaCompareError) || pairs.length === 0) throw error;
    const message = `${error.message} The connections so far are saved; add --resume to go on.`;
    throw new VnaCompareError(error.code, message, { cause: error });
  } finally {
    lines.close();
  }
}

function stepsFor(guide: Guide, portCount: number): Pick<Pair, 'name' | 'ports'>[] {
  const connections = CONNECTIONS[portCount];
  if (connections === undefined) {
    throw new VnaCompareError(
      'usage',
      'With --guided, --wiring names two or three analyzer ports.',
    );
  }
  const order = guide.plan?.ports.length === guide.ports ? guide.plan.ports : upTo(guide.ports);
  return connections
    .filter((roles) => [...roles].every((role) => Number(role) <= guide.ports))
    .map((roles) => {
      const ports = [...roles].map((role) => order[Number(role) - 1]);
      const name = `${guide.out.replace(/\.\w+$/, '')}_P${ports.join('P')}.s${portCount}p`;
      if (guide.force || guide.resume || !fs.existsSync(name)) return { name, ports };
      throw new VnaCompareError(
        'file',
        `${name}: it already exists. Pass --resume if it is of this same device, or --force to measure it again.`,
      );
    });
}

/** What is left of an earlier device must not be mixed in by a later `--resume`. */
function removeOthers(steps: readonly Pick<Pair, 'name'>[], kept: string): void {
  for (const { name } of steps.filter((step) => step.name !== kept)) {
    onFile(name, 'write', () => fs.rmSync(name, { force: true }));
  }
}

function instructions(ports: readonly number[], wiring: readonly number[], guide: Guide): string {
  const { plan } = guide;
  const named = (port: number): string =>
    `device port ${port}${plan?.ports.includes(port) ? ` (${kindOf(plan).roles[plan.ports.indexOf(port)]})` : ''}`;
  const idle = upTo(guide.ports).filter((port) => !ports.includes(port));
  return [
    ...ports.map((port, k) => `  Connect analyzer port ${wiring[k]} to ${named(port)}.`),
    `  Put a matched load on ${idle.map(named).join(' and on ')}.`,
  ].join('\n');
}

async function ask(answers: AsyncIterator<string>, signal: AbortSignal): Promise<string> {
  for (;;) {
    printNote('Press Enter to measure; or s to skip this one, or q to finish, then Enter.');
    const line = await answers.next();
    if (signal.aborted) throw interrupted();
    if (line.done) {
      throw new VnaCompareError(
        'usage',
        'The part takes several connections on this analyzer, and the input ended with no answer. Run it in a terminal.',
      );
    }
    const answer = line.value.trim().toLowerCase();
    if (/^(s(kip)?|q(uit)?)?$/.test(answer)) return answer.slice(0, 1);
  }
}

function unmovedWarnings(before: Pair | undefined, { name, network: { s } }: Pair): Warning[] {
  if (before?.network.s.length !== s.length) return [];
  const squares = before.network.s.reduce((sum, value, i) => sum + (value - s[i]) ** 2, 0);
  if (Math.sqrt(squares / s.length) >= SAME_CONNECTION) return [];
  const message = `${name} reads the same as ${before.name}. If the cables were not moved, delete it and capture again with --resume.`;
  return [{ code: 'connection-unchanged', message }];
}

const SETTING =
  /^(Capture format|Channel|Sweep|IF bandwidth|Power|Averages|System imp\w+|Warning):/;

function assemble(
  pairs: readonly Pair[],
  portCount: number,
  warnings: readonly Warning[],
): Capture {
  if (pairs.length === 0) throw new VnaCompareError('usage', 'No connection was measured.');
  const whole = assemblePairs(pairs, portCount);
  const settings = pairs.flatMap((pair) => pair.network.comments.filter((c) => SETTING.test(c)));
  const network: Network = {
    ...whole.network,
    comments: [...whole.network.comments, ...new Set(settings)],
  };
  const lacking = termsInState(network, 'unmeasured');
  const message = `${lacking.join(' ')} were not measured. The header says so, but other programs will take the zeros in their place for data.`;
  const filler: Warning[] = lacking.length > 0 ? [{ code: 'filler-written', message }] : [];
  // The header states the correction by itself.
  const doubts = [...warnings, ...whole.warnings].filter(
    (warning) => doubtOf(warning) && warning.code !== 'correction-off',
  );
  return {
    network: carrying(network, doubts),
    warnings: [...warnings, ...whole.warnings, ...filler],
  };
}
