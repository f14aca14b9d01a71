import path from 'node:path';
import { Command } from 'commander';
import { jsonText } from '../../io/json.js';
import { checkOutputs, withdraw, writeOutput } from '../../io/outputs.js';
import { fingerprintOf } from '../../io/plans.js';
import { VERSION } from '../../io/version.js';
import { studyFolder } from '../../lot/study.js';
import { SIMULATED_BANNER } from '../../report/document.js';
import { toHtml } from '../../report/html.js';
import { issueDate, recordFacts } from '../../report/record.js';
import { studyDocument, studySize, studyTable, suggestionOf } from '../../report/study.js';
import { addReadOptions, readOptionsFrom, type ReadFlags } from '../options/inputs.js';
import {
  addAlignmentOptions,
  PLAN_HELP,
  planFromFlags,
  type AlignmentFlags,
} from '../options/plan.js';
import { formatTable, printNote, printResult } from '../output.js';

interface Flags extends ReadFlags, AlignmentFlags {
  readonly plan: string;
  readonly out?: string;
  readonly json?: boolean;
}

export const command = new Command('study')
  .description('Find how much of the scatter is the station and its operators (gauge R&R).')
  .argument('<folder>', 'a tray of repeated sweeps, or a folder of OPERATOR/PART.TRIAL.s2p')
  .requiredOption('--plan <plan>', PLAN_HELP)
  .option('--out <folder>', 'write study.html and study.json there')
  .option('--json', 'print JSON')
  .action(run);
addReadOptions(addAlignmentOptions(command));

function run(folder: string, flags: Flags): void {
  const plan = planFromFlags(flags);
  const { out } = flags;
  const files =
    out === undefined ? [] : ['study.html', 'study.json'].map((name) => path.join(out, name));
  checkOutputs(files);
  const study = studyFolder(folder, plan, readOptionsFrom(flags));
  const { line, remark } = suggestionOf(study);
  printResult(study, flags.json, () =>
    [
      study.simulated && SIMULATED_BANNER.text,
      studySize(study),
      formatTable(studyTable(study)),
      line,
      remark,
    ]
      .filter(Boolean)
      .join('\n\n'),
  );
  if (files.length === 0) return;
  const [page, json] = files;
  const facts = [
    ...recordFacts([plan.record], fingerprintOf(plan)),
    issueDate(new Date()),
    ['Software', `vna-compare ${VERSION}`] as const,
  ];
  withdraw(files);
  writeOutput(json, jsonText(study));
  writeOutput(page, toHtml(studyDocument(study, plan, facts)));
  printNote(`The report is at ${path.resolve(page)}`);
}
