import fs from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { upTo } from '../../../drivers/vna/ports.js';
import { describeSweep } from '../../../drivers/vna/sweep.js';
import { portsFromExtension } from '../../formats/reading.js';
import { isSim, openAnalyzer, type Capture } from '../../io/analyzer.js';
import { onFile, refuseExisting } from '../../io/files.js';
import { asksForLaunches } from '../../io/mounting.js';
import { saveNetwork } from '../../io/networks.js';
import { namesStandard } from '../../io/plan-corrections.js';
import { loadCorrections, loadPlanForCapture, loadPlanForSim } from '../../io/plans.js';
import { VnaCompareError } from '../../network/errors.js';
import { termsInState } from '../../network/network.js';
import { provenanceOf } from '../../network/provenance.js';
import type { Plan } from '../../plan/plan.js';
import {
  addAnalyzerOptions,
  analyzerOptionsFrom,
  RESOURCE_HELP,
  untilInterrupted,
  type AnalyzerFlags,
} from '../options/analyzer.js';
import { guidedCapture } from '../guided/capture.js';
import { couponsOf, takeCoupons, wideSweep } from '../guided/coupons.js';
import { Operator } from '../guided/operator.js';
import { printNote, printResult, progressBar } from '../output.js';
import { PLAN_HELP } from '../options/plan.js';

interface Flags extends AnalyzerFlags {
  readonly out: string;
  readonly plan?: string;
  readonly guided?: boolean;
  readonly coupons?: boolean;
  readonly resume?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

export const command = addAnalyzerOptions(
  new Command('capture')
    .description('Measure every S-parameter with a network analyzer, and save them.')
    .argument('<resource>', RESOURCE_HELP)
    .requiredOption(
      '--out <file>',
      'the file to write: NAME.s4p (or .s1p to .s3p), NAME.ts or NAME.csv',
    )
    .option('--plan <plan>', `take the sweep from ${PLAN_HELP}`)
    .option(
      '--guided',
      'take the part in several connections (the default if it has more ports than the analyzer)',
    )
    .option('--coupons', "first ask for the coupons that the plan's fixture names, and save them")
    .option('--resume', 'go on with a guided capture, keeping the connections that are saved')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print JSON'),
).action(async (resource: string, flags: Flags) => {
  const { out, force = false, resume = false } = flags;
  const isGuided = flags.guided === true || resume;
  // On sim, coupons go with the launches that the part is behind.
  const launches = flags.launches ?? (flags.coupons && isSim(resource));
  // Only sim, to play the plan's own fixture, needs the files that a capture may be about to make.
  const load =
    isSim(resource) && !asksForLaunches({ ...flags, launches })
      ? loadPlanForSim
      : loadPlanForCapture;
  const plan = flags.plan === undefined ? undefined : load(flags.plan);
  const ports = portsFor(out, isGuided ? undefined : flags.wiring?.length, plan);
  const coupons = flags.coupons ? couponsOf(plan, flags.plan) : [];
  checkWritable(out, force);
  const wantsRaw = plan !== undefined && namesStandard(plan.text, 'short');
  const options = analyzerOptionsFrom({ ...flags, launches }, plan);
  await untilInterrupted(async (signal) => {
    // Sim plays an analyzer that is calibrated widely enough for the thru.
    const wide = isSim(resource) && coupons.length > 0 ? wideSweep(options.sweep) : null;
    const analyzer = await openAnalyzer(resource, {
      ...options,
      sweep: wide ?? options.sweep,
      wantsRaw,
      signal,
    });
    const operator = new Operator(signal);
    try {
      printNote(`${analyzer.identity.text}, over ${analyzer.link}`);
      const { sweep, wiring } = options;
      const isInSteps = isGuided || (ports > 2 && analyzer.ports < ports && wiring === undefined);
      const isCorrectedHere = wantsRaw && (isInSteps || coupons.length > 0);
      const calibration = isCorrectedHere
        ? loadCorrections(flags.plan ?? '', { usesFixture: false }).calibration
        : null;
      const guide = {
        analyzer,
        operator,
        out,
        ports,
        force,
        resume,
        plan,
        calibration,
        sweep,
        wiring,
        signal,
      };
      if (coupons.length > 0) await takeCoupons(guide, coupons);
      if (coupons.length > 0 && !isInSteps)
        await operator.prepare('The part', ['Connect the analyzer to every port of the part.']);
      const capture = isInSteps
        ? await guidedCapture(guide)
        : await analyzer.capture(sweep, {
            signal,
            onProgress: progressBar(),
            wiring: wiring ?? upTo(ports),
          });
      saveNetwork(out, capture.network, { replace: force });
      report(capture, analyzer.link, flags);
      if (analyzer.isOnePath && !isInSteps && ports > 1)
        printNote(
          'This analyzer measures only S11 and S21. With --guided, it asks you to turn the part round.',
        );
    } finally {
      operator.close();
      await analyzer.close();
    }
  });
});

/** The file's name says how many ports are taken, or else the wiring or the plan does. */
function portsFor(file: string, wired: number | undefined, plan: Plan | undefined): number {
  const usual = wired ?? Math.max(...(plan?.ports ?? [4]));
  const ports = /\.(ts|csv)$/i.test(file) ? usual : portsFromExtension(file);
  if (ports && ports <= 4 && ports === (wired ?? ports)) return ports;
  throw new VnaCompareError(
    'usage',
    usual > 4
      ? `${file}: a capture has four ports at most, and this part has ${usual}. Capture it pair by pair, and join the files with "vna-compare convert".`
      : `${file}: the capture is a ${usual}-port, so end the name in .s${usual}p, .ts or .csv.`,
  );
}

/** Found out before the sweeps, not after them. */
function checkWritable(file: string, force: boolean): void {
  if (!force) refuseExisting(file);
  onFile(file, 'write', () => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.accessSync(path.dirname(file), fs.constants.W_OK);
  });
}

function report({ network, warnings }: Capture, link: string, { out, json }: Flags): void {
  const { ports, frequenciesHz, referenceOhms } = network;
  const points = frequenciesHz.length;
  const sweep = { points, startHz: frequenciesHz[0], stopHz: frequenciesHz[points - 1] };
  const { origin } = provenanceOf(network);
  const unmeasured = termsInState(network, 'unmeasured');
  printResult(
    { file: out, link, ports, ...sweep, referenceOhms, unmeasured, origin, warnings },
    json,
    () =>
      `Wrote ${out}: ${origin.simulated ? 'SIMULATED ' : ''}${ports}-port, ${describeSweep(sweep)}, correction ${origin.correction}.`,
  );
}
