import path from 'node:path';
import { Command } from 'commander';
import type { Verdict } from '../../acceptance/check.js';
import { requireLimits } from '../../acceptance/judge.js';
import { listLot } from '../../lot/files.js';
import { writeNotes } from '../../lot/notes.js';
import {
  clearLotOutputs,
  clearReportsOf,
  lotJson,
  lotWarnings,
  writeLotOutputs,
  type LotOutputs,
} from '../../lot/outputs.js';
import type { Work } from '../../lot/unit-reports.js';
import { refuseFirst } from '../../network/errors.js';
import { compileSparingly } from '../compiler.js';
import { addRecordOptions, withRecord } from '../options/record.js';
import { testLot, type Lot } from '../../lot/lot.js';
import { sha256Of } from '../../io/device.js';
import { loadPlan } from '../../io/plans.js';
import { attemptFiles, saveAttempt } from '../../lot/attempt-files.js';
import { checkSerial } from '../../lot/serials.js';
import type { Warning } from '../../network/warnings.js';
import type { Plan, TestRecord } from '../../plan/plan.js';
import { SIMULATED_BANNER } from '../../report/document.js';
import { causesTable, yieldInWords } from '../../report/lot-document.js';
import { causesOf, checksTable, decisionRule } from '../../report/verdicts.js';
import { addAnalyzerOptions, captureFromFlags, type AnalyzerFlags } from '../options/analyzer.js';
import { integerOption } from '../options/arguments.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import {
  formatTable,
  print,
  printNote,
  printPieces,
  printWarnings,
  progressBar,
} from '../output.js';
import { PLAN_HELP } from '../options/plan.js';

interface Flags extends ReadFlags, AnalyzerFlags, TestRecord {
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
  .argument('[path...]', 'files, or folders of them; the pairs or traces of one part are one unit')
  .requiredOption('--plan <plan>', PLAN_HELP)
  .option('--instrument <resource>', 'capture one part, save it in --out, then judge it')
  .option('--serial <text>', "that part's serial number")
  .option('--out <folder>', 'write the lot report and result.json there')
  .option('--html', 'also write a report for each unit in --out; or for one unit, --html NAME.html')
  .option(
    '--pdf',
    'also write a certificate for each unit in --out; or for one unit, --pdf NAME.pdf',
  )
  .option('--junit <file>', 'write JUnit XML')
  .option('--csv <file>', 'write a row for each unit')
  .option(
    '--threads <n>',
    'how many threads judge (default: up to 4, by the size of the lot)',
    integerOption(1, 64),
  )
  .option('--json', 'print JSON')
  .action(run);
addAnalyzerOptions(addReadOptions(addRecordOptions(command)));

/** `--pdf` and `--html` take no value, as a folder may follow them. No measurement has such a name, so it is theirs. */
function splitArguments(
  args: readonly string[],
  flags: Flags,
): { paths: string[]; outputs: LotOutputs } {
  const [html, pdf] = (['html', 'pdf'] as const).map((kind) => {
    const named = args.filter((name) => name.toLowerCase().endsWith(`.${kind}`));
    return flags[kind] && named.length === 1 ? named[0] : flags[kind];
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
  { instrument, serial, out }: Flags,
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
      (html === true || pdf === true) && out === undefined,
      '--html and --pdf need --out, or for one unit a name such as cert.pdf.',
    ],
  ]);
}

async function run(args: string[], flags: Flags): Promise<void> {
  const { paths, outputs } = splitArguments(args, flags);
  checkUsage(paths, flags, outputs);
  clearLotOutputs(outputs);
  const plan = withRecord(loadPlan(flags.plan), flags);
  const live = await captureUnit(plan, flags);
  const given = live?.files ?? paths;
  const left = clearReportsOf(
    outputs.folder === undefined ? [] : listLot(given, plan, readOptionsFrom(flags)).sources,
    outputs,
  );
  compileSparingly();
  const progress = progressBar();
  const work = (doing: string): Work => ({
    read: readOptionsFrom(flags),
    threads: flags.threads,
    onProgress: (done, total) =>
      total > MAX_PRINTED_UNITS ? progress(done, total, doing) : undefined,
  });
  const judged = await testLot(given, plan, {
    ...work('Judging'),
    skipsEnvelope: flags.out === undefined,
  });
  if (live) {
    const { operator = '', notes = '' } = plan.record;
    const unit = judged.units.find(({ file }) => file === live.file) ?? null;
    writeNotes(live.file, { operator, notes, photo: null }, plan, unit, live.warnings);
  }
  const known = lotWarnings(judged);
  const more = (live?.warnings ?? left).filter(
    ({ code }) => !known.some((other) => other.code === code),
  );
  const lot = { ...judged, warnings: [...judged.warnings, ...more] };

  printWarnings(lotWarnings(lot));
  await writeLotOutputs(lot, outputs, work('Writing reports'), !live);
  if (outputs.folder !== undefined && !live)
    printNote(`The report is at ${path.resolve(outputs.folder, 'report.html')}`);
  if (flags.json) await printPieces(lotJson(lot));
  else print(lotText(lot));
  process.exitCode = EXIT_STATUS[lot.verdict];
}

/** The raw data is on disk before anything is judged. `files` are all the unit's attempts. Null if no instrument was named. */
async function captureUnit(
  plan: Plan,
  flags: Flags,
): Promise<{ file: string; files: string[]; warnings: readonly Warning[] } | null> {
  const { instrument, serial, out } = flags;
  if (instrument === undefined || serial === undefined || out === undefined) return null;
  requireLimits(plan);
  checkSerial(serial);
  // With one seed, `sim` would give every unit the very same sweep, and none could pass in a lot.
  const seed = flags.seed ?? parseInt(sha256Of(Buffer.from(serial)).slice(0, 7), 16);
  const { network, warnings } = await captureFromFlags(instrument, { ...flags, seed }, plan);
  const { file, attempt } = saveAttempt(out, serial, network);
  printNote(
    `Attempt ${attempt} is saved as ${file}; its report goes in ${path.join(out, 'units')}`,
  );
  return { file, files: attemptFiles(out, serial).map((own) => own.file), warnings };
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
