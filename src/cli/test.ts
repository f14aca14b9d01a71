import path from 'node:path';
import { Command } from 'commander';
import type { Verdict } from '../acceptance/check.js';
import { requireLimits } from '../acceptance/judge.js';
import { writeOutput } from '../io/files.js';
import { listJsonText } from '../io/json.js';
import { testLot, type Lot } from '../lot/lot.js';
import { loadPlan } from '../io/plans.js';
import { checkSerial, saveAttempt } from '../lot/attempt-files.js';
import { VnaCompareError, type Warning } from '../network/errors.js';
import type { Plan } from '../plan/plan.js';
import { SIMULATED_BANNER } from '../report/document.js';
import { toCsv, toJunit } from '../report/exchange.js';
import { causesTable, unitWarnings, yieldInWords } from '../report/lot-document.js';
import { causesOf, checksTable, decisionRule } from '../report/verdicts.js';
import { addAnalyzerOptions, captureFromFlags, type AnalyzerFlags } from './analyzer-options.js';
import { integerOption } from './arguments.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from './inputs.js';
import {
  formatTable,
  print,
  printNote,
  printPieces,
  printWarnings,
  progressBar,
} from './output.js';
import { PLAN_HELP } from './plan-options.js';

interface Flags extends ReadFlags, AnalyzerFlags {
  readonly plan: string;
  readonly instrument?: string;
  readonly serial?: string;
  readonly out?: string;
  readonly html?: boolean;
  readonly pdf?: boolean;
  readonly junit?: string;
  readonly csv?: string;
  readonly threads?: number;
  readonly json?: boolean;
}

const EXIT_STATUS: Readonly<Record<Verdict, number>> = {
  pass: 0,
  fail: 1,
  error: 2,
  inconclusive: 4,
};
const MAX_PRINTED_UNITS = 50;

export const command = new Command('test')
  .description("Judge files, folders or a live part against a plan's limits.")
  .argument('[path...]', 'files, or folders of them')
  .requiredOption('--plan <plan>', PLAN_HELP)
  .option('--instrument <resource>', 'capture one part, save it in --out, then judge it')
  .option('--serial <text>', "that part's serial number")
  .option('--out <folder>', 'write the lot report and result.json there')
  .option('--html', 'also write a report for each unit')
  .option('--pdf', 'also write a certificate for each unit')
  .option('--junit <file>', 'write JUnit XML')
  .option('--csv <file>', 'write a row for each unit')
  .option(
    '--threads <n>',
    'how many threads judge (default: up to 4, by the size of the lot)',
    integerOption(1, 64),
  )
  .option('--json', 'print JSON')
  .action(run);
addAnalyzerOptions(addReadOptions(command));

function checkUsage(paths: readonly string[], { instrument, serial, out, html, pdf }: Flags): void {
  const problems = [
    [
      (instrument === undefined) === (paths.length === 0),
      'Give either files and folders, or --instrument.',
    ],
    [
      instrument !== undefined && (serial === undefined || out === undefined),
      '--instrument needs --serial and --out, to save the raw data.',
    ],
    [instrument === undefined && serial !== undefined, '--serial goes with --instrument.'],
    [Boolean(html ?? pdf) && out === undefined, '--html and --pdf need --out.'],
  ] as const;
  for (const [applies, message] of problems)
    if (applies) throw new VnaCompareError('usage', message);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  checkUsage(paths, flags);
  const plan = loadPlan(flags.plan);
  const live = await captureUnit(plan, flags);
  // A station adds to one folder all day, so each of its units gets its own report.
  const { out, html = live !== null, pdf = false } = flags;
  const progress = progressBar();
  const lot = await testLot(live ? [live.file] : paths, plan, {
    read: readOptionsFrom(flags),
    threads: flags.threads,
    unitReports:
      out !== undefined && (html || pdf)
        ? { folder: path.join(out, 'units'), html, pdf }
        : undefined,
    onProgress: (done, total) =>
      total > MAX_PRINTED_UNITS ? progress(done, total, 'Judging') : undefined,
  });

  const { verdict, summary, earlierAttempts, units } = lot;
  const ofUnits = unitWarnings(units);
  const ofCapture = (live?.warnings ?? []).filter(
    ({ code }) => !ofUnits.some((other) => other.code === code),
  );
  const warnings = [...lot.warnings, ...ofCapture, ...ofUnits];
  const head = {
    verdict,
    plan: plan.name,
    decisionRule: decisionRule(plan.uncertainty, units),
    summary,
    earlierAttempts,
    warnings,
  };
  const json = (): Iterable<string> => listJsonText(head, 'units', units);
  if (flags.junit !== undefined) writeOutput(flags.junit, toJunit(plan.name, units));
  if (flags.csv !== undefined) writeOutput(flags.csv, toCsv(units, plan.bands.length));
  printWarnings(warnings);
  if (out !== undefined) writeOutput(path.join(out, 'result.json'), json());
  if (out !== undefined && !live) {
    const { lotHtml } = await import('../lot/report.js');
    writeOutput(path.join(out, 'report.html'), await lotHtml(lot));
    printNote(`The report is at ${path.resolve(out, 'report.html')}`);
  }
  if (flags.json) await printPieces(json());
  else print(lotText(lot));
  process.exitCode = EXIT_STATUS[verdict];
}

/** The raw data is on disk before anything is judged. Null if no instrument was named. */
async function captureUnit(
  plan: Plan,
  flags: Flags,
): Promise<{ file: string; warnings: readonly Warning[] } | null> {
  const { instrument, serial, out } = flags;
  if (instrument === undefined || serial === undefined || out === undefined) return null;
  requireLimits(plan);
  checkSerial(serial);
  const { network, warnings } = await captureFromFlags(instrument, flags, plan);
  const { file, attempt } = saveAttempt(out, serial, network);
  printNote(
    `Attempt ${attempt} is saved as ${file}; its report goes in ${path.join(out, 'units')}`,
  );
  return { file, warnings };
}

function lotText({ units, summary, verdict, plan }: Lot): string {
  const parts = units.some(({ origin }) => origin?.simulated)
    ? [SIMULATED_BANNER.text as string]
    : [];
  const listed =
    units.length > MAX_PRINTED_UNITS ? units.filter((unit) => unit.verdict !== 'pass') : units;
  const lines = listed
    .slice(0, MAX_PRINTED_UNITS)
    .flatMap((unit) => [
      `${unit.verdict.toUpperCase().padEnd(13)}${unit.name.replaceAll('\n', ' ')}`,
      ...causesOf(unit).map((cause) => `             ${cause.replaceAll('\n', ' ')}`),
    ]);
  if (listed.length > MAX_PRINTED_UNITS)
    lines.push(`and ${listed.length - MAX_PRINTED_UNITS} more that did not pass; --csv lists all`);
  if (units.length === 1) {
    const checks = units[0].error
      ? []
      : [formatTable(checksTable(units[0])), decisionRule(plan.uncertainty, units)];
    return [...parts, ...checks, lines.join('\n')].join('\n\n');
  }
  const causes = summary.causes.length > 0 ? formatTable(causesTable(summary)) : '';
  return [...parts, lines.join('\n'), causes, `${verdict.toUpperCase()}. ${yieldInWords(summary)}`]
    .filter(Boolean)
    .join('\n\n');
}
