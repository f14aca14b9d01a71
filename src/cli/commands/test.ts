import fs from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import type { Verdict } from '../../acceptance/check.js';
import { requireLimits } from '../../acceptance/judge.js';
import { sha256Of } from '../../io/device.js';
import { movedInWords, type Withdrawal } from '../../io/outputs.js';
import { attemptFiles, saveAttempt } from '../../lot/attempt-files.js';
import { logCheck, standardNamed } from '../../lot/check-log.js';
import { readSerials } from '../../lot/expected.js';
import { listLot } from '../../lot/files.js';
import { testLot, type Lot } from '../../lot/lot.js';
import { writeNotes } from '../../lot/notes.js';
import {
  checkLotOutputs,
  lotJson,
  lotWarnings,
  withdrawLotOutputs,
  writeLotOutputs,
  type LotOutputs,
} from '../../lot/outputs.js';
import { LOT_REPORT, UNITS_FOLDER } from '../../lot/report-files.js';
import { checkSerial } from '../../lot/serials.js';
import type { UnitSource } from '../../lot/sets.js';
import { withdrawUnitReports } from '../../lot/stale-reports.js';
import type { Work } from '../../lot/unit-reports.js';
import { refuseFirst, VnaCompareError } from '../../network/errors.js';
import { groupBy } from '../../network/groups.js';
import { PERCENT } from '../../network/units.js';
import { distinctWarnings, type Warning } from '../../network/warnings.js';
import type { CheckStandard, Plan, TestRecord } from '../../plan/plan.js';
import { SIMULATED_BANNER } from '../../report/document.js';
import { causesTable, yieldInWords } from '../../report/lot-document.js';
import { causesOf, checksTable, decisionRule } from '../../report/verdicts.js';
import { compileSparingly } from '../compiler.js';
import { addAnalyzerOptions, captureFromFlags, type AnalyzerFlags } from '../options/analyzer.js';
import { integerOption, quantityOption } from '../options/arguments.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import {
  addAlignmentOptions,
  PLAN_HELP,
  planFromFlags,
  type AlignmentFlags,
} from '../options/plan.js';
import { addRecordOptions, withRecord } from '../options/record.js';
import {
  formatTable,
  print,
  printError,
  printNote,
  printPieces,
  printResult,
  printWarnings,
  progressBar,
} from '../output.js';

