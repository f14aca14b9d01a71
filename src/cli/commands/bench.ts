import { once } from 'node:events';
import path from 'node:path';
import { Command } from 'commander';
import { loadPlan } from '../../io/plans.js';
import { refuseFirst } from '../../network/errors.js';
import type { TestRecord } from '../../plan/plan.js';
import { addRecordOptions, withRecord } from '../options/record.js';
import {
  addAnalyzerOptions,
  analyzerOptionsFrom,
  RESOURCE_HELP,
  untilInterrupted,
  type AnalyzerFlags,
} from '../options/analyzer.js';
import { integerOption } from '../options/arguments.js';
import { printResult, printWarnings } from '../output.js';
import { PLAN_HELP } from '../options/plan.js';

interface Flags extends AnalyzerFlags, TestRecord {
  readonly plan?: string;
  readonly out?: string;
  readonly port: number;
  readonly host: string;
  readonly token?: string;
  readonly json?: boolean;
}

export const command = new Command('bench')
  .description('Serve a live page for tuning a board and measuring a tray of parts.')
  .argument('[resource]', `${RESOURCE_HELP}; with none, the page takes dropped files`)
  .option('--plan <plan>', PLAN_HELP)
  .option('--out <folder>', 'where the units are kept; an earlier tray there is resumed')
  .option('--port <n>', "the page's port; 0 is any free one", integerOption(0, 65_535), 8071)
  .option(
    '--host <address>',
    'where to listen; beyond loopback, the page needs its token',
    '127.0.0.1',
  )
  .option('--token <text>', 'the token that the page then needs (default: a new random one)')
  .option('--json', 'print JSON')
  .action(run);
addAnalyzerOptions(addRecordOptions(command));

async function run(resource: string | undefined, flags: Flags): Promise<void> {
  const { out: folder, host, port, token } = flags;
  refuseFirst([
    [
      (resource ?? folder) !== undefined && flags.plan === undefined,
      'With an analyzer or a folder, give --plan. "vna-compare init" writes a plan from a measurement.',
    ],
    [
      resource !== undefined && folder === undefined,
      'With an analyzer, give --out, the folder that keeps the units.',
    ],
    [
      token !== undefined && !/^[\w-]{16,}$/.test(token),
      'A token needs 16 or more letters, digits, - or _.',
    ],
  ]);
  const plan = flags.plan === undefined ? undefined : withRecord(loadPlan(flags.plan), flags);
  const { startBench } = await import('../../bench/server.js');
  await untilInterrupted(async (signal) => {
    const bench = await startBench({
      plan,
      planFolder: path.dirname(flags.plan ?? '.'),
      resource,
      folder,
      host,
      port,
      token,
      analyzer: analyzerOptionsFrom(flags, plan),
    });
    const warnings = bench.notices.map((message) => ({ code: 'bench-folder', message }) as const);
    printResult(
      { url: bench.url, warnings },
      flags.json,
      () => `The bench is at ${bench.url}\nCtrl-C stops it.`,
    );
    if (!signal.aborted) await once(signal, 'abort');
    printWarnings(await bench.close());
  });
}
