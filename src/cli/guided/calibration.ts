// `calibrate --instrument`: asks for each standard, saves it, and writes the plan's calibration.
import fs from 'node:fs';
import path from 'node:path';
import { upTo } from '../../../drivers/vna/ports.js';
import { REFLECTS, type Reflect } from '../../correction/kit.js';
import { isSim, openAnalyzer } from '../../io/analyzer.js';
import { onFile, writeAtomically } from '../../io/files.js';
import { fileReader, saveNetwork } from '../../io/networks.js';
import { namesStandard, withStandards } from '../../io/plan-corrections.js';
import { loadPlanForCapture } from '../../io/plans.js';
import { VnaCompareError } from '../../network/errors.js';
import { provenanceOf } from '../../network/provenance.js';
import { parseCorrections } from '../../plan/parse.js';
import type { Plan } from '../../plan/plan.js';
import { analyzerOptionsFrom, untilInterrupted, type AnalyzerFlags } from '../options/analyzer.js';
import {
  refuseUnlessAsked,
  removeOthers,
  takeOn,
  withResumeAdvice,
  type Guide,
} from './capture.js';
import { Operator } from './operator.js';
import { printNote, printResult } from '../output.js';

export interface CalibrationFlags extends AnalyzerFlags {
  /** The folder for the standards. */
  readonly out: string;
  readonly plan?: string;
  readonly resume?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

interface StandardStep {
  readonly kind: Reflect | 'thru';
  readonly file: string;
  /** The analyzer ports that it is on. */
  readonly wiring: readonly number[];
}

/** An analyzer that has its own calibration would make a rehearsal with `sim` pointless. */
const SIM_MODEL = 'NanoVNA-V2';

export async function guidedCalibration(resource: string, flags: CalibrationFlags): Promise<void> {
  const { force = false, resume = false } = flags;
  const [plan, planFile] = editablePlan(flags);
  const simModel = flags.simModel ?? (isSim(resource) ? SIM_MODEL : undefined);
  const options = analyzerOptionsFrom({ ...flags, simModel }, plan);
  await untilInterrupted(async (signal) => {
    const analyzer = await openAnalyzer(resource, { ...options, wantsRaw: true, signal });
    const operator = new Operator(signal);
    try {
      printNote(`${analyzer.identity.text}, over ${analyzer.link}`);
      const guide = {
        analyzer,
        operator,
        force,
        resume,
        signal,
        sweep: options.sweep,
        wiring: flags.wiring,
      };
      const steps = stepsFor(guide, plan, flags.out);
      await takeStandards(guide, steps);
      writePlan(planFile, steps, operator, flags);
    } finally {
      operator.close();
      await analyzer.close();
    }
  });
}

function editablePlan({ plan: file, force, resume }: CalibrationFlags): [Plan, file: string] {
  const plan = file === undefined ? undefined : loadPlanForCapture(file);
  if (file === undefined || plan === undefined || !fs.existsSync(file)) {
    throw new VnaCompareError(
      'usage',
      '--instrument writes the calibration into a plan, so give --plan with a plan file of your own. A built-in plan cannot be changed.',
    );
  }
  if (namesStandard(plan.text, 'short') && !force && !resume)
    throw new VnaCompareError(
      'plan',
      `${file}: it has a calibration already. Pass --force to replace it.`,
    );
  onFile(file, 'write', () => fs.accessSync(file, fs.constants.W_OK));
  return [plan, file];
}

/** An analyzer that drives both ports needs the reflects on each. A one-port needs no thru. */
function stepsFor(guide: Guide, plan: Plan, folder: string): StandardStep[] {
  const { analyzer, wiring = upTo(2) } = guide;
  if (
    wiring.length !== 2 ||
    Math.max(...wiring) > analyzer.ports ||
    (analyzer.isOnePath && wiring[0] !== 1)
  )
    throw new VnaCompareError(
      'usage',
      'A calibration is of two analyzer ports, the first of which has a source. Check --wiring.',
    );
  const hasThru = Math.max(...plan.ports) > 1 || namesStandard(plan.text, 'thru');
  const driven = hasThru && !analyzer.isOnePath ? wiring : wiring.slice(0, 1);
  const steps: StandardStep[] = [
    ...driven.flatMap((port) =>
      REFLECTS.map((kind) => {
        const name = driven.length > 1 ? `${kind}-port${port}.s1p` : `${kind}.s1p`;
        return { kind, file: path.join(folder, name), wiring: [port] };
      }),
    ),
    ...(hasThru ? [{ kind: 'thru' as const, file: path.join(folder, 'thru.s2p'), wiring }] : []),
  ];
  for (const { file } of steps) refuseUnlessAsked(file, guide, 'calibration');
  return steps;
}

async function takeStandards(guide: Guide, steps: readonly StandardStep[]): Promise<void> {
  const { analyzer, operator, force, resume } = guide;
  onFile(steps[0].file, 'write', () =>
    fs.mkdirSync(path.dirname(steps[0].file), { recursive: true }),
  );
  for (const [i, { kind, file, wiring }] of steps.entries()) {
    if (resume && fs.existsSync(file)) {
      printNote(`Keeping ${file}.`);
      continue;
    }
    try {
      await operator.prepare(`Standard ${i + 1} of ${steps.length}`, [
        kind === 'thru'
          ? `Join the cables of analyzer ports ${wiring.join(' and ')} with the thru.`
          : `Put the ${kind} on the end of the cable of analyzer port ${wiring[0]}.`,
      ]);
      analyzer.attachStandard?.(kind);
      saveNetwork(file, await takeOn(guide, wiring), { replace: force });
    } catch (error) {
      throw i === 0 ? error : withResumeAdvice(error, 'standards');
    }
    if (force && !resume && i === 0)
      removeOthers(
        steps.map((step) => step.file),
        file,
      );
    printNote(`Saved ${file}.`);
  }
}

/** The plan is changed only once the standards are found to fit each other. */
function writePlan(
  planFile: string,
  steps: readonly StandardStep[],
  operator: Operator,
  flags: CalibrationFlags,
): void {
  const folder = path.dirname(planFile);
  const standards = Object.fromEntries(
    [...new Set(steps.map(({ kind }) => kind))].map((kind) => {
      const paths = steps
        .filter((step) => step.kind === kind)
        .map(({ file }) => path.relative(folder, file).split(path.sep).join('/'));
      return [kind, paths.length > 1 ? paths : paths[0]];
    }),
  );
  // The plan may have been edited while the standards were being measured.
  const text = withStandards(loadPlanForCapture(planFile).text, standards);
  let calibration;
  try {
    calibration = parseCorrections(text, planFile, fileReader(folder), false).calibration;
  } catch (error) {
    if (!(error instanceof VnaCompareError)) throw error;
    const message = `${error.message} The plan is unchanged. Delete the wrong standards, and measure them again with --resume.`;
    throw new VnaCompareError(error.code, message, { cause: error });
  }
  writeAtomically(fs.realpathSync(planFile), text, { replace: true });
  const method = calibration?.terms?.description ?? null;
  const { origin } = provenanceOf(fileReader('.')(steps[0].file).network);
  const warnings = [...operator.warnings, ...(calibration?.terms?.warnings ?? [])];
  printResult(
    { plan: planFile, calibration: method, standards, origin, warnings },
    flags.json,
    () =>
      `Wrote the ${origin.simulated ? 'SIMULATED ' : ''}calibration into ${planFile}: ${method}.`,
  );
}
