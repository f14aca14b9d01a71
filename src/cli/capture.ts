import fs from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { upTo } from '../../drivers/vna/setup.js';
import { describeSweep } from '../../drivers/vna/sweep.js';
import { portsFromExtension } from '../formats/reading.js';
import { isSim, openAnalyzer, type Capture } from '../io/analyzer.js';
import { onFile, refuseExisting } from '../io/files.js';
import { asksForLaunches } from '../io/mounting.js';
import { saveNetwork } from '../io/networks.js';
import { loadPlan, loadPlanForCapture } from '../io/plans.js';
import { VnaCompareError } from '../network/errors.js';
import { termsInState } from '../network/network.js';
import { readOrigin } from '../network/origin.js';
import {
  addAnalyzerOptions,
  analyzerOptionsFrom,
  RESOURCE_HELP,
  untilInterrupted,
  type AnalyzerFlags,
} from './analyzer-options.js';
import { guidedCapture } from './guided-capture.js';
import { printNote, printResult, progressBar } from './output.js';
import { PLAN_HELP } from './plan-options.js';

interface Flags extends AnalyzerFlags {
  readonly out: string;
  readonly plan?: string;
  readonly guided?: boolean;
  readonly resume?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

export const command = addAnalyzerOptions(
  new Command('capture')
    .description('Measure every S-parameter with an ENA, and save them.')
    .argument('<resource>', RESOURCE_HELP)
    .requiredOption('--out <file>', 'NAME.s4p (or .s1p to .s3p), NAME.ts or NAME.csv')
    .option('--plan <plan>', `take the sweep from ${PLAN_HELP}`)
    .option('--guided', 'take a four-port in several connections (default on 2 or 3 ports)')
    .option('--resume', 'go on with a guided capture, keeping the connections that are saved')
    .option('--force', 'replace the file if it exists')
    .option('--json', 'print JSON'),
).action(async (resource: string, flags: Flags) => {
  const { out, force = false, resume = false } = flags;
  const isGuided = flags.guided === true || resume;
  const ports = portsFor(out, isGuided ? undefined : flags.wiring, isGuided);
  checkWritable(out, force);
  // Only sim, to play the plan's own fixture, needs the files that a capture may be about to make.
  const load = isSim(resource) && !asksForLaunches(flags) ? loadPlan : loadPlanForCapture;
  const plan = flags.plan === undefined ? undefined : load(flags.plan);
  const options = analyzerOptionsFrom(flags, plan);
  await untilInterrupted(async (signal) => {
    const analyzer = await openAnalyzer(resource, { ...options, signal });
    try {
      printNote(`${analyzer.identity.text}, over ${analyzer.link}`);
      const { sweep, wiring } = options;
      const capture =
        isGuided || (ports === 4 && analyzer.ports < 4 && wiring === undefined)
          ? await guidedCapture(analyzer, { out, force, resume, plan, sweep, wiring, signal })
          : await analyzer.capture(sweep, {
              signal,
              onProgress: progressBar(),
              wiring: wiring ?? upTo(ports),
            });
      saveNetwork(out, capture.network, { replace: force });
      report(capture, analyzer.link, flags);
    } finally {
      await analyzer.close();
    }
  });
});

function portsFor(file: string, wiring: readonly number[] | undefined, isGuided: boolean): number {
  const wanted = isGuided ? 4 : wiring?.length;
  const ports = /\.(ts|csv)$/i.test(file) ? (wanted ?? 4) : portsFromExtension(file);
  if (ports && ports <= 4 && ports === (wanted ?? ports)) return ports;
  throw new VnaCompareError(
    'usage',
    `${file}: the capture is a ${wanted ?? 4}-port, so end the name in .s${wanted ?? 4}p, .ts or .csv.`,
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
  const origin = readOrigin(network.comments);
  const unmeasured = termsInState(network, 'unmeasured');
  printResult(
    { file: out, link, ports, ...sweep, referenceOhms, unmeasured, origin, warnings },
    json,
    () =>
      `Wrote ${out}: ${origin.simulated ? 'SIMULATED ' : ''}${ports}-port, ${describeSweep(sweep)}, correction ${origin.correction}.`,
  );
}