interface Flags extends ReadFlags, AnalyzerFlags, AlignmentFlags, TestRecord {
  readonly plan: string;
  readonly instrument?: string;
  readonly serial?: string;
  readonly out?: string;
  readonly html?: boolean;
  readonly pdf?: boolean;
  readonly junit?: string;
  readonly csv?: string;
  readonly expect?: string;
  readonly minYield?: number;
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
const MAX_QUIET_REPORTS = 10;

export const command = new Command('test')
  .description("Judge files, folders or a live part against a plan's limits.")
  .argument('[path...]', 'files, or folders of them; the pairs or traces of one part are one unit')
  .requiredOption('--plan <plan>', PLAN_HELP)
  .option('--instrument <resource>', 'capture one part, save it in --out, then judge it')
  .option('--serial <text>', "that part's serial number")
  .option('--out <folder>', 'write the lot report and result.json there')
  .option('--html', 'also write a report for each unit in --out; or for one unit, --html NAME.html')
  .option(
    '--pdf',
    'also write a certificate for each unit in --out; or all in one file, --pdf NAME.pdf',
  )
  .option('--junit <file>', 'write JUnit XML')
  .option('--csv <file>', 'write a row for each unit')
  .option('--expect <file>', 'the serial numbers that the lot should hold, one on each line')
  .option(
    '--min-yield <percent>',
    'exit with 0 if the lot reaches this yield, and with 1 if not',
    quantityOption(PERCENT),
  )
  .option(
    '--threads <n>',
    'how many threads judge (default: up to 4, by the size of the lot)',
    integerOption(1, 64),
  )
  .option('--json', 'print JSON')
  .action(run);
addAnalyzerOptions(addReadOptions(addAlignmentOptions(addRecordOptions(command))));

/** `--pdf` and `--html` take no value, as a folder may follow them. A name is theirs if it follows the flag, or is that of no file yet: a wildcard may bring in others. */
function splitArguments(
  args: readonly string[],
  flags: Flags,
): { paths: string[]; outputs: LotOutputs } {
  const [html, pdf] = (['html', 'pdf'] as const).map((kind) => {
    const named = args.filter((name) => name.toLowerCase().endsWith(`.${kind}`));
    const follower = process.argv[process.argv.indexOf(`--${kind}`) + 1];
    const own =
      named.find((name) => name === follower) ?? named.find((name) => !fs.existsSync(name));
    // With no folder to write to, a lone name can only be meant for the output.
    const lone = flags.out === undefined && named.length === 1 ? named[0] : undefined;
    return flags[kind] && (own ?? lone ?? true);
  });
  const { out: folder, junit, csv, instrument } = flags;
  return {
    paths: args.filter((name) => name !== html && name !== pdf),
    // A station adds to one folder all day, so each of its units gets its own report.
    outputs: { folder, html: html ?? instrument !== undefined, pdf, junit, csv },
  };
}

function checkUsage(
  paths: readonly string[],
  { instrument, serial, out, expect, minYield }: Flags,
  { html, pdf }: LotOutputs,
): void {
  refuseFirst([
    [
      (instrument === undefined) === (paths.length === 0),
      'Give either files and folders, or --instrument.',
    ],
    [
      instrument !== undefined && (serial === undefined || out === undefined),
      '--instrument needs --serial and --out, to save the raw data.',
    ],
    [instrument === undefined && serial !== undefined, '--serial goes with --instrument.'],
    [
      instrument !== undefined && (expect ?? minYield) !== undefined,
      '--expect and --min-yield are for a lot, and do not go with --instrument.',
    ],
    [
      minYield !== undefined && !(minYield >= 0 && minYield <= 100),
      '--min-yield takes 0 to 100 percent.',
    ],
    [
      (html === true || pdf === true) && out === undefined,
      '--html and --pdf need --out, or a name such as cert.pdf.',
    ],
  ]);
}

/** Records what a step has moved aside, and gives its warnings. */
type Tally = (withdrawal: Withdrawal) => readonly Warning[];

/** However the run ends, it says once what it has moved, unless it has written all of that again. */
async function run(args: string[], flags: Flags): Promise<void> {
  const withdrawals: Withdrawal[] = [];
  try {
    await runTest(args, flags, (withdrawal) => {
      withdrawals.push(withdrawal);
      return withdrawal.warnings;
    });
  } finally {
    const moved = withdrawals.flatMap((withdrawal) => withdrawal.moved);
    if (moved.some((file) => !fs.existsSync(file))) printNote(movedInWords(moved));
  }
}

async function runTest(args: string[], flags: Flags, tally: Tally): Promise<void> {
  const { paths, outputs } = splitArguments(args, flags);
  checkUsage(paths, flags, outputs);
  const plan = withRecord(planFromFlags(flags), flags);
  requireLimits(plan);
  if (flags.serial !== undefined) checkSerial(flags.serial);
  const expected = flags.expect === undefined ? undefined : readSerials(flags.expect);
  const scope = flags.instrument === undefined ? 'lot' : 'station';
  const sourcesOf = (files: readonly string[]): UnitSource[] =>
    outputs.folder === undefined || files.length === 0
      ? []
      : listLot(files, plan, readOptionsFrom(flags)).sources;
  const listed = sourcesOf(paths);
  if (
    paths.length > 0 &&
    !paths.some((given) => fs.existsSync(given)) &&
    outputs.folder !== undefined
  )
    throw new VnaCompareError(
      'file',
      `${paths[0]}: cannot read it: there is no such file or folder.`,
    );
  checkLotOutputs(listed, outputs, scope);

  // Nothing has been touched so far. A station's JUnit file or certificate must not outlast a capture that fails.
  const stale = [...tally(withdrawLotOutputs(listed, outputs, scope))];
  const standard = standardNamed(flags.serial ?? '', plan);
  if (standard) return checkStation(standard, plan, flags, tally);
  const live = await captureUnit(plan, flags, tally);
  if (live)
    stale.push(
      ...tally(
        withdrawUnitReports(path.join(flags.out ?? '', UNITS_FOLDER), sourcesOf(live.files)),
      ),
    );
  const given = live?.files ?? paths;
  compileSparingly();
  const progress = progressBar();
  const work = (doing: string, quietUpTo: number): Work => ({
    read: readOptionsFrom(flags),
    threads: flags.threads,
    onProgress: (done, total) => (total > quietUpTo ? progress(done, total, doing) : undefined),
  });
  const judged = await testLot(given, plan, {
    ...work('Judging', MAX_PRINTED_UNITS),
    skipsEnvelope: flags.out === undefined,
    expected,
  });
  if (live) {
    const { operator = '', notes = '' } = plan.record;
    const unit = judged.units.find(({ file }) => file === live.file) ?? null;
    writeNotes(live.file, { operator, notes, photo: null }, plan, unit, live.warnings);
  }
  const known = lotWarnings(judged);
  const more = distinctWarnings([...(live?.warnings ?? []), ...stale]).filter(
    ({ code }) => !known.some((other) => other.code === code),
  );
  const lot = { ...judged, warnings: [...judged.warnings, ...more] };

  printWarnings(lotWarnings(lot));
  const failures = await writeLotOutputs(
    lot,
    outputs,
    work('Writing reports', MAX_QUIET_REPORTS),
    scope,
  );
  if (outputs.folder !== undefined && !live && failures.length === 0)
    printNote(`The report is at ${path.resolve(outputs.folder, LOT_REPORT)}`);
  if (flags.json) await printPieces(lotJson(lot));
  else print(lotText(lot));
  for (const { message } of failures) printError(message);
  const isIncomplete = failures.length > 0 || more.some(({ code }) => code === 'report-held');
  process.exitCode = EXIT_STATUS[isIncomplete ? 'error' : outcomeOf(lot, flags)];
}

function outcomeOf({ verdict, summary }: Lot, { minYield }: Flags): Verdict {
  if (minYield === undefined) return verdict;
  const isReached = summary.yieldPercent >= minYield - 1e-9;
  printNote(
    `The yield ${isReached ? 'reaches' : 'is under'} the ${minYield} % that --min-yield asks for.`,
  );
  return isReached ? 'pass' : 'fail';
}

/** The raw data is on disk before anything is judged. `files` are all the unit's attempts. Null if no instrument was named. */
async function captureUnit(
  plan: Plan,
  flags: Flags,
  tally: Tally,
): Promise<{ file: string; files: string[]; warnings: readonly Warning[] } | null> {
  const { instrument, serial, out } = flags;
  if (instrument === undefined || serial === undefined || out === undefined) return null;
  // With one seed, `sim` would give every attempt the very same sweep, and none could pass in a lot.
  const earlier = attemptFiles(out, serial).length;
  const sweep = earlier > 0 ? `${serial}\n${earlier}` : serial;
  const seed = flags.seed ?? parseInt(sha256Of(Buffer.from(sweep)).slice(0, 7), 16);
  const { network, warnings } = await captureFromFlags(instrument, { ...flags, seed }, plan);
  const { file, attempt, ...withdrawal } = saveAttempt(out, serial, network);
  const held = tally(withdrawal);
  const report = path.join(out, LOT_REPORT);
  if (fs.existsSync(report))
    printNote(
      `${report} is kept, and does not hold this unit. Test the folder again to bring it up to date.`,
    );
  printNote(
    `Attempt ${attempt} is saved as ${file}; its report goes in ${path.join(out, UNITS_FOLDER)}`,
  );
  return {
    file,
    files: attemptFiles(out, serial).map((own) => own.file),
    warnings: [...warnings, ...held],
  };
}

async function checkStation(
  standard: CheckStandard,
  plan: Plan,
  flags: Flags,
  tally: Tally,
): Promise<void> {
  const { instrument = '', out = '' } = flags;
  const swept =
    standard.plan.ports.length === plan.ports.length || standard.plan.takesOtherPorts
      ? plan
      : standard.plan;
  const capture = await captureFromFlags(instrument, flags, swept);
  const { file, attempt, unit, withdrawal } = logCheck(
    out,
    standard,
    capture,
    plan.record.operator ?? '',
  );
  printWarnings(tally(withdrawal));
  if (withdrawal.moved.length > 0)
    printNote(
      'The units measured since the last check are in doubt. Test the folder again to renew their reports.',
    );
  const { writeCheckReport } = await import('../../lot/check-report.js');
  const { verdict, warnings } = unit;
  printResult(
    { verdict, isCheckStandard: true, units: [{ ...unit, file, attempt }], warnings },
    flags.json,
    () =>
      [
        formatTable(checksTable(unit)),
        '',
        `${verdict.toUpperCase()}: ${standard.plan.name}`,
        ...causesOf(unit),
      ].join('\n'),
  );
  printNote(
    `Check ${attempt} is saved as ${file}; its drift is charted in ${await writeCheckReport(out, standard)}`,
  );
  process.exitCode = EXIT_STATUS[verdict];
}

/** The units that share their name with another, which only their folders tell apart. */
function namesakesAmong(units: Lot['units']): Set<Lot['units'][number]> {
  return new Set(
    groupBy(units, ({ name }) => name.toLowerCase())
      .filter(({ length }) => length > 1)
      .flat(),
  );
}

function lotText({ units, summary, verdict, plan }: Lot): string {
  const parts = units.some(({ origin }) => origin?.simulated)
    ? [SIMULATED_BANNER.text as string]
    : [];
  const listed =
    units.length > MAX_PRINTED_UNITS ? units.filter((unit) => unit.verdict !== 'pass') : units;
  const namesakes = namesakesAmong(units);
  const labelOf = (unit: Lot['units'][number]): string =>
    namesakes.has(unit) ? `${unit.name} (in ${path.dirname(unit.file)})` : unit.name;
  const lines = listed
    .slice(0, MAX_PRINTED_UNITS)
    .flatMap((unit) => [
      `${unit.verdict.toUpperCase().padEnd(13)}${labelOf(unit).replaceAll('\n', ' ')}`,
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
